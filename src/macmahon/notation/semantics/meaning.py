"""The meaning of a statement's tree, as a formula.

Its forms are as they were written: in that order, and with what cancelled. `assembly` makes them canonical.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

from flint import fmpq

from macmahon.formulas import Atom, Connective, Distinct, Formula, holds, joined
from macmahon.limits import require
from macmahon.notation.messages import error_at, warn
from macmahon.notation.semantics.linear import (
    Evaluator,
    RationalRow,
    Unknowns,
    atom_of,
    cleared,
    difference,
    multiple,
    scale_of,
)
from macmahon.notation.tree import Apply, Name, Negative, Node, is_a
from macmahon.rows import ONE


class Meaning(Evaluator):
    """For the trees of one text, once their indices are written out."""

    def __init__(self, text: str, unknowns: Unknowns | None = None) -> None:
        super().__init__(text, unknowns)
        self.integers: list[str] = []
        """The unknowns that are said to be in Z."""
        self.reals: list[str] = []
        self.unbounded: list[str] = []
        """The unknowns that are said to lie above -∞."""
        self.is_isl = False

    def statement(self, node: Node) -> Formula:
        if not isinstance(node, Apply):
            raise error_at(self.text, node.position, "This is no constraint.")
        match node.operator:
            case "and" | "or" | "not" as kind:
                return Connective(kind, tuple([self.statement(part) for part in node.parts]))
            case "distinct":
                if len(node.parts) < 2:
                    raise error_at(self.text, node.position, "distinct needs two items or more, or a range.")
                return Distinct(cleared(list(map(self.evaluate, node.parts)))[0])
            case "chain":
                return self._chain(node, 0)
            case "modulo":
                row = self.evaluate(node.parts[1])
                if row.keys() != {ONE} or row[ONE].denominator != 1 or row[ONE] < 1:
                    raise error_at(self.text, node.parts[1].position, "A modulus must be a positive integer.")
                return self._chain(node.parts[0], int(row[ONE].numerator))
            case "in" | "not in":
                members = [self._member(element, node.parts[1]) for element in _items(node.parts[0])]
                return Connective("and", tuple(members if node.operator == "in" else map(negation, members)))
        raise error_at(self.text, node.position, "This is no constraint.")

    def is_true(self, node: Node) -> bool:
        """Of a statement about numbers alone."""
        return holds(self.statement(node), ())

    def atom(self, row: RationalRow, relation: str, modulus: int = 0) -> Formula:
        """Every relation that is read becomes a formula here, where its fractions are lost."""
        return atom_of(row, relation, modulus)

    def _chain(self, chain: Node, modulus: int) -> Formula:
        assert isinstance(chain, Apply)
        nodes, relations = self._finite(chain)
        sides, parts = [list(map(self.evaluate, _items(side))) for side in nodes], list[Formula]()
        if not relations:  # the unknowns stay
            parts = [self.atom(multiple(row, 0), "=") for row in sides[0]]
        for lefts, relation, rights in zip(sides, relations, sides[1:]):
            require("indices", len(lefts) * len(rights), "A relation between two lists")
            for left, right in product(lefts, rights):
                row = difference(right, left) if "<" in relation else difference(left, right)
                if self.is_isl and relation in ("<", ">", "!=") and scale_of(row) > 1:
                    parts.append(self._apart(row, relation))
                elif relation in ("=", "≡", "!=", "≢"):
                    equation = self.atom(row, "=", modulus) if modulus else self._equation(row)
                    parts.append(equation if relation in ("=", "≡") else negation(equation))
                else:
                    parts.append(self.atom(row, relation.replace("<", ">"), 0))
        return joined("and", parts)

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

    def _member(self, node: Node, values: Node) -> Formula:
        assert isinstance(values, Apply)
        element = self.evaluate(node)
        if values.operator != "set":
            bounds = [
                self.atom(difference(element, self.evaluate(least)), relation)
                for least, relation in zip(values.parts, values.relations)
            ]
            if values.operator == "reals":
                if not isinstance(node, Name) or node.name in self.substitutes:
                    raise error_at(self.text, node.position, "Only an unknown can be said to be real.")
                self.reals.append(node.name)
                return joined("and", bounds[:1])
            self.integers += [] if bounds else self._unknowns([node])
            return joined("and", [*bounds, *self._whole(element)])
        cases = [
            self._within(element, member)
            if is_a(member, "range")
            else self._equation(difference(element, self.evaluate(member)))
            for member in values.parts
        ]
        is_range = len(cases) == 1 and isinstance(cases[0], Connective)
        return cases[0] if is_range else Connective("or", tuple(cases))

    def _within(self, element: RationalRow, ends: Apply) -> Formula:
        """That an element is one of the integers of a range."""
        low = self.evaluate(ends.parts[0])
        if scale_of(low) > 1:
            message = "A range runs over integers, and this one starts at a fraction. Write an inequality."
            raise error_at(self.text, ends.position, message)
        rows = [offset := difference(element, low)]
        if not is_a(ends.parts[1], "infinity"):
            rows.append(difference(self.evaluate(ends.parts[1]), element))
        return Connective("and", (*(self.atom(row, ">=") for row in rows), *self._whole(offset)))

    def _whole(self, row: RationalRow) -> list[Formula]:
        """That a form is an integer, unless it always is."""
        return [self.atom(row, "=", 1)] if scale_of(row) > 1 else []

    def _apart(self, row: RationalRow, relation: str) -> Formula:
        """A strict relation between fractions as isl reads it."""
        warn(
            "In isl, the sides of <, > and != differ by at least 1, even if they are fractions. Clear those."
        )
        signs = (1, -1) if relation == "!=" else (1,)
        cases = tuple(self.atom(difference(multiple(row, sign), {ONE: 1}), ">=") for sign in signs)
        return Connective("or", cases) if relation == "!=" else cases[0]

    def _equation(self, row: RationalRow) -> Formula:
        """An equation between a remainder and a number that it can be is a congruence."""
        match [(self.unknowns.functions.get(j), c) for j, c in row.items() if c and j != ONE]:
            case [(remainder, c)] if remainder and remainder.kind == "mod":
                if 0 <= (value := -fmpq(row.get(ONE, 0)) / c) < remainder.divisor:
                    dividend = difference(dict(remainder.arguments[0]), {ONE: value})
                    return self.atom(dividend, "=", remainder.divisor)
        return self.atom(row, "=")


def negation(formula: Formula) -> Formula:
    return Connective("not", (formula,))


def pushed(formula: Formula, *, negated: bool = False) -> Formula:
    """With its negations moved inward, so that the premise of an implication shows its bounds."""
    if isinstance(formula, Atom) and negated and formula.relation != "=":
        return Atom(tuple((j, -c) for j, c in formula.form), ">" if formula.relation == ">=" else ">=")
    if type(formula) is not Connective:
        return negation(formula) if negated else formula
    if formula.kind == "not":
        return pushed(formula.parts[0], negated=not negated)
    parts = tuple(pushed(part, negated=negated) for part in formula.parts)
    return Connective("and" if (formula.kind == "and") != negated else "or", parts)


def _items(side: Node) -> Sequence[Node]:
    return side.parts if is_a(side, "list") else [side]
