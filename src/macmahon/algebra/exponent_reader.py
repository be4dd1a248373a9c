"""Expressions whose numerators have parameters in their exponents."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any, TypeAlias

from macmahon.algebra.core.reader import evaluate_tree
from macmahon.algebra.elements import ElliottRational
from macmahon.algebra.exchange import tree_from_sympy
from macmahon.algebra.field import IteratedLaurentField
from macmahon.errors import InputError
from macmahon.notation.expressions import parse_expression
from macmahon.notation.messages import error_at
from macmahon.notation.semantics.linear import Evaluator, Unknowns
from macmahon.notation.tree import Negative, Node, Power, Product, Reciprocal, Sum, names_in
from macmahon.rows import ONE

Rows: TypeAlias = tuple[tuple[int, ...], ...]
"""For each variable, the coefficients of the parameters in its exponent, and then 0."""


def read_with_parameters(
    field: IteratedLaurentField, value: Any, names: Sequence[str]
) -> dict[Rows, ElliottRational]:
    """The expression as a sum of symbolic monomials, each times an element."""
    text = value if isinstance(value, str) else None
    tree = (
        parse_expression(text, known=(*field.names, *names)) if text is not None else tree_from_sympy(value)
    )
    zero = ((0,) * (len(names) + 1),) * len(field.names)

    def refusal(node: Node, message: str) -> InputError:
        return InputError(message) if text is None else error_at(text, node.position, message)

    def times(a: dict[Rows, Any], b: dict[Rows, Any]) -> dict[Rows, Any]:
        return total(
            [
                {tuple(tuple(map(add, *pair)) for pair in zip(r, s)): x * y}
                for r, x in a.items()
                for s, y in b.items()
            ]
        )

    def total(parts: list[dict[Rows, Any]]) -> dict[Rows, Any]:
        result: dict[Rows, Any] = {}
        for rows, element in (item for part in parts for item in part.items()):
            result[rows] = result[rows] + element if rows in result else element
        return result

    def raised(node: Node, base: dict[Rows, Any], exponent: int) -> dict[Rows, Any]:
        if len(base) == 1:
            return {
                tuple(tuple(c * exponent for c in row) for row in rows): x**exponent
                for rows, x in base.items()
            }
        if exponent < 0:
            raise refusal(
                node, "A parameter is in the exponent of a denominator. The answer would have no one formula."
            )
        return reduce(times, [base] * exponent, {zero: field(1)})

    def symbolic_power(node: Power) -> dict[Rows, Any]:
        form = Evaluator(text or "", Unknowns(names)).evaluate(node.exponent)
        row = [form.get(j, 0) for j in (*range(len(names)), ONE)]
        if any(c and j >= len(names) for j, c in form.items()) or any(c.denominator != 1 for c in row):
            raise refusal(node, "An exponent must be linear in the parameters, with integer coefficients.")
        [(rows, base), *others] = read(node.base).items()
        if (
            others
            or rows != zero
            or len(base.summands) != 1
            or base != field.monomial(next(iter(base.summands[0].numerator)))
        ):
            raise refusal(
                node,
                "Only a product of variables can have a parameter in its exponent: no sum or number, and "
                "no factor of a denominator.",
            )
        *slopes, constant = (int(c.numerator) for c in row)
        return {tuple((*(e * c for c in slopes), 0) for e in field.exponents(base)): base**constant}

    def read(node: Node) -> dict[Rows, Any]:
        if set(names).isdisjoint(names_in(node)):
            return {zero: field.element(evaluate_tree(field, node, text))}
        match node:
            case Sum():
                return total(list(map(read, node.parts)))
            case Product():
                return reduce(times, map(read, node.parts))
            case Negative(operand):
                return {rows: -x for rows, x in read(operand).items()}
            case Reciprocal(operand):
                return raised(node, read(operand), -1)
            case Power() if names_in(node.exponent):
                return symbolic_power(node)
            case Power() if isinstance(exponent := Evaluator(text or "").constant(node.exponent), int):
                return raised(node, read(node.base), exponent)
        raise refusal(node, "A parameter can stand only in the exponent of a variable.")

    return {rows: element for rows, element in read(tree).items() if element.summands}
