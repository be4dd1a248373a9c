"""Numbers as they come from Python, FLINT, NumPy, SymPy and Sage."""

import numbers
from fractions import Fraction
from operator import index
from typing import Any, SupportsIndex, TypeAlias

from flint import fmpq, fmpz, fmpz_mod, nmod

from macmahon.algebra.bases import RATIONAL_BASE, Base
from macmahon.errors import InputError
from macmahon.terms import Scalar

Number: TypeAlias = int | Fraction | fmpq | SupportsIndex
"""An exact number. The integers of NumPy, SymPy and Sage all support ``__index__``."""


def is_number(value: object) -> bool:
    """Whether something is a number, exact or not, or a scalar of some base."""
    return isinstance(value, int | fmpq | fmpz | numbers.Number | nmod | fmpz_mod) or hasattr(
        value, "as_polynomial"
    )


def as_rational(value: Any) -> int | fmpq | None:
    """The value of an exact rational number; None for anything else."""
    if isinstance(value, int | fmpq | fmpz):
        return RATIONAL_BASE.convert(value)
    if hasattr(value, "as_integer_ratio") and type(value).__name__ == "Decimal":
        return RATIONAL_BASE.convert(fmpq(*value.as_integer_ratio())) if value.is_finite() else None
    if not isinstance(value, numbers.Rational):
        return None
    parts: list[Any] = [value.numerator, value.denominator]  # in Sage these are methods
    return RATIONAL_BASE.convert(fmpq(*[int(part() if callable(part) else part) for part in parts]))


def as_integer(value: Any, what: str) -> int:
    """An integer of any type; ``what`` is the subject of the message for anything else."""
    number = as_rational(value)
    if isinstance(number, int):
        return number
    try:
        return index(value)
    except TypeError:
        raise InputError(f"{what} must be an integer, not {value!r}.") from None


def as_scalar(value: Any, base: Base) -> Scalar:
    """A number as a scalar of a base that holds it."""
    if (rational := as_rational(value)) is not None:
        return base.convert(rational)
    if isinstance(value, nmod | fmpz_mod):  # what SymPy's GF(p) makes
        if base.characteristic and not value * 0 + base.characteristic:
            return base.convert(int(value))
    elif hasattr(value, "as_polynomial"):
        if base.characteristic == getattr(value, "prime", None) or base == getattr(value, "field", None):
            return value
    else:
        raise InputError(f'{value!r} is not exact. Write a Fraction, or text such as K("0.5").')
    raise InputError(f"{value!r} belongs to another field than {base}.")
