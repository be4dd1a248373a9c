"""The integer solutions of equations with parameters: a lattice of parameters, and one lattice above each."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from math import gcd
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat

from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import integers, parametrisation
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row


class Fibration(NamedTuple):
    """A solution is ``section·(p, 1)/scale`` plus an integer combination of the ``kernel``.

    The parameters ``p`` must meet the equations and congruences, whose rows end in their constants.
    """

    section: list[list[int]]
    scale: int
    kernel: list[list[int]]
    equations: list[Vector]
    congruences: list[tuple[Vector, int]]
    steps: list[list[int]]
    """Those parameters are the first step plus an integer combination of the others."""
    coordinates: list[list[int]]
    """The multiple of each of the other steps, as a row over the scale."""

    def restricted(self, row: Row) -> Vector:
        """A form times the scale: its coefficients along the kernel, then the parameters', then a number."""
        along = [self.scale * sum(c * step[j] for j, c in row.items() if j != ONE) for step in self.kernel]
        across = (sum(c * self.section[j][i] for j, c in row.items()) for i in range(len(self.section[0])))
        return (*along, *across)


def fibration(polyhedron: Polyhedron, parameters: Sequence[int]) -> Fibration | None:
    """Of its equations and congruences. None if they have no rational solution."""
    height, k = polyhedron.size, len(parameters)
    quotients = [{**row, j: modulus} for j, (row, modulus) in zip(count(height + 1), polyhedron.congruences)]
    rows = [
        {height if j == ONE else j: c for j, c in row.items()} for row in (*polyhedron.equations, *quotients)
    ]
    forms = parametrisation(rows, range(height + 1 + len(quotients)))
    assert forms is not None
    lead = [height, *parameters]
    basis = [[*(step[j] for j in lead), *step[: height + 1]] for step in list(zip(*forms))[:-1]]
    echelon = integers(fmpz_mat(basis).hnf()) if basis else []
    base = [row for row in echelon if any(row[: k + 1])]
    if not base or not base[0][0]:
        return None
    kernel = [row[k + 1 : -1] for row in echelon[len(base) :]]
    pivots = [next(i for i, c in enumerate(row) if c) for row in base]
    inverse, below = fmpq_mat(fmpz_mat([[row[i] for i in pivots] for row in base])).inv().numer_denom()
    by_pivot, scale = dict(zip(pivots, integers(inverse))), int(below)
    multiples = fmpz_mat([by_pivot.get(i, [0] * len(base)) for i in (*range(1, k + 1), 0)])
    section = integers((multiples * fmpz_mat([row[k + 1 :] for row in base])).transpose())
    misses = ([c - scale * (i == n) for i, c in enumerate(section[j])] for n, j in enumerate(parameters))
    coordinates = integers(multiples.transpose())
    congruences = {
        (tuple(c // g % (scale // g) for c in row), scale // g): None
        for row in coordinates
        if (g := gcd(scale, *row)) < scale
    }
    return Fibration(
        section,
        scale,
        integers(fmpz_mat(kernel).lll()) if kernel else [],
        [tuple(int(c) // gcd(*row) for c in row) for row in misses if any(row)],
        list(congruences),
        [[*row[1 : k + 1], row[0]] for row in base],
        coordinates[1:],
    )
