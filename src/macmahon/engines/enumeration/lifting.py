"""Project and lift: each point of a polytope's shadow is extended to the points above it in the next."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, count
from math import prod
from operator import mul
from typing import NamedTuple

import attrs
from flint import fmpz_mat

from macmahon import costs
from macmahon.engines.enumeration import lifting_loop
from macmahon.engines.enumeration.boxes import Box
from macmahon.limits import require
from macmahon.loops.words import Checked, Record, narrowed
from macmahon.polyhedra.double_description import facet_steps
from macmahon.polyhedra.hulls import graded_coordinates, thin_coordinates
from macmahon.polyhedra.lattices import Matrix, integers
from macmahon.polyhedra.linear_programs import maxima
from macmahon.polyhedra.projection import shadows
from macmahon.rows import unit
from macmahon.runtime import Json, Run, Status, Steps
from macmahon.terms import Exponents, Polynomial

_LIFT = Checked(lifting_loop.lift)
_MOST_PAIRS = 100_000

_Range = list[int]
"""The first coordinates of some points, of which the last goes up to one more number."""


def sum_by_lifting(rows: Matrix, dimension: int, exponents: Matrix, run: Run) -> Steps[Polynomial]:
    """The sum over a polytope of the monomial whose exponents are these affine forms."""
    if (job := (yield from _prepared(rows, dimension, exponents, run))) is None:
        return {}
    yield from run.steps(job)
    return dict(job.total)


def count_in_hull(generators: Matrix, run: Run) -> Steps[int]:
    """The points of a polytope that is given by its vertices. Its shadows are the hulls of theirs."""
    yield from run.spend("lifting", costs.preparation(len(generators), len(generators[0])))
    vertices, step = graded_coordinates(sorted(set(map(tuple, generators))))
    if step > 1 or not (d := len(vertices[0]) - 1):
        return int(step == 1)
    vertices = thin_coordinates(vertices)
    box = [(min(-(-v[j] // v[d]) for v in vertices), max(v[j] // v[d] for v in vertices)) for j in range(d)]
    if any(low > high for low, high in box):
        return 0
    run.outlook = _expected(box, len(vertices), is_listed=False)
    levels: list[Matrix] = []
    for k in range(d, 0, -1):
        shadow = [(*v[:k], v[d]) for v in vertices]
        levels.append((yield from facet_steps(shadow, k + 1, partial(run.spend, "finding facets")))[0])
    expected = _expected(box, len(levels[0]), is_listed=False)
    job = LiftingJob(["lifting a hull", vertices], _plan(levels, box, []), expected, run)
    yield from run.steps(job)
    return job.total[()]


def ends_of_lines(rows: Matrix, dimension: int, run: Run) -> Steps[set[Exponents]]:
    """The first and last point of each line of a polytope's points that a short search finds."""
    units = [unit(i, dimension + 1) for i in range(dimension)]
    if (job := (yield from _prepared(rows, dimension, units, run))) is None:
        return set()
    lines: list[list[int]] = []
    _, _, nanoseconds = job.plan.lift([1, 1], costs.SHORT_SEARCH, lines)
    yield from run.spend("lifting", int(nanoseconds) // costs.TERM)
    ends = (point for *first, last in lines for point in (first, [*first[:-1], last]))
    return {tuple([sum(map(mul, form, point)) for form in job.plan.exponents]) for point in ends}


def _prepared(rows: Matrix, dimension: int, exponents: Matrix, run: Run) -> Steps[LiftingJob | None]:
    """None if the polytope is seen to have no point."""
    largest = max(abs(c) for row in rows for c in row[:-1])
    yield from run.spend("lifting", costs.linear_programs(len(rows), len(rows), dimension, largest))
    if (widths := maxima(rows, rows)) is None:
        return None
    change = _reduced_basis(rows, [int(width.floor()) for width in widths if width is not None])
    table = integers(fmpz_mat([*map(list, rows), *map(list, exponents)]) * change)
    rows, exponents = table[: len(rows)], table[len(rows) :]
    yield from run.spend("lifting", costs.linear_programs(2 * dimension, len(rows), dimension, largest))
    sides = [[sign * (i == j) for j in range(dimension + 1)] for i in range(dimension) for sign in (-1, 1)]
    ends = [int(end.floor()) for end in maxima(rows, sides) or () if end is not None]
    box = [(-low, high) for low, high in zip(ends[::2], ends[1::2])]
    if any(low > high for low, high in box):
        return None
    # The origin may lie so far off that no constant fits a word, so it moves into the box.
    middle = [(low + high) // 2 for low, high in box]
    rows, exponents = (
        [[*r[:-1], r[-1] + sum(map(mul, r, middle))] for r in part] for part in (rows, exponents)
    )
    box = [(low - m, high - m) for (low, high), m in zip(box, middle)]
    run.outlook = expected = _expected(box, len(rows), is_listed=bool(exponents))
    levels: list[Matrix] = []
    for shadow in shadows(rows, dimension, _MOST_PAIRS):
        levels.append(shadow)
        work = costs.projection(min(len(shadow) ** 2 // 4, _MOST_PAIRS), len(shadow))
        cells = prod(high - low + 1 for low, high in box[: dimension - len(levels)])
        if costs.lifting(min(cells, 1e100), 0, len(shadow)) < 4 * work:  # the box is as good as the next
            break
        yield from run.spend("lifting", work)
    return LiftingJob(["lifting", rows, exponents], _plan(levels, box, exponents), expected, run)


def _expected(box: Box, rows: int, *, is_listed: bool) -> float:
    """The work for a simplex with these widths, which is about the least that the polytope can be."""
    sizes = [1 + min(high - low, 10**12) / (k + 1) for k, (low, high) in enumerate(box)]
    return costs.lifting(min(prod(sizes[:-1]), 1e100), min(prod(sizes), 1e100) * is_listed, rows)


def _reduced_basis(rows: Matrix, widths: list[int]) -> fmpz_mat:
    """Steps that LLL makes short where each row is measured by its range. The shortest, and so the one with
    the longest lines of points, comes last."""
    d, scale = len(rows[0]) - 1, (max(widths) + 1) << 8
    scaled = fmpz_mat([[c * (scale // (width + 1)) for c in row[:d]] for row, width in zip(rows, widths)])
    steps = integers(scaled.transpose().lll(True)[1])[::-1]
    return fmpz_mat([*([*step, 0] for step in steps), [0] * d + [1]]).transpose()


class _Plan(NamedTuple):
    work: Record
    starts: Record
    exponents: list[list[int]]
    """With their constants first."""

    def lift(
        self, piece: _Range, nanoseconds: float, lines: list[list[int]] | None
    ) -> tuple[Record, int, float]:
        """The record after about so long, the level that it reached, and the time taken."""
        *point, last = piece
        head = [*point, *[0] * (len(self.starts) - 2), last]
        record = narrowed(head + list(self.work[len(head) :]))
        each = costs.LOOP.lifted_row * (costs.LOOP.long_integers * 2 if type(record) is list else 1)
        work, (k, read) = _LIFT.run(
            record, 0, (self.starts, len(point) - 1, int(nanoseconds / each) + 1, lines)
        )
        return work, k, each * read + 30 * len(record)


def _plan(levels: list[Matrix], box: Box, exponents: Matrix) -> _Plan:
    """Below the last shadow that was found, the coordinates that are left out take their best values."""
    d, tables = len(box), []
    for k, (low, high) in enumerate(box, 1):
        shadow = levels[min(d - k, len(levels) - 1)]
        table = [-low, *[0] * (k + 1), high, *[0] * (k + 1)]
        for *row, constant in (row for row in shadow if row[k - 1]):
            best = sum(max(c * a, c * b) for c, (a, b) in zip(row[k:], box[k:]))
            relaxed = [constant + best, *row[:k]]
            if (relaxed := relaxed if k == d else _in_words(relaxed, box))[-1]:
                table += [*relaxed, 0]
        tables.append(table)
    head = [0] * (2 * d + 3)
    starts = array("q", [0, *accumulate(map(len, [head, *tables]))])
    work = narrowed([c for table in (head, *tables) for c in table])
    return _Plan(work, starts, [[row[-1], *row[:-1]] for row in exponents])


def _in_words(row: list[int], box: Box) -> list[int]:
    """A row with its constant first, rounded outward within the box, so that its values fit a word."""
    reach = [max(-low, high, 1) for low, high in box]
    shift = (abs(row[0]) + sum(abs(c) * r for c, r in zip(row[1:], reach))).bit_length() - 58
    if shift <= 0 or max(reach) >> 24:
        return row
    lost = sum(c % (1 << shift) * max(high, 0) for c, (_, high) in zip(row[1:], box))
    return [-(-(row[0] + lost) >> shift), *(c >> shift for c in row[1:])]


@attrs.frozen(eq=False)
class LiftingTask:
    plan: _Plan
    ranges: list[_Range]
    nanoseconds: float

    def __call__(self) -> tuple[Counter[Exponents], list[_Range], int]:
        (_, starts, exponents), ranges = self.plan, self.ranges.copy()
        levels, total, spent = len(starts) - 1, Counter[Exponents](), 0.0
        while ranges and spent < self.nanoseconds:
            piece, lines = ranges.pop(), list[list[int]]() if exponents else None
            work, k, taken = self.plan.lift(piece, self.nanoseconds - spent, lines)
            spent += taken
            for level in range(len(piece) - 2, k + 1):
                if (low := work[level] + (level < k)) <= (high := work[levels + level]):
                    middle = (low + high + 1) // 2  # in two, for two workers
                    ends = [(middle, high), (low, middle - 1)][: high - low + 1]
                    ranges += [[*work[:level], *pair] for pair in ends]
            if lines is None:
                total[()] += work[2 * levels]
            # After an overflow the lines begin again.
            for *first, end in dict.fromkeys(map(tuple, lines or ())):
                require("expansion", len(total) + end - first[-1], "The points of the polytope")
                values = [count(sum(map(mul, form, first)), form[-1]) for form in exponents]
                total.update(m[1:] for m in zip(range(end - first[-1] + 1), *values))
        return total, ranges, int(spent)


class LiftingJob:
    def __init__(self, name: Json, plan: _Plan, expected: float, run: Run) -> None:
        self._name, self.plan, self._expected, self._run = name, plan, expected, run
        self._ranges, self._nanoseconds = [[1, 1]], 0
        self.total = Counter[Exponents]()

    def identity(self) -> Json:
        return self._name

    def take(self) -> LiftingTask | None:
        if not self._ranges:
            return None
        left = costs.left_for_others(len(self._ranges), self._nanoseconds)
        ranges, self._ranges = self._ranges[left:], self._ranges[:left]
        return LiftingTask(self.plan, ranges, costs.task(self._run.turn_left, self._nanoseconds))

    def give(self, task: LiftingTask, result: tuple[Counter[Exponents], list[_Range], int]) -> None:
        self.total.update(+result[0])
        require("expansion", len(self.total), "The points of the polytope")
        self._ranges += result[1]
        self._nanoseconds += result[2]
        self._run.outlook = max(self._expected - self._nanoseconds / costs.TERM, 0)

    def status(self) -> Status:
        return Status("lifting", self._nanoseconds // costs.TERM, is_empty=not self._ranges)

    def snapshot(self, unfinished: Sequence[LiftingTask]) -> Json:
        ranges = self._ranges + [piece for task in unfinished for piece in task.ranges]
        return {"ranges": ranges, "total": list(self.total.items()), "work": self._nanoseconds}

    def restore(self, snapshot: Json) -> None:
        self._ranges, self._nanoseconds = snapshot["ranges"], snapshot["work"]
        self.total = Counter({tuple(m): c for m, c in snapshot["total"]})
