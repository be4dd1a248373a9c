# cython: infer_types=False, overflowcheck=True, boundscheck=True, wraparound=True
"""A group of order ``M > 1``: the residue, from series cut at length ``M``.

With ``z = 1 - s``, the contribution of ``N(z) / ((1 - z)^M ∏ (1 - v·z^b)^e)`` is the coefficient of
``s^(M-1)`` in ``N(z) / (z ∏ (1 - v·z^b)^e)``, and each factor expands as

    1/(1 - v·z^b)^e = Σ_r C(e + r - 1, r) · (z^b - 1)^r · v^r/(1 - v)^(e + r).

Only integers multiply, so this holds in every characteristic.
"""

from functools import lru_cache
from math import comb
from operator import mul
from typing import Any

from flint import fmpz_poly

from macmahon import limits
from macmahon.engines.xin.methods.section import in_terms_of_pole
from macmahon.engines.xin.packed_terms import Denominator, accumulate
from macmahon.engines.xin.pole import Pole
from macmahon.engines.xin.step import Step
from macmahon.rational.scalars import geometric

_Shape = tuple[tuple[int, int], ...]
"""The pairs ``(b, e)`` of the factors that have the same ``v``."""
_Row = tuple[int, list[int], Any]
"""A monomial, a series in ``s`` from its last coefficient down, and a scalar: their product."""


def repeated(step: Step, pole: Pole) -> None:
    numerator, others = in_terms_of_pole(step, pole)
    order, sign, lift = pole.group.order, pole.sign, -1
    for _, b, e in pole.group.factors:
        if b < 0:
            sign, lift = sign * (-1) ** e, lift + e
    shift = 0
    shapes: dict[int, list[tuple[int, int]]] = {}
    for v, b, e in others:
        if v < 0:
            v, b = -v, -b
            sign, shift, lift = sign * (-1) ** e, shift + v * e, lift + b * e
        shapes.setdefault(v, []).append((b, e))
    values = sorted(shapes)
    count = comb(order - 1 + len(values), len(values))
    limits.require("expansion", order * count, "The residue at a repeated factor")
    step.spend(count + len(numerator) // 6)
    live, free, turn, unit = step.turned([(v, e) for v in values for _, e in shapes[v]] + pole.rest)
    lives, frees = (_with_extra_powers(factors, values, order) for factors in (live, free))
    rows = [(m + shift + turn, _descending_powers(d + lift, order), c * sign * unit) for m, d, c in numerator]
    if count > order and len(rows) > 2 * order:
        rows = _by_power(step, rows, order)
    step.spend((count - 1) * len(rows) // 6)
    for extra, series in _expansions(order, tuple(tuple(shapes[v]) for v in values)):
        moved, total = sum(map(mul, extra, values)), None
        for m, row, c in rows:
            if weight := sum(map(mul, series, row)):
                if total is None:
                    total = step.numerator_of(
                        tuple([powers[extra[i]] for i, powers in lives]),
                        tuple([powers[extra[i]] for i, powers in frees]),
                    )
                m += moved
                total[m] = total[m] + c * weight if m in total else c * weight


def _with_extra_powers(factors: Denominator, values: list[int], order: int) -> list[tuple[int, Denominator]]:
    """For each factor, the place of its extra power, and itself with each. The last place always holds 0.

    Results then share these pairs, instead of each holding its own.
    """
    return [(values.index(v), _powers(v, e, order)) if v in values else (-1, ((v, e),)) for v, e in factors]


@lru_cache(maxsize=4096)
def _powers(v: int, e: int, order: int) -> Denominator:
    return tuple([(v, e + r) for r in range(order)])


def _by_power(step: Step, rows: list[_Row], order: int) -> list[_Row]:
    """The same numerator with one power of ``s`` in each row, if that is shorter."""
    step.spend(order * len(rows) // 6)
    merged = []
    for j in range(order):
        unit, total = [0] * j + [1], accumulate({}, [(m, c * row[j]) for m, row, c in rows])
        merged += [(m, unit, c) for m, c in step.ring.tidy(total).items()]
        if len(merged) >= len(rows):
            return rows
    return merged


@lru_cache(maxsize=4096)
def _descending_powers(exponent: int, order: int) -> list[int]:
    """The coefficients of ``s^(order-1), …, s^0`` in ``(1 - s)^exponent``."""
    return geometric(1, -exponent, order)[::-1]


@lru_cache(maxsize=1024)
def _expansions(order: int, shapes: tuple[_Shape, ...]) -> list[tuple[tuple[int, ...], list[int]]]:
    """For each choice of one ``r`` a shape, the series in ``s`` that goes with it, where that is not 0."""
    choices: list[tuple[tuple[int, ...], fmpz_poly]] = [((), fmpz_poly(1))]
    for shape in shapes:
        options = _by_extra_power(order, shape)
        choices = [
            ((*extra, r), product)
            for extra, series in choices
            for r in range(order - sum(extra))
            if (product := series.mul_low(options[r], order))
        ]
    return [((*extra, 0), list(map(int, series.coeffs()))) for extra, series in choices]


@lru_cache(maxsize=1024)
def _by_extra_power(order: int, shape: _Shape) -> list[fmpz_poly]:
    """For each ``r``, the series in ``s`` that multiplies ``v^r/(1 - v)^(Σe + r)``."""
    total = [fmpz_poly(1)] + [fmpz_poly()] * (order - 1)
    for b, e in shape:
        change, power, own = fmpz_poly(_descending_powers(b, order)[::-1]) - 1, fmpz_poly(1), []
        for r in range(order):
            own.append(power * comb(e + r - 1, r))
            power = power.mul_low(change, order)
        total = [
            sum((total[i].mul_low(own[r - i], order) for i in range(r + 1) if total[i]), fmpz_poly())
            for r in range(order)
        ]
    return total
