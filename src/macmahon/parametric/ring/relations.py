"""The relations between three floors whose arguments add up to an integer form.

Then the floors add up to one of two forms, which is a quadratic relation. Any two unimodular decompositions
of a plane cone differ by such triples, since they bound a polygon of the Farey tessellation. So these
relations remove what the direction of evaluation leaves in a sum of cones of up to three dimensions.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product
from math import lcm
from typing import TypeAlias

from flint import fmpq

from macmahon.parametric.ring.floors import Terms, polynomials
from macmahon.parametric.ring.waves import Character, character_of
from macmahon.parametric.steps import Floor
from macmahon.terms import Exponents

_Monomial: TypeAlias = tuple[int, ...]
"""The sorted positions of some remainders."""
_Vector: TypeAlias = dict[_Monomial, fmpq]

_MOST_WORK = 300_000
"""Entries that one elimination may change. What is left then is still right, but longer."""


def reduced(size: int, remainders: Terms[Floor]) -> Terms[Floor]:
    """The same function. Each coefficient loses what terms it can, those with the longest numbers first."""
    floors = sorted({floor for monomial in remainders for floor in monomial})
    position = {floor: i for i, floor in enumerate(floors)}
    coefficients: dict[Exponents, _Vector] = {}
    for monomial, c in remainders.items():
        for m, a in c.terms():
            coefficients.setdefault(tuple(map(int, m)), {})[tuple([position[f] for f in monomial])] = a
    pairs = {pair for vector in coefficients.values() for m in vector for pair in combinations(m, 2)}
    relations = dict(_relations(floors, pairs))
    found: dict[_Monomial, dict[Exponents, fmpq]] = {}
    for m, vector in coefficients.items():
        for positions, a in _eliminated(vector, relations).items():
            found.setdefault(positions, {})[m] = a
    return {tuple([floors[i] for i in p]): polynomials(size).from_dict(c) for p, c in found.items()}


def _relations(floors: list[Floor], pairs: set[tuple[int, int]]) -> Iterator[tuple[_Monomial, list[_Vector]]]:
    """For each pair, the relations that it has alone or with a third."""
    by_character: dict[Character, list[tuple[int, int]]] = {}
    for (i, (row, divisor)), sign in product(enumerate(floors), (1, -1)):
        by_character.setdefault(character_of([sign * c for c in row[:-1]], divisor), []).append((i, -sign))
    for i, j in sorted(pairs):
        ((a, d), (b, e)), found = (floors[i], floors[j]), []
        for sign in 1, -1:
            total = character_of([x * e + sign * y * d for x, y in zip(a[:-1], b[:-1])], d * e)
            thirds = [[third] for third in by_character.get(total, ())] if total[1] > 1 else [[]]
            found += [_quadratic(floors, [(i, 1), (j, sign), *third]) for third in thirds]
        yield (i, j), [relation for relation in found if relation]


def _quadratic(floors: list[Floor], signed: list[tuple[int, int]]) -> _Vector:
    """The signed fractional parts add up to a constant plus an integer. Empty if that has three values."""
    scale = lcm(*(floors[i][1] for i, _ in signed))
    weights: dict[int, int] = {}
    for i, sign in signed:
        weights[i] = weights.get(i, 0) + sign * scale // floors[i][1]
    ends = [w * (floors[i][1] - 1) for i, w in weights.items()]
    low, high = sum(min(end, 0) for end in ends), sum(max(end, 0) for end in ends)
    first = low + (sum(w * floors[i][0][-1] for i, w in weights.items()) - low) % scale
    if first + 2 * scale <= high:
        return {}
    relation: _Vector = {(): fmpq(first * (first + scale))}
    for i, w in weights.items():
        relation[i,] = fmpq(-w * (2 * first + scale))
        relation |= {(i, j): fmpq(w * v * (1 + (i < j))) for j, v in weights.items() if i <= j}
    return {m: a for m, a in relation.items() if a}


def _eliminated(vector: _Vector, relations: dict[_Monomial, list[_Vector]]) -> _Vector:
    """Gauss's elimination by the multiples of the relations that meet the vector."""
    multiples: dict[tuple[object, ...], _Vector] = {}
    for m in vector:
        for i, j in combinations(range(len(m)), 2):
            rest = m[:i] + m[i + 1 : j] + m[j + 1 :]
            for relation, factor in product(relations[m[i], m[j]], {rest[:k] for k in range(len(rest) + 1)}):
                multiple = {tuple(sorted(p + factor)): a for p, a in relation.items()}
                multiples.setdefault(tuple(sorted(multiple.items())), multiple)
    # Within a degree, the monomials that the vector lacks go first, so that it gains few.
    absent = {m for multiple in multiples.values() for m in multiple} - vector.keys()
    ranks = {m: (len(m) > 1, len(m), a.height_bits(), m) for m, a in vector.items()}
    ranks |= {m: (len(m) > 1, len(m), 1 << 60, m) for m in absent}
    pivots: dict[_Monomial, _Vector] = {}
    work = 0

    def cleared(row: _Vector) -> _Vector:
        nonlocal work
        while leads := row.keys() & pivots.keys():
            lead = max(leads, key=ranks.__getitem__)
            factor, work = row[lead], work + len(pivots[lead]) + len(row) // 8
            for m, a in pivots[lead].items():
                if value := row.get(m, 0) - factor * a:
                    row[m] = value
                else:
                    del row[m]
        return row

    for row in multiples.values():
        if work < _MOST_WORK and cleared(row):
            lead = max(row, key=ranks.__getitem__)
            pivots[lead] = {m: a / row[lead] for m, a in row.items()}
    return cleared(dict(vector))
