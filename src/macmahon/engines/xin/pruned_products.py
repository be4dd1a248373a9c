"""Operators on a product of polynomials and geometric series, which is never multiplied out.

Only the factors that hold the next variable are multiplied in. After each, the monomials go that the
remaining factors cannot bring back to the wanted exponents. A geometric series is cut where that drops all
its further terms. The arithmetic is FLINT's, over the rationals.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import comb, inf
from typing import NamedTuple

from macmahon import costs
from macmahon.limits import require
from macmahon.rational.polynomials import FlintPolynomials, raised
from macmahon.rational.products import Powers, power_size
from macmahon.rational.scalars import power
from macmahon.runtime import Run, Steps
from macmahon.terms import RATIONALS, Exponents, Factor, Polynomial

_WANTED = {"CT": (0, 0), "Res": (-1, -1), "PT": (0, inf), "GE": (0, inf)}


class FactoredTerm(NamedTuple):
    powers: Powers
    denominator: Sequence[Factor]


def elimination_order(product: FactoredTerm, rules: Mapping[int, str]) -> list[int]:
    """Of as many variables as can go. One can if the geometric series that are left all lead it away."""
    supports = [_support(p) for p, _ in product.powers] + [_support([m]) for m, _, _ in product.denominator]
    series, order, met = [m for m, _, _ in product.denominator], list[int](), set[int]()

    def can_go(i: int) -> bool:
        signs = {m[i] > 0 for m in series if m[i]}
        return len(signs) < 2 and not (True in signs and _WANTED[rules[i]][1] == inf)

    def opened(i: int) -> set[int]:
        return met.union(*(support for support in supports if i in support))

    while choices := [i for i in rules if i not in order and can_go(i)]:
        order.append(chosen := min(choices, key=lambda i: len(opened(i) | {i})))
        met, series = opened(chosen), [m for m in series if not m[chosen]]
        supports = [support for support in supports if chosen not in support]
    return order


def eliminate(
    product: FactoredTerm, rules: Mapping[int, str], order: Sequence[int], run: Run
) -> Steps[FactoredTerm]:
    """What is left when the variables of the order have gone. Its first power is what was computed."""
    state, powers, series = _State(product, rules), list(product.powers), list(product.denominator)
    for i in order:
        held = [(support, p, e) for p, e in powers if i in (support := _support(p))]
        powers = [(p, e) for p, e in powers if i not in _support(p)]
        for _, polynomial, e in sorted(held, key=lambda item: (len(item[1]) > 1, sorted(item[0]))):
            yield from state.multiply(polynomial, e, run)
        for factor in (factor for factor in series if factor[0][i]):
            yield from state.divide(factor, i, run)
        series = [factor for factor in series if not factor[0][i]]
        state.finish(i)
    return FactoredTerm([(state.polynomial(), 1), *powers], series)


def _support(monomials: Sequence[Exponents] | Polynomial) -> set[int]:
    return {i for i, column in enumerate(zip(*monomials)) if any(column)}


class _State:
    """The product so far, over the monomial ``low``, and what the rest can still add to each exponent."""

    def __init__(self, product: FactoredTerm, rules: Mapping[int, str]) -> None:
        size = len(next(iter(product.powers[0][0])))
        numbers = [
            *(c for p, _ in product.powers for c in p.values()),
            *(c for _, c, _ in product.denominator),
        ]
        self._flint, self._rules = FlintPolynomials(size, slice(0, size), numbers), dict(rules)
        self._value, self._variables = self._flint.context.constant(1), self._flint.context.gens()
        self._low, self._high = [0] * size, [0] * size
        self._least, self._most = [0] * size, [0] * size
        self._falling, self._rising = [0] * size, [0] * size  # geometric series, which know no bound
        for polynomial, e in product.powers:
            self._expect(polynomial, e)
        for m, _, _ in product.denominator:
            self._expect_series(m, 1)

    def _expect(self, polynomial: Polynomial, e: int) -> None:
        for i, column in enumerate(zip(*polynomial)):
            self._least[i] += e * min(column)
            self._most[i] += e * max(column)

    def _expect_series(self, m: Exponents, count: int) -> None:
        for i, exponent in enumerate(m):
            self._falling[i] += count * (exponent < 0)
            self._rising[i] += count * (exponent > 0)

    def multiply(self, polynomial: Polynomial, e: int, run: Run) -> Steps[None]:
        self._expect(polynomial, -e)
        length = len(polynomial) if e == 1 else power_size(polynomial, e, RATIONALS)
        yield from run.spend("multiplying", costs.pruned_product(len(self._value) * length))
        require("expansion", max(length, len(self._value) * min(length, 64) // 8), "A product of polynomials")
        columns = list(zip(*polynomial))
        if len(polynomial) == 1:
            self._value *= power(next(iter(polynomial.values())), e, RATIONALS)
        else:
            self._value *= self._flint.load(polynomial, list(map(min, columns))) ** e
        for i, column in enumerate(columns):
            if any(column):
                self._low[i] += e * min(column)
                self._high[i] += e * max(column)
                self._prune(i)

    def divide(self, factor: Factor, i: int, run: Run) -> Steps[None]:
        """Short series go as they are, and long ones as ``(1 + m)(1 + m²)(1 + m⁴)…``."""
        m, c, e = factor
        least, most = _WANTED[self._rules[i]]
        reach = int(most) - self._low[i] if m[i] > 0 else self._high[i] - least
        count, one = max(reach // abs(m[i]), 0), (0,) * len(m)
        require("expansion", count, "A geometric series")
        if count <= 2 * e:
            parts = [{raised(m, k): comb(k + e - 1, k) * power(c, k, RATIONALS) for k in range(count + 1)}]
        else:
            parts = [
                {one: 1, raised(m, 1 << k): power(c, 1 << k, RATIONALS)} for k in range(count.bit_length())
            ] * e
        self._expect_series(m, -1)
        for part in parts:
            self._expect(part, 1)
        for part in parts:
            yield from self.multiply(part, 1, run)

    def _prune(self, i: int) -> None:
        if i not in self._rules:
            return
        (least, most), x = _WANTED[self._rules[i]], self._variables[i]
        if (
            not self._falling[i]
            and (high := most - self._least[i] if most < inf else self._high[i]) < self._high[i]
        ):
            self._value = (
                self._value % x ** (int(high) - self._low[i] + 1) if high >= self._low[i] else self._value * 0
            )
            self._high[i] = int(high)
        if not self._rising[i] and (low := least - self._most[i]) > self._low[i]:
            self._value, self._low[i] = self._value // x ** (low - self._low[i]), low

    def finish(self, i: int) -> None:
        self._prune(i)
        if (rule := self._rules.pop(i)) != "PT":
            self._value, self._low[i] = self._value.subs({i: 1}) if rule == "GE" else self._value, 0

    def polynomial(self) -> Polynomial:
        return self._flint.dump(self._value, self._low) if self._value else {}
