"""The rung between series and Elliott-rational functions."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, SupportsIndex

from macmahon.algebra.bases import Coefficient
from macmahon.algebra.core import elliott, fractions, substitution
from macmahon.algebra.core.fractions import Rational, Reduced
from macmahon.algebra.core.substitution import Images
from macmahon.algebra.factored import ELLIOTT, is_polynomial, of_polynomial
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.errors import InputError
from macmahon.rational.polynomials import live_variables
from macmahon.terms import Term

if TYPE_CHECKING:
    from macmahon.algebra.elements import ElliottRational, LaurentPolynomial


class RationalFunction(IteratedLaurentSeries):
    """A quotient of polynomials, expanded as the field's order says.

    One from ``K.series`` prints as a series, and one from `simplify` as a fraction.

    >>> F = IteratedLaurentField("x").series("x/(1 - x - x^2)")
    >>> isinstance(F, RationalFunction), F, F.simplify()
    (True, x + x^2 + 2*x^3 + 3*x^4 + 5*x^5 + 8*x^6 + ..., x/(1 - x - x^2))
    """

    __slots__ = ()

    @property
    def numerator(self) -> LaurentPolynomial:
        """The numerator of the fraction that `simplify` gives.

        >>> IteratedLaurentField("x")("1/(1 - x) + x/(1 - x)^2").numerator
        1
        """
        return self.field.polynomial(fractions.parts(self.field, _simplified(self))[0])

    @property
    def denominator(self) -> LaurentPolynomial:
        """The denominator of the fraction that `simplify` gives, in factors that each begin with 1.

        >>> IteratedLaurentField("x").series("1/(1 - x) + 1/(1 - x - x^2)").denominator
        (1 - x)*(1 - x - x^2)
        """
        return self.field.product_of(fractions.parts(self.field, _simplified(self))[1])

    def factor(self) -> RationalFunction:
        """The same function, printed as a product of factors 1 ± monomial as far as it is one.

        A series in one variable that is no product is written as invariant theory does: over one factor
        ``1 - q^k`` for each dimension, with no negative coefficient above, if a short search finds that.

        >>> K = IteratedLaurentField("q")
        >>> K("(1 + q + q^3 + q^4)/(1 - q^2)^2").factor()
        (1 + q^3)/((1 - q)*(1 - q^2))
        """
        return self.field.product_form(self.simplify())

    def with_denominator(self, *degrees: object) -> ElliottRational:
        """The same function as one fraction over ``∏ (1 - t^d)``. In several variables, give monomials.

        >>> IteratedLaurentField("t")("1/((1 - t)*(1 - t^2))").with_denominator(2, 2)
        (1 + t)/(1 - t^2)^2
        """
        field, value = self.field, _simplified(self)
        if len(degrees) == 1 and isinstance(degrees[0], list | tuple | range):
            degrees = tuple(degrees[0])
        top, powers = fractions.parts(field, value)
        live = live_variables([*of_polynomial(top), *(Term(p, ()) for p, _ in powers)]) or range(
            len(field.names)
        )
        if len(live) != 1 and any(isinstance(d, SupportsIndex) for d in degrees):
            raise InputError("A degree needs a function of one variable. Give the denominator's monomials.")
        monomials = Counter(
            field.exponents(field.generator(live[0]) ** d if isinstance(d, SupportsIndex) else d)
            for d in degrees
        )
        for m in (m for m in monomials if not field.is_after_one(m)):
            raise InputError(
                f"{field.monomial(m)} is not small in {field}, so it cannot be in a denominator."
            )
        wanted = Term(field.constant(), tuple((m, field.scalars.convert(1), e) for m, e in monomials.items()))
        product = elliott.times_product(
            field, of_polynomial(field.constant()), elliott.binomials(field, wanted)
        )
        whole = fractions.simplified(field, fractions.mul(field, value, product))
        if not isinstance(whole, Reduced) and is_polynomial(whole):
            numerators = of_polynomial(fractions.parts(field, whole)[0])
            return field.from_terms(
                [wanted._replace(numerator=t.numerator) for t in numerators], oriented=True
            )
        missing = fractions.parts(field, whole)[1]
        if field.scalars.is_rational:  # name irreducible factors, not the binomials that hold them
            missing = fractions.units_of(field, fractions.as_quotient(field, whole).cancelled())[1]
        raise InputError(f"That denominator lacks the factor {field.product_of(missing)}.")

    def evaluate(self, point: Images = None, /, **values: object) -> Coefficient:
        """The exact value at a point, through removable singularities. A pole is a ``ZeroDivisionError``.

        >>> IteratedLaurentField("x y")("(x^3 - y^3)/(x - y)").evaluate(x=2, y=2)
        12
        """
        images = substitution.images_of(self.field, point, values)
        return self.field.scalars.export(substitution.evaluate(self.field, self._closed(), images))

    def subs(self, images: Images = None, /, **values: object) -> RationalFunction:
        """Variables replaced, all at once, by monomials or numbers, through removable singularities.

        >>> K = IteratedLaurentField("x y")
        >>> K("1/((1 - x)*(1 - y/x)) + 1/((1 - y)*(1 - x/y))").subs(y=K("x")).simplify()
        1/(1 - x)^2
        >>> K.series("1/(1 - x - y)").subs(y="x^2")
        1/(1 - x - x^2)
        """
        given = substitution.images_of(self.field, images, values)
        return self.field.element(substitution.subs(self.field, self._closed(), given))

    def _closed(self) -> Rational:
        return self.value if isinstance(self.value, (*ELLIOTT, Reduced)) else _simplified(self)


def _simplified(series: IteratedLaurentSeries) -> Rational:
    value = series.simplify().value
    assert isinstance(value, (*ELLIOTT, Reduced))
    return value
