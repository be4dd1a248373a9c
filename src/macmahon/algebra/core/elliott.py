"""Sums, products, quotients and powers of Elliott-rational values, each as narrow as is cheap to know."""

from collections.abc import Iterable, Sequence
from functools import partial

from macmahon.algebra.core.field import PlainField
from macmahon.algebra.factored import (
    Elliott,
    Factored,
    Scaled,
    as_factored,
    is_polynomial,
    of_polynomial,
    summands,
)  # fmt: skip
from macmahon.algebra.summaries import brief
from macmahon.errors import NotElliottError
from macmahon.limits import current, exceeded, require
from macmahon.notation.writing.printing import format_terms
from macmahon.rational import combine
from macmahon.rational.polynomials import binomial, collected, oriented, shifted
from macmahon.rational.products import Powers, expand, in_pairs, multiply, power_size
from macmahon.rational.reciprocal import NotBinomialError, reciprocal
from macmahon.terms import Factor, Polynomial, Term

LONG_PRODUCT = 500
"""A product that may have more monomials stays a product, also above a denominator."""


def add(field: PlainField, a: Elliott, b: Elliott) -> Elliott:
    first, second = summands(a, field.scalars), summands(b, field.scalars)
    # To look for like terms whenever one is added to many would make a long sum quadratic.
    if len(first) + len(second) > 16 * (2 + min(len(first), len(second))):
        return first + second
    return total(field, (a, b))


def total(field: PlainField, values: Iterable[Elliott]) -> Elliott:
    """A sum of any length, in linear time."""
    return field.sum_of(
        collected(t for value in values for t in summands(value, field.scalars)), oriented=True
    )


def mul(field: PlainField, a: Elliott, b: Elliott) -> Elliott:
    if is_polynomial(a):
        if is_polynomial(b):
            return _polynomial_product(field, (a, b))
        a, b = b, a
    if is_polynomial(b) and b:
        if isinstance(a, Scaled):
            return _scaled(field, a.terms, [*a.powers, *as_factored(b).powers])
        return _scaled(field, summands(a, field.scalars), as_factored(b).powers)
    first, second = _as_product(a), _as_product(b)
    if first and second and not Factored(powers := [*first[0], *second[0]]).is_short(LONG_PRODUCT):
        return times_product(field, field.sum_of([Term(field.constant(), first[1] + second[1])]), powers)
    left, right = summands(a, field.scalars), summands(b, field.scalars)
    require("expansion", len(left) * len(right), "The terms of a product")
    return field.sum_of(
        Term(multiply(s.numerator, t.numerator, field.scalars), s.denominator + t.denominator)
        for s in left
        for t in right
    )


def _polynomial_product(field: PlainField, factors: Sequence[Elliott]) -> Elliott:
    return _from_factored(field, Factored.product(map(as_factored, factors))) if all(factors) else ()


def _from_factored(field: PlainField, factored: Factored) -> Elliott:
    is_monomial = all(len(polynomial) == 1 for polynomial, _ in factored.powers)
    return of_polynomial(expand(factored.powers, field.scalars)) if is_monomial else factored


def _as_product(value: Elliott) -> tuple[Powers, tuple[Factor, ...]] | None:
    """The factors of the numerator and of the denominator, if the value is one term."""
    powers, terms = ((), value) if isinstance(value, tuple) else (value.powers, value.terms)
    return ([*powers, (terms[0].numerator, 1)], terms[0].denominator) if len(terms) == 1 else None


def _scaled(field: PlainField, given: Sequence[Term], powers: Powers) -> Elliott:
    """Terms times a product, whose binomials first cancel their copies in each denominator."""
    inverses = {i: _reciprocal(field, p) for i, (p, _) in enumerate(powers) if len(p) == 2}
    products: dict[tuple[int, ...], Polynomial] = {}
    terms = []
    for term in given:
        below = {(m, c): e for m, c, e in term.denominator}
        cancelled = [0] * len(powers)
        for i, inverse in inverses.items():
            if (key := inverse.denominator[0][:2]) in below:
                cancelled[i] = min(below[key], powers[i][1])
                below[key] -= cancelled[i]
        denominator = tuple([(m, c, e) for (m, c), e in below.items() if e])
        if (product := products.get(tuple(cancelled))) is None:
            # A binomial is the factor that it cancels times the reciprocal of this numerator.
            units = [
                (_reciprocal(field, inverses[i].numerator).numerator, k) for i, k in enumerate(cancelled) if k
            ]
            left = [(p, e - k) for (p, e), k in zip(powers, cancelled) if e > k]
            if len(given) == 1 and not Factored(left).is_short(LONG_PRODUCT):
                rest = field.sum_of([Term(term.numerator, denominator)], oriented=True)
                return times_product(field, rest, units + left)
            product = products[tuple(cancelled)] = expand(units + left, field.scalars)
        terms.append(Term(multiply(term.numerator, product, field.scalars), denominator))
    return field.sum_of(collected(terms), oriented=True)


