"""The plan of a dynamic program on equations: an order of the unknowns, and the states between them.

At a *cut* between two unknowns, a state is what the later unknowns must still add to each equation. Two
equations are *interchangeable* there if exchanging them only permutes the later columns. Then states that
differ by that exchange have equally many completions, so they are sorted and go as one. On a table, the
program is the recursion of Gail and Mantel ("Counting the number of r × c contingency tables with fixed
margins", 1977).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import starmap
from operator import gt
from typing import NamedTuple

from macmahon.engines.enumeration.boxes import Box, bounding_box
from macmahon.formulas import Atom, Form, as_form
from macmahon.polyhedra.networks import without_capacities
from macmahon.rows import ONE, Row


class Equations(NamedTuple):
    """The ``0 ≤ x ≤ bounds`` at which the first ``rank`` entries of ``constants + x·columns`` are 0.

    Each stands for the monomial of the other entries.
    """

    columns: tuple[Form, ...]
    bounds: tuple[int, ...]
    constants: tuple[int, ...]
    rank: int
    is_ordered: bool = False
    """Whether the unknowns are to be taken as they stand."""


def in_a_box(
    equations: Sequence[Row], exponents: Sequence[Row], implied: Sequence[Row] = ()
) -> Equations | None:
    """For nonnegative unknowns. None if no bound on one is found. Implied equations serve only for bounds."""
    unknowns = sorted({j for row in (*equations, *exponents) for j in row} - {ONE})
    place = {j: i for i, j in enumerate(unknowns)} | {ONE: ONE}
    atoms = [Atom(as_form({place[j]: c for j, c in row.items()}), "=") for row in (*equations, *implied)]
    signs = [Atom(((i, 1),), ">=") for i in range(len(unknowns))]
    if (box := bounding_box(len(unknowns), [*signs, *atoms], ())) is None:
        return None
    rows, forms, capacities = without_capacities(equations, exponents)
    entries: dict[int, list[tuple[int, int]]] = {j: [] for j in capacities}
    for i, row in enumerate([*rows, *forms]):
        for j in row.keys() - {ONE}:
            entries.setdefault(j, []).append((i, row[j]))
    # A bound that is only implied is raised to that of all like columns, so that it hides no symmetry.
    kinds = {j: (capacities.get(j), *sorted(c for _, c in column)) for j, column in entries.items()}
    bounds = dict(sorted(((kind, box[place[j]][1]) for j, kind in kinds.items()), key=lambda pair: pair[1]))
    return Equations(
        tuple(tuple(entries[j]) for j in sorted(entries)),
        tuple(min(bounds[kinds[j]], capacities.get(j, bounds[kinds[j]])) for j in sorted(entries)),
        tuple(row.get(ONE, 0) for row in (*rows, *forms)),
        len(rows),
    )


class Cut(NamedTuple):
    ranges: tuple[Box, Box]
    """Of each entry of a state, as it is reached from the first unknown and from the last."""
    classes: list[list[int]]
    """Of interchangeable equations, each in the order in which the later unknowns meet them."""


class CutPlan(NamedTuple):
    """An unknown lies between two cuts. The states from both ends have the same ranges in the equations."""

    columns: list[Form]
    bounds: list[int]
    cuts: list[Cut]
    rank: int


@lru_cache(maxsize=4)
def plan(equations: Equations) -> CutPlan | None:
    """None if the ranges show that there is no solution."""
    columns, bounds, constants, rank, is_ordered = equations
    kinds = {bound: k for k, bound in enumerate(sorted(set(bounds)))}
    order, classes = _structure(columns, tuple(map(kinds.__getitem__, bounds)), rank, is_ordered)
    later = [[(0, 0)] * len(constants)]
    for j in reversed(order):
        later.append(_moved(later[-1], columns[j], bounds[j]))
    ranges, cuts = [(-c, -c) for c in constants], []
    steps = [((), 0), *((columns[j], -bounds[j]) for j in order)]
    for step, rest, groups in zip(steps, reversed(later), classes):
        ranges = _moved(ranges, *step)
        ranges[:rank] = [
            (a if a > c else c, b if b < d else d) for (a, b), (c, d) in zip(ranges[:rank], rest)
        ]
        if any(starmap(gt, ranges)):
            return None
        for group in groups:
            hull = min(ranges[i][0] for i in group), max(ranges[i][1] for i in group)
            for i in group:
                ranges[i] = hull
        cuts.append(Cut((ranges, ranges[:rank] + rest[rank:]), groups))
    if min(bounds, default=0) < 0:
        return None
    return CutPlan([columns[j] for j in order], [bounds[j] for j in order], cuts, rank)


def _moved(ranges: Box, column: Form, bound: int) -> Box:
    ranges = ranges.copy()
    for i, c in column:
        ranges[i] = ranges[i][0] + min(c * bound, 0), ranges[i][1] + max(c * bound, 0)
    return ranges


@lru_cache(maxsize=4)
def _structure(
    columns: tuple[Form, ...], colours: tuple[int, ...], rank: int, is_ordered: bool
) -> tuple[list[int], list[list[list[int]]]]:
    """The order of the unknowns, and the classes at each cut. All dilates of a polytope share them."""
    order = list(range(len(columns))) if is_ordered else _in_order(columns, rank)
    waiting: list[list[int]] = [[] for _ in range(rank)]  # the unknowns still to come, with the next one last
    digests = [[0] for _ in range(rank)]  # of their entries in any order, which interchangeable rows share
    for position, j in reversed(list(enumerate(order))):
        for i, c in columns[j]:
            if i < rank:
                waiting[i].append(position)
                digests[i].append(digests[i][-1] + hash((colours[j], c)) ** 2)

    def later(i: int, other: int) -> Counter[tuple[int, frozenset[tuple[int, int]]]]:
        """The columns in one equation, written without regard to which of the two it is."""
        role = {i: -1, other: -2}
        return Counter(
            (colours[j], frozenset([(role.get(k, k), c) for k, c in columns[j]]))
            for j in map(order.__getitem__, waiting[i])
        )

    groups: list[list[int]] = []
    classes: list[list[list[int]]] = [[]]
    for j in order:
        touched = [i for i, _ in columns[j] if i < rank]
        groups = [kept for group in groups if (kept := [i for i in group if i not in touched])]
        for i in touched:
            del waiting[i][-1], digests[i][-1]
        for i in (i for i in touched if waiting[i]):
            alike = (group for group in groups if digests[group[0]][-1] == digests[i][-1])
            if same := next((group for group in alike if later(i, group[0]) == later(group[0], i)), None):
                same.append(i)
            else:
                groups.append([i])
        # The least entry is then used up first, which keeps a class that is being split sorted as a whole.
        classes.append([sorted(group, key=lambda i: waiting[i][-1]) for group in groups if len(group) > 1])
    return order, classes


def _in_order(columns: Sequence[Form], rank: int) -> list[int]:
    """So that few equations are open at a time: the next to be finished is one that opens the fewest."""
    rows_of = [{i for i, _ in column if i < rank} for column in columns]
    weights = [sum(abs(c) for i, c in column if i < rank) for column in columns]
    left: dict[int, list[int]] = {}
    for j in sorted(range(len(columns)), key=lambda j: -weights[j]):
        for i in rows_of[j]:
            left.setdefault(i, []).append(j)
    opens = {i: set().union(*(rows_of[j] for j in row)) for i, row in left.items()}
    order: dict[int, None] = {}
    while left:
        finished = min(left, key=lambda i: (len(opens[i]) - (i not in opens[i]), len(left[i])))
        for j in left.pop(finished):
            order[j] = None
            for i in rows_of[j].intersection(left):
                left[i].remove(j)
        opened = opens.pop(finished)
        for i in left:
            opens[i] -= opened
    return [*order, *(j for j in range(len(columns)) if j not in order)]
