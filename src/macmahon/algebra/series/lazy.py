"""The elements that are known by a formula for their coefficients."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Any

import attrs
from flint import fmpq

from macmahon import limits
from macmahon.algebra import dispatch, equality
from macmahon.algebra.elements import ElliottRational
from macmahon.algebra.factored import Factored
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.numbers import is_number
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.algebra.series import arithmetic, composition, term_search
from macmahon.algebra.series.closed_forms import closed_form
from macmahon.algebra.series.nodes import Derivative, Node
from macmahon.algebra.series.step_limit import question
from macmahon.errors import InputError, LimitError, NoClosedFormError
from macmahon.notation.printing import format_terms
from macmahon.terms import Term

if TYPE_CHECKING:
    from macmahon.algebra.field import IteratedLaurentField

_TERMS_SHOWN = 6
_STEPS_TO_SHOW = 3000
"""About a tenth of a second."""


@attrs.frozen(eq=False, repr=False)
class LazySeries(IteratedLaurentSeries):
    _node: Node

    # An operator's result may turn out to be rational.
    numerator, denominator = RationalFunction.numerator, RationalFunction.denominator
    with_denominator = RationalFunction.with_denominator

    def _formula(self) -> Node:
        return self._node

    def derivative(self, variable: Any) -> LazySeries:
        return lazy(self.field, Derivative(self.field, self._node, self.field._index(variable)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, IteratedLaurentSeries):
            return self.field == other.field and not self - other
        if not is_number(other):
            return NotImplemented
        try:
            constant = self.field(other)
        except InputError:
            return False
        return constant == other and not self - constant

    def __bool__(self) -> bool:
        try:
            with question("Deciding whether a lazy series is 0 (every term seen so far is; try window)"):
                return not term_search.is_zero(self._node)
        except LimitError:
            with suppress(NoClosedFormError, LimitError):
                return bool(closed_form(self._node))
            raise

    def __hash__(self) -> int:
        """A rational function hashes as an Elliott-rational one does. No other is ever found equal to one."""
        field = self.field
        with question("Hashing a lazy series"):
            if (ratio := self._node.ratio) is None:
                with suppress(NoClosedFormError, LimitError):
                    return hash(closed_form(self._node))
                return hash(field)
            scalar = ratio.numerator.get((0,) * len(field.names), 0)
            if not self - scalar:
                return hash(field._scalars.export(scalar))
        units = [(dict(unit), e) for unit, e in ratio.denominator.items()]
        return equality.hash_of_quotient(ratio.numerator, units, field._scalars)

    def __format__(self, format: str) -> str:
        """The first terms in the field's order, and dots unless there are certainly no more."""
        if format not in ("", "text", "latex"):
            try:
                return self.simplify().__format__(format)
            except NoClosedFormError:
                raise InputError(
                    f"This lazy series has no {format} form. Its window(...) is a polynomial, which has."
                ) from None
        terms: list[str] = []
        ended = False
        steps = min(_STEPS_TO_SHOW, limits.current().series_steps)
        with suppress(LimitError), limits.Limits(series_steps=steps), question("Showing", apart=True):
            for term in islice(term_search.in_order(self._node), _TERMS_SHOWN + 1):
                terms.append(format_terms(self.field.names, [Term(dict([term]), ())], format or "text"))
            ended = len(terms) <= _TERMS_SHOWN
        dots = [] if ended else [r"\cdots" if format == "latex" else "..."]
        first, *later = [*terms[:_TERMS_SHOWN], *dots] or ["0"]
        return first + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in later)

    def __repr__(self) -> str:
        return format(self)

    def _latex_(self) -> str:
        return self._repr_latex_().strip("$").removeprefix(r"\displaystyle ")

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self:latex}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.field, self._node)


class LazyRational(LazySeries, RationalFunction):
    """One that is built by arithmetic and derivatives alone."""

    __slots__ = ()


def lazy(field: IteratedLaurentField, node: Node) -> LazySeries:
    return (LazyRational if node.is_rational else LazySeries)(field, node)


def build(operation: Callable[..., Node], series: IteratedLaurentSeries, *arguments: Any) -> LazySeries:
    """The series for an operation on a formula, which may have to find the first term."""
    with question("Looking for the first term of a series that may be 0"):
        return lazy(series.field, operation(series._formula(), *arguments))


@dispatch.add.register(IteratedLaurentSeries, IteratedLaurentSeries)
def total(*parts: IteratedLaurentSeries) -> LazySeries:
    field = parts[0].field
    return lazy(field, arithmetic.combination(field, [(part._formula(), 1) for part in parts]))


@dispatch.mul.register(IteratedLaurentSeries, IteratedLaurentSeries)
def _multiply(a: IteratedLaurentSeries, b: IteratedLaurentSeries) -> LazySeries:
    return lazy(a.field, arithmetic.product(a._formula(), b._formula()))


@dispatch.div.register(IteratedLaurentSeries, IteratedLaurentSeries)
def _divide(a: IteratedLaurentSeries, b: IteratedLaurentSeries) -> LazySeries:
    return _multiply(a, raised(b, -1))


def raised(series: IteratedLaurentSeries, exponent: int) -> LazySeries:
    """An integer power. A polynomial that was written as a product is taken factor by factor."""
    field = series.field
    if not isinstance(series, ElliottRational) or not isinstance(series._value, Factored):
        return build(composition.power, series, fmpq(exponent))
    node = arithmetic.constant(field, 1)
    with question("A power of a polynomial"):
        for polynomial, multiplicity in series._value.powers:
            factor = composition.power(arithmetic.leaf(field, polynomial), fmpq(exponent * multiplicity))
            node = arithmetic.product(node, factor)
    return lazy(field, node)
