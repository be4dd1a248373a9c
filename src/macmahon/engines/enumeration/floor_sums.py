"""The points of a polygon, column by column, in a number of steps that is logarithmic in its coefficients.

The sum of the floors under one side is found by Euclid's algorithm (Graham, Knuth and Patashnik, "Concrete
mathematics", section 3.5).
"""

from macmahon.polyhedra.lattices import Matrix

_Side = tuple[int, int, int]
"""``(a, b, m)`` for ``(a·x + b) / m``, with ``m > 0``."""


def count_in_plane(rows: Matrix) -> int:
    """The integer points of a bounded polyhedron with at most two dimensions."""
    if len(rows[0]) < 3:
        return _length([(row[0] if len(row) > 1 else 0, row[-1]) for row in rows])[1]
    roof = [(a, b, -m) for a, m, b in rows if m < 0]
    floor = [(a, b, m) for a, m, b in rows if m > 0]  # upside down
    shadow = [(a * n + c * m, b * n + d * m) for a, b, m in roof for c, d, n in floor]
    first, columns = _length([*shadow, *((a, b) for a, m, b in rows if not m)])
    return columns + sum(_under(sides, first, first + columns) for sides in (roof, floor))


def _length(rows: list[tuple[int, int]]) -> tuple[int, int]:
    """The least ``x`` at which no ``a·x + b`` is negative, and how many there are. With no bound, x is 0."""
    first = max([-(b // a) for a, b in rows if a > 0], default=0)
    last = min([b // -a for a, b in rows if a < 0], default=0)
    return first, max(last - first + 1, 0) if all(a or b >= 0 for a, b in rows) else 0


def _under(sides: list[_Side], x: int, stop: int) -> int:
    """The sum of the floors of the lowest side, from ``x`` up to ``stop``."""
    total = 0
    while x < stop:
        a, b, m = sides[0]
        for c, d, n in sides:
            if (c * x + d) * m < (a * x + b) * n:
                a, b, m = c, d, n
        crossings = [(d * m - b * n) // (a * n - c * m) + 1 for c, d, n in sides if a * n > c * m]
        end = min([stop, *crossings])
        total, x = total + floor_sum(end - x, a, a * x + b, m), end
    return total


def floor_sum(n: int, a: int, b: int, m: int) -> int:
    """The sum of ``(a·x + b) // m`` over ``0 ≤ x < n``."""
    total = 0
    while n:
        (slope, a), (height, b) = divmod(a, m), divmod(b, m)
        total += slope * (n * (n - 1) // 2) + height * n
        (n, b), a, m = divmod(a * n + b, m), m, a  # what is left is counted by rows
    return total
