"""Rational functions that are not Elliott-rational, in lowest terms."""

from math import prod
from typing import TYPE_CHECKING, Self, Unpack

import attrs

from macmahon.algebra.core import equality, fractions
from macmahon.algebra.core.fractions import Reduced
from macmahon.algebra.elements import ElliottRational
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.numbers import Number, as_rational, is_number
from macmahon.algebra.products import AsProduct
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.algebra.summaries import SHOWN, summary
from macmahon.notation.writing.printing import format_quotient
from macmahon.rational.products import Powers
from macmahon.runtime.options import RunOptions, validated
from macmahon.terms import Polynomial, ProductForm

if TYPE_CHECKING:
    from sympy import Expr

    from macmahon.algebra.field import IteratedLaurentField


@attrs.frozen(eq=False, repr=False, init=False)
class ReducedFraction(RationalFunction):
    value: Reduced

    def __init__(self, field: "IteratedLaurentField", top: Polynomial, units: Powers) -> None:
        self.__attrs_init__(field, Reduced(top, units))

    def __reduce__(self) -> tuple[object, ...]:
        return ReducedFraction, (self.field, self.value.top, self.value.units)

    def simplify(self, **options: Unpack[RunOptions]) -> Self:
        validated(options)
        return self

    def to_sympy(self) -> "Expr":
        inverses = (self.field.polynomial(unit).to_sympy() ** -e for unit, e in self.value.units)
        return prod(inverses, start=self.field.polynomial(self.value.top).to_sympy())

    _sympy_ = to_sympy

    def derivative(self, variable: object) -> RationalFunction:
        return self.field.element(fractions.derivative(self.field, self.value, self.field.index(variable)))

    def __format__(self, format: str) -> str:
        return format_quotient(self.field.names, self.value.top, self.value.units, format or "text")

    def _brief(self, language: str) -> str:
        top, units = self.value.top, self.value.units
        if len(top) + sum(len(unit) for unit, _ in units) <= SHOWN:
            return format(self, language)
        return summary(f"a fraction with {len(top):,} monomials over {len(units):,} factors", language)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ReducedFraction):
            a, b = self.value, other.value
            is_alike = len(a.units) == len(b.units) and all(unit in b.units for unit in a.units)
            return self.field == other.field and a.top == b.top and is_alike
        return False if isinstance(other, ElliottRational) or is_number(other) else NotImplemented

    def __hash__(self) -> int:
        return equality.hash_of_quotient(self.value.top, self.value.units, self.field.scalars)

    def __pow__(self, exponent: Number) -> IteratedLaurentSeries:
        if not isinstance(power := as_rational(exponent), int):
            return super().__pow__(exponent)
        return self.field.element(fractions.power(self.field, self.value, power))


class ReducedProduct(AsProduct, ReducedFraction):
    """A fraction that is not Elliott-rational, and prints as its factors."""

    __slots__ = ("form",)

    def __init__(self, field: "IteratedLaurentField", value: Reduced, form: ProductForm) -> None:
        super().__init__(field, value.top, value.units)
        object.__setattr__(self, "form", form)
