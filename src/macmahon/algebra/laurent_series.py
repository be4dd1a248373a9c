"""The type of every element of an iterated Laurent field.

The methods import what does their work, so that a job with no series in it never loads that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeAlias, Unpack

import attrs
from flint import fmpq

from macmahon.algebra.bases import Coefficient
from macmahon.algebra.core import dispatch
from macmahon.algebra.core.element import Element, Value
from macmahon.algebra.exchange import is_foreign
from macmahon.algebra.numbers import Number, is_number
from macmahon.algebra.summaries import Typeset
from macmahon.errors import FieldMismatchError, InputError, NoClosedFormError
from macmahon.runtime.options import RunOptions, validated

if TYPE_CHECKING:
    from sympy import Expr

    from macmahon.algebra.elements import LaurentMonomial, LaurentPolynomial
    from macmahon.algebra.field import IteratedLaurentField
    from macmahon.algebra.rational_functions import RationalFunction
    from macmahon.algebra.recurrences import GuessedRecurrence
    from macmahon.algebra.series.nodes import Node

Operand: TypeAlias = "IteratedLaurentSeries | Number"


@attrs.frozen(eq=False, repr=False)
class IteratedLaurentSeries(Element, Typeset):
    """A formal series whose support is well ordered by its field's order.

    ``K.series`` makes a lazy one, which computes coefficients exactly when they are asked for. Where a
    question may have no end, as whether such a series is 0, it stops at ``Limits.series_steps``.

    >>> K = IteratedLaurentField("l x")
    >>> CT("l")(K.series("1/(1 - x*(l + 1/l))"))
    1/sqrt(1 - 4*x^2)
    >>> CT("l")(K.series("1/(1 - x*(l^2 + 1/l))"))
    1 + 3*x^3 + 15*x^6 + 84*x^9 + 495*x^12 + 3003*x^15 + ...
    """

    field: IteratedLaurentField
    value: Value

    def node(self) -> Node:
        """The element as the formula of a lazy series. :meta private:"""
        from macmahon.algebra.series.arithmetic import node_of

        return node_of(self.field, self.value)

    def ord(self) -> LaurentMonomial:
        """The first monomial of the support.

        >>> IteratedLaurentField("x y").series("exp(x) - 1 - x + y").ord()
        x^2
        """
        from macmahon.algebra.series.series_queries import first_monomial

        return self.field.monomial(first_monomial(self.node()))

    def coefficient(self, monomial: object) -> Coefficient:
        """The coefficient of a monomial, even one with infinitely many before it.

        >>> IteratedLaurentField("x y").series("1/(1 - x - y)").coefficient("x^3*y^2")
        10
        """
        from macmahon.algebra.series.series_queries import coefficient

        return self.field.scalars.export(coefficient(self.node(), monomial))

    def coefficients(self, n: int, start: int = 0) -> list[Coefficient]:
        """The coefficients of ``n`` successive powers, when one variable is left.

        >>> IteratedLaurentField("x").series("(1 - sqrt(1 - 4*x))/(2*x)").coefficients(7)
        [1, 1, 2, 5, 14, 42, 132]
        """
        from macmahon.algebra.many_coefficients import coefficients

        return coefficients(self.node(), n, start)

    def support(self) -> Iterator[tuple[LaurentMonomial, Coefficient]]:
        """Each monomial of the expansion with its coefficient, in the field's order.

        The walk does not reach a monomial that infinitely many precede; `window` shows those.

        >>> walk = IteratedLaurentField("x y")("2/(y - x)").support()
        >>> next(walk), next(walk)
        ((1/x, -2), (y/x^2, -2))
        """
        from macmahon.algebra.series.series_queries import support

        return ((self.field.monomial(m), self.field.scalars.export(c)) for m, c in support(self.node()))

    def window(self, radius: int | range | None = None, /, **radii: int | range) -> LaurentPolynomial:
        """The terms whose exponents lie in a box.

        A radius ``r`` stands for the exponents from ``-r`` to ``r``. The first argument bounds every
        variable that is not named. A variable may go unbounded if the others leave it finitely many.

        >>> K = IteratedLaurentField("x y")
        >>> K("1/((1 - x)*(1 - y))").window(1)
        1 + x + y + x*y
        >>> K.series("exp(y*(1 + x))").window(y=range(2, 3))
        y^2/2 + x*y^2 + x^2*y^2/2
        """
        from macmahon.algebra.series.series_queries import window

        return self.field.polynomial(window(self.node(), radius, radii))

    def derivative(self, variable: object) -> IteratedLaurentSeries:
        """The partial derivative. That of an Elliott-rational function is Elliott-rational.

        >>> IteratedLaurentField("x y")("1/(1 - x*y)").derivative("x")
        y/(1 - x*y)^2
        """
        raise NotImplementedError

    def simplify(self, **options: Unpack[RunOptions]) -> RationalFunction:
        """One fraction, where the series is proved rational. Else a `NoClosedFormError`.

        The options of a run serve only a sum of Elliott-rational terms.

        >>> K = IteratedLaurentField("l x")
        >>> CT("l")(K.series("1/((1 - l - l^2)*(1 - 2*x/l))")).simplify()
        1/(1 - 2*x - 4*x^2)
        """
        from macmahon.algebra.series.algebraic_answers import simplified

        validated(options)
        return self.field.element(simplified(self.node()))

    def to_sympy(self) -> Expr:
        """What `simplify` gives, or an answer of degree 2 with its square root, in plain symbols.

        >>> IteratedLaurentField("x y").series("1/(1 - x - y)").to_sympy()
        1/(-x - y + 1)
        """
        return self.simplify().to_sympy()

    def minimal_polynomial(self, name: object = "y") -> Expr:
        """The irreducible polynomial that has the series as a root, as a SymPy expression. It is proved.

        It is found for a rational function, and for an operator's result if at most one variable has factors
        with both small and large roots.

        >>> CT("l")(IteratedLaurentField("l t").series("1/(1 - t*(l + 1/l))")).minimal_polynomial("y")
        y**2*(1 - 4*t**2) - 1
        """
        from macmahon.algebra.series.algebraic_answers import minimal_polynomial

        return minimal_polynomial(self.node(), name)

    def guess_recurrence(self, terms: int | None = None) -> GuessedRecurrence:
        """A linear recurrence with polynomial coefficients that fits so many terms. It is not proved.

        Some of the terms are held back, to test it on. By default up to 100 are tried.

        >>> IteratedLaurentField("x").series("1/sqrt(1 - 4*x)").guess_recurrence()
        Guessed, not proved: (n + 1)*a(n + 1) - (4*n + 2)*a(n) = 0 for n >= 0.
        It was fitted to 20 terms, and 10 further terms agree.
        """
        from macmahon.algebra.recurrences import guess

        def ends_before(degree: int) -> bool:
            with suppress(NoClosedFormError):
                return self.simplify() == self.window(range(degree))
            return False

        if not self.field.scalars.is_rational:
            raise InputError(f"Guessing needs rational coefficients, and this is {self.field}.")
        return guess(self.coefficients, terms, ends_before)

    def compose(self, b: Callable[[int], Any] | Sequence[Any]) -> IteratedLaurentSeries:
        """The composition law: ``Σ b_i·f^i`` for a small ``f``, with ``b`` a function of ``i`` or a list.

        >>> IteratedLaurentField("x")("x^2").compose(lambda i: i**2)
        x^2 + 4*x^4 + 9*x^6 + 16*x^8 + 25*x^10 + 36*x^12 + ...
        """
        from macmahon.algebra.series import composition

        return self._lazily(lambda node: composition.compose_with(node, b))

    def exp(self) -> IteratedLaurentSeries:
        """The exponential of a small series, in characteristic 0.

        >>> IteratedLaurentField("x")("x/(1 - x)").exp()
        1 + x + 3*x^2/2 + 13*x^3/6 + 73*x^4/24 + 167*x^5/40 + ...
        """
        from macmahon.algebra.series import composition

        return self._lazily(composition.exp)

    def log(self) -> IteratedLaurentSeries:
        """The logarithm of 1 plus a small series, in characteristic 0.

        >>> IteratedLaurentField("x")("1/(1 - x)").log()
        x + x^2/2 + x^3/3 + x^4/4 + x^5/5 + x^6/6 + ...
        """
        from macmahon.algebra.series import composition

        return self._lazily(composition.log)

    def sqrt(self) -> IteratedLaurentSeries:
        """The square root whose first coefficient is positive. ``**`` takes any ``Fraction``.

        >>> IteratedLaurentField("x y")("4*x^2 + y").sqrt().window(y=1)
        y/(4*x) + 2*x
        """
        return self ** fmpq(1, 2)

    def _lazily(self, operation: Callable[[Node], Node]) -> IteratedLaurentSeries:
        from macmahon.algebra.series.composition import FIRST_TERM
        from macmahon.algebra.series.step_limit import question

        with question(FIRST_TERM):
            return self.field.element(operation(self.node()))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.field, self.value)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """Hypothesis would otherwise show a counterexample attribute by attribute."""
        printer.text(repr(self))

    def _apply(
        self, operation: dispatch.Operation, other: object, *, reflected: bool = False
    ) -> IteratedLaurentSeries:
        if not isinstance(other, IteratedLaurentSeries):
            if not (is_number(other) or is_foreign(other)):
                return NotImplemented  # type: ignore[no-any-return]
            other = self.field(other)
        elif other.field is not self.field and other.field != self.field:
            raise FieldMismatchError(
                f"{self!r} is in {self.field} and {other!r} is in {other.field}. Convert one with K(element)."
            )
        a, b = (other, self) if reflected else (self, other)
        return self.field.element(operation(self.field, a.value, b.value))

    def __add__(self, other: Operand) -> IteratedLaurentSeries:
        return self._apply(dispatch.add, other)

    def __radd__(self, other: Number) -> IteratedLaurentSeries:
        return self._apply(dispatch.add, other, reflected=True)

    def __sub__(self, other: Operand) -> IteratedLaurentSeries:
        return self._apply(dispatch.sub, other)

    def __rsub__(self, other: Number) -> IteratedLaurentSeries:
        return self._apply(dispatch.sub, other, reflected=True)

    def __mul__(self, other: Operand) -> IteratedLaurentSeries:
        return self._apply(dispatch.mul, other)

    def __rmul__(self, other: Number) -> IteratedLaurentSeries:
        return self._apply(dispatch.mul, other, reflected=True)

    def __truediv__(self, other: Operand) -> IteratedLaurentSeries:
        return self._apply(dispatch.div, other)

    def __rtruediv__(self, other: Number) -> IteratedLaurentSeries:
        return self._apply(dispatch.div, other, reflected=True)

    def __neg__(self) -> Self:
        return self * -1  # type: ignore[return-value]

    def __pos__(self) -> Self:
        return self

    def __xor__(self, other: object) -> NoReturn:
        raise InputError('In Python a power is written x**2. The sign ^ is for text, as in K("x^2").')

    def __pow__(self, exponent: Number) -> IteratedLaurentSeries:
        from macmahon.algebra.series import composition

        return self._lazily(lambda node: composition.power(node, composition.as_exponent(exponent)))
