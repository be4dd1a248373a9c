"""Rational functions with any denominator, in FLINT's polynomials. The denominator stays in its factors."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from math import prod
from operator import add, mul, sub
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mpoly_ctx, fmpz_mod_mpoly_ctx

from macmahon.limits import require
from macmahon.terms import Polynomial, Scalars

Flint: TypeAlias = Any
"""One of FLINT's polynomials. They do not hash, so a factor is filed under its text."""
SPARE = 2
"""Variables that come before those of the field. In the lexicographic order, division goes by the first."""


class Quotient(NamedTuple):
    top: Flint
    bottom: dict[str, tuple[Flint, int]]
    """Monic irreducible factors, with their powers."""

    @staticmethod
    def over(top: Flint, *powers: tuple[Flint, int]) -> Quotient:
        """A polynomial over any nonzero ones."""
        bottom: dict[str, tuple[Flint, int]] = {}
        for polynomial, exponent in powers:
            require(
                "expansion", int(polynomial.total_degree()) ** 2, "Factoring a denominator of this degree"
            )
            content, factors = polynomial.factor()
            top = top / content**exponent
            for factor, e in factors:
                top, monic = (
                    top / factor.leading_coefficient() ** (e * exponent),
                    factor / factor.leading_coefficient(),
                )
                bottom[str(monic)] = monic, e * exponent + bottom.get(str(monic), (0, 0))[1]
        return Quotient(top, bottom)

    @property
    def denominator(self) -> Flint:
        return prod((factor**e for factor, e in self.bottom.values()), start=self.top * 0 + 1)

    def times(self, other: Quotient) -> Quotient:
        bottom = self.bottom | {key: (f, e + self.power_of(key)) for key, (f, e) in other.bottom.items()}
        return Quotient(_product(self.top, other.top), bottom)

    def plus(self, other: Quotient) -> Quotient:
        bottom = self.bottom | {key: (f, max(e, self.power_of(key))) for key, (f, e) in other.bottom.items()}
        left, right = (
            reduce(
                _product,
                (f for key, (f, e) in bottom.items() for _ in range(e - part.power_of(key))),
                part.top,
            )
            for part in (self, other)
        )
        return Quotient(left + right, bottom)

    def scaled(self, factor: Any) -> Quotient:
        return Quotient(self.top * factor, self.bottom)

    def inverse(self) -> Quotient:
        if self.top.is_zero():
            raise ZeroDivisionError("Division by zero.")
        return Quotient.over(self.denominator, (self.top, 1))

    def cancelled(self) -> Quotient:
        top, bottom = self.top, {}
        for key, (factor, e) in self.bottom.items():
            while e and (division := divmod(top, factor))[1].is_zero():
                top, e = division[0], e - 1
            if e:
                bottom[key] = factor, e
        return Quotient(top, bottom)

    def derivative(self, slot: int) -> Quotient:
        slopes = (
            self.times(Quotient(-e * slope, {key: (factor, 1)}))
            for key, (factor, e) in self.bottom.items()
            if not (slope := factor.derivative(slot)).is_zero()
        )
        return reduce(Quotient.plus, slopes, Quotient(self.top.derivative(slot), self.bottom))

    def substituted(self, images: dict[int, Any]) -> Quotient:
        """The variables in some slots replaced, all at once. No factor may become 0."""
        ring = self.top.context()
        values = [x * 0 + images.get(i, x) for i, x in enumerate(ring.gens())]
        powers = ((factor.compose(*values), e) for factor, e in self.bottom.values())
        return Quotient.over(self.top.compose(*values), *powers)

    def power_of(self, key: str) -> int:
        return self.bottom[key][1] if key in self.bottom else 0


def _product(a: Flint, b: Flint) -> Flint:
    dense = prod(int(d) + 1 for d in map(add, a.degrees(), b.degrees()))
    require("expansion", min(len(a) * len(b) // 16, dense), "The numerator of a closed form")
    return a * b


def total(parts: Iterable[Quotient]) -> Quotient:
    """Of one or more, in lowest terms."""
    return reduce(Quotient.plus, parts).cancelled()


class LaurentRing:
    """Moves Laurent polynomials over the rationals or a prime field to FLINT and back."""

    def __init__(self, count: int, scalars: Scalars) -> None:
        names, self._scalars = ("x", SPARE + count), scalars
        prime = scalars.characteristic
        self.context: Any = (
            fmpz_mod_mpoly_ctx.get(names, modulus=prime) if prime else fmpq_mpoly_ctx.get(names, "lex")
        )

    def quotient(self, top: Polynomial, powers: Iterable[tuple[Polynomial, int]] = ()) -> Quotient:
        powers, variables = list(powers), self.context.gens()[SPARE:]
        lows = [
            [min(column) for column in zip(*p)] or [0] * len(variables)
            for p in (top, *(p for p, _ in powers))
        ]
        shift = [sum(map(mul, column, (1, *(-e for _, e in powers)))) for column in zip(*lows)]
        require("expansion", max(map(abs, shift), default=0) ** 2, "A closed form of this degree")
        above = prod((x**e for x, e in zip(variables, shift) if e > 0), start=self._loaded(top, lows[0]))
        below = [(self._loaded(p, low), e) for (p, e), low in zip(powers, lows[1:])]
        return Quotient.over(above, *below, *((x, -e) for x, e in zip(variables, shift) if e < 0))

    def _loaded(self, polynomial: Polynomial, low: list[int]) -> Flint:
        lift = int if self._scalars.characteristic else self._scalars.convert
        return self.context.from_dict(
            {(*[0] * SPARE, *map(sub, m, low)): lift(c) for m, c in polynomial.items()}
        )

    def polynomial(self, loaded: Flint) -> Polynomial:
        """Of one in which no spare variable is left."""
        convert, prime = self._scalars.convert, self._scalars.characteristic
        return {tuple(map(int, m[SPARE:])): convert(int(c) if prime else c) for m, c in loaded.terms()}
