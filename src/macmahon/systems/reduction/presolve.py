"""Dropping the rows that the others imply: by transitive reduction, and then by linear programs."""

from __future__ import annotations

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from macmahon import costs
from macmahon.polyhedra.lattices import on_lattice
from macmahon.polyhedra.linear_programs import implied_rows
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row, primitive
from macmahon.runtime import Run, Steps


def without_implied_orders(polyhedron: Polyhedron) -> Polyhedron:
    """Without the ``a ≥ b`` and ``a > b`` that follow from a longer chain (Aho, Garey and Ullman, 1972)."""
    rows = polyhedron.weak_inequalities()
    below: dict[int, dict[int, int]] = {}
    for a, b, gap in filter(None, map(_order, rows)):
        below.setdefault(a, {})[b] = max(gap, below.get(a, {}).get(b, 0))
    if all(len(smaller) < 2 for smaller in below.values()):
        return polyhedron
    try:
        rising = list(TopologicalSorter(below).static_order())
    except CycleError:
        return polyhedron
    reached: dict[int, tuple[int, int]] = {}  # as bits: all that lie below, and all that lie strictly below
    implied: set[tuple[int, int, int]] = set()
    for a in rising:
        far = [0, 0]
        for b, gap in below.get(a, {}).items():
            far = [far[0] | reached[b][0], far[1] | reached[b][not gap]]
        near = far.copy()
        for b, gap in below.get(a, {}).items():
            implied.update((a, b, g) for g in (0, 1) if far[g] >> b & 1)
            near = [near[0] | 1 << b, near[1] | gap << b]
        reached[a] = near[0], near[1]
    return _with(polyhedron, [row for row in rows if _order(row) not in implied]) if implied else polyhedron


def without_implied_rows(polyhedron: Polyhedron, run: Run) -> Steps[Polyhedron]:
    """Without the inequalities that hold at every integer point of the others. Signs stay."""
    rows, size = polyhedron.weak_inequalities(), polyhedron.size
    signs = [{j: 1} for j in sorted(polyhedron.nonnegative)]
    if all(map(_order, rows)) or len(rows) + len(signs) < 3:
        return polyhedron
    yield from run.spend("presolving", costs.linear_programs(len(rows), len(rows) + len(signs), size))
    dense = on_lattice([*rows, *signs], polyhedron.equations, size)
    implied = implied_rows(dense, len(rows)) if dense else None
    return (
        _with(polyhedron, [row for i, row in enumerate(rows) if i not in implied]) if implied else polyhedron
    )


def _with(polyhedron: Polyhedron, inequalities: Sequence[Row]) -> Polyhedron:
    return polyhedron._replace(inequalities=inequalities, strict=())


def _order(row: Row) -> tuple[int, int, int] | None:
    """``(a, b, gap)`` if the row is ``a ≥ b + gap`` with a gap of 0 or 1."""
    if len(row) - (ONE in row) == 2:
        row = primitive(row)
        (minus, b), (plus, a) = sorted((c, j) for j, c in row.items() if j != ONE)
        if (minus, plus) == (-1, 1) and row.get(ONE, 0) in (0, -1):
            return a, b, -row.get(ONE, 0)
    return None
