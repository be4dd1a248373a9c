"""Rows of exponents in words, each stored once and known by its number. The row of zeros has the number 0."""

from collections.abc import Sequence

from macmahon.terms import Exponents

from .cells import Cells, HashIndex

_BASE = 0x2545F4914F6CDD1D
"""A row's key is its value as a polynomial at this point, so the key of a sum is the sum of the keys."""
_SAFE = 2.0**61


class ExponentRows:
    def __init__(self, size: int) -> None:
        self.size, self.count = size, 0
        self._cells, self._index = Cells(), HashIndex()
        self._keys, self._heights = Cells(), Cells()
        self.number((0,) * size)

    def entry(self, m: int, position: int) -> int:
        return self._cells.at[m * self.size + position]

    def exponents(self, m: int) -> Exponents:
        return tuple([self._cells.at[i] for i in range(m * self.size, (m + 1) * self.size)])

    def tag(self, m: int) -> int:
        """A hash of the row that is not linear in it, and is the same in every table."""
        key = (self._keys.at[m] + 1) * _BASE
        return (key ^ key >> 29) * _BASE

    def number(self, exponents: Sequence[int]) -> int:
        new = self._new_row()
        for i in range(self.size):
            self._cells.at[new + i] = exponents[i]
        return self._found(self._key_of_new_row())

    def read(self, source: Cells, start: int) -> int:
        """The number of the row that `write` has left there."""
        new = self._new_row()
        for i in range(self.size):
            self._cells.at[new + i] = source.at[start + i]
        return self._found(self._key_of_new_row())

    def write(self, m: int, target: Cells) -> None:
        target.reserve(target.size + self.size)
        size, cells, end = self.size, self._cells.at, target.size
        for i in range(size):
            target.at[end + i] = cells[m * size + i]
        target.size += size

    def product(self, a: int, k: int, b: int) -> int:
        """The number of the monomial ``a·b^k``."""
        if not k or not b:
            return a
        if self._heights.at[a] + abs(float(k)) * self._heights.at[b] > _SAFE:
            return self._exactly(1, a, k, b, 1)
        new = self._new_row()
        size, cells = self.size, self._cells.at
        for i in range(size):
            cells[new + i] = cells[a * size + i] + k * cells[b * size + i]
        return self._found(self._keys.at[a] + k * self._keys.at[b])

    def root(self, j: int, a: int, k: int, b: int, divisor: int) -> int:
        """The number of the monomial whose power ``divisor`` is ``a^j·b^k``. There must be one."""
        if abs(float(j)) * self._heights.at[a] + abs(float(k)) * self._heights.at[b] > _SAFE:
            return self._exactly(j, a, k, b, divisor)
        new = self._new_row()
        size, cells = self.size, self._cells.at
        for i in range(size):
            cells[new + i] = (j * cells[a * size + i] + k * cells[b * size + i]) // divisor
        return self._found(self._key_of_new_row())

    def _exactly(self, j: int, a: int, k: int, b: int, divisor: int) -> int:
        """The same through Python's integers, so that only the result has to fit."""
        return self.number([(j * x + k * y) // divisor for x, y in zip(self.exponents(a), self.exponents(b))])

    def without(self, m: int, start: int, stop: int) -> int:
        """The number of the monomial with zeros at this range of positions."""
        new = self._new_row()
        for i in range(self.size):
            self._cells.at[new + i] = 0 if start <= i < stop else self._cells.at[m * self.size + i]
        return self._found(self._key_of_new_row())

    def content(self, m: int) -> int:
        """The greatest common divisor of the exponents, with the sign of the last that is not 0."""
        common = last = 0
        for i in range(m * self.size, (m + 1) * self.size):
            if entry := self._cells.at[i]:
                last, entry = entry, abs(entry)
                while entry and common != 1:
                    common, entry = entry, common % entry
        return common if last > 0 else -common

    def _new_row(self) -> int:
        """Where the next row is to be written."""
        self._cells.reserve((self.count + 1) * self.size)
        return self.count * self.size

    def _key_of_new_row(self) -> int:
        key = 0
        for i in range(self.count * self.size, (self.count + 1) * self.size):
            key = key * _BASE + self._cells.at[i]
        return key

    def _found(self, key: int) -> int:
        """The number of the row that was just written. It is kept if it is new."""
        size, cells, new = self.size, self._cells.at, self.count * self.size
        m = self._index.first(key)
        while m >= 0:
            difference = 0
            for i in range(size):
                difference |= cells[m * size + i] ^ cells[new + i]
            if not difference:
                return m
            m = self._index.next()
        height = 0
        for i in range(new, new + size):
            height |= -cells[i] if cells[i] < 0 else cells[i]
        if height >> 62:
            raise OverflowError
        self._heights.append(height)
        self._keys.append(key)
        self.count = self.count + 1
        return self._index.add(key)
