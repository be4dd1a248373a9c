"""The solutions themselves, one after another.

Each case gets coordinates on its lattice in Hermite's form, which keeps the lexicographic order. Then each
coordinate runs between the bounds that the case's shadows give.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import count
from operator import mul

from flint import fmpz_mat

from macmahon.engines.barvinok import count_points
from macmahon.formulas import Atom, Function, as_form
from macmahon.polyhedra.lattices import Matrix, integers, parametrisation
from macmahon.polyhedra.linear_programs import maxima
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.polyhedra.projection import shadows
from macmahon.rows import Row, combination
from macmahon.runtime import Run, finish
from macmahon.systems.logic.cases import Case, disjoint_cases
from macmahon.systems.logic.regions import Region
from macmahon.systems.reduction.recession import Ray, rank_by_degree
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.systems.solving.solver import Solver

Solution = tuple[int, ...]

_MOST_PAIRS = 20_000
_LONG_SEARCH = 20_000
"""After so many dead ends in a row, counting finds the next value that leads to a point."""
_MOST_COUNTED = 10
"""In more dimensions than this, counting is no quicker than searching on."""


def solutions(region: Region, weights: Sequence[int], solver: Solver) -> Iterator[Solution]:
    """In lexicographic order if they are finitely many, and else by degree first."""
    size, run = region.polyhedron.size, solver.run
    degree: Row = {}
    cases = finish(disjoint_cases(region, run))
    if not all(_is_graded(case.polyhedron, None) for case in cases):
        cases = inhabited_cases(region, solver)
    if not all(_is_graded(case.polyhedron, None) for case in cases):
        degree = dict(as_form(dict(enumerate(weights))))
        if not all(_is_graded(case.polyhedron, weights) for case in cases):
            cases, degree = inhabited_cases(_with_norm(region), solver), {size: 1}
    order = [degree, *({j: 1} for j in range(size))]
    return (point[1 : size + 1] for point in merge(*(_points(case, order, run) for case in cases)))


def inhabited_cases(region: Region, solver: Solver) -> list[Case]:
    """Polyhedra that each hold a solution, so that no search along a ray is endless."""
    cases = finish(disjoint_cases(region, solver.run, convex=True))
    forms = [standard_form(case.polyhedron) for case in cases]
    return [case for case, form in zip(cases, forms) if form and finish(solver.has_solution(form.blocks()))]


def _is_graded(polyhedron: Polyhedron, weights: Sequence[int] | None) -> bool:
    """Whether there is a least degree, and each has finitely many points. With no weights: if bounded."""
    if (form := standard_form(polyhedron)) is None:
        return True
    grading = combination(weights or (), form.originals)
    ranks = (rank_by_degree(b, None if weights is None else b.restricted(grading)) for b in form.blocks())
    return not form.lines and not any(isinstance(rank, Ray) for rank in ranks)


def _with_norm(region: Region) -> Region:
    """With one more unknown, which is the sum of the others' absolute values."""
    size, (polyhedron, conditions, functions) = region.polyhedron.size, region.widened()
    norm = {size: -1} | dict.fromkeys(polyhedron.nonnegative, 1)
    for j in sorted(set(range(size)) - polyhedron.nonnegative):
        norm[size + 1 + len(functions)] = 1
        functions += (Function("abs", (((j, 1),),)),)
    return Region(polyhedron, (*conditions, Atom(as_form(norm), "=")), functions)


def _points(case: Case, order: list[Row], run: Run) -> Iterator[Solution]:
    """The values of some forms, which determine a point, in lexicographic order."""
    polyhedron, size = case.polyhedron, case.polyhedron.size
    equations = [
        *polyhedron.equations,
        *({**r, k: m} for k, (r, m) in enumerate(polyhedron.congruences, size)),
    ]
    if (coordinates := parametrisation(equations, range(size + len(polyhedron.congruences)))) is None:
        return
    *steps, origin = ([*column, 0] for column in zip(*coordinates)) if coordinates else [[0]]
    origin[-1] = 1  # the constant's position is -1
    rows = [*({j: 1} for j in polyhedron.nonnegative), *polyhedron.weak_inequalities()]
    forms = [*order, *case.unequal, *rows]
    *steps, origin = ([sum(c * v[j] for j, c in form.items()) for form in forms] for v in (*steps, origin))
    table = list(zip(*(integers(fmpz_mat(steps).hnf()) if steps else ()), origin))
    first_row = len(order) + len(case.unequal)
    for point in _Search(table[first_row:], table[len(order) : first_row], len(steps), run).below([]):
        yield tuple([_value(form, point) for form in table[: len(order)]])


