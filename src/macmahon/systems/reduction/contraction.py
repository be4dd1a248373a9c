"""Substituting away the unknowns that an equation makes a sum of others, as ``b = a + s`` does for ``a ≤ b``.

Such an unknown is nonnegative of itself, so it goes with its equation. It is taken only if at most one other
equation holds it: then two rows merge and none fills. Chains and trees vanish, and grids keep their shape.
"""

from __future__ import annotations

from heapq import heapify, heappop, heappush
from typing import NamedTuple

from macmahon.rows import ONE, Row, add_to, occurrences, scaled, unknowns_of, value
from macmahon.systems.reduction.standard_form import StandardForm


class Contraction(NamedTuple):
    blocks: list[StandardForm]
    definitions: list[tuple[int, Row]]
    """Each unknown that went, as a form in those that were left at the time."""

    def rewritten(self, form: Row) -> Row:
        """The same form in the unknowns that are left."""
        form = dict(form)
        for j, definition in self.definitions:
            if j in form:
                add_to(form, definition, form.pop(j))
        return form

    def extended(self, step: Row) -> Row:
        """A step of the unknowns that are left, with that of the others."""
        step = dict(step)
        for j, definition in reversed(self.definitions):
            step[j] = value(definition, step)
        return step


def contract(form: StandardForm) -> Contraction | None:
    """None if the equations turn out to contradict each other."""
    rows = {i: dict(row) for i, row in enumerate(form.equations)}
    rows_of = {j: set(found) for j, found in occurrences(form.equations).items()}
    definitions, quotients = [], set(form.quotients)
    # Short rows go first, so that a long one grows by small additions and is not copied again and again.
    queue = [(len(row), i) for i, row in rows.items()]
    heapify(queue)
    while queue:
        length, i = heappop(queue)
        if len(rows.get(i, ())) != length or (j := _defined_by(rows[i], rows_of)) is None:
            continue
        row = rows.pop(i)
        definition = scaled(row, -row.pop(j))
        definitions.append((j, definition))
        if j not in quotients:
            quotients.difference_update(definition)  # their signs must now stand for this one's
        parts = unknowns_of(definition)
        touched = rows_of.pop(j) - {i}
        for k in touched:
            add_to(rows[k], definition, rows[k].pop(j))
            for part in parts:
                (rows_of[part].add if part in rows[k] else rows_of[part].discard)(k)
        for part in parts:
            rows_of[part].remove(i)
            if len(rows_of[part]) <= 2:
                touched = touched | rows_of[part]
        for k in touched:
            heappush(queue, (len(rows[k]), k))
    if any(row.keys() == {ONE} for row in rows.values()):
        return None
    gone = {j for j, _ in definitions}
    left = form._replace(
        unknowns=[j for j in form.unknowns if j not in gone],
        equations=[row for row in rows.values() if row],
        quotients=frozenset(quotients),
    )
    return Contraction(left.blocks(), definitions)


def _defined_by(row: Row, rows_of: dict[int, set[int]]) -> int | None:
    """An unknown in two rows at most, with coefficient ±1, whose sign no other entry of the row has."""
    for side in ([j for j, c in row.items() if c > 0], [j for j, c in row.items() if c < 0]):
        if len(side) == 1 and (j := side[0]) != ONE and abs(row[j]) == 1 and len(rows_of[j]) <= 2:
            return j
    return None
