"""Substitution in a sum whose terms have poles that cancel, without combining the sum.

A pole lies on a hypersurface, and only the terms that have it can cancel it. So each one that meets the
substitution is checked among those terms. Then the sum is regular, and any curve leads to its value.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from operator import mul
from typing import TypeAlias

from macmahon.limits import require
from macmahon.rational.combining.single_fraction import combine, vanishes
from macmahon.rational.combining.sparse_division import along
from macmahon.rational.expanding.curve_expansion import Curve, expansion, valuation
from macmahon.rational.polynomials import (
    add_to,
    binomial,
    collected,
    is_positive,
    oriented,
    primitive,
    raised,
)
from macmahon.rational.scalars import geometric, power
from macmahon.terms import Exponents, Polynomial, Scalar, Scalars, Term

Image: TypeAlias = tuple[Scalar, Exponents]
"""What a variable becomes: a scalar, which may be 0, times a monomial in the new variables."""


class PoleError(ZeroDivisionError):
    """The substitution makes ``factor`` vanish, and it does not cancel."""

    def __init__(self, factor: Polynomial) -> None:
        super().__init__("The substitution meets a pole.")
        self.factor = factor


def specialise(terms: Sequence[Term], images: Sequence[Image], scalars: Scalars) -> list[Term]:
    """Replace each variable by its image, through removable singularities.

    The factors of the result may point either way.

    >>> from macmahon.terms import RATIONALS
    >>> specialise([Term({(0,): 1, (5,): -1}, (((1,), 1, 1),))], [(1, ())], RATIONALS)
    [Term(numerator={(): 5}, denominator=())]
    """
    terms = tidy(terms, scalars)
    zeros = [i for i, (scalar, _) in enumerate(images) if not scalar]
    _check_poles(terms, _Point(images, scalars), zeros, scalars)
    for index in zeros:
        _check_zero(terms, index, scalars)
    for index in zeros:
        terms = tidy(_powers_of(terms, index, range(1), scalars), scalars)
    return limits_along(terms, images, generic_weights(terms, images, scalars), scalars)


def generic_weights(terms: Sequence[Term], images: Sequence[Image], scalars: Scalars) -> list[int]:
    """The direction of a curve along which no factor stays 0."""
    point = _Point(images, scalars)
    singular = {m for term in terms for m, c, _ in term.denominator if point.kills(m, c)}
    return _weights(singular, len(images), scalars.characteristic)


def limits_along(
    terms: Sequence[Term], images: Sequence[Image], weights: list[int], scalars: Scalars
) -> list[Term]:
    """The constant terms along that curve. Those of the parts of a regular sum add up to its value."""
    point = _Point(images, scalars)

    @cache
    def curve(monomial: Exponents) -> tuple[Scalar, Exponents, int]:
        return point.value(monomial), point.image(monomial), sum(map(mul, monomial, weights))

    return tidy((part for term in terms for _, part in expansion(term, curve, slice(0, 1), scalars)), scalars)


class _Point:
    """The substitution as a map of monomials. A variable that becomes 0 counts as 1."""

    def __init__(self, images: Sequence[Image], scalars: Scalars) -> None:
        self.scalars = scalars
        self.numbers = [(i, scalar) for i, (scalar, _) in enumerate(images) if scalar and scalar != 1]
        self.columns = list(zip(*[monomial for _, monomial in images]))
        self.value, self.image = cache(self._value), cache(self._image)

    def _value(self, monomial: Exponents) -> Scalar:
        value = 1
        for i, scalar in self.numbers:
            if monomial[i]:
                value *= power(scalar, monomial[i], self.scalars)
        return value

    def _image(self, monomial: Exponents) -> Exponents:
        return tuple([sum(map(mul, monomial, column)) for column in self.columns])

    def kills(self, monomial: Exponents, scalar: Scalar) -> bool:
        return not any(self.image(monomial)) and bool(scalar * self.value(monomial) == 1)


def tidy(terms: Iterable[Term], scalars: Scalars) -> list[Term]:
    return collected(oriented(term, is_positive, scalars) for term in terms)


def _weights(singular: set[Exponents], count: int, characteristic: int) -> list[int]:
    """Weights orthogonal to none of the monomials, for which the poles along the curve are low."""
    moving = {i for monomial in singular for i, e in enumerate(monomial) if e}
    found: list[tuple[int, list[int]]] = []
    attempt = 0
    while len(found) < (8 if characteristic else 1):
        size = 2 ** (attempt // 2) * (characteristic or 1)
        weights = [1 + hash((attempt, i)) % 1000003**3 % size if i in moving else 0 for i in range(count)]
        degrees = [sum(map(mul, monomial, weights)) for monomial in singular]
        if all(degrees):
            found.append((sum(valuation(k, characteristic) for k in degrees), weights))
        attempt += 1
    return min(found)[1]


def _check_poles(terms: Sequence[Term], point: _Point, zeros: list[int], scalars: Scalars) -> None:
    """Raise if a binomial vanishes somewhere on the substitution's image and does not cancel."""
    groups: dict[Exponents, dict[int, Term]] = {}
    for i, term in enumerate(terms):
        for monomial, scalar, _ in term.denominator:
            signs = {monomial[j] > 0 for j in zeros if monomial[j]}
            if len(signs) == 2 or (not signs and point.kills(monomial, scalar)):
                groups.setdefault(primitive(monomial)[0], {})[i] = term
    for direction, members in groups.items():
        if any(direction[j] for j in zeros):  # as x - y at x = y = 0, where all its components meet
            fraction = combine(list(members.values()), scalars)
            for monomial, scalar, _ in fraction.denominator if fraction else ():
                if primitive(monomial)[0] == direction:
                    raise PoleError(binomial(monomial, scalar))
            continue
        curve, polar = _across(direction, point), dict[int, list[Term]]()
        for term in members.values():
            for order, part in expansion(term, curve, slice(None, 0), scalars):
                polar.setdefault(order, []).append(part)
        if not all(vanishes(tidy(polar[order], scalars), scalars) for order in sorted(polar)):
            raise PoleError(binomial(direction, scalars.inverse(point.value(direction))))


