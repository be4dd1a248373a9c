"""Errors that point into the input, and warnings about how it was read."""

import sys
import warnings

from macmahon.errors import NotationWarning, ParseError


def error_at(text: str, position: int, message: str) -> ParseError:
    """An error that shows the line of ``text`` with a mark under ``position``.

    >>> print(error_at("1 + * x", 4, "Something is missing."))
    Column 5: Something is missing.
      1 + * x
          ^
    """
    position = min(position, len(text))
    start = text.rfind("\n", 0, position) + 1
    line, column = text.count("\n", 0, start) + 1, position - start + 1
    before = text[max(start, position - 50) : position]
    shown = before + text[position : position + 30].partition("\n")[0]
    shown = "".join(c if c.isprintable() else " " for c in shown).rstrip()
    place = f"Line {line}, column {column}" if "\n" in text else f"Column {column}"
    return ParseError(f"{place}: {message}\n  {shown}\n  {' ' * len(before)}^", position, line, column)


def brief(text: str) -> str:
    """A piece of the input, short and harmless enough to quote in a message."""
    text = " ".join(text.split())
    text = text if len(text) <= 40 else f"{text[:18]}…{text[-18:]}"
    return "".join(c if c.isprintable() else "\ufffd" for c in text)


def warn(message: str) -> None:
    """Say how something doubtful was read, at the line of the user's call."""
    frame, level = sys._getframe(), 1  # noqa: SLF001
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("macmahon."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, NotationWarning, stacklevel=level)
