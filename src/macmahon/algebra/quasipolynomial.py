"""Quasipolynomials, kept as the fraction whose coefficients they are."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import Any

import attrs

from macmahon.algebra import quasipolynomial_text
from macmahon.algebra.bases import Base
from macmahon.algebra.core.univariate import denumerant
from macmahon.algebra.numbers import as_integer
from macmahon.algebra.quasipolynomial_text import Constituents
from macmahon.algebra.summaries import SHOWN, Typeset, summary
from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.notation.writing.printing import format_scalar, format_terms
from macmahon.rational import coefficient, combine
from macmahon.rational.expanding import waves
from macmahon.rational.polynomials import binomial, is_positive, oriented
from macmahon.rational.scalars import torsion
from macmahon.terms import Scalar, Term

_TABULATED = 5000
"""With more numbers than this in its tables, one is written as a coefficient of its fraction."""


@attrs.frozen(eq=False, repr=False, slots=False)
class Quasipolynomial(Typeset):
    """A function of an integer n that is a polynomial on each residue class modulo a period.

    `ElliottRational.quasipolynomial` makes one. It is printed as a sum with one table for each order of
    the poles, where ``[a, b][n mod 2]`` is a for even n and b for odd n. ``format`` takes the same
    languages as for an element. Two are equal if all their values are.

    >>> count = IteratedLaurentField("q")("1/((1 - q)*(1 - q^2)*(1 - q^3))").quasipolynomial()
    >>> count
    n^2/12 + n/2 + 47/72 + [1/8, -1/8][n mod 2] + [2/9, -1/9, -1/9][n mod 3]
    >>> count(10), count(-10)
    (14, 4)
    """

    fraction: Term | None
    base: Base

    @property
    def period(self) -> int:
        """The least period.

        >>> IteratedLaurentField("q")("1/((1 - q^1009)*(1 - q^1013))").quasipolynomial().period
        1022117
        """
        return self._period_and_degree[0]

    @property
    def degree(self) -> int:
        """The highest power of n; -1 for the function 0.

        >>> IteratedLaurentField("q")("1/(1 - q)^3").quasipolynomial().degree
        2
        """
        return self._period_and_degree[1]

    @property
    def start(self) -> int:
        """The index from which on the values are the coefficients. It is negative only for a Laurent series.

        >>> IteratedLaurentField("q")("5*q^2 + 1/(1 - q)").quasipolynomial().start
        3
        """
        if self.fraction is None:
            return 0
        numerator, denominator = self.fraction
        return max(max(numerator)[0] - sum(m[0] * e for m, _, e in denominator) + 1, min(0, *min(numerator)))

    def constituent(self, residue: int) -> list[Any]:
        """The polynomial on the class of a residue, as its coefficients from degree 0 to `degree`.

        >>> IteratedLaurentField("q")("4/((1 - q)*(1 - q^2))").quasipolynomial().constituent(1)
        [2, 2]
        """
        return [self.base.export(c) for c in self._constituent(as_integer(residue, "A residue"))]

    def constituents(self) -> Constituents:
        """The polynomials of all residues, as papers show them: a sequence, which prints as cases.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").quasipolynomial().constituents()
        n/2 + 1    if n = 0 mod 2
        n/2 + 1/2  if n = 1 mod 2
        """
        require("expansion", self.period * (self.degree + 2) ** 2, "The list of constituents")
        return Constituents([self._constituent(r) for r in range(self.period)], self.base)

    def __call__(self, n: int) -> Any:
        return self.base.export(self._value(as_integer(n, "The argument of a quasipolynomial")))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Quasipolynomial):
            return NotImplemented
        if self.base != other.base:
            return False
        terms = [self.fraction] if self.fraction else []
        if other.fraction:
            terms.append(other.fraction._replace(numerator={m: -c for m, c in other.fraction[0].items()}))
        return quasipolynomial_of(terms, "q", self.base).degree < 0

    def __hash__(self) -> int:
        return hash((self.period, self.degree))

    def __reduce__(self) -> tuple[Any, ...]:
        return Quasipolynomial, (self.fraction, self.base)

    def __format__(self, format: str) -> str:
        if self.fraction and self._size > _TABULATED:
            return quasipolynomial_text.as_coefficient(self.fraction, format or "text")
        return quasipolynomial_text.as_waves(self._waves, format or "text")

    def _brief(self, language: str) -> str:
        if self._size <= SHOWN // 4:  # each number is about as long as a term
            return format(self, language)
        degree, period = (format_scalar(number) for number in (self.degree, self.period))
        return summary(f"a quasipolynomial of degree {degree} and period {period}", language)

    @cached_property
    def _unit_fraction(self) -> Term:
        return waves.over_unit_binomials(self.fraction or Term({(0,): 1}, ()), self.base)

    @cached_property
    def _poles(self) -> dict[int, int]:
        """The number of tables of each length."""
        if self.base.characteristic:
            return {self.period: self.degree + 1}
        return waves.poles(self._unit_fraction)

    @cached_property
    def _period_and_degree(self) -> tuple[int, int]:
        if not self.fraction or not self.fraction.denominator:
            return 1, -1
        if self.base.characteristic:
            return waves.period_and_degree_modulo(self.fraction, self.base)
        return lcm(*self._poles), max(self._poles.values(), default=0) - 1

    @cached_property
    def _size(self) -> int:
        """What it takes to tabulate. A high degree counts for more, since its numbers are long."""
        return sum(order * count * (1 + count // 100) for order, count in self._poles.items())

    @cached_property
    def _waves(self) -> dict[int, waves.Wave]:
        if self.base.characteristic:
            return {self.period: [list(row) for row in zip(*map(self._constituent, range(self.period)))]}
        return {order: waves.wave(self._unit_fraction, order, count) for order, count in self._poles.items()}

    def _value(self, n: int) -> Scalar:
        """The coefficient in the expansion at 0, less that in the expansion at infinity."""
        if self.fraction is None:
            return 0
        numerator, denominator = self.fraction
        if not self.base.characteristic and self._size <= SHOWN:
            tables = self._waves.items()
            return sum(row[n % order] * n**k for order, wave in tables for k, row in enumerate(wave))
        mirrored = Term(
            {(-k,): c for (k,), c in numerator.items()}, tuple([((-k,), c, e) for (k,), c, e in denominator])
        )
        at_infinity = coefficient(oriented(mirrored, is_positive, self.base), -n, self.base, denumerant)
        return coefficient(self.fraction, n, self.base, denumerant) - at_infinity

    def _constituent(self, residue: int) -> list[Scalar]:
        """By Newton's interpolation."""
        base, period = self.base, self.period
        points = [residue % period + k * period for k in range(self.degree + 1)]
        differences, leading = [self._value(n) for n in points], []
        for k in range(len(points)):
            leading.append(differences[0])
            differences = [(b - a) * base.inverse((k + 1) * period) for a, b in pairwise(differences)]
        polynomial: list[Scalar] = []
        for n, c in zip(reversed(points), reversed(leading)):
            polynomial = [a - n * b for a, b in zip([c, *polynomial], [*polynomial, 0])]
        return polynomial


def quasipolynomial_of(terms: Sequence[Term], name: str, base: Base) -> Quasipolynomial:
    fraction = combine(terms, base)
    for monomial, scalar, _ in fraction.denominator if fraction and not base.characteristic else ():
        if torsion(scalar, base) is None:
            factor = format_terms([name], [Term(binomial(monomial, scalar), ())])
            raise InputError(
                f"The coefficients are no quasipolynomial: the roots of {factor} are not roots of unity."
            )
    return Quasipolynomial(fraction, base)
