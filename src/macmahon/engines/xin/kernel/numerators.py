# cython: overflowcheck=True
"""A numerator: a list of entries, each a monomial free of q, a power of q, and a coefficient.

A coefficient that is one word lies in its entry. Any other is a `DensePolynomial`, which entries may share.
"""

from __future__ import annotations

from macmahon import costs

from . import memory, polynomials
from .cells import HashIndex
from .monomials import MonomialTable
from .polynomials import SLOWDOWN, DensePolynomial

_SCANNED = 8
"""Entries. A longer numerator gets an index."""
_WINDOW_BITS = 16
"""The index tells entries of one monomial apart by their lowest degrees in q, to within so many bits."""
_PADDING = 128
"""Zeros that a sum may always put between two coefficients. Those far apart stay two, and so stay sparse."""
_IN_WORDS = SLOWDOWN == 1
_MONOMIAL_COST, _DENSE_COST, _FRESH = costs.KERNEL.monomial, costs.KERNEL.dense, costs.KERNEL.fresh


def _key(m: int, low: int) -> int:
    return m + ((((low >> _WINDOW_BITS - 1) + 1 >> 1) & 0xFFFFFF) << 32)


class Numerator:
    """A monomial may occur several times, and a coefficient may be 0 until `tidy` is called.

    An entry is three words: twice its monomial, plus 1 for a dense coefficient; the power; the coefficient.
    """

    def __init__(self, table: MonomialTable) -> None:
        self.table, self.size, self._room = table, 0, 2
        self.entries = memory.inside(self, 6)
        self._index: HashIndex | None = None

    def __dealloc__(self) -> None:
        for i in range(self.size):
            if self.entries[3 * i] & 1:
                memory.drop(self.entries, 3 * i + 2)
        if self._room > 2:
            memory.release(self.entries)

    def monomial(self, i: int) -> int:
        return self.entries[3 * i] >> 1

    def shift(self, i: int) -> int:
        """The power of q that multiplies an entry's coefficient."""
        return self.entries[3 * i + 1]

    def is_dense(self, i: int) -> bool:
        return self.entries[3 * i] & 1 == 1

    def coefficient(self, i: int) -> DensePolynomial:
        if self.entries[3 * i] & 1:
            return memory.held(self.entries, 3 * i + 2)  # type: ignore[no-any-return]
        return polynomials.constant(self.entries[3 * i + 2])

    def append_word(self, m: int, shift: int, word: int) -> None:
        """The methods that append do not look for a like entry."""
        size = self.size
        if size == self._room:
            self.entries = (
                memory.resized(self.entries, 6 * size) if size > 2 else memory.moved(self.entries, 6, 12)
            )
            self._room = 2 * size
        self.entries[3 * size], self.entries[3 * size + 1] = 2 * m, memory.fitted(shift, 60)
        self.entries[3 * size + 2], self.size = word, size + 1

    def append_dense(self, m: int, shift: int, c: DensePolynomial) -> None:
        self.append_word(m, shift, 0)
        self._make_dense(self.size - 1, c)

    def append_as(self, m: int, shift: int, source: Numerator, i: int) -> None:
        """Append the coefficient of another numerator's entry."""
        if source.entries[3 * i] & 1:
            c = source.coefficient(i)
            c.is_shared = True
            self.append_dense(m, shift, c)
        else:
            self.append_word(m, shift, source.entries[3 * i + 2])

    def append(self, source: Numerator, i: int, k: int, z: int, by: int) -> None:
        """Append an entry of another numerator, times the monomials ``z^k`` and ``by``."""
        self.append_as(source.moved(i, k, z, by), source.moved_shift(i, k, z, by), source, i)

    def add(self, source: Numerator, i: int, k: int, z: int, by: int, weight: int) -> None:
        """Add an entry of another numerator, times the monomials ``z^k`` and ``by``, and times a weight."""
        if k or by:
            self.add_as(source.moved(i, k, z, by), source.moved_shift(i, k, z, by), source, i, weight)
        else:
            self.add_as(source.entries[3 * i] >> 1, source.entries[3 * i + 1], source, i, weight)

    def add_long(self, source: Numerator, i: int, k: int, z: int, by: int, weight: int) -> None:
        """The same for a weight of any size."""
        if not _IN_WORDS or weight.bit_length() < 63:
            self.add(source, i, k, z, by, weight)
        else:
            c = source.coefficient(i)
            self.table.spend(4 * _DENSE_COST + c.cost() * weight.bit_length() / 15)
            self._add_dense(
                source.moved(i, k, z, by), source.moved_shift(i, k, z, by), c.long_multiple(weight), 1
            )

    def add_all(self, source: Numerator, by: int, weight: int) -> None:
        """Add another numerator, times the monomial ``by`` and a weight."""
        for i in range(source.size):
            self.add(source, i, 0, 0, by, weight)

    def moved(self, i: int, k: int, z: int, by: int) -> int:
        """The monomial of an entry times ``z^k`` and ``by``, without their powers of q."""
        table, m = self.table, self.entries[3 * i] >> 1
        if not by:
            return table.product(m, k, table.bare(z)) if k else m
        # The two factors go together first. Their product recurs, so the table keeps fewer rows.
        return table.product(m, 1, table.product(table.bare(by), k, table.bare(z)) if k else table.bare(by))

    def moved_shift(self, i: int, k: int, z: int, by: int) -> int:
        """The power of q in that product."""
        table, shift = self.table, self.entries[3 * i + 1]
        if table.folded >= 0:
            shift += k * table.entry(z, table.folded) + table.entry(by, table.folded)
        return shift

    def add_as(self, m: int, shift: int, source: Numerator, i: int, weight: int) -> None:
        """Add the coefficient of another numerator's entry, times a weight."""
        word = source.entries[3 * i + 2]
        if source.entries[3 * i] & 1 or not memory.has_room(0, word, weight):
            self._add_dense(m, shift, source.coefficient(i), weight)
            return
        self.table.spend(_MONOMIAL_COST)
        if (place := self._place(m, shift, 1)) < 0:
            if self._index is not None:
                self._index.add(_key(m, shift))
            self.append_word(m, shift, word * weight)
        elif (
            not self.entries[3 * place] & 1
            and self.entries[3 * place + 1] == shift
            and memory.has_room(self.entries[3 * place + 2], word, weight)
        ):
            self.entries[3 * place + 2] += word * weight
        else:
            self._add_at(place, shift, polynomials.constant(word), weight)

    def _add_dense(self, m: int, shift: int, c: DensePolynomial, weight: int) -> None:
        self.table.spend(_MONOMIAL_COST)
        if (place := self._place(m, shift + c.low, c.length)) >= 0:
            self._add_at(place, shift, c, weight)
            return
        if self._index is not None:
            self._index.add(_key(m, shift + c.low))
        if weight == 1:
            c.is_shared = True
        else:
            self.table.spend(_DENSE_COST + _FRESH * c.cost())
            c = c.multiple(weight)
        self.append_dense(m, shift, c)

    def _add_at(self, place: int, shift: int, c: DensePolynomial, weight: int) -> None:
        known = self.coefficient(place)
        total = known.plus(c, weight, memory.fitted(shift, 60) - self.entries[3 * place + 1])
        self.table.spend(
            _DENSE_COST + c.cost() + (0 if total is known else _DENSE_COST + _FRESH * total.cost())
        )
        if total is not known or not self.entries[3 * place] & 1:
            self._make_dense(place, total)

    def _make_dense(self, i: int, c: DensePolynomial) -> None:
        if self.entries[3 * i] & 1:
            memory.drop(self.entries, 3 * i + 2)
        memory.hold(self.entries, 3 * i + 2, c)
        self.entries[3 * i] |= 1

    def has_neighbour(self, i: int, by: int) -> bool:
        """Whether an entry times a monomial would be added to one that is there."""
        return self._place(self.moved(i, 0, 0, by), self._low(i), 1) >= 0

    def _low(self, i: int) -> int:
        if self.entries[3 * i] & 1:
            return self.entries[3 * i + 1] + self.coefficient(i).low
        return self.entries[3 * i + 1]

    def _place(self, m: int, low: int, length: int) -> int:
        """The entry to which a coefficient of this extent is to be added, or -1."""
        if self.size <= _SCANNED:
            for i in range(self.size):
                if self.entries[3 * i] >> 1 == m and (self.table.folded < 0 or self._is_near(i, low, length)):
                    return i
            return -1
        if self._index is None:
            index = HashIndex()
            for i in range(self.size):
                index.add(_key(self.entries[3 * i] >> 1, self._low(i)))
            self._index = index
        i = self._index.first(_key(m, low))
        while i >= 0 and not (self.entries[3 * i] >> 1 == m and self._is_near(i, low, length)):
            i = self._index.next()
        return i

    def _is_near(self, i: int, low: int, length: int) -> bool:
        if self.table.folded < 0:
            return True
        own_low, own_length = self.entries[3 * i + 1], 1
        if self.entries[3 * i] & 1:
            known = self.coefficient(i)
            own_low, own_length = own_low + known.low, known.length
        return max(low - own_low - own_length, own_low - low - length) <= _PADDING + length + own_length

    def tidy(self) -> bool:
        """Drop all zeros. False if nothing is left."""
        size, entries = 0, self.entries
        for i in range(self.size):
            if self.coefficient(i).trim() if entries[3 * i] & 1 else entries[3 * i + 2] != 0:
                for k in range(3 if size < i else 0):
                    entries[3 * size + k] = entries[3 * i + k]
                size += 1
            elif entries[3 * i] & 1:
                memory.drop(entries, 3 * i + 2)
        self.size, self._index = size, None
        return size > 0
