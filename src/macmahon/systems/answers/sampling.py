"""Exactly uniform solutions: a descent on counts, until a box is full enough to draw from by rejection."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import prod
from operator import mul
from random import Random

from macmahon.errors import DivergenceError, InputError
from macmahon.formulas import Atom, as_form
from macmahon.parametric.families import body
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.linear_programs import maxima
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import sparse
from macmahon.runtime import finish
from macmahon.systems.answers.listing import Solution, inhabited_cases
from macmahon.systems.answers.optimum import as_region
from macmahon.systems.answers.sums import counted
from macmahon.systems.logic.cases import Case, disjoint_cases
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.solver import Solver

_MOST_TRIALS = 2000
"""The draws from a box that cost about as much as one more count."""


def samples(region: Region, size: int, random: Random, solver: Solver) -> list[Solution]:
    cases = finish(disjoint_cases(region, solver.run))
    if not (total := finish(counted(region, solver))):
        raise InputError("There is nothing to draw, because the system has no solution.")
    if any(case.unequal and not _is_bounded(case, solver) for case in cases):
        cases = inhabited_cases(region, solver)
    counts = [total] if len(cases) == 1 else [finish(counted(as_region(case), solver)) for case in cases]
    ends = list(accumulate(counts))
    chosen = [bisect_right(ends, random.randrange(total)) for _ in range(size)]
    drawn = {
        i: list(_from_case(cases[i], counts[i], chosen.count(i), random, solver)) for i in sorted(set(chosen))
    }
    for points in drawn.values():
        random.shuffle(points)
    return [drawn[i].pop()[: region.polyhedron.size] for i in chosen]


def _is_bounded(case: Case, solver: Solver) -> bool:
    try:
        finish(counted(Region(case.polyhedron), solver))
    except DivergenceError:
        return False
    return True


def _from_case(case: Case, total: int, size: int, random: Random, solver: Solver) -> Iterator[Solution]:
    """The work is in coordinates on the case's lattice. Each draw goes to a half by that half's count."""
    shape = body(case.polyhedron, ())
    assert shape is not None
    lattice, d = shape.lattice, shape.dimension
    unequal = [lattice.restricted(row) for row in case.unequal]
    images = [lattice.restricted({j: 1}) for j in range(case.polyhedron.size)]
    conditions = tuple(Atom(as_form(sparse(row, d)), "!=") for row in unequal)
    units = [[sign * (i == j) for j in range(d + 1)] for i in range(d) for sign in (-1, 1)]
    stack: list[tuple[dict[tuple[int, int], Vector], int, int]] = [({}, total, size)]
    while stack:
        cuts, count, wanted = stack.pop()
        rows = [*shape.rows, *cuts.values()]
        ends = [int(end.floor()) for end in (maxima(rows, units) or [] if d else []) if end is not None]
        box = [range(-low, high + 1) for low, high in zip(ends[::2], ends[1::2])]
        volume = prod(side.stop - side.start for side in box)
        if volume == count or volume * wanted <= count * _MOST_TRIALS * (1 + wanted // 10):
            for point in (_by_rejection(box, rows, unequal, random) for _ in range(wanted)):
                yield tuple([sum(map(mul, image, point)) // lattice.scale for image in images])
            continue
        j = next(j for j, side in enumerate(box) if side.stop - side.start > 1)
        middle = (box[j].start + box[j].stop) // 2
        lower, upper = (
            cuts | {(j, -1): (*units[2 * j][:-1], middle - 1)},
            cuts | {(j, 1): (*units[2 * j + 1][:-1], -middle)},
        )
        half = Polyhedron(d, frozenset(), [sparse(row, d) for row in (*shape.rows, *lower.values())])
        below = finish(counted(Region(half, conditions), solver))
        some = sum(random.randrange(count) < below for _ in range(wanted))
        stack += [part for part in ((lower, below, some), (upper, count - below, wanted - some)) if part[2]]


def _by_rejection(
    box: Sequence[range], rows: Sequence[Vector], unequal: Sequence[Vector], random: Random
) -> Vector:
    while True:
        point = (*[random.randrange(side.start, side.stop) for side in box], 1)
        if all(sum(map(mul, row, point)) >= 0 for row in rows) and all(
            sum(map(mul, row, point)) for row in unequal
        ):
            return point
