"""Rational functions that print as products."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import attrs

from macmahon.algebra.core.fractions import Reduced
from macmahon.algebra.elements import ElliottRational
from macmahon.algebra.factored import summands
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.algebra.reduced_fractions import ReducedFraction
from macmahon.algebra.summaries import SHOWN, summary
from macmahon.notation.writing.printing import Printer
from macmahon.notation.writing.product_text import format_product
from macmahon.rational.polynomials import binomial
from macmahon.rational.product_forms import product_form
from macmahon.terms import Polynomial, ProductForm

if TYPE_CHECKING:
    from sympy import Expr


class _AsProduct:
    __slots__ = ()
    field: Any
    value: Any
    form: ProductForm

    def __reduce__(self) -> tuple[Any, ...]:
        return factored, (self.field.element(self.value),)

    def __format__(self, format: str) -> str:
        return format_product(Printer(self.field.names, format or "text"), self.form)

    def _brief(self, language: str) -> str:
        if (size := len(self.form.binomials) + sum(len(p) for p, _ in self.form.others)) <= SHOWN:
            return format(self, language)
        return summary(f"a product with {size:,} binomials and other terms", language)

    def to_sympy(self) -> Expr:
        return in_sympy(self.form, lambda polynomial: self.field.polynomial(polynomial).to_sympy())


@attrs.frozen(eq=False, repr=False)
class ElliottProduct(_AsProduct, ElliottRational):
    """An Elliott-rational function that prints as its factors."""

    form: ProductForm


class ReducedProduct(_AsProduct, ReducedFraction):
    """Any other fraction that prints as its factors."""

    __slots__ = ("form",)

    def __init__(self, fraction: ReducedFraction, form: ProductForm) -> None:
        super().__init__(fraction.field, fraction.value.top, fraction.value.units)
        object.__setattr__(self, "form", form)


def factored(fraction: RationalFunction) -> RationalFunction:
    """A simplified fraction with its product form. Only rational coefficients are factored."""
    field, value = fraction.field, fraction.value
    if not field.scalars.is_rational or not fraction:
        return fraction
    if isinstance(fraction, ReducedFraction):
        assert isinstance(value, Reduced)
        powers = [(value.top, 1), *((unit, -e) for unit, e in value.units)]
        return ReducedProduct(fraction, product_form(powers, (), field.order.key))
    assert isinstance(fraction, ElliottRational)
    [(top, bottom)] = summands(fraction.value, field.scalars)
    return ElliottProduct(field, fraction.value, product_form([(top, 1)], bottom, field.order.key))


def in_sympy(form: ProductForm, convert: Callable[[Polynomial], Any]) -> Any:
    """A product in SymPy, from a conversion of its polynomials."""
    import sympy

    powers = [
        ({form.monomial: form.scalar}, 1),
        *((binomial(m, c), e) for m, c, e in form.binomials),
        *form.others,
    ]
    return sympy.Mul(*(convert(polynomial) ** e for polynomial, e in powers))
