"""The search for a vector that lies below a given one in every coordinate, on machine words.

Each block of 64 vectors has, for each coordinate and level, the bits of those that are at most at that level.
"""

from array import array
from collections.abc import Sequence

MOST = 1 << 61
"""Entries must be below this, so that a sum of two fits a word."""


def _level(entry: int) -> int:
    """A rising function with 64 values, which is exact on small entries."""
    level = 0
    while entry >= 16:
        entry, level = entry >> 1, level + 8
    return min(level + entry, 63)


class Reducers:
    """A growing list of nonnegative vectors. A search looks among the first ``count`` at least."""

    def __init__(self, size: int) -> None:
        self._size, self._count, self._compared = size, 0, 0
        self._entries, self._at_most = array("q", [0]) * (64 * size), array("Q", [0]) * (64 * size)
        self._vector, self._places = array("q", [0]) * size, array("q", [0]) * size

    def add(self, vector: Sequence[int]) -> None:
        size, count = self._size, self._count
        if count * size == len(self._entries):
            self._entries = array("q", bytes(self._entries) + bytes(8 * count * size))
            self._at_most = array("Q", bytes(self._at_most) + bytes(8 * count * size))
        bit = 1
        bit <<= count & 63
        for j in range(size):
            self._entries[count * size + j] = vector[j]
            for level in range(_level(self._entries[count * size + j]), 64):
                self._at_most[((count >> 6) * size + j) * 64 + level] |= bit
        self._count += 1

    def comparisons(self) -> int:
        """How many vectors the bits have let through since the last call. Large entries make them many."""
        compared, self._compared = self._compared, 0
        return compared

    def reduce(self, vector: Sequence[int], count: int) -> bool:
        for j in range(self._size):
            self._vector[j] = vector[j]
        return self._is_reduced(count)

    def sums(self, up: int, bound: int, start: int, stop: int, bounds: Sequence[int], count: int) -> list:  # type: ignore[type-arg]
        """The irreducible sums of the vector at ``up`` with those in a range, each with the latter's place.

        The first two entries are the positive and the negative part of a value, and these cancel. Values
        fall along the range. A vector is added only to those whose value is less in size than its bound.
        """
        size, found = self._size, []
        height = self._entries[up * size]
        for down in range(start, stop):
            depth = self._entries[down * size + 1]
            if depth >= bound:
                break
            if height >= bounds[down]:
                continue
            for j in range(2, size):
                self._vector[j] = self._entries[up * size + j] + self._entries[down * size + j]
            self._vector[0], self._vector[1] = max(height - depth, 0), max(depth - height, 0)
            if not self._is_reduced(count):
                found.append((tuple([self._vector[j] for j in range(size)]), down))
        return found

    def _is_reduced(self, count: int) -> bool:
        size = self._size
        for j in range(size):
            self._places[j] = j * 64 + _level(self._vector[j])
        for block in range((count + 63) >> 6):
            start = block * 64 * size
            bits, j = self._at_most[start + self._places[0]], 1
            while bits and j < size:
                bits, j = bits & self._at_most[start + self._places[j]], j + 1
            while bits:
                if bits & 1:
                    j, self._compared = 0, self._compared + 1
                    while j < size and self._entries[start + j] <= self._vector[j]:
                        j += 1
                    if j == size:
                        return True
                bits, start = bits >> 1, start + size
        return False
