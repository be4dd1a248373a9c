# cython: overflowcheck=True
"""A group of order ``M > 1``: the residue, from series cut at length ``M``.

With ``z = 1 - s``, the contribution of ``N(z) / ((1 - z)^M ∏ (1 - v·z^b)^e)`` is the coefficient of
``s^(M-1)`` in ``N(z) / (z ∏ (1 - v·z^b)^e)``, and each factor expands as

    1/(1 - v·z^b)^e = z^(-b·e) · Σ_r C(e + r - 1, r) · (1 - z^-b)^r / (1 - v)^(e + r).

So the results differ only in their powers and in integer weights, and this holds in every characteristic.
The weights are found in words, and from the first that overflows in Python's integers.
"""

from functools import lru_cache
from typing import Any

from macmahon import costs
from macmahon.rational.scalars import geometric

from . import poles, section
from .cells import Cells
from .numerators import Numerator
from .poles import Contributions, LiveFactor, Pole

_WEIGHT_COST, _LONG_WEIGHTS = costs.KERNEL.weight, costs.KERNEL.long_weights
_PASSES_PER_RESULT = costs.PASSES_PER_RESULT
_TOO_LONG = "The residue at a repeated factor"


@lru_cache(maxsize=4096)
def _power_of_z(exponent: int, length: int) -> list[int]:
    """The first coefficients of ``(1 - s)^exponent``."""
    return geometric(1, -exponent, length)


class _Expansion:
    """The walk through all choices of extra powers, one for each value ``v``.

    It works in one record of numbers: a spare cell, two spare series, ``z^|b|`` for each factor, the series
    of the choices so far, and from ``weights`` on one cell for each monomial. A series takes ``order`` cells.
    Its first cells, which would hold 0, are never read.
    """

    step: Contributions
    order: int
    factors: list[LiveFactor]
    """Each as ``v``, ``b`` and ``e``. Those with one value are neighbours."""
    values: int
    firsts: Cells
    """For each value, the place of its first factor; and then the number of factors."""
    numerator: Numerator
    series: list[list[int]]
    """For each monomial, now free of λ, the power of ``z`` that it had."""
    by_power: list[Numerator] | None
    """Instead of those, for each ``j`` the numerator's coefficient of ``s^(order - 1 - j)``."""
    weights: int
    visited: int
    done: int
    is_long: bool
    is_adding: bool

    def begin(self, step: Contributions, order: int) -> None:
        self.step, self.order = step, order
        self.numerator, self.series, self.by_power = Numerator(step.table), [], None
        self.weights = self.visited = self.done = 0
        self.is_long = self.is_adding = False

    def take_up(self, factors: list[LiveFactor]) -> float:
        """Turn to these factors, and give the number of choices."""
        self.factors, self.firsts, value = factors, Cells(), -1
        for i in range(len(factors)):
            factor = factors[i]
            if factor.monomial != value:
                value = factor.monomial
                self.firsts.append(i)
        self.values = self.firsts.size
        self.firsts.append(len(factors))
        return poles.choose(poles.real(self.order) - 1 + self.values, self.values)

    def reach(self) -> float:
        """The mean length of a choice's series."""
        return (poles.real(self.order) + self.values) / (self.values + 1)

    def gather_by_power(self, longest: float) -> None:
        """Add up the numerator by powers of ``s``, unless a part has so many monomials."""
        parts = []
        for j in range(self.order if longest > 1 else 0):
            part = Numerator(self.step.table)
            for i in range(self.numerator.size):
                row = self.series[i]
                part.add_long(self.numerator, i, 0, 0, 0, row[self.order - 1 - j])
            if part.size >= longest:
                return
            part.tidy()
            parts.append(part)
        self.by_power = parts or None


