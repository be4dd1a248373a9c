"""The field of iterated Laurent series."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, TypeVar, overload

from macmahon.algebra import orders
from macmahon.algebra.bases import Coefficient, from_domain
from macmahon.algebra.core import elliott, reader
from macmahon.algebra.core.element import Value
from macmahon.algebra.core.field import DEFAULT_ORDER, PlainField
from macmahon.algebra.core.fractions import Rational, Reduced
from macmahon.algebra.elements import (
    ElliottProduct,
    ElliottRational,
    FactoredPolynomial,
    LaurentMonomial,
    LaurentPolynomial,
)
from macmahon.algebra.factored import ELLIOTT, Elliott, Factored, is_polynomial, of_polynomial, summands
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.numbers import as_integer
from macmahon.algebra.orders import MonomialOrder
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.algebra.reduced_fractions import ReducedFraction, ReducedProduct
from macmahon.errors import InputError
from macmahon.notation.names import Names, split_names
from macmahon.notation.writing.spelling import spell
from macmahon.rational.products import Powers
from macmahon.runtime import Run
from macmahon.terms import Exponents, Polynomial, Term

if TYPE_CHECKING:
    from sympy import Expr

_Value = TypeVar("_Value", covariant=True)


class InParameters(Protocol[_Value]):
    """An answer with a value for each point of some parameters, as `ParametricSeries` is."""

    @property
    def parameters(self) -> tuple[str, ...]: ...
    @property
    def pieces(self) -> Sequence[tuple[Callable[..., bool], Callable[..., _Value]]]: ...
    def __call__(self, /, *values: Any, **named: Any) -> _Value: ...
    def to_sympy(self) -> Expr: ...


class Polyhedral(Protocol):
    """What elements ask of the layer of systems, which lies above them: sums over polyhedra."""

    def element(
        self, field: IteratedLaurentField, value: object, parameters: Names, free: Names
    ) -> InParameters[ElliottRational]: ...
    def coefficient(
        self, element: ElliottRational, monomial: object, parameters: Names, free: Names
    ) -> InParameters[Coefficient]: ...
    def far_coefficient(self, element: ElliottRational, exponents: Exponents) -> Coefficient | None: ...
    def applied(
        self, series: Any, stages: Sequence[tuple[str, Sequence[int]]], run: Run
    ) -> InParameters[ElliottRational]: ...


class IteratedLaurentField(PlainField):
    """The series in some variables whose support is well ordered: the paper's K<<x1, …, xn>>.

    The order alone decides how a fraction expands. ``base`` is a SymPy domain: ``QQ`` (the default),
    ``GF(p)`` or ``QQ.algebraic_field(...)``. Calling the field converts text, a number, an expression of
    SymPy or Sage, or an element of another field. With ``parameters``, which are nonnegative unless they are
    ``free``, the exponents of a numerator may be linear in those, and the result is a `ParametricSeries`.

    >>> K = IteratedLaurentField("l x y")
    >>> K
    Q<<l, x, y>>
    >>> K("1/(x - y)")
    1/(x*(1 - y/x))
    """

    polyhedral: ClassVar[Callable[..., Polyhedral]]
    """The package hands this down when it is imported. :meta private:"""

    def __init__(
        self, names: str | Iterable[Any], *, order: MonomialOrder | None = None, base: Any = None
    ) -> None:
        order = DEFAULT_ORDER if order is None else order
        if not isinstance(order, MonomialOrder):
            raise InputError(
                f"order must be an instance of a MonomialOrder, such as LexOrder(), not {order!r}."
            )
        super().__init__(split_names(names), order, from_domain(base))
        orders.check(order, self.names)
        for name in self.scalars.reserved():
            if name in self.names:
                raise InputError(f"{name} is a number in {self.scalars}, so it cannot name a variable.")

    @property
    def base(self) -> Any:
        """The field of coefficients, as a SymPy domain.

        >>> IteratedLaurentField("x").base
        QQ
        """
        return self.scalars.domain()

    def gens(self) -> tuple[LaurentMonomial, ...]:
        """The variables.

        >>> IteratedLaurentField("x y").gens()
        (x, y)
        """
        return tuple(map(self.generator, range(len(self.names))))

    def is_small(self, monomial: object) -> bool:
        """Whether 1/(1 - monomial) expands in nonnegative powers of it.

        >>> K = IteratedLaurentField("x y")
        >>> x, y = K.gens()
        >>> K.is_small(y / x**100)
        True
        """
        return self.is_after_one(reader.exponents_of(self, monomial, scaled=True))

    def series(self, value: object) -> IteratedLaurentSeries:
        """A lazy series from text or SymPy. Any nonzero denominator will do, and exp, log and roots.

        >>> IteratedLaurentField("x").series("1/(1 - x - x^2)").coefficients(7)
        [1, 1, 2, 3, 5, 8, 13]
        """
        from macmahon.algebra.series.series_reader import read_series

        return self.element(read_series(self, value))

    def from_data(
        self, terms: Iterable[tuple[Mapping[Sequence[int], object], Iterable[Sequence[Any]]]]
    ) -> ElliottRational:
        """The sum of some terms, each given as `ElliottRational.to_data` gives it.

        >>> IteratedLaurentField("x y").from_data([({(0, 0): 2, (0, 1): 1}, [((1, 1), -1, 3)])])
        (2 + y)/(1 + x*y)^3
        """

        def monomial(m: Sequence[int], c: object) -> ElliottRational:
            if len(m) != len(self.names):
                raise InputError(f"{m} does not have one exponent for each variable of {self}.")
            return self.monomial(tuple(as_integer(e, "An exponent") for e in m)) * self(c)

        parts = []
        for top, bottom in terms:
            factors = [(1 - monomial(m, c)) ** -as_integer(e, "A multiplicity") for m, c, e in bottom]
            numerator = elliott.total(self, (monomial(m, c).value for m, c in top.items()))
            parts.append(elliott.product(self, [numerator, *(factor.value for factor in factors)]))
        return self.element(elliott.total(self, parts))

    @overload
    def __call__(self, value: object) -> ElliottRational: ...
    @overload
    def __call__(
        self, value: object, *, parameters: Names, free: Names = None
    ) -> InParameters[ElliottRational]: ...
    def __call__(
        self, value: object, *, parameters: Names = None, free: Names = None
    ) -> ElliottRational | InParameters[ElliottRational]:
        if parameters is not None or free is not None:
            return self.polyhedral().element(self, value, parameters, free)
        if isinstance(value, ElliottRational) and value.field == self:
            return value
        return self.element(reader.convert(self, value))

    def __contains__(self, value: object) -> bool:
        return isinstance(value, IteratedLaurentSeries) and value.field == self

    def _latex_(self) -> str:
        return self._repr_latex_().strip("$").removeprefix(r"\displaystyle ")

    def _repr_latex_(self) -> str:
        names = ", ".join(spell(self.names, "latex"))
        kind = "".join(c for c in type(self.order).__name__ if c.isascii() and c.isalnum())
        order = "" if self.order == DEFAULT_ORDER else rf"_{{\mathrm{{{kind}}}}}"
        return rf"${self.scalars:latex}\langle\!\langle {names} \rangle\!\rangle{order}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(IteratedLaurentField, order=self.order, base=self.scalars), (self.names,)

    @overload
    def element(self, value: Elliott) -> ElliottRational: ...
    @overload
    def element(self, value: Rational) -> RationalFunction: ...
    @overload
    def element(self, value: Value) -> IteratedLaurentSeries: ...
    def element(self, value: Value) -> IteratedLaurentSeries:
        """The element of the narrowest class that holds a value. :meta private:"""
        if isinstance(value, ELLIOTT):
            if not is_polynomial(value):
                return ElliottRational(self, value)
            is_monomial = isinstance(value, tuple) and value and len(value[0].numerator) == 1
            return (LaurentMonomial if is_monomial else LaurentPolynomial)(self, value)
        if isinstance(value, Reduced):
            return ReducedFraction(self, value.top, value.units)
        from macmahon.algebra.series.lazy import LazyRational, LazySeries

        return (LazyRational if value.is_rational else LazySeries)(self, value)

    def from_terms(self, terms: Iterable[Term], *, oriented: bool = False) -> ElliottRational:
        """The element for `sum_of` some terms. :meta private:"""
        return self.element(self.sum_of(terms, oriented=oriented))

    def polynomial(self, polynomial: Polynomial) -> LaurentPolynomial:
        """The element for a polynomial whose coefficients are scalars of the base. :meta private:"""
        return (LaurentMonomial if len(polynomial) == 1 else LaurentPolynomial)(
            self, of_polynomial(polynomial)
        )

    def product_of(self, powers: Powers) -> LaurentPolynomial:
        """A product that prints as its factors. :meta private:"""
        return FactoredPolynomial(self, Factored(powers)) if powers else self.polynomial(self.constant())

    def product_form(self, fraction: RationalFunction) -> RationalFunction:
        """A simplified fraction that prints as its factors, if they are rational. :meta private:"""
        from macmahon.rational.product_forms import product_form

        value = fraction.value
        if not self.scalars.is_rational or not fraction:
            return fraction
        if isinstance(value, Reduced):
            powers = [(value.top, 1), *((unit, -e) for unit, e in value.units)]
            return ReducedProduct(self, value, product_form(powers, (), self.order.key))
        assert isinstance(value, ELLIOTT)
        [(top, bottom)] = summands(value, self.scalars)
        return ElliottProduct(self, value, product_form([(top, 1)], bottom, self.order.key))

    def monomial(self, exponents: Exponents) -> LaurentMonomial:
        """The monomial with these exponents. :meta private:"""
        return LaurentMonomial(self, of_polynomial({exponents: self.scalars.convert(1)}))

    def generator(self, index: int) -> LaurentMonomial:
        """The variable at a position. :meta private:"""
        return self.monomial(self.unit(index))

    def index(self, variable: object) -> int:
        """The position of a variable, given in any form. :meta private:"""
        return reader.index_of(self, variable)

    def exponents(self, monomial: object) -> Exponents:
        """The exponents of a monomial with coefficient 1, given in any form. :meta private:"""
        return reader.exponents_of(self, monomial)
