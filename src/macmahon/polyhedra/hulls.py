"""Changes of coordinates for a hull, whose generators end in their height."""

from collections.abc import Sequence
from math import gcd

from flint import fmpq_mat, fmpz_mat

from macmahon.polyhedra.lattices import Matrix, graded_basis, integers, intrinsic, parametrisation
from macmahon.polyhedra.linear_programs import spanning_rows
from macmahon.rows import Row, unit

_FRACTION_BITS = 8
"""Of a vertex, for the reduction. Too few could only make its coordinates wider."""


def graded_coordinates(generators: Matrix) -> tuple[list[list[int]], int]:
    """Primitive generators in lattice coordinates that end in the height, over the least height there is."""
    vectors = intrinsic(generators)
    spanning = spanning_rows(vectors, len(vectors[0]))
    heights = fmpz_mat([vectors[i] for i in spanning]).solve(
        fmpz_mat([[generators[i][-1]] for i in spanning])
    )
    grading = [int(c.p) for c in heights.entries()]
    return _in_basis(vectors, fmpz_mat(graded_basis(grading))), gcd(*grading)


def in_sublattice(
    generators: Matrix, congruences: Sequence[tuple[Row, int]]
) -> tuple[list[list[int]], list[list[int]]] | None:
    """A hull's generators in coordinates on the solutions of congruences, and the old ones as forms in those.

    The last coordinate is the height in both. None if there is no solution.
    """
    size = len(generators[0]) - 1
    equations = [{**row, size + k: modulus} for k, (row, modulus) in enumerate(congruences)]
    if not (coordinates := parametrisation(equations, range(size + len(equations)))):
        return None
    forms = [*map(list, coordinates[:size]), [0] * size + [1]]
    return _in_basis(generators, fmpz_mat(forms).transpose()), forms


def _in_basis(vectors: Matrix, basis: fmpz_mat) -> list[list[int]]:
    """The primitive multiple of each vector's coordinates in the rows of the basis."""
    changed, _ = (fmpq_mat(fmpz_mat(list(vectors))) * fmpq_mat(basis).inv()).numer_denom()
    return [[c // gcd(*row) for c in row] for row in integers(changed)]


def thin_coordinates(vertices: Matrix) -> list[list[int]]:
    """A polytope of full dimension near the origin, in LLL-reduced coordinates, the thinnest first."""
    *corner, height = vertices[0]
    moved = [[c - first // height * v[-1] for c, first in zip(v, corner)] for v in vertices]
    places = [[(c << _FRACTION_BITS) // v[-1] for c in row] for row, v in zip(moved, vertices)]
    centred = [[c - column[0] for c in column] for column in zip(*places)]
    # The unit vectors keep the rows independent, where rounding has made the polytope flat.
    lattice = fmpz_mat([[*row, *unit(i, len(corner))] for i, row in enumerate(centred)])
    reduced = sorted(integers(lattice.lll()), key=lambda row: max(row) - min(row))
    change = fmpz_mat([row[len(vertices) :] for row in reduced]).transpose()
    return [[*row, v[-1]] for row, v in zip(integers(fmpz_mat(moved) * change), vertices)]
