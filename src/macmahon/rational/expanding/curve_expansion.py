"""Laurent expansions of a term along a curve t ↦ point·(1 + t)^weights."""

from collections.abc import Callable, Iterator
from math import comb
from operator import add, mul
from typing import TypeAlias

from macmahon.limits import require
from macmahon.rational.polynomials import raised
from macmahon.rational.scalars import power
from macmahon.terms import Exponents, Polynomial, Scalar, Scalars, Term

Curve: TypeAlias = Callable[[Exponents], tuple[Scalar, Exponents, int]]
"""Sends a monomial to ``(c, m, k)``, which stands for ``c·m·(1 + t)^k``. Only k may be 0."""
_Series: TypeAlias = list[Scalar]


def valuation(weight: int, characteristic: int) -> int:
    """The order in t of ``1 - (1 + t)^weight``, for a weight that is not 0."""
    order = 1
    while characteristic and weight % (order * characteristic) == 0:
        order *= characteristic
    return order


def expansion(term: Term, curve: Curve, orders: slice, scalars: Scalars) -> Iterator[tuple[int, Term]]:
    """Terms, each with the power of t that it multiplies, for a range of powers that may have no start."""
    constant, varying, pole = [], [], 0
    for monomial, scalar, exponent in term.denominator:
        value, image, weight = curve(monomial)
        value *= scalar
        if any(image):
            varying.append((image, value, exponent, weight))
        else:
            order = valuation(weight, scalars.characteristic) if value == 1 else 0
            constant.append((value, exponent, weight, order))
            pole += order * exponent
    length = pole + orders.stop
    if length <= 0:
        return
    require("expansion", length * length, "The expansion at a singularity")
    below = _binomials(0, length)
    for value, exponent, weight, order in constant:
        factor = [-value * c for c in _binomials(weight, length + order)]
        factor[0] += 1
        below = _times(below, _power(factor[order:], exponent, scalars))
    above: dict[Exponents, _Series] = {}
    for monomial, scalar in term.numerator.items():
        value, image, weight = curve(monomial)
        series = [scalar * value * c for c in _binomials(weight, length)]
        above[image] = list(map(add, above[image], series)) if image in above else series
    first = 0 if orders.start is None else pole + orders.start
    for (shift, denominator), series in _varying(varying, _inverse(below, scalars), len(image)).items():
        for k in range(first, length):
            backwards = series[k::-1]
            numerator: Polynomial = {
                tuple(map(add, m, shift)): scalars.convert(c)
                for m, top in above.items()
                if (c := sum(map(mul, top, backwards)))
            }
            if numerator:
                yield k - pole, Term(numerator, denominator)


def _varying(
    factors: list[tuple[Exponents, Scalar, int, int]], series: _Series, count: int
) -> dict[tuple[Exponents, tuple[tuple[Exponents, Scalar, int], ...]], _Series]:
    """A series over factors that stay: 1/(1 - u - uδ)^e = Σ C(e + r - 1, r) (uδ)^r / (1 - u)^(e + r)."""
    length = len(series)
    places = list(dict.fromkeys((image, value) for image, value, _, _ in factors))
    powers, states = [0] * len(places), {(0,) * len(places): series}
    for image, value, exponent, weight in factors:
        place = places.index((image, value))
        powers[place] += exponent
        if not weight or length == 1:
            continue
        delta = [0, *[value * c for c in _binomials(weight, length)[1:]]]
        grown: dict[tuple[int, ...], _Series] = {}
        for extra, series in states.items():
            for r in range(length - sum(extra)):
                key = (*extra[:place], extra[place] + r, *extra[place + 1 :])
                part = [comb(exponent + r - 1, r) * c for c in series]
                grown[key] = list(map(add, grown[key], part)) if key in grown else part
                series = _times(series, delta)
        states = grown
        require("expansion", len(states) * length, "The expansion at a singularity")
    result = {}
    for extra, series in states.items():
        shift = (0,) * count
        for (image, _), r in zip(places, extra):
            shift = tuple(map(add, shift, raised(image, r))) if r else shift
        result[shift, tuple([(m, c, e + r) for (m, c), e, r in zip(places, powers, extra)])] = series
    return result


def _binomials(weight: int, length: int) -> _Series:
    """The series of ``(1 + t)^weight``."""
    series = [1]
    for k in range(1, length):
        series.append(series[-1] * (weight - k + 1) // k)
    return series


def _times(a: _Series, b: _Series) -> _Series:
    return [sum(map(mul, a, b[k::-1])) for k in range(len(a))]


def _power(series: _Series, exponent: int, scalars: Scalars) -> _Series:
    if exponent == 1:
        return series
    power(series[0], exponent, scalars)  # refuses one with too many digits
    half = _power(_times(series, series), exponent // 2, scalars)
    return _times(half, series) if exponent & 1 else half


def _inverse(series: _Series, scalars: Scalars) -> _Series:
    unit = scalars.inverse(scalars.convert(series[0]))
    inverse = [unit]
    for k in range(1, len(series)):
        inverse.append(-unit * sum(map(mul, inverse, series[k:0:-1])))
    return inverse
