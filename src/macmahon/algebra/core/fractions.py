"""The values of rational functions with any denominator, and their arithmetic."""

from contextlib import suppress
from functools import partial, reduce
from typing import TypeAlias

import attrs

from macmahon.algebra.core import elliott
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.factored import Elliott, of_polynomial, summands
from macmahon.errors import NoClosedFormError, NotElliottError
from macmahon.rational.general.quotients import SPARE, LaurentRing, Quotient, total
from macmahon.rational.polynomials import binomial, raised, shifted
from macmahon.rational.products import Powers, expand
from macmahon.terms import Polynomial, Term


@attrs.define(eq=False)
class Reduced:
    """A fraction in lowest terms that is not Elliott-rational."""

    top: Polynomial
    units: Powers
    """The denominator's factors. They are irreducible, and each is 1 plus small terms."""
    loaded: Quotient | None = None
    """The same in FLINT's polynomials, once that has been needed."""


Rational: TypeAlias = Elliott | Reduced


def ring_of(field: PlainField) -> LaurentRing:
    if not (field.scalars.is_rational or field.scalars.characteristic):
        raise NoClosedFormError(
            f"In {field} only Elliott-rational functions have closed forms. Ask for coefficients or a window."
        )
    return LaurentRing(len(field.names), field.scalars)


def as_quotient(field: PlainField, value: Rational) -> Quotient:
    ring = ring_of(field)
    if isinstance(value, Reduced):
        value.loaded = value.loaded or ring.quotient(value.top, value.units)
        return value.loaded
    terms = summands(value, field.scalars) or [Term({}, ())]
    return total(ring.quotient(top, [(binomial(m, c), e) for m, c, e in bottom]) for top, bottom in terms)


def units_of(field: PlainField, quotient: Quotient) -> tuple[Polynomial, Powers]:
    """The numerator and the denominator's factors, with each factor made 1 plus small terms."""
    ring, units = ring_of(field), []
    top = ring.polynomial(quotient.top)
    for factor, e in quotient.bottom.values():
        polynomial = ring.polynomial(factor)
        first = min(polynomial, key=field.order.key)
        inverse = field.scalars.inverse(polynomial[first])
        top = shifted(top, raised(first, -e), inverse**e)
        if len(polynomial) > 1:
            units.append(
                (field.in_base(Term(shifted(polynomial, raised(first, -1), inverse), ())).numerator, e)
            )
    return field.in_base(Term(top, ())).numerator, units


def narrowest(field: PlainField, quotient: Quotient) -> Rational:
    top, units = units_of(field, quotient.cancelled())
    with suppress(NotElliottError):
        inverses = [elliott.power(field, of_polynomial(unit), -e) for unit, e in units]
        return reduce(partial(elliott.mul, field), [of_polynomial(top), *inverses])
    return Reduced(top, units)


def parts(field: PlainField, value: Rational) -> tuple[Polynomial, Powers]:
    """The numerator and the denominator's factors of a simplified fraction."""
    if isinstance(value, Reduced):
        return value.top, value.units
    term = next(iter(summands(value, field.scalars)), Term({}, ()))
    return term.numerator, elliott.binomials(field, term)


def simplified(field: PlainField, value: Rational) -> Rational:
    return value if isinstance(value, Reduced) else elliott.simplified(field, value)


def add(field: PlainField, a: Rational, b: Rational) -> Rational:
    if isinstance(a, Reduced) or isinstance(b, Reduced):
        return narrowest(field, as_quotient(field, a).plus(as_quotient(field, b)))
    return elliott.add(field, a, b)


def mul(field: PlainField, a: Rational, b: Rational) -> Rational:
    if isinstance(a, Reduced) or isinstance(b, Reduced):
        return narrowest(field, as_quotient(field, a).times(as_quotient(field, b)))
    return elliott.mul(field, a, b)


def div(field: PlainField, a: Rational, b: Rational) -> Rational:
    with suppress(NotElliottError):
        if not isinstance(b, Reduced):
            return mul(field, a, elliott.power(field, b, -1))
    return mul(field, a, narrowest(field, as_quotient(field, b).inverse()))


def power(field: PlainField, value: Reduced, exponent: int) -> Rational:
    ring, quotient = ring_of(field), as_quotient(field, value)
    top, bottom = quotient if exponent >= 0 else quotient.inverse()
    numerator = (
        expand([(ring.polynomial(top), abs(exponent))], field.scalars) if exponent else field.constant()
    )
    powers = {key: (factor, e * abs(exponent)) for key, (factor, e) in bottom.items() if exponent}
    return narrowest(field, Quotient(ring.quotient(numerator).top, powers))


def derivative(field: PlainField, value: Rational, index: int) -> Rational:
    if isinstance(value, Reduced):
        return narrowest(field, as_quotient(field, value).derivative(SPARE + index))
    return elliott.derivative(field, value, index)
