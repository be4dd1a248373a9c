"""The meaning of a statement's tree, as linear constraints under connectives."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, Literal, NamedTuple, TypeAlias

from flint import fmpq

from macmahon.limits import require
from macmahon.notation.messages import error_at, warn
from macmahon.notation.numerals import Rational, common_denominator
from macmahon.notation.semantics.linear import (
    Evaluator,
    FunctionValue,
    LinearForm,
    difference,
    scaled,
)
from macmahon.notation.tree import Apply, Name, Negative, Node, is_a


class Constraint(NamedTuple):
    """``Σ coefficient·unknown + constant`` is ``>=``, ``>`` or ``=`` zero, or ``=`` zero to a modulus."""

    coefficients: Mapping[Any, Rational]
    """By `Unknown`."""
    constant: Rational
    relation: str
    modulus: int | None = None


class Logic(NamedTuple):
    """The parts of ``distinct`` are its forms, each with no relation."""

    kind: Literal["and", "or", "not", "distinct"]
    parts: list[Statement]


Statement: TypeAlias = Constraint | Logic


def conjuncts(statements: Iterable[Statement]) -> Iterator[Statement]:
    for statement in statements:
        if isinstance(statement, Logic) and statement.kind == "and":
            yield from conjuncts(statement.parts)
        else:
            yield statement


def constraints_in(statements: Iterable[Statement]) -> Iterator[Constraint]:
    """Those under any connective."""
    for statement in statements:
        if isinstance(statement, Constraint):
            yield statement
        else:
            yield from constraints_in(statement.parts)


class Meaning(Evaluator):
    """For the trees of one text, once their indices are written out."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.integers: list[str] = []
        """The unknowns that are said to be in Z."""
        self.reals: list[str] = []
        self.unbounded: list[str] = []
        """The unknowns that are said to lie above -∞."""
        self.is_isl = False

    def statement(self, node: Node) -> Statement:
        if not isinstance(node, Apply):
            raise error_at(self.text, node.position, "This is no constraint.")
        match node.operator:
            case "and" | "or" | "not" as kind:
                return Logic(kind, [self.statement(part) for part in node.parts])
            case "distinct":
                if len(node.parts) < 2:
                    raise error_at(self.text, node.position, "distinct needs two items or more, or a range.")
                return Logic("distinct", [Constraint(*self.evaluate(part), "") for part in node.parts])
            case "chain":
                return self._chain(node, None)
            case "modulo":
                coefficients, modulus = self.evaluate(node.parts[1])
                if coefficients or modulus.denominator != 1 or modulus < 1:
                    raise error_at(self.text, node.parts[1].position, "A modulus must be a positive integer.")
                return self._chain(node.parts[0], int(modulus.numerator))
            case "in" | "not in":
                members = [self._member(element, node.parts[1]) for element in _items(node.parts[0])]
                return Logic(
                    "and", members if node.operator == "in" else [Logic("not", [m]) for m in members]
                )
        raise error_at(self.text, node.position, "This is no constraint.")

    def is_true(self, node: Node) -> bool:
        """Of a statement about numbers alone."""
        return _is_true(self.statement(node))

    def _chain(self, chain: Node, modulus: int | None) -> Statement:
        assert isinstance(chain, Apply)
        nodes, relations = self._finite(chain)
        sides, parts = [list(map(self.evaluate, _items(side))) for side in nodes], list[Statement]()
        if not relations:  # the unknowns stay
            parts = [Constraint(scaled(form, 0).coefficients, 0, "=") for form in sides[0]]
        for lefts, relation, rights in zip(sides, relations, sides[1:]):
            require("indices", len(lefts) * len(rights), "A relation between two lists")
            for left, right in product(lefts, rights):
                form = difference(right, left) if "<" in relation else difference(left, right)
                if self.is_isl and relation in ("<", ">", "!=") and scale_of(form) > 1:
                    parts.append(_apart(form, relation))
                elif relation in ("=", "≡", "!=", "≢"):
                    equation = Constraint(*form, "=", modulus) if modulus else _equation(form)
                    parts.append(equation if relation in ("=", "≡") else Logic("not", [equation]))
                else:
                    parts.append(Constraint(*form, relation.replace("<", ">")))
        return parts[0] if len(parts) == 1 else Logic("and", parts)

    def _finite(self, chain: Apply) -> tuple[list[Node], list[str]]:
        """The sides and relations of a chain, without an end at infinity that every number meets."""
        sides, relations = list(chain.parts), list(chain.relations)
        for end, upward in (0, ">"), (-1, "<"):
            side = sides[end]
            is_negative = isinstance(side, Negative)
            is_infinite = is_a(side.operand if isinstance(side, Negative) else side, "infinity")
            sign = relations[end][0] if relations and is_infinite else "="
            if sign in "<>" and (sign == upward) != is_negative:
                del sides[end], relations[end]
                self.unbounded += self._unknowns(_items(sides[end])) if is_negative else []
        return sides, relations

    def _unknowns(self, nodes: Iterable[Node]) -> list[str]:
        return [node.name for node in nodes if isinstance(node, Name) and node.name not in self.substitutes]

    def _member(self, node: Node, values: Node) -> Statement:
        assert isinstance(values, Apply)
        element = self.evaluate(node)
        if values.operator != "set":
            bounds: list[Statement] = [
                Constraint(*difference(element, self.evaluate(least)), relation)
                for least, relation in zip(values.parts, values.relations)
            ]
            if values.operator == "reals":
                if not isinstance(node, Name) or node.name in self.substitutes:
                    raise error_at(self.text, node.position, "Only an unknown can be said to be real.")
                self.reals.append(node.name)
                return bounds[0] if bounds else Logic("and", [])
            self.integers += [] if bounds else self._unknowns([node])
            bounds += [Constraint(*element, "=", 1)] * (scale_of(element) > 1)
            return bounds[0] if len(bounds) == 1 else Logic("and", bounds)
        cases = [
            self._within(element, member)
            if is_a(member, "range")
            else _equation(difference(element, self.evaluate(member)))
            for member in values.parts
        ]
        return cases[0] if len(cases) == 1 and isinstance(cases[0], Logic) else Logic("or", cases)

    def _within(self, element: LinearForm, ends: Apply) -> Statement:
        """That an element is one of the integers of a range."""
        low = self.evaluate(ends.parts[0])
        if scale_of(low) > 1:
            message = "A range runs over integers, and this one starts at a fraction. Write an inequality."
            raise error_at(self.text, ends.position, message)
        forms = [offset := difference(element, low)]
        if not is_a(ends.parts[1], "infinity"):
            forms.append(difference(self.evaluate(ends.parts[1]), element))
        bounds: list[Statement] = [Constraint(*form, ">=") for form in forms]
        return Logic("and", bounds + [Constraint(*offset, "=", 1)] * (scale_of(offset) > 1))


