"""The value of a syntax tree as an affine form in numbered unknowns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from flint import fmpq

from macmahon.errors import ParseError
from macmahon.formulas import Atom, Form, Formula, Function, FunctionKind, forms_in
from macmahon.limits import require
from macmahon.notation.messages import error_at, warn
from macmahon.notation.numerals import LONG, Rational, common_denominator, digits, integer_row
from macmahon.notation.tree import (
    Apply,
    Name,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Reciprocal,
    Sum,
    fold,
    names_in,
)
from macmahon.rows import ONE
from macmahon.terms import RATIONALS

RationalRow: TypeAlias = dict[int, Rational]
"""A `macmahon.rows.Row` that may have fractions. An unknown that cancelled stays, with coefficient 0."""

_FUNCTIONS: dict[str, FunctionKind] = {"abs": "abs", "min": "min", "max": "max", "floor": "floor"}
_UNREAD_LOGIC = ("if", "then", "else", "iff", "xor", "unless", "when")


class Unknowns:
    """What the numbers in forms stand for. Each is given when its unknown is first met, and never changes."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.numbers = {name: j for j, name in enumerate(names)}
        """Of the names that no quantifier binds."""
        self.names = dict(enumerate(self.numbers))
        self.functions: dict[int, Function] = {}
        self.eliminated: list[int] = []
        """The functions that were written under a quantifier, and went with it."""

    def number(self, name: str) -> int:
        if name not in self.numbers:
            self.numbers[name] = self.bound(name)
        return self.numbers[name]

    def bound(self, name: str) -> int:
        """A new unknown, which is apart from any other of that name."""
        self.names[j := len(self.names) + len(self.functions)] = name
        return j

    def function(self, kind: FunctionKind, arguments: list[RationalRow]) -> RationalRow:
        """A function of some forms, as a multiple of a new unknown. A remainder is that modulo 1."""
        forms, scale = cleared(arguments)
        function = Function(kind, forms, scale if kind in ("floor", "mod") else 1)
        unit = 1 if kind == "floor" or scale == 1 else fmpq(1, scale)
        if all(map(is_constant, arguments)):
            return {ONE: RATIONALS.convert(function.of([dict(form).get(ONE, 0) for form in forms]) * unit)}
        self.functions[j := len(self.names) + len(self.functions)] = function
        return {j: unit}

    def functions_in(self, formulas: Iterable[Formula]) -> list[int]:
        """Their numbers, each after those in its arguments."""
        found: dict[int, None] = {}

        def visit(forms: Iterable[Form], depth: int) -> None:
            for j in (j for form in forms for j, _ in form):
                if j in self.functions and j not in found:
                    require("nesting", depth, "The depth of functions")
                    visit(self.functions[j].arguments, depth + 1)
                    found[j] = None

        for formula in formulas if self.functions else ():
            visit(forms_in(formula), 1)
        return list(found)

    def names_under(self, formula: Formula) -> list[int]:
        """The numbers of the names that a formula depends on."""
        return list(dict.fromkeys(j for form in forms_in(formula) for j in self.names_in(form)))

    def names_in(self, form: Iterable[tuple[int, Rational]]) -> Iterator[int]:
        """The numbers of the names that a form depends on, through functions too."""
        for j, c in form:
            if c and j in self.functions:
                for argument in self.functions[j].arguments:
                    yield from self.names_in(argument)
            elif c and j != ONE:
                yield j


class _ZeroDivisor(ParseError, ZeroDivisionError):
    """A constraint that divides by zero."""


