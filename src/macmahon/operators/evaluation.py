"""Applying a composition: as much of it as possible in one elimination."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import attrs

from macmahon.engines.barvinok import count_partitions
from macmahon.engines.xin import Problem, constant_term
from macmahon.operators.convergence import converging_weights, sum_at_one
from macmahon.operators.embedding import Embedding, Rule
from macmahon.runtime import Run, Steps, finish
from macmahon.terms import Term, decoded, encoded

if TYPE_CHECKING:
    from macmahon.algebra import ElliottRational


class Stage(NamedTuple):
    """One operator of a composition."""

    rule: Rule
    indices: tuple[int, ...]


@attrs.frozen
class Strategy:
    """What the user chose about the way to compute. None of it changes the answer."""

    order: tuple[int, ...] | None
    method: str | None
    reorder: bool


@attrs.frozen
class Segment:
    """Stages that go as one constant term. ``summed`` is an Ω≥ that goes as PT, and is set to 1 after."""

    operand: ElliottRational
    embedding: Embedding
    problem: Problem
    summed: tuple[int, ...]

    def result(self, run: Run) -> ElliottRational:
        return finish(self.steps(run))

    def steps(self, run: Run) -> Steps[ElliottRational]:
        problem, scalars = self.problem, self.problem.scalars
        steps = run.once(
            lambda: ["answer", encoded(problem.terms, scalars), sorted(problem.eliminated)],
            constant_term(problem, run),
            lambda terms: encoded(terms, scalars),
            lambda data: decoded(data, scalars),
        )
        terms = self.embedding.back((yield from steps))
        element = self.operand.field.from_terms(terms, oriented=self.embedding.keeps_default_order)
        return sum_at_one(element, self.summed) if self.summed else element


def first_segment(
    operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy
) -> tuple[Segment, Sequence[Stage]]:
    """The longest start of a composition that is one constant term, and the stages after it."""
    field, terms = operand.field, operand.summands
    rules: dict[int, Rule] = {}
    summed: tuple[int, ...] = ()
    weights: dict[int, int] = {}
    taken = 0
    for rule, indices in stages:
        if summed or not rules.keys().isdisjoint(indices):
            break
        if rule == "GE":
            at_one = [*(i for i in rules if rules[i] == "GE"), *indices]
            proof = converging_weights(field, terms, at_one)
            if proof is None and len(terms) > 1 and not rules:
                # The factor in the way may cancel, and the input is far cheaper to simplify than its PT.
                terms = operand.simplify().summands
                proof = converging_weights(field, terms, at_one)
            if proof is None:
                rule, summed = "PT", indices
            else:
                weights = proof
        rules.update(dict.fromkeys(indices, rule))
        taken += 1
    embedding = Embedding(field, rules, weights)
    problem = Problem(
        embedding.forward(terms),
        tuple(embedding.positions[i] for i in strategy.order or rules if i in rules),
        field.scalars,
        None if embedding.keeps_default_order else embedding.is_small,
        strategy.method,
        in_order=strategy.order is not None,
        reorder=strategy.reorder,
        count_partitions=count_partitions,
    )
    return Segment(operand, embedding, problem, summed), stages[taken:]


def segments(
    operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy, run: Run
) -> Iterator[Segment]:
    """Each segment of a composition. All but the last are computed, since the next starts from its result."""
    while True:
        segment, stages = first_segment(operand, stages, strategy)
        yield segment
        if not stages:
            return
        operand = segment.result(run)


def by_elliott(operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy) -> ElliottRational:
    """The same answer from Elliott's reduction, one variable at a time."""
    from macmahon.operators.elliott import reduce

    field = operand.field
    for rule, indices in stages:
        terms = list(operand.summands)
        for i in (i for i in strategy.order or indices if i in indices):
            if rule == "Res":
                terms = [
                    Term({(*m[:i], m[i] + 1, *m[i + 1 :]): c for m, c in top.items()}, bottom)
                    for top, bottom in terms
                ]
            terms = reduce(terms, "PT" if rule in ("PT", "GE") else "CT", i, field)
        operand = field.from_terms(terms)
        if rule == "GE":
            operand = sum_at_one(operand, indices)
    return operand
