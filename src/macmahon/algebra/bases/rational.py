"""The rationals as a base."""

from fractions import Fraction
from typing import Any

from flint import fmpq, nmod

from macmahon.algebra.bases.base_field import Base, Reduction
from macmahon.terms import Rationals, Scalar

PRIME = 0x2C5F19D3A7B6E50F
"""Any large prime would do that no input is likely to hold, as it might 2^61 - 1."""


class RationalBase(Rationals, Base):
    def __format__(self, format: str) -> str:
        return r"\mathbb{Q}" if format == "latex" else "Q"

    def domain(self) -> Any:
        from sympy import QQ

        return QQ

    def describe(self) -> dict[str, Any]:
        return {"kind": "rationals"}

    def export(self, scalar: Scalar) -> int | Fraction:
        if scalar.denominator == 1:
            return int(scalar.numerator)
        return Fraction(int(scalar.numerator), int(scalar.denominator))

    def reduction(self) -> Reduction:
        return Reduction(lambda c: residue(c, PRIME), lambda n: nmod(n, PRIME), PRIME)


def residue(number: int | fmpq, prime: int) -> nmod:
    """A rational modulo a prime of one word."""
    if not number.denominator % prime:
        raise ZeroDivisionError
    return nmod(number.numerator * pow(int(number.denominator), -1, prime), prime)


RATIONAL_BASE = RationalBase()
