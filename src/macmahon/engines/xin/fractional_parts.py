"""Chosen parts of a partial fraction decomposition."""

from __future__ import annotations

from collections.abc import Collection

from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.setting import Choice
from macmahon.terms import Scalars, Term


def fractional_part(term: Term, index: int, chosen: Collection[int], scalars: Scalars) -> list[Term]:
    """The part of a term's partial fractions, in one variable λ, that lies over the chosen factors.

    They must be coprime to the others. The part is the sum of ``A(0)`` at those factors for
    ``term(λ·μ)/(1 - 1/μ)`` as a function of μ.
    """
    numerator = {(m[index], *m): c for m, c in term.numerator.items()}
    factors = [((m[index], *m), c, e) for m, c, e in term.denominator]
    slack = ((-1,) + (0,) * len(next(iter(term.numerator))), scalars.convert(1), 1)
    problem = Problem([Term(numerator, (*factors, slack))], (0,), scalars)
    setting = problem.setting(fold=False)
    [symbolic], rules = problem.symbolic(setting), setting.rules(Choice(setting.start), {})
    parts = problem.plain(
        setting, setting.attempt(lambda space: space.contributions(symbolic, chosen, rules))
    )
    return [
        Term({m[1:]: c for m, c in top.items()}, tuple((m[1:], c, e) for m, c, e in bottom))
        for top, bottom in parts
    ]