def _across(direction: Exponents, point: _Point) -> Curve:
    """A curve across the general point of the hypersurface on which ``direction`` keeps its value."""
    characteristic = point.scalars.characteristic
    index = next(i for i, e in enumerate(direction) if (e % characteristic if characteristic else e))

    @cache
    def curve(monomial: Exponents) -> tuple[Scalar, Exponents, int]:
        image = along(raised(monomial, direction[index]), direction, -monomial[index])
        return point.value(monomial), image, monomial[index]

    return curve


def _check_zero(terms: Sequence[Term], index: int, scalars: Scalars) -> None:
    """Raise if the sum has a pole where one variable is 0."""
    terms = [_ascending(term, index, scalars) for term in terms]
    low = min((m[index] for term in terms for m in term.numerator), default=0)
    for degrees in (range(low, low + 1), range(low, 0)) if low < 0 else ():  # the first is quick, and usual
        if not vanishes(tidy(_powers_of(terms, index, degrees, scalars), scalars), scalars):
            count = len(next(iter(terms[0].numerator)))
            raise PoleError({tuple([int(i == index) for i in range(count)]): 1})


def _ascending(term: Term, index: int, scalars: Scalars) -> Term:
    return oriented(term, lambda monomial: monomial[index] >= 0, scalars)


def _powers_of(terms: Iterable[Term], index: int, degrees: range, scalars: Scalars) -> Iterable[Term]:
    """The part of the expansion in one variable that has these degrees."""
    for term in terms:
        term = _ascending(term, index, scalars)
        numerator = {m: c for m, c in term.numerator.items() if m[index] < degrees.stop}
        for step, ratio, exponent in term.denominator:
            if step[index]:
                lengths = [(degrees.stop - 1 - m[index]) // step[index] + 1 for m in numerator]
                require("expansion", sum(lengths), "The expansion at 0")
                product: Polynomial = {}
                for (m, c), length in zip(numerator.items(), lengths):
                    run = geometric(ratio, exponent, length)
                    add_to(product, ((along(m, step, k), c * factor) for k, factor in enumerate(run)))
                numerator = product
        if numerator := {m: c for m, c in numerator.items() if m[index] >= degrees.start}:
            yield Term(numerator, tuple([f for f in term.denominator if not f[0][index]]))
