"""Machine words first, and integers of any size if a word overflows.

A loop works on a *record*: a flat row of integers, held in an array of words or else in a list. Cython
compiles it once for each, and checks every operation on words.
"""

from array import array
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

Record: TypeAlias = Any
"""An ``array("q")``, or a ``list[int]``."""

_ZERO = array("q", [0])


def narrowed(record: Iterable[int]) -> Record:
    """The record in words, if they hold it."""
    if type(record) is array:
        return record
    try:
        return array("q", record)
    except OverflowError:
        return record


def copy_within(record: Record, target: int, source: int, count: int) -> None:
    """Its indices are not checked for overflow, so it is quicker than the same loop in its callers."""
    for i in range(count):
        record[target + i] = record[source + i]


class Versions:
    """A loop in words, and the same in integers of any size."""

    def __init__(self, loop: Callable[..., Any]) -> None:
        # Choosing the version here spares each call Cython's own dispatch, which would import NumPy.
        versions = getattr(loop, "__signatures__", None)
        pair: Any = (loop, loop) if versions is None else versions.values()
        self._in_words, self._in_integers = pair

    def on(self, record: Record) -> Any:
        """The one for records like this."""
        return self._in_integers if type(record) is list else self._in_words


class Checked(Versions):
    """A loop that works in place on its first argument, with a second try after an overflow."""

    def run(self, record: Record, room: int, arguments: tuple[Any, ...]) -> tuple[Record, Any]:
        """Run on a copy of the record with ``room`` zeros after it. Gives that copy, and the loop's value."""
        if type(record) is not list:
            work = record + _ZERO * room if room else record[:]
            try:
                return work, self._in_words(work, *arguments)
            except OverflowError:
                record = record.tolist()
        work = record + [0] * room
        return work, self._in_integers(work, *arguments)

    def run_in(
        self, scratch: Record, record: Record, room: int, arguments: tuple[Any, ...]
    ) -> tuple[Record, Any]:
        """The same for a loop that needs no zeros, in an array that serves again and again."""
        if type(record) is list:
            return self.run(record, room, arguments)
        if len(scratch) < len(record) + room:
            scratch.extend(_ZERO * (len(record) + room))
        scratch[: len(record)] = record
        try:
            return scratch, self._in_words(scratch, *arguments)
        except OverflowError:
            return self.run(record.tolist(), room, arguments)
