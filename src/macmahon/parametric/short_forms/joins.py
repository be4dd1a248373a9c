"""One expression with ``min`` or ``max`` for a function of several pieces."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations

from macmahon.parametric.cells import irredundant, negated
from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.parametric.ring.lattices import all_points
from macmahon.parametric.ring.tables import Table
from macmahon.parametric.short_forms.arrangement import Search, content_of
from macmahon.parametric.short_forms.candidates import short_form
from macmahon.parametric.short_forms.expressions import Expression, Function, Kind, linear, plus, times
from macmahon.parametric.steps import Step
from macmahon.polyhedra.double_description import Vector


def as_extremum(table: Table, search: Search) -> Iterator[Expression]:
    """Expressions that have the table's values wherever the parameters have their signs."""
    if "min" in search.kinds:
        yield from _of_affine_pieces(table, search)
        yield from _by_clamping(table, search)


def _of_affine_pieces(table: Table, search: Search) -> Iterator[Expression]:
    """A concave function is the least of its pieces, and a convex one the greatest."""
    size = len(table.names)
    if any(polynomial.floors or polynomial.degree > 1 for _, polynomial in table.cells):
        return
    origin, units = Step.unit(size, size + 1).linear, [(*Step.unit(i, size).linear, 1) for i in range(size)]
    forms = [(*(p.at(unit) - p.at(origin) for unit in units), p.at(origin)) for _, p in table.cells]
    distinct, scale = list(dict.fromkeys(forms)), content_of([c for form in forms for c in form])

    def is_below(rows: list[Vector], sign: int, a: int, b: int) -> bool:
        gap = tuple(
            [int((sign * (y - x) / scale).p) for x, y in zip(forms[a], distinct[b])] + [0] * table.is_real
        )
        return irredundant([*rows, negated(gap, 1)], table.signs) is None

    kinds: dict[int, Kind] = {1: "min", -1: "max"}
    for sign, kind in kinds.items() if len(distinct) > 1 else ():
        if all(
            is_below(rows, sign, a, b)
            for a, (rows, _) in enumerate(table.cells)
            for b in range(len(distinct))
        ):
            for shift in dict.fromkeys([0 * scale, *(form[-1] for form in distinct)]):
                arguments = [
                    linear((*f[:-1], f[-1] - shift), search.symbols) for f in sorted(distinct, reverse=True)
                ]
                yield plus([Function(kind, tuple(arguments)), times(shift)])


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
                clamped = Function(
                    "max" if wall[i] > 0 else "min", (search.symbols[i], linear(stop, search.symbols))
                )
                symbols = [clamped if j == i else symbol for j, symbol in enumerate(search.symbols)]
                yield short_form(near, all_points(size), Search(symbols, search.kinds, search.work // 4))
