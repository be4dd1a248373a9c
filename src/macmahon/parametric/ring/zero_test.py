"""Whether a step-polynomial is 0 at all integer points of a polyhedron. Either answer is proved."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count, islice
from math import gcd
from random import Random

from macmahon.errors import InputError, LimitError
from macmahon.limits import current, require
from macmahon.parametric.cells import irredundant, negated
from macmahon.parametric.ring.floors import FloorPolynomial, Terms, polynomials, rewritten, summed
from macmahon.parametric.ring.lattices import Lattice, all_points, lattice_of
from macmahon.parametric.ring.relations import reduced
from macmahon.parametric.ring.waves import PeriodicParts
from macmahon.parametric.steps import Floor
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.linear_programs import inner_ray, maxima

_QUICK = 1_000_000
"""Numbers in the tables of the waves. For more, a longer search among the relations comes first."""
_SHORT_PERIOD = 100
_SLICE = 1000
"""What one cut of a thin polyhedron counts for against the limit ``expansion``."""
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
    size, parts = polynomial.size, PeriodicParts(polynomial.size, rest)
    if parts.work > _QUICK:
        groups = PeriodicParts(size, polynomial.in_remainders()).groups.values()
        rest = summed(term for terms in groups for term in _reduced_between_jumps(size, dict(terms)).items())
        parts = PeriodicParts(size, reduced(size, rest, current().expansion))
    require("expansion", parts.work // 4, _SUBJECT)
    return not parts.waves()


def _reduced_between_jumps(size: int, terms: Terms[Floor]) -> Terms[Floor]:
    """The same function, reduced by the relations between jumps if those change nothing at the jumps."""
    inner = {floor for product in terms for floor in product if floor[1] > _SHORT_PERIOD}
    rest = reduced(size, terms, current().expansion, inner)
    change = FloorPolynomial.of_remainders(size, terms) - FloorPolynomial.of_remainders(size, rest)
    jumps = {lattice.embedding: lattice for lattice in _jumps(inner, size)}.values()
    return rest if all(is_zero(lattice.restricted(change)) for lattice in jumps) else terms


def _jumps(floors: Iterable[Floor], size: int) -> Iterator[Lattice]:
    """The points at which a remainder is least, and those at which it is greatest."""
    sides = ((side, d) for row, d in floors for side in (row, (*row[:-1], row[-1] + 1)))
    return filter(None, (lattice_of(size, (), (side,)) for side in sides))


def _trials(polynomial: FloorPolynomial) -> Iterator[Vector]:
    """Random points, and then points on both sides of a jump of each floor."""
    random, size = Random(0), polynomial.size
    for _ in range(3):
        yield (*(random.getrandbits(64) for _ in range(size)), 1)
    for lattice in _jumps(polynomial.floors, size):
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
    """A polyhedron with a full cone of directions decides as all points do.

    Any other is thin in some direction. Its first slices are tested, and the rest is cut in two, so that
    floors become constant.
    """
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
    widths = ((4**k, sides[i]) for k in count() for i in bounded)
    width, row = next((width, row) for width, row in widths if not _reaches(sides, row, width))
    require("expansion", _SLICE * next(slices), _SUBJECT)
    for value in range(min(width, 4)):
        flat = lattice_of(polynomial.size, ((*row[:-1], row[-1] - value),), ())
        if not _vanishes(polynomial, sides, flat, slices):
            return False
    if width <= 4:
        return True
    while not _reaches(sides, row, width):
        width //= 2
    rest, upper = ((*row[:-1], row[-1] - value) for value in (4, max(4, width * 3 // 4)))
    halves = [*sides, rest, negated(upper, 1)], [*sides, upper]
    return all(_vanishes(polynomial, half, all_points(polynomial.size), slices) for half in halves)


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
