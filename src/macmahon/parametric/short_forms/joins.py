"""One expression with ``min`` or ``max`` for a function of several pieces."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

from flint import fmpq

from macmahon.parametric.cells import irredundant, negated
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.lattices import all_points
from macmahon.parametric.ring.tables import Table
from macmahon.parametric.short_forms.arrangement import Search, content_of
from macmahon.parametric.short_forms.candidates import short_form
from macmahon.parametric.short_forms.expressions import (
    ZERO,
    Expression,
    FunctionCall,
    Kind,
    linear,
    plus,
    times,
)
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import Vector


def as_extremum(table: Table, search: Search) -> Iterator[Expression]:
    """Expressions that have the table's values wherever the parameters have their signs."""
    if "min" in search.kinds:
        yield from _of_affine_pieces(table, search)
        yield from _by_clamping(table, search)


def _of_affine_pieces(table: Table, search: Search) -> Iterator[Expression]:
    """A concave function is the least of its pieces, and a convex one the greatest. It may stop at 0."""
    size = len(table.names)
    if any(p.floors or p.degree > 1 for _, p in table.cells) or not any(p for _, p in table.cells):
        return
    origin, units = Step.unit(size, size + 1).linear, [(*Step.unit(i, size).linear, 1) for i in range(size)]
    forms = [(*(p.at(unit) - p.at(origin) for unit in units), p.at(origin)) for _, p in table.cells]
    scale, cells = content_of([c for form in forms for c in form]), [rows for rows, _ in table.cells]

    def positive(form: Sequence[fmpq]) -> Vector:
        return negated(tuple([int((-c / scale).p) for c in form] + [0] * table.is_real), 1)

    def meets(rows: list[Vector], *forms: Sequence[fmpq]) -> bool:
        """Whether the forms are all positive somewhere in a cell."""
        return irredundant([*rows, *map(positive, forms)], table.signs) is not None

    def extremum(kind: Kind, pieces: list[tuple[list[Vector], tuple[fmpq, ...]]]) -> Iterator[Expression]:
        sign, distinct = 1 if kind == "min" else -1, sorted({form for _, form in pieces}, reverse=True)
        gaps = (
            (rows, [sign * (x - y) for x, y in zip(own, form)]) for rows, own in pieces for form in distinct
        )
        if distinct[1:] and not any(meets(*gap) for gap in gaps):
            for shift in dict.fromkeys([fmpq(), *(form[-1] for form in distinct)]):
                arguments = [linear((*form[:-1], form[-1] - shift), search.symbols) for form in distinct]
                yield plus([FunctionCall(kind, tuple(arguments)), times(shift)])

    pieces = list(zip(cells, forms))
    yield from (*extremum("min", pieces), *extremum("max", pieces))
    inside, outside = ([piece for piece in pieces if any(piece[1]) == wanted] for wanted in (True, False))
    if not any(meets(rows, [-c for c in form]) for rows, form in inside) and not any(
        meets(rows, *(form for _, form in inside)) for rows, _ in outside
    ):
        yield from (FunctionCall("max", (least, ZERO)) for least in extremum("min", inside))


def _by_clamping(table: Table, search: Search) -> Iterator[Expression]:
    """Beyond a wall, a function may be what it is on the wall. Then one parameter stops there."""
    size = len(table.names)
    if len(table.cells) != 2 or not all(len(rows) == 1 and polynomial for rows, polynomial in table.cells):
        return
    for ([wall], near), (rows, far) in permutations(table.cells):
        for i, level in (
            (i, level) for i in range(size) if abs(wall[i]) == 1 for level in {0, not table.is_real}
        ):
            stop = [-c * wall[i] * (j != i) for j, c in enumerate(wall[: size + 1])]
            stop[-1] -= level * wall[i]
            images = [stop if j == i else Step.unit(j, size + 1).linear for j in range(size)]
            difference: FloorPolynomial = near.substituted(images, size) - far
            if Table(table.names, table.nonnegative, (), [(rows, difference)], table.is_real).is_zero():
                clamped = FunctionCall(
                    "max" if wall[i] > 0 else "min", (search.symbols[i], linear(stop, search.symbols))
                )
                symbols = [clamped if j == i else symbol for j, symbol in enumerate(search.symbols)]
                yield short_form(near, all_points(size), Search(symbols, search.kinds, search.work // 4))
