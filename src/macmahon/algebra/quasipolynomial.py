"""Quasipolynomials, kept as the fraction whose coefficients they are."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, SupportsIndex, overload

import attrs

from macmahon.algebra import quasipolynomial_text
from macmahon.algebra.bases import Base, Coefficient
from macmahon.algebra.core.univariate import denumerant
from macmahon.algebra.numbers import Number, as_integer, as_rational, as_scalar, is_number
from macmahon.algebra.quasipolynomial_text import Constituents
from macmahon.algebra.summaries import SHOWN, Typeset, summary
from macmahon.errors import FieldMismatchError, InputError
from macmahon.limits import require
from macmahon.notation.names import Names
from macmahon.notation.writing.dialects import dialect
from macmahon.notation.writing.printing import format_scalar, format_terms
from macmahon.notation.writing.spelling import spell
from macmahon.rational import coefficient, coefficients, combine
from macmahon.rational.expanding import waves
from macmahon.rational.polynomials import binomial, is_positive, oriented, shifted
from macmahon.rational.scalars import torsion
from macmahon.terms import Scalar, Term

if TYPE_CHECKING:
    from sympy import Expr

_TABULATED = 5000
"""With more numbers than this in its tables, one is written as a coefficient of its fraction."""
_FEW = 3


class FormulaRatio(Protocol):
    """The quotient of two formulas, as `QuasipolynomialQuotient` is."""

    def __call__(self, /, *values: Any, **named: Any) -> Fraction: ...
    def limit(self) -> Fraction: ...
    def to_sympy(self) -> Expr: ...


class StepFunction(Protocol):
    """A formula in parameters, as `PiecewiseQuasipolynomial` is."""

    @property
    def pieces(self) -> Sequence[tuple[Callable[..., bool], Callable[..., Coefficient]]]: ...
    def __call__(self, /, *values: Any, **named: Any) -> int | Fraction: ...
    def __add__(self, other: Any) -> StepFunction: ...
    def __mul__(self, other: Any) -> StepFunction: ...
    def __pow__(self, exponent: SupportsIndex) -> StepFunction: ...
    def __truediv__(self, other: Any) -> FormulaRatio: ...
    def __rtruediv__(self, other: Any) -> FormulaRatio: ...
    def subs(self, images: Any = None, /, **named: Any) -> StepFunction | int | Fraction: ...
    def to_sympy(self) -> Expr: ...


@attrs.frozen(eq=False, repr=False, slots=False)
class Quasipolynomial(Typeset):
    """A function of an integer n that is a polynomial on each residue class modulo a period.

    `ElliottRational.quasipolynomial` makes one. It prints and computes as a `PiecewiseQuasipolynomial` in n
    does, and says from which n on it is the coefficient. Two are equal if all their values are.

    >>> count = IteratedLaurentField("q")("1/((1 - q)*(1 - q^2)*(1 - q^3))").quasipolynomial()
    >>> count
    round((n + 3)^2/12)
    >>> count(10), count(-10)
    (14, 4)
    """

    fraction: Term | None
    base: Base

    polyhedral: ClassVar[Callable[..., Any]]
    """The package hands this down when it is imported, as it does to the fields. :meta private:"""
    HASHED_AT: ClassVar = 1009
    """A formula has the hash of its value here, which equal formulas and numbers share. :meta private:"""

    @property
    def parameters(self) -> tuple[str, ...]:
        """The name of its argument.

        >>> IteratedLaurentField("q")("1/(1 - q)").quasipolynomial().parameters
        ('n',)
        """
        return ("n",)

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
        return Constituents([self._constituent(r) for r in range(self.period)], self.base, "n", self.start)

    @property
    def pieces(self) -> Sequence[tuple[Callable[..., bool], Callable[..., Coefficient]]]:
        """Pairs of a region and its formula, as for a `PiecewiseQuasipolynomial`.

        >>> IteratedLaurentField("q")("1/(1 - q)^2").quasipolynomial().pieces[0][1]
        n + 1
        """
        return self.piecewise().pieces

    def to_sympy(self) -> Expr:
        """A SymPy expression in the plain symbol n.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").quasipolynomial().to_sympy()
        floor(n/2) + 1
        """
        return self.piecewise().to_sympy()

    def subs(
        self, images: Mapping[Any, object] | None = None, /, *, free: Names = None, **named: object
    ) -> StepFunction | int | Fraction:
        """The formula with n replaced by an affine form, as by `PiecewiseQuasipolynomial.subs`.

        >>> IteratedLaurentField("q")("1/(1 - q)^3").quasipolynomial().subs(n="-n")
        (n - 1)*(n - 2)/2
        """
        return self.piecewise().subs(images, free=free, **named)

    def piecewise(self, *, is_free: bool = True) -> StepFunction:
        """The same function in the ring of formulas, for all n or for those not below 0. :meta private:"""
        if not self.base.is_rational:
            raise InputError(
                f"This needs a quasipolynomial with rational values, and these are in {self.base}."
            )
        return self._views[is_free]

    @cached_property
    def _views(self) -> Sequence[StepFunction]:
        has_few_cones = self._is_short and max(self._poles, default=0) > _FEW * _FEW
        tables = None if self.size > _TABULATED or has_few_cones else self._waves
        return self.polyhedral().views(self.fraction, tables if self.fraction else {})  # type: ignore[no-any-return]

    def __call__(self, n: int) -> Any:
        return self.base.export(self._value(as_integer(n, "The argument of a quasipolynomial")))

    def _terms_of(self, other: object) -> list[Term] | None:
        """The fraction of another quasipolynomial, or of a constant. None for anything else."""
        if isinstance(other, Quasipolynomial):
            if other.base != self.base:
                raise FieldMismatchError(
                    f"One quasipolynomial has values in {self.base}, and one in {other.base}."
                )
            return [other.fraction] if other.fraction else []
        if not is_number(other):
            return None
        scalar = as_scalar(other, self.base)
        return [Term({(0,): scalar}, (((1,), self.base.convert(1), 1),))] if scalar else []

    def __add__(self, other: Quasipolynomial | Number) -> Quasipolynomial:
        if (terms := self._terms_of(other)) is None:
            return NotImplemented
        return quasipolynomial_of([*filter(None, [self.fraction]), *terms], "q", self.base)

    def __neg__(self) -> Quasipolynomial:
        return self * -1

    def __sub__(self, other: Quasipolynomial | Number) -> Quasipolynomial:
        return NotImplemented if self._terms_of(other) is None else -(-self + other)

    def __rsub__(self, other: Number) -> Quasipolynomial:
        return (-self).__add__(other)

    @overload
    def __mul__(self, other: Number) -> Quasipolynomial: ...
    @overload
    def __mul__(self, other: Quasipolynomial) -> Quasipolynomial | StepFunction: ...
    def __mul__(self, other: Quasipolynomial | Number) -> Quasipolynomial | StepFunction:
        """The Hadamard product of the series. For long periods it is a formula in floors, for n >= 0."""
        if (terms := self._terms_of(other)) is None:
            return NotImplemented
        if not (self.fraction and terms):
            return Quasipolynomial(None, self.base)
        if not isinstance(other, Quasipolynomial):
            top = shifted(self.fraction.numerator, (0,), terms[0].numerator[0,])
            return Quasipolynomial(self.fraction._replace(numerator=top), self.base)
        period, power = lcm(self.period, other.period), max(self.degree + other.degree + 1, 0)
        low = min(0, *min(self.fraction.numerator), *min(terms[0].numerator))
        if (
            count := max(self.start, other.start, low) - low + period * power
        ) > _TABULATED and self.base.is_rational:
            return self.piecewise(is_free=False) * other
        ours, theirs = (coefficients([term], low, count, self.base) for term in (self.fraction, *terms))
        values = [a * b for a, b in zip(ours, theirs)]
        for _ in range(power):
            values = [value - earlier for value, earlier in zip(values, [0] * period + values)]
        top = {(k,): c for k, c in enumerate(values, low) if c}
        bottom = (((period,), self.base.convert(1), power),) * bool(power)
        return quasipolynomial_of([Term(top, bottom)] if top else [], "q", self.base)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: SupportsIndex) -> Quasipolynomial | StepFunction:
        if (
            e := as_integer(exponent, "The power of a formula")
        ) < 0 or self.period * e * e * self.degree > _TABULATED:
            return self.piecewise(is_free=False) ** e
        half: Any = self ** (e // 2) if e > 1 else self * 0 + 1
        return half * half * self if e % 2 else half * half  # type: ignore[no-any-return]

    @overload
    def __truediv__(self, other: Number) -> Quasipolynomial: ...
    @overload
    def __truediv__(self, other: Quasipolynomial) -> FormulaRatio: ...
    def __truediv__(self, other: Quasipolynomial | Number) -> Quasipolynomial | FormulaRatio:
        if is_number(other):
            return self * self.base.inverse(as_scalar(other, self.base))  # type: ignore[no-any-return]
        return self._as_operand() / other if isinstance(other, Quasipolynomial) else NotImplemented

    def __rtruediv__(self, other: Number) -> FormulaRatio:
        return other / self._as_operand() if is_number(other) else NotImplemented

    def _as_operand(self) -> StepFunction:
        return self.piecewise(is_free=False) * 0 + self

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Quasipolynomial) and self.base != other.base:
            return False
        if not isinstance(other, Quasipolynomial) and not (
            self.base.is_rational and as_rational(other) is not None
        ):
            return NotImplemented
        return (self - other).degree < 0  # type: ignore[operator]

    def __hash__(self) -> int:
        return hash(self(self.HASHED_AT))

    def __reduce__(self) -> tuple[Any, ...]:
        return Quasipolynomial, (self.fraction, self.base)

    def __format__(self, format: str) -> str:
        write = dialect(format := format or "text", in_parameters=self.base.is_rational)
        is_long = bool(self.fraction) and self.size > _TABULATED
        has_short_form = format in ("sympy", "sage", "isl") or not is_long or self._is_short
        if self.base.is_rational and has_short_form:
            # Where n is spelled as a symbol it could not be given a value.
            text = f"{self.piecewise():{format}}".replace(spell("n", format)[0], "n")
        elif self.fraction and is_long:
            return quasipolynomial_text.as_coefficient(self.fraction, format)
        else:
            text = quasipolynomial_text.as_waves(self._waves, format)
        return write.from_on(text, "n", self.start)

    @property
    def _is_short(self) -> bool:
        """Whether it comes from so few cones that its floors are readable, however long its period is."""
        top, bottom = self._unit_fraction
        return sum(e for *_, e in bottom) <= _FEW and len(top) <= _FEW

    def _brief(self, language: str) -> str:
        if self.size <= SHOWN // 4 or (
            self._is_short and self.base.is_rational
        ):  # a number is as long as a term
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
    def size(self) -> int:
        """The work of its tables. A high degree counts for more, as its numbers are long. :meta private:"""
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
        if not self.base.characteristic and self.size <= SHOWN:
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
