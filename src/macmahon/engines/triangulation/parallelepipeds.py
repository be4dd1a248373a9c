"""The integer points in the fundamental parallelepiped of a simplicial cone, a block at a time.

A point is ``Σ m_j·g_j / index`` for the generators ``g_j``, with ``corner_j ≤ m_j < corner_j + index``.
Modulo the index the ``m`` are a group, which an odometer over its generators lists. Every block is the first
one, shifted.
"""

from array import array
from math import gcd
from typing import Any

from macmahon.loops.words import Checked, Record
from macmahon.polyhedra import howell_form
from macmahon.rational.modular.residue_vectors import LONGEST_TOTAL

BLOCK = LONGEST_TOTAL
LARGEST_INDEX = 1 << 31
"""Products of two residues must fit a word."""

_BLOCK, _ECHELON = BLOCK, Checked(howell_form.echelon)


class Parallelepiped:
    def __init__(self, dimension: int) -> None:
        self.dimension, self._count = dimension, 0
        self.points = array("q", [0]) * (dimension * _BLOCK)
        """The present block, one coordinate after another."""
        self._first = array("q", [0]) * (dimension * _BLOCK)
        self.corner, self._orders = array("q", [0]) * dimension, array("q", [0]) * (dimension + 1)
        self._values, self.weights = array("d", [0]) * _BLOCK, array("d", [0]) * dimension

    def set_group(self, units: Record, width: int, index: int) -> None:
        """The ``m`` of a basis of the lattice begin rows of this width."""
        d = self.dimension
        record = array("q", [0]) * (4 + d * d)
        self._rows = record
        self._rows[1], self._rows[3], self.index, self._start = index, d, index, 4 + d * d
        for i in range(d if index > 1 else 0):
            for j in range(d):
                self._rows[4 + i * d + j] = units[i * width + j] % index
        self._rows, self._count = _ECHELON.run(record, d * d, (d, 4, d)) if index > 1 else (record, 0)
        self._orders[0] = index
        for k in range(self._count if self._count > 1 else 0):
            j = self._start + k * d
            while not self._rows[j]:
                j += 1
            self._orders[k] = index // gcd(index, self._rows[j])
        self._fill_first_block()

    def _fill_first_block(self) -> None:
        """It has whole turns of the first wheels, and a part of a turn of the next."""
        d, index = self.dimension, self.index
        self._length = self._lap = 1
        for k in range(self._count):
            steps = min(self._orders[k], _BLOCK // self._length)
            for j in range(d):
                step = self._rows[self._start + k * d + j]
                for i in range(j * _BLOCK + self._length, j * _BLOCK + self._length * steps):
                    value = self._first[i - self._length] + step
                    self._first[i] = value - index if value >= index else value
            self._length, self._lap = self._length * steps, self._lap * self._orders[k]
            if steps < self._orders[k]:
                break

    def block(self, position: int) -> int:
        """Write the points from this position on, where a block begins, and give their number."""
        length = min(self._length, self._lap - position % self._lap)
        for j in range(self.dimension):
            shift, rest = -self.corner[j] % self.index, position
            for k in range(self._count if position else 0):
                digit, rest = rest % self._orders[k], rest // self._orders[k]
                shift = (shift + digit * self._rows[self._start + k * self.dimension + j]) % self.index
            self._shift(j, shift, length)
        return length

    def _shift(self, j: int, shift: int, length: int) -> None:
        index, corner, first = self.index, self.corner[j], j * _BLOCK
        for i in range(length):
            value = self._first[first + i] + shift
            self.points[first + i] = corner + (value - index if value >= index else value)

    def tally(self, counts: Any, length: int) -> None:
        """Count the block's points by the integer ``weights·m``, where that is a position in ``counts``."""
        self._evaluate(length)
        most = float(len(counts))
        for i in range(length):
            if self._values[i] < most:
                place = int(self._values[i])
                counts[place] += 1

    def select(self, found: list[int], length: int, most: float) -> None:
        """Append the coordinates of the block's points at which ``weights·m`` is below ``most``."""
        self._evaluate(length)
        for i in range(length):
            if self._values[i] < most:
                for j in range(self.dimension):
                    found.append(self.points[j * _BLOCK + i])

    def _evaluate(self, length: int) -> None:
        for i in range(length):
            self._values[i] = 0.5
        for j in range(self.dimension):
            weight, first = self.weights[j], j * _BLOCK
            for i in range(length):
                self._values[i] += weight * self.points[first + i]
