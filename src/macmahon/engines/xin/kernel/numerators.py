"""A numerator: monomials by their numbers, each with a dense coefficient."""

from __future__ import annotations

from macmahon import costs

from . import memory
from .cells import HashIndex
from .monomials import MonomialTable
from .polynomials import DensePolynomial

_SCANNED = 8
"""Monomials. A longer numerator gets an index."""
_WINDOW_BITS = 16
"""The index tells coefficients of one monomial apart by their lowest degrees, to within so many bits."""
_PADDING = 128
"""Zeros that a sum may always put between two coefficients. Those far apart stay two, and so stay sparse."""
_MONOMIAL_COST = costs.KERNEL.monomial


def _key(m: int, low: int) -> int:
    return m + ((low >> _WINDOW_BITS - 1) + 1 >> 1 << 32)


class Numerator:
    """A monomial may occur several times, and a coefficient may be 0 until `tidy` is called."""

    def __init__(self, table: MonomialTable) -> None:
        self.table, self.size = table, 0
        self.monomials = memory.zeros(1)
        self.coefficients: list[DensePolynomial] = []
        self._index: HashIndex | None = None

    def __dealloc__(self) -> None:
        memory.release(self.monomials)

    def items(self) -> list[tuple[int, DensePolynomial]]:
        return [(self.monomials[i], self.coefficients[i]) for i in range(self.size)]

    def append(self, m: int, c: DensePolynomial) -> None:
        """Add a monomial as it is, with no search for its like. `add` may follow only if it is free of q."""
        if self.size and not self.size & self.size - 1:
            self.monomials = memory.resized(self.monomials, 2 * self.size)
        self.monomials[self.size] = m
        self.coefficients.append(c)
        self.size += 1

    def add(self, m: int, c: DensePolynomial, weight: int) -> None:
        """Add ``weight·c·m``. The power of q goes from the monomial to the coefficient."""
        table, shift = self.table, 0
        table.spend(_MONOMIAL_COST + c.cost())
        if table.folded >= 0 and (shift := table.entry(m, table.folded)):
            m = table.bare(m)
        if (i := self._place(m, c.low + shift, c.length)) >= 0:
            known = self.coefficients[i]
            self.coefficients[i] = known.plus(c, weight, shift)
            return
        if self._index is not None:
            self._index.add(_key(m, c.low + shift))
        if weight == 1 and not shift:
            c.is_shared = True
            self.append(m, c)
        else:
            self.append(m, c.multiple(weight, shift))

    def add_long(self, m: int, c: DensePolynomial, weight: int) -> None:
        """The same for a weight of any size."""
        if weight.bit_length() < 63:
            self.add(m, c, weight)
        else:
            self.table.spend(8 * _MONOMIAL_COST + c.cost() * weight.bit_length() / 15)
            self.add(m, c.long_multiple(weight), 1)

    def add_shifted(self, other: Numerator, shift: int, weight: int) -> None:
        """Add another numerator, times the monomial ``shift`` and a weight."""
        for i in range(other.size):
            self.add(self.table.product(other.monomials[i], 1, shift), other.coefficients[i], weight)

    def holds(self, m: int, low: int) -> bool:
        """Whether a monomial is there, with a coefficient near this degree."""
        return self._place(self.table.bare(m), low, 1) >= 0

    def _place(self, m: int, low: int, length: int) -> int:
        """Where a coefficient of this extent is to be added, or -1."""
        if self.size <= _SCANNED:
            for i in range(self.size):
                if self.monomials[i] == m and self._is_near(i, low, length):
                    return i
            return -1
        if self._index is None:
            index = HashIndex()
            for i in range(self.size):
                known = self.coefficients[i]
                index.add(_key(self.monomials[i], known.low))
            self._index = index
        i = self._index.first(_key(m, low))
        while i >= 0 and not (self.monomials[i] == m and self._is_near(i, low, length)):
            i = self._index.next(i)
        return i

    def _is_near(self, i: int, low: int, length: int) -> bool:
        known = self.coefficients[i]
        return max(low - known.low - known.length, known.low - low - length) <= _PADDING + length + known.length

    def tidy(self) -> bool:
        """Drop all zeros. False if nothing is left."""
        size = 0
        for i in range(self.size):
            c = self.coefficients[i]
            if c.trim():
                self.monomials[size], self.coefficients[size] = self.monomials[i], c
                size += 1
        if size < self.size:
            del self.coefficients[size:]
        self.size, self._index = size, None
        return size > 0
