"""Fewer and plainer cells for the same function."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from math import gcd
from typing import TypeAlias

from macmahon.parametric.cells import Cell, Selection, complement, irredundant, negated
from macmahon.polyhedra.double_description import Vector

Serves: TypeAlias = Callable[[Selection, Cell], bool]
"""Whether the formula of some vertices is right on a cell."""

_MOST_WIDENED = 40
"""Among more cells than this, none is widened, since each attempt looks at them all."""


def simplified(
    found: list[Cell], signs: list[Vector], serves: Serves, fingerprint: Callable[[Selection], Hashable]
) -> list[Cell]:
    """Cells of integer parameters, merged, widened and with their rows made plain."""
    found = merged(found, signs, serves, fingerprint)
    if (shorter := [new for cell in found if (new := plain(cell, signs))]) != found:
        found = merged(shorter, signs, serves, fingerprint)
    while len(found) <= _MOST_WIDENED and (fewer := next(_widenings(found, signs, serves), None)):
        found = fewer
    return found


def plain(cell: Cell, signs: list[Vector]) -> Cell | None:
    """The same integer points, with no parameter in a row on which it has too little effect to matter.

    So ``3n >= 2m + 2`` becomes ``n >= 2`` if ``1 <= m <= 2``. None if there is no point.
    """
    if cell.is_wide:
        return cell
    bounds = {
        (j, c): row[-1]
        for row in (*signs, *cell.rows)
        for j, c in enumerate(row[:-1])
        if c in (1, -1) and sum(map(bool, row[:-1])) == 1
    }
    ranges = {
        j: (-constant, bounds[j, -1]) for (j, c), constant in bounds.items() if c > 0 and (j, -1) in bounds
    }
    for i, row in enumerate(cell.rows):
        for j, ends in ranges.items():
            rest = [c * (k != j) for k, c in enumerate(row[:-1])]
            if row[j] and (divisor := gcd(*rest)):
                low, high = ((row[-1] + row[j] * end) // divisor for end in ends)
                if low == high:
                    shorter = (*(c // divisor for c in rest), low)
                    rows = irredundant([*cell.rows[:i], shorter, *cell.rows[i + 1 :]], signs)
                    return None if rows is None else plain(cell._replace(rows=rows), signs)
    return cell


def _widenings(found: list[Cell], signs: list[Vector], serves: Serves) -> Iterator[list[Cell]]:
    """Ways to be rid of a flat cell: a neighbour moves one wall by 1, and takes what its formula serves."""
    for flat in (cell for cell in found if cell.selection and not cell.is_wide):
        for side in (row for row in (*flat.rows, *signs) if negated(row) in (*flat.rows, *signs)):
            for cell in (cell for cell in found if cell.selection and negated(side, 1) in cell.rows):
                others = [flat, *(other for other in found if other is not flat and other is not cell)]
                fewer = _widened(cell, side, others, signs, serves)
                if fewer and sum(bool(c.selection) for c in fewer) < sum(bool(c.selection) for c in found):
                    yield fewer


def _widened(
    cell: Cell, side: Vector, others: list[Cell], signs: list[Vector], serves: Serves
) -> list[Cell] | None:
    """All cells, once this one has taken the layer where ``side`` is 0. None if its formula fails there."""
    rows, left = [negated(side) if row == negated(side, 1) else row for row in cell.rows], []
    for other in others:
        if (shared := irredundant([*other.rows, *rows, side], signs)) is None:
            left.append(other)
        elif serves(cell.selection, Cell(shared, other.selection)):
            outside = (irredundant([*other.rows, *part], signs) for part in complement(rows))
            left += [Cell(part, other.selection) for part in outside if part is not None]
        else:
            return None
    left.append(cell._replace(rows=irredundant(rows, signs) or []))
    return [new for other in left if (new := plain(other, signs))]


def merged(
    found: list[Cell],
    signs: list[Vector],
    serves: Serves,
    fingerprint: Callable[[Selection], Hashable],
) -> list[Cell]:
    """Neighbours become one if their union is convex, and the formula of one ``serves`` on the other.

    Two wide cells have one formula only if they have one fingerprint.
    """
    sides: dict[Vector, dict[Hashable, list[int]]] = {}
    done: dict[int, Cell] = {}

    def mark(cell: Cell) -> Hashable:
        return fingerprint(cell.selection) if cell.is_wide else None

    def neighbours(cell: Cell) -> Iterator[tuple[int, Vector]]:
        own = mark(cell)
        for row in cell.rows:
            marks = sides.get(negated(row, 1), {})
            for other in marks if own is None else (own, None):
                yield from ((i, row) for i in marks.get(other, ()) if i in done)

    for number, cell in enumerate(found):
        while True:
            for i, wall in neighbours(cell):
                pairs = sorted([(cell, done[i]), (done[i], cell)], key=lambda pair: -len(pair[0].selection))
                keeper = next((a.selection for a, b in pairs if serves(a.selection, b)), None)
                if keeper is not None and (rows := _union(cell, done[i], wall, signs)) is not None:
                    cell = Cell(rows, keeper, cell.is_wide or done[i].is_wide)
                    del done[i]
                    break
            else:
                break
        done[number], own = cell, mark(cell)
        for row in cell.rows:
            sides.setdefault(row, {}).setdefault(own, []).append(number)
    return list(done.values())


def _union(a: Cell, b: Cell, wall: Vector, signs: list[Vector]) -> list[Vector] | None:
    """The rows of each that hold on the other, if they allow no more (Bemporad, Fukuda and Torrisi, 2001)."""

    def follows(row: Vector, rows: list[Vector]) -> bool:
        return irredundant([*rows, negated(row, 1)], signs) is None

    envelope = [row for one, other in ((a, b), (b, a)) for row in one.rows if follows(row, other.rows)]
    for cell, side in (a, wall), (b, negated(wall, 1)):
        if not all(follows(row, [*envelope, side]) for row in cell.rows):
            return None
    return irredundant(envelope, signs)
