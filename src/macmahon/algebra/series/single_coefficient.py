"""One coefficient of a polynomial over a product of binomials, without the coefficients before it."""

from collections.abc import Iterator
from itertools import accumulate
from math import comb

from macmahon.algebra.series.grid import pointed_cone
from macmahon.algebra.series.schoolbook import collect, dearest, dot, minus, plus, times
from macmahon.algebra.series.step_limit import cost, spend
from macmahon.algebra.series.support_cone import SupportCone
from macmahon.terms import Exponents, Factor, Polynomial, Scalar, Scalars, Term


def coefficient_of(term: Term, monomial: Exponents, scalars: Scalars) -> Scalar:
    """Take powers of one factor after another out of the monomial, while the rest can make what is left.

    Factors that are independent of the rest have one such power, so their cost is free of its size.
    """
    empty = SupportCone.spanned_by((), len(monomial))
    cones = list(accumulate((m for m, _, _ in term.denominator), SupportCone.extended, initial=empty))
    pointed_cone(cones.pop())
    owed = {minus(monomial, m): c for m, c in term.numerator.items()}
    for factor, rest in zip(reversed(term.denominator), reversed(cones)):
        owed = collect(_take_out(factor, owed, rest.forms))
    return scalars.convert(owed.get(times(0, monomial), 0))


def _take_out(
    factor: Factor, owed: Polynomial, forms: tuple[Exponents, ...]
) -> Iterator[tuple[Exponents, Scalar]]:
    """The terms of ``owed / (1 - c/m)^e`` at which no form is negative."""
    m, c, e = factor
    rises = [(form, dot(form, m)) for form in forms]
    axis = next(i for i, entry in enumerate(m) if entry)
    lines: dict[Exponents, dict[int, Scalar]] = {}
    for point, scalar in owed.items():
        place = point[axis] // m[axis]
        lines.setdefault(minus(point, times(place, m)), {})[place] = scalar
    price = dearest(owed)
    for foot, line in lines.items():
        spend(len(line) + len(forms))
        heights = [(dot(form, foot), rise) for form, rise in rises]
        if any(height < 0 for height, rise in heights if not rise):
            continue
        low = max(-(height // rise) for height, rise in heights if rise > 0)
        high = min([max(line), *(height // -rise for height, rise in heights if rise < 0)])
        if low <= high:
            for place, scalar in _along(line, c, e, low, high, price):
                yield plus(foot, times(place, m)), scalar


def _along(
    line: dict[int, Scalar], c: Scalar, e: int, low: int, high: int, price: int
) -> Iterator[tuple[int, Scalar]]:
    """The coefficients of ``t^low`` to ``t^high`` in ``Σ line[k]·t^k / (1 - c/t)^e``."""
    top = max(line)
    direct, running = (high - low + 1) * len(line), (top - low + 1) * e
    spend(2 * min(direct, running) * price + 8 * (high - low))
    if direct <= running:
        for place in range(low, high + 1):
            steps = ((k - place, scalar) for k, scalar in line.items() if k >= place)
            yield place, sum(scalar * _binomial(n, e - 1) * scalar_power(c, n) for n, scalar in steps)
        return
    sums = [0] * e
    for place in range(top, low - 1, -1):
        scalar = line.get(place, 0)
        for i in range(e):
            scalar = sums[i] = scalar + c * sums[i]
        spend(cost(scalar) - 1)
        if place <= high:
            yield place, scalar


def _binomial(a: int, b: int) -> int:
    """The number of ways to interleave ``a`` things and ``b`` things."""
    spend(min(a, b) * (a + b).bit_length() // 8)
    return comb(a + b, b)


def scalar_power(scalar: Scalar, exponent: int) -> Scalar:
    """A nonnegative power by squaring, so that the allowance ends before the digits run away."""
    if not exponent or scalar == 1:
        return scalar**0
    result = scalar
    for bit in bin(exponent)[3:]:
        spend(cost(result))
        result = result * result * scalar if bit == "1" else result * result
    return result
