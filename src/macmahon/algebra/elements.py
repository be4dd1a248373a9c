"""Elliott-rational functions, Laurent polynomials and monomials."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, Unpack

import attrs

from macmahon import limits
from macmahon.algebra import dispatch, equality, exchange, substitution, summaries
from macmahon.algebra.factored import Factored, Scaled
from macmahon.algebra.numbers import as_integer, as_rational, is_number
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.algebra.univariate import Univariate
from macmahon.errors import InputError, LimitError
from macmahon.notation.printing import format_terms
from macmahon.options import names_options
from macmahon.rational import combine, combined
from macmahon.rational.leading_monomial import first_monomial
from macmahon.runtime import Run, RunOptions, finish
from macmahon.terms import Term

if TYPE_CHECKING:
    from macmahon.algebra.quasipolynomial import Quasipolynomial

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

    _value: tuple[Term, ...] | Factored | Scaled

    @property
    def _summands(self) -> tuple[Term, ...]:
        """The terms, in which every factor is small."""
        value = self._value
        return value if isinstance(value, tuple) else value.summands(self.field._scalars)

    @property
    def terms(self) -> tuple[ElliottRational, ...]:
        """The summands, each a polynomial over a product of binomials.

        >>> IteratedLaurentField("x y")("1/(1 - x) + (1 + x)/(1 - y)").terms
        (1/(1 - x), (1 + x)/(1 - y))
        """
        return tuple([self.field._from_terms([term], oriented=True) for term in self._summands])

    def simplify(self, **options: Unpack[RunOptions]) -> ElliottRational:
        """One fraction over binomials, none of which cancels or could be replaced by a smaller one.

        A cancellation is left undone if its result would pass ``Limits.expansion``. The options are those of
        an operator, and the checkpoint may be the file of the call that gave the sum.

        >>> IteratedLaurentField("x")("1/(1 - x^2) + x/(1 - x^2)^2 - x^3/(1 - x^2)^2").simplify()
        1/(1 - x)
        """
        terms, scalars = self._summands, self.field._scalars
        if not options:
            fraction = combine(terms, scalars)
            return self.field._from_terms([fraction] if fraction else [], oriented=True)
        with Run(lambda: None, **options) as run:
            return self.field._from_terms(
                finish(combined(terms, scalars, scalars.describe(), run)), oriented=True
            )

    def evaluate(self, point: Mapping[Any, Any] | None = None, /, **values: Any) -> Any:
        """The exact value at a point, through removable singularities. A pole is a ``ZeroDivisionError``.

        >>> IteratedLaurentField("x y")("(x^3 - y^3)/(x - y)").evaluate(x=2, y=2)
        12
        """
        return substitution.evaluate(self, point, values)

    def subs(self, images: Mapping[Any, Any] | None = None, /, **values: Any) -> ElliottRational:
        """Variables replaced, all at once, by monomials or numbers, through removable singularities.

        >>> K = IteratedLaurentField("x y")
        >>> K("1/((1 - x)*(1 - y/x)) + 1/((1 - y)*(1 - x/y))").subs(y=K("x")).simplify()
        1/(1 - x)^2
        """
        return substitution.subs(self, images, values)

    def ord(self) -> LaurentMonomial:
        """The first monomial of the expansion.

        >>> IteratedLaurentField("x y")("3/(1 - x) - 3 + y").ord()
        x
        """
        exponents = first_monomial(self._summands, self.field.order.key, self.field._scalars)
        if exponents is None:
            raise InputError("0 has no first monomial.")
        return self.field._monomial(exponents)

    def coefficient(self, monomial: Any, *, parameters: Any = None, free: Any = None) -> Any:
        """The coefficient of a monomial in the expansion. With ``parameters`` in its exponents, a formula.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").coefficient("q^(10^30)")
        500000000000000000000000000001
        >>> IteratedLaurentField("x y")("1/(1 - x - y + x*y)^2").coefficient("x^n*y^n", parameters="n")
        (n + 1)^2
        """
        if parameters is not None or free is not None:
            return dispatch.UPPER_LAYERS["coefficient"](self, monomial, parameters, free)
        exponents = self.field._exponents(monomial)
        series = Univariate.as_written(self)
        if series is not None:
            return series.coefficient(exponents)
        with suppress(LimitError), attrs.evolve(limits.current(), series_steps=_NEAR):
            return super().coefficient(self.field._monomial(exponents))
        far = dispatch.UPPER_LAYERS["far_coefficient"](self, exponents)
        return super().coefficient(self.field._monomial(exponents)) if far is None else far

    @names_options
    def coefficients(self, n: int, start: int = 0) -> list[Any]:
        """The coefficients of ``n`` successive powers from ``start`` on, when one variable is left.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").coefficients(6)
        [1, 1, 2, 2, 3, 3]
        """
        n, start = as_integer(n, "The number of coefficients"), as_integer(start, "start")
        if n < 0:
            raise InputError("The number of coefficients cannot be negative.")
        return Univariate.of(self).coefficients(n, start)

    def quasipolynomial(self) -> Quasipolynomial:
        """The formula for the coefficients, when one variable is left and all poles are roots of unity.

        >>> IteratedLaurentField("q")("1/((1 - q)*(1 - q^2))").quasipolynomial()
        n/2 + 3/4 + [1/4, -1/4][n mod 2]
        """
        return Univariate.of(self).quasipolynomial()

    def to_sympy(self) -> Any:
        """A SymPy expression in plain symbols, with the same terms and factors.

        >>> IteratedLaurentField("x")("1/(1 - x)^2").to_sympy()
        (1 - x)**(-2)
        """
        return exchange.to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _symbolic_(self, ring: Any) -> Any:
        """What Sage's ``SR(element)`` calls."""
        return exchange.to_sage(self, ring)

    def _latex(self, printer: object) -> str:
        """What ``sympy.latex`` calls."""
        return self._latex_()

    def _latex_(self) -> str:
        """What Sage's ``latex`` calls."""
        return format(self, "latex")

    def __format__(self, format: str) -> str:
        return format_terms(self.field.names, self._summands, format or "text")

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return summaries.brief(self, "text")

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {summaries.brief(self, 'latex')}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.field, self._value)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, ElliottRational):
            return self is other or (self.field == other.field and equality.equal(self, other))
        return equality.equals_number(self, other) if is_number(other) else NotImplemented

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return equality.fingerprint(self)

    def __bool__(self) -> bool:
        value = self._value
        terms = value if isinstance(value, tuple) else value.terms
        return isinstance(value, Factored) or not equality.is_zero(terms, self.field._scalars)

    def __pow__(self, exponent: Any) -> Any:
        if hasattr(exponent, "__index__") or isinstance(as_rational(exponent), int):
            return dispatch.power(self, as_integer(exponent, "An exponent"))
        return super().__pow__(exponent)


@attrs.frozen(eq=False, repr=False)
class LaurentPolynomial(ElliottRational):
    """A finite sum of monomials. A product remembers its factors, and is multiplied out only on demand.

    >>> x, y = IteratedLaurentField("x y").gens()
    >>> (1 - x)*(1 - y/x)
    1 - y/x - x + y
    >>> 1/(1 - x*y)**1000000
    1/(1 - x*y)^1000000
    """

    @property
    def _factored(self) -> Factored:
        """Of a polynomial that is not 0."""
        value = self._value
        return value if isinstance(value, Factored) else Factored([(self._summands[0].numerator, 1)])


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
        return next(iter(self._summands[0].numerator))
