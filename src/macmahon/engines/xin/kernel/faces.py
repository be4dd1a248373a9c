"""The walk through the faces of a cone that `peeling` describes.

A face is the set of its rays, as bits in words, and is known by its number. The face with no ray is 0.
"""

from __future__ import annotations

from functools import reduce
from heapq import heappop, heappush
from operator import or_
from typing import Any

from macmahon import costs

from . import folding
from .cells import Cells, HashIndex
from .folding import FoldedFraction
from .numerators import Numerator
from .terms import FactorStack, TermTable

_BITS, _ODD = 62, 0x2545F4914F6CDD1D
_FIVES, _THREES, _NIBBLES = 0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F
_FACE_COST, _WORD_COST = costs.KERNEL.fraction, costs.KERNEL.limb
_QUEUED_COST = costs.KERNEL.queued_face


def _append_words(bits: int, count: int, target: Cells) -> None:
    mask = 2**62 - 1
    for _ in range(count):
        target.append(bits & mask)
        bits >>= _BITS


def _bit_count(word: int) -> int:
    word = word - (word >> 1 & _FIVES)
    word = (word & _THREES) + (word >> 2 & _THREES)
    word = word + (word >> 4) & _NIBBLES
    word += word >> 8
    word += word >> 16
    return word + (word >> 32) & 127


