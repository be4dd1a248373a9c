"""Elliott-rational functions, Laurent polynomials and monomials."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, Unpack, overload

import attrs

from macmahon import limits
from macmahon.algebra import exchange, summaries
from macmahon.algebra.bases import Coefficient
from macmahon.algebra.core import elliott, equality
from macmahon.algebra.core.substitution import Images
from macmahon.algebra.core.univariate import Univariate
from macmahon.algebra.factored import Elliott, Factored, as_factored, summands
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.numbers import Number, as_integer, as_rational, is_number
from macmahon.algebra.products import AsProduct
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.errors import InputError, LimitError
from macmahon.notation.names import Names
from macmahon.notation.writing.printing import format_quotient, format_terms
from macmahon.options import names_options
from macmahon.rational import combined
from macmahon.rational.expanding.leading_monomial import first_monomial
from macmahon.runtime import Run, RunOptions, finish
from macmahon.terms import Exponents, ProductForm, Term

if TYPE_CHECKING:
    from sympy import Expr

    from macmahon.algebra.field import InParameters
    from macmahon.algebra.quasipolynomial import Quasipolynomial

TermData: TypeAlias = tuple[dict[Exponents, Coefficient], list[tuple[Exponents, Coefficient, int]]]

_NEAR = 300
"""Steps of a direct expansion, which take about as long as a count of the ways to make a monomial."""


@attrs.frozen(eq=False, repr=False)
class ElliottRational(RationalFunction):
    """A sum of Laurent polynomials over products of binomials, kept uncombined.

    ``==`` is exact equality as rational functions. ``format(F, "latex")`` writes it in another language:
    also ``sympy``, ``maple``, ``mathematica`` and ``sage``.

    >>> x, y = IteratedLaurentField("x y").gens()
    >>> F = 1/(1 - x) + y/(1 - y)
    >>> F == (1 - x*y)/((1 - x)*(1 - y))
    True
    """

    value: Elliott

    @property
    def summands(self) -> tuple[Term, ...]:
        """The terms as plain data, in which every factor is small. :meta private:"""
        return summands(self.value, self.field.scalars)

    if TYPE_CHECKING:

        @overload
        def _closed_operation(self, other: ElliottRational | Number) -> ElliottRational: ...
        @overload
        def _closed_operation(self, other: IteratedLaurentSeries) -> IteratedLaurentSeries: ...
        def _closed_operation(self, other: object) -> IteratedLaurentSeries: ...
        def _reflected_operation(self, other: Number) -> ElliottRational: ...
        def subs(self, images: Images = None, /, **values: object) -> ElliottRational: ...
        def factor(self) -> ElliottRational: ...

        __add__ = __sub__ = __mul__ = __truediv__ = _closed_operation
        __radd__ = __rsub__ = __rmul__ = __rtruediv__ = _reflected_operation

    def to_data(self) -> list[TermData]:
        """Each term as its numerator ``{exponents: coefficient}`` and its binomials ``(m, c, e)``.

        Such a triple is the factor ``(1 - c·m)^e`` of the denominator. ``K.from_data`` is the inverse.

        >>> IteratedLaurentField("x y")("(2 + y)/(1 + x*y)^3").to_data()
        [({(0, 0): 2, (0, 1): 1}, [((1, 1), -1, 3)])]
        """
        export = self.field.scalars.export
        return [
            ({m: export(c) for m, c in top.items()}, [(m, export(c), e) for m, c, e in bottom])
            for top, bottom in self.summands
        ]

    @property
    def terms(self) -> tuple[ElliottRational, ...]:
        """The summands, each a polynomial over a product of binomials.

        >>> IteratedLaurentField("x y")("1/(1 - x) + (1 + x)/(1 - y)").terms
        (1/(1 - x), (1 + x)/(1 - y))
        """
        return tuple([self.field.from_terms([term], oriented=True) for term in self.summands])

    def simplify(self, **options: Unpack[RunOptions]) -> ElliottRational:
        """One fraction over binomials, none of which cancels or could be replaced by a smaller one.

        A cancellation is left undone if its result would pass ``Limits.expansion``. The options are those of
        an operator, and the checkpoint may be the file of the call that gave the sum.

        >>> IteratedLaurentField("x")("1/(1 - x^2) + x/(1 - x^2)^2 - x^3/(1 - x^2)^2").simplify()
        1/(1 - x)
        """
        terms, scalars = self.summands, self.field.scalars
        if not options:
            return self.field.element(elliott.simplified(self.field, terms))
        with Run(lambda: None, **options) as run:
            return self.field.from_terms(
                finish(combined(terms, scalars, scalars.describe(), run)), oriented=True
            )

    def derivative(self, variable: object) -> ElliottRational:
        return self.field.element(elliott.derivative(self.field, self.value, self.field.index(variable)))

    def ord(self) -> LaurentMonomial:
        """The first monomial of the expansion.

        >>> IteratedLaurentField("x y")("3/(1 - x) - 3 + y").ord()
        x
        """
        exponents = first_monomial(self.summands, self.field.order.key, self.field.scalars)
        if exponents is None:
            raise InputError("0 has no first monomial.")
        return self.field.monomial(exponents)

    @overload
    def coefficient(self, monomial: object) -> Coefficient: ...
    @overload
    def coefficient(
        self, monomial: object, *, parameters: Names, free: Names = None
    ) -> InParameters[Coefficient]: ...
    def coefficient(
        self, monomial: object, *, parameters: Names = None, free: Names = None
    ) -> Coefficient | InParameters[Coefficient]:
        """The coefficient of a monomial in the expansion. With ``parameters`` in its exponents, a formula.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").coefficient("q^(10^30)")
        500000000000000000000000000001
        >>> IteratedLaurentField("x y")("1/(1 - x - y + x*y)^2").coefficient("x^n*y^n", parameters="n")
        (n + 1)^2
        """
        if parameters is not None or free is not None:
            return self.field.polyhedral().coefficient(self, monomial, parameters, free)
        exponents = self.field.exponents(monomial)
        series = Univariate.as_written(self.field, self.summands)
        if series is not None:
            return series.coefficient(exponents)
        with suppress(LimitError), attrs.evolve(limits.current(), series_steps=_NEAR):
            return super().coefficient(self.field.monomial(exponents))
        far = self.field.polyhedral().far_coefficient(self, exponents)
        return super().coefficient(self.field.monomial(exponents)) if far is None else far

    @names_options
    def coefficients(self, n: int, start: int = 0) -> list[Coefficient]:
        """The coefficients of ``n`` successive powers from ``start`` on, when one variable is left.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").coefficients(6)
        [1, 1, 2, 2, 3, 3]
        """
        n, start = as_integer(n, "The number of coefficients"), as_integer(start, "start")
        if n < 0:
            raise InputError("The number of coefficients cannot be negative.")
        return Univariate.of(self.field, self.summands).coefficients(n, start)

    def quasipolynomial(self) -> Quasipolynomial:
        """The formula for the coefficients, when one variable is left and all poles are roots of unity.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").quasipolynomial()
        floor(n/2) + 1
        """
        from macmahon.algebra.quasipolynomial import quasipolynomial_of

        field, position, sign, terms = Univariate.of(self.field, self.summands)
        name = "q" if position is None else field.names[position]
        if sign < 0:
            raise InputError(f"{name} is large in {field}, so the series runs to negative powers of it.")
        return quasipolynomial_of(terms, name, field.scalars)

    def to_sympy(self) -> Expr:
        """A SymPy expression in plain symbols, with the same terms and factors.

        >>> IteratedLaurentField("x")("1/(1 - x)^2").to_sympy()
        (1 - x)**(-2)
        """
        return exchange.to_sympy(self.field, self.summands)

    def _sympy_(self) -> Expr:
        return self.to_sympy()

    def _symbolic_(self, ring: Any) -> Any:
        """What Sage's ``SR(element)`` calls."""
        return exchange.to_sage(self.field, self.summands, ring)

    def __format__(self, format: str) -> str:
        return format_terms(self.field.names, self.summands, format or "text")

    def _brief(self, language: str) -> str:
        return summaries.brief(self.field.names, self.value, self.field.scalars, language)

    def __eq__(self, other: object) -> bool:
        base = self.field.scalars
        if isinstance(other, ElliottRational):
            return self is other or (
                self.field == other.field and equality.equal(self.value, other.value, base)
            )
        if not is_number(other):
            return NotImplemented
        # Modulo p only the least residue is equal, since one hash cannot agree with those of 3 and 3 + p.
        number, prime = as_rational(other), base.characteristic
        with suppress(InputError):
            is_least = not prime or number is None or (isinstance(number, int) and 0 <= number < prime)
            return is_least and self == self.field(other)
        return False

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return equality.fingerprint(self.value, self.field.scalars)

    def __bool__(self) -> bool:
        value = self.value
        terms = value if isinstance(value, tuple) else value.terms
        return isinstance(value, Factored) or not equality.is_zero(terms, self.field.scalars)

    @overload
    def __pow__(self, exponent: SupportsIndex) -> ElliottRational: ...
    @overload
    def __pow__(self, exponent: Number) -> IteratedLaurentSeries: ...
    def __pow__(self, exponent: Number) -> IteratedLaurentSeries:
        if hasattr(exponent, "__index__") or isinstance(as_rational(exponent), int):
            return self.field.element(
                elliott.power(self.field, self.value, as_integer(exponent, "An exponent"))
            )
        return super().__pow__(exponent)


