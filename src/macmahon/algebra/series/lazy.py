"""The elements that are known by a formula for their coefficients."""

from __future__ import annotations

from contextlib import nullcontext, suppress
from itertools import islice
from typing import TYPE_CHECKING

import attrs

from macmahon import limits
from macmahon.algebra.core import equality
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.numbers import is_number
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.algebra.series import term_search
from macmahon.algebra.series.algebraic_answers import radical
from macmahon.algebra.series.closed_forms import closed_form
from macmahon.algebra.series.nodes import Derivative, Node
from macmahon.algebra.series.step_limit import question
from macmahon.errors import InputError, LimitError, NoClosedFormError
from macmahon.notation.writing.printing import format_terms
from macmahon.terms import Term

if TYPE_CHECKING:
    from sympy import Expr

_QUICK = {"expansion": 3000, "terms": 3000, "series_steps": 3000}
"""The limits under which a square root is sought for display."""
_TERMS_SHOWN = 6
_STEPS_TO_SHOW = 3000
"""About a tenth of a second."""


@attrs.frozen(eq=False, repr=False)
class LazySeries(IteratedLaurentSeries):
    value: Node

    # An operator's result may turn out to be rational.
    numerator, denominator = RationalFunction.numerator, RationalFunction.denominator
    with_denominator, factor = RationalFunction.with_denominator, RationalFunction.factor

    def derivative(self, variable: object) -> IteratedLaurentSeries:
        return self.field.element(Derivative(self.field, self.value, self.field.index(variable)))

    def to_sympy(self) -> Expr:
        root = radical(self.value)
        return root.to_sympy() if root else super().to_sympy()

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
                return not term_search.is_zero(self.value)
        except LimitError:
            with suppress(NoClosedFormError, LimitError):
                return bool(self.field.element(closed_form(self.value)))
            raise

    def __hash__(self) -> int:
        """A rational function hashes as an Elliott-rational one does. No other is ever found equal to one."""
        field = self.field
        with question("Hashing a lazy series"):
            if (ratio := self.value.ratio) is None:
                with suppress(NoClosedFormError, LimitError):
                    return hash(field.element(closed_form(self.value)))
                return hash(field)
            scalar = ratio.numerator.get((0,) * len(field.names), 0)
            if not self - scalar:
                return hash(field.scalars.export(scalar))
        units = [(dict(unit), e) for unit, e in ratio.denominator.items()]
        return equality.hash_of_quotient(ratio.numerator, units, field.scalars)

    def __format__(self, format: str) -> str:
        """A square root, or else the first terms, with dots unless there are certainly no more."""
        is_shown = format in ("", "text", "latex")
        with suppress(LimitError), limits.Limits(**_QUICK) if is_shown else nullcontext():
            if root := radical(self.value):
                return root.text(format or "text")
        if not is_shown:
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
            for term in islice(term_search.in_order(self.value), _TERMS_SHOWN + 1):
                terms.append(format_terms(self.field.names, [Term(dict([term]), ())], format or "text"))
            ended = len(terms) <= _TERMS_SHOWN
        dots = [] if ended else [r"\cdots" if format == "latex" else "..."]
        first, *later = [*terms[:_TERMS_SHOWN], *dots] or ["0"]
        return first + "".join(f" - {text[1:]}" if text[0] == "-" else f" + {text}" for text in later)


class LazyRational(LazySeries, RationalFunction):
    """A lazy series that is built by arithmetic and derivatives alone."""

    __slots__ = ()