class FaceWalk:
    """Each ray is the set of its factors, as bits, and has a degree in q. The first ray of a face is pulled.

    ``holders`` has for each factor the set of the rays that use it.
    """

    def __init__(self, numerator: Numerator, rays: list[int], degrees: list[int], holders: list[int]) -> None:
        self._table, self._rays, self._degrees = numerator.table, rays, degrees
        self._length = len(rays) // _BITS + 1
        self._holders, self._words, self._index = Cells(), Cells(), HashIndex()
        for bits in holders:
            _append_words(bits, self._length, self._holders)
        self._starts, self._sizes, self._signs = Cells(), Cells(), Cells()
        """For each face, where its words begin, and its number of rays."""
        self._free = Cells()
        """Where the words of visited faces began. Only smaller faces follow, so those are not met again."""
        self._firsts, self._new, self._met = Cells(), Cells(), Cells()
        self._summands: dict[int, list[Any]] = {}
        self._queue: list[int] = []
        """Each face in the low 30 bits, and its negated size above them."""
        self.visited = 0
        self._new.pad(self._length)
        self._number(0)
        self._new.size = 0
        _append_words(int("0" + "1" * len(rays), 2), self._length, self._new)
        cone = self._number(0)
        self._facets = Cells()
        for factor in range(len(holders)):
            self._facets.append(factor)
        self._facets = self._largest_parts(cone, reduce(or_, rays, 0))
        """A factor for each facet of the cone. Those cut out the facets of every face."""
        self._hand_on(cone, FoldedFraction(numerator), 1)

    @property
    def waiting(self) -> int:
        return len(self._queue)

    def advance(self, enough: float) -> TermTable | None:
        """Visit faces, the largest first, until the meter shows so much. Gives the sum at the end."""
        while self._table.work <= enough:
            face = heappop(self._queue) & 0x3FFFFFFF
            total = self._sum(self._summands.pop(face))
            total.numerator.tidy()
            self.visited += 1
            if not face:
                answer, stack = TermTable(self._table), FactorStack(self._table)
                total.push_poles(stack)
                answer.numerator(stack).add_all(total.numerator, 0, 1)
                return answer
            ray = self._first_ray(face)
            total.divide(self._degrees[ray], 1)
            smaller = self._inclusion_exclusion(face, self._rays[ray])
            for i in range(smaller.size):
                other = smaller.at[i]
                if other != face and self._signs.at[other]:
                    self._hand_on(other, total, self._signs.at[other])
                self._signs.at[other] = 0
            self._firsts.at[face] = -1
            self._free.append(self._starts.at[face])
        return None

    def _hand_on(self, face: int, fraction: FoldedFraction, weight: int) -> None:
        if (summands := self._summands.get(face)) is None:
            summands = self._summands[face] = []
            heappush(self._queue, face - (self._sizes.at[face] << 30))
            self._table.spend(min(len(self._queue) / 50, _QUEUED_COST))
        summands.append(fraction)
        summands.append(weight)

    def _sum(self, summands: list[Any]) -> FoldedFraction:
        """Of fractions that stay as they are, each followed by its weight. Few have different poles."""
        sums: list[FoldedFraction] = []
        for i in range(0, len(summands), 2):
            fraction = summands[i]
            for known in sums:
                if not known.compared(fraction):
                    known.numerator.add_all(fraction.numerator, 0, summands[i + 1])
                    break
            else:
                sums.append(fraction.multiple(summands[i + 1]))
        return folding.added_up(sums)

    def _first_ray(self, face: int) -> int:
        word = self._words.at[self._starts.at[face] + self._firsts.at[face]]
        return self._firsts.at[face] * _BITS + _bit_count((word & -word) - 1)

    def _inclusion_exclusion(self, face: int, ray: int) -> Cells:
        """The union of the parts of a face that each lack one factor of a ray, as a signed sum of faces.

        Gives the faces. Their signs are left in ``_signs``.
        """
        faces, changes, factors = Cells(), Cells(), self._largest_parts(face, ray)
        faces.append(face)
        self._signs.at[face] = -1
        for i in range(factors.size):
            changes.size = 0
            for k in range(faces.size):
                changes.append(self._signs.at[faces.at[k]])
            for k in range(changes.size):
                if changes.at[k]:
                    other = self._without(faces.at[k], factors.at[i])
                    self._signs.at[other] -= changes.at[k]
                    if self._met.get(other) != self.visited:
                        self._met.put(other, self.visited)
                        faces.append(other)
        return faces

    def _largest_parts(self, face: int, ray: int) -> Cells:
        """Factors of the ray, one for each largest part of the face that lacks a factor."""
        factors, digits = Cells(), format(ray, "b").encode()
        for k in range(self._facets.size):
            if (factor := self._facets.at[k]) >= len(digits) or digits[len(digits) - 1 - factor] != 49:
                continue
            i = 0
            while i < factors.size and not self._implies(face, factors.at[i], factor):
                i += 1
            if i == factors.size:
                kept = 0
                for i in range(factors.size):
                    factors.at[kept] = factors.at[i]
                    kept += not self._implies(face, factor, factors.at[i])
                factors.size = kept
                factors.append(factor)
        return factors

    def _implies(self, face: int, first: int, second: int) -> bool:
        """Whether each ray of the face that uses the first factor uses the second."""
        words, holders, start = self._words.at, self._holders.at, self._starts.at[face]
        first, second, i = first * self._length, second * self._length, self._firsts.at[face]
        while i < self._length and not words[start + i] & holders[first + i] & ~holders[second + i]:
            i += 1
        self._table.spend(10 + 4 * _WORD_COST * (i - self._firsts.at[face]))
        return i == self._length

    def _without(self, face: int, factor: int) -> int:
        """The part of a face that lacks a factor."""
        new, words, holders, length = self._new.at, self._words.at, self._holders.at, self._length
        first, start = self._firsts.at[face], self._starts.at[face]
        for i in range(first, length):
            new[i] = words[start + i] & ~holders[factor * length + i]
        self._table.spend(_FACE_COST + 6 * _WORD_COST * (length - first))
        return self._number(first)

    def _number(self, first: int) -> int:
        """That of the face in ``_new``, which has no ray before this word."""
        new, words, length, key = self._new.at, self._words.at, self._length, 0
        while first < length and not new[first]:
            first += 1
        for i in range(first, length):
            key += (new[i] ^ new[i] >> 29) * (_ODD + 2 * i)
        face = self._index.first(key)
        while face >= 0:
            if self._firsts.at[face] == first:
                start, difference = self._starts.at[face], 0
                for i in range(first, length):
                    difference |= words[start + i] ^ new[i]
                if not difference:
                    return face
            face = self._index.next()
        if not self._free.size:
            self._free.append(self._words.size)
            self._words.pad(self._words.size + length)
        self._free.size -= 1
        start, size, words = self._free.at[self._free.size], 0, self._words.at
        for i in range(first, length):
            words[start + i] = new[i]
            size += _bit_count(new[i])
        self._starts.append(start)
        self._firsts.append(first)
        self._sizes.append(size)
        self._signs.append(0)
        return self._index.add(key)
