"""An order of the unknowns in which the open equations of a dynamic program are interchangeable.

The equations are opened one at a time, each so that those open are of the fewest kinds. An unknown comes as
soon as all its equations are open. For flows on a complete acyclic graph, a state is then a partition.
"""

from __future__ import annotations

from collections import Counter
from functools import lru_cache

from macmahon import costs
from macmahon.engines.enumeration.cuts import Equations, plan
from macmahon.formulas import Form
from macmahon.runtime import Run, Steps


def reordered_if_narrower(equations: Equations, run: Run) -> Steps[Equations | None]:
    """In the symmetric order, if that has two kinds of open equation fewer than the usual one."""
    if (usual := _width(equations)) <= 3:
        return None
    yield from run.spend("preparing", costs.symmetric_order(len(equations.columns), equations.rank))
    reordered = in_symmetric_order(equations)
    return reordered if _width(reordered) < usual - 1 else None


def in_symmetric_order(equations: Equations) -> Equations:
    """The same sum, with the unknowns in that order."""
    columns, _, constants, rank, _ = equations
    signs = [*_orientation(columns, rank), *[1] * (len(constants) - rank)]
    columns = tuple(tuple((i, c * signs[i]) for i, c in column) for column in columns)
    constants, rows = tuple(c * sign for c, sign in zip(constants, signs)), _opening(columns, rank)
    bounds = _tightened(equations._replace(columns=columns, constants=constants), rows)
    times = [sorted(rows.index(i) for i, _ in column if i < rank) for column in columns]
    # An unknown of one equation comes last, as if the other end of its edge were the last vertex.
    order = sorted(range(len(columns)), key=lambda j: (times[j][-1] if times[j][1:] else rank, times[j]))
    return Equations(tuple(columns[j] for j in order), tuple(bounds[j] for j in order), constants, rank, True)


def _width(equations: Equations) -> int:
    """The most kinds of equation that are open at one cut."""
    found = plan(equations)
    return max(
        (
            sum(low < high for low, high in cut.ranges[0][: equations.rank])
            - sum(len(g) - 1 for g in cut.classes)
            for cut in (found.cuts if found else ())
        ),
        default=0,
    )


def _orientation(columns: tuple[Form, ...], rank: int) -> list[int]:
    """A sign for each equation, so that a column of two entries has opposite ones where that can be."""
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(rank)]
    for column in columns:
        match [(i, c) for i, c in column if i < rank]:
            case [(i, a), (k, b)]:
                neighbours[i].append((k, -1 if a * b > 0 else 1))
                neighbours[k].append((i, -1 if a * b > 0 else 1))
    signs = [0] * rank
    for start in (i for i in range(rank) if not signs[i]):
        signs[start], component = 1, [start]
        for i in component:
            for k, relative in (pair for pair in neighbours[i] if not signs[pair[0]]):
                signs[k] = signs[i] * relative
                component.append(k)
    return signs


@lru_cache(maxsize=4)
def _opening(columns: tuple[Form, ...], rank: int) -> list[int]:
    """The order of the equations. All dilates of a polytope share it."""
    entries = [{i: c for i, c in column if i < rank} for column in columns]
    rests = [
        [
            (column, (column[i], frozenset(column.items()) - {(i, column[i])}))
            for column in entries
            if i in column
        ]
        for i in range(rank)
    ]
    opened: list[int] = []

    def rank_of(new: int) -> tuple[int, int, int]:
        """The kinds of equation that are open with one more, the signs left in them, and its imbalance."""
        both = {*opened, new}
        left = {
            i: [rest for column, rest in rests[i] if len(column) == 1 or not column.keys() <= both]
            for i in both
        }
        kinds = {frozenset(Counter(rest).items()) for rest in left.values() if rest}
        return (
            len(kinds),
            len({c for rest in left.values() for c, _ in rest}),
            -abs(sum(c for _, (c, _) in rests[new])),
        )

    while len(opened) < rank:
        opened.append(min((i for i in range(rank) if i not in opened), key=rank_of))
    return opened


def _tightened(equations: Equations, rows: list[int]) -> tuple[int, ...]:
    """The bounds, where each sum of the first equations that has one sign implies some.

    Those that are implied so all become the greatest of them, which hides no symmetry.
    """
    entries, implied = list(map(dict, equations.columns)), dict[int, int]()
    sums, constant = [0] * len(entries), 0
    for i in rows:
        sums = [total + column.get(i, 0) for total, column in zip(sums, entries)]
        constant += equations.constants[i]
        for j, total in enumerate(sums) if min(sums) >= 0 or max(sums) <= 0 else ():
            if total and -constant // total <= implied.get(j, equations.bounds[j]):
                implied[j] = -constant // total
    highest = max(implied.values(), default=0)
    return tuple(highest if j in implied else bound for j, bound in enumerate(equations.bounds))
