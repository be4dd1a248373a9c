"""Motzkin's double description method, with the combinatorial test for adjacency.

Fukuda and Prodon, "Double description method revisited" (1996). The *support* of a ray is the set of the
inequalities that are strict on it, as the bits of an integer. Facets are the rays of the dual cone.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import gcd
from operator import mul
from typing import NamedTuple

from macmahon import costs
from macmahon.limits import require
from macmahon.polyhedra.adjacency import Adjacency
from macmahon.runtime import Steps, finish

Vector = tuple[int, ...]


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
    hull = Hull.of_nothing(size)
    for generator in sorted(set(generators)):
        yield from spend(costs.hull_step(len(hull.inequalities) + len(hull.equations), size))
        hull = hull.extended(generator)
    return list(hull.inequalities), hull.equations


def cut_steps(
    generators: Sequence[Vector], cuts: Sequence[Vector], spend: Callable[[int], Iterable[None]]
) -> Steps[list[Vector] | None]:
    """The extreme rays of the part of a cone where no cut is negative. None if the cone holds a line."""
    size = len(generators[0])
    sides, planes = yield from facet_steps(generators, size, spend)
    yield from spend(costs.hull_step(len(sides), size) * len(generators) // 2)
    rays = {sum(1 << i for i, side in enumerate(sides) if _dot(side, g)): g for g in generators if any(g)}
    if 0 in rays:
        return None
    extreme = {g: off for off, g in rays.items() if sum(other | off == off for other in rays) == 1}
    dual = Hull(extreme, [], len(sides) + len(planes))
    for cut in cuts:
        yield from spend(costs.hull_step(len(dual.inequalities), size))
        dual = dual.extended(cut)
    return list(dual.inequalities)


class Hull(NamedTuple):
    """The cone of the generators so far."""

    inequalities: dict[Vector, int]
    """Each with its support among them."""
    equations: list[Vector]
    generators: int

    @staticmethod
    def of_nothing(size: int) -> Hull:
        return Hull({}, [tuple(int(i == j) for j in range(size)) for i in range(size)], 0)

    def extended(self, generator: Vector) -> Hull:
        (inequalities, equations, position), size = self, len(generator)
        heights = [_dot(equation, generator) for equation in equations]
        if not any(heights):
            inequalities = dict(_extended(inequalities, generator, position, size - len(equations)))
            require("matrix_entries", len(inequalities) * size, "The facets of the convex hull")
            return Hull(inequalities, equations, position + 1)
        # The cone gains a dimension. It is a pyramid, and one of the equations becomes its base.
        height, chosen = min(((h, e) for h, e in zip(heights, equations) if h), key=lambda p: abs(p[0]))
        height, base = abs(height), chosen if height > 0 else tuple(-c for c in chosen)
        inequalities = {_tilted(a, _dot(a, generator), base, height): off for a, off in inequalities.items()}
        equations = [_tilted(e, h, base, height) for h, e in zip(heights, equations) if e is not chosen]
        return Hull(inequalities | {base: 1 << position}, equations, position + 1)


def _extended(
    inequalities: dict[Vector, int], generator: Vector, position: int, dimension: int
) -> Iterator[tuple[Vector, int]]:
    """The facets that the generator satisfies, and one through it for each ridge on its horizon."""
    measured = {off: (a, _dot(a, generator)) for a, off in inequalities.items()}
    yield from ((a, off | bool(height) << position) for off, (a, height) in measured.items() if height >= 0)
    supports, sides = list(measured), list(measured.values())
    if visible := [i for i, (_, height) in enumerate(sides) if height < 0]:
        kept = array("q", [i for i, (_, height) in enumerate(sides) if height > 0])
        adjacency = Adjacency(supports, position, position - dimension + 2)
        for i in visible:
            for k in adjacency.neighbours(i, kept):
                yield _tilted(*sides[i], *sides[k]), supports[i] | supports[k]


def _tilted(a: Vector, a_height: int, b: Vector, b_height: int) -> Vector:
    """The combination of two forms that vanishes where they take these values."""
    form = [b_height * x - a_height * y for x, y in zip(a, b)]
    divisor = gcd(*form)
    return tuple(form if divisor == 1 else [c // divisor for c in form])


def _dot(a: Vector, b: Vector) -> int:
    return sum(map(mul, a, b))
