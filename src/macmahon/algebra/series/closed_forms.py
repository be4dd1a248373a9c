"""The rational function that a lazy formula stands for, where that can be proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from typing import NamedTuple

from macmahon.algebra.core import fractions
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational, Reduced, as_quotient, narrowest, ring_of, units_of
from macmahon.algebra.factored import of_polynomial
from macmahon.algebra.series.nodes import (
    Derivative,
    Geometric,
    Leaf,
    Node,
    ProductNode,
    Selection,
    SumNode,
    by_steps,
)
from macmahon.algebra.summaries import brief
from macmahon.errors import NoClosedFormError
from macmahon.rational.general.one_sided_factors import Roots, positive_part, roots
from macmahon.rational.general.quotients import SPARE, Quotient
from macmahon.terms import Polynomial, Term

INSTEAD = "Ask for its coefficients, a window, or guess_recurrence()."


class Eliminated(NamedTuple):
    """One step that was taken."""

    operand: Rational
    position: int
    factors: list[Roots]
    result: Rational


class TwoSidedError(NoClosedFormError):
    """The ``steps`` that are left cannot be taken on the ``operand``."""

    operand: Rational
    steps: Sequence[Selection]


def closed_form(node: Node) -> Rational:
    if node.closed is None:
        node.closed = _value(node)
    return node.closed


def _value(node: Node) -> Rational:
    field = node.field
    if isinstance(node, Leaf):
        return field.sum_of([Term(dict(node.numerator), node.denominator)])
    if isinstance(node, ProductNode):
        return fractions.mul(field, closed_form(node.left), closed_form(node.right))
    if isinstance(node, Geometric):
        one = of_polynomial(field.constant())
        return fractions.div(field, one, fractions.add(field, one, _times(node.small, -1)))
    if isinstance(node, Derivative):
        return fractions.simplified(field, fractions.derivative(field, closed_form(node.whole), node.index))
    if isinstance(node, SumNode) or node.step:
        values = (applied(node, operand, steps) for steps, operand in operands(node))
        return reduce(partial(fractions.add, field), values)
    raise NoClosedFormError(
        f"This series is made with exp, log, a root or compose, so no fraction is known. {INSTEAD}"
    )


def _times(node: Node, number: object) -> Rational:
    return fractions.mul(node.field, closed_form(node), of_polynomial(node.field.constant(number)))


def operands(node: Node) -> Iterator[tuple[tuple[Selection, ...], Rational]]:
    """The node as a sum of steps of operators on rational functions."""
    for steps, parts in by_steps(node).items():
        yield steps, reduce(partial(fractions.add, node.field), (_times(*part) for part in parts))


def applied(
    node: Node, value: Rational, steps: Sequence[Selection], told: list[Eliminated] | None = None
) -> Rational:
    """A value after some of the steps in a node.

    Selections commute, so of those that come next, any whose factors are one-sided may go.
    """
    field, steps = node.field, list(steps)
    while steps:
        if not isinstance(value, Reduced) and told is None and steps[0][0] != "one":
            run = _selections(steps)
            operator = next(
                part for part, _ in (node.parts if isinstance(node, SumNode) else [(node, 1)]) if part.step
            )
            value, steps = operator.selected(value, run), steps[len(run) :]
            continue
        quotient = as_quotient(field, value)
        if steps[0][0] == "one":
            value = narrowest(field, quotient.substituted({SPARE + steps.pop(0)[1]: 1}))
            continue
        choices = [(step, roots(quotient, step[1], field.order.key)) for step in _selections(steps)]
        possible = [choice for choice in choices if all(r.is_one_sided for r in choice[1])]
        if not possible:
            raise _two_sided(field, value, steps, choices[0][1])
        (rule, index), factors = min(possible, key=lambda choice: sum(r.degree * r.power for r in choice[1]))
        result = narrowest(field, positive_part(quotient, index, factors, at_zero=rule == "CT"))
        if told is not None:
            told.append(Eliminated(value, index, factors, result))
        steps.remove((rule, index))
        value = result
    return value


def unit_of(field: PlainField, found: Roots) -> Polynomial:
    """A factor as the fraction shows it."""
    units = units_of(field, Quotient(found.factor, {"": (found.factor, 1)}))[1]
    return units[0][0] if units else ring_of(field).polynomial(found.factor)


def _selections(steps: list[Selection]) -> list[Selection]:
    return steps[: next((i for i, step in enumerate(steps) if step[0] == "one"), len(steps))]


def _two_sided(
    field: PlainField, value: Rational, steps: list[Selection], factors: list[Roots]
) -> TwoSidedError:
    unit = unit_of(field, next(r for r in factors if not r.is_one_sided))
    culprit = brief(field.names, of_polynomial(unit), field.scalars)
    advice = "The answer is algebraic, and minimal_polynomial() gives its equation."
    error = TwoSidedError(
        f"No fraction is known: in {field.names[steps[0][1]]}, the factor {culprit} has both small "
        f"and large roots. {advice if len({index for _, index in steps}) == 1 else INSTEAD}"
    )
    error.operand, error.steps = value, steps
    return error
