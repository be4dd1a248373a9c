"""The vertices of a polyhedron whose constants hold parameters, and the cones at them.

Verdoolaege, Seghir, Beyls, Loechner and Bruynooghe, "Counting integer points in parametric polytopes using
Barvinok's rational functions" (2007). A basis is a vertex on one cone of parameters. Its decomposition does
not depend on them; only the apexes do.

A row has ``d`` coefficients of unknowns, which are multiples of a common scale, then those of the parameters,
and then a number. Rows are pushed outward as in `macmahon.polyhedra.tableau`.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from math import comb, gcd
from typing import NamedTuple

from flint import fmpq_mat

from macmahon import costs
from macmahon.engines.barvinok.cone_records import HEADER, Cone
from macmahon.engines.barvinok.signed_decomposition import echelon_form, split
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import Matrix, integers, intrinsic
from macmahon.polyhedra.linear_programs import some_vertex, spanning_rows
from macmahon.polyhedra.pivoting import children
from macmahon.polyhedra.tableau import Basis
from macmahon.rows import unit
from macmahon.runtime import Run, Steps


class MovingCone(NamedTuple):
    """``weight`` times the ``Σ s_j·edges[j]`` with ``s_j ≥ corners[j]·(p, 1)/denominator``."""

    weight: int
    edges: Matrix
    corners: list[list[int]]
    denominator: int


def candidate_bases(rows: Matrix, d: int, run: Run) -> Steps[list[tuple[int, ...]]]:
    """Sets of ``d`` rows that meet in a face of the polyhedron of unknowns and parameters together."""
    if not d:
        return [()]
    lifted = [[*left, row[-1]] for left, row in zip(intrinsic([row[:-1] for row in rows]), rows)]
    first = some_vertex(lifted, [])
    assert first is not None
    root, shape = Basis.at(lifted, first.tight, [list(map(sum, zip(*(lifted[i] for i in first.tight))))])
    moving = {i for i, row in enumerate(rows) if any(row[:d])}
    stack, found = [root], set[tuple[int, ...]]()
    while stack:
        vertex = stack.pop()
        tight = sorted(moving.intersection(Basis(vertex, shape).tight))
        require("expansion", len(found) + comb(len(tight), d), "The vertices of the polyhedron")
        yield from run.spend("finding vertices", 1 + comb(len(tight), d) // 100)
        found.update(combinations(tight, d))
        stack += children(vertex, shape)
    return sorted(found)


class Vertices:
    """The cones at the bases of one polyhedron. Each basis is reached by pivots from the last."""

    def __init__(self, rows: Matrix, d: int, scale: int, *, unimodular: bool) -> None:
        self._rows = [[*(c // scale for c in row[:d]), *row[d:]] for row in rows]
        self._scale, self._unimodular, width = scale, unimodular, len(rows[0]) if rows else 1
        units = [unit(i, width) for i in range(d)]
        self._last = Basis.at(self._rows, spanning_rows(self._rows, d), [[0] * width, *units])

    def at(self, tight: Sequence[int]) -> tuple[list[Vector], list[MovingCone]] | None:
        """The primitive forms that are nonnegative where it is a vertex, and its cones. None if never."""
        if (basis := self._moved_to(tight)) is None or (walls := _walls(basis)) is None:
            return None
        d, index, labels = len(tight), basis.determinant, basis.tight
        unknowns = [basis.row(j - d) for j in range(d)]
        order = sorted(range(d), key=labels.__getitem__)
        if index == 1 or not self._unimodular:
            columns, corners = list(zip(*unknowns)), [[-c for c in self._rows[i][d:]] for i in sorted(labels)]
            weight = index ** max(d - 1, 0)
            return walls, [MovingCone(weight, [columns[j] for j in order], corners, self._scale * index)]
        position, cones = fmpq_mat([row[d:] for row in unknowns]), []
        for sign, edges in _unimodular([[row[j] for j in order] for row in unknowns], index):
            whole, _ = fmpq_mat(edges).transpose().solve(position).numer_denom()
            cones.append(MovingCone(sign, edges, integers(whole), self._scale * index))
        return walls, cones

    def _moved_to(self, tight: Sequence[int]) -> Basis | None:
        """None if the rows are dependent."""
        basis, wanted = self._last, set(tight)
        for label in wanted.difference(basis.tight):
            row = basis.loose.index(label)
            entries = zip(range(len(tight)), basis.tight, basis.row(row))
            if (column := next((j for j, other, c in entries if c and other not in wanted), None)) is None:
                return None
            self._last = basis = basis.pivot(row, column)
        return basis


def _walls(basis: Basis) -> list[Vector] | None:
    d, walls = basis.shape.dimension, set[Vector]()
    for n, label in enumerate(basis.loose):
        row = basis.row(n)
        if any(row[d:-1]):
            wall, opposite = _sides(tuple(row[d:]))
            if opposite in walls:
                return None
            walls.add(wall)
        elif (row[-1] or min([(label, 1), *((i, -c) for i, c in zip(basis.tight, row) if c)])[1]) < 0:
            return None
    return sorted(walls)


@lru_cache(maxsize=4096)
def _sides(form: Vector) -> tuple[Vector, Vector]:
    divisor = gcd(*form)
    return tuple([c // divisor for c in form]), tuple([-c // divisor for c in form])


def _unimodular(adjugate: list[list[int]], index: int) -> list[tuple[int, list[list[int]]]]:
    """The signs and edges of Barvinok's decomposition."""
    d = len(adjugate)
    forms = [*([*row, 0, 0] for row in adjugate), [0] * d + [index, 0]]
    stack, leaves = (
        [Cone(1, index, [[*row, 0] for row in adjugate], forms).record(d, [0] * (d + 1))],
        list[int](),
    )
    size, scratch = HEADER + (d + 1) * (d + 3), array("q")
    while stack:
        cone = stack.pop()
        cone = echelon_form(cone, d, d + 1) if cone[3] > 1 else cone
        split(cone, d, d + 1, costs.searched_index(d, in_words=False), stack, leaves, scratch)
        require("expansion", len(leaves) // size * d * d, "The cones at one vertex")
    return [
        (leaf[0], [[c // leaf[-3] for c in leaf[HEADER + j : -d - 3 : d + 3]] for j in range(d)])
        for leaf in (leaves[start : start + size] for start in range(0, len(leaves), size))
    ]
