"""Partial fractions in one variable, under the names of the paper's section 4."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import gcd
from typing import Any, TypeAlias

import attrs

from macmahon import limits
from macmahon.algebra import ElliottRational, IteratedLaurentField, LaurentPolynomial
from macmahon.algebra.core.elliott import total
from macmahon.algebra.core.reader import own
from macmahon.algebra.series.schoolbook import replaced, times
from macmahon.engines.xin import fractional_part
from macmahon.errors import InputError
from macmahon.operators.elliott import one_sided
from macmahon.rational.polynomials import oriented
from macmahon.terms import Exponents, Scalar, Term

_Binomial: TypeAlias = tuple[Exponents, Scalar]
"""``(m, c)`` for ``1 - c·m``."""


@attrs.frozen(slots=False, repr=False)
class PartialFractions:
    """An Elliott-rational function, seen as a rational function of one variable λ.

    A factor of the denominator is a binomial with λ in it, or λ itself, and stands for all its powers.
    ``l**3 - y`` and ``1 - y/l**3`` are the same factor, while ``l**4 - l*y`` is that factor and λ.

    >>> K = IteratedLaurentField("l x y")
    >>> parts = PartialFractions(K("1/((1 - l^2*x)*(1 - y/l^3))"), "l")
    >>> parts.frac("1 - l^2*x").simplify()
    (1 + l*x^2*y)/((1 - l^2*x)*(1 - x^3*y^2))
    """

    function: ElliottRational = attrs.field()
    variable: Any

    @function.validator
    def _is_elliott_rational(self, _: object, function: object) -> None:
        if not isinstance(function, ElliottRational):
            raise InputError(
                f"Partial fractions need an Elliott-rational element of a field, not {function!r}."
            )
        function.field.index(self.variable)

    def __repr__(self) -> str:
        return f"PartialFractions({self.function}, {self._lambda})"

    @property
    def groups(self) -> tuple[tuple[ElliottRational, ...], ...]:
        """The factors, in the finest groups that are coprime to each other.

        Two factors of a group may be coprime, if others link them. λ is listed if it is a pole.

        >>> F = IteratedLaurentField("l x")("1/((1 - l*x)*(1 + l*x)*(1 - l^2*x^2)*(1 - 2*l*x))")
        >>> PartialFractions(F, "l").groups
        ((1 + l*x, 1 - l*x, 1 - l^2*x^2), (1 - 2*l*x,))
        """
        binomials = tuple(tuple(map(self._element, group)) for group in self._groups)
        return binomials if self._pole_at_zero() == 0 else ((self._lambda,), *binomials)

    def poly(self) -> ElliottRational:
        """Poly(F), the polynomial part.

        >>> PartialFractions(IteratedLaurentField("l x")("l^2/(l - x)"), "l").poly()
        l + x
        """
        return self._polynomial_part(self.function.summands)

    def frac(self, *factors: Any) -> ElliottRational:
        """Frac(F), or with factors Frac(F, D): the proper fraction over them. They must fill whole groups.

        >>> parts = PartialFractions(IteratedLaurentField("l x")("(1 + l^3)/(l*(l - x))"), "l")
        >>> parts.frac("l"), parts.frac() == parts.frac("l") + parts.frac("l - x")
        (-1/(l*x), True)
        """
        if not factors:
            proper: ElliottRational = self.function - self.poly()
            return proper
        chosen = {binomial for factor in factors for binomial in self._factors(factor)}
        for group in self._groups:
            if chosen & set(group) and not chosen >= set(group):
                raise InputError(
                    f"The factors {', '.join(str(self._element(binomial)) for binomial in group)} are not "
                    "coprime, so they have one fractional part between them. Give them all."
                )
        terms = list(self._pole_at_zero().summands) if None in chosen else []
        for term in self.function.summands:
            if positions := [i for i, (m, c, _) in enumerate(term.denominator) if (m, c) in chosen]:
                terms += fractional_part(term, self._index, positions, self._field.scalars)
        return self._field.from_terms(terms)

    def expansion(self) -> tuple[ElliottRational, ...]:
        """The ppfraction expansion: the polynomial part, then the fractional part of each of the `groups`.

        >>> PartialFractions(IteratedLaurentField("l")("l^2/((1 - l)*(1 - 2*l))"), "l").expansion()
        (1/2, -1/(1 - l), 1/(2*(1 - 2*l)))
        """
        return self.poly(), *(self.frac(*group) for group in self.groups)

    def contributes(self, factor: Any) -> bool:
        """Whether the fractional part over a factor belongs to PT: for ``λ^j - z``, if ``λ^j/z`` is small.

        >>> parts = PartialFractions(IteratedLaurentField("l x y")("1/((1 - l^2*x)*(l^3 - y))"), "l")
        >>> parts.contributes("1 - l^2*x"), parts.contributes("l^3 - y")
        (True, False)
        """
        verdicts = {
            binomial is not None and binomial[0][self._index] > 0 for binomial in self._factors(factor)
        }
        if len(verdicts) > 1:
            raise InputError(f"Only some of the factors of {factor} contribute. Ask about one at a time.")
        return verdicts.pop()

    def multiplier(self, factor: Any, other: Any) -> ElliottRational:
        """The paper's 𝓕(λ^j - a, λ^k - b), an inverse of the second binomial modulo the first.

        >>> F = IteratedLaurentField("l a b")("1/((l^2 - a)*(l - b))")
        >>> PartialFractions(F, "l").multiplier("l^2 - a", "l - b") == F.field("(l + b)/(a - b^2)")
        True
        """
        (j, a, _), (k, b, scale) = self._monic(factor), self._monic(other)
        common = gcd(j, k)
        limits.require("expansion", j // common, "The numerator of 𝓕")
        resultant = a ** (k // common) - b ** (j // common)
        if resultant == 0:
            raise InputError(
                f"{factor} and {other} are not coprime, so neither is invertible modulo the other."
            )
        powers = (self._lambda ** (i * k) * b ** (j // common - 1 - i) for i in range(j // common))
        inverse: ElliottRational = (
            self._field.element(total(self._field, (p.value for p in powers))) / resultant / scale
        )
        return inverse

    @property
    def _field(self) -> IteratedLaurentField:
        return self.function.field

    @cached_property
    def _index(self) -> int:
        return self._field.index(self.variable)

    @property
    def _lambda(self) -> Any:
        return self._field.gens()[self._index]

    @cached_property
    def _groups(self) -> list[list[_Binomial]]:
        """The connected components of sharing a root, which is not transitive."""
        factors = (
            (m, c) for term in self.function.summands for m, c, _ in term.denominator if m[self._index]
        )
        groups: list[list[_Binomial]] = []
        for new in set(factors):
            linked = [group for group in groups if any(self._share_a_root(new, old) for old in group)]
            merged = sorted([new, *(old for group in linked for old in group)], key=self._rank)
            groups = [*(group for group in groups if group not in linked), merged]
        return sorted(groups, key=lambda group: self._rank(group[0]))

    def _rank(self, binomial: _Binomial) -> tuple[Exponents, str]:
        return binomial[0], self._field.scalars.encode(binomial[1])

    def _share_a_root(self, first: _Binomial, second: _Binomial) -> bool:
        """Both monomials are small, so if they are parallel they point the same way."""
        (m, c), (n, d) = first, second
        common = gcd(m[self._index], n[self._index])
        j, k = abs(m[self._index]) // common, abs(n[self._index]) // common
        return times(k, m) == times(j, n) and self._field(c) ** k == self._field(d) ** j

    def _element(self, binomial: _Binomial) -> Any:
        return 1 - self._field.from_terms([Term(dict([binomial]), ())])

    def _monic(self, binomial: Any) -> tuple[int, Any, Any]:
        """``j``, ``z`` and the term ``u`` in ``binomial = u·(λ^j - z)``."""
        match self._field.element(own(self._field, binomial)).summands:
            case [Term(terms, ())] if len({m[self._index] for m in terms}) == len(terms) == 2:
                low, high = sorted(terms, key=lambda m: m[self._index])
                u, v = (self._field.from_terms([Term({m: terms[m]}, ())]) for m in (high, low))
                j = high[self._index] - low[self._index]
                return j, -v * self._lambda**j / u, u / self._lambda**j
        raise InputError(f"{binomial} is not a binomial in {self._lambda}.")

    def _factors(self, product: Any) -> set[_Binomial | None]:
        """The factors of the denominator that the user means by a product of them, with None for λ."""
        element, found = self._field.element(own(self._field, product)), set[_Binomial | None]()
        if isinstance(element, LaurentPolynomial) and element:
            [inverse] = (1 / element).summands
            found.update((m, c) for m, c, _ in inverse.denominator if m[self._index])
            if all(m[self._index] > 0 for m in element.summands[0].numerator):
                found.add(None)
            if len(inverse.numerator) > 1:  # it holds a proper divisor of a binomial
                found.clear()
        known = [binomial for group in self._groups for binomial in group]
        if not found or not found <= {None, *known}:
            listed = ", ".join(str(self._element(binomial)) for binomial in known) or "it has none"
            raise InputError(f"{product} is not among the denominator's factors in {self._lambda}: {listed}.")
        return found

    def _polynomial_part(self, terms: Iterable[Term]) -> ElliottRational:
        """PT of the expansion at infinity."""
        at_infinity = (oriented(term, lambda m: m[self._index] <= 0, self._field.scalars) for term in terms)
        return self._field.from_terms(p for term in at_infinity for p in one_sided(term, "PT", self._index))

    def _pole_at_zero(self) -> ElliottRational:
        """The polynomial part of F(1/λ)/λ is the principal part of F at 0, in the mirror."""
        mirrored = map(self._mirrored, self.function.summands)
        return self._field.from_terms(map(self._mirrored, self._polynomial_part(mirrored).summands))

    def _mirrored(self, term: Term) -> Term:
        i = self._index
        return Term(
            {replaced(m, i, -1 - m[i]): c for m, c in term.numerator.items()},
            tuple((replaced(m, i, -m[i]), c, e) for m, c, e in term.denominator),
        )
