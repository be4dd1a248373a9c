"""The parameters that meet some equations and congruences, and coordinates on them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import mul
from typing import NamedTuple, TypeAlias

from macmahon.parametric.ring.floors import FloorPolynomial
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.fibration import fibration
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import sparse

Congruence: TypeAlias = tuple[Vector, int]
"""A row that is a multiple of a modulus."""


class Lattice(NamedTuple):
    """A coset of a lattice of parameters."""

    equations: tuple[Vector, ...]
    congruences: tuple[Congruence, ...]
    embedding: tuple[Vector, ...]
    """Each parameter, as a row in the coordinates."""
    coordinates: tuple[Vector, ...]
    """Each coordinate, as a row in the parameters over the scale."""
    scale: int

    @property
    def size(self) -> int:
        return len(self.embedding)

    @property
    def rank(self) -> int:
        return len(self.coordinates)

    def point(self, coordinates: Sequence[int]) -> Vector:
        """The parameters, and then 1."""
        return (*(sum(map(mul, row, (*coordinates, 1))) for row in self.embedding), 1)

    def row(self, row: Sequence[int]) -> Vector:
        """A form in the parameters, as one in the coordinates."""
        return tuple([sum(map(mul, row, c)) for c in zip(*self.embedding, (0,) * self.rank + (1,))])

    def form(self, row: Sequence[int]) -> Vector:
        """The scale times a linear form in the coordinates, as a form in the parameters."""
        return tuple([sum(map(mul, row, c)) for c in zip(*self.coordinates)]) or (0,) * (self.size + 1)

    def restricted(self, polynomial: FloorPolynomial) -> FloorPolynomial:
        """A function of the parameters, as one of the coordinates."""
        return polynomial if self.is_whole else polynomial.substituted(self.embedding, self.rank)

    def extended(self, polynomial: FloorPolynomial) -> FloorPolynomial:
        """A function of the coordinates, as one of the parameters that is right on the lattice."""
        return (
            polynomial if self.is_whole else polynomial.substituted(self.coordinates, self.size, self.scale)
        )

    @property
    def is_whole(self) -> bool:
        return not (self.equations or self.congruences)

    def where(self, congruence: Congruence) -> Lattice | None:
        return lattice_of(self.size, self.equations, (*self.congruences, congruence))


@lru_cache(maxsize=4096)
def lattice_of(
    size: int, equations: tuple[Vector, ...], congruences: tuple[Congruence, ...]
) -> Lattice | None:
    """None if no integer point meets the equations and the congruences."""
    rows = [sparse(row, size) for row in equations], [(sparse(row, size), m) for row, m in congruences]
    found = fibration(Polyhedron(size, frozenset(), equations=rows[0], congruences=rows[1]), range(size))
    if not found or found.steps[0][-1] != 1:
        return None
    embedding = tuple(zip(*found.steps[1:], found.steps[0]))[:-1]
    return Lattice(equations, congruences, embedding, tuple(map(tuple, found.coordinates)), found.scale)


def all_points(size: int) -> Lattice:
    lattice = lattice_of(size, (), ())
    assert lattice is not None
    return lattice
