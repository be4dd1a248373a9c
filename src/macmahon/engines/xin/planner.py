"""Which variable to eliminate next, and in which order of monomials.

After any step the sum is the same rational function in every order that expands the input alike, so each
step may take whichever of those orders suits it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import compress, islice

import attrs

from macmahon.engines.xin import methods
from macmahon.engines.xin.packed_terms import Denominator, Level, Numerator
from macmahon.engines.xin.pole import group_of
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.sequences import scatter, sweep
from macmahon.engines.xin.setting import Choice, Ranking, Setting

_SAMPLE = 12
"""Terms on which a choice is tried."""


@attrs.frozen(slots=False)
class Planner:
    problem: Problem
    sequence: tuple[int, ...]
    """The variables in the order to take them, or to break ties if ``greedy``."""
    greedy: bool

    def choose(self, setting: Setting, level: Level, remaining: Sequence[int]) -> Choice:
        """The cheapest choice on a sample of the terms. ``remaining`` follows ``sequence``."""
        # Before the first step all orders expand alike, and a few terms are not worth trying them on.
        may_reorder = self.problem.reorder and len(remaining) < len(self.sequence) and len(level) > 2
        if not may_reorder and not (self.greedy and len(remaining) > 1):
            return Choice(remaining[0])
        chosen = islice(level.items(), 0, None, len(level) // _SAMPLE + 1)
        smallness = cache(setting.smallness)
        sample = [_Specimen(setting, live, next(iter(parts.values()))) for live, parts in chosen]

        def cost(choice: Choice) -> int:
            return sum(term.cost(choice.position, smallness(choice.ranking)) for term in sample)

        costs = {}
        for position in remaining if self.greedy else remaining[:1]:
            costs[position] = cost(Choice(position))
            if costs[position] <= len(sample):  # no other choice can do much better than to add no term
                return Choice(position)
        position = min(costs, key=costs.__getitem__)
        if not may_reorder:
            return Choice(position)
        variables = [i - setting.start for i in remaining]
        others = [
            Choice(position, ranking) for ranking in self._rankings(position - setting.start, variables)
        ]
        best = min(others, key=cost, default=Choice(position))
        # Terms made in one order merge and cancel better, so a small gain on a sample is not worth a change.
        return best if 5 * cost(best) < 4 * costs[position] else Choice(position)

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


class _Specimen:
    """One term, laid out so that the cost of any choice on it is quick to find."""

    def __init__(self, setting: Setting, live: Denominator, numerator: Numerator) -> None:
        unpack = setting.packing.unpack
        self._monomials, self._powers = [m for m, _ in live], [e for _, e in live]
        self._degrees = list(zip(*map(unpack, self._monomials)))
        self._spans = list(zip(*map(unpack, islice(numerator, _SAMPLE))))

    def cost(self, position: int, is_small: Callable[[int], bool]) -> int:
        if not self._degrees or not self._spans:
            return 0
        degrees, span = self._degrees[position], self._spans[position]
        directions = map(is_small, compress(self._monomials, degrees))
        factors = tuple(zip(filter(None, degrees), compress(self._powers, degrees), directions))
        small, large, bottom, top = _sides(factors)
        needs_small = min(span) < bottom + (large + 1 >= small)
        needs_large = max(span) > top - (small + 1 >= large)
        return small * needs_small + large * needs_large if needs_small or needs_large else min(small, large)


@lru_cache(maxsize=4096)
def _sides(factors: tuple[tuple[int, int, bool], ...]) -> tuple[int, int, int, int]:
    """The cost of each side, and the degrees of the denominator at 0 and at ∞."""
    live = [(0, b, e) for b, e, _ in factors]
    costs = [0, 0]
    for factor, (b, _, is_small) in zip(live, factors):
        costs[is_small != (b > 0)] += methods.cost(group_of([factor]), live)
    return (
        costs[0],
        costs[1],
        sum(b * e for _, b, e in live if b < 0),
        sum(b * e for _, b, e in live if b > 0),
    )
