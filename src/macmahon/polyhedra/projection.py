"""The shadows of a polyhedron on its first coordinates, by Fourier–Motzkin elimination.

A row is left out if it comes from more of the first rows than it could need (Chernikov, 1965), or from all
those that another comes from (Kohler, 1967). Both rules need each row's true sources, so equal rows with
different sources all stay.
"""

from collections.abc import Iterator
from itertools import groupby
from math import gcd

from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import Matrix


def shadows(rows: Matrix, dimension: int, most_pairs: int) -> Iterator[list[Vector]]:
    """Rows in ``dimension`` coordinates and a constant, then in one less, and so on down to one.

    Those of each shadow hold at the integer points. It stops early where too many pairs would be needed.
    """
    sources = [(1 << i, row) for i, row in enumerate(dict.fromkeys(map(tuple, rows)))]
    for k in reversed(range(dimension)):
        yield list(dict.fromkeys(row for _, row in sources))
        lower, upper = ([(row, bits) for bits, row in sources if sign * row[k] > 0] for sign in (1, -1))
        if not k or len(lower) * len(upper) > most_pairs:
            return
        kept = [(bits, (*row[:k], row[-1])) for bits, row in sources if not row[k]]
        most = dimension - k + 1
        pairs = {p | q: (a, b) for a, p in lower for b, q in upper if (p | q).bit_count() <= most}
        for count, alike in groupby(sorted(pairs, key=int.bit_count), int.bit_count):
            fewer = [bits for bits, _ in kept if bits.bit_count() <= count]  # of one size, none holds another
            for bits in alike:
                if bits not in map(bits.__or__, fewer):
                    a, b = pairs[bits]
                    row = [a[k] * y - b[k] * x for x, y in zip(a, b)]
                    del row[k]
                    divisor = gcd(*row) or 1
                    kept.append((bits, tuple([c // divisor for c in row])))
        sources = [(bits, row) for bits, row in kept if any(row[:-1]) or row[-1] < 0]
