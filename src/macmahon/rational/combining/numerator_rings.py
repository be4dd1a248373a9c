"""Where numerators live while fractions are added: in FLINT over the rationals, else in dicts."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import chain
from math import prod
from typing import Any, TypeAlias

from flint.utils.flint_exceptions import DomainError

from macmahon.limits import current, exceeded, require
from macmahon.rational.combining.sparse_division import quotient_runs, spelled_out
from macmahon.rational.polynomials import FlintPolynomials, add_to, binomial, primitive
from macmahon.rational.products import expand, power_size
from macmahon.terms import Exponents, Polynomial, Scalar, Scalars, Term

Numerator: TypeAlias = Any
"""A polynomial as its ring keeps it. Its length is the number of its monomials."""


class Binomial:
    """``1 - scalar·monomial``, made once in its ring. Parallel binomials have the same ``direction`` bit."""

    __slots__ = ("degree", "direction", "lift", "monomial", "scalar", "value")
    monomial: Exponents
    scalar: Scalar
    degree: int
    direction: int
    value: Numerator
    lift: Exponents | None


Denominator: TypeAlias = dict[Binomial, int]


class NumeratorRing(ABC):
    """Sums of polynomials, and their products and quotients with binomials."""

    def __init__(self, scalars: Scalars) -> None:
        self.scalars, self.limit = scalars, current().expansion
        self._binomials: dict[tuple[Exponents, Scalar], Binomial] = {}
        self._directions: dict[Exponents, int] = {}

    def binomial(self, monomial: Exponents, scalar: Scalar) -> Binomial:
        found = self._binomials.get((monomial, scalar))
        if found is None:
            found = self._binomials[monomial, scalar] = Binomial()
            found.monomial, found.scalar, found.value = monomial, scalar, None
            direction, found.degree = primitive(monomial)
            found.direction = self._directions.setdefault(direction, 1 << len(self._directions))
            found.lift = tuple([-e if e < 0 else 0 for e in monomial]) if min(monomial) < 0 else None
        return found

    @abstractmethod
    def load(self, numerator: Polynomial, denominator: Denominator) -> Numerator: ...

    @abstractmethod
    def dump(self, numerator: Numerator, denominator: Denominator) -> Polynomial: ...

    @abstractmethod
    def add(self, a: Numerator, b: Numerator) -> Numerator: ...

    @abstractmethod
    def times(self, numerator: Numerator, factor: Binomial, exponent: int) -> Numerator: ...

    @abstractmethod
    def over(self, numerator: Numerator, factor: Binomial, room: int) -> Numerator | None:
        """The exact quotient, or None if there is none with at most ``room`` monomials."""


class DictRing(NumeratorRing):
    """Laurent polynomials over any base."""

    def load(self, numerator: Polynomial, denominator: Denominator) -> Polynomial:
        return numerator

    def dump(self, numerator: Polynomial, denominator: Denominator) -> Polynomial:
        return numerator

    def add(self, a: Polynomial, b: Polynomial) -> Polynomial:
        total = a.copy()
        add_to(total, b.items())
        return total

    def times(self, numerator: Polynomial, factor: Binomial, exponent: int) -> Polynomial:
        value = {m: self.scalars.convert(c) for m, c in binomial(factor.monomial, factor.scalar).items()}
        return expand([(numerator, 1), (value, exponent)], self.scalars)

    def over(self, numerator: Polynomial, factor: Binomial, room: int) -> Polynomial | None:
        runs = quotient_runs(numerator, factor.monomial, factor.scalar, room, self.scalars)
        return None if runs is None else dict(spelled_out(runs, factor.monomial, factor.scalar))


class FlintRing(NumeratorRing):
    """Polynomials over the rationals. A binomial is kept times its ``lift``, which clears its fractions."""

    _SHORT = 200
    """FLINT's trial division may walk along every exponent, so it goes first only where they are this few."""
    _LONG = 300
    """Monomials. From so many on, two shifts and a sum are quicker than FLINT's product with a binomial."""

    def __init__(
        self, terms: Sequence[Term], columns: Sequence[Exponents], live: list[int], scalars: Scalars
    ):
        super().__init__(scalars)
        window = slice(live[0], live[-1] + 1)
        coefficients = chain(*[t.numerator.values() for t in terms], [f[1] for t in terms for f in t[1]])
        self.flint = FlintPolynomials(len(columns), window, coefficients)
        self.low = [min(0, *column) for column in columns[window]]
        self.short = max(map(max, columns[window])) - min(self.low) <= self._SHORT
        self.one = (0,) * len(self.low)

    def _value(self, factor: Binomial) -> Numerator:
        step, lift = factor.monomial[self.flint.window], self.one
        if factor.lift:
            step, lift = tuple([e if e > 0 else 0 for e in step]), factor.lift[self.flint.window]
        factor.value = self.flint.context.from_dict({lift: 1, step: -factor.scalar})
        return factor.value

    def _shift(self, denominator: Denominator) -> list[int]:
        low = self.low
        for factor, exponent in denominator.items():
            if factor.lift:
                low = [a - exponent * b for a, b in zip(low, factor.lift[self.flint.window])]
        return low

    def load(self, numerator: Polynomial, denominator: Denominator) -> Numerator:
        return self.flint.load(numerator, self._shift(denominator))

    def dump(self, numerator: Numerator, denominator: Denominator) -> Polynomial:
        return self.flint.dump(numerator, self._shift(denominator))

    def add(self, a: Numerator, b: Numerator) -> Numerator:
        return a + b

    def times(self, numerator: Numerator, factor: Binomial, exponent: int) -> Numerator:
        value = factor.value or self._value(factor)
        if exponent > 1:
            if exponent > 50:
                size = power_size(binomial(factor.monomial, factor.scalar), exponent, self.scalars)
                require("expansion", size, "The numerator of one fraction")
            if len(numerator) * exponent > self.limit:  # step by step, so as to stop in time
                for _ in range(exponent):
                    numerator = self.times(numerator, factor, 1)
                return numerator
            value = value**exponent
        if exponent == 1 and len(numerator) > self._LONG:
            shifts = (self.flint.context.term(c, m) for m, c in value.terms())
            numerator = self.add(*(numerator if shift == 1 else numerator * shift for shift in shifts))
        else:
            numerator = numerator * value
        if len(numerator) > self.limit:
            raise exceeded("expansion", "The numerator of one fraction")
        return numerator

    def over(self, numerator: Numerator, factor: Binomial, room: int) -> Numerator | None:
        if not self.short and self._may_walk_far(numerator, factor):
            sparse = self.flint.dump(numerator, self.one)
            if quotient_runs(sparse, factor.monomial, factor.scalar, room, self.scalars) is None:
                return None
        try:
            quotient = numerator / (factor.value or self._value(factor))
        except DomainError:
            return None
        return quotient if len(quotient) <= room else None

    def _may_walk_far(self, numerator: Numerator, factor: Binomial) -> bool:
        degrees = list(map(int, numerator.degrees()))
        if abs(factor.scalar) == 1 and prod(d + 1 for d in degrees) <= self._SHORT * len(numerator):
            return False  # the numerator nearly fills its box
        # FLINT goes on while the binomial's leading monomial divides, so only its variables bound the walk.
        step = factor.monomial[self.flint.window]
        sign = 1 if next(filter(None, step)) > 0 else -1
        walk = min(d // abs(e) for d, e in zip(degrees, step) if e * sign > 0)
        return walk > self._SHORT or walk * len(numerator) > self.limit
