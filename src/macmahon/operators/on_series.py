"""The operators on lazy series, by their natural definitions: keep some terms and drop the others."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import attrs

from macmahon.algebra import IteratedLaurentField, IteratedLaurentSeries
from macmahon.algebra.factored import Elliott
from macmahon.algebra.reduced_fractions import ReducedFraction
from macmahon.algebra.series.arithmetic import combination, leaf, product
from macmahon.algebra.series.closed_forms import closed_form
from macmahon.algebra.series.grid import Grid, Window
from macmahon.algebra.series.nodes import Node, Selection, SumNode
from macmahon.algebra.series.schoolbook import collect, replaced
from macmahon.algebra.series.step_limit import question
from macmahon.errors import LimitError, NoClosedFormError
from macmahon.notation.writing.printing import format_terms
from macmahon.operators.evaluation import Stage, Strategy
from macmahon.operators.on_products import evaluate
from macmahon.runtime import Run
from macmahon.terms import Exponents, Polynomial, Term


def evaluate_lazily(operand: IteratedLaurentSeries, stages: Sequence[Stage]) -> IteratedLaurentSeries:
    """A fraction that was simplified stays one, where it can."""
    result = operand
    for rule, indices in stages:
        result = apply(result, rule, indices)
    with suppress(NoClosedFormError):
        if isinstance(operand, ReducedFraction):
            return operand.field.element(closed_form(result.node()))
    return result


def apply(series: IteratedLaurentSeries, rule: str, indices: Sequence[int]) -> IteratedLaurentSeries:
    """PT, CT, Res or GE, as ``rule`` says, in the variables at the indices."""
    field = series.field
    with question("Applying an operator to a lazy series"):
        node = series.node()
        for index in indices:
            if rule == "Res":
                node = product(
                    node, leaf(field, {replaced(m, index, 1): c for m, c in field.constant().items()})
                )
            node = _select(node, index, positive=rule in ("PT", "GE"))
        if rule == "GE":
            node = _AtOne(field, node, tuple(indices))
            node.require_convergence()
    return field.element(node)


def _select(node: Node, index: int, *, positive: bool) -> Node:
    """Each summand has a tighter grid than their sum."""
    parts = node.parts if isinstance(node, SumNode) else [(node, 1)]
    return combination(node.field, [(_Selection(node.field, part, index, positive), c) for part, c in parts])


class _Result(Node):
    def selected(self, operand: Elliott, steps: list[Selection]) -> Elliott:
        """The methods of a lazy series take no options, so the run begins here."""
        assert isinstance(self.field, IteratedLaurentField)
        stages = [Stage("PT" if rule == "PT" else "CT", (i,)) for rule, i in steps]
        with Run() as run:
            return evaluate(self.field.element(operand), stages, Strategy(None, None, True), run).value


@attrs.define(eq=False, slots=False)
class _Selection(_Result):
    """The terms whose exponent at the index is 0, with those where it is positive if ``positive``."""

    whole: Node
    index: int
    positive: bool

    @property
    def step(self) -> tuple[Node, list[Selection]]:
        return self.whole, [("PT" if self.positive else "CT", self.index)]

    def _grid(self) -> Grid:
        grid = self.whole.grid
        return grid.nonnegative_in(self.index) if self.positive else grid.constant_in(self.index)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        return self.whole.at(
            [p for p in points if p[self.index] == 0 or (self.positive and p[self.index] > 0)]
        )


@attrs.define(eq=False, slots=False)
class _AtOne(_Result):
    """A series with some variables set to 1."""

    whole: Node
    indices: tuple[int, ...]

    @property
    def step(self) -> tuple[Node, list[Selection]]:
        return self.whole, [("one", index) for index in self.indices]

    def _forget(self, vector: Exponents) -> Exponents:
        return tuple(0 if i in self.indices else entry for i, entry in enumerate(vector))

    def require_convergence(self) -> None:
        """If every generator stays small, each coefficient is a finite sum and the support is a grid."""
        for generator in sorted(self.whole.grid.generators):
            if not self.field.is_after_one(self._forget(generator)):
                culprit = format_terms(self.field.names, [Term({generator: 1}, ())])
                ones = ", ".join(f"{self.field.names[index]} = 1" for index in self.indices)
                raise LimitError(
                    f"Ω≥ of this lazy series is refused: its terms run along the powers of {culprit}, "
                    f"which is not small at {ones}. The sum diverges unless nearly all of them are 0, and no "
                    "number of steps can show that they are."
                )

    def _grid(self) -> Grid:
        return self.whole.grid.mapped(self._forget)

    def _compute(self, points: list[Exponents]) -> Polynomial:
        forms, bounds = self.grid.below(points)
        terms = self.whole.within(Window(tuple(map(self._forget, forms)), bounds))
        return collect((self._forget(m), c) for m, c in terms.items())
