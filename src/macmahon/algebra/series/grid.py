"""Where the support of a series may lie.

Every series that we can build has its support in a *grid*: finitely many origins, times all products of
finitely many small generators. In any monomial order a grid is well ordered, and its generators span a
pointed cone. So a coefficient depends on finitely many others, even when infinitely many precede it.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import attrs

from macmahon.algebra.series.schoolbook import dot, minus, plus
from macmahon.algebra.series.step_limit import STEP, spend
from macmahon.algebra.series.support_cone import SupportCone
from macmahon.errors import InputError
from macmahon.terms import Exponents

Key = Callable[[Exponents], Any]


class Window(NamedTuple):
    """The monomials at which no form passes its bound."""

    forms: tuple[Exponents, ...]
    bounds: Exponents

    def slack(self, point: Exponents) -> Exponents:
        return minus(self.bounds, _values(self.forms, point))

    def beside(self, other: Grid) -> Window:
        """Where one factor of a monomial of this region must be, if the other is in that grid."""
        return Window(self.forms, minus(self.bounds, other.floor(self.forms)))


def _values(forms: Iterable[Exponents], point: Exponents) -> Exponents:
    return tuple([dot(form, point) for form in forms])


def pointed_cone(cone: SupportCone) -> SupportCone:
    """Refuse small monomials with a product of 1, which no monomial order has."""
    if not cone.is_pointed:
        raise InputError(
            f"A lazy series cannot serve this order: it calls the exponents {list(cone.generators)} small, "
            "yet a product of them is 1. The order is not compatible with multiplication."
        )
    return cone


@attrs.frozen(slots=False)
class Grid:
    origins: frozenset[Exponents]
    generators: frozenset[Exponents]

    @classmethod
    def of(cls, origins: Iterable[Exponents], generators: Iterable[Exponents] = ()) -> Grid:
        """The grid, without the origins and generators that are one step from another."""
        starts, moves = set(origins), set(generators)
        spend(len(starts) + len(moves) * (len(starts) + len(moves)))
        starts -= {start for start in starts if any(minus(start, move) in starts for move in moves)}
        for move in sorted(moves):
            if any(minus(move, other) in moves for other in moves):
                moves.remove(move)
        return cls(frozenset(starts), frozenset(moves if starts else ()))

    @cached_property
    def cone(self) -> SupportCone:
        return pointed_cone(SupportCone.spanned_by(sorted(self.generators), len(next(iter(self.origins)))))

    def floor(self, forms: tuple[Exponents, ...]) -> Exponents:
        """The least value on the grid of each form. None may be negative on a generator."""
        spend(len(forms) * len(self.origins))
        return tuple(min((dot(form, origin) for origin in self.origins), default=0) for form in forms)

    def plausible(self, points: Collection[Exponents]) -> list[Exponents]:
        """Those of the points that are not plainly off the grid."""
        if not self.origins:
            return []
        forms = self.cone.forms
        floor = self.floor(forms)
        spend(len(forms) * len(points))
        return [point for point in points if all(dot(f, point) >= low for f, low in zip(forms, floor))]

    def below(self, points: Collection[Exponents]) -> Window:
        """A region with finitely many points of the grid, among them all that lead to the given ones."""
        forms = self.cone.forms
        return Window(forms, tuple(max(dot(form, point) for point in points) for form in forms))

    def within(self, region: Window) -> list[Exponents]:
        """The grid's points in a region whose forms bound it, each after those that lead to it."""
        moves = [(generator, _values(region.forms, generator)) for generator in self.generators]
        slacks = {o: slack for o in self.origins if min(slack := region.slack(o), default=0) >= 0}
        pending = list(slacks)
        while pending:
            point = pending.pop()
            spend(4 + 2 * len(moves))
            for generator, rise in moves:
                if min(slack := minus(slacks[point], rise)) >= 0:
                    successor = plus(point, generator)
                    if successor not in slacks:
                        slacks[successor] = slack
                        pending.append(successor)
        return sorted(slacks, key=lambda point: -sum(slacks[point]))

    def in_order(self, key: Key) -> Iterator[Exponents]:
        """The grid's points, earliest first."""
        seen = set(self.origins)
        heap = sorted((key(origin), origin) for origin in seen)
        while heap:
            point = heapq.heappop(heap)[1]
            yield point
            spend(STEP + len(self.generators))
            for successor in (plus(point, generator) for generator in self.generators):
                if successor not in seen:
                    seen.add(successor)
                    heapq.heappush(heap, (key(successor), successor))

    def after(self, last: Exponents, key: Key) -> Grid:
        """The points after one that has finitely many before it."""
        passed = set()
        for point in self.in_order(key):
            passed.add(point)
            if point == last:
                break
        reached = {plus(point, generator) for point in passed for generator in self.generators}
        return Grid.of((self.origins | reached) - passed, self.generators)

    def constant_in(self, index: int) -> Grid:
        """The points whose exponent at the index is 0."""
        rising = [g for g in self.generators if g[index] > 0]
        falling = [g for g in self.generators if g[index] < 0]
        level = {g for g in self.generators if g[index] == 0}
        # A walk that always heads for 0 stays in a band this wide, so a longer walk contains a shorter loop.
        band = max((g[index] for g in rising), default=0) - min((g[index] for g in falling), default=0)
        loops: set[Exponents] = set()

        def descend(starts: Iterable[Exponents], arrivals: set[Exponents]) -> set[Exponents]:
            seen, front = set(starts), set(starts)
            for _ in range(1 + band + max((abs(start[index]) for start in seen), default=0)):
                spend(len(front) * (STEP + len(loops) + len(self.generators)))
                front = {p for p in front if not any(minus(p, loop) in seen for loop in loops)}
                arrivals |= {p for p in front if p[index] == 0}
                front = {
                    plus(p, g) for p in front if p[index] for g in (falling if p[index] > 0 else rising)
                } - seen
                if not front:
                    break
                seen |= front
            return arrivals

        descend(rising, loops)
        return Grid.of(descend(self.origins, set()), level | loops)

    def nonnegative_in(self, index: int) -> Grid:
        """The points whose exponent at the index is not negative: it is 0 once a slack is taken from it."""
        if all(point[index] >= 0 for point in self.origins | self.generators):
            return self
        slack = (*(0 for _ in next(iter(self.origins))), -1)
        lifted = Grid(
            frozenset((*origin, origin[index]) for origin in self.origins),
            frozenset({slack, *((*generator, generator[index]) for generator in self.generators)}),
        )
        return lifted.constant_in(-1).mapped(lambda point: point[:-1])

    def mapped(self, linear: Callable[[Exponents], Exponents]) -> Grid:
        return Grid.of(map(linear, self.origins), map(linear, self.generators))
