"""The composition law, and the functions that it defines."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import factorial, prod
from typing import Any

import attrs
from flint import fmpq

from macmahon.algebra.core import equality, reader
from macmahon.algebra.core.element import Value
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.factored import Factored, summands
from macmahon.algebra.numbers import as_rational, as_scalar, is_number
from macmahon.algebra.series.arithmetic import combination, constant, leaf, node_of, product, reciprocal, tail
from macmahon.algebra.series.nodes import Composition, Leaf, Node, Solution
from macmahon.algebra.series.schoolbook import times
from macmahon.algebra.series.single_coefficient import scalar_power
from macmahon.algebra.series.step_limit import question, spend
from macmahon.algebra.series.term_search import first_term
from macmahon.errors import DivergenceError, InputError
from macmahon.notation.writing.printing import format_terms
from macmahon.terms import Exponents, Scalar, Term

FIRST_TERM = "Looking for the first term of a series that may be 0"
_SQUARING_LIMIT = 64
"""Higher powers go by the binomial series, whose grid does not grow with the exponent."""


def as_exponent(number: Any) -> fmpq:
    if (rational := as_rational(number)) is None:
        raise InputError(f"An exponent is an integer or a Fraction, not {number!r}.")
    return fmpq(rational)


def compose_with(node: Node, b: Callable[[int], Any] | Sequence[Any]) -> Node:
    """The composition law for a user's coefficients. A list gives a polynomial in the series."""
    field = node.field
    if callable(b):
        return Composition(field, _small(node, "Σ b_i f^i"), _InBase(field, b))
    if isinstance(b, str) or not isinstance(b, Sequence):
        raise InputError(f"compose takes a function of the index or a list of coefficients, not {b!r}.")
    small, scalar = _small(node, "Σ b_i f^i"), _InBase(field, b.__getitem__)
    return combination(field, [(power(small, fmpq(i)), scalar(i)) for i in range(len(b))])


def _small(node: Node, whole: str, part: str = "f") -> Node:
    """The same series on a grid with small origins. The names are for the refusal."""
    field = node.field
    if all(map(field.is_after_one, node.grid.origins)):
        return node
    first = first_term(node)
    if first is None:
        return constant(field, 0)
    if not field.is_after_one(first[0]):
        culprit = _text(field, *first)
        raise DivergenceError(
            f"{whole} is a series only if {part} is small, but {part} begins with {culprit}, "
            f"which does not come after 1 in {field}.",
            factor=culprit,
        )
    unit = combination(field, [(constant(field, 1), 1), (tail(node, *first), 1)])
    return product(leaf(field, dict([first])), unit)


def exp(node: Node) -> Node:
    _require_characteristic_zero(node.field, "exp")
    return Solution(node.field, _small(node, "exp(f)"), a=1, b=0, c=0)


def log(node: Node) -> Node:
    _require_characteristic_zero(node.field, "log")
    small = combination(node.field, [(node, 1), (constant(node.field, 1), -1)])
    return Solution(node.field, _small(small, "log(f)", "f - 1"), a=0, b=1, c=1)


def power(node: Node, exponent: fmpq) -> Node:
    """``(c·m·(1 + g))^a = c^a·m^a·Σ C(a, i)·g^i``."""
    field, p, q = node.field, int(exponent.p), int(exponent.q)
    if p < 0 and q == 1:
        return power(reciprocal(node), -exponent)
    if q == 1 and (p <= _SQUARING_LIMIT or (isinstance(node, Leaf) and len(node.numerator) == 1)):
        result = constant(field, 1)
        for bit in bin(p)[2:]:
            result = product(result, result)
            result = product(result, node) if bit == "1" else result
        return result
    if field.scalars.characteristic and q % field.scalars.characteristic == 0:
        raise InputError(f"The power {exponent} divides by {q}, which is 0 in {field}.")
    first = first_term(node)
    if first is None:
        return node if p > 0 else reciprocal(node)
    monomial, scalar = first
    root = _root(field, scalar, q)
    if root is None or any(entry % q for entry in monomial):
        raise InputError(
            f"The power {exponent} needs a root of the first term, {_text(field, *first)}, and none is known "
            f"in {field}. Divide the series by that term first."
        )
    factor = scalar_power(root if p > 0 else field.scalars.inverse(root), abs(p))
    head = leaf(field, {times(p, tuple(entry // q for entry in monomial)): factor})
    small = tail(node, *first)
    if field.scalars.characteristic:
        return product(head, Composition(field, small, _Binomial(p, q)))
    return product(head, Solution(field, small, a=field.scalars.convert(exponent), b=1, c=0))


def raised(field: PlainField, value: Value, exponent: int | fmpq) -> Node:
    """The `power` of any value. A polynomial that was written as a product goes factor by factor."""
    with question(FIRST_TERM):
        if not isinstance(value, Factored) or exponent.denominator != 1:
            return power(node_of(field, value), fmpq(exponent))
        factors = (power(leaf(field, polynomial), fmpq(exponent * e)) for polynomial, e in value.powers)
        return reduce(product, factors, constant(field, 1))


def _root(field: PlainField, scalar: Scalar, degree: int) -> Scalar | None:
    """The real root of a rational, the positive one if there are two. In characteristic p only 1 has one."""
    if degree == 1 or scalar == 1:
        return scalar
    rational, *irrational = [scalar] if field.scalars.is_rational else scalar.as_polynomial()[1]
    if field.scalars.characteristic or any(irrational):
        return None
    number = fmpq(rational)
    if degree > number.height_bits():
        return scalar if number == -1 and degree % 2 else None
    root = fmpq(abs(number.p).root(degree), number.q.root(degree)) * (1 if number > 0 else -1)
    return field.scalars.convert(root) if root**degree == number else None


@attrs.frozen
class _InBase:
    field: PlainField
    b: Callable[[int], Any] = attrs.field(hash=False)

    def __call__(self, i: int) -> Scalar:
        value = self.b(i)
        if is_number(value):
            return as_scalar(value, self.field.scalars)
        scalar = equality.constant(
            summands(reader.own(self.field, value), self.field.scalars), self.field.scalars
        )
        if scalar is None:
            raise InputError(f"The coefficients of a composition are numbers, but b_{i} is {value}.")
        return scalar


@attrs.frozen
class _Binomial:
    """The coefficients of ``(1 + t)^(p/q)``. In lowest terms they divide by no prime outside ``q``."""

    p: int
    q: int

    def __call__(self, i: int) -> fmpq:
        spend(i * (1 + i // 1000))
        return fmpq(prod(range(self.p, self.p - i * self.q, -self.q)), factorial(i) * self.q**i)


def _require_characteristic_zero(field: PlainField, name: str) -> None:
    if p := field.scalars.characteristic:
        raise InputError(f"The series of {name} divides by {p}, which is 0 in {field}.")


def _text(field: PlainField, monomial: Exponents, scalar: Scalar) -> str:
    return format_terms(field.names, [Term({monomial: scalar}, ())])
