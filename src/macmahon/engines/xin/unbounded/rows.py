"""The kernel's `ExponentRows` as tuples."""

from collections.abc import Sequence
from math import gcd

from macmahon.engines.xin.kernel.cells import Cells
from macmahon.terms import Exponents


class ExponentRows:
    def __init__(self, size: int) -> None:
        self.size, self.count = size, 0
        self._rows: list[Exponents] = []
        self._numbers: dict[Exponents, int] = {}
        self._products: dict[tuple[int, int, int], int] = {}
        self._tags: list[int] = []
        self.exponents, self.tag = self._rows.__getitem__, self._tags.__getitem__
        self.number((0,) * size)

    def entry(self, m: int, position: int) -> int:
        return self._rows[m][position]

    def number(self, exponents: Sequence[int]) -> int:
        row = tuple(exponents)
        if (m := self._numbers.setdefault(row, self.count)) == self.count:
            self.count += 1
            self._rows.append(row)
            self._tags.append(hash((row, sum(row))))  # -1 and -2 have the same hash
        return m

    def read(self, source: Cells, start: int) -> int:
        return self.number(source.at[start : start + self.size])

    def write(self, m: int, target: Cells) -> None:
        target.reserve(target.size + self.size)
        target.at[target.size : target.size + self.size] = self._rows[m]
        target.size += self.size

    def product(self, a: int, k: int, b: int) -> int:
        if not k or not b:
            return a
        if (m := self._products.get((a, k, b))) is None:
            row = [x + k * y for x, y in zip(self._rows[a], self._rows[b])]
            m = self._products[a, k, b] = self.number(row)
        return m

    def root(self, j: int, a: int, k: int, b: int, divisor: int) -> int:
        return self.number([(j * x + k * y) // divisor for x, y in zip(self._rows[a], self._rows[b])])

    def without(self, m: int, start: int, stop: int) -> int:
        row = self._rows[m]
        return self.number(row[:start] + (0,) * (stop - start) + row[stop:])

    def content(self, m: int) -> int:
        row = self._rows[m]
        return gcd(*row) if next(filter(None, reversed(row)), 0) > 0 else -gcd(*row)
