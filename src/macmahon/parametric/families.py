"""A polyhedron with parameters as a sum over its vertices, each on its own cone of parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count
from math import gcd
from operator import mul
from random import Random
from typing import Any, NamedTuple, Protocol

import attrs

from macmahon import costs
from macmahon.engines.barvinok.parametric_vertices import MovingCone, Vertices, candidate_bases
from macmahon.polyhedra.chambers import is_positive_near
from macmahon.polyhedra.double_description import Vector, bits
from macmahon.polyhedra.fibration import Fibration, fibration
from macmahon.polyhedra.linear_programs import inner_ray
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import ONE, Row
from macmahon.runtime import Json, Run, Steps
from macmahon.runtime.map_job import mapped


class Body(NamedTuple):
    """A polyhedron in coordinates in which it has an interior, for unknowns and parameters together."""

    lattice: Fibration
    rows: list[Vector]
    inside: list[int]
    """Parameters above which it has an inner point, times the positive number that follows them."""

    @property
    def dimension(self) -> int:
        return len(self.lattice.kernel)


def body(polyhedron: Polyhedron, parameters: Sequence[int], *, is_real: bool = False) -> Body | None:
    """None if it is seen to be empty. With ``is_real`` all its real points count, and nothing is rounded."""
    polyhedron = polyhedron.by_rows()
    strict = list(polyhedron.strict) if is_real else []
    weak = polyhedron.inequalities if is_real else list(map(_rounded, polyhedron.weak_inequalities()))
    forms = [*weak, *({j: 1} for j in sorted(polyhedron.nonnegative))]
    while (lattice := fibration(polyhedron, parameters)) and (is_real or lattice.steps[0][-1] == 1):
        rows = {lattice.restricted(form): form for form in (*forms, *strict)}
        if not all(any(lattice.restricted(form)) for form in strict):
            break
        rows = {row: form for row, form in sorted(rows.items()) if any(row[:-1]) or row[-1] < 0}
        d, sources = len(lattice.kernel), [*rows.values(), {ONE: 1}]
        ray, flat = inner_ray([*rows, (0,) * (d + len(parameters)) + (1,)])
        if not flat:
            return Body(lattice, list(rows), ray[d:])
        polyhedron = polyhedron._replace(equations=[*polyhedron.equations, *(sources[i] for i in flat)])
    return None


def _rounded(row: Row) -> Row:
    divisor = gcd(*(c for j, c in row.items() if j != ONE)) or 1
    return {j: c // divisor for j, c in row.items() if c // divisor}


@attrs.frozen(slots=False, eq=False)
class Family:
    """``times`` the sum of the shares of the vertices, where the equations and congruences hold."""

    times: int
    equations: list[Vector]
    congruences: list[tuple[Vector, int]]
    inside: list[int]
    walls: list[Vector]
    vertices: list[tuple[int, list[Any]]]
    """The walls that are not negative where they are vertices, as bits, and the shares of their cones."""

    @cached_property
    def half_open(self) -> list[Vector]:
        """The walls, for integer parameters. A point on a wall belongs to the side of the inner point."""
        shifted = ([*w[:-1], w[-1] - (not is_positive_near(w, self.inside))] for w in self.walls)
        return [tuple([c // gcd(*row[:-1]) for c in row]) for row in shifted]

    @cached_property
    def real_walls(self) -> list[Vector]:
        """The same for real parameters, as `cells.sign_rows` writes them."""
        return [(*(c // gcd(*w) for c in w), -(not is_positive_near(w, self.inside))) for w in self.walls]

    def is_on_lattice(self, point: Sequence[int]) -> bool:
        return not any(sum(map(mul, row, point)) % modulus for row, modulus in self.congruences)

    def shares(self, groups: int) -> list[Any]:
        """Of the groups of vertices with these bits."""
        return [share for i in bits(groups) for share in self.vertices[i][1]]

    def shares_at(self, point: Sequence[int]) -> Iterator[Any]:
        """The shares that count at a point, which ends in its positive denominator."""
        if self.is_on_lattice(point) and not any(sum(map(mul, row, point)) for row in self.equations):
            broken = sum(1 << i for i, w in enumerate(self.real_walls) if sum(map(mul, w, point)) + w[-1] < 0)
            for walls, shares in self.vertices:
                yield from () if walls & broken else shares


class Share(Protocol):
    """What a cone adds to the answer, as plain data. It is None if the direction is orthogonal to an edge."""

    @property
    def name(self) -> Json: ...

    @property
    def is_real(self) -> bool: ...

    def __call__(self, cone: MovingCone, direction: list[int]) -> Json: ...


def family(times: int, body: Body, share: Share, read: Callable[[Json], Any], run: Run) -> Steps[Family]:
    """Of a body whose unknowns leave no line free. ``read`` takes a share, or the lists of its JSON."""
    lattice, d = body.lattice, body.dimension
    bases = yield from candidate_bases(body.rows, d, run)
    vertices = Vertices(body.rows, d, lattice.scale, unimodular=not share.is_real)
    for attempt in count():
        # Small numbers keep the formulas short. Each failure makes the next far less likely.
        random, reach = Random(attempt), (d + len(bases)) << 10 * (attempt + 1)
        direction = [random.randrange(reach) for _ in range(d)]
        name = ["parametric vertices", body.rows, lattice.scale, share.name, direction]
        found = yield from mapped(name.copy, "vertex cones", _Work(vertices, share, direction), bases, run)
        if all(None not in shares for _, shares in filter(None, found)):
            break
    position: dict[Vector, int] = {}
    groups: dict[int, list[Any]] = {}
    for walls, shares in filter(None, found):
        key = sum(1 << position.setdefault(tuple(wall), len(position)) for wall in walls)
        groups.setdefault(key, []).extend(map(read, shares))
    congruences = [] if share.is_real else lattice.congruences
    return Family(times, lattice.equations, congruences, body.inside, list(position), list(groups.items()))


@attrs.frozen
class _Work:
    vertices: Vertices
    share: Share
    direction: list[int]

    def __call__(self, tight: Sequence[int]) -> tuple[Json, int]:
        walls, cones = self.vertices.at(tight) or ([], [])
        shares = [self.share(cone, self.direction) for cone in cones]
        return [walls, shares] if cones else None, costs.moving_cones(len(cones), len(tight))