def times_product(field: PlainField, value: Elliott, powers: Powers) -> Elliott:
    """A value times some powers of polynomials, with nothing multiplied out or cancelled."""
    if not powers:
        return value
    if is_polynomial(value):
        return _polynomial_product(field, (value, Factored(powers)))
    return Scaled(Factored(powers), summands(value, field.scalars))


def product(field: PlainField, values: Sequence[Elliott]) -> Elliott:
    """A product of one or more values. The polynomials go last, and together."""
    polynomials = [value for value in values if is_polynomial(value)]
    if not (fractions := [value for value in values if not is_polynomial(value)]):
        return _polynomial_product(field, polynomials)
    fraction = in_pairs(fractions, partial(mul, field))
    return mul(field, fraction, _polynomial_product(field, polynomials)) if polynomials else fraction


def div(field: PlainField, a: Elliott, b: Elliott) -> Elliott:
    if not is_polynomial(b):
        terms = summands(b, field.scalars)
        if (fraction := terms[0] if len(terms) == 1 else combine(terms, field.scalars)) is None:
            raise ZeroDivisionError("Division by a sum that is zero.")
        result, powers = div(field, a, of_polynomial(fraction.numerator)), binomials(field, fraction)
        return product(field, [result, Factored(powers)]) if powers else result
    if not b:
        raise ZeroDivisionError("Division by zero.")
    inverses = [(_reciprocal(field, polynomial), k) for polynomial, k in as_factored(b).powers]
    top = expand([(inverse.numerator, k) for inverse, k in inverses], field.scalars)
    factors = tuple([(m, c, e * k) for inverse, k in inverses for m, c, e in inverse.denominator])
    return product(field, [a, field.sum_of([Term(top, factors)])])


def binomials(field: PlainField, term: Term) -> Powers:
    """The denominator of a term, as powers of polynomials."""
    return [(field.in_base(Term(binomial(m, c), ())).numerator, e) for m, c, e in term.denominator]


def _reciprocal(field: PlainField, polynomial: Polynomial) -> Term:
    try:
        return oriented(reciprocal(polynomial, field.scalars), field.is_after_one, field.scalars)
    except NotBinomialError as error:
        culprit = of_polynomial(error.culprit)
        raise NotElliottError(
            f"{brief(field.names, culprit, field.scalars)} is not a product of binomials, so its reciprocal "
            "is "
            "not Elliott-rational. K.series(...) expands any fraction.",
            format_terms(field.names, culprit),
        ) from None


def simplified(field: PlainField, value: Elliott) -> tuple[Term, ...]:
    """The value as one fraction, or as no term if it is 0."""
    fraction = combine(summands(value, field.scalars), field.scalars)
    return field.sum_of([fraction] if fraction else [], oriented=True)


def power(field: PlainField, value: Elliott, exponent: int) -> Elliott:
    if exponent < 0:
        return power(field, div(field, of_polynomial(field.constant()), value), -exponent)
    if exponent < 2:
        return value if exponent else of_polynomial(field.constant())
    if not is_polynomial(value) and len(summands(value, field.scalars)) > 1:
        value = simplified(field, value)
    if not is_polynomial(value):
        [(numerator, denominator)] = summands(value, field.scalars)
        factors = tuple([(m, c, e * exponent) for m, c, e in denominator])
        return (Term(expand([(numerator, exponent)], field.scalars), factors),)
    if not value:
        return value
    powers = [(polynomial, e * exponent) for polynomial, e in as_factored(value).powers]
    for (
        polynomial,
        e,
    ) in powers:  # one too long to multiply out can still be a denominator, if it is of binomials
        if len(polynomial) > 2 and power_size(polynomial, e, field.scalars) > current().expansion:
            try:
                reciprocal(polynomial, field.scalars)
            except NotBinomialError:
                raise exceeded("expansion", "A power of a polynomial") from None
    return _from_factored(field, Factored(powers))


def derivative(field: PlainField, value: Elliott, index: int) -> Elliott:
    """By the product rule, with each factor ``(1 - c·m)^-e`` giving ``e·(c·m)'·(1 - c·m)^(-e-1)``."""
    down, pieces = tuple(-e for e in field.unit(index)), []
    for top, factors in summands(value, field.scalars):
        pieces.append(Term(shifted({m: s for m, c in top.items() if (s := c * m[index])}, down), factors))
        for i, (m, c, e) in enumerate(factors):
            if slope := c * e * m[index]:
                raised = (*factors[:i], (m, c, e + 1), *factors[i + 1 :])
                pieces.append(Term(shifted(shifted(top, m, slope), down), raised))
    return field.sum_of([piece for piece in pieces if piece.numerator])
