"""The Hilbert basis of the nonnegative solutions of homogeneous equations, in two ways.

Bruns and Ichim, "Normaliz: algorithms for affine monoids and rational cones" (2010). The primal way reduces
the points of a triangulation's parallelepipeds. The dual way is Pottier's completion, equation by equation.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from heapq import heappop, heappush
from operator import add, mul

from macmahon import costs
from macmahon.engines.triangulation.simplex_job import hull_terms
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector, facet_steps
from macmahon.runtime import Run, Steps


class _Reducers:
    """Vectors, indexed so that one below a given vector is found by a few operations on sets of bits."""

    def __init__(self, size: int) -> None:
        self._count, self._at_most = 0, [dict[int, int]() for _ in range(size)]
        self._values: list[dict[int, int]] = [{} for _ in range(size)]

    def add(self, vector: Vector) -> None:
        bit, self._count = 1 << self._count, self._count + 1
        for values, known, c in zip(self._values, self._at_most, vector):
            values[c] = values.get(c, 0) | bit
            known.clear()

    def reduce(self, vector: Vector) -> bool:
        below = -1
        for values, known, c in zip(self._values, self._at_most, vector):
            if (members := known.get(c)) is None:
                members = known[c] = sum(bits for value, bits in values.items() if value <= c)
            if not (below := below & members):
                return False
        return True


def _irreducible(candidates: Iterable[Vector], reducers: _Reducers, run: Run) -> Steps[list[Vector]]:
    """Those of one degree that no reducer is below. They become reducers."""
    candidates, found = sorted(candidates), list[Vector]()
    for start in range(0, len(candidates), 500):
        batch = candidates[start : start + 500]
        yield from run.spend("reducing", costs.reductions(len(batch), len(batch[0])))
        found += [vector for vector in batch if not reducers.reduce(vector)]
    for vector in found:
        reducers.add(vector)
    return found


def by_parallelepipeds(equations: Sequence[Vector], size: int, run: Run) -> Steps[list[Vector] | None]:
    """None if a determinant is too large."""
    sides = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    sides += [tuple(sign * c for c in row) for row in equations for sign in (1, -1)]
    rays, _ = yield from facet_steps(sides, size, partial(run.spend, "finding rays"))
    apex = (0,) * size
    terms = yield from hull_terms([*((*ray, 0) for ray in rays), (*apex, 1)], [*rays, apex], run)
    if terms is None:
        return None
    by_degree: dict[int, list[Vector]] = {}
    for point in {*rays, *(point for term in terms for point in term.numerator)} - {apex}:
        by_degree.setdefault(sum(point), []).append(point)
    reducers, basis = _Reducers(size), list[Vector]()
    for degree in sorted(by_degree):
        basis += yield from _irreducible(by_degree[degree], reducers, run)
    return basis


def by_completion(equations: Sequence[Vector], size: int, run: Run) -> Steps[list[Vector]]:
    """An equation with a slack of its own is a half-space in the other unknowns, which needs fewer sums."""
    slacks: dict[Vector, int] = {}
    for j, column in enumerate(zip(*equations)):
        if sum(map(abs, column)) == 1:
            slacks[next(row for row in equations if row[j])] = j
    basis = [tuple(int(i == j) for j in range(size)) for i in range(size) if i not in slacks.values()]
    left = list(dict.fromkeys(equations))

    def pairs(row: Vector) -> int:
        values = [sum(map(mul, row, vector)) for vector in basis]
        return sum(value for value in values if value > 0) * sum(-value for value in values if value < 0)

    while left:
        yield from run.spend("completing", costs.reductions(len(basis) * len(left), size))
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
    """
    waiting: dict[int, list[Vector]] = {}
    for vector in basis:
        value = sum(map(mul, row, vector))
        waiting.setdefault(sum(vector), []).append((max(value, 0), max(-value, 0), *vector))
    reducers, kept, degrees = _Reducers(len(row) + 2), list[Vector](), sorted(waiting)
    above, below = dict[int, list[Vector]](), dict[int, list[Vector]]()
    while degrees:
        candidates = set(waiting[degree := heappop(degrees)])
        for k, ups in above.items():
            for up in ups if (downs := below.get(degree - k)) else ():
                yield from run.spend("completing", costs.reductions(len(downs or ()), len(row)) // 2)
                tail = up[2:]
                candidates.update(
                    [
                        (max(up[0] - down[1], 0), max(down[1] - up[0], 0), *map(add, tail, down[2:]))
                        for down in downs or ()
                    ]
                )
            require("expansion", len(kept) + len(candidates), "The candidates for the Hilbert basis")
        found = yield from _irreducible(candidates, reducers, run)
        kept += found
        for side, (own, other) in enumerate([(above, below), (below, above)]):
            if vectors := [vector for vector in found if vector[side]]:
                own[degree] = vectors
                for total in {degree + k for k in other} - waiting.keys():
                    waiting[total] = []
                    heappush(degrees, total)
    return kept