def _items(side: Node) -> Sequence[Node]:
    return side.parts if is_a(side, "list") else [side]


def _apart(form: LinearForm, relation: str) -> Statement:
    """A strict relation between fractions as isl reads it."""
    warn("In isl, the sides of <, > and != differ by at least 1, even if they are fractions. Clear those.")
    signs = (1, -1) if relation == "!=" else (1,)
    cases: list[Statement] = [
        Constraint(*difference(scaled(form, s), LinearForm({}, 1)), ">=") for s in signs
    ]
    return Logic("or", cases) if relation == "!=" else cases[0]


def scale_of(form: LinearForm) -> int:
    return common_denominator([*form.coefficients.values(), form.constant])


def _equation(form: LinearForm) -> Constraint:
    """An equation between a remainder and a number that it can be is a congruence."""
    match [(unknown, c) for unknown, c in form.coefficients.items() if c]:
        case [(FunctionValue(kind="mod") as remainder, c)]:
            value, (coefficients, constant) = -fmpq(form.constant) / c, remainder.arguments[0]
            if 0 <= value < remainder.divisor:
                return Constraint(coefficients, constant - value, "=", remainder.divisor)
    return Constraint(*form, "=")


def _is_true(statement: Statement) -> bool:
    if isinstance(statement, Constraint):
        value = fmpq(statement.constant)
        if statement.relation == "=":
            return bool((value / statement.modulus).denominator == 1 if statement.modulus else not value)
        return bool(value > 0 or (value == 0 and statement.relation == ">="))
    truths = map(_is_true, statement.parts)
    return all(truths) if statement.kind == "and" else any(truths) == (statement.kind == "or")
