"""The coefficients of one weight, row by row, and the recurrence that fills them from earlier weights.

A point is some outer coordinates, which name its row, and a place in the row. A condition is a form in those
and 1. A cell has one residue for each prime, side by side in doubles, or else it is one exact number.
"""

from __future__ import annotations

from array import array
from typing import Any


class Slab:
    """The points of a box that meet some conditions."""

    def __init__(self, low: Any, high: Any, conditions: Any) -> None:
        self._low, self._high, self._outer = low, high, len(low) - 1
        self._point, self._rows, self.size = array("q", low), 1, 0
        for i in range(self._outer):
            self._rows *= max(high[i] - low[i] + 1, 0)
        self._table = array("q", [0]) * (3 * self._rows + 1)
        for row in range(self._rows):
            self._clip(conditions, self._low[self._outer], self._high[self._outer])
            self._table[3 * row], self._table[3 * row + 1] = self._first, self._last
            self._table[3 * row + 2] = self.size - self._first
            self.size += max(self._last - self._first + 1, 0)
            self._next_row()

    def _next_row(self) -> None:
        """After the last comes the first."""
        for i in range(self._outer - 1, -1, -1):
            self._point[i] += 1
            if self._point[i] <= self._high[i]:
                return
            self._point[i] = self._low[i]

    def _value(self, forms: Any, start: int) -> int:
        """At place 0 of the current row."""
        value = forms[start + self._outer + 1]
        for i in range(self._outer):
            value += forms[start + i] * self._point[i]
        return value  # type: ignore[no-any-return]

    def _clip(self, conditions: Any, first: int, last: int) -> None:
        start = 0
        while start + 1 < len(conditions) and first <= last:
            value, rate = self._value(conditions, start), conditions[start + self._outer]
            if rate > 0:
                first = max(first, -(value // rate))
            elif rate < 0:
                last = min(last, value // -rate)
            elif value < 0:
                last = first - 1
            start += self._outer + 2
        self._first, self._last = first, last

    def _row_behind(self, other: Slab, shifts: Any, start: int) -> int:
        """Our row at the other's current one less a shift, or -1."""
        row = 0
        for i in range(self._outer):
            x = other._point[i] - shifts[start + i]
            if x < self._low[i] or x > self._high[i]:
                return -1
            row = row * (self._high[i] - self._low[i] + 1) + x - self._low[i]
        return row

    def cell(self, point: Any) -> int:
        """-1 if the point is not among ours."""
        row = self._row_behind(self, array("q", [a - b for a, b in zip(self._low, point)]), 0)
        place = point[self._outer]
        if row < 0 or not self._table[3 * row] <= place <= self._table[3 * row + 1]:
            return -1
        return self._table[3 * row + 2] + place  # type: ignore[no-any-return]

    def fill(self, sources: list[Slab], shifts: Any, factors: list[Any], cells: ResidueCells) -> None:
        """Make it the sum of the multiples of the shifted sources."""
        self.cells, weights = cells, array("d", [0] if cells.exact is not None else [*factors, 0])
        for row in range(self._rows):
            first, last, base = self._table[3 * row], self._table[3 * row + 1], self._table[3 * row + 2]
            if first <= last:
                cells.clear(base + first, last - first + 1)
                for j in range(len(sources)):
                    source, start = sources[j], j * (self._outer + 1)
                    other, move = source._row_behind(self, shifts, start), shifts[start + self._outer]
                    if other >= 0:
                        begin = max(first, source._table[3 * other] + move)
                        length = min(last, source._table[3 * other + 1] + move) - begin + 1
                        origin = source._table[3 * other + 2] + begin - move
                        if cells.exact is None:
                            cells.add(base + begin, source.cells, origin, length, weights[j])
                        else:
                            cells.add_exactly(base + begin, source.cells, origin, length, factors[j])
                cells.reduce(base + first, last - first + 1)
            self._next_row()

    def collect(self, conditions: Any, form: Any, divisor: int, totals: ResidueCells) -> None:
        """Add each cell that meets the conditions to the total whose number is the form over the divisor."""
        for row in range(self._rows):
            self._clip(conditions, self._table[3 * row], self._table[3 * row + 1])
            for place in range(self._first, self._last + 1):
                target = (self._value(form, 0) + form[self._outer] * place) // divisor
                if totals.exact is None:
                    totals.add(target, self.cells, self._table[3 * row + 2] + place, 1, 1)
                    totals.reduce(target, 1)
                else:
                    totals.add_exactly(target, self.cells, self._table[3 * row + 2] + place, 1, 1)
            self._next_row()


class ResidueCells:
    """``primes`` is repeated to the length of any row, and so are their ``reciprocals``."""

    def __init__(self, size: int, lanes: int, primes: Any, reciprocals: Any) -> None:
        self.size, self._lanes, self._primes, self._reciprocals = size, lanes, primes, reciprocals
        self.exact: Any = None if lanes else [0] * size
        self.residues = array("d", [0]) * (size * lanes + 1)

    def clear(self, start: int, length: int) -> None:
        if self.exact is not None:
            self.exact[start : start + length] = [0] * length
        for i in range(start * self._lanes, (start + length) * self._lanes):
            self.residues[i] = 0

    def add(self, start: int, source: ResidueCells, origin: int, length: int, factor: float) -> None:
        start, origin = start * self._lanes, origin * self._lanes
        for i in range(length * self._lanes):
            self.residues[start + i] += factor * source.residues[origin + i]

    def add_exactly(self, start: int, source: ResidueCells, origin: int, length: int, factor: Any) -> None:
        for i in range(length):
            if source.exact[origin + i]:
                self.exact[start + i] += factor * source.exact[origin + i]

    def reduce(self, start: int, length: int) -> None:
        """Past 2^52 a double has no fraction, which rounds the quotient."""
        start *= self._lanes
        for i in range(length * self._lanes):
            quotient = (
                self.residues[start + i] * self._reciprocals[i] + 6755399441055744.0 - 6755399441055744.0
            )
            self.residues[start + i] -= quotient * self._primes[i]