def _value(row: Sequence[int], prefix: Sequence[int]) -> int:
    return row[-1] + sum(map(mul, row, prefix))


def _depth(row: Sequence[int]) -> int:
    """How many coordinates give the row its value."""
    return max((k for k, c in enumerate(row[:-1], 1) if c), default=0)


class _Search:
    """Depth first, through the integer points of a polyhedron at which some other forms are not 0."""

    def __init__(self, rows: Matrix, unequal: Matrix, dimension: int, run: Run) -> None:
        self._rows, self._dimension, self._run, self._dead_ends = rows, dimension, run, 0
        self._shadows = {dimension - k: s for k, s in enumerate(shadows(rows, dimension, _MOST_PAIRS))}
        self._bounds = {k: [row for row in s if row[k - 1]] for k, s in self._shadows.items()}
        self._unequal = [[row for row in unequal if _depth(row) == k] for k in range(dimension + 1)]
        self._is_empty = any(row[-1] < 0 and not _depth(row) for row in rows)

    def below(self, prefix: list[int]) -> Iterator[list[int]]:
        stack = [] if self._is_empty else [iter([prefix])]
        while stack:
            if (point := next(stack[-1], None)) is None:
                stack.pop()
            elif not all(_value(row, point) for row in self._unequal[len(point)]):
                self._dead_ends = 0
            elif len(point) < self._dimension:
                stack.append(self._extensions(point))
            else:
                self._dead_ends = 0
                yield point

    def _extensions(self, prefix: list[int]) -> Iterator[list[int]]:
        value, high = self._range(prefix)
        while high is None or value <= high:
            self._dead_ends += 1
            if self._dead_ends > _LONG_SEARCH and self._dimension - len(prefix) <= _MOST_COUNTED:
                value = self._nextinhabited_cases(prefix, value, high)
            if high is None or value <= high:
                yield [*prefix, value]
            value += 1

    def _range(self, prefix: list[int]) -> tuple[int, int | None]:
        """Of the next coordinate. Only a degree has no greatest value."""
        k = len(prefix)
        if k + 1 in self._bounds:
            ends = [(row[k], _value(row, prefix) // abs(row[k])) for row in self._bounds[k + 1]]
            lows = [-end for c, end in ends if c > 0]
            return (max(lows), min((end for c, end in ends if c < 0), default=None)) if lows else (1, 0)
        rows = _restricted(self._shadows[min(self._shadows)], prefix)
        found = maxima(rows, [[sign] + [0] * (len(rows[0]) - 1) for sign in (-1, 1)])
        if found is None or found[0] is None:
            return 1, 0
        return -int(found[0].floor()), None if found[1] is None else int(found[1].floor())

    def _nextinhabited_cases(self, prefix: list[int], low: int, high: int | None) -> int:
        rows, rest = _restricted(self._rows, prefix), [0] * (self._dimension - len(prefix) - 1)

        def has_point(last: int) -> bool:
            return bool(
                finish(count_points([*rows, [1, *rest, -low], [-1, *rest, last]], len(rest) + 1, self._run))
            )

        for doublings in count():
            if has_point(last := low + (1 << 2 * doublings) - 1):
                break
            if (low := last + 1) > (low if high is None else high):
                return low
        while low < last:
            middle = (low + last) // 2
            low, last = (low, middle) if has_point(middle) else (middle + 1, last)
        return low


def _restricted(rows: Matrix, prefix: list[int]) -> list[list[int]]:
    return [[*row[len(prefix) : -1], _value(row, prefix)] for row in rows]
