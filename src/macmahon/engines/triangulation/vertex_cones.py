"""A half-open simplicial cone at a vertex: Barvinok's split in the primal space, and its value modulo primes.

Köppe, "A primal Barvinok algorithm based on irrational decompositions" (2007). One generic vector says which
facets of every cone are open, so no cone of lower dimension is left over (Köppe and Verdoolaege, 2008). The
splitting stops at an index whose parallelepiped is quicker to list.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import factorial
from operator import mul
from typing import NamedTuple

from flint import fmpq, fmpz_mat, nmod_poly

from macmahon.engines.triangulation.parallelepipeds import BLOCK, Parallelepiped
from macmahon.polyhedra.lattices import adjugate, integers
from macmahon.rational.modular.residue_vectors import ResidueVectors
from macmahon.rational.modular.residues import inverse, residues_of
from macmahon.rational.todd import todd_coefficients

_POINT, _POWER, _COORDINATE = range(3)


class VertexCone(NamedTuple):
    sign: int
    vertex: int
    """Its position among the generators."""
    index: int  # type: ignore[assignment]
    edges: list[list[int]]

    def adjugate(self) -> fmpz_mat:
        """The unit vectors in terms of the edges, times the index."""
        return adjugate(self.edges, self.index)

    def parts(self) -> Iterator[VertexCone]:
        """Cones of smaller index, in each of which a short vector replaces one edge."""
        index, half = self.index, self.index // 2
        centred = ([(c + half) % index - half for c in row] for row in integers(self.adjugate().lll()))
        short = min(filter(any, centred), key=lambda row: sum(map(abs, row)))
        if max(short) <= 0:
            short = [-c for c in short]
        vector = [sum(map(mul, short, column)) // index for column in zip(*self.edges)]
        for j, c in enumerate(short):
            if c:
                edges = [*self.edges[:j], vector, *self.edges[j + 1 :]]
                yield VertexCone(self.sign if c > 0 else -self.sign, self.vertex, abs(c), edges)


@lru_cache(maxsize=8)
def _constants(length: int, primes: tuple[int, ...]) -> list[tuple[list[int], nmod_poly]]:
    """By prime, the series of ``exp(t)`` and of ``t / (exp(t) - 1)``."""
    numbers = [fmpq(1, factorial(k)) for k in range(length)] + todd_coefficients(length)
    return [
        (row[:length], nmod_poly(row[length:], p)) for row, p in zip(residues_of(numbers, primes), primes)
    ]


class Evaluation:
    """Laurent series in ``t``, times ``t^d``, where each point ``x`` is ``exp(t·direction·x)``."""

    def __init__(self, direction: Sequence[int], primes: tuple[int, ...]) -> None:
        d = len(direction)
        self._direction, self._primes, self._constants = direction, primes, _constants(d + 1, primes)
        self._box, self._vectors = Parallelepiped(d), ResidueVectors(_COORDINATE + d, BLOCK)

    def series(
        self, cone: VertexCone, inward: list[int], vertex: Sequence[int], dilates: Sequence[int]
    ) -> list[list[nmod_poly]]:
        """By dilate and then by prime. The vertex ends in its denominator."""
        d, index, units = len(inward), cone.index, cone.adjugate()
        apex, *sides = integers(fmpz_mat([list(vertex[:d]), inward]) * units) + integers(units)
        is_open = [next(filter(None, column)) < 0 for column in zip(*sides)]
        self._box.set_group(array("q", [c % index for row in sides[1:] for c in row]), d, index)
        rates = [sum(map(mul, edge, self._direction)) for edge in cone.edges]
        poles, found = [self._poles(rates, cone.sign, i) for i in range(len(self._primes))], []
        for n in dilates:
            corner = [n * c // vertex[d] + 1 if o else -(-n * c // vertex[d]) for c, o in zip(apex, is_open)]
            for j, c in enumerate(corner):
                self._box.corner[j] = c % index
            shift = sum(c // index * rate for c, rate in zip(corner, rates))
            found.append([a.mul_low(b, d + 1) for a, b in zip(poles, self._points(rates, shift))])
        return found

    def _poles(self, rates: list[int], sign: int, i: int) -> nmod_poly:
        p, (_, todd) = self._primes[i], self._constants[i]
        product, scale = nmod_poly([1], p), sign
        for rate in rates:
            product = product.mul_low(todd.compose(nmod_poly([0, rate], p)), len(rates) + 1)
            scale = -scale * rate % p
        return product * inverse(scale, p)

    def _points(self, rates: list[int], shift: int) -> Iterator[nmod_poly]:
        """The sum of the exponentials, from the power sums of their exponents."""
        box, vectors, d = self._box, self._vectors, len(rates)
        for p, (exponential, _) in zip(self._primes, self._constants):
            unit, sums = inverse(box.index, p), [0] * (d + 1)
            weights = [rate * unit % p for rate in rates]
            vectors.set_prime(p)
            while sums[0] < box.index:
                vectors.length = box.block(sums[0])
                sums[0] += vectors.length
                vectors.fill(_POINT, shift % p)
                for j, weight in enumerate(weights):
                    vectors.load(_COORDINATE, box.points, j * BLOCK, 1)
                    vectors.combine(_POINT, _POINT, weight, _COORDINATE)
                vectors.fill(_POWER, 1)
                for k in range(1, d + 1):
                    vectors.multiply(_POWER, _POWER, _POINT)
                    sums[k] += vectors.total(_POWER)
            yield nmod_poly([total * c % p for total, c in zip(sums, exponential)], p)
