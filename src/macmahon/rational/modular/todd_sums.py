"""The value at 1 of a sum of fractions over binomials, from their Todd series modulo primes.

With ``x = exp(direction·t)``, a unimodular cone is ``±exp(a·t) / ∏ (1 - exp(c·t))`` over its ``d`` edges
``c``. Where a sum of these has no pole, its value is the sum of their constant terms in ``t`` (Barvinok and
Pommersheim, "An algorithmic theory of lattice points in polyhedra", 1999). Each constant term is

    ±1/∏ (-2c)  ·  [t^d]  exp((2a - Σ c)·t) · ∏ c·t / sinh(c·t),

and the last product is the exponential of a series in the power sums of the ``c²``. Many fractions go side by
side, one in each entry of a vector.
"""

from functools import lru_cache
from math import factorial
from typing import Any

from flint import fmpq

from macmahon.rational.modular.residue_vectors import LONGEST_TOTAL, ResidueVectors
from macmahon.rational.modular.residues import residues_of
from macmahon.rational.todd import todd_coefficients

SIDE_BY_SIDE = LONGEST_TOTAL
"""Enough fractions to hide the one inversion that they share, and few enough to stay in the cache."""

_EDGE, _PRODUCT, _CENTRE, _SQUARE, _POWER, _POINT, _STEP, _VALUE, _SERIES = range(9)


@lru_cache(maxsize=8)
def _constants(d: int, primes: tuple[int, ...]) -> list[list[int]]:
    """By prime, and for each ``k`` up to ``d/2``: ``k·[t^2k] log(t / sinh t)``, ``1/k`` and ``1/(d - 2k)!``.

    For ``k = 0``, ``1/(-2)^d`` stands in the place of ``1/k``.
    """
    numbers = []
    for k, todd in enumerate(todd_coefficients(d + 1)[::2]):
        numbers += [-todd * 4**k / 2, fmpq(1, k or (-2) ** int(d)), fmpq(1, factorial(d - 2 * k))]
    return residues_of(numbers, primes)


class ToddSums:
    """For fractions with ``dimension`` edges, whose apexes take ``samples`` equal steps."""

    def __init__(self, dimension: int, samples: int, primes: tuple[int, ...]) -> None:
        self._dimension, self._half, self._samples = dimension, dimension // 2, samples
        self._derivative = _SERIES + self._half + 1
        self._vectors = ResidueVectors(self._derivative + self._half + 1, SIDE_BY_SIDE)
        self._primes, self._constants = primes, _constants(dimension, primes)

    def add(self, sums: Any, records: Any, size: int, start: int, width: int, period: int) -> None:
        """Add fractions to ``sums``, which goes by prime, then by step, then by apex.

        Each has a record of ``size`` words that begins with its sign. From ``start`` on it has ``width``
        words for each prime: its edges, ``period`` apexes, and their step. An edge that is 0 raises
        `NotInvertible`.
        """
        vectors, d, first = self._vectors, self._dimension, 0
        while first < len(records):
            vectors.length = min(SIDE_BY_SIDE, (len(records) - first) // size)
            for i in range(len(self._primes)):
                edges = first + start + i * width
                vectors.set_prime(self._primes[i])
                self._series(self._constants[i], records, first, edges, size)
                vectors.load(_STEP, records, edges + d + period, size)
                for apex in range(period):
                    vectors.load(_POINT, records, edges + d + apex, size)
                    vectors.combine(_POINT, _CENTRE, 2, _POINT)
                    for step in range(self._samples):
                        place = (i * self._samples + step) * period + apex
                        sums[place] = (sums[place] + self._value()) % vectors.prime
                        vectors.combine(_POINT, _POINT, 2, _STEP)
            first += vectors.length * size

    def _series(self, constants: list[int], records: Any, sign: int, edges: int, size: int) -> None:
        """Leave ``-Σ c`` in the centre, and in the series the polynomial in ``2a - Σ c``."""
        vectors, derivative = self._vectors, self._derivative
        vectors.load(_PRODUCT, records, sign, size)
        vectors.fill(_CENTRE, 0)
        for k in range(1, self._half + 1):
            vectors.fill(derivative + k, 0)
        for j in range(self._dimension):
            vectors.load(_EDGE, records, edges + j, size)
            vectors.multiply(_PRODUCT, _PRODUCT, _EDGE)
            vectors.combine(_CENTRE, _CENTRE, -1, _EDGE)
            if self._half:
                vectors.multiply_into(_SQUARE, _EDGE, _EDGE, derivative + 1)
            for k in range(2, self._half + 1):
                vectors.multiply_into(_POWER, _POWER if k > 2 else _SQUARE, _SQUARE, derivative + k)
            for k in range(1, self._half + 1 if j & 15 == 15 else 0):  # the power sums must stay exact
                vectors.scale(derivative + k, derivative + k, 1)
        vectors.invert(_SERIES, _PRODUCT)
        vectors.scale(_SERIES, _SERIES, constants[1])
        for k in range(1, self._half + 1):  # the exponential, by E' = L'·E
            vectors.scale(derivative + k, derivative + k, constants[3 * k])
            vectors.multiply(_SERIES + k, derivative + k, _SERIES)
            for j in range(1, k):
                vectors.multiply_add(_SERIES + k, derivative + j, _SERIES + k - j, _SERIES + k)
            vectors.scale(_SERIES + k, _SERIES + k, constants[3 * k + 1])
        for k in range(self._half + 1):
            vectors.scale(_SERIES + k, _SERIES + k, constants[3 * k + 2])

    def _value(self) -> int:
        """The sum of the polynomials at their points, by Horner's rule in the square."""
        vectors, value = self._vectors, _SERIES
        vectors.multiply(_SQUARE, _POINT, _POINT)
        for k in range(1, self._half + 1):
            vectors.multiply_add(_VALUE, value, _SQUARE, _SERIES + k)
            value = _VALUE
        if self._dimension % 2:
            vectors.multiply(_VALUE, value, _POINT)
            value = _VALUE
        return vectors.total(value)
