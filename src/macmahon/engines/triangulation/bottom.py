"""The series of a cone whose rays are long, after it has been subdivided at lower points.

Bruns, Sieg and Söger, "The subdivision of large simplicial cones in Normaliz" (2016). The bottom of some
generators is the part of their hull that faces the origin. No triangulation by them has a smaller sum of
determinants than one of the bottom.
"""

from collections.abc import Callable, Iterable
from heapq import heappush, heappushpop
from math import factorial, gcd, log2
from operator import mul
from typing import NamedTuple, TypeAlias

from macmahon import costs
from macmahon.engines.triangulation.parallelepipeds import LARGEST_INDEX
from macmahon.engines.triangulation.placing import basis_at
from macmahon.engines.triangulation.simplex_job import SimplexJob
from macmahon.polyhedra.hulls import graded_coordinates
from macmahon.polyhedra.lattices import Matrix, adjugate, integers
from macmahon.polyhedra.linear_programs import implied_rows
from macmahon.polyhedra.pivoting import children
from macmahon.runtime import Run, Steps
from macmahon.terms import Exponents, Term

Search: TypeAlias = Callable[[Matrix, int, Run], Steps[Iterable[Exponents]]]
"""Finds some integer points of a polytope, from its rows and its dimension."""

_SAMPLE = 200
"""Cones, after which their mean index says whether there is anything to gain."""


def bottom_terms(rays: Matrix, search: Search, run: Run) -> Steps[list[Term] | None]:
    """The series by the last coordinate, which is positive on every ray. None if no point helps."""
    yield from run.spend("triangulating", 2 * costs.preparation(len(rays), len(rays[0])))
    given, step = graded_coordinates(sorted(set(map(tuple, rays))))
    if max(ray[-1] for ray in given) == 1:
        return None
    generators = yield from run.once(lambda: ["bottom", given], _refined(given, search, run), list, list)
    if not generators:
        return None
    job = SimplexJob(generators, [(step * g[-1], 0) for g in generators], run, is_bottom=True)
    yield from run.steps(job)
    if job.is_void:
        return None
    yield from run.spend("triangulating", costs.addition(list(job.numerators)))
    return job.terms(height=0)


class _Survey(NamedTuple):
    generators: list[list[int]]
    cones: float
    points: float
    """Nanoseconds to reach the cones, and to list their parallelepipeds."""
    largest: list[tuple[int, list[int]]]
    """The index and the generators of some cones, in descending order."""


def _refined(rays: list[list[int]], search: Search, run: Run) -> Steps[list[list[int]]]:
    """The generators of a lower bottom, or none. Each round adds points from the cones of largest index."""
    first = best = yield from _surveyed(rays, None, run)
    while best and (best.points > 6 * best.cones or best.largest[0][0] >= LARGEST_INDEX):
        found: set[Exponents] = set()
        allowed = run.work + (best.cones + best.points) / 8 / costs.TERM
        for index, members in best.largest:
            if len(found) < len(best.generators) // 2 and run.work < allowed:
                simplex = [best.generators[i] for i in members]
                found.update((yield from _lowest_points(simplex, index, search, run)))
        generators = [*best.generators, *map(list, sorted(found))]
        lower = (yield from _surveyed(generators, best.cones + best.points, run)) if found else None
        if lower is None:
            break
        best = lower
    return best.generators if best and best is not first else []


def _surveyed(generators: list[list[int]], most: float | None, run: Run) -> Steps[_Survey | None]:
    """None if the sum would take longer than ``most``. With no bound, if its indices are small."""
    size, d = len(generators), len(generators[0])
    yield from run.spend("subdividing", costs.linear_programs(size, size, d))
    inner = implied_rows([[*g, -1] for g in generators], size) or set()
    generators = [g for i, g in enumerate(generators) if i not in inner]
    root, shape = basis_at(generators, is_bottom=True)
    cone, point = costs.simplicial_cone(shape.height, shape.width), costs.parallelepiped_point(d)
    stack, count, total, largest = [root], 0, 0, list[tuple[int, list[int]]]()
    while stack:
        basis = stack.pop()
        stack += children(basis, shape)
        count, total = count + 1, min(total + basis[0], 1 << 900)
        (heappush if count <= size else heappushpop)(largest, (basis[0], list(basis[1 : d + 1])))
        if most is None and count > _SAMPLE and total * point < 4 * count * cone:
            return None
        if most is not None and count * cone + total * point >= most:
            return None
        yield from run.spend("subdividing", 1 + int(cone) // costs.TERM)
    return _Survey(generators, count * cone, total * point, sorted(largest, reverse=True))


def _lowest_points(simplex: Matrix, index: int, search: Search, run: Run) -> Steps[list[Exponents]]:
    """Some points below the generators' hull, from the lowest slice of the cone that is found to hold any."""
    d = len(simplex)
    facets = integers(adjugate(simplex, index).transpose())
    height = [sum(column) for column in zip(*facets)]
    # The first slice has volume 1, and each of the next has eight times more.
    bits = (log2(factorial(d)) - log2(index)) / d
    while True:
        whole, fraction = divmod(min(bits, 0), 1)
        top = index * int(2 ** (16 + fraction)) >> (16 - int(whole))
        rows = [*([*facet, 0] for facet in facets), [*(-c for c in height), min(top, index - 1)]]
        points = {tuple([c // gcd(*p) for c in p]) for p in (yield from search(rows, d, run)) if any(p)}
        if points or bits >= 0:
            return sorted(points, key=lambda p: (sum(map(mul, height, p)), p))[: 2 * d]
        bits += 3 / d
