"""The two containers that all tables of the kernel are made of."""

from . import memory

_GOLDEN = 0x61C8864680B583EB
"""Knuth's multiplier for a hash, in 64 bits."""
_HASH = 2**31 - 1


class Cells:
    """A row of words that grows at its end. The first ``size`` entries of ``at`` are in use."""

    def __init__(self) -> None:
        self.size, self._room = 0, 8
        self.at = memory.inside(self, 8)

    def __dealloc__(self) -> None:
        if self._room > 8:
            memory.release(self.at)

    def reserve(self, room: int) -> None:
        if room > self._room:
            room += max(room // 2, 16)
            self.at = memory.resized(self.at, room) if self._room > 8 else memory.moved(self.at, 8, room)
            self._room = room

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
    """Numbers items from 0 as they come, and finds those that may have a given key, by linear probing.

    A slot holds 31 bits of the key's hash, and below them 1 + the item.
    """

    def __init__(self) -> None:
        self.count, self._mask, self._slot, self._hash = 0, 31, 0, 0
        self._slots = memory.zeros(32)

    def __dealloc__(self) -> None:
        memory.release(self._slots)

    def first(self, key: int) -> int:
        """An item that may have this key, or -1."""
        self._hash = key * _GOLDEN >> 33 & _HASH
        self._slot = self._hash - 1
        return self.next()

    def next(self) -> int:
        """Another such item, or -1."""
        slot = self._slot + 1 & self._mask
        while (word := self._slots[slot]) and word >> 32 != self._hash:
            slot = slot + 1 & self._mask
        self._slot = slot
        return (word & _HASH) - 1

    def add(self, key: int) -> int:
        self.count = memory.fitted(self.count + 1, 30)
        if 2 * self.count > self._mask:
            old, size = self._slots, self._mask + 1
            self._slots = memory.zeros(2 * size)
            self._mask = 2 * size - 1
            for slot in range(size):
                if old[slot]:
                    self._enter(old[slot])
            memory.release(old)
        self._enter((key * _GOLDEN >> 33 & _HASH) << 32 | self.count)
        return self.count - 1

    def _enter(self, word: int) -> None:
        slot = word >> 32 & self._mask
        while self._slots[slot]:
            slot = slot + 1 & self._mask
        self._slots[slot] = word
