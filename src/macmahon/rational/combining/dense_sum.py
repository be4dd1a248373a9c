"""Sums in one variable whose poles are roots of unity, added as dense polynomials."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly, fmpz_poly

from macmahon.limits import current, require
from macmahon.rational.cyclotomics import (
    Poles,
    binomial_cover,
    cancelled,
    common_multiple,
    product,
    root_orders,
)
from macmahon.rational.polynomials import is_positive, oriented
from macmahon.rational.products import in_pairs
from macmahon.terms import RATIONALS, Term

_Part: TypeAlias = tuple[Any, Poles]


def suits(terms: Sequence[Term], exponents: Sequence[int]) -> bool:
    """Whether every factor is 1 ± q^a, and dense polynomials would not be mostly zeros."""
    width = max(0, *exponents) - min(0, *exponents)
    return width <= min(1000 + 100 * len(exponents), current().expansion) and all(
        scalar == 1 or scalar == -1 for term in terms for _, scalar, _ in term.denominator
    )


def add(terms: Sequence[Term], index: int) -> Term | None:
    """The sum as one fraction over binomials 1 - q^a, as few and low as a greedy cover of its poles gives."""
    count = len(next(iter(terms[0].numerator)))
    low = min(m[index] for term in terms for m in term.numerator)
    # Neighbours in this order share their highest factors, which are the dearest to multiply by.
    keyed = [(sorted([(abs(m[index]), e) for m, _, e in t.denominator], reverse=True), t) for t in terms]
    keyed.sort(key=lambda pair: pair[0])
    parts = [_load(term, index, low) for _, term in keyed]
    numerator, poles = _lowest_terms(*in_pairs(parts, _add))
    if not numerator:
        return None

    def monomial(exponent: int) -> tuple[int, ...]:
        return (0,) * index + (exponent,) + (0,) * (count - index - 1)

    binomials, excess = binomial_cover(poles)
    coefficients = enumerate((numerator * product(excess)).coeffs(), low)
    return Term(
        {monomial(k): RATIONALS.convert(c) for k, c in coefficients if c},
        tuple([(monomial(k), 1, e) for k, e in binomials]),
    )


def from_coefficients(values: list[int], binomials: dict[int, int], lowest: int, step: int) -> Term:
    """The series in ``q^step`` over the ``(1 - q^(step·k))^e``, whose numerator is no longer than ``values``.

    They are its coefficients from the degree ``step·lowest`` on.
    """
    series = fmpz_poly(values)
    for k, exponent in binomials.items():
        for _ in range(exponent):
            series = (series - series.left_shift(k)).truncate(len(values))
    return Term(
        {(step * n,): int(c) for n, c in enumerate(series.coeffs(), lowest) if c},
        tuple(((step * k,), 1, exponent) for k, exponent in binomials.items()),
    )


def in_lowest_terms(term: Term) -> Term:
    """A short fraction from `from_coefficients`, without the excess of its denominator."""
    degree = sum(m[0] * e for m, _, e in term.denominator)
    is_short = term.numerator and degree <= 2000 and suits([term], [m[0] for m in term.numerator])
    return (is_short and add([term], 0)) or term


def _load(term: Term, index: int, low: int) -> _Part:
    top, bottom = oriented(term, is_positive, RATIONALS)
    poles: Poles = {}
    for monomial, scalar, exponent in bottom:
        for order in root_orders(monomial[index], int(scalar)):
            poles[order] = poles.get(order, 0) + exponent
    require("expansion", min(top)[index] - low, "The numerator of one fraction")
    numerator: Any = fmpq_poly() if fmpq in map(type, top.values()) else fmpz_poly()
    for monomial, scalar in top.items():
        numerator[monomial[index] - low] = scalar
    return numerator, poles


def _add(first: _Part, second: _Part) -> _Part:
    poles, for_first, for_second = common_multiple(first[1], second[1])
    return first[0] * product(for_first) + second[0] * product(for_second), poles


def _lowest_terms(numerator: Any, poles: Poles) -> _Part:
    if not numerator or not poles:
        return numerator, {}
    denominator, poles = product(poles), dict(sorted(poles.items(), reverse=True))
    common = denominator.gcd(numerator.numer() if isinstance(numerator, fmpq_poly) else numerator)
    common *= common[0]  # its constant term is ±1
    if 2 * common.degree() <= denominator.degree():  # the shorter part is quicker to factor
        return numerator // common, cancelled([common], poles)[1]
    gone = cancelled([denominator // common], poles)[1]
    return numerator // common, {d: e - gone.get(d, 0) for d, e in poles.items()}
