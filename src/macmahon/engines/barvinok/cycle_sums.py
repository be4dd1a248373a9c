"""A cone with one congruence, summed as Sylvester's waves for every constant of that congruence at once.

The sum of ``exp(t·c·s)`` over the ``s ≥ 0`` with ``a·s ≡ g`` is the coefficient of ``z^g`` in
``∏ 1/(1 - z^a·exp(c·t))`` modulo ``z^index - 1``. It has one wave for each divisor ``e`` of the index: the
part where ``z`` is a primitive ``e``-th root of unity, which Ramanujan's sums cut out. There only the factors
with ``e | a`` have a pole, so the series in ``t`` is as short as they are few. Dividing by any other is a
running sum along the cycles of ``g → g + a``. The cost is about the index times the dimension.
"""

from array import array
from functools import lru_cache
from math import factorial, gcd
from typing import Any

from flint import fmpq

from macmahon.engines.barvinok.cone_records import HEADER, INDEX, PERIOD, SIGN
from macmahon.loops.words import Record, narrowed
from macmahon.rational.modular.residue_vectors import ResidueVectors
from macmahon.rational.modular.residues import residues_of
from macmahon.rational.scalars import divisors, prime_divisors
from macmahon.rational.todd import todd_coefficients

# Power series in t.
_EXP, _TODD, _POLES, _FACTOR, _EDGES = range(5)
# Vectors with an entry for each n below the period. After them come a polynomial, and a total for each step.
_POINT, _VALUE, _COEFFICIENT = range(3)


@lru_cache(maxsize=8)
def _constants(length: int, primes: tuple[int, ...]) -> list[Record]:
    """By prime, the series of ``exp(t)`` and then of ``t / (exp(t) - 1)``."""
    exponential = [fmpq(1, factorial(k)) for k in range(length)]
    return [array("q", row) for row in residues_of(exponential + todd_coefficients(length), primes)]


@lru_cache(maxsize=4096)
def _ramanujan_sums(index: int) -> list[list[int]]:
    """For each divisor ``e``, the ``±m`` that its sum adds at every multiple of ``m``. The first is ``e``."""
    primes, sums = prime_divisors(index), []
    for order in divisors(index):
        terms = [order]
        for p in primes:
            terms += [] if order % p else [-m // p for m in terms]
        sums.append(terms)
    return sums


def support(congruences: Record, dimension: int, width: int) -> int:
    """How many slacks are in any of them."""
    count = 0
    for j in range(dimension):
        count += any(congruences[j::width])
    return count


def generator(congruences: Record, width: int, index: int) -> Record | None:
    """One congruence that implies them all, if a few combinations find one."""
    rows = [congruences[i : i + width] for i in range(0, len(congruences), width)]
    for base in range(1, 9):
        row = [0] * width
        for other in reversed(rows):
            row = [(c * base + a) % index for c, a in zip(row, other)]
        if gcd(index, *row) == 1:
            return array("q", row)
    return None


def waves(congruence: Any, dimension: int, index: int) -> list[tuple[int, int]]:
    """The order of each wave, and that of its pole."""
    found = []
    for terms in _ramanujan_sums(index):
        order, poles = terms[0], 0
        for j in range(dimension):
            poles += congruence[j] % order == 0
        found.append((order, poles))
    return found


class CycleSums:
    """One cone, whose apexes take ``samples`` equal steps."""

    def __init__(self, cone: Record, congruence: Record, dimension: int, samples: int) -> None:
        self._cone, self._congruence = narrowed(cone), congruence
        self._dimension, self._samples, self._period = dimension, samples, cone[PERIOD]
        self._waves = list(zip(_ramanujan_sums(cone[INDEX]), waves(congruence, dimension, cone[INDEX])))
        self._scale, self._totals = cone[SIGN] * cone[INDEX], _COEFFICIENT + dimension + 1
        self._series = ResidueVectors(_EDGES + 1, dimension + 1)
        self._group = ResidueVectors(max([order * (poles + 1) for _, (order, poles) in self._waves]), 1)
        self._values = ResidueVectors(self._totals + samples, self._period)

    def add_to(self, sums: Any, primes: tuple[int, ...]) -> None:
        """Add the cone's constant terms to ``sums``, which goes by prime, then by step, then by apex."""
        d, series, values = self._dimension, self._series, self._values
        for i in range(len(primes)):
            form, constants = HEADER + i * (d + self._period + 2), _constants(d + 1, primes)[i]
            for vectors in (series, self._group, values):
                vectors.set_prime(primes[i])
            series.length = d + 1
            series.load(_EXP, constants, 0, 1)
            series.load(_TODD, constants, d + 1, 1)
            for step in range(self._samples):
                values.load(self._totals + step, sums, (i * self._samples + step) * self._period, 1)
            for terms, (order, poles) in self._waves:
                series.length = poles + 1
                self._group.reshape(order)
                self._start(form, terms)
                self._evaluate(form, self._divide(form))
            for step in range(self._samples):
                for n in range(self._period):
                    place = (i * self._samples + step) * self._period + n
                    sums[place] = values.entry(self._totals + step, n) % values.prime

    def _start(self, form: int, terms: list[int]) -> None:
        """Ramanujan's sum, times ``t / (1 - exp(c·t))`` for each pole. Vector ``k`` is for ``t^k``."""
        series, group = self._series, self._group
        series.dilate(_POLES, _EXP, 0)
        series.fill(_EDGES, self._scale)
        for j in range(self._dimension):
            if self._congruence[j] % group.length == 0:
                series.dilate(_FACTOR, _TODD, self._cone[form + j])
                series.convolve(_POLES, _POLES, _FACTOR)
                series.scale(_EDGES, _EDGES, -(self._cone[form + j] % series.prime))
        series.invert(_FACTOR, _EDGES)
        series.multiply(_POLES, _POLES, _FACTOR)
        group.fill(0, 0)
        for m in terms:
            group.add_at_multiples(0, abs(m), m)
        for k in range(series.length - 1, -1, -1):
            group.scale(k, 0, series.entry(_POLES, k))

    def _divide(self, form: int) -> int:
        """By ``exp(-c·t) - z^a`` for each other factor, one power of ``t`` at a time. Gives ``-Σ c``."""
        series, group, centre = self._series, self._group, 0
        for j in range(self._dimension):
            if self._congruence[j] % group.length:
                centre = (centre - self._cone[form + j]) % series.prime
                series.dilate(_FACTOR, _EXP, -self._cone[form + j])
                for k in range(series.length):
                    for m in range(1, k + 1):
                        group.combine(k, k, -series.entry(_FACTOR, m), k - m)
                    group.sum_along_cycles(k, self._congruence[j] % group.length)
        return centre

    def _evaluate(self, form: int, centre: int) -> None:
        """The constant term is a polynomial in the apex."""
        d, values, poles = self._dimension, self._values, self._series.length - 1
        for m in range(poles + 1):
            values.gather(_COEFFICIENT + m, self._group, poles - m, self._congruence, d)
            values.scale(_COEFFICIENT + m, _COEFFICIENT + m, self._series.entry(_EXP, m))
        values.load(_POINT, self._cone, form + d, 1)
        for step in range(self._samples):
            values.fill(_VALUE, self._cone[form + d + self._period] % values.prime if step else centre)
            values.combine(_POINT, _POINT, 1, _VALUE)
            value = _COEFFICIENT + poles
            for m in range(poles - 1, -1, -1):
                values.multiply_add(_VALUE, value, _POINT, _COEFFICIENT + m)
                value = _VALUE
            values.combine(self._totals + step, self._totals + step, 1, value)
