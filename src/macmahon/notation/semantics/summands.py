"""A summand as a polynomial in the unknowns and in the values of some functions of them."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from flint import fmpq

from macmahon.errors import InputError
from macmahon.formulas import Function, as_form
from macmahon.limits import require
from macmahon.notation.names import listed
from macmahon.notation.semantics.linear import (
    Evaluator,
    FunctionValue,
    LinearForm,
    Unknown,
    function_of,
    scaled,
)
from macmahon.notation.tree import Apply, Name, Node, Number, Product, Sum, children, with_children


class _RealEvaluator(Evaluator):
    """For real unknowns, where the ceiling of ``x/2`` is not the floor of ``(x + 1)/2``."""

    def _function(self, node: Apply, parts: list[LinearForm]) -> LinearForm:
        if node.operator == "ceil":
            return scaled(function_of("floor", [scaled(parts[0], -1)]), -1)
        return super()._function(node, parts)


class FunctionNamer:
    """Takes the functions out of a tree. Each becomes a name that no text can have."""

    def __init__(self, names: Sequence[str], text: str, *, is_real: bool = False) -> None:
        self.names, self.functions = list(names), list[Function]()
        self._size, self._evaluator = len(names), (_RealEvaluator if is_real else Evaluator)(text)

    def plain(self, node: Node) -> Node:
        """The same with no `Apply`."""
        if not isinstance(node, Apply):
            parts = children(node)
            return with_children(node, list(map(self.plain, parts))) if parts else node
        if node.operator == "binomial":
            top, k = self.plain(node.parts[0]), self._evaluator.evaluate(node.parts[1])
            if not k.is_constant or not isinstance(k.constant, int) or k.constant < 0:
                raise InputError(
                    "In binomial(e, k), k must be an integer from 0 on. Else it is no polynomial."
                )
            require("expansion", k.constant**2, "The degree of the summand")
            factors = (Sum((top, Number(-i))) for i in range(k.constant))
            return Product((Number(fmpq(1, factorial(k.constant))), *factors))
        form = self._evaluator.evaluate(node)
        terms = (
            Product((Number(c), Name(self.names[self._position(u)]))) for u, c in form.coefficients.items()
        )
        return Sum((Number(form.constant), *terms))

    def _position(self, unknown: Unknown) -> int:
        if not isinstance(unknown, FunctionValue):
            if unknown not in self.names:
                raise InputError(f"{unknown} is not among the unknowns, {listed(self.names[: self._size])}.")
            return self.names.index(unknown)
        function = Function(unknown.kind, tuple(map(self._form, unknown.arguments)), unknown.divisor)
        if function not in self.functions:
            self.functions.append(function)
            self.names.append(f"{function.kind}({len(self.functions)})")
        return self._size + self.functions.index(function)

    def _form(self, form: LinearForm) -> tuple[tuple[int, int], ...]:
        row = {self._position(u): int(c.numerator) for u, c in form.coefficients.items()}
        return as_form(row | {-1: int(form.constant.numerator)})
