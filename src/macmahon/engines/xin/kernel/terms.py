"""A sum of terms, as a hash table from denominators to numerators.

A factor ``(1 - m)^e`` is the word ``e·2^32 + m``, and a denominator is a run of those in any order.
"""

from __future__ import annotations

from macmahon import costs

from . import memory
from .cells import Cells, HashIndex
from .monomials import MonomialTable
from .numerators import Numerator

_MONOMIAL = 2**32 - 1
_SORTED_FROM = 500
"""Classes of terms."""
_TERM_COST, _NEW_TERM_COST, _FACTOR_COST = costs.KERNEL.term, costs.KERNEL.new_term, costs.KERNEL.factor


class FactorStack:
    """A denominator that is built by pushing factors, and taken back by unwinding.

    It holds each monomial's power and a key that is linear in those, so nothing needs sorting.
    """

    def __init__(self, table: MonomialTable) -> None:
        self._table, self._pushed = table, Cells()
        self.key, self.monomials, self.powers = 0, Cells(), Cells()
        self.shift, self.sign = 0, 1

    def push(self, m: int, e: int) -> None:
        if m >= self.powers.size:
            self.powers.pad(m + 1)
        power = self.powers.at[m]
        self.powers.at[m] = memory.fitted(power + e, 31)
        if not power:
            self.monomials.append(m)
        self.key += e * self._table.tag(m)
        self._pushed.append(e << 32 | m)

    def change(self, m: int, e: int) -> None:
        """Add to the power of a factor that was pushed. The caller takes that back before it unwinds."""
        self.powers.at[m] = memory.fitted(self.powers.at[m] + e, 31)
        self.key += e * self._table.tag(m)

    def height(self) -> int:
        return self._pushed.size

    def unwind(self, height: int) -> None:
        """Take back all but the first pushes, and forget ``shift`` and ``sign``."""
        self.shift, self.sign = 0, 1
        pushed, powers, key, i = self._pushed.at, self.powers.at, self.key, self._pushed.size
        while i > height:
            i -= 1
            m, e = pushed[i] & _MONOMIAL, pushed[i] >> 32
            key -= e * self._table.tag(m)
            powers[m] -= e
            if not powers[m]:
                self.monomials.size -= 1
        self.key, self._pushed.size = key, i

    def divide(self, m: int, e: int) -> int:
        """Push a factor with its positive monomial, which is returned, by ``1/(1 - 1/m) = -m/(1 - m)``.

        What that moves to the numerator gathers in the monomial ``shift`` and in ``sign``.
        """
        positive = self._table.positive(m)
        self.push(positive, e)
        if positive != m:
            self.shift = self._table.product(self.shift, e, positive)
            self.sign = -self.sign if e & 1 else self.sign
        return positive


class TermTable:
    """Terms are numbered as they come. A term's factors lie in ``factors``, from its entry in ``starts``."""

    def __init__(self, table: MonomialTable) -> None:
        self.table, self.count, self.results = table, 0, 0
        self.factors, self.starts, self._index = Cells(), Cells(), HashIndex()
        self.starts.append(0)
        self.numerators: list[Numerator] = []

    def number(self, denominator: FactorStack) -> int:
        """That of the term with this denominator. A new one has the numerator 0."""
        size, powers, known = denominator.monomials.size, denominator.powers.at, denominator.powers.size
        self.table.spend(_TERM_COST + _FACTOR_COST * size)
        term, factors = self._index.first(denominator.key), self.factors.at
        while term >= 0:
            start, stop = self.starts.at[term], self.starts.at[term + 1]
            if stop - start == size:
                for i in range(start, stop):
                    m = factors[i] & _MONOMIAL
                    if m >= known or powers[m] != factors[i] >> 32:
                        break
                else:
                    return term
            term = self._index.next()
        self.table.spend(_NEW_TERM_COST + 4 * _FACTOR_COST * size)
        self.factors.reserve(self.factors.size + size)
        start, factors, monomials = self.factors.size, self.factors.at, denominator.monomials.at
        for i in range(size):
            factors[start + i] = powers[monomials[i]] << 32 | monomials[i]
        self.factors.size += size
        self.starts.append(self.factors.size)
        self.numerators.append(Numerator(self.table))
        self.count += 1
        return self._index.add(denominator.key)

    def numerator(self, denominator: FactorStack) -> Numerator:
        """Where all terms with this denominator add up."""
        self.results += 1
        return self.numerators[self.number(denominator)]

    def taken(self, term: int) -> Numerator:
        """A term's numerator, which the table gives up so that its memory can be freed."""
        numerator = self.numerators[term]
        self.numerators[term] = None  # type: ignore[call-overload]
        return numerator

    def monomial(self, i: int) -> int:
        """That of the factor at a place in ``factors``."""
        return self.factors.at[i] & _MONOMIAL

    def power(self, i: int) -> int:
        return self.factors.at[i] >> 32

    def neighbourhood(self, term: int, coarseness: int) -> int:
        """A hash of 20 bits of the factors that do not fold, without so many low bits of their powers.

        It is the same in every table. Terms that share it have many results in common.
        """
        key, table, factors = 0, self.table, self.factors.at
        for i in range(self.starts.at[term], self.starts.at[term + 1]):
            if table.folded < 0 or not table.folded_degree(factors[i] & _MONOMIAL):
                key += (1 + (factors[i] >> 32 + coarseness)) * table.tag(factors[i] & _MONOMIAL)
        return key >> 40 & 0xFFFFF

    def like_terms(self) -> list[list[int]]:
        """The terms other than 0, in classes that differ only in the factors that fold.

        Classes with like results follow each other, so that those meet while they are in the cache.
        """
        classes: list[list[int]] = []
        alike, stack = TermTable(self.table), FactorStack(self.table)
        for term in range(self.count):
            numerator = self.numerators[term]
            if not numerator.tidy():
                continue
            if self.table.folded >= 0:
                stack.unwind(0)
                self.push_unfolded(term, stack)
                if (known := alike.number(stack)) < len(classes):
                    classes[known].append(term)
                    continue
            classes.append([term])
        if len(classes) < _SORTED_FROM:
            return classes
        keys = []
        for members in classes:
            term = members[0]
            keys.append(
                self.neighbourhood(term, 3) << 40
                | self.neighbourhood(term, 2) << 20
                | self.neighbourhood(term, 1)
            )
        return [classes[i] for i in sorted(range(len(keys)), key=keys.__getitem__)]

    def push_unfolded(self, term: int, stack: FactorStack) -> None:
        for i in range(self.starts.at[term], self.starts.at[term + 1]):
            if not self.table.folded_degree(self.monomial(i)):
                stack.push(self.monomial(i), self.power(i))
