"""Standard output and standard error, either of which may be closed or full."""

import os
import sys
from contextlib import suppress
from enum import IntEnum
from typing import TextIO


class ExitStatus(IntEnum):
    """How the command ended. The last two are what a shell reports for those signals."""

    DONE = 0
    DIFFERS = 1
    BAD_INPUT = 2
    NOT_COMPARED = 3
    NOT_WRITTEN = 4
    INTERRUPTED = 130
    PIPE_CLOSED = 141


class OutputError(Exception):
    """The answer could not be written."""


def answer(text: str) -> None:
    """Write a line of the answer."""
    try:
        _write(sys.stdout, text)
    except OSError as error:
        raise OutputError(f"Cannot write the answer: {error.strerror}.") from error


def say(text: str) -> None:
    """Write a line that is no part of the answer, if there is anywhere to write it."""
    with suppress(OSError):
        _write(sys.stderr, text)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        raise OSError(0, "the stream is closed")
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.write("\n")
        stream.flush()
    except OSError:
        # Python flushes again as it exits, and would report the same fault with a traceback.
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), stream.fileno())
        raise
