"""``subs`` and ``evaluate``: the arguments, and the messages."""

from collections.abc import Mapping
from typing import Any, TypeAlias

from macmahon.algebra.core import elliott, fractions
from macmahon.algebra.core.equality import constant
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational, Reduced
from macmahon.algebra.core.reader import index_of, own
from macmahon.algebra.factored import of_polynomial, summands
from macmahon.algebra.summaries import brief
from macmahon.errors import InputError
from macmahon.rational import PoleError, specialise
from macmahon.rational.expanding.specialisation import Image
from macmahon.rational.polynomials import live_variables
from macmahon.terms import Polynomial, Scalar, Term

Images: TypeAlias = Mapping[Any, object] | None
"""What variables become. A key is a name, a generator or a SymPy symbol."""


def images_of(field: PlainField, mapping: Images, values: Mapping[str, object]) -> dict[int, Image]:
    """The arguments of a call, by position."""
    if mapping is not None and not isinstance(mapping, Mapping):
        raise InputError("Give the values by name, as in x=1, or as one dict.")
    images: dict[int, Image] = {}
    for variable, value in (*(mapping or {}).items(), *values.items()):
        index, image = index_of(field, variable), elliott.simplified(field, own(field, value))
        if index in images:
            raise InputError(f"{field.names[index]} is given two values.")
        numerator, denominator = image[0] if image else ({(0,) * len(field.names): 0}, ())
        if denominator or len(numerator) > 1:
            shown = brief(field.names, image, field.scalars)
            raise InputError(f"{field.names[index]} can become a number or a monomial, but not {shown}.")
        [(monomial, scalar)] = numerator.items()
        images[index] = scalar, monomial
    return images


def subs(field: PlainField, value: Rational, images: dict[int, Image]) -> Rational:
    """The value with some variables replaced."""
    if isinstance(value, Reduced):
        quotient = fractions.as_quotient(field, value)  # whose factors, unlike units, have no pole at 0
        ring = fractions.ring_of(field)
        result = subs(field, of_polynomial(ring.polynomial(quotient.top)), images)
        for factor, e in quotient.bottom.values():
            if not (image := subs(field, of_polynomial(ring.polynomial(factor)), images)):
                raise _pole(field, ring.polynomial(factor))
            for _ in range(e):
                result = fractions.div(field, result, image)
        return result
    terms = summands(value, field.scalars)
    every = [images.get(i) or (1, field.unit(i)) for i in range(len(field.names))]
    try:
        return field.sum_of(specialise(terms, every, field.scalars) if every else terms)
    except PoleError as error:
        raise _pole(field, error.factor) from None


def evaluate(field: PlainField, value: Rational, images: dict[int, Image]) -> Scalar:
    """The value at a point, which need give only the variables that the value depends on."""
    for index, (_, monomial) in images.items():
        if any(monomial):
            raise InputError(f"The value of {field.names[index]} is not a number. For monomials, use subs.")
    if isinstance(result := subs(field, value, images), Reduced):
        terms = [Term(polynomial, ()) for polynomial in (result.top, *(unit for unit, _ in result.units))]
    elif (number := constant(terms := list(summands(result, field.scalars)), field.scalars)) is not None:
        return number
    missing = ", ".join(field.names[i] for i in live_variables(terms))
    raise InputError(f"The value depends on {missing}. Give each a number, or use subs.")


def _pole(field: PlainField, factor: Polynomial) -> ZeroDivisionError:
    shown = brief(field.names, field.sum_of([Term(factor, ())]), field.scalars)
    return ZeroDivisionError(f"There is a pole here: {shown} vanishes, and does not cancel.")
