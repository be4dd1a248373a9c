# cython: wraparound=True
"""A placing triangulation, walked by reverse search, with the sum over its half-open cones.

The simplicial cones of a regular triangulation are the vertices of ``{y : g·y + height(g) ≥ 0}`` (De Loera,
Rambau and Santos, "Triangulations", 2010). The infinitesimal heights of `macmahon.polyhedra.tableau` place
the last generator first. A facet is left out if a generic point inside the first cone lies beyond it (Köppe
and Verdoolaege, 2008).
"""

from array import array
from operator import mul
from typing import Any, NamedTuple

from flint import fmpz_mat

from macmahon import costs
from macmahon.engines.triangulation.parallelepipeds import LARGEST_INDEX, Parallelepiped
from macmahon.loops.words import Record
from macmahon.polyhedra.lattices import Matrix, integers
from macmahon.polyhedra.linear_programs import some_vertex, spanning_rows
from macmahon.polyhedra.pivoting import Shape, children
from macmahon.polyhedra.tableau import Basis
from macmahon.rows import unit
from macmahon.terms import Exponents

_LONGEST_TALLY = 1 << 16


def basis_at(generators: Matrix, members: list[int] | None = None, *, is_bottom: bool = False) -> Basis:
    """A cone of the triangulation, by default the first. Its table ends in the unit vectors.

    A triangulation of the bottom gives every generator the height -1, before the infinitesimal ones.
    """
    d = len(generators[0])
    if is_bottom:
        generators = [[*g, -1] for g in generators]
        vertex = some_vertex(generators, [])
        assert vertex is not None, "the cone is pointed"
        root = vertex.tight
    else:
        root = [len(generators) - 1 - i for i in spanning_rows(generators[::-1], d)]
    inside = [sum(column) for column in zip(*(generators[i] for i in root))]
    units = (unit(i, len(inside)) for i in range(d))
    return Basis.at(generators, members or root, [inside, *units])


def is_open(basis: Record, shape: Shape, column: int) -> bool:
    """Whether the facet opposite a generator is left out, as seen from a point that each generator nudges."""
    lead, first = basis[shape.table + shape.loose * shape.width + column], basis[1 + column]
    if lead == 0:
        for i in range(shape.loose):
            entry, label = basis[shape.table + i * shape.width + column], basis[1 + shape.dimension + i]
            if entry != 0 and label < first:
                lead, first = entry, label
    return bool(lead < 0)


class Piece(NamedTuple):
    """The points of one parallelepiped between two positions."""

    basis: Record
    start: int
    stop: int


class Sums(NamedTuple):
    numerators: dict[tuple[Exponents, ...], dict[Exponents, int]]
    """By the exponents of a cone's generators, those of its points. The height comes last, and is 0 or 1."""
    nanoseconds: int


class Placing:
    """One stretch of the walk. ``images`` are the generators' exponents, each followed by its height."""

    def __init__(self, shape: Shape, images: list[Exponents]) -> None:
        self._shape, self._images, self._box = shape, images, Parallelepiped(shape.dimension)
        self._found: dict[tuple[Exponents, ...], Any] = {}
        # A degree is made nonnegative by a multiple of the height, and both then share one position.
        degrees = [(image[0] if len(image) > 1 else 0, image[-1]) for image in images]
        self._lowest = min([degree // height for degree, height in degrees if height], default=0)
        raised = [degree - self._lowest * height for degree, height in degrees]
        self._span = sum(sorted(raised)[-shape.dimension :]) + 1
        self._is_dense = len(images[0]) <= 2 and min(raised) >= 0 and self._span <= _LONGEST_TALLY
        keys = [r + self._span * h if self._is_dense else h for r, (_, h) in zip(raised, degrees)]
        self._keys = array("d", [min(key, 1 << 60) for key in keys])
        self._cone_cost = costs.simplicial_cone(shape.height, shape.width)
        self._point_cost = costs.parallelepiped_point(shape.dimension)
        self._nanoseconds = 0.0

    def run(self, bases: list[Record], pieces: list[Piece], nanoseconds: float) -> Sums | None:
        """What is still to do stays in the lists. None if an index is too large to list its points."""
        while (bases or pieces) and self._nanoseconds < nanoseconds:
            if pieces:
                basis, position, stop = pieces.pop()
            else:
                basis, position = bases.pop(), 0
                if basis[0] >= LARGEST_INDEX:
                    return None
                bases += children(basis, self._shape)
                stop = basis[0]
            position = self._add(basis, position, stop, nanoseconds)
            if position < stop:
                pieces.append(Piece(basis, position, stop))
        numerators = {key: self._numerator(found) for key, found in self._found.items()}
        return Sums(numerators, int(self._nanoseconds) + 1)

    def _add(self, basis: Record, position: int, stop: int, nanoseconds: float) -> int:
        shape, box, index, d = self._shape, self._box, basis[0], self._shape.dimension
        units = basis[len(basis) - d * shape.width :]
        box.set_group(
            array("q", [c % basis[0] for c in units]) if type(units) is list else units, shape.width, index
        )
        members = []
        for j in range(d):
            label = basis[1 + j]
            box.corner[j], box.weights[j] = is_open(basis, shape, j), self._keys[label] / index
            members.append(self._images[label])
        key = tuple(sorted(members))
        if (found := self._found.get(key)) is None:
            found = self._found[key] = array("q", [0]) * (2 * self._span) if self._is_dense else {}
            self._nanoseconds += costs.numerator(len(found), d)
        self._nanoseconds += self._cone_cost + costs.LOOP.table_entry * d * d * (index > 1)
        counts = found if self._is_dense else box.corner
        points: list[int] = []
        while position < stop:
            length = box.block(position)
            if self._is_dense:
                box.tally(counts, length)
            else:
                box.select(points, length, 2.0)
                self._nanoseconds += costs.listed_point(d) * (len(points) // d)
                _add_exponents(self._found[key], points, members, index)
            position += length
            self._nanoseconds += self._point_cost * length
            if self._nanoseconds > nanoseconds:
                break
        return position

    def _numerator(self, found: Any) -> dict[Exponents, int]:
        if not self._is_dense:
            return found  # type: ignore[no-any-return]
        numerator: dict[Exponents, int] = {}
        has_degree = len(self._images[0]) > 1
        for place, count in enumerate(found):
            if count:
                height, raised = divmod(place, self._span)
                numerator[(raised + self._lowest * height, height) if has_degree else (height,)] = count
        return numerator


def _add_exponents(
    found: dict[Exponents, int], points: list[int], images: list[Exponents], index: int
) -> None:
    if len(points) == len(images):
        rows = [[sum(map(mul, points, column)) // index for column in zip(*images)]]
    else:
        matrix = fmpz_mat(len(points) // len(images), len(images), points)
        rows = integers(matrix * fmpz_mat(images) / index) if points else []
    for row in map(tuple, rows):
        found[row] = found.get(row, 0) + 1
    points.clear()
