"""Which polynomials in one variable divide binomials. All of them here start with 1."""

from collections.abc import Iterator
from contextlib import suppress
from math import gcd
from typing import NamedTuple, cast

from flint import fmpz, nmod

from macmahon.limits import current, exceeded, require
from macmahon.rational.combining.sparse_division import TooDenseError, Univariate, exact_quotient
from macmahon.rational.polynomials import add_to
from macmahon.rational.scalars import Factoring, irreducible_factors
from macmahon.terms import Scalar, Scalars

FACTORING = "Factoring a denominator that is multiplied out"


class Multiple(NamedTuple):
    """A polynomial times ``cofactor`` is ``1 - scalar·t^degree``."""

    cofactor: Univariate
    degree: int
    scalar: Scalar


def factors_of(polynomial: Univariate, scalars: Scalars) -> Iterator[tuple[Univariate, int]]:
    """Factors with their multiplicities. Each is a binomial, a geometric sum or irreducible.

    The last may instead be a polynomial that is known to divide no product of binomials.
    """
    while len(polynomial) > 2 and not _geometric(polynomial):
        for divisor in _guesses(polynomial, scalars):
            with suppress(TooDenseError):
                if quotient := exact_quotient(polynomial, divisor, 16 + 4 * len(polynomial)):
                    break
        else:
            yield from _dense_factors(polynomial, scalars)
            return
        yield from factors_of(divisor, scalars)
        polynomial = quotient
    if len(polynomial) > 1:
        yield polynomial, 1


def _guesses(polynomial: Univariate, scalars: Scalars) -> Iterator[Univariate]:
    """Likely divisors: the lowest binomial, perhaps repeated, and whatever stands before a wide gap."""
    degrees = sorted(polynomial)
    lowest = polynomial[degrees[1]]
    signs = (1, -1) if scalars.is_rational and lowest > 0 else (-1, 1)
    yield from ({0: 1, degrees[1]: scalars.convert(sign)} for sign in signs)
    if degrees[-1] <= 8 * len(degrees) and scalars.is_rational:
        return  # it is dense, and FLINT does better than guessing
    for multiplicity in range(1, min(len(degrees), scalars.characteristic or 32, 32)):
        yield {0: 1, degrees[1]: scalars.convert(lowest * scalars.inverse(multiplicity))}
    for i in range(3, len(degrees)):
        if degrees[i] > 2 * degrees[i - 1]:
            yield {k: polynomial[k] for k in degrees[:i]}


def _dense_factors(polynomial: Univariate, scalars: Scalars) -> Iterator[tuple[Univariate, int]]:
    step, top = gcd(*polynomial), max(polynomial)
    # Over a number field it is SymPy that factors, which takes far longer.
    work = (top // step * (1 if _dimension(scalars) == 1 else 10 * _dimension(scalars))) ** 2
    if work > current().expansion and scalars.is_rational and _has_root_off_the_circle(polynomial):
        yield polynomial, 1
        return
    require("expansion", work, FACTORING)
    dense = [scalars.convert(polynomial.get(k, 0)) for k in range(0, top + 1, step)]
    for factor, exponent in irreducible_factors(dense, scalars):
        unit = scalars.inverse(factor[0])
        yield {k * step: scalars.convert(c * unit) for k, c in enumerate(factor) if c}, exponent


def _has_root_off_the_circle(polynomial: Univariate) -> bool:
    """With integers for coefficients and ±1 at both ends, a product of binomials is its own reverse."""
    top = max(polynomial)
    end = polynomial[top]
    monic = abs(end) == 1 and all(c.denominator == 1 for c in polynomial.values())
    return monic and any(polynomial.get(top - k) != c * end for k, c in polynomial.items())


def binomial_multiple(polynomial: Univariate, scalars: Scalars) -> Multiple | None:
    """The least binomial that one of `factors_of` divides, if there is any."""
    top = max(polynomial)
    if len(polynomial) == 2:
        return Multiple({0: 1}, top, -polynomial[top])
    if found := _geometric(polynomial):
        return found
    degree = top // gcd(*polynomial)
    if scalars.characteristic:  # there always is one, but its degree may be as high as p^(degree - 1)
        if found := _by_series(polynomial, current().expansion // (10 * degree)):
            return found
        raise exceeded("expansion", "The binomial that a denominator divides")
    # A root is a root of unity times a radical; k/φ(k) < 6 in this range, and square roots cost a factor 2.
    bound = 24 * degree * _dimension(scalars) ** 2
    if scalars.is_rational:
        if any(top - k not in polynomial for k in polynomial) or _has_root_off_the_circle(polynomial):
            return None  # the roots would be symmetric in a circle
        if not _by_series(_modulo_a_prime(polynomial), bound):
            return None  # where the exact series would only grow
    return _by_series(polynomial, bound)


def _dimension(scalars: Scalars) -> int:
    return 1 if scalars.is_rational else cast(Factoring, scalars).degree


def _modulo_a_prime(polynomial: Univariate) -> Univariate:
    prime = 1 << 62
    while not fmpz(prime).is_probable_prime() or any(c.denominator % prime == 0 for c in polynomial.values()):
        prime += 1
    return {k: nmod(c.numerator, prime) / c.denominator for k, c in polynomial.items()}


def _geometric(polynomial: Univariate) -> Multiple | None:
    """For 1 + u + … + u^n."""
    step = min(k for k in polynomial if k)
    product = polynomial.copy()
    add_to(product, [(k + step, -c * polynomial[step]) for k, c in polynomial.items()])
    top = max(product)
    return Multiple({0: 1, step: -polynomial[step]}, top, -product[top]) if len(product) == 2 else None


def _by_series(polynomial: Univariate, bound: int) -> Multiple | None:
    """The series of the reciprocal is the cofactor, then a gap, and then the cofactor again."""
    step = gcd(*polynomial)
    tail = [(k // step, c) for k, c in polynomial.items() if k]
    series: list[Scalar] = [1]
    zeros, gap = 0, max(polynomial) // step - 1
    for k in range(1, bound):
        scalar = -sum(c * series[k - j] for j, c in tail if j <= k)
        if zeros == gap:
            return Multiple({i * step: c for i, c in enumerate(series) if c}, k * step, scalar)
        series.append(scalar)
        zeros = 0 if scalar else zeros + 1
    return None
