"""PT of a rational function with any denominator, from its partial fractions.

Xin (2004), section 2. The first monomial of an irreducible factor, in the field's order, is a vertex of its
Newton polygon, and its degree in λ is the number of small roots. A factor with none expands in powers of λ,
and *contributes*. One with no others expands in powers of 1/λ. If every factor is of one kind or the other,
PT is the polynomial part plus the fractions over those that contribute.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from macmahon.rational.general.quotients import SPARE, Flint, Quotient, total
from macmahon.terms import Exponents


class Roots(NamedTuple):
    """Of one factor, in one variable."""

    factor: Flint
    power: int
    small: int
    degree: int

    @property
    def is_one_sided(self) -> bool:
        return self.small in (0, self.degree)


def roots(fraction: Quotient, index: int, key: Callable[[Exponents], Any]) -> list[Roots]:
    """For each factor that holds the field's variable of that index."""
    return [
        Roots(factor, e, min((tuple(map(int, m[SPARE:])) for m in factor.monoms()), key=key)[index], degree)
        for factor, e in fraction.bottom.values()
        if (degree := int(factor.degrees()[SPARE + index]))
    ]


def in_first_slot(fraction: Quotient, index: int, factors: list[Roots]) -> tuple[Quotient, list[Roots]]:
    """The fraction without those factors, and they, with the first spare variable in the place of λ."""
    ring = fraction.top.context()
    images = [ring.gen(0 if i == SPARE + index else i) for i in range(ring.nvars())]
    free = {key: pair for key, pair in fraction.bottom.items() if not pair[0].degrees()[SPARE + index]}
    return Quotient(fraction.top.compose(*images), free), [
        r._replace(factor=r.factor.compose(*images)) for r in factors
    ]


def positive_part(fraction: Quotient, index: int, factors: list[Roots], *, at_zero: bool) -> Quotient:
    """All the factors must be one-sided. With ``at_zero`` it is the constant term."""
    top, factors = in_first_slot(fraction, index, factors)
    parts = [top.scaled(0)]
    if _degree(top.top) >= sum(r.degree * r.power for r in factors):
        whole = Quotient(top.top, {str(i): (r.factor, r.power) for i, r in enumerate(factors)}).denominator
        parts.append(_divided(top, whole)[0])
    for pole in (r for r in factors if not r.small):
        modulus = pole.factor**pole.power
        part = _divided(top, modulus)[1]
        for other in (r for r in factors if r is not pole):
            inverse = _inverse(other.factor, pole)
            for _ in range(other.power):
                part = _divided(part.times(inverse), modulus)[1]
        parts.append(
            Quotient.over(part.top, (pole.factor, pole.power)).times(part._replace(top=part.top * 0 + 1))
        )
    image = 0 if at_zero else top.top.context().gen(SPARE + index)
    return total(part.substituted({0: image}) for part in parts)


def other_roots(factor: Flint) -> Flint:
    """``(P(u) - P(v))/(u - v)``, in the two spare variables."""
    u, v, *others = factor.context().gens()
    return (factor - factor.compose(v, v, *others)) / (u - v)


def _degree(polynomial: Flint) -> int:
    return int(polynomial.degrees()[0])


def _divided(dividend: Quotient, divisor: Flint) -> tuple[Quotient, Quotient]:
    """Quotient and remainder in the first variable, by pseudo-division."""
    if (steps := _degree(dividend.top) - _degree(divisor) + 1) <= 0:
        return dividend.scaled(0), dividend
    leading = divisor // divisor.context().gen(0) ** _degree(divisor)
    unit = Quotient.over(leading * 0 + 1, (leading, steps))
    parts = divmod(dividend.top * leading**steps, divisor)
    quotient, remainder = (unit.times(dividend._replace(top=part)).cancelled() for part in parts)
    return quotient, remainder


def _inverse(polynomial: Flint, pole: Roots) -> Quotient:
    """Modulo the pole's power. Its values at the other roots multiply to the norm over its value at one."""
    _, v, *others = polynomial.context().gens()
    one, given = Quotient(v * 0 + 1, {}), Quotient(polynomial, {})
    if pole.degree > 1:
        conjugates = one._replace(
            top=other_roots(pole.factor).resultant(polynomial.compose(v, v, *others), 1)
        )
    else:
        conjugates = one
    norm = _divided(given.times(conjugates), pole.factor)[1]
    inverse = _divided(conjugates.times(norm.inverse()), pole.factor)[1]
    for _ in range((pole.power - 1).bit_length()):  # Newton's iteration
        correction = one.scaled(2).plus(given.times(inverse).scaled(-1))
        inverse = _divided(inverse.times(correction), pole.factor**pole.power)[1]
    return inverse
