"""An order of the unknowns and rows that depends on the system, and not on how it was written.

Colour refinement tells unknowns apart by their rows, and rows by their unknowns. Where it stops, one unknown
is singled out (McKay, "Practical graph isomorphism", 1981). With no search among those choices the order is
canonical if the unknowns left alike are symmetric, as they nearly always are. Any order gives the same
answer.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from macmahon import costs
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row, occurrences
from macmahon.runtime import Run, Steps


def canonical_order(polyhedron: Polyhedron, weights: Sequence[int], run: Run) -> Steps[list[int]]:
    """The unknowns, from first to last. Those that share a row stay close."""
    kinds = [polyhedron.inequalities, polyhedron.strict, polyhedron.equations]
    labelled = [*((row, -k) for k, rows in enumerate(kinds) for row in rows), *polyhedron.congruences]
    rows, unknowns = [row for row, _ in labelled], range(polyhedron.size)
    rows_of, cost = occurrences(rows), costs.refinement(2 * sum(map(len, rows)))
    colours = _ranks([(weights[j], j in polyhedron.nonnegative) for j in unknowns])
    while (count := len(set(colours))) < len(colours):
        yield from run.spend("presolving", cost)
        of_rows = _ranks(
            [
                (kind, sorted([(c, colours[j] if j >= 0 else -1) for j, c in row.items()]))
                for row, kind in labelled
            ]
        )
        colours = _ranks(
            [(colours[j], sorted([(rows[i][j], of_rows[i]) for i in rows_of[j]])) for j in unknowns]
        )
        if len(set(colours)) == count:
            chosen = colours.index(min(colour for colour, times in Counter(colours).items() if times > 1))
            colours = _ranks([(colour, j != chosen) for j, colour in enumerate(colours)])
    return _breadth_first(rows, rows_of, colours)


def _ranks(keys: list[Any]) -> list[int]:
    order = sorted(range(len(keys)), key=keys.__getitem__)
    ranks = [0] * len(keys)
    for before, j in zip(order, order[1:]):  # noqa: RUF007
        ranks[j] = ranks[before] + (keys[j] != keys[before])
    return ranks


def _breadth_first(rows: list[Row], rows_of: dict[int, list[int]], colours: list[int]) -> list[int]:
    """From an unknown in the fewest rows, as Cuthill and McKee (1969) narrow the band of a matrix."""

    def rank(j: int) -> tuple[int, int]:
        return len(rows_of[j]), colours[j]

    order: dict[int, None] = {}
    for start in sorted(range(len(colours)), key=rank):
        queue = [] if start in order else [start]
        order[start] = None
        for j in queue:
            for members in sorted(sorted(rank(k) + (k,) for k in rows[i] if k != ONE) for i in rows_of[j]):  # noqa: RUF005
                queue += (new := [k for *_, k in members if k not in order])
                order.update(dict.fromkeys(new))
    return list(order)


def reordered(polyhedron: Polyhedron, order: Sequence[int]) -> Polyhedron:
    """With the unknowns in this order, and the rows sorted."""
    place = {j: i for i, j in enumerate(order)} | {ONE: ONE}

    def moved(row: Row) -> Row:
        return dict(sorted((place[j], c) for j, c in row.items()))

    def key(row: Row) -> list[tuple[int, int]]:
        return list(row.items())[::-1]

    kinds = polyhedron.inequalities, polyhedron.strict, polyhedron.equations
    inequalities, strict, equations = (sorted(map(moved, rows), key=key) for rows in kinds)
    congruences = sorted(
        ((moved(row), m) for row, m in polyhedron.congruences), key=lambda p: (p[1], key(p[0]))
    )
    signed = frozenset(place[j] for j in polyhedron.nonnegative)
    return Polyhedron(polyhedron.size, signed, inequalities, strict, equations, congruences)
