"""Adding up terms whose denominators differ only in factors ``1 - q^k``, in the one variable q that stays.

Those factors are held as the power of each cyclotomic polynomial, so a common denominator is a maximum.
A product of cyclotomic polynomials is one of binomials with powers of both signs, and each costs one pass.
"""

from __future__ import annotations

from macmahon import costs, limits
from macmahon.rational.cyclotomics import binomial_cover, root_orders

from .cells import Cells
from .numerators import Numerator
from .terms import FactorStack, TermTable

_FRACTION_COST, _PASS_COST = costs.KERNEL.fraction, costs.KERNEL.binomial
_LONG = 100_000
"""Coefficients. Shorter numerators are not held against the limit on expansion."""
_DIVISORS: dict[int, Cells] = {}


def _divisors(n: int) -> Cells:
    if (known := _DIVISORS.get(n)) is None:
        known = Cells()
        for d in root_orders(n):
            known.append(d)
        _DIVISORS[n] = known
    return known


def _as_binomials(powers: Cells) -> Cells:
    """Pairs ``k, e`` whose ``(1 - q^k)^e`` multiply to the cyclotomic polynomials with these powers.

    The powers are used up.
    """
    pairs = Cells()
    for n in range(powers.size - 1, 0, -1):
        if e := powers.at[n]:
            pairs.append(n)
            pairs.append(e)
            divisors = _divisors(n)
            for i in range(divisors.size):
                powers.at[divisors.at[i]] -= e
    return pairs


def _times(numerator: Numerator, pairs: Cells) -> Numerator | None:
    """The product with powers of binomials. None if it is no polynomial."""
    passes = growth = 0.0
    for i in range(0, pairs.size, 2):
        passes += abs(pairs.at[i + 1])
        growth += float(pairs.at[i]) * max(pairs.at[i + 1], 0)
    if growth * (numerator.size + passes / 64) > _LONG:
        limits.require("expansion", growth * (numerator.size + passes / 64) / 64, "A common numerator")
    product = Numerator(numerator.table)
    for i in range(numerator.size):
        if (c := numerator.coefficient(i).times_binomials(pairs)) is None:
            return None
        numerator.table.spend((passes + 1) * (_PASS_COST + c.cost()))
        product.append_dense(numerator.monomial(i), numerator.shift(i), c)
    return product


