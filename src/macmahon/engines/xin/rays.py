"""The least products of factors in which every λ cancels: the extreme rays of a cone of solutions.

A ray is a set of factors, as the bits of an integer. The search gives up on a ray that needs a factor twice.
"""

from __future__ import annotations

from array import array
from collections.abc import Generator
from functools import reduce
from operator import or_

from macmahon import costs
from macmahon.polyhedra.adjacency import Adjacency, holders
from macmahon.polyhedra.double_description import bits


def extreme_rays(rows: list[tuple[int, int]], count: int) -> Generator[int, None, list[int] | None]:
    """Impose the rows one by one (Motzkin's double description), and yield the work before doing it.

    A row is the set of factors with degree 1 in one variable, and the set with degree -1.
    """
    rays = [1 << i for i in range(count)]
    rows = rows.copy()
    for imposed in range(1, len(rows) + 1):
        yield len(rays) * (count + 100) // 5000 + len(rows) // 8
        up, down = rows.pop(_fewest_pairs(rows, holders(rays, count)))
        by_degree = {degree: array("q") for degree in (-1, 0, 1)}
        for i, ray in enumerate(rays):
            if (degree := (ray & up).bit_count() - (ray & down).bit_count()) not in by_degree:
                return None
            by_degree[degree].append(i)
        yield len(rays) // 8 + len(by_degree[1]) * len(by_degree[-1]) // costs.RAY_PAIRS_PER_TERM
        adjacency = Adjacency(rays, count, imposed + 1)
        old, rays = rays, [rays[i] for i in by_degree[0]]
        for i in by_degree[1]:
            for k in adjacency.neighbours(i, by_degree[-1]):
                if old[i] & old[k]:
                    return None
                rays.append(old[i] | old[k])
    return rays


def _fewest_pairs(rows: list[tuple[int, int]], held: list[int]) -> int:
    """The row that adds the fewest rays, at worst. A poor order can make a thousand times as many."""

    def growth(i: int) -> int:
        up, down = (reduce(or_, map(held.__getitem__, bits(side)), 0) for side in rows[i])
        return ((up & ~down).bit_count() - 1) * ((down & ~up).bit_count() - 1)

    return min(range(len(rows)), key=growth)
