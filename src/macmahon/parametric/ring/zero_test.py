"""Whether a step-polynomial is 0 at all integer points of a polyhedron. Either answer is proved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from math import gcd
from random import Random

from macmahon.errors import InputError, LimitError
from macmahon.limits import require
from macmahon.parametric.cells import irredundant, negated
from macmahon.parametric.ring.floors import FloorPolynomial, Terms, polynomials, rewritten, summed
from macmahon.parametric.ring.lattices import Lattice, all_points, lattice_of
from macmahon.parametric.ring.relations import reduced
from macmahon.parametric.ring.waves import PeriodicParts
from macmahon.parametric.steps import Floor
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.linear_programs import inner_ray, maxima

_SLICE = 1000
"""What one slice of a thin polyhedron counts for against the limit ``expansion``."""
_SUBJECT = "The proof that two formulas are equal, which agree at every point that was tried,"


def is_zero(polynomial: FloorPolynomial) -> bool:
    """Whether it is 0 at every integer point. A value refutes that; the relations or the waves prove it."""
    if not polynomial.floors:
        return not polynomial
    if any(map(polynomial.at, islice(_trials(polynomial), 3))):
        return False
    if not (rest := reduced(polynomial.size, polynomial.in_remainders())):
        return True
    if any(map(polynomial.at, islice(_trials(polynomial), 3, 200))):
        return False
    return _has_no_wave(polynomial.size, rest)


def _has_no_wave(size: int, remainders: Terms[Floor]) -> bool:
    parts = PeriodicParts(size, remainders)
    require("expansion", parts.work // 4, _SUBJECT)
    return not parts.waves()


def _trials(polynomial: FloorPolynomial) -> Iterator[Vector]:
    """Random points, and then points on both sides of a jump of each floor."""
    random, size = Random(0), polynomial.size
    for _ in range(3):
        yield (*(random.getrandbits(64) for _ in range(size)), 1)
    for row, divisor in polynomial.floors:
        for side in row, (*row[:-1], row[-1] + 1):
            if lattice := lattice_of(size, (), ((side, divisor),)):
                yield lattice.point([random.getrandbits(64) for _ in range(size)])


def vanishes(polynomial: FloorPolynomial, rows: Sequence[Vector], lattice: Lattice | None) -> bool:
    """Whether it is 0 at the points of a lattice where no row is negative."""
    return _vanishes(polynomial, rows, lattice, count(1))


def vanishes_on_reals(polynomial: FloorPolynomial, rows: Sequence[Vector]) -> bool:
    """The same for a polynomial with no floor, on a cell of real parameters."""
    size, degree = polynomial.size + 1, polynomial.degree
    homogeneous = {(*m, degree - sum(m)): a for c in polynomial.terms.values() for m, a in c.terms()}
    lifted = FloorPolynomial(size, summed([((), polynomials(size).from_dict(homogeneous))]))
    return vanishes(lifted, rows, all_points(size))


def _vanishes(
    polynomial: FloorPolynomial, rows: Sequence[Vector], lattice: Lattice | None, slices: Iterator[int]
) -> bool:
    """A polyhedron with a full cone of directions decides as all points do. Any other is cut into slices."""
    if lattice is None or not (polynomial := lattice.restricted(polynomial)):
        return True
    if (sides := irredundant([tightened(lattice.row(row)) for row in rows], [])) is None:
        return True
    if not (bounded := inner_ray([row[:-1] for row in sides])[1] if sides else []):
        return is_zero(polynomial)
    polynomial = within(polynomial, sides)
    with suppress(LimitError):
        if is_zero(polynomial):
            return True
    widths = ((4**k, sides[i]) for k in range(6) for i in bounded)
    row = next((row for width, row in widths if not _reaches(sides, row, width)), sides[bounded[0]])
    for value in count():
        if not value & value - 1 and not _reaches(sides, row, value):
            break
        require("expansion", _SLICE * next(slices), _SUBJECT)
        flat = lattice_of(polynomial.size, ((*row[:-1], row[-1] - value),), ())
        if not _vanishes(polynomial, sides, flat, slices):
            return False
    return True


def _reaches(sides: list[Vector], row: Vector, value: int) -> bool:
    return irredundant([*sides, (*row[:-1], row[-1] - value)], []) is not None


def tightened(row: Sequence[int]) -> Vector:
    """An inequality in lowest terms, with the same integer solutions."""
    divisor = gcd(*row[:-1]) or 1
    return tuple([c // divisor for c in row])


def within(polynomial: FloorPolynomial, rows: Sequence[Vector]) -> FloorPolynomial:
    """With its value for each floor that does not change on a polyhedron."""
    floors, ring = polynomial.floors, polynomials(polynomial.size)
    ends = None
    with suppress(InputError):  # the polyhedron holds a line
        if floors and rows:
            ends = maxima(rows, [side for row, _ in floors for side in (negated(row), row)])
    if not ends:
        return polynomial
    images = {floor: (ring.constant(0), 1, floor) for floor in floors}
    for floor, low, high in zip(floors, ends[::2], ends[1::2]):
        if low is not None and high is not None and -low.floor() // floor[1] == high.floor() // floor[1]:
            images[floor] = ring.constant(high.floor() // floor[1]), 0, floor
    return FloorPolynomial(polynomial.size, rewritten(polynomial.terms, images.__getitem__))
