"""Which variable to eliminate next, and in which order of monomials.

After any step the sum is the same rational function in every order that expands the input alike, so each
step may take whichever of those orders suits it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

import attrs

from macmahon import costs
from macmahon.engines.xin.parcel import Parcel
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.rules import Ranking
from macmahon.engines.xin.sequences import scatter, sweep
from macmahon.engines.xin.setting import Choice, Setting

if TYPE_CHECKING:
    from macmahon.engines.xin.kernel.workspace import Workspace

_SAMPLE = 12
"""Terms on which a choice is tried."""


@attrs.frozen(slots=False)
class Planner:
    problem: Problem
    sequence: tuple[int, ...]
    """The variables in the order to take them, or to break ties if ``greedy``."""
    greedy: bool

    def choose(self, setting: Setting, parcels: list[Parcel], remaining: Sequence[int]) -> tuple[Choice, float]:
        """The cheapest choice on a sample of the terms, and the work of finding it.

        ``remaining`` follows ``sequence``.
        """
        parcels = parcels[:: len(parcels) // 4 + 1]
        terms = sum(parcel.terms for parcel in parcels)
        # Before the first step all orders expand alike, and a few terms are not worth trying them on.
        may_reorder = self.problem.reorder and len(remaining) < len(self.sequence) and terms > 2
        if not may_reorder and not (self.greedy and len(remaining) > 1):
            return Choice(remaining[0]), 0

        def on_a_sample(space: Workspace) -> tuple[Choice, float]:
            sample, tried = space.opened(parcels, terms // _SAMPLE + 1), []

            def cost(choice: Choice) -> float:
                tried.append(choice)
                return space.step(setting.rules(choice, {})).estimate(sample)

            best = self._cheapest(cost, sample.count, remaining, setting.start if may_reorder else None)
            return best, space.work + costs.choice(len(tried), len(self.problem.factors), may_reorder)

        return setting.attempt(on_a_sample, parcels)

    def _cheapest(
        self, cost: Callable[[Choice], float], terms: int, remaining: Sequence[int], start: int | None
    ) -> Choice:
        """Other orders of monomials are tried if ``start``, the position of the first variable, is given."""
        found = {}
        for position in remaining if self.greedy else remaining[:1]:
            found[position] = cost(Choice(position))
            if found[position] <= terms:  # no other choice can do much better than to add no term
                return Choice(position)
        position = min(found, key=found.__getitem__)
        if start is None:
            return Choice(position)
        rankings = self._rankings(position - start, [i - start for i in remaining])
        others = {choice: cost(choice) for choice in [Choice(position, ranking) for ranking in rankings]}
        best = min(others, key=others.__getitem__, default=None)
        # Terms made in one order merge and cancel better, so a small gain on a sample is not worth a change.
        return best if best and 5 * others[best] < 4 * found[position] else Choice(position)

    def _rankings(self, variable: int, remaining: list[int]) -> Iterator[Ranking]:
        """The other orders worth trying.

        If the variable at hand outranks the others to go, the factors in those alone all fall on one side.
        """
        gone = [(i, 1) for i in sorted(set(self.sequence).difference(remaining), reverse=True)]
        later = [(i, 1) for i in sorted(remaining, reverse=True) if i != variable]
        for kept in self._kept_rankings:
            for sign in (1, -1):
                own = [(variable, sign)]
                candidates = (
                    tuple(kept + own + sorted(gone + later, reverse=True)),
                    tuple(kept + gone + own + later),
                )
                yield from islice(filter(self.problem.admits, candidates), 1)

    @cached_property
    def _kept_rankings(self) -> list[list[tuple[int, int]]]:
        kept = [(i, 1) for i in reversed(self.problem.kept)]
        return [kept, kept[::-1]] if len(kept) > 1 else [kept]


def planners(problem: Problem) -> Iterator[Planner]:
    """The plans to race, the most promising first."""
    if problem.in_order or len(problem.eliminated) == 1:
        yield Planner(problem, problem.eliminated, greedy=False)
        return
    forward = sweep(problem)
    yield Planner(problem, forward, greedy=True)
    scattered = scatter(problem)
    for sequence in dict.fromkeys([forward, forward[::-1], scattered, scattered[::-1]]):
        yield Planner(problem, sequence, greedy=False)
