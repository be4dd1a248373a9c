"""Motzkin's double description method, with the combinatorial test for adjacency.

Fukuda and Prodon, "Double description method revisited" (1996). The *support* of a ray is the set of the
inequalities that are strict on it, as the bits of an integer. Facets are the rays of the dual cone.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from macmahon import costs
from macmahon.limits import require
from macmahon.loops.words import Record, narrowed
from macmahon.polyhedra.hull_steps import cheapest, extended, products, spanned
from macmahon.runtime import Run, Steps, finish

Vector = tuple[int, ...]

_RIVALS, _MANY_FACETS = 40, 1000


def bits(number: int) -> Iterator[int]:
    while number:
        lowest = number & -number
        yield lowest.bit_length() - 1
        number ^= lowest


def facets(generators: Sequence[Vector], size: int) -> tuple[list[Vector], list[Vector]]:
    """The irredundant inequalities ``a·x ≥ 0``, and the equations, of the cone that the vectors span."""
    return finish(facet_steps(generators, size, lambda _: ()))


def facet_steps(
    generators: Sequence[Vector], size: int, spend: Callable[[int], Iterable[None]]
) -> Steps[tuple[list[Vector], list[Vector]]]:
    """The same, paying for each step in advance."""
    if not size:
        return [], []
    hull = yield from Hull.of_nothing(size).steps(sorted(set(generators)), spend)
    return hull.inequalities, hull.equations


def ray_steps(sides: Sequence[Vector], run: Run) -> Steps[tuple[Hull, list[Vector]]]:
    """The dual of the cone where no side is negative, and the sides in the order in which they were added.

    That order is chosen on the way, since a poor one can make a thousand times as many rays.
    """
    size = len(sides[0])
    yield from run.spend("finding vertices", costs.sublattice(len(sides), size, size))
    table, places = spanned(Hull.of_nothing(size).table, size, waiting := narrowed([*chain(*sides)]))
    hull = Hull(table, [1 << i for i in range(len(places))], size, len(places))
    added, before = [sides[place] for place in places], hull.rows
    for place in reversed(places):
        del waiting[place * size : (place + 1) * size]
    while rivals := waiting[: _RIVALS * size]:
        start = cheapest(hull.table, len(hull.supports), size, rivals) * size
        added.append(tuple(waiting[start : start + size]))
        del waiting[start : start + size]
        work = hull.work(added[-1], len(rivals) // size)
        # What the caller does with the rays costs one more step at least.
        run.outlook = costs.hull_steps_ahead(work, len(waiting) // size + 1, hull.rows / before)
        yield from run.spend("finding vertices", work)
        before, hull = max(hull.rows, 1), hull.extended(added[-1])
    return hull, added


def cut_steps(
    generators: Sequence[Vector], cuts: Sequence[Vector], spend: Callable[[int], Iterable[None]]
) -> Steps[list[Vector] | None]:
    """The extreme rays of the part of a cone where no cut is negative. None if the cone holds a line."""
    size = len(generators[0])
    sides, planes = yield from facet_steps(generators, size, spend)
    yield from spend(costs.hull_step(len(sides), size) * len(generators) // 2)
    table = narrowed([c for side in sides for c in side])
    rays = {sum(1 << i for i, c in enumerate(products(table, g)) if c): g for g in generators if any(g)}
    if 0 in rays:
        return None
    extreme = {off: g for off, g in rays.items() if sum(other | off == off for other in rays) == 1}
    dual = Hull(
        narrowed([c for g in extreme.values() for c in g]), list(extreme), size, len(sides) + len(planes)
    )
    return (yield from dual.steps(cuts, spend)).inequalities


class Hull(NamedTuple):
    """The cone of the generators so far."""

    table: Record
    """Its facets, and then its equations, in rows of ``size``."""
    supports: list[int]
    """Those of its facets."""
    size: int
    generators: int
    effort: int = 0
    """The words that the next step's tests for adjacency will look at, to judge by the last."""

    @staticmethod
    def of_nothing(size: int) -> Hull:
        table = array("q", [0]) * size**2
        table[:: size + 1] = array("q", [1]) * size
        return Hull(table, [], size, 0)

    @property
    def rows(self) -> int:
        return len(self.table) // self.size

    @property
    def inequalities(self) -> list[Vector]:
        return self._vectors(self.table[: len(self.supports) * self.size])

    @property
    def equations(self) -> list[Vector]:
        return self._vectors(self.table[len(self.supports) * self.size :])

    def values(self, vector: Vector) -> list[int]:
        """Those of its rows there."""
        return products(self.table, vector)

    def _vectors(self, entries: Record) -> list[Vector]:
        return list(zip(*[iter(entries)] * self.size))

    def work(self, generator: Vector, rivals: int = 0) -> int:
        """That of adding it. Where the facets are many, the pairs that it separates are counted."""
        pairs = (facets := len(self.supports)) ** 2 // 8
        if facets > _MANY_FACETS:
            heights = self.values(generator)
            pairs = sum([h > 0 for h in heights]) * sum([h < 0 for h in heights])
        return costs.hull_step(self.rows, self.size, 3 * pairs + self.effort, rivals)

    def extended(self, generator: Vector) -> Hull:
        table, supports, effort = extended(self.table, self.supports, generator, self.generators)
        if len(supports) > len(self.supports):
            require("matrix_entries", len(supports) * self.size, "The facets of the convex hull")
            effort = int(effort * min(len(supports) / max(len(self.supports), 1), 8) ** 2)
        return Hull(table, supports, self.size, self.generators + 1, effort)

    def steps(self, generators: Iterable[Vector], spend: Callable[[int], Iterable[None]]) -> Steps[Hull]:
        """With all of these, paying for each step in advance."""
        hull = self
        for generator in generators:
            yield from spend(hull.work(generator))
            hull = hull.extended(generator)
        return hull
