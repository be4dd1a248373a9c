"""The Hilbert basis of the nonnegative solutions of homogeneous equations, in two ways.

Bruns and Ichim, "Normaliz: algorithms for affine monoids and rational cones" (2010). The primal way reduces
the points of a triangulation's parallelepipeds. The dual way is Pottier's completion, equation by equation.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import partial
from heapq import heappop, heappush

from macmahon import costs
from macmahon.engines.triangulation.reducers import MOST, Reducers
from macmahon.engines.triangulation.simplex_job import hull_terms
from macmahon.errors import LimitError
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector, facet_steps
from macmahon.rows import unit
from macmahon.runtime import Run, Steps


def _irreducible(points: Iterable[Vector], size: int, run: Run) -> Steps[list[Vector]]:
    """Those that no other is below. Each entry is replaced by its rank, so entries may be of any size."""
    points = sorted(points, key=sum)
    ranks = [{c: k for k, c in enumerate(sorted(set(column)))} for column in zip(*points)]
    reducers, found = Reducers(size), list[Vector]()
    for start in range(0, len(points), 500):
        batch = points[start : start + 500]
        yield from run.spend("reducing", costs.reductions(len(batch), size))
        for point in batch:
            if not reducers.reduce(ranked := list(map(dict.__getitem__, ranks, point)), len(found)):
                reducers.add(ranked)
                found.append(point)
    return found


def _values(row: Vector, vectors: Sequence[Vector]) -> list[int]:
    values = [0] * len(vectors)
    for j, c in enumerate(row):
        if c:
            values = [value + c * vector[j] for value, vector in zip(values, vectors)]
    return values


def by_parallelepipeds(equations: Sequence[Vector], size: int, run: Run) -> Steps[list[Vector] | None]:
    """None if a determinant is too large."""
    sides = [tuple(unit(i, size)) for i in range(size)]
    sides += [tuple(sign * c for c in row) for row in equations for sign in (1, -1)]
    rays, _ = yield from facet_steps(sides, size, partial(run.spend, "finding rays"))
    apex = (0,) * size
    terms = yield from hull_terms([*((*ray, 0) for ray in rays), (*apex, 1)], [*rays, apex], run)
    if terms is None:
        return None
    points = {*rays, *(point for term in terms for point in term.numerator)} - {apex}
    return (yield from _irreducible(points, size, run))


def by_completion(equations: Sequence[Vector], size: int, run: Run) -> Steps[list[Vector]]:
    """An equation with a slack of its own is a half-space in the other unknowns, which needs fewer sums."""
    slacks: dict[Vector, int] = {}
    for j, column in enumerate(zip(*equations)):
        if sum(map(abs, column)) == 1:
            slacks[next(row for row in equations if row[j])] = j
    basis = [tuple(unit(i, size)) for i in range(size) if i not in slacks.values()]
    left = list(dict.fromkeys(equations))

    def pairs(row: Vector) -> int:
        values = _values(row, basis)
        return sum(value for value in values if value > 0) * sum(-value for value in values if value < 0)

    while left:
        yield from run.spend("completing", costs.reductions(len(basis) * len(left), 0) // 2)
        left.remove(row := min(left, key=pairs))
        if (j := slacks.get(row, -1)) < 0:
            basis = [vector[2:] for vector in (yield from _cut(basis, row, run)) if not any(vector[:2])]
        else:
            sides = yield from _cut(basis, tuple([-row[j] * c for c in row]), run)
            basis = [(*vector[2 : 2 + j], vector[0], *vector[3 + j :]) for vector in sides if not vector[1]]
    return basis


def _cut(basis: list[Vector], row: Vector, run: Run) -> Steps[list[Vector]]:
    """The bases of the parts of a monoid on both sides of a hyperplane. Sums across it go by rising degree.

    A vector carries the positive and the negative part of its value, so it is reduced only from its own side.
    If ``p + n`` is on the side of ``p``, and ``p + m`` is not, then ``p + n + m`` is reducible. So the size
    of the value of ``p`` bounds those of the vectors that ``p + n`` is added to.
    """
    waiting: dict[int, dict[Vector, int]] = {}
    for vector, value in zip(basis, _values(row, basis)):
        _require_word(value)
        waiting.setdefault(sum(vector), {})[max(value, 0), max(-value, 0), *vector] = MOST
    reducers, kept, degrees = Reducers(len(row) + 2), list[Vector](), sorted(waiting)
    above, below, bounds, kept_degrees = dict[int, range](), dict[int, range](), array("q"), list[int]()
    while degrees:
        _require_word(degree := heappop(degrees))
        # Of two parts, one has at most half of the degree.
        half = bisect_right(kept_degrees, degree // 2)
        found, work = waiting[degree], len(above)  # those of the old basis stay irreducible
        for k, ups in above.items():
            for up in ups if (downs := below.get(degree - k, range(0))) else ():
                for vector, down in reducers.sums(up, bounds[up], downs.start, downs.stop, bounds, half):
                    bound = kept[up][0] if vector[0] else kept[down][1]
                    found[vector] = min(bound, found.get(vector, MOST))
                if (work := work + 5 + len(downs)) > 10_000:
                    yield from run.spend(
                        "completing", costs.completions(work, len(row), reducers.comparisons())
                    )
                    require("expansion", len(kept) + len(found), "The candidates for the Hilbert basis")
                    work = 0
        work += 100 * len(found)
        yield from run.spend("completing", costs.completions(work, len(row), reducers.comparisons()))
        require("expansion", len(kept) + len(found), "The candidates for the Hilbert basis")
        start = len(kept)
        for vector in sorted(found):
            reducers.add(vector)
            kept.append(vector)
            bounds.append(found[vector])
            kept_degrees.append(degree)
        falling = start + sum(not (vector[0] or vector[1]) for vector in found)
        rising = start + sum(not vector[0] for vector in found)
        for own, other, places in (
            (above, below, range(rising, len(kept))),
            (below, above, range(falling, rising)),
        ):
            if places:
                own[degree] = places
                for total in {degree + k for k in other} - waiting.keys():
                    waiting[total] = {}
                    heappush(degrees, total)
    return kept


def _require_word(entry: int) -> None:
    if abs(entry) >= MOST:
        raise LimitError("The completion of a Hilbert basis takes numbers below 2^61 only.")
