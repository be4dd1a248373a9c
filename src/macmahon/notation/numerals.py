"""Exact numbers of any length, to and from text."""

import re
from collections.abc import Iterable, Sequence
from math import lcm, log10
from typing import TypeAlias

from flint import fmpq, fmpz

from macmahon.limits import require
from macmahon.terms import RATIONALS

Rational: TypeAlias = int | fmpq

DECIMAL = r"(?:[0-9]++(?:\.(?!\.))?+[0-9]*+|\.[0-9]++)"
_NUMBER = re.compile(rf"([-+]?)(?:([0-9]++)/([0-9]++)|({DECIMAL})(?:[eE]([-+]?)([0-9]++))?)")
LONG = 1000
"""Digits of a number beyond this many are added up against the limit when there are several such numbers."""
_SHORT = 600  # Python may be set to refuse conversions of more than 640 digits


def read_number(text: str) -> Rational | None:
    """The value of an integer, a fraction or a decimal with an optional exponent; None for other text.

    >>> read_number("-1.25e1"), read_number("6/3"), read_number("1/0")
    (-25/2, 2, None)
    """
    if len(text) < _SHORT and text.isascii() and text.removeprefix("-").isdigit():
        return int(text)
    if not (match := _NUMBER.fullmatch(text)):
        return None
    sign, top, bottom, decimal, exponent_sign, exponent = match.groups()
    if decimal:
        whole, _, fraction = decimal.partition(".")
        shift = int(fmpz(exponent or 0)) * (-1 if exponent_sign == "-" else 1)
        require("digits", abs(shift), "A power of ten")
        value = fmpz(whole + fraction) * fmpq(10) ** (shift - len(fraction))
    elif fmpz(bottom):
        value = fmpq(fmpz(top), fmpz(bottom))
    else:
        return None
    return RATIONALS.convert(-value if sign == "-" else value)


def write_number(number: Rational) -> str:
    """A number in decimal digits, however many."""
    return str(fmpq(number))


def digits(number: Rational) -> float:
    """About how many digits the larger of a number's numerator and denominator has."""
    return log10(max(abs(int(number.numerator)), int(number.denominator)))


def common_denominator(numbers: Iterable[Rational]) -> int:
    """The least positive integer that makes all the numbers integers."""
    scale = 1
    for denominator in {int(number.denominator) for number in numbers if type(number) is not int}:
        scale = lcm(scale, denominator)
        require("digits", digits(scale), "A common denominator")
    return scale


def integer_row(row: Sequence[Rational]) -> tuple[int, ...]:
    """The row times its common denominator."""
    if {*map(type, row)} == {int}:
        return tuple(row)  # type: ignore[arg-type]
    scale = common_denominator(row)
    # A long denominator is copied into every entry, so the copies count together.
    require("digits", max(0, digits(scale) - LONG) * len(row), "A row scaled to integers")
    return tuple(int((entry * scale).numerator) for entry in row)
