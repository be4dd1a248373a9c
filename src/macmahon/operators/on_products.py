"""An operator on an Elliott-rational function, where that may be a product that is better left as one."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from macmahon import costs
from macmahon.algebra import ElliottRational
from macmahon.algebra.core import elliott
from macmahon.algebra.core.elliott import LONG_PRODUCT
from macmahon.engines.xin.pruned_products import FactoredTerm, eliminate, elimination_order
from macmahon.errors import LimitError
from macmahon.operators.embedding import Rule
from macmahon.operators.evaluation import Stage, Strategy, first_segment, segments
from macmahon.rational.polynomials import live_variables
from macmahon.rational.products import Powers, product_size
from macmahon.runtime import Race, Run, Runner, Steps, finish
from macmahon.terms import Term

_QUICK_TO_EXPAND = 100_000
"""Monomials. Up to so many, it is better to expand, so that the kernel may plan all variables together."""


def evaluate(
    operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy, run: Run
) -> ElliottRational:
    rules = {i: rule for rule, indices in stages for i in indices}
    is_free = strategy.method is None and strategy.order is None and operand.field.scalars.is_rational
    # Beside another rule, Ω≥ may diverge in one order and not in the other.
    commute = len(rules) == sum(len(s.indices) for s in stages) and len({s.rule == "GE" for s in stages}) == 1
    if is_free and commute:
        value = operand.value
        if not isinstance(value, tuple) and not value.is_short(LONG_PRODUCT):
            return _factor_by_factor(operand, value.powers, value.terms, rules, strategy, run)
        if len(operand.summands) == 1 and run.plan.presolves:
            [(top, bottom)] = operand.summands
            product = FactoredTerm([(top, 1)], bottom)
            if len(rules) > 1 and len(order := elimination_order(product, rules)) == len(rules):
                segment, _ = first_segment(operand, stages, strategy)
                runners = [
                    Runner.of(segment.steps),
                    Runner.of(lambda run: _pruned(operand, product, rules, order, run)),
                ]
                return finish(Race(iter(runners), costs.SHORTEST_TURN, run).steps())
    return _by_kernel(operand, stages, strategy, run)


def _by_kernel(
    operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy, run: Run
) -> ElliottRational:
    *_, last = segments(operand, stages, strategy, run)
    return last.result(run)


def _pruned(
    operand: ElliottRational, product: FactoredTerm, rules: dict[int, Rule], order: list[int], run: Run
) -> Steps[ElliottRational]:
    [(top, _), *powers], denominator = yield from eliminate(product, rules, order, run)
    return _times(operand.field.from_terms([Term(top, tuple(denominator))], oriented=True), powers)


def _factor_by_factor(
    operand: ElliottRational,
    powers: Powers,
    terms: Sequence[Term],
    rules: dict[int, Rule],
    strategy: Strategy,
    run: Run,
) -> ElliottRational:
    field = operand.field
    if len(terms) < 2:
        product = FactoredTerm(
            [*powers, *((t.numerator, 1) for t in terms)], terms[0].denominator if terms else ()
        )
        order = elimination_order(product, rules)
        if order and (len(order) == len(rules) or "GE" not in rules.values()):
            try:
                rest = finish(_pruned(operand, product, rules, order, run))
            except LimitError as error:
                if (
                    not terms or error.limit != "expansion"
                ):  # the kernel needs no geometric series written out
                    raise
            else:
                rules = {i: rule for i, rule in rules.items() if i not in order}
                return evaluate(rest, _stages(rules), strategy, run) if rules else rest
    if (
        product_size(powers, max(sum(len(t.numerator) for t in terms), 1)) <= _QUICK_TO_EXPAND
        or "GE" in rules.values()
    ):
        return _by_kernel(operand, _stages(rules), strategy, run)
    supports = [live_variables([Term(p, ())]) for p, _ in powers]
    i = min(
        rules, key=lambda i: prod(len(p) ** min(e, 9) for (p, e), held in zip(powers, supports) if i in held)
    )
    taken, left = (
        [pair for pair, held in zip(powers, supports) if (i in held) == side] for side in (True, False)
    )
    part = _times(field.from_terms(terms, oriented=True), taken)
    operand = _times(_by_kernel(part, _stages({i: rules.pop(i)}), strategy, run), left)
    return evaluate(operand, _stages(rules), strategy, run) if rules else operand


def _times(element: ElliottRational, powers: Powers) -> ElliottRational:
    return element.field.element(elliott.times_product(element.field, element.value, powers))


def _stages(rules: dict[int, Rule]) -> list[Stage]:
    return [
        Stage(rule, tuple(i for i in rules if rules[i] == rule)) for rule in dict.fromkeys(rules.values())
    ]
