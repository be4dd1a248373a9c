"""The degrees that a system of parameters could have: a denominator over which a numerator is not negative.

A Cohen–Macaulay ring has such a Hilbert series (Stanley, 1978). Each factor taken away from the denominator
leaves a series that is not negative either, which prunes the search.
"""

from __future__ import annotations

from collections import Counter
from math import lcm

from flint import fmpz_poly

from macmahon.rational import cyclotomics
from macmahon.rational.cyclotomics import Poles, root_orders

_MOST_WORK = 2_000_000
"""Coefficients that the search may look at."""


def positive_denominator(top: fmpz_poly, poles: Poles) -> list[int]:
    """The degrees ``k`` with the least sum found, one for each pole at 1, for a fraction in lowest terms.

    Empty if none are found that leave the numerator at most about four times as long.
    """
    bottom = cyclotomics.product(poles)
    best, bound, work = list[int](), bottom.degree() + 3 * top.degree() + 20, 0
    length = top.degree() + bound - bottom.degree() + 2
    inverse = fmpz_poly(1)
    for precision in (1 << i for i in range(1, length.bit_length() + 1)):  # Newton's iteration
        inverse = inverse.mul_low(2 - bottom.mul_low(inverse, precision), precision)

    def search(series: fmpz_poly, degrees: list[int], lacking: Counter[int]) -> None:
        nonlocal best, bound, work
        if not (left := poles[1] - len(degrees)):
            best, bound = degrees, sum(degrees) - 1
            return
        step = lcm(*(d for d, e in lacking.items() if e == left))
        k = -(-max(degrees, default=1) // step) * step
        while work < _MOST_WORK and sum(degrees) + left * k <= bound:
            still = lacking - Counter(root_orders(k))
            work += 20
            if sum(degrees) + k + _least_sum(still, left - 1, k) <= bound:
                rest = (series - series.left_shift(k)).truncate(length)
                work += length
                if min(rest.coeffs()) >= 0:
                    search(rest, [*degrees, k], still)
            k += step

    search(top.mul_low(inverse, length), [], Counter(poles))
    return best


def _least_sum(lacking: Counter[int], count: int, low: int) -> int:
    """A lower bound for so many degrees from ``low`` on, of which enough are multiples of each order."""
    needs = [low] * count
    for d, e in lacking.items():
        needs[:e] = [max(need, -(-low // d) * d) for need in needs[:e]]
    return sum(needs)
