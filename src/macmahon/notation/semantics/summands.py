"""A summand as a polynomial in the unknowns and in the values of some functions of them."""

from __future__ import annotations

from collections.abc import Sequence
from math import factorial

from flint import fmpq

from macmahon.errors import InputError
from macmahon.formulas import Function, renumbered
from macmahon.limits import require
from macmahon.notation.names import listed
from macmahon.notation.semantics.linear import Evaluator, RationalRow, is_constant, multiple
from macmahon.notation.tree import Apply, Name, Node, Number, Product, Sum, children, with_children
from macmahon.rows import ONE
from macmahon.terms import RATIONALS


class _RealEvaluator(Evaluator):
    """For real unknowns, where the ceiling of ``x/2`` is not the floor of ``(x + 1)/2``."""

    def _function(self, node: Apply, parts: list[RationalRow]) -> RationalRow:
        if node.operator == "ceil":
            return multiple(self.unknowns.function("floor", [multiple(parts[0], -1)]), -1)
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
            top, row = self.plain(node.parts[0]), self._evaluator.evaluate(node.parts[1])
            if not is_constant(row) or not isinstance(k := RATIONALS.convert(row.get(ONE, 0)), int) or k < 0:
                raise InputError(
                    "In binomial(e, k), k must be an integer from 0 on. Else it is no polynomial."
                )
            require("expansion", k**2, "The degree of the summand")
            return Product((Number(fmpq(1, factorial(k))), *(Sum((top, Number(-i))) for i in range(k))))
        row = self._evaluator.evaluate(node)
        terms = (
            Product((Number(c), Name(self.names[self._position(j)]))) for j, c in row.items() if j != ONE
        )
        return Sum((Number(row.get(ONE, 0)), *terms))

    def _position(self, j: int) -> int:
        unknowns = self._evaluator.unknowns
        if name := unknowns.names.get(j):
            if name not in self.names:
                raise InputError(f"{name} is not among the unknowns, {listed(self.names[: self._size])}.")
            return self.names.index(name)
        kind, arguments, divisor = unknowns.functions[j]
        function = Function(kind, tuple(renumbered(form, self._position) for form in arguments), divisor)
        if function not in self.functions:
            self.functions.append(function)
            self.names.append(f"{kind}({len(self.functions)})")
        return self._size + self.functions.index(function)
