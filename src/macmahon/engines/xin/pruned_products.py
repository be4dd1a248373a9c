"""Operators on a product of polynomials and geometric series, which is never multiplied out.

Only the factors that hold the next variable are multiplied in. After each, the monomials go that the
remaining factors cannot bring back to the wanted exponents. A geometric series is cut where that drops all
its further terms. The arithmetic is FLINT's, over the rationals.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import comb, inf
from typing import NamedTuple

from macmahon import costs
from macmahon.limits import current, require
from macmahon.rational.polynomials import FlintPolynomials, raised
from macmahon.rational.products import Powers, power_size
from macmahon.rational.scalars import power
from macmahon.runtime import Run, Steps
from macmahon.terms import RATIONALS, Exponents, Factor, Polynomial

_WANTED: dict[str, tuple[int, float]] = {"CT": (0, 0), "Res": (-1, -1), "PT": (0, inf), "GE": (0, inf)}
_LONGEST_QUOTIENT = 128
"""Terms of a geometric series. A quotient may prove so many times longer than its dividend."""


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
    # Inside, the variables stand in this order, and those that a series would raise are inverted.
    size, signs, rising = len(next(iter(product.powers[0][0]))), {}, [m for m, _, _ in product.denominator]
    for i in order:
        signs[i], rising = -1 if any(m[i] > 0 for m in rising) else 1, [m for m in rising if not m[i]]
    signs |= {i: 1 for i in range(size) if i not in signs}
    places = [list(signs).index(i) for i in range(size)]
    inside = _renamed(product, lambda m: tuple([sign * m[i] for i, sign in signs.items()]))
    wanted = {
        places[i]: _WANTED[rule] if signs[i] > 0 else (-_WANTED[rule][0],) * 2 for i, rule in rules.items()
    }
    state, powers, series = _State(inside, wanted), list(inside.powers), list(inside.denominator)
    for i, variable in enumerate(order):
        held = [(support, p, e) for p, e in powers if i in (support := _support(p))]
        powers = [(p, e) for p, e in powers if i not in _support(p)]
        for _, polynomial, e in sorted(held, key=lambda item: (len(item[1]) > 1, sorted(item[0]))):
            yield from state.multiply(polynomial, e, run)
        for factor in (factor for factor in series if factor[0][i]):
            yield from state.divide(factor, i, run)
        series = [factor for factor in series if not factor[0][i]]
        state.finish(i, rules[variable])
    left = FactoredTerm([(state.polynomial(), 1), *powers], series)
    return _renamed(left, lambda m: tuple([m[place] for place in places]))


def _renamed(product: FactoredTerm, image: Callable[[Exponents], Exponents]) -> FactoredTerm:
    return FactoredTerm(
        [({image(m): c for m, c in p.items()}, e) for p, e in product.powers],
        [(image(m), c, e) for m, c, e in product.denominator],
    )


def _support(monomials: Sequence[Exponents] | Polynomial) -> set[int]:
    return {i for i, column in enumerate(zip(*monomials)) if any(column)}


class _State:
    """The product so far, over the monomial ``low``, and what the rest can still add to each exponent."""

    def __init__(self, product: FactoredTerm, wanted: dict[int, tuple[int, float]]) -> None:
        size = len(next(iter(product.powers[0][0])))
        numbers = [
            *(c for p, _ in product.powers for c in p.values()),
            *(c for _, c, _ in product.denominator),
        ]
        self._flint, self._wanted = FlintPolynomials(size, slice(0, size), numbers), wanted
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
        """By a series that lowers the variable ``i``, which is the first that it has.

        A short one goes as it is. A long one gives up factors ``1 + m``, until a quotient is safe to take.
        """
        (m, c, e), one = factor, (0,) * len(factor[0])
        count = max((self._high[i] - self._wanted[i][0]) // -m[i], 0)
        require("expansion", count, "A geometric series")
        while count > 2 * e and (
            count > _LONGEST_QUOTIENT or len(self._value) * count > 4 * current().expansion
        ):
            for _ in range(e):
                self._expect(part := {one: 1, m: c}, 1)
                yield from self.multiply(part, 1, run)
            m, c, count = raised(m, 2), power(c, 2, RATIONALS), count // 2
        self._prune(i)
        self._expect_series(m, -1)
        if count <= 2 * e:
            part = {raised(m, k): comb(k + e - 1, k) * power(c, k, RATIONALS) for k in range(count + 1)}
            self._expect(part, 1)
            yield from self.multiply(part, 1, run)
        else:
            yield from self._quotient((m, c, e), i, count, run)

    def _quotient(self, factor: Factor, i: int, count: int, run: Run) -> Steps[None]:
        """With the least wanted exponent at 0, the series that is cut there is a quotient of polynomials."""
        (m, c, e), paid = factor, 2 * len(self._value)
        yield from run.spend("multiplying", costs.pruned_product(paid * (e + 1)))
        lowest = [min(exponent, 0) for exponent in m]
        low = [old + count * exponent for old, exponent in zip(self._low, lowest)]
        low[i] = self._wanted[i][0]
        room = tuple([old - new - e * exponent for old, new, exponent in zip(self._low, low, lowest)])
        divisor = self._flint.load({(0,) * len(m): 1, m: -c}, lowest) ** e
        self._value = self._value * self._flint.load({room: 1}, ()) // divisor
        self._low, self._high = low, [old + count * max(exponent, 0) for old, exponent in zip(self._high, m)]
        yield from run.spend("multiplying", costs.pruned_product(max(len(self._value) - paid, 0) * (e + 1)))
        for j in _support([m]):
            self._prune(j)

    def _prune(self, i: int) -> None:
        if i not in self._wanted:
            return
        (least, most), x = self._wanted[i], self._variables[i]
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

    def finish(self, i: int, rule: str) -> None:
        self._prune(i)
        del self._wanted[i]
        if rule != "PT":
            self._value, self._low[i] = self._value.subs({i: 1}) if rule == "GE" else self._value, 0

    def polynomial(self) -> Polynomial:
        return self._flint.dump(self._value, self._low) if self._value else {}
