"""Coefficients of terms in one variable q, whose factors all have positive degree."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from operator import add

from flint import fmpz

from macmahon.limits import current, exceeded, require
from macmahon.rational.combining.sparse_division import Univariate
from macmahon.rational.polynomials import add_to
from macmahon.rational.scalars import geometric, power
from macmahon.terms import RATIONALS, Scalar, Scalars, Term

Denumerant = Callable[[Term, int], Scalar]
"""Another way to the coefficient of q^n in a rational term over factors 1 - q^a."""

_LONG = 100
"""For a denominator of higher degree, that way is taken."""


def coefficients(
    terms: Sequence[Term],
    start: int,
    count: int,
    scalars: Scalars = RATIONALS,
    denumerant: Denumerant | None = None,
) -> list[Scalar]:
    """The coefficients of q^start, q^(start + 1), … in a sum.

    >>> coefficients([Term({(0,): 1}, (((1,), 1, 1), ((2,), 1, 1)))], -1, 6)
    [0, 1, 1, 2, 2, 3]
    """
    require("expansion", count, "A list of coefficients")
    if (memory := current().memory) is not None and _bytes(terms, start, count, scalars) > memory:
        raise exceeded("memory", "This list of coefficients")
    total: list[Scalar] = [0] * count
    for term in terms if count else ():
        if not term.denominator:
            part = [term.numerator.get((n,), 0) for n in range(start, start + count)]
        elif (skipped := start - min(term.numerator)[0]) <= min(
            count * _halving_cost(term), current().expansion
        ):
            part = _by_recurrence(term, start - max(skipped, 0), start + count, scalars)[-count:]
        else:
            part = [coefficient(term, n, scalars, denumerant) for n in range(start, start + count)]
        total = list(map(add, total, part))
    return total


def _bytes(terms: Sequence[Term], start: int, count: int, scalars: Scalars) -> int:
    """About what the lists take: a pole of order ``e`` makes the coefficient of q^n as long as ``n^e/e!``."""
    n, bits = abs(start) + count, 0
    for _, denominator in terms if scalars.is_rational else ():
        order = sum(e for _, _, e in denominator)
        ratios = ((abs(c.numerator * c.denominator).bit_length() - 1) * n // m[0] for m, c, _ in denominator)
        bits = max(
            bits,
            min(order, n) * (max(order, n) // min(order or 1, n or 1)).bit_length() + max(ratios, default=0),
        )
    return count * (100 + bits // 4)


def _halving_cost(term: Term) -> int:
    """About how many steps of the recurrence take as long as one call of `coefficient`."""
    return 100 * (1 + sum(min(m[0], 1000) * e for m, _, e in term.denominator[1:]))


def _by_recurrence(term: Term, start: int, stop: int, scalars: Scalars) -> list[Scalar]:
    """The coefficients in a range that nothing precedes."""
    length = stop - start
    series = [term.numerator.get((n,), 0) for n in range(start, stop)]
    for (degree,), ratio, exponent in term.denominator:
        steps = (length - 1) // degree
        if not steps:
            continue
        if scalars.is_rational and ratio != 1 and ratio != -1:
            bits = max(ratio.numerator.bit_length(), ratio.denominator.bit_length())
            require("expansion", length * (steps * bits // 8192), "A list of long coefficients")
        for offset in range(min(degree, length - degree)):
            line = series[offset::degree]
            if exponent > steps:
                kernel, given = geometric(ratio, exponent, len(line)), [p for p in enumerate(line) if p[1]]
                line = [sum(c * kernel[k - j] for j, c in given if j <= k) for k in range(len(line))]
            else:
                for _ in range(exponent):
                    line = list(accumulate(line, add if ratio == 1 else lambda a, b: a * ratio + b))  # noqa: B023
            series[offset::degree] = line
    return series


def coefficient(
    term: Term, n: int, scalars: Scalars = RATIONALS, denumerant: Denumerant | None = None
) -> Scalar:
    """The coefficient of q^n, in about log n steps.

    Multiplying above and below by 1 + c·q^a, for each factor 1 - c·q^a of odd degree, makes the denominator
    even. Then only half of the numerator matters, and q² is a new variable (Bostan and Mori's method).

    >>> coefficient(Term({(0,): 1}, (((1,), 1, 1), ((2,), 1, 1))), 10**30)
    500000000000000000000000000001
    """
    # Each monomial is kept as its distance below q^n.
    needed: Univariate = {n - m[0]: c for m, c in term.numerator.items() if m[0] <= n}
    factors = [(m[0], c, e) for m, c, e in term.denominator]
    if len(factors) == 1 and not scalars.characteristic:
        [(degree, ratio, exponent)] = factors
        steps = [(k // degree, c) for k, c in needed.items() if k % degree == 0]
        return sum(c * _choose(k, exponent - 1) * power(ratio, k, scalars) for k, c in steps)
    for degree, ratio, _ in factors:
        power(ratio, max(needed, default=0) // degree, scalars)  # refuses an answer with too many digits
    degree = min(sum(a * e for a, _, e in factors), max(needed, default=0))
    if denumerant and degree > _LONG and scalars.is_rational and all(c == 1 for _, c, _ in factors):
        return denumerant(term, n)
    while top := max(needed, default=0):
        factors = [factor for factor in factors if factor[0] <= top]
        for i, (degree, ratio, exponent) in enumerate(factors):
            if degree & 1:
                length = min(exponent, top // degree) + 1
                require("expansion", length * length, "The work for one coefficient")
                needed = _times(needed, degree, geometric(-ratio, -exponent, length))
                factors[i] = degree, ratio * ratio, exponent
            else:
                factors[i] = degree >> 1, ratio, exponent
        needed = {k >> 1: c for k, c in needed.items() if not k & 1}
    return needed.get(0, 0)


def _choose(a: int, b: int) -> int:
    """(a + b)!/(a! b!)."""
    few = min(a, b)
    require("digits", few * (a + b).bit_length() // 4, "A binomial coefficient")
    return int(fmpz(a + b - few + 1).rising(few) // fmpz(1).rising(few))


def _times(needed: Univariate, degree: int, factor: list[Scalar]) -> Univariate:
    """The product with a polynomial in q^degree that starts with 1."""
    product = needed.copy()
    for i in range(1, len(factor)):
        step, scalar = i * degree, factor[i]
        add_to(product, [(k - step, c * scalar) for k, c in needed.items() if k >= step])
        require("expansion", len(product), "The work for one coefficient")
    return product
