"""The classic systems of partition analysis. Each carries the grading in which it is usually counted."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import combinations, pairwise, permutations, product
from math import factorial, prod
from operator import index
from typing import Any, TypeAlias

from macmahon.errors import InputError
from macmahon.formulas import Atom
from macmahon.limits import require
from macmahon.notation.semantics.assembly import describe
from macmahon.notation.semantics.linear import Unknowns
from macmahon.rows import ONE
from macmahon.systems import LinearSystem

__all__ = [
    "anti_lecture_hall",
    "balanced_cube",
    "condorcet",
    "contingency_tables",
    "diamonds",
    "flows",
    "kgon_partitions",
    "kgons",
    "knapsack",
    "lecture_hall",
    "magic_squares",
    "plane_partitions",
    "poset_partitions",
    "putnam",
    "semimagic_squares",
]

_Relation: TypeAlias = tuple[Mapping[str, int], str, int]
"""The coefficients on the left, a sign, and the number on the right."""


def kgon_partitions(k: int) -> LinearSystem:
    """The sides ``1 ≤ a1 ≤ … ≤ ak`` of a proper k-gon, by perimeter.

    >>> kgon_partitions(3).graded_series().simplify()
    q^3/((1 - q^2)*(1 - q^3)*(1 - q^4))
    """
    a = _names("a", k)
    rising = [_at_least({longer: 1, shorter: -1}) for shorter, longer in pairwise(a)]
    return _system(a, [_at_least({a[0]: 1}, 1), *rising, _at_least(_sum(a) | {a[-1]: -1}, 1)])


def kgons(k: int) -> LinearSystem:
    """The sides of a k-gon in any order, none longer than the rest together, by perimeter.

    >>> kgons(3).graded_series().coefficients(7)
    [1, 0, 3, 1, 6, 3, 10]
    """
    a = _names("a", k)
    return _system(a, [_at_least(_sum(a) | {side: -1}) for side in a])


def putnam(size: int, k: int, c: int) -> LinearSystem:
    """The generalised Putnam problem: every ``k·Σa - (k·(size - 1) + c)·aj`` is ≥ 0 if ``k > c``, else ≤ 0.

    >>> putnam(2, 2, 1).generating_function().simplify()
    (1 + a1*a2 + a1^2*a2^2)/((1 - a1^2*a2)*(1 - a1*a2^2))
    """
    a = _names("a", size)
    k, c = _integers([k, c])
    sign = 1 if k > c else -1
    return _system(a, [_at_least(_sum(a, sign * k) | {j: -sign * (k * (size - 2) + c)}) for j in a])


def lecture_hall(n: int) -> LinearSystem:
    """The lecture hall partitions ``0 ≤ a1/1 ≤ a2/2 ≤ … ≤ an/n``, by their sum.

    >>> lecture_hall(3).graded_series().simplify()
    1/((1 - q)*(1 - q^3)*(1 - q^5))
    """
    a = _names("a", n)
    return _system(a, [_at_least({a[i]: i, a[i - 1]: -(i + 1)}) for i in range(1, n)])


def anti_lecture_hall(n: int) -> LinearSystem:
    """The anti-lecture hall compositions ``a1/1 ≥ a2/2 ≥ … ≥ an/n ≥ 0``, by their sum.

    >>> anti_lecture_hall(2).graded_series().coefficients(6)
    [1, 1, 2, 3, 3, 4]
    """
    a = _names("a", n)
    return _system(a, [_at_least({a[i - 1]: i + 1, a[i]: -i}) for i in range(1, n)])


def poset_partitions(
    relations: Iterable[tuple[Hashable, Hashable]], *, elements: Iterable[Hashable] = ()
) -> LinearSystem:
    """Stanley's P-partitions, by their sum: a pair ``(s, t)`` makes the part at ``s`` at least that at ``t``.

    The unknowns ``a1, a2, …`` belong to the ``elements``, and then to the others as they first appear.

    >>> poset_partitions([("top", "left"), ("top", "right")]).graded_series().coefficients(5)
    [1, 1, 3, 4, 6]
    """
    pairs = _pairs(relations)
    members = dict.fromkeys([*elements, *(member for pair in pairs for member in pair)])
    a = dict(zip(members, _names("a", len(members))))
    return _system(list(a.values()), [_at_least({a[s]: 1, a[t]: -1}) for s, t in pairs if s != t])


def plane_partitions(*shape: int) -> LinearSystem:
    """Arrays of this shape that decrease weakly along each axis, by their sum. Three sides give solid ones.

    >>> plane_partitions(2, 2).graded_series().simplify()
    1/((1 - q)*(1 - q^2)^2*(1 - q^3))
    """
    a = _array("a", *shape)
    steps = [(cell, (*cell[:i], cell[i] + 1, *cell[i + 1 :])) for cell in a for i in range(len(shape))]
    return _system(list(a.values()), [_at_least({a[s]: 1, a[t]: -1}) for s, t in steps if t in a])


def diamonds(n: int) -> LinearSystem:
    """Plane partition diamonds: partitions on a chain of ``n`` diamonds, by their sum.

    There are ``3n + 1`` nonnegative parts. The first diamond is ``a1 >= a2 >= a4`` and ``a1 >= a3 >= a4``.
    The bottom of each is the top of the next, so the second runs from ``a4`` to ``a7``.

    >>> diamonds(1).graded_series().coefficients(6)
    [1, 1, 3, 4, 7, 9]
    """
    tops = range(0, 3 * len(_names("a", n)), 3)
    return poset_partitions((top + s, top + t) for top in tops for s, t in [(0, 1), (0, 2), (1, 3), (2, 3)])


def semimagic_squares(n: int) -> LinearSystem:
    """The ``n`` by ``n`` squares whose rows and columns all sum to ``s``, by ``s``.

    >>> semimagic_squares(3).graded_series().simplify()
    (1 + q + q^2)/(1 - q)^5
    """
    return _squares(n, diagonals=False)


def magic_squares(n: int) -> LinearSystem:
    """The semimagic squares whose two diagonals sum to ``s`` as well, by ``s``.

    >>> magic_squares(3).graded_series().coefficients(7)
    [1, 0, 0, 5, 0, 0, 13]
    """
    return _squares(n, diagonals=True)


def contingency_tables(row_sums: Iterable[int], column_sums: Iterable[int]) -> LinearSystem:
    """The tables with these margins.

    >>> contingency_tables([220, 215, 93, 64], [108, 286, 71, 127]).count()
    1225914276768514
    """
    margins = _integers(row_sums), _integers(column_sums)
    a = _array("a", *map(len, margins))
    totals = [total for margin in margins for total in margin]
    return _system(list(a.values()), [_equal(_sum(line), total) for line, total in zip(_lines(a), totals)])


def flows(supplies: Iterable[int], *, edges: Iterable[tuple[int, int]] | None = None) -> LinearSystem:
    """The flows in which vertex ``v``, counted from 0, sends out ``supplies[v]`` more than it takes in.

    By default there is an edge from each vertex to each later one, and the count is Kostant's function.

    >>> flows([1, 1, 1, -3]).count()
    7
    """
    totals = _integers(supplies)
    vertices = range(len(_names("v", len(totals))))
    pairs = _pairs(combinations(vertices, 2) if edges is None else edges)
    balance: dict[int, dict[str, int]] = {v: {} for v in vertices}
    f = _names("f", len(pairs))
    for name, (tail, head) in zip(f, pairs):
        if tail not in balance or head not in balance:
            raise InputError(f"The edge {(tail, head)} leaves the vertices 0 to {len(totals) - 1}.")
        if tail != head:
            balance[tail][name], balance[head][name] = 1, -1
    return _system(f, [_equal(balance[v], totals[v]) for v in vertices])


def knapsack(total: int, coins: Iterable[int]) -> LinearSystem:
    """The ways to pay a total with coins of these values. The grading is the number of coins.

    >>> knapsack(100, [1, 5, 10, 25, 50]).count()
    292
    """
    values = _integers(coins)
    a = _names("a", len(values))
    return _system(a, [_equal(dict(zip(a, values)), *_integers([total]))])


def condorcet(candidates: int) -> LinearSystem:
    """The elections by ranked ballots in which the first candidate beats or ties each other, by voters.

    >>> condorcet(3).graded_series().coefficients(4)
    [1, 2, 12, 18]
    """
    a = _names("a", factorial(min(len(_names("c", candidates)), 20)))
    ballots = list(zip(a, permutations(range(candidates))))
    duels = [
        {name: 1 if b.index(0) < b.index(rival) else -1 for name, b in ballots}
        for rival in range(1, candidates)
    ]
    return _system(a, map(_at_least, duels))


def balanced_cube(dimension: int) -> LinearSystem:
    """The weightings of a cube's corners under which opposite facets weigh the same, by total weight.

    >>> balanced_cube(2).graded_series().simplify()
    1/(1 - q^2)^2
    """
    a = _array("a", *[2] * len(_names("x", dimension)))
    sides = [{name: 1 if corner[i] == 1 else -1 for corner, name in a.items()} for i in range(dimension)]
    return _system(list(a.values()), map(_equal, sides))


def _squares(n: int, *, diagonals: bool) -> LinearSystem:
    a = _array("a", n, n)
    lines = _lines(a)
    if diagonals:
        lines += [[a[i, i] for i in range(1, n + 1)], [a[i, n + 1 - i] for i in range(1, n + 1)]]
    return _system([*a.values(), "s"], [_equal(_sum(line) | {"s": -1}) for line in lines], {"s": 1})


def _lines(table: Mapping[tuple[int, ...], str]) -> list[list[str]]:
    """The rows, and then the columns."""
    shape = max(table)
    return [[table[c] for c in table if c[axis] == i] for axis in (0, 1) for i in range(1, shape[axis] + 1)]


def _names(letter: str, size: int) -> list[str]:
    return [name.replace("_", "") for name in _array(letter, size).values()]


def _array(letter: str, *shape: int) -> dict[tuple[int, ...], str]:
    """The names ``a_1_1, a_1_2, …`` by their indices."""
    sides = _integers(shape)
    if min(sides, default=0) < 1:
        raise InputError("Every size of a family must be at least 1.")
    require("matrix_entries", prod(sides) ** 2, "A family of this size")
    cells = product(*(range(1, side + 1) for side in sides))
    return {cell: "_".join([letter, *map(str, cell)]) for cell in cells}


def _integers(numbers: Iterable[int]) -> list[int]:
    try:
        return [index(number) for number in numbers]
    except TypeError as error:
        raise InputError(f"A family's parameters are integers, or lists of integers: {error}.") from None


def _pairs(pairs: Iterable[Any]) -> list[tuple[Any, Any]]:
    try:
        return [(first, second) for first, second in pairs]
    except (TypeError, ValueError) as error:
        raise InputError(f"Expected a list of pairs: {error}.") from None


def _sum(names: Iterable[str], coefficient: int = 1) -> dict[str, int]:
    return dict.fromkeys(names, coefficient)


def _at_least(form: Mapping[str, int], bound: int = 0) -> _Relation:
    return form, ">=", bound


def _equal(form: Mapping[str, int], total: int = 0) -> _Relation:
    return form, "=", total


def _system(
    names: Sequence[str], relations: Iterable[_Relation], weights: Mapping[str, int] | None = None
) -> LinearSystem:
    unknowns = Unknowns(names)
    atoms = [
        Atom((*zip(map(unknowns.number, form), form.values()), (ONE, -side)), relation)
        for form, relation, side in relations
    ]
    return LinearSystem.from_description(describe(atoms, unknowns, names), weights)
