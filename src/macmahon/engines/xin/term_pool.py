"""The terms that wait for one step, in parcels that the pool never opens.

Like terms must meet in one batch. A small pool goes whole to the first batch, which merges it and hands back
what it has no time for. A large one is dealt into buckets by a hash, and each batch merges buckets of its own.
"""

from collections.abc import Iterator
from typing import NamedTuple

from macmahon.engines.xin.parcel import Parcel

BUCKETS = 64

WORDS_AT_ONCE = 2_000_000
"""A batch opens about so many, unless one bucket has more."""

_MERGED_FROM = 16_000_000
"""Bytes. A smaller pool is not merged while it fills."""


class Portion(NamedTuple):
    """Parcels that have left a pool for one batch."""

    parcels: list[Parcel]
    is_merged: bool = False
    """Whether no other terms of the pool are like these."""


class TermPool:
    def __init__(self) -> None:
        self._loose: list[Parcel] = []
        self._buckets: dict[int, list[Parcel]] = {}
        self._merged: list[Parcel] = []
        self.terms = self.size = self._words = 0
        """Like terms in different parcels count as several. The size is in bytes."""
        self.merging = 0
        """How many batches are out that only merge, and whose terms will come back."""

    def __iter__(self) -> Iterator[Parcel]:
        for parcels in (self._merged, self._loose, *self._buckets.values()):
            yield from parcels

    @property
    def has_buckets(self) -> bool:
        return bool(self._buckets)

    def add(self, parcels: list[Parcel]) -> None:
        """Accept one parcel, or one for each bucket."""
        for bucket, parcel in enumerate(parcels):
            if parcel.terms:
                (self._loose if len(parcels) == 1 else self._buckets.setdefault(bucket, [])).append(parcel)
        self._count(parcels, 1)

    def put_back(self, portion: Portion) -> None:
        (self._merged if portion.is_merged else self._loose).extend(portion.parcels)
        self._count(portion.parcels, 1)

    def _count(self, parcels: list[Parcel], sign: int) -> None:
        for parcel in parcels:
            self.terms += sign * parcel.terms
            self._words += sign * parcel.words
            self.size += sign * parcel.size

    def _taken(self, parcels: list[Parcel], *, is_merged: bool = False) -> Portion:
        self._count(parcels, -1)
        return Portion(parcels, is_merged)

    def _is_small(self) -> bool:
        return self._words <= WORDS_AT_ONCE or (not self._buckets and self.terms < 4 * BUCKETS)

    def to_deal(self) -> Portion | None:
        """Loose parcels that must be dealt into the buckets before those can be taken."""
        if (
            self._merged
            or not self._loose
            or self._is_small()
            or (len(self._loose) == 1 and not self._buckets)
        ):
            return None
        parcels, words = [], 0
        while self._loose and words < WORDS_AT_ONCE:
            parcels.append(self._loose.pop())
            words += parcels[-1].words
        return self._taken(parcels)

    def to_shrink(self) -> Portion | None:
        """Parcels whose merging is likely to free much memory: they have grown fourfold since the last."""
        if self.size < _MERGED_FROM:
            return None
        for parcels in (self._loose, *self._buckets.values()):
            if len(parcels) > 3 and sum(parcel.words for parcel in parcels) > 4 * max(
                p.words for p in parcels
            ):
                taken, parcels[:] = parcels[:], []
                return self._taken(taken)
        return None

    def to_step(self, terms: float) -> Portion | None:
        """About so many terms, with all that are like them. None while some of those may be out to merge."""
        parcels: list[Parcel] = []
        if self._merged:
            while self._merged and (not parcels or terms >= self._merged[-1].terms):
                parcels.append(self._merged.pop())
                terms -= parcels[-1].terms
            return self._taken(parcels, is_merged=True)
        if self.merging:
            return None
        parcels, self._loose, words, is_whole = self._loose, [], 0, bool(self._loose)
        while self._buckets and (is_whole or not parcels or (terms > 0 and words < WORDS_AT_ONCE)):
            parcels += (bucket := self._buckets.popitem()[1])
            terms, words = terms - sum(p.terms for p in bucket), words + sum(p.words for p in bucket)
        return self._taken(parcels)
