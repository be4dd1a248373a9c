"""Equations that say what flows through a graph, and so bound the denominators of a polytope's vertices.

If the absolute values in each column add up to 2 at most, the matrix is that of a bidirected graph, and twice
a vertex is integral. If its rows also have signs that leave no column two entries of one sign, it is totally
unimodular (Heller and Tompkins, "An extension of a theorem of Dantzig's", 1956). Capacities change neither.
"""

from collections.abc import Sequence
from math import gcd
from typing import Any, NamedTuple

from flint import fmpz_mat

from macmahon.polyhedra.lattices import integers
from macmahon.rows import ONE, Row, add_to, columns, combination, occurrences, scaled, unknowns_of


def without_capacities(
    equations: Sequence[Row], forms: Sequence[Row]
) -> tuple[list[Row], list[Row], dict[int, int]]:
    """The same in nonnegative unknowns, where each equation ``x + s = c`` has become the bound ``x ≤ c``."""
    rows, capacities = [dict(row) for row in (*equations, *forms)], dict[int, int]()
    rows_of = occurrences(rows)
    for row in rows[: len(equations)]:
        if len(row) - (ONE in row) == 2:
            x, s = sorted(unknowns_of(row))
            if row[x] == row[s] and abs(row[s]) == 1 and x not in capacities and s not in capacities:
                capacities[x] = -row.get(ONE, 0) * row[s]
                zero = scaled(row, -row[s])
                for other in (rows[i] for i in rows_of[s] if s in rows[i]):
                    add_to(other, zero, other[s])
                rows_of[x] += rows_of[s]
    return list(filter(None, rows[: len(equations)])), rows[len(equations) :], capacities


class Network(NamedTuple):
    """The slice of degree ``step``. No degree between its multiples has an integer point."""

    equations: list[Row]
    step: int
    period: int
    """What makes all its vertices integral."""


def as_network(equations: Sequence[Row], grading: Row, unknowns: Sequence[int]) -> Network | None:
    """The slices of a cone, if the shortest equations that they have are those of a graph."""
    given = fmpz_mat(columns([*equations, grading], unknowns))
    size = given.ncols()
    if given.rank() < size:
        return None
    # The coordinates in a basis of the columns' lattice are a basis of all the integer equations.
    inverse: Any = fmpz_mat(integers(given.hnf())[:size]).inv()
    reduced, change = (given * inverse).numer_denom()[0].transpose().lll(True)
    rates, scale = (change * inverse.transpose()).numer_denom()
    rates = [row[-1] for row in integers(rates)]
    common = gcd(int(scale), *rates)
    rows = [
        {j: c for j, c in [*zip(unknowns, row), (ONE, -rate // common)] if c}
        for row, rate in zip(integers(reduced), rates)
    ]
    rows, _, capacities = without_capacities(rows, ())
    rows_of = occurrences(rows)
    if any(sum(abs(rows[i][j]) for i in found) > 2 for j, found in rows_of.items()):
        return None
    grounds = _grounds(rows, rows_of)
    # An unknown that is a multiple of the degree, and nothing else, changes no count.
    lone = {found[0] for j, found in rows_of.items() if len(found) == 1 and j not in capacities}
    rows = [
        r for i, r in enumerate(rows) if not (i in lone and len(r) == 2 and r.get(ONE, 0) * r[max(r)] < 0)
    ]
    rows = [scaled(row, 1 if row[min(unknowns_of(row))] > 0 else -1) for row in (*rows, *(grounds or ()))]
    bounds = [{j: 1, max(unknowns) + 1 + j: 1, ONE: -c} for j, c in capacities.items()]
    return Network(rows + bounds, int(scale) // common, 2 if grounds is None else 1)


def _grounds(rows: list[Row], rows_of: dict[int, list[int]]) -> list[Row] | None:
    """The equation of the one vertex that each component leaves out. None if the rows have no such signs."""
    signs: dict[int, int] = {}
    grounds = []
    for start in (i for i in range(len(rows)) if i not in signs):
        signs[start], component = 1, [start]
        for i in component:
            for j in unknowns_of(rows[i]):
                if abs(rows[i][j]) > 1:
                    return None
                for k in (k for k in rows_of[j] if k != i):
                    sign = -signs[i] * rows[i][j] * rows[k][j]
                    component += [k] * (k not in signs)
                    if signs.setdefault(k, sign) != sign:
                        return None
        if len(component) > 1:
            grounds.append(combination([signs[i] for i in component], [rows[i] for i in component]))
    return grounds