class Evaluator:
    """Evaluates the trees of one text."""

    def __init__(self, text: str, unknowns: Unknowns | None = None) -> None:
        self.text, self.unknowns = text, unknowns or Unknowns()
        self.substitutes: dict[str, RationalRow] = {}
        self.spent = 0.0
        """Digits in the long powers made so far. They count together, as each costs time and memory."""

    def evaluate(self, root: Node) -> RationalRow:
        return self._visit(root, []) if type(root) in (Name, Number) else fold(root, self._visit)

    def constant(self, root: Node) -> Rational:
        """The value of a tree that has no name."""
        return self.evaluate(root).get(ONE, 0)

    def _visit(self, node: Node, parts: list[RationalRow]) -> RationalRow:
        match node:
            case Name():
                known = self.substitutes.get(node.name)
                return {self.unknowns.number(node.name): 1} if known is None else known
            case Number():
                return {ONE: node.value}
            case Sum():
                return _total(parts)
            case Product():
                first, *others = sorted(parts, key=is_constant)
                factor: Rational = 1
                for part in others:
                    factor = _bounded(factor * self._number(part, node, "multiplied by an unknown"))
                return multiple(first, factor)
            case Negative():
                return multiple(parts[0], -1)
            case Apply():
                return self._function(node, parts)
            case Reciprocal():
                return self._power(self._number(parts[0], node, "in a denominator"), -1, node)
            case Power():
                exponent = self._number(parts[1], node, "in an exponent")
                if exponent == 1:
                    return parts[0]
                return self._power(self._number(parts[0], node, "raised to a power"), exponent, node)
        raise error_at(self.text, node.position, f"A linear constraint cannot hold {node.function}.")

    def _function(self, node: Apply, parts: list[RationalRow]) -> RationalRow:
        if node.operator in _FUNCTIONS and parts:
            return self.unknowns.function(_FUNCTIONS[node.operator], parts)
        if node.operator == "ceil":
            return self.unknowns.function(
                "floor", [_total([parts[0], {ONE: 1 - fmpq(1, scale_of(parts[0]))}])]
            )
        if node.operator == "infinity":
            raise error_at(self.text, node.position, "Infinity can only be an outer bound, as in 0 <= x < ∞.")
        if node.operator != "mod":
            raise error_at(self.text, node.position, "A number is expected here.")
        if (signed := fmpq(self._number(parts[1], node, "a modulus"))) < 0:
            warn(
                "A remainder is never negative here, even if its modulus is. Write the modulus without its "
                "sign."
            )
        if not (modulus := abs(signed)):
            raise error_at(self.text, node.position, "A modulus cannot be 0.")
        return multiple(self.unknowns.function("mod", [multiple(parts[0], 1 / modulus)]), modulus)

    def _number(self, row: RationalRow, node: Node, role: str) -> Rational:
        for j, c in row.items():
            if c and j != ONE:
                for word in (word for word in names_in(node) if word.lower() in _UNREAD_LOGIC):
                    message = f"The word {word} is not read. Write logic with and, or, not and implies."
                    raise error_at(self.text, node.position, message)
                name = self.unknowns.names.get(j) or f"{self.unknowns.functions[j].kind}(…)"
                raise error_at(self.text, node.position, f"The constraint is not linear: {name} is {role}.")
        return row.get(ONE, 0)

    def _power(self, base: Rational, exponent: Rational, node: Node) -> RationalRow:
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
        return {ONE: RATIONALS.convert(fmpq(base) ** count)}


def is_constant(row: RationalRow) -> bool:
    return not any(c for j, c in row.items() if j != ONE)


def scale_of(row: RationalRow) -> int:
    return common_denominator(row.values())


def cleared(rows: list[RationalRow]) -> tuple[tuple[Form, ...], int]:
    """The rows times their common denominator, and that."""
    *entries, scale = integer_row([*(c for row in rows for c in row.values()), 1])
    left = iter(entries)
    return tuple([tuple(zip(row, left)) for row in rows]), scale


def atom_of(row: RationalRow, relation: str, modulus: int = 0) -> Atom:
    *entries, modulus = integer_row([*row.values(), modulus])
    return Atom(tuple(zip(row, entries)), relation, modulus)


def difference(left: RationalRow, right: RationalRow) -> RationalRow:
    """``left - right``."""
    return _total([left, {j: -c for j, c in right.items()}])


def multiple(row: RationalRow, factor: Rational) -> RationalRow:
    if (size := digits(factor)) > LONG:
        # A long factor is copied into every coefficient, so the copies count together.
        require("digits", (size - LONG) * (len(row) - (ONE in row)), "A product")
        factor = fmpq(factor)
    return {j: _bounded(c * factor) for j, c in row.items()}


def _bounded(number: Rational) -> Rational:
    if number.numerator.bit_length() + number.denominator.bit_length() > LONG:
        require("digits", digits(number), "A coefficient")
    return number


def _total(rows: list[RationalRow]) -> RationalRow:
    total: RationalRow = {}
    for row in rows:
        for j, c in row.items():
            total[j] = _bounded(total[j] + c) if j in total else c
    return total
