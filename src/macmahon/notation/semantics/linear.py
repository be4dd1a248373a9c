"""The value of a syntax tree as a linear form."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

from flint import fmpq

from macmahon.errors import ParseError
from macmahon.formulas import Function
from macmahon.limits import require
from macmahon.notation.messages import error_at, warn
from macmahon.notation.numerals import LONG, Rational, common_denominator, digits
from macmahon.notation.tree import Apply, Name, Negative, Node, Number, Power, Product, Reciprocal, Sum, fold
from macmahon.terms import RATIONALS


class LinearForm(NamedTuple):
    """A constant plus multiples of unknowns. An unknown that cancelled stays, with coefficient 0."""

    coefficients: dict[Unknown, Rational]
    constant: Rational

    @property
    def is_constant(self) -> bool:
        return not any(self.coefficients.values())


class FunctionValue:
    """A `macmahon.formulas.Function` of forms with integer coefficients, which stands as one more unknown."""

    def __init__(self, kind: Any, arguments: list[LinearForm], divisor: int) -> None:
        self.kind, self.arguments, self.divisor = kind, arguments, divisor

    def __str__(self) -> str:
        return f"{self.kind}(…)"


Unknown: TypeAlias = str | FunctionValue


class _ZeroDivisor(ParseError, ZeroDivisionError):
    """A constraint that divides by zero."""


class Evaluator:
    """Evaluates the trees of one text."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.substitutes: dict[str, LinearForm] = {}
        self.spent = 0.0
        """Digits in the long powers made so far. They count together, as each costs time and memory."""

    def evaluate(self, root: Node) -> LinearForm:
        return fold(root, self._visit)

    def _visit(self, node: Node, parts: list[LinearForm]) -> LinearForm:
        match node:
            case Number():
                return LinearForm({}, node.value)
            case Name():
                return self.substitutes.get(node.name) or LinearForm({node.name: 1}, 0)
            case Apply():
                return self._function(node, parts)
            case Negative():
                return scaled(parts[0], -1)
            case Sum():
                return _total(parts)
            case Product():
                first, *others = sorted(parts, key=lambda part: not any(part.coefficients.values()))
                factor: Rational = 1
                for part in others:
                    factor = _bounded(factor * self._number(part, node, "multiplied by an unknown"))
                return scaled(first, factor)
            case Reciprocal():
                return self._power(self._number(parts[0], node, "in a denominator"), -1, node)
            case Power():
                exponent = self._number(parts[1], node, "in an exponent")
                if exponent == 1:
                    return parts[0]
                return self._power(self._number(parts[0], node, "raised to a power"), exponent, node)
        raise error_at(self.text, node.position, f"A linear constraint cannot hold {node.function}.")

    def _function(self, node: Apply, parts: list[LinearForm]) -> LinearForm:
        if node.operator == "ceil":
            scale = common_denominator([*parts[0].coefficients.values(), parts[0].constant])
            return function_of("floor", [parts[0]._replace(constant=parts[0].constant + 1 - fmpq(1, scale))])
        if node.operator == "infinity":
            raise error_at(self.text, node.position, "Infinity can only be an outer bound, as in 0 <= x < ∞.")
        if node.operator not in ("abs", "min", "max", "floor", "mod") or not parts:
            raise error_at(self.text, node.position, "A number is expected here.")
        if node.operator != "mod":
            return function_of(node.operator, parts)
        if (signed := fmpq(self._number(parts[1], node, "a modulus"))) < 0:
            warn(
                "A remainder is never negative here, even if its modulus is. Write the modulus without its "
                "sign."
            )
        if not (modulus := abs(signed)):
            raise error_at(self.text, node.position, "A modulus cannot be 0.")
        return scaled(function_of("mod", [scaled(parts[0], 1 / modulus)]), modulus)

    def _number(self, form: LinearForm, node: Node, role: str) -> Rational:
        for name, coefficient in form.coefficients.items():
            if coefficient:
                raise error_at(self.text, node.position, f"The constraint is not linear: {name} is {role}.")
        return form.constant

    def _power(self, base: Rational, exponent: Rational, node: Node) -> LinearForm:
        if exponent.denominator != 1:
            raise error_at(self.text, node.position, "An exponent must be an integer.")
        count = int(exponent.numerator)
        if not base and count < 0:
            error = error_at(self.text, node.position, "Division by zero.")
            raise _ZeroDivisor(str(error), error.position, error.line, error.column)
        if base in (0, 1, -1):
            count = count and 2 - count % 2
        size = digits(base) * min(abs(count), 2**64)
        require("digits", self.spent + size, "A power")
        self.spent += max(0, size - LONG)
        return LinearForm({}, RATIONALS.convert(fmpq(base) ** count))


def function_of(kind: Any, arguments: list[LinearForm]) -> LinearForm:
    """A function of forms with rational coefficients. A remainder is that modulo 1."""
    scale = common_denominator(
        [c for form in arguments for c in (*form.coefficients.values(), form.constant)]
    )
    whole = [scaled(form, scale) for form in arguments]
    divisor, unit = scale if kind in ("floor", "mod") else 1, 1 if kind == "floor" else fmpq(1, scale)
    if all(form.is_constant for form in whole):
        value = Function(kind, (), divisor).of([int(form.constant.numerator) for form in whole])
        return LinearForm({}, RATIONALS.convert(value * unit))
    return LinearForm({FunctionValue(kind, whole, divisor): unit}, 0)


def difference(left: LinearForm, right: LinearForm) -> LinearForm:
    """``left - right``."""
    return _total([left, scaled(right, -1)])


def _bounded(number: Rational) -> Rational:
    if number.numerator.bit_length() + number.denominator.bit_length() > LONG:
        require("digits", digits(number), "A coefficient")
    return number


def scaled(form: LinearForm, factor: Rational) -> LinearForm:
    if factor not in (1, -1):
        # A long factor is copied into every coefficient, so the copies count together.
        require("digits", max(0, digits(factor) - LONG) * len(form.coefficients), "A product")
        factor = fmpq(factor)
    coefficients = {name: _bounded(c * factor) for name, c in form.coefficients.items()}
    return LinearForm(coefficients, _bounded(form.constant * factor))


def _total(forms: list[LinearForm]) -> LinearForm:
    coefficients: dict[Unknown, Rational] = {}
    constant: Rational = 0
    for form in forms:
        constant = _bounded(constant + form.constant)
        for name, c in form.coefficients.items():
            coefficients[name] = _bounded(coefficients[name] + c) if name in coefficients else c
    return LinearForm(coefficients, constant)
