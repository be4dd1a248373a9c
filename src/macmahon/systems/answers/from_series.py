"""A count or a sum in one parameter, as the coefficient of the series that is graded by that parameter."""

from __future__ import annotations

import attrs

from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.quasipolynomial import quasipolynomial_of
from macmahon.errors import DivergenceError
from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial
from macmahon.runtime import Steps
from macmahon.systems.answers.as_elements import in_variables
from macmahon.systems.answers.gradings import Series, weighted
from macmahon.systems.answers.sums import Signed, by_cases, each
from macmahon.systems.logic.regions import Region
from macmahon.systems.solving.solver import Solver
from macmahon.systems.solving.summands import Summand

_HIGHEST_DEGREE, _MOST_NUMBERS = 5000, 2000
"""Of a term's exponents, and in the tables of the waves."""
_HIGHEST_SUMMAND = 100
"""Above this degree the series are slower than the cones, and might be refused where those are not."""


def from_series(
    region: Region, parameter: int, summand: Summand | None, solver: Solver
) -> Steps[PiecewiseQuasipolynomial | None]:
    """None if the periods are long, or if the answer has more than one piece that is not 0."""
    grading = [int(j == parameter) for j in range(region.polyhedron.size)]
    polynomial = summand and summand.polynomial
    if max(map(sum, polynomial or ()), default=0) > _HIGHEST_SUMMAND:
        return None

    def add_up(parts: Signed, solver: Solver) -> Steps[Series]:
        sums = yield from each(
            parts, solver, lambda solver, part: weighted(solver, part, [grading], [1], polynomial)
        )
        return [(times * c, product) for times, series in sums for c, product in series]

    try:
        series = yield from by_cases(region, range(len(grading)) if summand else grading, solver, add_up)
    except DivergenceError:  # the cones say for which values
        return None
    terms = in_variables("q", series).summands
    degrees = (abs(m[0]) for top, bottom in terms for m in (*top, *(factor[0] for factor in bottom)))
    if max(degrees, default=0) > _HIGHEST_DEGREE:
        return None
    found = quasipolynomial_of(terms, "q", RATIONAL_BASE)
    first = min(found.fraction.numerator)[0] if found.fraction else 0
    if found.start > first or found.size > _MOST_NUMBERS:
        return None
    whole = found.piecewise(is_free=False)
    assert isinstance(whole, PiecewiseQuasipolynomial)
    table = attrs.evolve(whole.as_table, names=(solver.names[parameter],))
    if found.start > 0:
        [(_, last)] = table.cells
        table = attrs.evolve(table, cells=[([(1, -first)], last), ([(-1, first - 1)], last * 0)])
    return PiecewiseQuasipolynomial.of(
        table.scaled(RATIONAL_BASE.inverse(summand.divisor)) if summand else table
    )
