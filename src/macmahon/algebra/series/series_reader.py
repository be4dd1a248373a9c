"""Lazy series from text, SymPy and other elements."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from operator import add
from typing import Any

from macmahon.algebra.core import elliott
from macmahon.algebra.core.element import Element
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.reader import TreeReader, convert, is_number_field
from macmahon.algebra.exchange import is_foreign, tree_from_sympy
from macmahon.algebra.factored import ELLIOTT, Elliott, Factored, Scaled, is_polynomial
from macmahon.algebra.numbers import as_rational
from macmahon.algebra.series import composition
from macmahon.algebra.series.arithmetic import combination, product
from macmahon.algebra.series.nodes import Node
from macmahon.algebra.series.step_limit import question
from macmahon.algebra.summaries import SHOWN
from macmahon.errors import FieldMismatchError, LimitError
from macmahon.notation import tree
from macmahon.notation.expressions import parse_expression


def read_series(field: PlainField, given: object) -> Node:
    """The formula for what ``K.series`` is called with."""
    reader = _SeriesReader(field, given if isinstance(given, str) else None)
    if isinstance(given, str):
        return reader.lazy(tree.fold(parse_expression(given, known=field.names), reader.visit))
    if is_foreign(given):
        return reader.lazy(tree.fold(tree_from_sympy(given, constants=is_number_field(field)), reader.visit))
    if isinstance(given, Element) and given.field != field and isinstance(given.value, Node):
        raise FieldMismatchError(
            f"{given!r} is in {given.field}, not in {field}. A lazy series stays in its own field."
        )
    value = given.value if isinstance(given, Element) and given.field == field else convert(field, given)
    return value if isinstance(value, Node) else composition.raised(field, value, 1)


class _SeriesReader(TreeReader):
    """Numbers and polynomials are read as the field reads them, and whatever divides becomes lazy."""

    def lazy(self, value: object) -> Node:
        return value if isinstance(value, Node) else composition.raised(self.field, self.elliott(value), 1)

    def visit(self, node: tree.Node, values: list[Any]) -> Any:
        if isinstance(node, tree.Call) and node.function != "sqrt":
            with question(composition.FIRST_TERM):
                return (composition.exp if node.function == "exp" else composition.log)(self.lazy(values[0]))
        return super().visit(node, values)

    def join(
        self, values: Sequence[Any], operation: Callable[..., Any], of_elements: Callable[..., Elliott]
    ) -> Any:
        if operation is add:
            is_long = (isinstance(v, Factored | Scaled) and not v.is_short(SHOWN) for v in values)
            values = [self.lazy(value) if long else value for value, long in zip(values, is_long)]
        series = [value for value in values if isinstance(value, Node)]
        others = [value for value in values if not isinstance(value, Node)]
        if not series:
            return super().join(others, operation, of_elements)
        if others:
            series.append(self.lazy(super().join(others, operation, of_elements)))
        return (
            combination(self.field, [(part, 1) for part in series])
            if operation is add
            else reduce(product, series)
        )

    def raise_to(self, node: tree.Node, base: Any, exponent: Any) -> Any:
        number = as_rational(exponent)
        if number is None or not isinstance(base, (*ELLIOTT, Node)):
            return super().raise_to(node, base, exponent)
        if isinstance(number, int) and not isinstance(base, Node):
            if isinstance(base, tuple) and base and is_polynomial(base) and len(base[0].numerator) == 1:
                return elliott.power(self.field, base, number)
            with suppress(LimitError):  # too long to multiply out, which a series need not do
                if number >= 0:
                    return elliott.power(self.field, base, number)
        return composition.raised(self.field, base, number)
