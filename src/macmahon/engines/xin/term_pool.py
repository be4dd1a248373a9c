"""The terms that wait for one step, in parcels that the pool never opens.

Like terms must meet in one batch. A small pool goes whole to the first batch, which merges it and hands back
what it has no time for. A large one is dealt into buckets by a hash, and each batch merges its own buckets.
"""

from collections.abc import Iterator
from typing import NamedTuple

from macmahon.engines.xin.parcel import Parcel

BUCKETS = 64

WORDS_AT_ONCE = 800_000
"""A batch opens about so many, unless one bucket has more."""

_MERGED_FROM = 8_000_000
"""Bytes. A smaller pool is not merged while it fills."""


class Portion(NamedTuple):
    """Parcels that have left a pool for one batch."""

    parcels: list[Parcel]
    is_merged: bool = False
    """Whether no other terms of the pool are like these."""


class _Heap:
    """Parcels with like terms between them."""

    __slots__ = ("largest", "parcels", "size", "terms", "words")

    def __init__(self) -> None:
        self.parcels: list[Parcel] = []
        self.terms = self.words = self.size = self.largest = 0

    def add(self, parcel: Parcel) -> None:
        self.parcels.append(parcel)
        self.terms, self.words = self.terms + parcel.terms, self.words + parcel.opened_words
        self.size, self.largest = self.size + parcel.size, max(self.largest, parcel.opened_words)


_LOOSE = -1
"""In place of a bucket, for parcels that were not dealt."""


class TermPool:
    def __init__(self) -> None:
        self._heaps: dict[int, _Heap] = {}
        self._merged: list[Parcel] = []
        self.terms = self.size = 0
        """Like terms in different parcels count as several. The size is in bytes."""
        self.merging = 0
        """How many batches are out that only merge, and whose terms will come back."""

    def __iter__(self) -> Iterator[Parcel]:
        yield from self._merged
        for heap in self._heaps.values():
            yield from heap.parcels

    @property
    def has_buckets(self) -> bool:
        return len(self._heaps) > (_LOOSE in self._heaps)

    def add(self, parcels: list[Parcel]) -> None:
        """Accept one parcel, or one for each bucket."""
        for bucket, parcel in enumerate(parcels, _LOOSE if len(parcels) == 1 else 0):
            if parcel.terms:
                if bucket not in self._heaps:
                    self._heaps[bucket] = _Heap()
                self._heaps[bucket].add(parcel)
                self.terms, self.size = self.terms + parcel.terms, self.size + parcel.size

    def put_back(self, portion: Portion) -> None:
        for parcel in portion.parcels:
            if portion.is_merged:
                self._merged.append(parcel)
                self.terms, self.size = self.terms + parcel.terms, self.size + parcel.size
            else:
                self.add([parcel])

    def _taken(self, bucket: int) -> list[Parcel]:
        heap = self._heaps.pop(bucket)
        self.terms, self.size = self.terms - heap.terms, self.size - heap.size
        return heap.parcels

    def to_deal(self) -> Portion | None:
        """Loose parcels that must be dealt into the buckets before those can be taken."""
        if self._merged or (loose := self._heaps.get(_LOOSE)) is None:
            return None
        if sum([heap.words for heap in self._heaps.values()]) <= WORDS_AT_ONCE:
            return None
        if (
            not self.has_buckets
            and not self.merging
            and (len(loose.parcels) == 1 or loose.terms < 4 * BUCKETS)
        ):
            return None
        parcels, words, count = self._taken(_LOOSE), 0, 0
        while count < len(parcels) and words < WORDS_AT_ONCE:
            words, count = words + parcels[count].opened_words, count + 1
        self.put_back(Portion(parcels[count:]))
        return Portion(parcels[:count])

    def to_shrink(self) -> Portion | None:
        """Parcels whose merging is likely to free much memory: they have grown fourfold since the last."""
        parcels, words = list[Parcel](), 0
        for bucket, heap in list(self._heaps.items()) if self.size >= _MERGED_FROM else ():
            if heap.words > 4 * heap.largest and words < WORDS_AT_ONCE:
                parcels, words = parcels + self._taken(bucket), words + heap.words
        return Portion(parcels) if parcels else None

    def to_step(self, terms: float) -> Portion | None:
        """About so many terms, with all that are like them. None while some of those may be out to merge."""
        parcels: list[Parcel] = []
        while self._merged and (not parcels or terms >= self._merged[-1].terms):
            parcels.append(parcel := self._merged.pop())
            terms, self.terms, self.size = (
                terms - parcel.terms,
                self.terms - parcel.terms,
                self.size - parcel.size,
            )
        if parcels or self.merging:
            return Portion(parcels, is_merged=True) if parcels else None
        words, is_whole = 0, _LOOSE in self._heaps
        for bucket, heap in list(self._heaps.items()):
            if is_whole or not parcels or (terms > 0 and words < WORDS_AT_ONCE):
                parcels += self._taken(bucket)
                terms, words = terms - heap.terms, words + heap.words
        return Portion(parcels)
