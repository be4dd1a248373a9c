"""Exact equality, and a hash that agrees with it.

Both look first at the value at a fixed point of a large finite field. Different values prove that two
fractions differ. Equal values prove nothing, so then the difference is added up.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from math import prod
from typing import Any

from macmahon.algebra.bases import Base
from macmahon.algebra.factored import Elliott, summands
from macmahon.rational import combine, vanishes
from macmahon.rational.polynomials import collected
from macmahon.rational.products import Powers
from macmahon.terms import Exponents, Polynomial, Scalar, Term


def equal(a: Elliott, b: Elliott, base: Base) -> bool:
    """Whether two values in one field are the same function."""
    products = [(v.powers, v.terms) for v in (a, b) if not isinstance(v, tuple)]
    if products:  # spare them the expansion
        if products[:1] == products[1:]:
            return True
        with suppress(ZeroDivisionError):
            if value_at(a, base, 0) != value_at(b, base, 0):
                return False
    negated = [Term({m: -c for m, c in t.numerator.items()}, t.denominator) for t in summands(b, base)]
    return is_zero([*summands(a, base), *negated], base)


def is_zero(terms: Sequence[Term], base: Base) -> bool:
    """Whether a sum is 0."""
    if len(terms) < 2 or len(terms := collected(terms)) < 2:
        return not terms
    with suppress(ZeroDivisionError):
        if _value(terms, base, 0) != 0:
            return False
    return vanishes(terms, base)


def constant(terms: Sequence[Term], base: Base) -> Scalar | None:
    """The value of a sum, if it is a constant."""
    fraction = combine(terms, base)
    if fraction is None:
        return 0
    if fraction.denominator or len(fraction.numerator) > 1 or any(next(iter(fraction.numerator))):
        return None
    return next(iter(fraction.numerator.values()))


def fingerprint(value: Elliott, base: Base) -> int:
    """The hash of the number that a constant equals, and otherwise of the value at a point."""
    for _ in range(2):
        with suppress(ZeroDivisionError):
            sample = value_at(value, base, 0)
            number = constant(summands(value, base), base) if sample == value_at(value, base, 1) else None
            return hash(str(sample) if number is None else base.export(number))
        # A pole at the point, by a chance of about 2^-60 or by design. It may be a removable one.
        if (number := constant(summands(value, base), base)) is not None:
            return hash(base.export(number))
        value = tuple(filter(None, [combine(summands(value, base), base)]))
    return 0


def hash_of_quotient(top: Polynomial, powers: Powers, base: Base) -> int:
    """The `fingerprint` of a polynomial over some powers, if that is no constant."""
    below = prod(_value([Term(p, ())], base, 0) ** e for p, e in powers)
    return hash(str(_value([Term(top, ())], base, 0) / below))


def value_at(value: Elliott, base: Base, seed: int) -> Any:
    """The image of a value in a large finite field, at the point that the seed chooses."""
    if isinstance(value, tuple):
        return _value(value, base, seed)
    size, rest = base.reduction().size, _value(value.terms, base, seed) if value.terms else 1
    return rest * prod(
        _value([Term(p, ())], base, seed) ** (1 + (e - 1) % (size - 1)) for p, e in value.powers
    )


def _value(terms: Sequence[Term], base: Base, seed: int) -> Any:
    image, element, size = base.reduction()
    one = element(1)

    @cache
    def coordinate(index: int) -> Any:
        return element(hash((seed, index)) ** 3 % size)

    @cache
    def monomial(exponents: Exponents) -> Any:
        value = one
        for index, exponent in enumerate(exponents):
            if exponent:
                value *= coordinate(index) ** (exponent % (size - 1))
        return value

    total = element(0)
    for numerator, denominator in terms:
        below = one
        for m, c, e in denominator:
            below *= (one - image(c) * monomial(m)) ** (1 + (e - 1) % (size - 1))
        if below == 0:
            raise ZeroDivisionError
        total += sum((image(c) * monomial(m) for m, c in numerator.items()), element(0)) / below
    return total
