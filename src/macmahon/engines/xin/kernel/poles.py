# cython: overflowcheck=True
"""One pole of one term, which is what every method is given, and the place where its results go."""

from __future__ import annotations

from operator import mul

from macmahon import limits
from macmahon.engines.xin.rules import PartitionCounts, Partitions

from .monomials import MonomialTable
from .numerators import Numerator
from .terms import FactorStack, TermTable

_LARGE, _HALF_WORD = 10**18, 2**31


def gcd(a: int, b: int) -> int:
    a, b = abs(a), abs(b)
    while b:
        a, b = b, a % b
    return a


def inverse(unit: int, modulus: int) -> int:
    a, b, x, y = unit % modulus, modulus, 1, 0
    while b:
        a, b, x, y = b, a % b, y, x - a // b * y
    return x % modulus


def residue_of_product(x: int, y: int, modulus: int) -> int:
    if modulus < _HALF_WORD:
        return x % modulus * (y % modulus) % modulus
    return mul(x, y) % modulus  # type: ignore[no-any-return]  # in Python's integers, so that it cannot overflow


def real(number: int) -> float:
    """An integer for an estimate. One that no double holds is as bad as any other large one."""
    return float(max(min(number, _LARGE), -_LARGE))


def choose(n: float, k: float) -> float:
    """A binomial coefficient, for an estimate."""
    value, i, k = 1.0, 1.0, min(k, n - k)
    while i <= k and value < 1e100:
        value, i = value * (n - k + i) / i, i + 1
    return value


class LiveFactor:
    """``(1 - monomial)^power``, with the degree of the monomial in the variable at hand, λ."""

    monomial: int
    degree: int
    power: int
    rank: float
    """What a method sorts factors by."""


def live_factor(monomial: int, degree: int, power: int) -> LiveFactor:
    new = LiveFactor.__new__(LiveFactor)
    new.monomial, new.degree, new.power = monomial, degree, power
    return new


def insert_by_rank(factors: list[LiveFactor], factor: LiveFactor, rank: float) -> None:
    factor.rank, place = rank, len(factors)
    while place:
        before = factors[place - 1]
        if before.rank <= rank:
            break
        place -= 1
    factors.insert(place, factor)


class FactorGroup:
    """Factors that all divide ``1 - monomial``, where the monomial has positive degree.

    If words do not hold that monomial, the degree is 0 and the monomial gives only its direction. That is
    enough for `bezout` and `denumerant`, which are the methods for such a group.
    """

    monomial: int
    degree: int
    order: int
    """The sum of the powers of the factors."""
    factors: list[LiveFactor]


def group_of(table: MonomialTable, factors: list[LiveFactor]) -> FactorGroup:
    """The group of some parallel factors."""
    new, first = FactorGroup.__new__(FactorGroup), factors[0]
    new.degree, new.order, new.factors = 1, 0, factors
    for factor in factors:
        new.order += factor.power
    try:
        for factor in factors:
            new.degree *= abs(factor.degree) // gcd(factor.degree, new.degree)
        power = new.degree // first.degree
        new.monomial = first.monomial if power == 1 else table.product(0, power, first.monomial)
    except OverflowError:
        new.degree, new.monomial = 0, table.product(0, 1 if first.degree > 0 else -1, first.monomial)
    return new


class Pole:
    """The term ``sign · numerator / (group · others · rest)``, of which ``A(0)`` at the group is wanted.

    ``A(λ)`` is the numerator over the group in the partial fraction decomposition.
    """

    numerator: Numerator
    group: FactorGroup
    others: list[LiveFactor]
    """The other factors that hold λ. They are coprime to ``1 - group.monomial``."""
    rest: list[LiveFactor]
    """Factors without λ that arose on the way."""
    sign: int


def pole_of(
    numerator: Numerator, group: FactorGroup, others: list[LiveFactor], rest: list[LiveFactor], sign: int
) -> Pole:
    new = Pole.__new__(Pole)
    new.numerator, new.group, new.others, new.rest, new.sign = numerator, group, others, rest, sign
    return new


class Contributions:
    """Collects results in ``out``. The present term's factors without λ lie at the bottom of ``stack``."""

    def __init__(self, out: TermTable, position: int, counts: PartitionCounts) -> None:
        self.out, self.table, self.position = out, out.table, position
        self.counts = counts
        self.wanted: set[Partitions] = set()
        self.stack, self.untouched = FactorStack(out.table), 0
        self.capacity = real(limits.current().expansion)

    def degree(self, m: int) -> int:
        return self.table.entry(m, self.position)

    def count_of(self, partitions: Partitions) -> int:
        """A count that is left to the caller. One that it has not given yet goes to ``wanted``."""
        if partitions not in self.counts:
            self.wanted.add(partitions)
        return self.counts.get(partitions, 1)

    def require(self, size: float, what: str) -> None:
        if size > self.capacity:
            raise limits.exceeded("expansion", what)

    def divide_by(self, factors: list[LiveFactor]) -> None:
        for factor in factors:
            self.stack.divide(factor.monomial, factor.power)

    def emit(self, numerator: Numerator, z: int, sign: int) -> None:
        """Add a result, over the factors on the stack, and take off those that are its own.

        Only the monomials count that become free of λ when the monomial ``z`` is set to 1.
        """
        stack, a, target = self.stack, self.degree(z), None
        for i in range(numerator.size):
            if (d := self.degree(numerator.monomial(i))) and (not a or d % a):
                continue
            if target is None:
                target = self.out.numerator(stack)
            target.add(numerator, i, -(d // a) if d else 0, z, stack.shift, sign * stack.sign)
        stack.unwind(self.untouched)

    def contribute(self, pole: Pole) -> None:
        """Add ``A(0)`` for one pole, by the best method."""
        raise NotImplementedError

    def contribute_all(
        self,
        numerator: Numerator,
        factors: list[LiveFactor],
        others: list[LiveFactor],
        rest: list[LiveFactor],
        sign: int,
    ) -> None:
        """Add ``A(0)`` for each pole of some factors, which are coprime to the others."""
        raise NotImplementedError
