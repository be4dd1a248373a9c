"""A polyhedron pushed outward until it is simple, and so ready for the walk over its vertices.

The constant of row ``i`` grows by ``h_i·ε`` for an infinitesimal ``ε``, and then by the higher powers of the
tableau. That gains no integer point, even if the polyhedron was degenerate or flat.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from random import Random
from typing import NamedTuple

from flint import fmpz_mat

from macmahon.engines.barvinok.tangent_cones import LIMB_BITS
from macmahon.polyhedra.lattices import Matrix, integers
from macmahon.polyhedra.linear_programs import spanning_rows
from macmahon.polyhedra.tableau import Basis
from macmahon.rows import unit

PUSH_BITS = 20
"""The size of the ``h_i``: enough to settle nearly every tie, and to leave room in a machine word."""


class PushedPolyhedron(NamedTuple):
    """Rows with a ``root`` vertex, and the ``forms`` to keep track of.

    A row is its coefficients and its constant, which is a vector: a coefficient for each parameter, a number,
    and ``h_i``. A parameter is taken to be large. The slacks from position ``first_congruence`` of a table
    on, with the ``coordinates``, are integers only at integer points.
    """

    rows: list[list[int]]
    root: list[int]
    coordinates: list[int]
    first_congruence: int
    forms: list[list[int]]

    @property
    def dimension(self) -> int:
        return len(self.root)

    @property
    def parameters(self) -> int:
        return len(self.forms[0]) - self.dimension - 2

    @property
    def objective(self) -> int:
        """The row of a table with the sum of the root's slacks, which is least at the root alone."""
        return len(self.rows) - self.dimension

    @property
    def congruences(self) -> range:
        """The rows of a table that decide integrality. The objective is among them, and does no harm."""
        return range(self.first_congruence, self.objective + 1 + len(self.coordinates))

    def basis(self, tight: Sequence[int], *, in_limbs: bool = False) -> Basis:
        """With ``in_limbs``, the one form is nonnegative, and the table holds its digits."""
        width, forms = len(self.forms[0]), self.forms
        objective = list(map(sum, zip([0] * width, *[self.rows[i] for i in self.root])))
        units = [unit(i, width) for i in self.coordinates]
        if in_limbs:
            shifts = range(0, max(1, *forms[0]).bit_length(), LIMB_BITS)
            forms = [[(c >> shift) % 2**LIMB_BITS for c in forms[0]] for shift in reversed(shifts)]
        return Basis.at(self.rows, tight, [objective, *units, *forms])


def pushed(rows: Matrix, dimension: int, forms: Matrix) -> PushedPolyhedron | None:
    """None if the polyhedron is empty. The forms have constants as long as the rows'."""
    random = Random(0)
    start = spanning_rows(rows, dimension)
    if len(rows) > 2 * dimension:
        coordinates, first_congruence = list(range(dimension)), len(rows) - dimension
    else:
        hermite = fmpz_mat(len(rows), dimension, [c for row in rows for c in row[:dimension]]).hnf()
        coordinates, first_congruence = [j for j in range(dimension) if hermite[j, j] != 1], 0
    moved = [[*row, random.getrandbits(PUSH_BITS)] for row in rows]
    polyhedron = PushedPolyhedron(moved, start, coordinates, first_congruence, [[*form, 0] for form in forms])
    vertex = polyhedron.basis(start).feasible()
    return None if vertex is None else polyhedron._replace(root=vertex.tight)


def tightened(rows: Matrix) -> list[list[int]]:
    """Primitive rows with the same integer points, no two of one direction, in an order of their own."""
    constants: dict[tuple[int, ...], int] = {}
    for *coefficients, constant in rows:
        divisor = gcd(*coefficients) or 1
        direction, constant = tuple([c // divisor for c in coefficients]), constant // divisor
        constants[direction] = min(constant, constants.get(direction, constant))
    return sorted([*direction, c] for direction, c in constants.items() if c < 0 or any(direction))


def lll_reduced(rows: list[list[int]], dimension: int) -> list[list[int]]:
    """The same rows in integer coordinates that make their coefficients small."""
    if not rows or not dimension:
        return rows
    columns = integers(fmpz_mat([row[:dimension] for row in rows]).transpose().lll())
    return [[*coefficients, *row[dimension:]] for coefficients, row in zip(zip(*columns), rows)]
