"""The values that options take."""

import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from typing import Any

import attrs
from flint import fmpq

from macmahon.limits import Limits
from macmahon.notation.numerals import read_number

LIMIT_NAMES = tuple(attrs.fields_dict(Limits))
_UNITS = {"K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def integer(text: str) -> int:
    """An integer of any length, also as ``10^9`` or ``1e9``."""
    value = read_number(re.sub(r"^(-?)10(?:\^|\*\*)", r"\g<1>1e", text.strip()))
    if not isinstance(value, int):
        raise ArgumentTypeError(f"{text!r} is not an integer")
    return value


def positive(text: str) -> int:
    if (value := integer(text)) < 1:
        raise ArgumentTypeError(f"{text!r} is not positive")
    return value


def nonnegative(text: str) -> int:
    if (value := integer(text)) < 0:
        raise ArgumentTypeError(f"{text!r} is negative")
    return value


def weights(text: str, read: Callable[[str], Any] = integer) -> list[Any] | dict[str, Any]:
    """``1,2,3`` in the order of the unknowns, or ``a=1,b=2`` by name."""
    if "=" not in text:
        return [integer(word) for word in text.strip(" []{}()").replace(",", " ").split()]
    *names_and_values, rest = re.split(r"=\s*+([^\s,]*+)[\s,]*+", text)
    names = [name.strip() for name in names_and_values[::2]]
    if rest or len(set(names)) < len(names):
        raise ArgumentTypeError(f"{text!r} does not give each name one weight, as a=1,b=2 does")
    return dict(zip(names, map(read, names_and_values[1::2])))


def gradings(text: str) -> list[int] | dict[str, int] | list[list[int] | dict[str, int]]:
    """One, or several with ``;`` between them."""
    return list(map(weights, text.split(";"))) if ";" in text else weights(text)


def _rational(text: str) -> int | fmpq:
    top, _, bottom = text.partition("/")
    if bottom:
        return fmpq(integer(top), positive(bottom))
    return number if isinstance(number := read_number(text), fmpq) else integer(text)


def point(text: str) -> dict[str, int | fmpq]:
    if not isinstance(values := weights(text, _rational), dict):
        raise ArgumentTypeError(f"{text!r} does not give each parameter a value, as m=3,n=10 does")
    return values


def letters(text: str) -> dict[str, range]:
    """``k=4``, ``k=1..6``, or several with commas between them."""
    found = {}
    for item in re.split(r"[,;](?![^\[{]*+[\]}])", text):
        name, _, ends = (word.strip() for word in item.partition("="))
        first, dots, last = ends.partition("..")
        if not name or not ends or name in found:
            raise ArgumentTypeError(
                f"{text!r} does not give each letter a value or a range, as m=3,k=1..6 does"
            )
        found[name] = range(integer(first), integer(last if dots else first) + 1)
        if not found[name]:
            raise ArgumentTypeError(f"the range {ends} is empty; write its lower end first")
    return found


def limit(text: str) -> tuple[str, int]:
    """``NAME=VALUE``. Memory may be given as ``4G``."""
    name, _, value = text.partition("=")
    name = name.strip().replace("-", "_")
    if name not in LIMIT_NAMES:
        raise ArgumentTypeError(f"there is no limit {name!r}; the limits are {', '.join(LIMIT_NAMES)}")
    if name == "memory" and (size := re.fullmatch(r"([0-9]+) ?([KMGT])(?:I?B)?", value.upper())):
        return name, positive(size[1]) * _UNITS[size[2]]
    return name, positive(value)
