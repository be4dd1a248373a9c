"""The least and greatest values of forms on a polyhedron that is given by dense rows, constants last."""

from __future__ import annotations

from math import isqrt

from flint import fmpq, fmpz_mat

from macmahon.errors import InputError
from macmahon.polyhedra.lattices import Matrix, intrinsic
from macmahon.polyhedra.simplex import Point, solve
from macmahon.polyhedra.tableau import Basis
from macmahon.rows import ONE

_LENGTH_BITS = 12
"""After the point, in the length of a row. Too few could keep an implied row, but never lose a facet."""


def spanning_rows(rows: Matrix, dimension: int) -> list[int]:
    """The first rows whose coefficients are a basis."""
    matrix = fmpz_mat(len(rows), dimension, [c for row in rows for c in row[:dimension]])
    echelon, _, rank = matrix.transpose().rref()
    if rank < dimension:
        raise InputError("The inequalities leave a whole line free, so the polyhedron has no vertex.")
    return [next(i for i, c in enumerate(row) if c) for row in echelon.tolist()]


def maxima(rows: Matrix, forms: Matrix) -> list[fmpq | None] | None:
    """The greatest value of each form, or None for one that has no bound. None if the polyhedron is empty."""
    dimension = len(forms[0]) - 1
    if (vertex := some_vertex(rows, forms)) is None:
        return None
    values: list[fmpq | None] = []
    for row in range(-len(forms), 0):
        optimum = vertex.maximize(row)
        values.append(optimum and fmpq(optimum.row(row)[dimension], optimum.determinant))
        vertex = optimum or vertex
    return values


def implied_rows(rows: Matrix, candidates: int) -> set[int] | None:
    """Of the first rows, those that can all go without changing the polyhedron. None if it is empty.

    The tableau makes the polyhedron simple, so a row is a facet just if it is tight at the vertex where it is
    least. Each row is lifted by more than any later one, so of two equal rows the later stays. That alone
    would make a facet of a row that only touches. So the polyhedron is first shrunk by an infinitesimal ball,
    which keeps just its facets. A flat one cannot be shrunk, and may keep some rows that it does not need.
    """
    if not any(any(row[:-1]) for row in rows):
        return set(range(candidates)) if all(row[-1] >= 0 for row in rows) else None
    rows = [[*left, row[-1]] for left, row in zip(intrinsic([row[:-1] for row in rows]), rows)]
    shrunk = [[*row, -isqrt(sum(c * c for c in row[:-1]) << 2 * _LENGTH_BITS)] for row in rows]
    d, short_first = len(rows[0]) - 1, sorted(range(len(rows)), key=lambda i: -shrunk[i][-1])
    start = [short_first[i] for i in spanning_rows([rows[i] for i in short_first], d)]
    vertex, needed = _vertex_from(start, shrunk, []) or _vertex_from(start, rows, []), set[int]()
    if vertex is None:
        return None
    for label in range(candidates):
        while label not in needed:
            needed.update(vertex.tight)
            if label in needed:
                break
            slope, column = min(zip(vertex.row(vertex.loose.index(label)), range(vertex.shape.dimension)))
            if slope >= 0:
                break
            vertex = vertex.pivot(vertex.blocking_row(column), column)
    return set(range(candidates)) - needed


def inner_ray(rows: Matrix) -> tuple[list[int], list[int]]:
    """A vector at which every form is positive. Else some forms that are 0 wherever none is negative."""
    size = len(rows[0])
    equations = [
        {
            **{j + s * size: c - 2 * s * c for j, c in enumerate(row) if c for s in (0, 1)},
            2 * size + i: -1,
            ONE: -1,
        }
        for i, row in enumerate(rows)
    ]
    if isinstance(outcome := solve(equations), Point):
        return [outcome.coordinates.get(j, 0) - outcome.coordinates.get(size + j, 0) for j in range(size)], []
    return [], [i for i, multiplier in enumerate(outcome.multipliers) if multiplier]


def some_vertex(rows: Matrix, forms: Matrix) -> Basis | None:
    return _vertex_from(spanning_rows(rows, len(rows[0]) - 1), rows, forms)


def _vertex_from(start: list[int], rows: Matrix, forms: Matrix) -> Basis | None:
    objective = [sum(column) for column in zip(*(rows[i] for i in start))] or [0]
    return Basis.at(rows, start, [objective, *forms]).feasible()
