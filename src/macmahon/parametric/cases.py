"""The lines in which a formula is printed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from macmahon.formulas import Formula, conjuncts, joined
from macmahon.parametric.cells import Cell, few_points, irredundant, negated
from macmahon.parametric.merging import plain
from macmahon.parametric.piece_formulas import PieceFormula
from macmahon.parametric.regions import atom
from macmahon.parametric.ring.lattices import Congruence, Lattice, lattice_of
from macmahon.parametric.ring.zero_test import within
from macmahon.parametric.short_forms.arrangement import Search, search_for
from macmahon.parametric.short_forms.candidates import short_cases
from macmahon.parametric.short_forms.expressions import ZERO, times
from macmahon.parametric.short_forms.joins import as_extremum
from macmahon.parametric.short_forms.writing import EVERYWHERE, Line, Writer
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import Vector

if TYPE_CHECKING:
    from macmahon.parametric.quasipolynomials import PiecewiseQuasipolynomial

_MOST_LISTED = 40
"""The points of a cell that may be listed with their values."""
_MOST_JOINED = 6
_MOST_LAYERS, _LINE = 8, 30
"""A thin piece may be written layer by layer, if it is longer than so many characters for each."""
_DEAR = 20_000
"""From this work on, a thin piece is written in no other way."""


def lines_of(whole: PiecewiseQuasipolynomial, format: str) -> list[Line]:
    """Disjoint cases that cover the parameters. Some may have the value 0."""
    writer, lines = Writer(whole.names, "text"), list[Line]()

    def length(lines: Sequence[Line]) -> int:
        shown = [line for line in lines if line.value != ZERO]
        conditions = sum(6 + len(writer.region(c)) for _, c in shown if c != EVERYWHERE)
        return search.length(*(line.value for line in shown)) + conditions

    search = search_for(whole.names, format)
    for cells, formula in whole.groups:
        search, region = search_for(whole.names, format, len(whole.groups)), whole.condition(cells)
        if formula is None:
            lines.append(Line(ZERO, region))
            continue
        options, layers, room = list[list[Line]](), _layers(whole, cells), len(writer.region(region))
        if not layers or formula.work < _DEAR:
            options.append(list(_by_formula(whole, cells, formula, search, room)))
        if points := _points(whole, cells):
            options.append(list(_by_points(formula, points, region, whole.congruences)))
        if layers and all(length(option) > _LINE * len(layers) for option in options):
            options.append(list(_by_layers(whole, layers, formula, format, room)))
        lines += min(options, key=length)
    lines = _alike_joined(lines) if len(lines) <= _MOST_LISTED else lines
    lines += [Line(ZERO, atom(row, "!=", m)) for row, m in whole.congruences]
    if 1 < len(whole.groups) <= _MOST_JOINED and not whole.congruences and length(lines) < 400:
        joins = as_extremum(whole.by_pieces, search_for(whole.names, format))
        return min([lines, *([Line(value, EVERYWHERE)] for value in joins)], key=length)
    return lines


def _layers(whole: PiecewiseQuasipolynomial, cells: list[Cell]) -> list[Cell]:
    """The cells, cut by the few values of a form that is bounded on both sides. Empty if one has none."""
    layers = []
    for cell in cells if not whole.is_real else ():
        least = {row[:-1]: row[-1] for row in (*whole.signs, *cell.rows)}
        forms = ((form, negated((*form, 0))[:-1]) for form in least)
        ranges = [(least[a] + least[b], a, -least[a]) for a, b in forms if a > b and b in least]
        width, form, low = min((r for r in ranges if r[0]), default=(_MOST_LAYERS, (), 0))
        if width >= _MOST_LAYERS:
            return []
        for side in ((*form, -value) for value in range(low, low + width + 1)):
            rows = irredundant([*cell.rows, side, negated(side)], whole.signs)
            layer = None if rows is None else plain(Cell(rows, cell.selection), whole.signs)
            if layer and whole.lattice(tuple(whole.flat_rows(layer))):
                layers.append(layer)
    return layers if len(layers) <= _MOST_LAYERS else []


def _by_layers(
    whole: PiecewiseQuasipolynomial, layers: list[Cell], formula: PieceFormula, format: str, condition: int
) -> Iterator[Line]:
    for layer in layers:
        search = search_for(whole.names, format, len(whole.groups) + len(layers))
        yield from _by_formula(whole, [layer], formula.where(whole.flat_rows(layer)), search, condition)


def _alike_joined(lines: list[Line]) -> list[Line]:
    """Two pieces can have one formula, and yet differ as sums over their vertices."""
    kept: list[Line] = []
    for line in lines:
        for i, other in enumerate(kept):
            if other.value == line.value != ZERO:
                kept[i] = Line(line.value, _either(other.condition, line.condition))
                break
        else:
            kept.append(line)
    return kept


def _either(a: Formula, b: Formula) -> Formula:
    """With what both say written once."""
    first, second = list(conjuncts([a])), list(conjuncts([b]))
    common = [part for part in first if part in second]
    rests = [joined("and", [part for part in parts if part not in common]) for parts in (first, second)]
    return joined("and", [joined("or", rests), *common])


def _by_formula(
    whole: PiecewiseQuasipolynomial, cells: list[Cell], formula: PieceFormula, search: Search, condition: int
) -> Iterator[Line]:
    region, lattice = whole.condition(cells), formula.lattice
    if formula.is_written_by_vertices:
        yield Line(formula.expression(search), on_classes(region, lattice, []))
        return
    polynomial = formula.polynomial
    if len(cells) == 1 and not cells[0].is_wide and not polynomial.waves and polynomial.floors:
        polynomial = within(polynomial, [lattice.row(row) for row in (*cells[0].rows, *whole.signs)])
    for value, classes in short_cases(polynomial, lattice, search, condition * (region != EVERYWHERE)):
        yield Line(value, on_classes(region, lattice, classes))


def on_classes(region: Formula, lattice: Lattice, classes: Sequence[Congruence]) -> Formula:
    """The points of a region that are on a lattice, and in one of some classes if any are given."""
    common = [atom(row, "=", m) for row, m in lattice.congruences]
    if not classes:
        return joined("and", [region, *common])
    cosets = [(lattice.where(c), lattice_of(lattice.size, lattice.equations, (c,))) for c in classes]
    is_implied = all(a and b and a.embedding == b.embedding for a, b in cosets)
    return joined(
        "and", [region, *common * (not is_implied), joined("or", [atom(r, "=", m) for r, m in classes])]
    )


def _points(whole: PiecewiseQuasipolynomial, cells: list[Cell]) -> list[Vector]:
    """Those on the lattice, if the cells have few."""
    found = []
    for cell in cells:
        rows = [*cell.rows, *whole.signs]
        if whole.is_real or (points := few_points(rows, len(whole.names), _MOST_LISTED)) is None:
            return []
        found += [p for p in points if not any(Step(row).at(p) % m for row, m in whole.congruences)]
    return sorted(found)


def _by_points(
    formula: PieceFormula, points: list[Vector], region: Formula, congruences: Sequence[Congruence]
) -> Iterator[Line]:
    by_value: dict[fmpq, list[Formula]] = {}
    for *point, _ in points:
        equations = [atom((*Step.unit(i, len(point)).linear, -c), "=") for i, c in enumerate(point)]
        value = formula(*point)
        by_value.setdefault(fmpq(value.numerator, value.denominator), []).append(joined("and", equations))
    whole = joined("and", [region, *(atom(row, "=", m) for row, m in congruences)])
    for number, places in by_value.items():
        yield Line(times(number), whole if len(by_value) == 1 and places[1:] else joined("or", places))
