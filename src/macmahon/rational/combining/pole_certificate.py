"""Proof that a sum over the rationals has a pole, without combining it.

Restricted to a line and reduced modulo a prime, a sum may lose a pole but never gains one.
"""

from collections.abc import Sequence
from functools import cache
from math import prod
from random import Random

from flint import nmod_poly

from macmahon.rational.polynomials import primitive
from macmahon.terms import Exponents, Factor, Scalar, Term

_PRIME = 2**61 - 1
_HIGHEST_DEGREE = 2000
"""Past this degree on the line, the proof is no longer quick."""


def certain_pole(terms: Sequence[Term], monomial: Exponents) -> Factor | None:
    """A factor parallel to the monomial that does not cancel from the sum. None proves nothing."""
    direction = primitive(monomial)[0]
    axis = min((i for i, e in enumerate(direction) if e), key=lambda i: abs(direction[i]))
    factors = {factor for term in terms for factor in term.denominator}
    parallel = sorted((f for f in factors if primitive(f[0])[0] == direction), key=lambda f: f[0])
    if sum(abs(m[axis]) * e for m, _, e in parallel) > _HIGHEST_DEGREE:
        return None
    try:
        line = _Specialisation(len(monomial), axis, parallel)
        for factor in factors.difference(parallel):
            line.reciprocal(factor)  # it must not vanish with the others
        polar = sum((line.numerator_over_modulus(term) for term in terms), nmod_poly([], _PRIME))
    except ZeroDivisionError:
        return None
    poles = line.modulus // line.modulus.gcd(polar)
    return next((factor for factor in parallel if line.binomials[factor].gcd(poles).degree() > 0), None)


class _Specialisation:
    """One variable is t and the others are numbers. Polynomials in t are taken modulo some factors."""

    def __init__(self, size: int, axis: int, factors: list[Factor]) -> None:
        random, t = Random(0), nmod_poly([0, 1], _PRIME)
        self._point, self._axis = [random.randrange(1, _PRIME) for _ in range(size)], axis
        self.binomials: dict[Factor, nmod_poly] = {}
        """Each factor times the power of t that makes it a polynomial."""
        for m, c, e in factors:
            if not (value := self._value(m, c)):
                raise ZeroDivisionError
            self.binomials[m, c, e] = (t ** max(-m[axis], 0) - value * t ** max(m[axis], 0)) ** e
        self.modulus = prod(self.binomials.values(), start=t**0)
        inverse = self._inverse(t)
        self._power = cache(lambda k: (t if k >= 0 else inverse).pow_mod(abs(k), self.modulus))
        self.reciprocal = cache(self._reciprocal)

    def _value(self, m: Exponents, c: Scalar) -> int:
        if not c.denominator % _PRIME:
            raise ZeroDivisionError
        powers = (pow(x, e, _PRIME) for x, e in zip(self._point, m) if e)
        return int(c.numerator) * pow(int(c.denominator), -1, _PRIME) * prod(powers) % _PRIME

    def _inverse(self, polynomial: nmod_poly) -> nmod_poly:
        common, inverse, _ = polynomial.xgcd(self.modulus)
        if not common.is_one():
            raise ZeroDivisionError
        return inverse

    def _reciprocal(self, factor: Factor) -> nmod_poly:
        m, c, e = factor
        return self._inverse(1 - self._value(m, c) * self._power(m[self._axis])).pow_mod(e, self.modulus)

    def numerator_over_modulus(self, term: Term) -> nmod_poly:
        """The polar part of a term at the factors, times their product."""
        own = [factor for factor in term.denominator if factor in self.binomials]
        if not own:
            return self.modulus * 0
        total = self.modulus // prod(self.binomials[factor] for factor in own)
        shift = sum(max(-m[self._axis], 0) * e for m, _, e in own)
        total *= sum(
            self._value(m, c) * self._power(m[self._axis] + shift) for m, c in term.numerator.items()
        )
        for factor in term.denominator:
            if factor not in self.binomials:
                total = total * self.reciprocal(factor) % self.modulus
        return total % self.modulus
