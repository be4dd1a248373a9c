"""What the rational functions that print as products share."""

from __future__ import annotations

from collections.abc import Callable
from operator import methodcaller
from typing import TYPE_CHECKING, Any

from macmahon.algebra.summaries import SHOWN, summary
from macmahon.notation.writing.printing import Printer
from macmahon.notation.writing.product_text import format_product
from macmahon.rational.polynomials import binomial
from macmahon.terms import Polynomial, ProductForm

if TYPE_CHECKING:
    from sympy import Expr


class AsProduct:
    """The text of an element that has its product form."""

    __slots__ = ()
    field: Any
    value: Any
    form: ProductForm

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("factor"), (self.field.element(self.value),)

    def __format__(self, format: str) -> str:
        return format_product(Printer(self.field.names, format or "text"), self.form)

    def _brief(self, language: str) -> str:
        if (size := len(self.form.binomials) + sum(len(p) for p, _ in self.form.others)) <= SHOWN:
            return format(self, language)
        return summary(f"a product with {size:,} binomials and other terms", language)

    def to_sympy(self) -> Expr:
        return in_sympy(self.form, lambda polynomial: self.field.polynomial(polynomial).to_sympy())


def in_sympy(form: ProductForm, convert: Callable[[Polynomial], Any]) -> Any:
    """A product in SymPy, from a conversion of its polynomials."""
    import sympy

    powers = [
        ({form.monomial: form.scalar}, 1),
        *((binomial(m, c), e) for m, c, e in form.binomials),
        *form.others,
    ]
    return sympy.Mul(*(convert(polynomial) ** e for polynomial, e in powers))
