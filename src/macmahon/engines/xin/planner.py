"""Which variable to eliminate next, and in which order of monomials.

After any step the sum is the same rational function in every order that expands the input alike, so each
step may take whichever of those orders suits it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

import attrs

from macmahon import costs
from macmahon.engines.xin.parcel import Parcel, terms_in
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.rules import Ranking
from macmahon.engines.xin.sequences import scatter, sweep
from macmahon.engines.xin.setting import Choice, Setting

if TYPE_CHECKING:
    from macmahon.engines.xin.kernel.workspace import Workspace

_SAMPLE, _LARGE_SAMPLE = 12, 400
"""Terms on which a variable is tried, and at most those on which an order of monomials is."""
_GAIN = 0.8
"""Terms made in one order merge and cancel better, so only a cost this much lower is worth a change."""


@attrs.frozen(slots=False)
class Planner:
    problem: Problem
    sequence: tuple[int, ...]
    """The variables in the order to take them, or to break ties if ``greedy``."""
    greedy: bool

    def choose(
        self, setting: Setting, parcels: list[Parcel], remaining: Sequence[int], last: Choice | None
    ) -> tuple[Choice, float]:
        """The cheapest choice after the last on a sample of the terms, and the work of finding it.

        ``remaining`` follows ``sequence``.
        """
        parcels = parcels[:: len(parcels) // 8 + 1]
        terms = terms_in(parcels)
        # Before the first step all orders expand alike, and a few terms are not worth trying them on.
        may_reorder = self.problem.reorder and last is not None and terms > 2
        positions = remaining if self.greedy else remaining[:1]
        if not may_reorder and len(positions) == 1:
            return Choice(remaining[0]), 0

        def on_samples(space: Workspace) -> tuple[Choice, float]:
            def cost(choice: Choice) -> float:
                return space.estimate(setting.rules(choice, {}), sample) / sample.count

            found = {}
            if len(positions) > 1:
                sample = space.opened(parcels, terms // _SAMPLE + 1)
                for position in positions:
                    found[position] = cost(Choice(position))
                    if found[position] <= 1:  # no other choice can do much better than to add no term
                        return Choice(position), space.work
            choice = Choice(min(found, key=found.__getitem__, default=positions[0]))
            if not may_reorder:
                return choice, space.work
            sample = space.opened(parcels, max(terms // _LARGE_SAMPLE, min(terms // 50, 3)) + 1)
            if (plain := cost(choice)) <= 1:
                return choice, space.work
            rankings = self._rankings(choice.position - setting.start, [i - setting.start for i in remaining])
            others = [Choice(choice.position, ranking) for ranking in rankings]
            rivals = {choice: plain} | {other: cost(other) for other in others}
            usual = _sign(setting, last)
            best = min(
                rivals, key=lambda rival: rivals[rival] * (_GAIN if _sign(setting, rival) == usual else 1)
            )
            return best, space.work + costs.rankings(len(self.problem.factors))

        return setting.attempt(on_samples, parcels)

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


def _sign(setting: Setting, choice: Choice | None) -> int:
    """The direction of a choice's variable in its own order of monomials, or 0 if it has none."""
    return dict(choice.ranking)[choice.position - setting.start] if choice and choice.ranking else 0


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
