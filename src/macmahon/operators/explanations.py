"""An elimination shown step by step, as the paper shows its examples."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import attrs

from macmahon.algebra import ElliottRational, RationalFunction
from macmahon.engines.xin.trace import TermTrace, trace
from macmahon.notation.writing.printing import latex_name
from macmahon.operators.embedding import Embedding
from macmahon.operators.evaluation import Stage, Strategy, segments
from macmahon.runtime import Run
from macmahon.terms import Term

_SHOWN = 20
"""Terms of one step that a notebook typesets."""


@attrs.frozen
class ExplainedFactor:
    """A factor that holds the variable. It ``contributes`` if it expands in nonnegative powers of it."""

    binomial: ElliottRational
    power: int
    contributes: bool


@attrs.frozen
class ExplainedTerm:
    term: RationalFunction
    factors: tuple[ExplainedFactor, ...]
    formula: str
    """Which factors the results came from."""
    results: tuple[RationalFunction, ...]


@attrs.frozen
class ExplainedStep:
    variable: str
    terms: tuple[ExplainedTerm, ...]


@attrs.frozen(repr=False)
class Explanation:
    """The ``steps`` of an elimination, each with its ``variable`` and its ``terms``.

    Each of those has the ``term`` itself, its ``factors`` (``binomial``, ``power``, ``contributes``), the
    ``formula`` that was used, and the ``results``.

    >>> OmegaGE("l").explain(IteratedLaurentField("l x y")("1/((1 - l*x)*(1 - y/l))"))
    Eliminate l
      1/((1 - l*x)*(1 - y/l))
        1 - l*x expands in l and contributes
        1 - y/l expands in 1/l
        from the contributing factors:
          1/((1 - x)*(1 - x*y))
    """

    steps: tuple[ExplainedStep, ...]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        for step in self.steps:
            yield f"Eliminate {step.variable}"
            for item in step.terms:
                yield f"  {item.term}"
                for factor in item.factors:
                    way = f"{step.variable} and contributes" if factor.contributes else f"1/{step.variable}"
                    yield f"    {factor.binomial} expands in {way}"
                yield f"    from {item.formula}:"
                yield from (f"      {result}" for result in item.results or (0,))

    def _repr_latex_(self) -> str:
        rows = []
        for step in self.steps:
            rows.append(rf"\text{{Eliminate }} {latex_name(step.variable)}")
            for item in step.terms[:_SHOWN]:
                contributing = r",\ ".join(f"{f.binomial:latex}" for f in item.factors if f.contributes)
                rows.append(rf"\quad \displaystyle {item.term:latex}")
                rows.append(r"\qquad \text{contributing: } " + (contributing or r"\text{none}"))
                rows += [rf"\qquad \to \displaystyle {result:latex}" for result in item.results[:_SHOWN]]
            if len(step.terms) > _SHOWN:
                rows.append(rf"\quad \text{{and {len(step.terms) - _SHOWN} more terms}}")
        return r"$$\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}$$"


def make_explanation(operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy) -> Explanation:
    steps = []
    with Run() as run:
        for segment in segments(operand, stages, strategy, run):
            embedding = segment.embedding
            waiting = {position: i for i, position in embedding.positions.items()}
            for position, traces in trace(segment.problem, run) if segment.problem.terms else ():
                before = list(waiting.values())
                index = waiting.pop(position)
                told = (_explained(embedding, index, before, item) for item in traces if item.term.numerator)
                steps.append(ExplainedStep(operand.field.names[index], tuple(told)))
    return Explanation(tuple(steps))


def explain_fraction(operand: RationalFunction, stages: Sequence[Stage]) -> Explanation:
    """For any denominator. A factor expands in the variable if none of its roots is small."""
    from macmahon.algebra.core import fractions
    from macmahon.algebra.series.closed_forms import Eliminated, applied, unit_of
    from macmahon.algebra.series.nodes import Node
    from macmahon.operators.on_series import evaluate_lazily

    node = evaluate_lazily(operand, stages).node()  # which refuses what diverges
    field, value, told = operand.field, operand.simplify().value, list[Eliminated]()
    assert not isinstance(value, Node)
    for rule, indices in stages:
        for i in indices if rule == "Res" else ():
            value = fractions.mul(field, value, field.generator(i).value)
        selections = [("PT" if rule in ("PT", "GE") else "CT", i) for i in indices]
        value = applied(node, value, selections + [("one", i) for i in indices if rule == "GE"], told)
        told[-1] = told[-1]._replace(result=value)
    steps = []
    for before, index, found, after in told:
        units = ((field.polynomial(unit_of(field, r)), r) for r in found if len(r.factor) > 1)
        factors = tuple(ExplainedFactor(unit, r.power, not r.small) for unit, r in units)
        first, last = (field.element(value).simplify() for value in (before, after))
        term = ExplainedTerm(first, factors, "the contributing factors", (last,))
        steps.append(ExplainedStep(field.names[index], (term,)))
    return Explanation(tuple(steps))


def _explained(embedding: Embedding, index: int, waiting: list[int], told: TermTrace) -> ExplainedTerm:
    field, later = embedding.field, [i for i in waiting if i != index]
    one = field.scalars.convert(1)
    # The kernel's variable for PT and Ω≥ is 1/λ, so its directions and sides are mirrored.
    mirrored = embedding.rules[index] in ("PT", "GE")
    factors = []
    for (m, c, e), contributes in zip(told.term.denominator, told.contributes):
        if contributes is not None and (power := e - embedding.is_slack(m, c, waiting)):
            binomial = Term({(0,) * len(field.names): one, embedding.monomial_back(m, waiting): -c}, ())
            factors.append(ExplainedFactor(field.from_terms([binomial]), power, contributes != mirrored))
    names = [
        "the contributing factors" if (side > 0) != mirrored else "the other factors" for side in told.sides
    ]
    names += ["the value at ∞" if (side > 0) != mirrored else "the value at 0" for side in told.limits]
    return ExplainedTerm(
        field.from_terms([embedding.midway(told.term, waiting)]),
        tuple(factors),
        " and ".join(sorted(names)) or "the numerator",
        tuple(field.from_terms([embedding.midway(result, later)]) for result in told.results),
    )
