"""The pieces of an answer: convex sets of integer parameters with the same vertices."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from math import prod
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import fmpz_mat

from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.parametric.families import Family
from macmahon.polyhedra.chambers import chambers
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.linear_programs import implied_rows, maxima
from macmahon.rows import unit

Selection: TypeAlias = tuple[tuple[int, int], ...]
"""Positions of families, each with some of its groups of vertices as bits."""


class Cell(NamedTuple):
    rows: list[Vector]
    """Not negative, beside the signs of the parameters. None is implied by the rest."""
    selection: Selection
    is_wide: bool = False
    """Whether it is known to hold a cone of full dimension."""

    @property
    def equations(self) -> list[Vector]:
        opposites = [] if self.is_wide else map(negated, self.rows)
        return [
            row for row, opposite in zip(self.rows, opposites) if row > opposite and opposite in self.rows
        ]


@lru_cache(maxsize=4096)
def negated(row: Vector, less: int = 0) -> Vector:
    """With ``less`` 1, the row that holds at just the integer points where this one does not."""
    return (*[-c for c in row[:-1]], -row[-1] - less)


def sign_rows(size: int, nonnegative: Sequence[int], *, is_real: bool = False) -> list[Vector]:
    """The rows that say which parameters are nonnegative.

    Real parameters are written as integers over a positive height, which is one more coordinate. A strict
    inequality is then a homogeneous row less 1, and all that serves integer cells serves real ones.
    """
    rows = [tuple(unit(i, size + 1 + is_real)) for i in nonnegative]
    return [*rows, (*[0] * size, 1, -1)] if is_real else rows


def complement(rows: Sequence[Vector]) -> list[list[Vector]]:
    """Disjoint cells that cover the points where some row is negative."""
    return [[*rows[:i], negated(row, 1)] for i, row in enumerate(rows)]


def cells(families: Sequence[Family], signs: list[Vector], *, is_real: bool = False) -> list[Cell]:
    """Disjoint cells that cover the parameters that have the right signs."""
    found = [Cell([], ())]
    for number, family in enumerate(families):
        flat = [
            (*row, *[0] * is_real) for equation in family.equations for row in (equation, negated(equation))
        ]
        half_open = family.real_walls if is_real else family.half_open
        parts, outer = [], dict.fromkeys(flat)
        for active, walls, boundary in chambers(family.walls, [w for w, _ in family.vertices], family.inside):
            sides = [row for i in walls if (row := half_open[i]) not in signs]
            is_wide = not flat and not number and not any(family.walls[i][-1] for i in walls)
            parts.append(Cell(sides + flat, ((number, active),), is_wide))
            outer |= dict.fromkeys(half_open[i] for i in boundary)
            require("cases", len(parts), "The pieces of this answer")
        parts += [Cell(rows, ()) for rows in complement(list(outer))]
        found = [
            Cell(rows, cell.selection + part.selection, part.is_wide)
            for cell in found
            for part in parts
            if (rows := part.rows if part.is_wide else irredundant(cell.rows + part.rows, signs)) is not None
        ]
        require("cases", len(found), "The pieces of this answer")
    return found


def few_points(sides: Sequence[Vector], size: int, most: int) -> list[Vector] | None:
    """The integer points of a polyhedron, each followed by 1, if it lies in a box of at most so many."""
    if not all({-1, 1} <= {(row[j] > 0) - (row[j] < 0) for row in sides} for j in range(size)):
        return None
    try:
        ends = (
            maxima(sides, [[s * (i == j) for j in range(size + 1)] for i in range(size) for s in (-1, 1)])
            or []
        )
    except InputError:  # it holds a line
        return None
    whole = [int(end.floor()) for end in ends if end is not None]
    if len(whole) < 2 * size or prod(a + b + 1 for a, b in zip(whole[::2], whole[1::2])) > most:
        return None
    box = product(*(range(-a, b + 1) for a, b in zip(whole[::2], whole[1::2])), [1])
    return [point for point in box if all(sum(map(mul, row, point)) >= 0 for row in sides)]


def irredundant(rows: Sequence[Vector], signs: list[Vector]) -> list[Vector] | None:
    """None if they have no real solution."""
    least = {row[:-1]: row[-1] for row in signs}
    for row in rows:
        least[row[:-1]] = min(row[-1], least.get(row[:-1], row[-1]))
    rows = [row for row in dict.fromkeys(rows) if least[row[:-1]] == row[-1] and row not in signs]
    directions = []
    for direction, constant in least.items():
        opposite = tuple([-c for c in direction])
        if opposite in least and constant + least[opposite] < 0:
            return None
        if opposite not in least or direction >= opposite:
            directions.append(direction)
    is_few = directions and len(directions) <= len(directions[0])
    if is_few and fmpz_mat(directions).rank() == len(directions):  # a box, in some coordinates
        return rows
    implied = implied_rows([*rows, *signs], len(rows))
    return None if implied is None else [row for i, row in enumerate(rows) if i not in implied]
