"""The two containers that all tables of the kernel are made of."""

from . import memory

_GOLDEN = 0x61C8864680B583EB
"""Knuth's multiplier for a hash, in 64 bits."""


class Cells:
    """A row of words that grows at its end. The first ``size`` entries of ``at`` are in use."""

    def __init__(self) -> None:
        self.size, self._room = 0, 8
        self.at = memory.zeros(8)

    def __dealloc__(self) -> None:
        memory.release(self.at)

    def reserve(self, room: int) -> None:
        if room > self._room:
            self.at = memory.resized(self.at, room + room // 2)
            self._room = room + room // 2

    def append(self, word: int) -> None:
        if self.size == self._room:
            self.reserve(self.size + 1)
        self.at[self.size] = word
        self.size += 1

    def pad(self, size: int) -> None:
        """Append zeros up to this size."""
        if size > self.size:
            self.reserve(size)
            for i in range(self.size, size):
                self.at[i] = 0
            self.size = size

    def get(self, i: int) -> int:
        """The entry at a place, or 0 past the end."""
        return self.at[i] if i < self.size else 0

    def put(self, i: int, word: int) -> None:
        if i >= self.size:
            self.pad(i + 1)
        self.at[i] = word


class HashIndex:
    """Numbers items from 0 as they come, and finds those with a given key. Keys need not be distinct."""

    def __init__(self) -> None:
        self.count, self._mask = 0, 15
        self._heads = memory.zeros(16)
        self._links = memory.zeros(32)  # for each item, its key and 1 + the next item in its chain

    def __dealloc__(self) -> None:
        memory.release(self._heads)
        memory.release(self._links)

    def first(self, key: int) -> int:
        """The latest item with this key, or -1."""
        item = self._heads[key * _GOLDEN >> 32 & self._mask] - 1
        while item >= 0 and self._links[2 * item] != key:
            item = self._links[2 * item + 1] - 1
        return item

    def next(self, item: int) -> int:
        """The item before this one that has its key, or -1."""
        key, item = self._links[2 * item], self._links[2 * item + 1] - 1
        while item >= 0 and self._links[2 * item] != key:
            item = self._links[2 * item + 1] - 1
        return item

    def add(self, key: int) -> int:
        if self.count > self._mask:
            self._double()
        self._links[2 * self.count] = key
        self._link(self.count)
        self.count += 1
        return self.count - 1

    def _link(self, item: int) -> None:
        slot = self._links[2 * item] * _GOLDEN >> 32 & self._mask
        self._links[2 * item + 1] = self._heads[slot]
        self._heads[slot] = item + 1

    def _double(self) -> None:
        self._links = memory.resized(self._links, 4 * self.count)
        heads = memory.zeros(2 * self.count)
        memory.release(self._heads)
        self._heads, self._mask = heads, 2 * self.count - 1
        for item in range(self.count):
            self._link(item)
