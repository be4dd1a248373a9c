"""Series with a polynomial weight, or in several gradings at once."""

from __future__ import annotations

from collections.abc import Sequence

from macmahon.errors import DivergenceError
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row, combination, sparse
from macmahon.runtime import Steps
from macmahon.systems.reduction.leading_forms import leading_form, positive_on
from macmahon.systems.reduction.standard_form import standard_form
from macmahon.systems.solving import descriptions
from macmahon.systems.solving.solver import ZERO, Solver, Sums
from macmahon.systems.solving.summands import unweighted
from macmahon.terms import Exponents, Term

Series = list[tuple[int, Sums]]
"""A linear combination of products."""


def weighted(
    solver: Solver,
    part: Polyhedron,
    gradings: Sequence[Sequence[int]],
    lead: Sequence[int],
    summand: dict[Exponents, int] | None,
) -> Steps[Series]:
    """``lead`` combines the gradings into one that converges."""
    rows = [sparse(grading, len(grading)) for grading in gradings]
    parts = [(1, part, rows)] if summand is None else unweighted(part, summand, rows)
    if summand is not None:  # so that a divergence is told in the user's unknowns, and no line is lost
        yield from solver.ranked(standard_form(part), _dense(combination(lead, rows), part.size))
    total: Series = []
    for times, plain, degrees in parts:
        shift = [[Term({tuple(row.get(ONE, 0) for row in degrees): 1}, ())]]
        dense = [_dense(row, plain.size) for row in degrees]
        if len(degrees) == 1:
            product = yield from descriptions.series(solver, plain, dense[0])
        else:
            product = yield from solver.multigraded(
                plain, _dense(combination(lead, degrees), plain.size), dense
            )
        total.append((times, product + shift if all(product) else ZERO))
    return total


def order_of(parts: Sequence[Polyhedron], gradings: Sequence[Sequence[int]]) -> tuple[list[int], list[int]]:
    """A combination of the gradings that grows along every ray, and the series' `leading_form`."""
    count = len(gradings)

    def moved(row: Row) -> Row:
        return {j + count * (j != ONE): c for j, c in row.items()}

    degrees = [{**moved(sparse(grading, len(grading))), i: -1} for i, grading in enumerate(gradings)]
    lifted = [
        Polyhedron(
            part.size + count,
            frozenset(j + count for j in part.nonnegative),
            list(map(moved, part.inequalities)),
            list(map(moved, part.strict)),
            [*map(moved, part.equations), *degrees],
            [(moved(row), modulus) for row, modulus in part.congruences],
        )
        for part in map(Polyhedron.by_rows, parts)
        if standard_form(part) is not None
    ]
    try:
        lead = _dense(positive_on(lifted, count), count)
    except DivergenceError:
        raise DivergenceError(
            "Some degree has infinitely many solutions, or the degrees run off in opposite directions."
        ) from None
    return lead, leading_form(lifted, count)


def _dense(row: Row, size: int) -> list[int]:
    return [row.get(j, 0) for j in range(size)]
