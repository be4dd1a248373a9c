"""Powers, roots and factorisation in a base field."""

from collections.abc import Sequence
from functools import lru_cache
from math import comb, log10
from typing import Protocol, cast

from flint import fmpq, fmpq_poly, fmpz

from macmahon.limits import require
from macmahon.terms import Scalar, Scalars

Coefficients = Sequence[Scalar]
"""A dense polynomial in one variable, from degree 0."""


class Factoring(Scalars, Protocol):
    """What the normal form asks, beyond `Scalars`, of a base other than the rationals."""

    def factor(self, polynomial: Coefficients) -> list[tuple[Coefficients, int]]:
        """The irreducible factors, each up to a scalar, with their multiplicities."""

    def roots(self, scalar: Scalar, prime: int) -> list[Scalar]:
        """All the d with d^prime = scalar."""

    def torsion(self, scalar: Scalar) -> int | None:
        """The multiplicative order of a root of unity; None for any other scalar."""


def power(scalar: Scalar, exponent: int, scalars: Scalars) -> Scalar:
    """A nonzero scalar to any integer power, within the limit on digits."""
    if exponent < 0:
        scalar, exponent = scalars.inverse(scalar), -exponent
    if scalar == 1 or scalar == -1:
        return scalar if exponent & 1 else scalar * scalar
    if not scalars.is_rational:
        if not scalars.characteristic and exponent > 1000:
            if order := torsion(scalar, scalars):
                exponent %= order
            require("digits", exponent * 3 // 10, "A power of a number")
        return scalars.convert(scalar) ** exponent
    height = log10(max(abs(int(scalar.numerator)), int(scalar.denominator)))
    require("digits", min(exponent, 10**100) * height, "A power of a number")
    return scalar**exponent if exponent < 1000 else scalars.convert(fmpq(scalar) ** exponent)


def roots(scalar: Scalar, prime: int, scalars: Scalars) -> list[Scalar]:
    """All the d in the base with d^prime = scalar."""
    if not scalars.is_rational:
        return cast(Factoring, scalars).roots(scalar, prime)
    if scalar == 1:
        return [1, -1] if prime == 2 else [1]
    root = fmpq(abs(fmpz(scalar.numerator)).root(prime), fmpz(scalar.denominator).root(prime))
    return [scalars.convert(d) for d in (root, -root) if d**prime == scalar]


def torsion(scalar: Scalar, scalars: Scalars) -> int | None:
    """The multiplicative order of a root of unity; None for any other scalar."""
    if scalar == 1 or scalar == -1:
        return 1 if scalar == 1 else 2
    return None if scalars.is_rational else cast(Factoring, scalars).torsion(scalar)


def irreducible_factors(polynomial: Coefficients, scalars: Scalars) -> list[tuple[Coefficients, int]]:
    """The irreducible factors over the base, each up to a scalar, with their multiplicities."""
    if not scalars.is_rational:
        return cast(Factoring, scalars).factor(polynomial)
    return [([scalars.convert(c) for c in f.coeffs()], e) for f, e in fmpq_poly(list(polynomial)).factor()[1]]


def prime_divisors(number: int) -> list[int]:
    """The primes that divide a positive integer. Refuses one that would take long to factor."""
    primes = []
    for factor, _ in fmpz(number).factor_smooth(32):
        if not factor.is_probable_prime():
            # The quadratic sieve takes about this many steps, and some seconds at the default limit.
            require("expansion", 2 ** (min(factor.bit_length(), 4000) // 8), "Factoring an exponent")
        primes += (
            [int(prime) for prime, _ in factor.factor()] if factor.bit_length() < 4000 else [int(factor)]
        )
    return sorted(set(primes))


def divisors(number: int) -> list[int]:
    """The divisors of a positive integer."""
    found = [1]
    for prime in prime_divisors(number):
        layer = found
        while number % prime == 0:
            number //= prime
            layer = [d * prime for d in layer]
            found = found + layer
            require("expansion", len(found), "The divisors of an exponent")
    return found


def geometric(ratio: Scalar, exponent: int, length: int) -> list[Scalar]:
    """The first coefficients of ``1/(1 - ratio·t)^exponent``, for an exponent of either sign."""
    series, choices, scale = [], 1, 1
    for k in range(length):
        series.append(scale * choices)
        choices, scale = choices * (exponent + k) // (k + 1), scale * ratio
    return series


@lru_cache(maxsize=4096)
def compositions(k: int, e: int, i: int) -> int:
    """The coefficient of ``x^i`` in ``((1 - x^k)/(1 - x))^e``, for any size of ``k``."""
    return sum((-1) ** j * comb(e, j) * comb(i - j * k + e - 1, e - 1) for j in range(i // k + 1))
