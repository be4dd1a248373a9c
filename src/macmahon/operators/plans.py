"""What an operator would do."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from macmahon.algebra import ElliottRational
from macmahon.engines.xin.trace import forecast
from macmahon.notation.writing.printing import latex_name
from macmahon.operators.evaluation import Stage, Strategy, segments
from macmahon.runtime import Run


@attrs.frozen
class PlanStep:
    """One variable, the methods that remove it, and how many terms result: an estimate unless ``exact``."""

    variable: str
    methods: tuple[str, ...]
    terms: int
    exact: bool


@attrs.frozen(repr=False)
class Plan:
    """The ``steps`` of an elimination, each with a ``variable``, its ``methods``, and how many ``terms``.

    The number of terms is an estimate from a sample where the step's ``exact`` is false.

    >>> F = IteratedLaurentField("l m x y")("1/((1 - x*l/m)*(1 - y*m^2/l))")
    >>> [(step.variable, step.terms) for step in OmegaGE("l m").plan(F, order="m l").steps]
    [('m', 1), ('l', 1)]
    """

    steps: tuple[PlanStep, ...]

    @property
    def order(self) -> tuple[str, ...]:
        """The variables as they go, fit for ``order=``.

        >>> CT("x y").plan(IteratedLaurentField("x y")("1/(1 - x*y)"), order="y x").order
        ('y', 'x')
        """
        return tuple(dict.fromkeys(step.variable for step in self.steps))

    def __repr__(self) -> str:
        return "\n".join(
            f"{number}. {step.variable}: {', '.join(step.methods) or 'no factor to split'}, "
            f"{'' if step.exact else 'about '}{step.terms} term{'' if step.terms == 1 else 's'}"
            for number, step in enumerate(self.steps, 1)
        )

    def _repr_latex_(self) -> str:
        rows = [r"\text{variable} & \text{methods} & \text{terms}"]
        for step in self.steps:
            about = "" if step.exact else r"\approx "
            rows.append(
                rf"{latex_name(step.variable)} & \text{{{', '.join(step.methods)}}} & {about}{step.terms}"
            )
        return r"$$\begin{array}{llr}" + r" \\ ".join(rows) + r"\end{array}$$"


def make_plan(operand: ElliottRational, stages: Sequence[Stage], strategy: Strategy) -> Plan:
    steps = []
    with Run() as run:
        for segment in segments(operand, stages, strategy, run):
            names = {position: operand.field.names[i] for i, position in segment.embedding.positions.items()}
            if segment.problem.terms:
                steps += [
                    PlanStep(names[step.variable], *step[1:]) for step in forecast(segment.problem, run)
                ]
            else:
                steps += [PlanStep(names[position], (), 0, True) for position in segment.problem.eliminated]
    return Plan(tuple(steps))
