"""The greatest value of a linear form on the solutions, by bisection on counts."""

from __future__ import annotations

from fractions import Fraction
from math import inf
from typing import NamedTuple

from macmahon.errors import DivergenceError, InputError
from macmahon.formulas import Atom, as_form
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import format_numbers, format_scalar
from macmahon.parametric.families import body
from macmahon.polyhedra.lattices import intrinsic
from macmahon.polyhedra.linear_programs import maxima
from macmahon.rows import ONE, Row, combination
from macmahon.runtime import finish
from macmahon.systems.answers.listing import Solution, inhabited_cases, solutions
from macmahon.systems.answers.sums import counted
from macmahon.systems.logic.cases import Case, disjoint_cases
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.solver import Solver
from macmahon.terms import RATIONALS


class Optimum(NamedTuple):
    """The best value of an objective, and a solution that attains it, in the order of the unknowns.

    >>> LinearSystem("12a + 17b <= 100").maximize("5a + 7b")
    Optimum(value=41, point=(4, 3))
    """

    value: int | Fraction
    """The best value of the objective."""
    point: tuple[int, ...]
    """A solution at which the objective has that value."""

    def __format__(self, format: str) -> str:
        """In another program's language, it is the list of the value and the point."""
        if format in ("", "text"):
            return repr(self)
        value, point = (
            format_scalar(RATIONALS.convert(self.value), format),
            format_numbers(self.point, format),
        )
        if format == "latex":
            return rf"{value} \text{{ at }} \left({point}\right)"
        return dialect(format).sequence([value, point])

    def __repr__(self) -> str:
        """Unlike a tuple's, it writes numbers of any length."""
        top, bottom = format_scalar(self.value.numerator), format_scalar(self.value.denominator)
        value = top if bottom == "1" else f"Fraction({top}, {bottom})"
        point = format_numbers(self.point)[1:-1] + "," * (len(self.point) == 1)
        return f"Optimum(value={value}, point=({point}))"

    def _repr_latex_(self) -> str:
        return f"${self:latex}$"


def greatest(region: Region, objective: Row, solver: Solver) -> tuple[int, Solution]:
    """The cases go by their linear programs, so most need no count."""
    cases = [(_ceiling(case, objective), case) for case in finish(disjoint_cases(region, solver.run))]
    if any(ceiling == inf for ceiling, _ in cases):
        cases = [(_ceiling(case, objective), case) for case in inhabited_cases(region, solver)]
    if any(ceiling == inf for ceiling, _ in cases):
        raise DivergenceError("There is no optimum: the solutions have ever better values of the objective.")
    best: tuple[int, Case] | None = None
    for ceiling, case in sorted(cases, key=lambda pair: -pair[0]):
        if ceiling == -inf or (best and ceiling <= best[0]):
            break
        if _has_solution(case, _above(objective, best[0] + 1) if best else {}, solver):
            high, step = int(ceiling), 1  # it is at most high, and more than high - step
            while not _has_solution(case, _above(objective, high - step + 1), solver):
                high, step = high - step, 2 * step
            while step := step // 2:
                high -= 0 if _has_solution(case, _above(objective, high - step + 1), solver) else step
            best = high, case
    if best is None:
        raise InputError("There is no optimum, because the system has no solution.")
    level = as_region(best[1]._replace(polyhedron=best[1].polyhedron.cut(_above(objective, best[0]), "=")))
    return best[0], next(solutions(level, [1] * level.polyhedron.size, solver))


def as_region(case: Case) -> Region:
    return Region(case.polyhedron, tuple(Atom(as_form(row), "!=") for row in case.unequal))


def _above(objective: Row, value: int) -> Row:
    return combination([1, -value], [objective, {ONE: 1}])


def _has_solution(case: Case, row: Row, solver: Solver) -> bool:
    """Whether one has a row that is not negative."""
    try:
        return finish(counted(as_region(case._replace(polyhedron=case.polyhedron.cut(row))), solver)) > 0
    except DivergenceError:
        return True


def _ceiling(case: Case, objective: Row) -> float:
    """An integer that the objective does not pass, or an infinity."""
    if (shape := body(case.polyhedron, ())) is None:
        return -inf
    *form, constant = shape.lattice.restricted(objective)
    if not any(form):
        return constant // shape.lattice.scale
    *rows, form = intrinsic([*(row[:-1] for row in shape.rows), form])
    try:
        values = (
            maxima([[*left, row[-1]] for left, row in zip(rows, shape.rows)], [[*form, constant]])
            if rows
            else [None]
        )
    except InputError:  # the objective changes along a line
        return inf
    return (
        -inf if not values else inf if values[0] is None else int((values[0] / shape.lattice.scale).floor())
    )