class FoldedFraction:
    """A numerator over cyclotomic polynomials. ``poles`` has their powers, by order."""

    def __init__(self, numerator: Numerator) -> None:
        self.numerator, self.poles = numerator, Cells()

    def __lt__(self, other: FoldedFraction) -> bool:
        """In this order neighbours have a small common multiple."""
        return self.compared(other) < 0

    def compared(self, other: FoldedFraction) -> int:
        mine, theirs, n = self.poles.at, other.poles.at, self.poles.size - 1
        if self.poles.size != other.poles.size:
            return self.poles.size - other.poles.size
        while n > 0 and mine[n] == theirs[n]:
            n -= 1
        return mine[n] - theirs[n] if n > 0 else 0

    def divide(self, degree: int, e: int) -> None:
        """By a power of ``1 - q^degree``, or for a negative degree of the cyclotomic polynomial."""
        self.poles.pad(abs(degree) + 1)
        if degree < 0:
            self.poles.at[-degree] += e
        else:
            divisors = _divisors(degree)
            for i in range(divisors.size):
                self.poles.at[divisors.at[i]] += e

    def multiple(self, weight: int) -> FoldedFraction:
        """A new fraction."""
        new = FoldedFraction(Numerator(self.numerator.table))
        new.numerator.add_all(self.numerator, 0, weight)
        new.poles.pad(self.poles.size)
        for n in range(self.poles.size):
            new.poles.at[n] = self.poles.at[n]
        return new

    def add(self, other: FoldedFraction) -> None:
        """Add another fraction, which keeps its value."""
        self.numerator.table.spend(_FRACTION_COST + 3 * max(self.poles.size, other.poles.size))
        summand = other.numerator
        if self.compared(other):
            self.poles.pad(other.poles.size)
            other.poles.pad(self.poles.size)
            for_self, for_other = Cells(), Cells()
            for n in range(self.poles.size - 1, 0, -1):
                if (difference := other.poles.at[n] - self.poles.at[n]) > 0:
                    for_self.put(n, difference)
                    self.poles.at[n] += difference
                elif difference:
                    for_other.put(n, -difference)
            if for_self.size:
                self.numerator = _times(self.numerator, _as_binomials(for_self))  # type: ignore[assignment]
            if for_other.size:
                summand = _times(summand, _as_binomials(for_other))  # type: ignore[assignment]
        self.numerator.add_all(summand, 0, 1)

    def cancel(self) -> None:
        """Divide the numerator, which must be tidy, by every factor of the denominator that it has."""
        for n in range(self.poles.size - 1, 0, -1):
            while self.poles.at[n] and self._may_vanish_at(n):
                divisor = Cells()
                divisor.put(n, -1)
                if (quotient := _times(self.numerator, _as_binomials(divisor))) is None:
                    break
                self.numerator = quotient
                self.poles.at[n] -= 1

    def _may_vanish_at(self, order: int) -> bool:
        for i in range(self.numerator.size):
            c = self.numerator.coefficient(i)
            self.numerator.table.spend(4 * _PASS_COST + 2 * c.cost())
            if not c.may_vanish_at(order):
                return False
        return True

    def over_binomials(self) -> list[tuple[int, int]]:
        """Extend the denominator to a product of powers ``(1 - q^k)^e``, and give those pairs."""
        binomials, excess = binomial_cover(
            {n: self.poles.at[n] for n in range(self.poles.size) if self.poles.at[n]}
        )
        if excess:
            powers = Cells()
            for n, e in excess.items():
                powers.put(n, e)
            self.numerator = _times(self.numerator, _as_binomials(powers))  # type: ignore[assignment]
        return binomials

    def push_poles(self, stack: FactorStack) -> None:
        for n in range(self.poles.size):
            if self.poles.at[n]:
                stack.push(self.numerator.table.power_of_q(-n), self.poles.at[n])


def added_up(fractions: list[FoldedFraction]) -> FoldedFraction:
    """The sum of one or more fractions, which are used up. Each meets a neighbour, so few get long."""
    fractions.sort()
    count, gap = len(fractions), 1
    while gap < count:
        i = 0
        while i + gap < count:
            first = fractions[i]
            first.add(fractions[i + gap])
            fractions[i + gap] = first  # frees the summand
            i += 2 * gap
        gap *= 2
    return fractions[0]


def folded_part(source: TermTable, term: int) -> FoldedFraction:
    """A term's numerator over those of its factors that fold. The term is used up."""
    fraction = FoldedFraction(source.taken(term))
    for i in range(source.starts.at[term], source.starts.at[term + 1]):
        if degree := source.table.folded_degree(source.monomial(i)):
            fraction.divide(degree, source.power(i))
    return fraction


def class_sum(source: TermTable, members: list[int]) -> FoldedFraction | None:
    """The folded parts of like terms, added up and reduced. None for 0. The terms are used up."""
    total = added_up([folded_part(source, term) for term in members])
    if not total.numerator.tidy():
        return None
    if len(members) > 1 or total.numerator.size == 1:  # many coefficients seldom share a divisor
        total.cancel()
    return total


def settled(source: TermTable) -> TermTable:
    """The same sum in as few terms as folding allows. The source is used up."""
    if source.table.folded < 0:
        return source
    target, stack = TermTable(source.table), FactorStack(source.table)
    for members in source.like_terms():
        if (total := class_sum(source, members)) is not None:
            stack.unwind(0)
            source.push_unfolded(members[0], stack)
            total.push_poles(stack)
            target.numerator(stack).add_all(total.numerator, 0, 1)
    return target
