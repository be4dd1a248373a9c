"""A product of polynomials that is multiplied out only when its monomials are needed."""

from __future__ import annotations

from collections.abc import Iterable
from math import prod
from typing import Any, TypeAlias

from macmahon.rational.products import Powers, expand, multiply
from macmahon.terms import Polynomial, Scalars, Term


class Factored:
    """So a denominator keeps the binomials that it was written with, however many there are."""

    __slots__ = ("pending", "powers")
    terms: tuple[Term, ...] = ()

    def __init__(self, powers: Powers, pending: Powers | None = None) -> None:
        self.powers = powers
        self.pending = pending or powers  # the same product, with what has been multiplied out so far

    def __reduce__(self) -> tuple[Any, ...]:
        return Factored, (self.powers,)

    @staticmethod
    def product(factors: Iterable[Factored]) -> Factored:
        factors = list(factors)
        return Factored([p for f in factors for p in f.powers], [p for f in factors for p in f.pending])

    def is_short(self, length: int) -> bool:
        """Whether it is multiplied out already, or plainly has at most so many monomials."""
        return self._is_expanded() or prod(len(p) ** min(e, 64) for p, e in self.pending) <= length

    def summands(self, scalars: Scalars) -> tuple[Term, ...]:
        if not self._is_expanded():
            self.pending = [(expand(self.pending, scalars), 1)]
        return (Term(self.pending[0][0], ()),)

    def _is_expanded(self) -> bool:
        return len(self.pending) == 1 and self.pending[0][1] == 1


class Scaled:
    """A long product times some terms with denominators."""

    def __init__(self, product: Factored, terms: tuple[Term, ...]) -> None:
        self.product, self.powers, self.terms = product, product.powers, terms
        self._summands: tuple[Term, ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return Scaled, (self.product, self.terms)

    def is_short(self, length: int) -> bool:
        return self.product.is_short(length)

    def summands(self, scalars: Scalars) -> tuple[Term, ...]:
        if not self._summands:
            factor = self.product.summands(scalars)[0].numerator
            self._summands = tuple(
                [Term(multiply(top, factor, scalars), bottom) for top, bottom in self.terms]
            )
        return self._summands


Elliott: TypeAlias = tuple[Term, ...] | Factored | Scaled
"""The value of an Elliott-rational function, in which every factor is small."""

ELLIOTT = (tuple, Factored, Scaled)
"""Its kinds, for ``isinstance``."""


def summands(value: Elliott, scalars: Scalars) -> tuple[Term, ...]:
    return value if isinstance(value, tuple) else value.summands(scalars)


def is_polynomial(value: Elliott) -> bool:
    if isinstance(value, tuple):
        return not value or (len(value) == 1 and not value[0].denominator)
    return isinstance(value, Factored)


def of_polynomial(polynomial: Polynomial) -> tuple[Term, ...]:
    return (Term(polynomial, ()),) if polynomial else ()


def as_factored(value: Elliott) -> Factored:
    """The value of a polynomial that is not 0, as a product."""
    assert not isinstance(value, Scaled)
    return value if isinstance(value, Factored) else Factored([(value[0].numerator, 1)])