@attrs.frozen(eq=False, repr=False)
class ElliottProduct(AsProduct, ElliottRational):
    """An Elliott-rational function that prints as its factors."""

    form: ProductForm


@attrs.frozen(eq=False, repr=False)
class LaurentPolynomial(ElliottRational):
    """A finite sum of monomials. A product remembers its factors, and is multiplied out only on demand.

    >>> x, y = IteratedLaurentField("x y").gens()
    >>> (1 - x)*(1 - y/x)
    1 - y/x - x + y
    >>> 1/(1 - x*y)**1000000
    1/(1 - x*y)^1000000
    """


@attrs.frozen(eq=False, repr=False)
class FactoredPolynomial(LaurentPolynomial):
    """A polynomial that prints as its factors."""

    def __format__(self, format: str) -> str:
        return format_quotient(self.field.names, None, as_factored(self.value).powers, format or "text")

    def _brief(self, language: str) -> str:
        return format(self, language)

    def to_sympy(self) -> Expr:
        return prod(self.field.polynomial(p).to_sympy() ** e for p, e in as_factored(self.value).powers)


@attrs.frozen(eq=False, repr=False)
class LaurentMonomial(LaurentPolynomial):
    """A nonzero scalar times a product of integer powers of the variables.

    >>> x, y = IteratedLaurentField("x y").gens()
    >>> isinstance(2*x/y**3, LaurentMonomial)
    True
    """

    @property
    def exponents(self) -> tuple[int, ...]:
        """One for each variable of the field.

        >>> IteratedLaurentField("x y")("2*x/y^3").exponents
        (1, -3)
        """
        return next(iter(self.summands[0].numerator))
