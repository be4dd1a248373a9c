"""The vertices of a polyhedron as bases, by reverse search.

Avis and Fukuda, "A pivoting algorithm for convex hulls and vertex enumeration of arrangements and polyhedra"
(1992). From the vertex where an objective is least, undoing the pivots of Bland's rule meets every vertex
once, and needs no list of those that were met.

A row is its coefficients and then its constant. The constant is a vector, in which each entry counts
infinitely more than the next, and row ``i`` ends in ``ε^(i + 1)`` for an infinitesimal ``ε``. So no two rows
ever tie, and every vertex lies on exactly as many rows as there are unknowns.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from macmahon.loops.words import Checked, Record, narrowed
from macmahon.polyhedra import pivoting
from macmahon.polyhedra.lattices import Matrix
from macmahon.polyhedra.pivoting import Shape

_ENTER, _PIVOT, _RATIO_TEST = Checked(pivoting.enter), Checked(pivoting.pivot), Checked(pivoting.ratio_test)


class Basis(NamedTuple):
    """Linear forms in the slacks of the tight rows, over the absolute value of those rows' determinant.

    The table holds the slacks of the loose rows, then the objective, then any other forms.
    """

    record: Record
    shape: Shape

    @classmethod
    def at(cls, rows: Matrix, tight: Sequence[int], forms: Matrix) -> Basis:
        """The basis at which these rows are tight. The first of the forms is the objective."""
        loose = sorted(set(range(len(rows))).difference(tight))
        shape = Shape(len(tight), len(loose), len(loose) + len(forms), len(forms[0]))
        entries = [1, *tight, *loose]
        for row in (*[rows[i] for i in loose], *forms, *[rows[i] for i in reversed(tight)]):
            entries += row
        record = _ENTER.run(narrowed(entries), 0, (shape,))[0]
        return cls(narrowed(record[: shape.table + shape.height * shape.width]), shape)

    @property
    def determinant(self) -> int:
        return int(self.record[0])

    @property
    def tight(self) -> list[int]:
        return list(self.record[1 : 1 + self.shape.dimension])

    @property
    def loose(self) -> list[int]:
        return list(self.record[1 + self.shape.dimension : self.shape.table])

    def row(self, i: int) -> list[int]:
        start = self.shape.table + i % self.shape.height * self.shape.width
        return list(self.record[start : start + self.shape.width])

    def pivot(self, row: int, column: int) -> Basis:
        return Basis(narrowed(_PIVOT.run(self.record, 0, (self.shape, row, column))[0]), self.shape)

    def blocking_row(self, column: int) -> int:
        """The loose row that ends an edge, or -1 if the edge is a ray."""
        return int(_RATIO_TEST.run(self.record, 0, (self.shape, column))[1])

    def maximize(self, objective: int) -> Basis | None:
        """From a vertex, the one where that row of the table is greatest. None if it has no bound."""
        basis = self
        while True:
            gain, column = max(zip(basis.row(objective), range(self.shape.dimension)), default=(0, 0))
            if gain <= 0:
                return basis
            if (row := basis.blocking_row(column)) < 0:
                return None
            basis = basis.pivot(row, column)

    def feasible(self) -> Basis | None:
        """A vertex, by dual pivots under Bland's rule, or None if there is none. No cost may be negative."""
        basis = self
        while (row := basis._first_violated()) is not None:
            entries, costs = basis.row(row), basis.row(self.shape.loose)
            columns = [j for _, j in sorted(zip(basis.tight, range(len(entries)))) if entries[j] > 0]
            if not columns:
                return None
            best = columns[0]
            for j in columns:
                if costs[j] * entries[best] < costs[best] * entries[j]:
                    best = j
            basis = basis.pivot(row, best)
        return basis

    def _first_violated(self) -> int | None:
        """Of the loose rows whose slack is negative, the one with the least label."""
        for label, i in sorted(zip(self.loose, range(self.shape.loose))):
            row = self.row(i)
            lead = next(filter(None, row[self.shape.dimension :]), 0)
            if not lead:
                lead = min([(label, 1), *((k, -c) for k, c in zip(self.tight, row) if c)])[1]
            if lead < 0:
                return i
        return None
