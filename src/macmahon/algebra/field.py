"""The field of iterated Laurent series."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from typing import Any, overload

import attrs

from macmahon.algebra import dispatch, element_reader
from macmahon.algebra.bases import Base, from_domain
from macmahon.algebra.elements import ElliottRational, LaurentMonomial, LaurentPolynomial
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.orders import MonomialOrder, ReverseLexOrder
from macmahon.algebra.rational_functions import RationalFunction
from macmahon.errors import FieldMismatchError, InputError
from macmahon.notation.names import canonical_name, split_names
from macmahon.notation.spelling import spell
from macmahon.rational.polynomials import collected
from macmahon.rational.polynomials import oriented as _oriented
from macmahon.terms import Exponents, Polynomial, Term

_DEFAULT_ORDER = ReverseLexOrder()


@attrs.frozen(init=False, repr=False, slots=False)
class IteratedLaurentField:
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

    names: tuple[str, ...]
    order: MonomialOrder = attrs.field(hash=False)
    _scalars: Base

    def __init__(
        self, names: str | Iterable[Any], *, order: MonomialOrder | None = None, base: Any = None
    ) -> None:
        order = _DEFAULT_ORDER if order is None else order
        if not isinstance(order, MonomialOrder):
            raise InputError(
                f"order must be an instance of a MonomialOrder, such as LexOrder(), not {order!r}."
            )
        self.__attrs_init__(split_names(names), order, from_domain(base))
        order._check(self.names)
        for name in self._scalars.reserved():
            if name in self.names:
                raise InputError(f"{name} is a number in {self._scalars}, so it cannot name a variable.")

    @property
    def base(self) -> Any:
        """The field of coefficients, as a SymPy domain.

        >>> IteratedLaurentField("x").base
        QQ
        """
        return self._scalars.domain()

    def gens(self) -> tuple[LaurentMonomial, ...]:
        """The variables.

        >>> IteratedLaurentField("x y").gens()
        (x, y)
        """
        return tuple(map(self._generator, range(len(self.names))))

    def is_small(self, monomial: Any) -> bool:
        """Whether 1/(1 - monomial) expands in nonnegative powers of it.

        >>> K = IteratedLaurentField("x y")
        >>> x, y = K.gens()
        >>> K.is_small(y / x**100)
        True
        """
        return self._is_small(self._exponents(monomial, scaled=True))

    def series(self, value: Any) -> IteratedLaurentSeries:
        """A lazy series from text or SymPy. Any nonzero denominator will do, and exp, log and roots.

        >>> IteratedLaurentField("x").series("1/(1 - x - x^2)").coefficients(7)
        [1, 1, 2, 3, 5, 8, 13]
        """
        from macmahon.algebra.series.series_reader import read_series

        return read_series(self, value)

    # An element asks its field to build those of other kinds, so that no type imports a narrower one.
    def _lazy(self, operation: Callable[..., Any], *operands: Any) -> IteratedLaurentSeries:
        """The series that an operation on formulas gives."""
        from macmahon.algebra.series.lazy import build

        return build(operation, *operands)

    def _simplified(self, series: IteratedLaurentSeries) -> RationalFunction:
        from macmahon.algebra.series.algebraic_answers import simplified

        return simplified(series._formula())

    def _minimal_polynomial(self, series: IteratedLaurentSeries, name: Any) -> Any:
        from macmahon.algebra.series.algebraic_answers import minimal_polynomial

        return minimal_polynomial(series._formula(), name)

    def _parts(self, fraction: RationalFunction) -> tuple[LaurentPolynomial, LaurentPolynomial]:
        from macmahon.algebra.denominators import parts

        return parts(fraction)

    def _over(self, fraction: RationalFunction, degrees: Sequence[Any]) -> ElliottRational:
        from macmahon.algebra.denominators import with_denominator

        return with_denominator(fraction, degrees)

    @overload
    def __call__(self, value: Any) -> ElliottRational: ...

    @overload
    def __call__(
        self, value: Any, *, parameters: str | Iterable[Any], free: str | Iterable[Any] | None = None
    ) -> Any: ...

    def __call__(self, value: Any, *, parameters: Any = None, free: Any = None) -> Any:
        if parameters is not None or free is not None:
            return dispatch.UPPER_LAYERS["element"](self, value, parameters, free)
        return element_reader.convert(self, value)

    def __contains__(self, value: object) -> bool:
        return isinstance(value, IteratedLaurentSeries) and value.field == self

    def __repr__(self) -> str:
        text = f"{self._scalars}<<{', '.join(self.names)}>>"
        return text if self.order == _DEFAULT_ORDER else f"{text} under {self.order!r}"

    def _latex_(self) -> str:
        return self._repr_latex_().strip("$").removeprefix(r"\displaystyle ")

    def _repr_latex_(self) -> str:
        names = ", ".join(spell(self.names, "latex"))
        kind = "".join(c for c in type(self.order).__name__ if c.isascii() and c.isalnum())
        order = "" if self.order == _DEFAULT_ORDER else rf"_{{\mathrm{{{kind}}}}}"
        return rf"${self._scalars:latex}\langle\!\langle {names} \rangle\!\rangle{order}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(IteratedLaurentField, order=self.order, base=self._scalars), (self.names,)

    @cached_property
    def _is_small(self) -> Callable[[Exponents], bool]:
        key, one = self.order.key, (0,) * len(self.names)
        if self.order == _DEFAULT_ORDER:
            return lambda monomial: monomial[::-1] > one
        if self.order._matrix(len(one)) is None:
            return lru_cache(maxsize=1 << 16)(partial(self.order._is_small, self.names))
        middle = key(one)
        return lambda monomial: key(monomial) > middle

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    def _index(self, variable: Any) -> int:
        """The position of a variable, given by its name, as a generator or as a SymPy symbol."""
        if isinstance(variable, IteratedLaurentSeries):
            exponents = self._exponents(variable)
            if exponents.count(0) != len(exponents) - 1 or 1 not in exponents:
                raise InputError(f"{variable!r} is not a variable of {self}.")
            return exponents.index(1)
        index = self._positions.get(canonical_name(str(variable)))
        if index is None:
            raise InputError(f"{variable} is not a variable of {self}.")
        return index

    def _generator(self, index: int) -> LaurentMonomial:
        return self._monomial((0,) * index + (1,) + (0,) * (len(self.names) - index - 1))

    def _monomial(self, exponents: Exponents) -> LaurentMonomial:
        return LaurentMonomial(self, (Term({exponents: self._scalars.convert(1)}, ()),))

    def _exponents(self, monomial: Any, *, scaled: bool = False) -> Exponents:
        """Those of a monomial given in any form. Its coefficient must be 1, unless it may be ``scaled``."""
        element = self._own(monomial)
        if not isinstance(element, LaurentPolynomial):
            element = element.simplify()
        if isinstance(element, LaurentMonomial):
            [(exponents, scalar)] = element._summands[0].numerator.items()
            if scaled or scalar == 1:
                return exponents
        raise InputError(f"{element!r} is not a monomial{'' if scaled else ' with coefficient 1'}.")

    def _own(self, value: Any) -> ElliottRational:
        """Convert anything but an element of another field, which takes an explicit call."""
        if isinstance(value, IteratedLaurentSeries) and value.field != self:
            raise FieldMismatchError(
                f"{value!r} is in {value.field}, not in {self}. Convert it with K(element)."
            )
        return self(value)

    def _polynomial(self, polynomial: Polynomial) -> LaurentPolynomial:
        """The element for a polynomial whose coefficients are scalars of the base."""
        kind = LaurentMonomial if len(polynomial) == 1 else LaurentPolynomial
        return kind(self, (Term(polynomial, ()),) if polynomial else ())

    def _from_terms(self, terms: Iterable[Term], *, oriented: bool = False) -> ElliottRational:
        """The narrowest element for a sum. ``oriented`` promises small factors, none twice in a term."""
        if not self._scalars.is_rational:
            terms = map(self._in_base, terms)
        if not oriented:
            terms = collected(_oriented(term, self._is_small, self._scalars) for term in terms)
        summands = tuple([term for term in terms if term.numerator])
        for term in summands:
            if term.denominator:
                return ElliottRational(self, summands)
        total = collected(summands) if len(summands) > 1 else summands
        return self._polynomial(total[0].numerator if total else {})

    def _in_base(self, term: Term) -> Term:
        convert = self._scalars.convert
        return Term(
            {m: scalar for m, c in term.numerator.items() if (scalar := convert(c))},
            tuple([(m, scalar, e) for m, c, e in term.denominator if (scalar := convert(c))]),
        )
