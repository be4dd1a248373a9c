"""Chosen parts of a partial fraction decomposition."""

from __future__ import annotations

from collections.abc import Collection
from math import inf

from macmahon.engines.xin import methods
from macmahon.engines.xin.pole import Pole
from macmahon.engines.xin.problem import Problem
from macmahon.engines.xin.setting import Choice, Setting
from macmahon.engines.xin.step import Step
from macmahon.packing import DigitOverflowError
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
    while True:
        try:
            parts = problem.plain(setting, _contributions(setting, problem.symbolic(setting)[0], chosen))
        except DigitOverflowError:
            setting = setting.wider()
        else:
            return [
                Term({m[1:]: c for m, c in top.items()}, tuple((m[1:], c, e) for m, c, e in bottom))
                for top, bottom in parts
            ]


def _contributions(setting: Setting, term: Term, chosen: Collection[int]) -> list[Term]:
    pack, step = setting.packing.pack, Step(methods, setting, Choice(setting.start), (), inf, {})
    numerator = {pack(m): c for m, c in term.numerator.items()}
    factors = [(pack(m), m[setting.start], e) for m, _, e in term.denominator]
    rest = [(m, e) for m, b, e in factors if not b]
    inside = [factor for i, factor in enumerate(factors) if factor[1] and i in chosen]
    outside = [factor for i, factor in enumerate(factors) if factor[1] and i not in chosen]
    if not inside:
        return []
    height = setting.packing.height([*numerator, *(m for m, _, _ in factors)])
    graded, groups, height = step.grouped(step.graded(numerator), inside, height)
    for group in groups:
        others = [factor for other in groups if other is not group for factor in other.factors]
        step.contribute(Pole(graded, group, others + outside, rest, 1, height))
    return list(setting.unpacked(setting.settled(step.out)))
