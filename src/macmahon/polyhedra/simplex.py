"""Farkas's alternative for sparse equations in nonnegative unknowns, by Lemke's dual simplex method."""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from math import lcm
from typing import NamedTuple

from macmahon.rows import ONE, Row, add_to, primitive, scaled


class Point(NamedTuple):
    """A nonnegative solution, as numerators with their common denominator under `ONE`."""

    coordinates: Row


class Contradiction(NamedTuple):
    """Multipliers that add the equations up to a positive constant plus nonnegative multiples of unknowns."""

    multipliers: list[int]


def solve(equations: Sequence[Row]) -> Point | Contradiction:
    """Solve the equations in nonnegative rationals, or prove that there is no solution."""
    # The keys below ONE record which combination of the equations each row is.
    rows = [{**row, ONE - 1 - i: 1} for i, row in enumerate(equations)]
    basis: dict[int, int] = {}

    def pivot(i: int, j: int) -> None:
        basis[i] = j
        if rows[i][j] < 0:
            rows[i] = scaled(rows[i], -1)
        lead = rows[i][j]
        for k, row in enumerate(rows):
            if k != i and (c := row.get(j)):
                row = row if lead == 1 else scaled(row, lead)
                add_to(row, rows[i], -c)
                rows[k] = primitive(row)

    def contradiction(row: Row) -> Contradiction:
        sign = 1 if row[ONE] > 0 else -1
        return Contradiction([sign * row.get(ONE - 1 - i, 0) for i in range(len(rows))])

    # Rare unknowns, slacks above all, make a first basis with little fill.
    uses = Counter(j for row in equations for j in row)
    for i in range(len(rows)):
        if choices := [(uses[j], abs(c), j) for j, c in rows[i].items() if j >= 0]:
            pivot(i, min(choices)[-1])
        elif ONE in rows[i]:
            return contradiction(rows[i])

    steps = count()
    while negative := [i for i in basis if rows[i].get(ONE, 0) > 0]:
        # Greedy pivots are usually far fewer. Bland's rule, which follows them, cannot cycle.
        greedy = next(steps) < 4 * len(rows)
        i = min(negative, key=lambda i: len(rows[i]) if greedy else basis[i])
        entering = [(c if greedy else 0, j) for j, c in rows[i].items() if j >= 0 and c < 0]
        if not entering:
            return contradiction(rows[i])
        pivot(i, min(entering)[1])

    scale = lcm(*(rows[i][j] for i, j in basis.items()))
    point = {j: -rows[i][ONE] * scale // rows[i][j] for i, j in basis.items() if ONE in rows[i]}
    return Point(primitive({**point, ONE: scale}))
