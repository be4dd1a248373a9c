"""Many coefficients in one variable: by FLINT's power series, and for operators by dense recurrences."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import reduce
from typing import Any

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from macmahon import limits
from macmahon.algebra.bases import Coefficient
from macmahon.algebra.numbers import as_integer
from macmahon.algebra.series.nodes import (
    Geometric,
    Leaf,
    Node,
    ProductNode,
    Selection,
    Solution,
    SumNode,
    by_steps,
)
from macmahon.algebra.series.ratio import Ratio
from macmahon.algebra.series.schoolbook import replaced
from macmahon.algebra.series.step_limit import long_question
from macmahon.engines.enumeration.dense_recurrence import Ranges, coefficient_sums
from macmahon.errors import InputError
from macmahon.runtime import Run, finish
from macmahon.terms import Scalar

_LONG, _SHORT = 2000, 60
"""Coefficients, and terms of a denominator."""


def coefficients(node: Node, n: int, start: int) -> list[Coefficient]:
    field, n, start = node.field, as_integer(n, "The number of coefficients"), as_integer(start, "start")
    if n < 0:
        raise InputError("The number of coefficients cannot be negative.")
    limits.require("expansion", n, "This list of coefficients")
    with long_question("Computing these coefficients"), Run() as run:
        points = node.grid.origins | node.grid.generators
        present = [i for i in range(len(field.names)) if any(point[i] for point in points)]
        if len(present) > 1:
            raise InputError(
                f"coefficients needs a series in one variable, and this one has "
                f"{', '.join(field.names[i] for i in present)}. Use coefficient or window."
            )
        values = _Coefficients(max(present, default=0), run).between(node, start, start + n)
    return list(map(field.scalars.export, values))


class _Coefficients:
    def __init__(self, index: int, run: Run) -> None:
        self._index, self._run = index, run
        self._known: dict[tuple[Node, int], fmpq_poly] = {}

    def between(self, node: Node, start: int, stop: int) -> list[Scalar]:
        """The coefficients of the powers in a range."""
        if not node.grid.generators or start >= stop:
            return self._by_definition(node, start, stop)
        if any(groups := by_steps(node)):
            parts = [self._selected(node, steps, summands, start, stop) for steps, summands in groups.items()]
            if None not in parts:
                return list(map(sum, zip(*filter(None, parts))))
        elif self._is_dense(node, stop) and (start <= 10 * (stop - start) or not isinstance(node, Leaf)):
            low = self._low(node)
            if stop - low >= _LONG and (values := self._by_recurrence(node, start, stop)) is not None:
                return values
            series = self._series(node, max(stop - low, 0))
            return [series[k - low] if k >= low else 0 for k in range(start, stop)]
        return self._by_definition(node, start, stop)

    def _by_recurrence(self, node: Node, start: int, stop: int) -> list[Scalar] | None:
        """None unless it is a fraction with whole coefficients and a short denominator.

        A product of series would give every coefficient the room of the longest.
        """
        if not node.is_rational or (ratio := node.ratio) is None:
            return None
        top, units = ratio.numerator, [dict(unit) for unit in ratio.denominator.elements()]
        numbers = [c for polynomial in (top, *units) for c in polynomial.values()]
        if sum(map(len, units)) > _SHORT or any(c.denominator != 1 for c in numbers):
            return None
        low = min([start, *(m[self._index] for m in top)])
        values = [0] * (stop - low)
        for m, c in (term for term in top.items() if term[0][self._index] < stop):
            values[m[self._index] - low] = int(c.numerator)
        for unit in units:
            tail = [(m[self._index], -int(c.numerator)) for m, c in unit.items() if any(m)]
            for k, value in enumerate(values):
                for gap, c in tail if value else ():
                    if k + gap < len(values):
                        values[k + gap] += value if c == 1 else c * value
                if not k % _LONG:
                    finish(self._run.spend("coefficients", _LONG // 20))
        return values[start - low :]

    def _by_definition(self, node: Node, start: int, stop: int) -> list[Scalar]:
        powers = [replaced((0,) * len(node.field.names), self._index, k) for k in range(start, stop)]
        terms = node.at(powers)
        return [terms.get(power, 0) for power in powers]

    def _selected(
        self,
        node: Node,
        steps: tuple[Selection, ...],
        parts: list[tuple[Node, Scalar]],
        start: int,
        stop: int,
    ) -> list[Scalar] | None:
        """None unless the operands are rational, and the steps remove every other variable."""
        ranges: Ranges = dict.fromkeys(range(len(node.field.names)), (0, 0))
        del ranges[self._index]
        first, done = start, set[int]()
        for rule, index in steps:
            if index in done or (index == self._index and rule != "PT"):
                return None
            if index == self._index:
                first = max(start, 0)
            elif rule != "PT":
                ranges[index] = (0, 0) if rule == "CT" else (0, None)
                done.add(index)
        ratios = [part.ratio.scaled(c) for part, c in parts if part.ratio is not None]
        if len(ratios) < len(parts):
            return None
        top, units = reduce(Ratio.plus, ratios)
        sums = coefficient_sums(
            top, list(map(dict, units.elements())), ranges, self._index, range(first, stop), self._run
        )
        values = finish(sums)
        return None if values is None else [0] * (stop - start - len(values)) + values

    def _low(self, node: Node) -> int:
        return min((origin[self._index] for origin in node.grid.origins), default=0)

    def _is_dense(self, node: Node, stop: int) -> bool:
        """Whether it is a power series in this variable alone, and not mostly gaps."""
        grid = node.grid
        return (
            node.field.scalars.is_rational
            and not any(any(replaced(point, self._index, 0)) for point in grid.origins | grid.generators)
            and 0 < min((move[self._index] for move in grid.generators), default=1) <= 100
            and stop - self._low(node) <= limits.current().expansion
        )

    def _series(self, node: Node, length: int) -> fmpq_poly:
        """From the power `_low` on."""
        if (node, length) not in self._known:
            self._known[node, length] = (
                self._computed(node, length).truncate(length) if length else fmpq_poly()
            )
        return self._known[node, length]

    def _computed(self, node: Node, length: int) -> fmpq_poly:
        low, index = self._low(node), self._index
        if isinstance(node, Leaf) and not node.denominator:
            terms = {m[index] - low: c for m, c in node.numerator}
            return fmpq_poly([terms.get(k, 0) for k in range(min(length, max(terms, default=0) + 1))])
        inner = [part for part in node.formula if isinstance(part, Node)]
        inner += [part for part, _ in node.parts] if isinstance(node, SumNode) else []
        if node.step or not all(self._is_dense(part, self._low(part) + length) for part in inner):
            values = (
                self.between(node, low, low + length)
                if node.step
                else self._by_definition(node, low, low + length)
            )
            return fmpq_poly(values)
        if isinstance(node, SumNode):
            moved = ((self._from(part, low, length), c) for part, c in node.parts)
            return sum((series * c for series, c in moved), fmpq_poly())
        if isinstance(node, ProductNode):
            return self._series(node.left, length).mul_low(self._series(node.right, length), length)
        with _precision(length):
            if isinstance(node, Leaf):
                series = fmpq_series(self._series(Leaf(node.field, node.numerator), length), prec=length)
                for m, c, e in (factor for factor in node.denominator if factor[0][index] < length):
                    series /= fmpq_series([1, *[0] * (m[index] - 1), -c], prec=length) ** e
                return _as_polynomial(series)
            if isinstance(node, Geometric | Solution):
                small = fmpq_series(self._from(node.small, 0, length), prec=length)
                return _as_polynomial(
                    (1 - small).inv() if isinstance(node, Geometric) else _solution(node, small)
                )
        return fmpq_poly(self._by_definition(node, low, low + length))

    def _from(self, node: Node, low: int, length: int) -> fmpq_poly:
        gap = self._low(node) - low
        return self._series(node, length - gap).left_shift(gap) if 0 <= gap < length else fmpq_poly()


def _solution(node: Solution, small: Any) -> Any:
    if not node.b:
        return small.exp()
    if node.c:
        return (1 + small).log()
    exponent = fmpq(node.a)
    if exponent.q > 2 or abs(exponent.p) > 1000:
        return ((1 + small).log() * exponent).exp()
    root = (1 + small).sqrt() if exponent.q == 2 else 1 + small
    return (root if exponent > 0 else root.inv()) ** int(abs(exponent.p))


def _as_polynomial(series: Any) -> fmpq_poly:
    return fmpq_poly(series.coeffs())


@contextmanager
def _precision(length: int) -> Iterator[None]:
    """python-flint cuts every series at one global length."""
    before, ctx.cap = ctx.cap, max(ctx.cap, length)
    try:
        yield
    finally:
        ctx.cap = before
