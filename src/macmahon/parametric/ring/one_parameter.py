"""What a function of one parameter is for large values of it."""

from __future__ import annotations

from collections.abc import Iterable
from math import prod

from flint import fmpq

from macmahon.parametric.ring.floors import FloorPolynomial, polynomials
from macmahon.parametric.ring.tables import Table, by_degree
from macmahon.parametric.ring.zero_test import vanishes


def last_piece(table: Table) -> FloorPolynomial:
    """The polynomial of the cell that has no upper end, times the indicators of the congruences."""
    cells = table.without(table.congruences).cells
    last = (polynomial for rows, polynomial in cells if all(row[0] >= 0 for row in rows))
    return next(last, FloorPolynomial.constant(1, 0))


def start(table: Table) -> int:
    """The least number, not below 0, from which on the last piece has the table's values. By bisection."""
    whole = table.without(table.congruences)
    last, low = last_piece(whole), 0
    high = max((-row[1] for rows, _ in whole.cells for row in rows if row[0] > 0), default=0)
    while low < high:
        middle = (low + high) // 2
        if all(vanishes(p - last, [*rows, (1, -middle)], whole.lattice) for rows, p in whole.cells):
            high = middle
        else:
            low = middle + 1
    return low


def on_class(polynomial: FloorPolynomial, residues: Iterable[int]) -> list[list[fmpq]]:
    """For each residue, the coefficients from degree 0 on of the polynomial that it is on that class."""
    terms, found = polynomial.in_remainders(), []
    for r in residues:
        total = polynomials(1).constant(0)
        for floors, c in terms.items():
            total += c * prod((a * r + b) % d for (a, b), d in floors)
        found.append([total[k,] for k in range(int(total.total_degree()) + 1)])
    return found


def constituents(polynomial: FloorPolynomial, residues: Iterable[int]) -> list[list[fmpq]]:
    """The same, with each list as long as the function's degree asks."""
    length = next(by_degree(polynomial), (-1,))[0] + 1
    return [row + [fmpq()] * (length - len(row)) for row in on_class(polynomial, residues)]
