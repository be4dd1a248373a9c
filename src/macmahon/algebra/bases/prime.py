"""The fields of prime order."""

from __future__ import annotations

from functools import cache
from typing import Any

import attrs
from flint import fmpz, fmpz_mod_poly_ctx, fq_default_ctx

from macmahon.algebra.bases.base_field import Base, Reduction
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.notation.numerals import write_number
from macmahon.rational.scalars import Coefficients, prime_divisors
from macmahon.terms import Scalar


class Residue:
    """An integer modulo a prime. FLINT's own residues do not pickle."""

    __slots__ = ("prime", "value")

    def __init__(self, value: int, prime: int) -> None:
        self.value, self.prime = value % prime, prime

    def __int__(self) -> int:
        return self.value

    def __add__(self, other: Residue | int) -> Residue:
        return Residue(self.value + int(other), self.prime)

    def __sub__(self, other: Residue | int) -> Residue:
        return Residue(self.value - int(other), self.prime)

    def __rsub__(self, other: int) -> Residue:
        return Residue(int(other) - self.value, self.prime)

    def __mul__(self, other: Residue | int) -> Residue:
        return Residue(self.value * int(other), self.prime)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Residue:
        return Residue(-self.value, self.prime)

    def __pow__(self, exponent: int) -> Residue:
        return Residue(pow(self.value, exponent, self.prime), self.prime)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Residue | int) and self.value == int(other) % self.prime

    def __hash__(self) -> int:
        return hash(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __repr__(self) -> str:
        return write_number(self.value)

    def __reduce__(self) -> tuple[Any, ...]:
        return Residue, (self.value, self.prime)

    def as_polynomial(self) -> tuple[str, list[int]]:
        """The representative nearest to 0, so that 1 - x is printed as such."""
        return "", [self.value if 2 * self.value <= self.prime else self.value - self.prime]


@attrs.frozen
class PrimeField(Base):
    prime: int = attrs.field()

    is_rational = False
    degree = 1

    @prime.validator
    def _is_prime(self, _: object, prime: int) -> None:
        require("expansion", prime.bit_length() ** 2 // 16, "Testing that a characteristic is prime")
        if prime < 2 or not fmpz(prime).is_probable_prime():
            raise InputError(f"{write_number(prime)} is not prime. A finite base must have prime order.")

    @property
    def characteristic(self) -> int:
        return self.prime

    def __format__(self, format: str) -> str:
        prime = write_number(self.prime)
        return rf"\mathbb{{F}}_{{{prime}}}" if format == "latex" else f"GF({prime})"

    def coordinates(self, scalar: Scalar) -> tuple[int]:
        """The residue of least size, so that -1 stays small."""
        residue = int(self.convert(scalar))
        return (residue - self.prime if 2 * residue > self.prime else residue,)

    def convert(self, number: Any) -> Residue:
        if isinstance(number, Residue):
            return number
        top = Residue(int(number.numerator), self.prime)
        return top if number.denominator == 1 else top * self.inverse(int(number.denominator))

    def inverse(self, scalar: Scalar) -> Residue:
        if not int(scalar) % self.prime:
            raise ZeroDivisionError(f"Division by {write_number(int(scalar))}, which is 0 in {self}.")
        return self.convert(scalar) ** -1

    def encode(self, scalar: Scalar) -> str:
        return repr(self.convert(scalar))

    def decode(self, text: str) -> Residue:
        return self.convert(fmpz(text))

    def domain(self) -> Any:
        from sympy import GF

        return GF(self.prime)

    def describe(self) -> dict[str, Any]:
        return {"kind": "prime", "characteristic": write_number(self.prime)}

    def export(self, scalar: Scalar) -> int:
        return self.convert(scalar).value

    def reduction(self) -> Reduction:
        return _extension(self.prime)

    def factor(self, polynomial: Coefficients) -> list[tuple[Coefficients, int]]:
        factors = fmpz_mod_poly_ctx(self.prime)([int(c) for c in polynomial]).factor()[1]
        return [([Residue(int(c), self.prime) for c in f.coeffs()], e) for f, e in factors]

    def roots(self, scalar: Scalar, prime: int) -> list[Scalar]:
        if (self.prime - 1) % prime:
            return [self.convert(scalar) ** pow(prime, -1, self.prime - 1)]
        polynomial = fmpz_mod_poly_ctx(self.prime)([-int(scalar), *[0] * (prime - 1), 1])
        return [Residue(root, self.prime) for root in sorted(int(r) for r, _ in polynomial.roots())]

    def torsion(self, scalar: Scalar) -> int:
        order = self.prime - 1
        for prime in prime_divisors(order):
            while order % prime == 0 and self.convert(scalar) ** (order // prime) == 1:
                order //= prime
        return order


@cache
def _extension(prime: int) -> Reduction:
    """A field of at least 2^60 elements, since a small one has too few points to tell fractions apart."""
    degree = 1 + 60 // (prime.bit_length() - 1)
    field: Any = fq_default_ctx(prime, degree, check_prime=False)
    return Reduction(
        lambda c: field(int(c)),
        lambda n: field([n // prime**k % prime for k in range(degree)]),
        prime**degree,
    )
