# cython: overflowcheck=True
"""The measure of a cone as a sum over pyramids, for which each face is measured once.

The *table* of a face has a column for each vector in a basis of its lattice, with the values of all the forms
there. The greatest common divisor of a row turns the values of that form into lattice heights.
"""

from array import array
from collections.abc import Sequence
from typing import Any

from macmahon import costs
from macmahon.loops import words
from macmahon.loops.words import Checked, Record, Versions, narrowed
from macmahon.polyhedra import hull_steps
from macmahon.polyhedra.face_paths import FacePath


class Pyramids:
    """Of the cone where no form is negative, which has an interior. Each ray has its support and a weight."""

    def __init__(self, forms: list[Any], rays: Record, supports: Sequence[int], weights: list[Any]) -> None:
        self.count, self.size = len(forms), len(forms[0])
        self.forms, self.rays, self.weights = narrowed([c for form in forms for c in form]), rays, weights
        self.path = FacePath(supports, self.count, self.size)
        self.slacks: list[Any] = [None] * len(supports)
        self._tables = hull_steps.joined(array("q", [0]) * _place(self.count, self.size), _columns(forms))
        self.known: dict[int, Any] = {}
        self.nanoseconds, self.milestones = 0, [0]
        """The work so far, and what it was when the first face of each rank was known."""

    def measure(self, nanoseconds: int) -> Any:
        """The sum, over the cones of the pulling triangulation, of the index times the weights of the rays.

        None after so much more work. The next call finds its way back through the faces that are known.
        """
        self.end = self.nanoseconds + nanoseconds
        self.per_face, self.per_entry, self.per_ray = costs.face(
            self.count, in_words=type(self._tables) is not list
        )
        try:
            return _MEASURE.on(self._tables)(self._tables, self, self.size)
        except OverflowError:
            self._tables = self._tables.tolist()
            return None


def _measure(tables: Record, cone: Pyramids, rank: int) -> Any:
    count, path = cone.count, cone.path
    apex, own, below = path.apex(rank), _place(count, rank), _place(count, rank - 1)
    if rank == 1:
        return cone.weights[apex]
    if (slacks := cone.slacks[apex]) is None:
        ray = cone.rays[apex * cone.size : (apex + 1) * cone.size]
        slacks = cone.slacks[apex] = hull_steps.products(cone.forms, ray)
    total, facets = 0, path.find_facets(rank)
    for facet in range(facets):
        wall = path.choose(rank, facet)
        key = path.key(rank - 1)
        if (value := cone.known.get(key)) is None:
            words.copy_within(tables, below, own, count * rank)
            _restrict(tables, below, count, rank, wall)
            path.enter(rank, wall)
            if (value := _measure(tables, cone, rank - 1)) is None:
                return None
            cone.known[key] = value
            cone.nanoseconds += (
                cone.per_face + cone.per_entry * count * rank + cone.per_ray * path.sizes[rank]
            )
            if rank > len(cone.milestones):
                cone.milestones.append(cone.nanoseconds)
            if cone.nanoseconds > cone.end:
                return None
        if slacks[wall] != 1:  # else the content is 1 too
            value *= slacks[wall] // hull_steps.content(tables, own + wall, rank, count)
        total = total + value if facet else value
    return total * cone.weights[apex]


def _place(count: int, rank: int) -> int:
    """Where the table for a rank starts. It has room for one more column."""
    return count * rank * (rank + 1) // 2


def on_sublattice(forms: list[Any], equations: Sequence[Any]) -> list[tuple[int, ...]]:
    """The forms, in a basis of the integer vectors at which all the equations are zero."""
    if not equations:
        return forms
    count = len(forms) + len(equations)
    table, rank = _SOLVE.run(_columns([*forms, *equations]), 0, (count, len(forms)))
    return [tuple(table[i : rank * count : count]) for i in range(len(forms))]


def _columns(forms: list[Any]) -> Record:
    return narrowed([c for column in zip(*forms) for c in column])


def _solve(table: Record, count: int, first: int) -> int:
    rank = len(table) // count
    for row in range(first, count):
        if rank and hull_steps.content(table, row, rank, count):
            _restrict(table, 0, count, rank, row)
            rank -= 1
    return rank


def _restrict(tables: Record, own: int, count: int, rank: int, row: int) -> None:
    """Make a table that of the sublattice where a form is zero, by Euclid's algorithm on its columns."""
    is_alone = False
    while not is_alone:
        pivot, lead = own, tables[own + row]
        for j in range(1, rank):
            entry = tables[own + j * count + row]
            if entry != 0 and (lead == 0 or abs(entry) < abs(lead)):
                pivot, lead = own + j * count, entry
        is_alone = True
        for j in range(rank):
            column = own + j * count
            if column != pivot and tables[column + row] != 0:
                times = (2 * tables[column + row] + lead) // (2 * lead)
                offset = pivot - column
                for i in range(column, column + count):
                    tables[i] = tables[i] - times * tables[i + offset]
                is_alone = is_alone and tables[column + row] == 0
    words.copy_within(tables, pivot, own + (rank - 1) * count, count)


_MEASURE, _SOLVE = Versions(_measure), Checked(_solve)
