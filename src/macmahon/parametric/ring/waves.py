"""A quasipolynomial as a sum of waves, as Sylvester split the denumerant.

There is one wave for each cyclic group of characters of the parameters. The waves of a function are unique,
and they take room in proportion to the periods of its single terms, not to the common multiple of those.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations_with_replacement, product
from math import gcd, lcm, prod
from operator import mul
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpz_mat

from macmahon.parametric.ring.floors import FloorPolynomial, Terms, affine, polynomials, summed
from macmahon.parametric.steps import Floor
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import integers
from macmahon.rational.scalars import divisors
from macmahon.rows import unit
from macmahon.terms import Exponents

Character: TypeAlias = tuple[Vector, int]
"""A linear form modulo its order, to which it is coprime."""
Values: TypeAlias = dict[Exponents, list[Any]]
"""For each monomial in the parameters, its coefficient on each class."""
Waves: TypeAlias = dict[Character, Values]

_LONGEST_SEARCHED = 200
"""A table up to this length is tried in every multiple of its character."""


def character_of(row: Sequence[int], modulus: int) -> Character:
    common = gcd(modulus, *row)
    return tuple([c % modulus // common for c in row]), modulus // common


def _multiple(character: Character, k: int) -> Character:
    return character_of([k * c for c in character[0]], character[1])


class CharacterGroup(NamedTuple):
    """The classes of points that some characters tell apart."""

    characters: frozenset[Character]
    periods: tuple[Vector, ...]
    """A triangular basis of the shifts that change none of them."""

    @staticmethod
    def of(floors: Iterable[Floor], size: int) -> CharacterGroup:
        return _group(frozenset(character_of(row[:-1], divisor) for row, divisor in floors), size)

    @property
    def sides(self) -> list[int]:
        return [row[i] for i, row in enumerate(self.periods)]

    @property
    def order(self) -> int:
        return prod(self.sides)

    def classes(self) -> Iterator[Vector]:
        """A point of each class."""
        return product(*map(range, self.sides))

    def determining_points(self, degree: int) -> Iterator[Vector]:
        """A simplex on each class. A polynomial's other values are integer combinations of those there."""
        for start in self.classes():
            for moves in combinations_with_replacement([(0,) * len(start), *self.periods], max(degree, 0)):
                yield tuple(map(sum, zip(start, *moves)))

    def remainders(self, row: Sequence[int], modulus: int, constant: int = 0) -> list[int]:
        """The remainder of a form on each class."""
        values = [constant]
        for c, side in zip(row, self.sides):
            values = [(value + c * t) % modulus for value in values for t in range(side)]
        return values

    def holds(self, other: CharacterGroup) -> bool:
        return not any(sum(map(mul, row, shift)) % m for row, m in other.characters for shift in self.periods)

    def cyclic_subgroups(self) -> Iterator[Character]:
        """The least generator of each."""
        exponent = lcm(*(m for _, m in self.characters))
        elements = {(0,) * len(self.periods)}
        for row, m in self.characters:
            step, coset = [c * (exponent // m) for c in row], list(elements)
            while (coset := [tuple([(a + c) % exponent for a, c in zip(e, step)]) for e in coset])[
                0
            ] not in elements:
                elements.update(coset)
        for element in sorted(elements):
            if element in elements:
                row, m = found = character_of(element, exponent)
                elements -= {tuple([k * c % exponent for c in element]) for k in range(m) if gcd(k, m) == 1}
                yield found


@lru_cache(maxsize=4096)
def _group(characters: frozenset[Character], size: int) -> CharacterGroup:
    basis = [unit(i, size) for i in range(size)]
    for row, m in characters if size else ():
        lifted = [[sum(map(mul, row, shift)), *shift] for shift in basis] + [[m] + [0] * size]
        basis = [shift[1:] for shift in integers(fmpz_mat(lifted).hnf())[1:]]
    return CharacterGroup(characters, tuple(map(tuple, basis)))


def by_group(items: Iterable[tuple[CharacterGroup, Any]]) -> dict[CharacterGroup, list[Any]]:
    """Each item goes to the first of the largest groups that holds its own."""
    found: dict[CharacterGroup, list[Any]] = {}
    homes: dict[CharacterGroup, CharacterGroup] = {}
    for group, item in sorted(items, key=lambda pair: -pair[0].order):
        if group not in homes:
            homes[group] = next((other for other in found if other.holds(group)), group)
        found.setdefault(homes[group], []).append(item)
    return found


class PeriodicParts:
    """A polynomial in remainders, with its terms sorted by the classes on which they are constant."""

    def __init__(self, size: int, remainders: Terms[Floor]) -> None:
        self.groups = by_group((CharacterGroup.of(p, size), (p, c)) for p, c in remainders.items())

    @property
    def work(self) -> int:
        """The numbers that `waves` computes."""
        return sum(
            group.order * (sum(len(c) for _, c in terms) + 20 + (group.order // max(group.sides, default=1)))
            for group, terms in self.groups.items()
        )

    def waves(self) -> Waves:
        return waves_of((group, *tabulated(group, terms)) for group, terms in self.groups.items())


def tabulated(
    group: CharacterGroup, terms: Iterable[tuple[tuple[Floor, ...], fmpq_mpoly]]
) -> tuple[Values, int]:
    """Some terms in remainders on each class of a group that holds theirs, as integers over a denominator."""
    terms, values = list(terms), Values()
    scale = lcm(*(int(a.q) for _, c in terms for a in c.coeffs()))
    columns = {f: group.remainders(f[0], f[1], f[0][-1]) for f in {f for floors, _ in terms for f in floors}}
    for floors, c in terms:
        column = [1] * group.order
        for floor in floors:
            column = list(map(mul, column, columns[floor]))
        for m, a in c.terms():
            key, times = tuple(map(int, m)), int((a * scale).p)
            values[key] = [s + times * x for s, x in zip(values.get(key) or [0] * group.order, column)]
    return values, scale


def waves_of(parts: Iterable[tuple[CharacterGroup, Values, int]]) -> Waves:
    """The nonzero waves of a sum of functions, each given on the classes of a group, over a number."""
    waves: Waves = {}
    for group, values, scale in parts:
        for character in group.cyclic_subgroups():
            places, m = group.remainders(*character), character[1]
            for monomial, column in values.items():
                sums = [0] * m
                for place, value in zip(places, column):
                    sums[place] += value
                weight, wave = fmpq(m, group.order * scale), waves.setdefault(character, {})
                table = _primitive([weight * value for value in sums])
                wave[monomial] = [a + b for a, b in zip(wave[monomial], table)] if monomial in wave else table
    nonzero = {c: {m: table for m, table in wave.items() if any(table)} for c, wave in waves.items()}
    return {character: wave for character, wave in nonzero.items() if wave}


def _primitive(table: list[fmpq]) -> list[fmpq]:
    """A periodic sequence, less its parts of shorter period."""
    m = len(table)
    for period in sorted(divisors(m))[:-1]:
        means = [sum(table[k::period], fmpq()) * fmpq(period, m) for k in range(period)]
        table = [value - means[k % period] for k, value in enumerate(table)]
    return table


def joined(waves: Waves, size: int) -> Iterator[tuple[Character, list[fmpq_mpoly]]]:
    """The polynomial on each class of a character. A wave joins one whose period its own divides."""
    waves, ring = dict(waves), polynomials(size)

    def listed(character: Character) -> list[fmpq_mpoly]:
        wave = waves.pop(character)
        return [ring.from_dict(dict(zip(wave, column))) for column in zip(*wave.values())]

    while waves:
        character = max(waves, key=lambda c: (c[1], c))
        m, table = character[1], listed(character)
        for k in range(1, m + 1) if waves else ():
            if (part := _multiple(character, k)) in waves:
                shorter = listed(part)
                table = [value + shorter[k * i % m * part[1] // m] for i, value in enumerate(table)]
        yield character, table


def in_floors(waves: Waves, size: int) -> FloorPolynomial:
    """A wave of period ``m`` is a combination of the floors of ``(form + j)/m``. The fewest are chosen."""
    terms: list[tuple[tuple[Floor, ...], fmpq_mpoly]] = []
    for character, table in joined(waves, size):
        m = character[1]
        labels: dict[str, int] = {}
        sample = [value(*map(fmpq, range(10**6 + 3, 10**9, 10**6 + 33)[:size])) for value in table]
        strides = [k for k in range(1, m + 1 if m <= _LONGEST_SEARCHED else 2) if gcd(k, m) == 1]

        def usual(k: int, sample: list[fmpq] = sample) -> int:
            return max(Counter(map(str, _jumps(sample, k))).values())

        k = max(strides, key=lambda k: (usual(k), [-c for c in _multiple(character, k)[0]]))
        row, jumps = _multiple(character, k)[0], _jumps(table, k)
        texts = [labels.setdefault(str(jump), j) for j, jump in reversed(list(enumerate(jumps)))]
        common = jumps[Counter(texts).most_common(1)[0][0]]
        jumps = [jump - common for jump in jumps]
        terms.append(((), table[0] - affine((*row, 0)) * sum(jumps[1:], jumps[0]) / m))
        terms += [((((*row, j), m),), jump) for j, jump in enumerate(jumps) if jump]
    return FloorPolynomial(size, FloorPolynomial.of(size, summed(terms)).terms, waves)


def _jumps(table: Sequence[Any], k: int) -> list[Any]:
    """The coefficient of each ``floor((k·form + j)/m)``, up to a summand that they share."""
    m = len(table)
    stride = pow(k, -1, m)
    return [table[-j * stride % m] - table[(-j - 1) * stride % m] for j in range(m)]
