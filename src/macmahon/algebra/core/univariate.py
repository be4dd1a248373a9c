"""An element seen as a series in the one variable that is left in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from macmahon.algebra.bases import Coefficient
from macmahon.algebra.core import elliott
from macmahon.algebra.core.field import PlainField
from macmahon.engines.barvinok import count_partitions
from macmahon.engines.xin import Problem, constant_term
from macmahon.errors import InputError
from macmahon.rational import coefficients
from macmahon.rational.polynomials import live_variables, shifted
from macmahon.runtime import Run, finish
from macmahon.terms import Exponents, Scalar, Term


def denumerant(term: Term, n: int) -> Scalar:
    """The coefficient of q^n, as a constant term. Those who ask take no options, so the run begins here."""
    moved = term._replace(numerator=shifted(term.numerator, (-n,)))
    with Run(progress=False) as run:
        parts = finish(constant_term(Problem([moved], (0,), count_partitions=count_partitions), run))
    return sum(part.numerator[0,] for part in parts)


class Univariate(NamedTuple):
    field: PlainField
    position: int | None
    """That of the variable; None for a constant."""
    sign: int
    """-1 if the variable is large, so that the series is in its reciprocal."""
    terms: list[Term]
    """In that small variable alone."""

    @staticmethod
    def as_written(field: PlainField, summands: Sequence[Term]) -> Univariate | None:
        """The sum as such a series, or None if several variables are written in it."""
        if len(live := live_variables(summands)) > 1:
            return None
        sign = -1 if live and not field.is_after_one(field.unit(live[0])) else 1
        terms = [
            Term(
                {(sign * sum(m),): c for m, c in numerator.items()},
                tuple([((sign * sum(m),), c, e) for m, c, e in denominator]),
            )
            for numerator, denominator in summands
        ]
        return Univariate(field, live[0] if live else None, sign, terms)

    @staticmethod
    def of(field: PlainField, summands: tuple[Term, ...]) -> Univariate:
        series = Univariate.as_written(field, summands)
        if not (
            series := series or Univariate.as_written(field, summands := elliott.simplified(field, summands))
        ):
            names = ", ".join(field.names[i] for i in live_variables(summands))
            raise InputError(f"This needs a series in one variable, and {names} are left. Use subs first.")
        return series

    def coefficient(self, exponents: Exponents) -> Coefficient:
        if any(e for i, e in enumerate(exponents) if i != self.position):
            return 0
        return self.coefficients(1, sum(exponents))[0]

    def coefficients(self, count: int, start: int) -> list[Coefficient]:
        base = self.field.scalars
        first = start if self.sign > 0 else 1 - start - count
        return [
            base.export(c) for c in coefficients(self.terms, first, count, base, denumerant)[:: self.sign]
        ]
