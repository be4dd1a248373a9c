"""Exact division of sparse polynomials, at a cost that does not depend on the size of the exponents."""

from collections.abc import Iterator
from heapq import heapify, heappop, heappush
from operator import add
from typing import TypeAlias

from macmahon.rational.scalars import power
from macmahon.terms import Exponents, Polynomial, Scalar, Scalars

Univariate: TypeAlias = dict[int, Scalar]
Run: TypeAlias = tuple[Exponents, Scalar, int]
"""``(m, c, n)`` is the first ``n`` terms of a geometric series that starts with ``c·m``."""


class TooDenseError(Exception):
    """A quotient, if there is one, has more monomials than there is room for."""


def along(start: Exponents, step: Exponents, times: int) -> Exponents:
    """``start·step^times``."""
    return tuple([a + times * b for a, b in zip(start, step)])


def lines(polynomial: Polynomial, step: Exponents) -> dict[Exponents, Univariate]:
    """The polynomial as a sum of monomials times polynomials in ``step``."""
    index = next(i for i, e in enumerate(step) if e)
    found: dict[Exponents, Univariate] = {}
    for monomial, scalar in polynomial.items():
        times = monomial[index] // step[index]
        found.setdefault(along(monomial, step, -times) if times else monomial, {})[times] = scalar
    return found


def quotient_runs(
    polynomial: Polynomial, step: Exponents, ratio: Scalar, room: int, scalars: Scalars
) -> list[Run] | None:
    """The quotient by ``1 - ratio·step``, or None if there is none with at most ``room`` monomials."""
    runs = []
    for start, line in lines(polynomial, step).items():
        carry, last = 0, 0
        for times in sorted(line):
            if carry:
                room -= times - last
                if room < 0:
                    return None
                runs.append((along(start, step, last), carry, times - last))
                carry *= power(ratio, times - last, scalars)
            carry, last = carry + line[times], times
        if carry:
            return None
    return runs


def spelled_out(runs: list[Run], step: Exponents, ratio: Scalar) -> Iterator[tuple[Exponents, Scalar]]:
    """The monomials and coefficients of runs."""
    for monomial, scalar, length in runs:
        for _ in range(length):
            yield monomial, scalar
            monomial, scalar = tuple(map(add, monomial, step)), scalar * ratio


def exact_quotient(dividend: Univariate, divisor: Univariate, room: int) -> Univariate | None:
    """The quotient by a polynomial that starts with 1, or None if it does not divide."""
    rest, quotient, last = dividend.copy(), dict[int, Scalar](), max(dividend) - max(divisor)
    tail = [(k, c) for k, c in divisor.items() if k]
    degrees = list(rest)
    heapify(degrees)
    while degrees:
        degree = heappop(degrees)
        if scalar := rest.pop(degree):
            if degree > last:
                return None
            if len(quotient) >= room:
                raise TooDenseError
            quotient[degree] = scalar
            for k, c in tail:
                if degree + k not in rest:
                    heappush(degrees, degree + k)
                rest[degree + k] = rest.get(degree + k, 0) - scalar * c
    return quotient
