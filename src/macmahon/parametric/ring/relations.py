"""The relations between three floors whose arguments add up to an integer form.

Then the floors add up to one of two forms, which is a quadratic relation. Any two unimodular decompositions
of a plane cone differ by such triples, since they bound a polygon of the Farey tessellation. So these
relations remove what the direction of evaluation leaves in a sum of cones of up to three dimensions.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache
from itertools import combinations, product
from math import lcm, prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpz_mat

from macmahon.parametric.ring.floors import Terms, polynomials, rewritten
from macmahon.parametric.ring.waves import Character, CharacterGroup, character_of
from macmahon.parametric.steps import Floor
from macmahon.terms import Exponents

_Monomial: TypeAlias = tuple[int, ...]
"""The sorted positions of some remainders."""
_Vector: TypeAlias = dict[_Monomial, fmpq]

_QUICK = 300_000


def reduced(
    size: int, remainders: Terms[Floor], work: int = _QUICK, inner: Collection[Floor] = ()
) -> Terms[Floor]:
    """The same function. Each coefficient loses what terms it can, those with the longest numbers first.

    An elimination may change ``work`` entries, and what is left then is right but longer. The result need
    only be right where no ``inner`` remainder has its least or greatest value, which allows more relations.
    """
    if inner:
        one = polynomials(size).constant(1)

        def image(floor: Floor) -> tuple[fmpq_mpoly, int, Floor]:
            (*row, c), d, k = *floor, 0
            while ((*row, (c - k - 1) % d), d) in inner and k < d - 1:
                k += 1
            return one * k, 1, ((*row, (c - k) % d), d)

        remainders = rewritten(remainders, image)
    floors = sorted({floor for monomial in remainders for floor in monomial})
    position = {floor: i for i, floor in enumerate(floors)}
    coefficients: dict[Exponents, _Vector] = {}
    for monomial, c in remainders.items():
        for m, a in c.terms():
            coefficients.setdefault(tuple(map(int, m)), {})[tuple([position[f] for f in monomial])] = a
    relations = _relations(floors, [int(floor in inner) for floor in floors])
    found: dict[_Monomial, dict[Exponents, fmpq]] = {}
    for m, vector in coefficients.items():
        for positions, a in _eliminated(vector, _multiples(vector, relations, work // 100), work).items():
            found.setdefault(positions, {})[m] = a
    return {tuple([floors[i] for i in p]): polynomials(size).from_dict(c) for p, c in found.items()}


def independent(size: int, remainders: Terms[Floor]) -> Terms[Floor]:
    """The same function, in some of its products of remainders that are linearly independent.

    This finds every relation among them from their values on all classes, so it suits short periods.
    """
    group = CharacterGroup.of({floor for monomial in remainders for floor in monomial}, size)
    values = cache(lambda row, divisor: group.remainders(row[:-1], divisor, row[-1]))
    monomials = sorted({(), *remainders}, key=lambda monomial: (len(monomial), monomial))
    ones = [1] * group.order
    table = fmpz_mat([list(map(prod, zip(ones, *(values(*f) for f in monomial)))) for monomial in monomials])
    echelon, scale, rank = (table * table.transpose()).rref()
    zero, found = polynomials(size).constant(0), {}
    for row in echelon.tolist()[:rank]:
        used = [(monomial, c) for monomial, c in zip(monomials, row) if c]
        if total := sum((remainders.get(monomial, zero) * c for monomial, c in used), zero):
            found[used[0][0]] = total / scale
    return found


def _relations(floors: list[Floor], margins: list[int]) -> Callable[[int, int], list[_Vector]]:
    """For a pair of floors, the relations that it has alone or with a third."""
    by_character: dict[Character, list[tuple[int, int]]] = {}
    for (i, (row, divisor)), sign in product(enumerate(floors), (1, -1)):
        by_character.setdefault(character_of([sign * c for c in row[:-1]], divisor), []).append((i, -sign))

    @cache
    def of_pair(i: int, j: int) -> list[_Vector]:
        (a, d), (b, e), found = floors[i], floors[j], []
        for sign in 1, -1:
            total = character_of([x * e + sign * y * d for x, y in zip(a[:-1], b[:-1])], d * e)
            thirds = [[third] for third in by_character.get(total, ())] if total[1] > 1 else [[]]
            found += [_quadratic(floors, margins, [(i, 1), (j, sign), *third]) for third in thirds]
        return [relation for relation in found if relation]

    return of_pair


def _multiples(vector: _Vector, relations: Callable[[int, int], list[_Vector]], most: int) -> list[_Vector]:
    """The multiples of the relations that meet a vector, then those that meet these, and so on."""
    found: dict[frozenset[tuple[_Monomial, fmpq]], _Vector] = {}
    queue, seen = list(vector), set(vector)
    for m in queue:
        for i, j in combinations(range(len(m)), 2) if len(found) < most else ():
            for relation in relations(m[i], m[j]):
                rest = m[:i] + m[i + 1 : j] + m[j + 1 :]
                multiple = {tuple(sorted(p + rest)): a for p, a in relation.items()}
                found.setdefault(frozenset(multiple.items()), multiple)
                queue += [p for p in multiple if p not in seen]
                seen.update(multiple)
    return list(found.values())


def _quadratic(floors: list[Floor], margins: list[int], signed: list[tuple[int, int]]) -> _Vector:
    """The signed fractional parts add up to a constant plus an integer. Empty if that has three values."""
    scale = lcm(*(floors[i][1] for i, _ in signed))
    weights: dict[int, int] = {}
    for i, sign in signed:
        weights[i] = weights.get(i, 0) + sign * scale // floors[i][1]
    ends = [(w * margins[i], w * (floors[i][1] - 1 - margins[i])) for i, w in weights.items()]
    low, high = sum(map(min, ends)), sum(map(max, ends))
    first = low + (sum(w * floors[i][0][-1] for i, w in weights.items()) - low) % scale
    if first + 2 * scale <= high:
        return {}
    relation: _Vector = {(): fmpq(first * (first + scale))}
    for i, w in weights.items():
        relation[i,] = fmpq(-w * (2 * first + scale))
        relation |= {(i, j): fmpq(w * v * (1 + (i < j))) for j, v in weights.items() if i <= j}
    return {m: a for m, a in relation.items() if a}


def _eliminated(vector: _Vector, multiples: list[_Vector], most: int) -> _Vector:
    """What Gauss's elimination by some others leaves of a vector."""
    # Within a degree, the monomials that the vector lacks go first, so that it gains few.
    absent = {m for multiple in multiples for m in multiple} - vector.keys()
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

    for row in multiples:
        if work < most and cleared(row):
            lead = max(row, key=ranks.__getitem__)
            pivots[lead] = {m: a / row[lead] for m, a in row.items()}
    return cleared(dict(vector))