def repeated(step: Contributions, pole: Pole) -> None:
    numerator, table, stack = section.raised_numerator(step, pole), step.table, step.stack
    z, a, order, sign, lift = pole.group.monomial, pole.group.degree, pole.group.order, pole.sign, -1
    for factor in pole.group.factors:
        if factor.degree < 0:
            sign, lift = -sign if factor.power & 1 else sign, lift + factor.power
    factors: list[LiveFactor] = []
    for factor in pole.others:
        v, b = section.value_at_pole(step, pole, factor), factor.degree // poles.gcd(a, factor.degree)
        if (positive := stack.divide(v, factor.power)) == v:
            lift -= b * factor.power
        else:
            b = -b
        poles.insert_by_rank(factors, poles.live_factor(positive, b, factor.power), positive)
    step.divide_by(pole.rest)
    walk = _Expansion()
    walk.begin(step, order)
    count = walk.take_up(factors)
    step.require(poles.real(order) * min(count, poles.real(order)), _TOO_LONG)
    for i in range(numerator.size):
        if not (d := step.degree(numerator.monomial(i))) % a:
            walk.numerator.append(numerator, i, -(d // a), z, stack.shift)
            walk.series.append(_power_of_z(d // a + lift, order))
    if walk.numerator.size:
        sign, rows = sign * stack.sign, walk.numerator.size
        if table.folded >= 0 and walk.values > 1:
            count = _fold_values(walk, count)
        step.require(poles.real(order) * count, _TOO_LONG)
        table.spend(_WEIGHT_COST * (count * (8 + rows) + 10 * len(factors)))
        if walk.by_power is None:
            walk.gather_by_power((count - order) * rows / (count * walk.reach()))
        walk.weights = 1 + order * (3 + len(walk.factors) + min(walk.values, order - 1) * (order - 1))
        record = Cells()
        record.reserve(walk.weights + rows)
        try:
            series = _prepare(record.at, walk, sign)
            _visit(record.at, walk, 0, 0, series, series)
        except OverflowError:
            if walk.is_adding:
                raise
            walk.is_long, walk.visited = True, 0
            table.spend(_LONG_WEIGHTS * _WEIGHT_COST * count * (8 + rows))
            long_record = [0] * (walk.weights + rows)
            series = _prepare(long_record, walk, sign)
            _visit(long_record, walk, 0, 0, series, series)
    stack.unwind(step.untouched)


def _fold_values(walk: _Expansion, count: float) -> float:
    """Take the values that fold into the numerator, where that is cheaper. Gives the number of choices left.

    Their results would be added up later, over ``(1 - v)^(e + M - 1)``. Doing so for one value after another,
    by Horner's rule in ``1 - v``, costs the sum of their numbers of choices, and not the product.
    """
    table, order, factors, values = walk.step.table, walk.order, walk.factors, walk.values
    folding: list[LiveFactor] = []
    others: list[LiveFactor] = []
    for factor in factors:
        (folding if table.folded_degree(factor.monomial) else others).append(factor)
    left, length = walk.take_up(others), poles.real(order)
    passes = (values - walk.values) * length * length * (length / 6 + 2) + 2 * left * walk.reach()
    if passes >= _PASSES_PER_RESULT * count:
        return walk.take_up(factors)
    walk.take_up(folding)
    walk.gather_by_power(walk.numerator.size + 1.0)
    parts, cells = walk.by_power or [], [0] * (1 + order * (2 + len(folding) + order))
    series = _prepare(cells, walk, 1)
    for value in range(walk.values):
        factor = folding[walk.firsts.at[value]]
        walk.step.stack.push(factor.monomial, order - 1)
        _expand(cells, walk, value, 0, series, series)
        for j in range(order):  # each part needs only those after it
            total = Numerator(table)
            for r in range(order):
                before, total = total, Numerator(table)
                total.add_all(before, 0, 1)
                total.add_all(before, factor.monomial, -1)
                for k in range(r, order - j):
                    part, weight = parts[j + k], cells[series + r * order + k]
                    for i in range(part.size if weight else 0):
                        total.add_long(part, i, 0, 0, 0, weight)
            total.tidy()
            parts[j] = total
    return walk.take_up(others)


def _prepare(cells: Any, walk: _Expansion, sign: int) -> int:
    """Fill in the start of the record. Gives the place of the first series, which is the sign."""
    order, start = walk.order, 1 + 2 * walk.order
    for factor in walk.factors:
        length = min(abs(factor.degree), order - 1) + 1
        row = _power_of_z(abs(factor.degree), length)
        for j in range(length):
            cells[start + j] = row[j]
        start += order
    for j in range(order):
        cells[start + j] = 0 if j else sign
    return start


def _visit(cells: Any, walk: _Expansion, first: int, used: int, series: int, last: int) -> None:
    """Add the result with no further power, and those with more powers at the values from ``first`` on.

    The record is free after the series at ``last``.
    """
    walk.visited += 1
    if walk.visited > walk.done:
        _add_result(cells, walk, used, series)
        walk.done += 1
    order, stack = walk.order, walk.step.stack
    left = order - 1 - used
    for value in range(first, walk.values if left else 0):
        _expand(cells, walk, value, used, series, last)
        factor, r = walk.factors[walk.firsts.at[value]], 0
        try:
            while r < left:
                stack.change(factor.monomial, 1)
                r += 1
                _visit(cells, walk, value + 1, used + r, last + r * order, last + left * order)
        finally:
            stack.change(factor.monomial, -r)


def _expand(cells: Any, walk: _Expansion, value: int, used: int, series: int, last: int) -> None:
    """Write the series times what goes with ``r`` more powers of this value, ``r`` series after ``last``."""
    order, first, source = walk.order, walk.firsts.at[value], series
    left, cost = order - 1 - used, _WEIGHT_COST * (_LONG_WEIGHTS if walk.is_long else 1) / 4
    walk.step.table.spend(cost * left * left)
    for r in range(1, left + 1):
        _next_power(cells, walk, first, r, used + r, source, last + r * order)
        source = last + r * order
    for place in range(first + 1, walk.firsts.at[value + 1]):
        for i in range(left - 1, -1, -1):  # going down, each series is read before it is added to
            walk.step.table.spend(cost * (left - i) * (left - i))
            source = last + i * order if i else series
            for r in range(1, left - i + 1):
                spare = 1 + (r & 1) * order
                _next_power(cells, walk, place, r, used + i + r, source, spare)
                source = spare
                for j in range(used + i + r, order):
                    cells[last + (i + r) * order + j] += cells[spare + j]


def _next_power(cells: Any, walk: _Expansion, place: int, r: int, low: int, source: int, target: int) -> None:
    """From the series for ``r - 1`` more powers of a factor to that for ``r``, which begins at ``s^low``.

    That is a product with ``(1 - z^-b)·(e + r - 1)/r``, whose division is exact.
    """
    factor, order = walk.factors[place], walk.order
    b, top = factor.degree, factor.power + r - 1
    if b == -1:
        for j in range(low, order):
            cells[target + j] = cells[source + j - 1] * top // r
    elif b == 1:
        cells[target + low] = cells[source + low - 1] * -top // r
        for j in range(low + 1, order):
            cells[target + j] = cells[target + j - 1] - cells[source + j - 1] * top // r
    else:
        reach, power = min(abs(b), order), 1 + (place + 2) * order
        for j in range(low, order):
            total = cells[power + 1] * cells[source + j - 1]
            for i in range(2, min(reach, j - low + 1) + 1):
                total += cells[power + i] * cells[source + j - i]
            total = total * (top if b > 0 else -top) // r
            for i in range(1, min(reach, j - low) + 1 if b > 0 else 0):
                total -= cells[power + i] * cells[target + j - i]
            cells[target + j] = total


def _add_result(cells: Any, walk: _Expansion, used: int, series: int) -> None:
    """A result is added whole or not at all, so all its weights are found first."""
    order, numerator, target = walk.order, walk.numerator, None
    if walk.by_power is None:
        for i in range(numerator.size):
            row, weight = walk.series[i], walk.weights + i
            cells[weight] = cells[series + order - 1]  # each row begins with 1
            for j in range(used, order - 1):
                if cells[series + j]:
                    cells[0] = row[order - 1 - j]
                    cells[weight] += cells[0] * cells[series + j]
    walk.is_adding = True
    if walk.by_power is None:
        for i in range(numerator.size):
            if cells[walk.weights + i]:
                target = _add(cells, walk.weights + i, walk, target, numerator, i)
    else:
        for j in range(used, order):
            part = walk.by_power[j]
            for i in range(part.size if cells[series + j] else 0):
                target = _add(cells, series + j, walk, target, part, i)
    walk.is_adding = False


def _add(
    cells: Any, weight: int, walk: _Expansion, target: Numerator | None, part: Numerator, i: int
) -> Numerator:
    """Add one monomial to the result, whose numerator is looked up when the first comes."""
    if target is None:
        target = walk.step.out.numerator(walk.step.stack)
    if walk.is_long:
        target.add_long(part, i, 0, 0, 0, cells[weight])
    else:
        target.add(part, i, 0, 0, 0, cells[weight])
    return target
