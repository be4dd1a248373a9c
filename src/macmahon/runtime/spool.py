"""Bytes that go from one local worker to another through a file, while the caller holds only its name."""

from __future__ import annotations

import os
from contextlib import suppress
from itertools import count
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


class Spooled:
    """The copy that the caller gets from the file's writer removes the file when it is dropped."""

    __slots__ = ("_is_owner", "_length", "_path")

    def __init__(self, path: str, length: int, is_owner: bool = False) -> None:
        self._path, self._length, self._is_owner = path, length, is_owner

    def __len__(self) -> int:
        return self._length

    def __bytes__(self) -> bytes:
        with suppress(OSError), open(self._path, "rb") as file:
            if len(data := file.read()) == self._length:
                return data
        raise MacMahonError(
            f"The temporary file {self._path} was removed or changed during the computation. "
            "Set TMPDIR to a folder that nothing cleans."
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Spooled, (self._path, self._length, _folder is not None)

    def __del__(self) -> None:
        if self._is_owner:
            with suppress(OSError):
                os.unlink(self._path)


def for_sending(data: bytes | Spooled) -> bytes | Spooled:
    """In a local worker long data go to a new file, unless the disk is full. Elsewhere nothing changes."""
    if _folder is None:
        return data
    data, path = bytes(data), os.path.join(_folder, f"{os.getpid()}-{next(_numbers)}")
    if len(data) < _LEAST_SPOOLED:
        return data
    try:
        with open(path, "xb") as file:
            file.write(data)
    except FileExistsError:  # an earlier worker had this process's number
        return data
    except OSError:
        with suppress(OSError):
            os.unlink(path)
        return data
    return Spooled(path, len(data))
