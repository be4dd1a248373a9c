"""The value of a printed formula at a point, by a reader that shares nothing with the printer."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from math import ceil, factorial, floor, prod
from typing import Any

_OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.Not: operator.not_,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda value, values: value in values,
}
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "floor": floor,
    "ceil": ceil,
    "round": round,
    "min": min,
    "max": max,
    "binomial": lambda top, k: Fraction(prod(top - i for i in range(int(k))), factorial(int(k))),
}
_FORM = r"((?:(?!and |or )[\w*+\-/ ])+?)"
_CONDITIONS = [
    (r" is even", " = 0 mod 2"),
    (r" is odd", " = 1 mod 2"),
    (rf"(^|\(|and |or ){_FORM} = ([\d, ]+) mod (\d+)", r"\1(\2) % \4 in [\3]"),
    (r" = (-?[\d/]+(?:, -?[\d/]+)+)", r" in [\1]"),
    (r" = ", " == "),
]


def value_of_text(text: str, point: Mapping[str, int | Fraction]) -> Fraction:
    """Of a formula in the library's own text. It fails unless exactly one line holds."""
    body, _, definitions = text.partition("\nwhere ")
    values = {name: Fraction(value) for name, value in point.items()}
    for name, _, formula in (line.strip(" ,").partition(" = ") for line in definitions.splitlines()):
        values[name] = _value(formula, values)
    found: list[Fraction] = []
    for line in body.splitlines():
        formula, _, condition = line.removesuffix("otherwise").partition("  if ")
        for pattern, replacement in _CONDITIONS:
            condition = re.sub(pattern, replacement, condition)
        if _value(condition, values) if condition else not found:
            found.append(_value(formula, values))
    [value] = found
    return Fraction(value)


def _value(text: str, values: Mapping[str, Fraction]) -> Any:
    def of(node: ast.expr) -> Any:
        match node:
            case ast.Constant(int(number)):
                return Fraction(number)
            case ast.Name(name):
                return values[name]
            case ast.List(items):
                return list(map(of, items))
            case ast.Subscript(table, index):
                return of(table)[int(of(index))]
            case ast.UnaryOp(sign, operand):
                return _OPERATIONS[type(sign)](of(operand))
            case ast.BinOp(left, operation, right):
                return _OPERATIONS[type(operation)](of(left), of(right))
            case ast.BoolOp(connective, parts):
                return (all if isinstance(connective, ast.And) else any)(map(of, parts))
            case ast.Compare(first, relations, others):
                sides = list(map(of, [first, *others]))
                return all(_OPERATIONS[type(r)](a, b) for r, a, b in zip(relations, sides, sides[1:]))
            case ast.Call(ast.Name(name), arguments):
                return Fraction(_FUNCTIONS[name](*map(of, arguments)))
        raise ValueError(f"{ast.unparse(node)} is no part of a formula.")

    return of(ast.parse(text.strip().replace("^", "**").replace(" mod ", " % "), mode="eval").body)
