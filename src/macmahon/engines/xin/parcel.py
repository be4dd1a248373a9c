"""Some terms between two batches. Whoever holds them need not look inside."""

from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from macmahon.runtime.spool import Spooled, for_sending

Encoded = bytes | Spooled

_TABLE_WORDS = 30
"""For each term: its numerator as an object, its slot in the hash table, and its class of like terms."""


class Contents(Protocol):
    """The kernel's `PackedTerms`."""

    def encoded(self) -> bytes: ...


class Parcel(NamedTuple):
    terms: int
    words: int
    """The memory that they take as `Contents`."""
    contents: Contents | Encoded

    @property
    def opened_words(self) -> int:
        """The memory that they take in a table."""
        return self.words + _TABLE_WORDS * self.terms

    @property
    def encoded(self) -> Encoded:
        return self.contents if isinstance(self.contents, Encoded) else self.contents.encoded()

    @property
    def data(self) -> bytes:
        return bytes(self.encoded)

    @property
    def size(self) -> int:
        """The bytes that they take now."""
        return len(self.contents) if isinstance(self.contents, Encoded) else 8 * self.words

    def __reduce__(self) -> tuple[Any, ...]:
        """They travel as bytes, so a caller passes them from one worker to the next unopened."""
        return Parcel, (self.terms, self.words, self.encoded)


def sent(parcels: list[Parcel]) -> list[Parcel]:
    """As they leave a worker together. A local one puts them all in one file."""
    parts = for_sending([parcel.data for parcel in parcels])
    return [parcel._replace(contents=part) for parcel, part in zip(parcels, parts)]


def terms_in(parcels: Iterable[Parcel]) -> int:
    """Like terms in different parcels count as several."""
    return sum([parcel.terms for parcel in parcels])
