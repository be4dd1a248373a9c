# cython: overflowcheck=True
"""The tangent cone at a vertex, read off the table of its basis.

By Brion's theorem ("Points entiers dans les polyèdres convexes", 1988), the generating functions of these
cones add up to that of the polyhedron.
"""

from math import gcd

from macmahon.engines.barvinok.cone_records import HEADER
from macmahon.loops.words import Checked, Record, narrowed
from macmahon.polyhedra.pivoting import Shape
from macmahon.rational.modular.residues import PRIME_BITS

LIMB_BITS = 14
"""A form with long coefficients has a row of the table for each digit, so that pivots stay in words."""

_LIMB, _RESIDUE, _HEADER = 1 << LIMB_BITS, 1 << PRIME_BITS, HEADER


class TangentCones:
    """For bases of one shape, with no parameter or with one, ``n``.

    The rows ``congruences`` of a table are integers only at integer points. After them come the forms: for
    moduli that are 0 one row each, and for primes the digits of a single form, highest first.
    """

    def __init__(self, shape: Shape, congruences: range, parameters: int, moduli: tuple[int, ...]) -> None:
        self._shape, self._parameters, self._moduli = shape, parameters, moduli
        self._first_congruence, self._congruences = congruences.start, len(congruences)
        self._first_form = congruences.stop
        self._limbs = shape.height - congruences.stop if moduli[0] else 1

    def period(self, basis: Record) -> int:
        """The least step of ``n`` that moves the vertex by an integer vector."""
        index, shape = basis[0], self._shape
        if index == 1 or not self._parameters:
            return 1
        start = shape.table + self._first_congruence * shape.width + shape.dimension
        return int(index // gcd(index, *basis[start : start + self._congruences * shape.width : shape.width]))

    def at(self, basis: Record, period: int) -> tuple[Record, int]:
        """The cone, and the least ``n ≥ 0`` from which on the basis is a vertex."""
        count, width = self._congruences if basis[0] > 1 else 0, self._shape.dimension + period
        size = _HEADER + len(self._moduli) * (width + 2) + count * width
        work, threshold = _TANGENT_CONE.run(
            basis, size + self._shape.width, (self, period, count, len(basis))
        )
        return narrowed(work[len(basis) : len(basis) + size]), threshold


def _tangent_cone(work: Record, cones: TangentCones, period: int, count: int, start: int) -> int:
    shape = cones._shape
    d, scratch, target = shape.dimension, len(work) - shape.width, start + _HEADER
    work[start], work[start + 1], work[start + 2], work[start + 3] = 1, work[0], period, count
    for i in range(len(cones._moduli)):
        work[target + d + period + 1] = cones._moduli[i]
        modulus = work[target + d + period + 1]
        row = shape.table + (cones._first_form + (0 if modulus else i)) * shape.width
        for j in range(d + cones._parameters + 1):
            value = work[row + j]
            for limb in range(1, cones._limbs):
                value = value * _LIMB + work[row + limb * shape.width + j]
                if value > _RESIDUE or value < -_RESIDUE:
                    value %= modulus
            work[scratch + j] = value
        _spread(work, cones, scratch, target, period, target + d + period + 1)
        target += d + period + 2
    for i in range(count):
        row = shape.table + (cones._first_congruence + i) * shape.width
        for j in range(d + cones._parameters + 1):
            work[scratch + j] = work[row + j] % work[0]
        _spread(work, cones, scratch, target, period, 0)
        target += d + period
    threshold = 0
    for i in range(shape.loose * cones._parameters):
        row = shape.table + i * shape.width + d
        if work[row + 1] < 0:
            least = (work[row] - work[row + 1] - 1) // work[row]
            threshold = least if least > threshold else threshold
    return threshold


def _spread(work: Record, cones: TangentCones, row: int, target: int, period: int, modulus_at: int) -> None:
    """Copy a row with its constants at ``n = 0, 1, …`` below the period, and then their gain in a period."""
    d, modulus = cones._shape.dimension, work[modulus_at]
    for j in range(d):
        work[target + j] = work[row + j]
    first = value = work[row + d + cones._parameters]
    for n in range(period):
        work[target + d + n] = value
        if cones._parameters:
            value = (value + work[row + d]) % modulus
    work[target + d + period] = value - first


_TANGENT_CONE = Checked(_tangent_cone)
