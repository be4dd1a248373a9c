"""Bytes that go from one local worker to another through a file, while the caller holds only its name."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate, count
from typing import Any

from macmahon.errors import MacMahonError

_LEAST_SPOOLED = 8192
"""Bytes. Fewer go quicker through the caller."""

_folder: str | None = None
_numbers = count()


def spool_into(folder: str | None) -> None:
    """Makes this process a worker that writes its long results there."""
    global _folder
    _folder = folder


class _File:
    """The copy that the caller gets from the file's writer removes the file when it is dropped."""

    __slots__ = ("_is_owner", "path", "size")

    def __init__(self, path: str, size: int, is_owner: bool = False) -> None:
        self.path, self.size, self._is_owner = path, size, is_owner

    def __reduce__(self) -> tuple[Any, ...]:
        return _File, (self.path, self.size, _folder is not None)

    def __del__(self) -> None:
        if self._is_owner:
            with suppress(OSError):
                os.unlink(self.path)


class Spooled:
    """A stretch of a file, which lasts as long as the caller holds any stretch of it."""

    __slots__ = ("_file", "_length", "_start")

    def __init__(self, file: _File, start: int, length: int) -> None:
        self._file, self._start, self._length = file, start, length

    def __len__(self) -> int:
        return self._length

    def __bytes__(self) -> bytes:
        with suppress(OSError), open(self._file.path, "rb") as file:
            file.seek(self._start)
            data = file.read(self._length)
            if len(data) == self._length and os.fstat(file.fileno()).st_size == self._file.size:
                return data
        raise MacMahonError(
            f"The temporary file {self._file.path} was removed or changed during the computation. "
            "Set TMPDIR to a folder that nothing cleans."
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Spooled, (self._file, self._start, self._length)


def for_sending(parts: Sequence[bytes]) -> Sequence[bytes | Spooled]:
    """In a local worker long parts go to one new file, unless the disk is full. Elsewhere nothing changes.

    They must then be pickled together, so that the file gets a single owner.
    """
    if _folder is None or (size := sum(map(len, parts))) < _LEAST_SPOOLED:
        return parts
    path = os.path.join(_folder, f"{os.getpid()}-{next(_numbers)}")
    try:
        with open(path, "xb") as file:
            file.writelines(parts)
    except FileExistsError:  # an earlier worker had this process's number
        return parts
    except OSError:
        with suppress(OSError):
            os.unlink(path)
        return parts
    shared, starts = _File(path, size), accumulate(map(len, parts), initial=0)
    return [Spooled(shared, start, len(part)) for start, part in zip(starts, parts)]
