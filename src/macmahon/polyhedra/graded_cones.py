"""A cone in its own lattice: its lines, a section across them, and the grading that its rays suggest."""

from collections.abc import Sequence
from math import gcd, lcm

from flint import fmpz_mat

from macmahon.polyhedra.double_description import Vector, facets
from macmahon.polyhedra.lattices import integers, parametrisation
from macmahon.polyhedra.polyhedron import Polyhedron
from macmahon.rows import Row, sparse, value

Matrix = Sequence[Sequence[int]]


def lines_of(polyhedron: Polyhedron) -> list[list[int]]:
    """A basis of the directions in which the set goes on both ways."""
    rays = [generator[:-1] for generator in polyhedron.hull or () if not generator[-1]]
    signs = [all(sign * ray[j] > 0 for ray in rays) for j in range(polyhedron.size) for sign in (1, -1)]
    is_pointed = polyhedron.hull is not None and (any(signs) or all(min(ray) >= 0 for ray in rays))
    if is_pointed or len(polyhedron.nonnegative) == polyhedron.size:
        return []
    rows = polyhedron.by_rows()
    return _normals(_dense([*_sides(rows), *rows.equations], rows.size), rows.size)


def section(polyhedron: Polyhedron) -> list[Vector]:
    """Equations, constant last, that leave one point of the set from each class modulo its lines."""
    cone = polyhedron.cone()
    basis, sides = fmpz_mat(_lattice(cone)), fmpz_mat(_dense(_sides(cone), cone.size))
    heights = integers(basis * sides.transpose())
    hermite = integers(fmpz_mat([[*h, *step] for h, step in zip(heights, integers(basis))]).hnf())
    across = [row[sides.nrows() :] for row in hermite if any(row[: sides.nrows()])]
    return list(map(tuple, _normals(across, cone.size)))


def implicit_grading(cone: Polyhedron, lines: Matrix) -> tuple[Vector, int] | None:
    """A form and its divisor, whose quotient is 1 on the first lattice point of each extreme ray.

    The quotient is an integer on the lattice, and 0 on the ``lines``, across which the cone is a `section`.
    This is the implicit grading of Bruns, Ichim and Söger's Normaliz.
    """
    if cone.hull is not None and not (cone.inequalities or cone.strict or cone.nonnegative):
        rays = [generator[:-1] for generator in cone.hull if any(generator[:-1])]
        holds = all(not value(row, dict(enumerate(ray))) for row in cone.equations for ray in rays)
        if holds and (found := _level(cone, rays, lines)):
            return found
    return _level(cone, _extreme_rays(cone), lines)


def degree_step(cone: Polyhedron, grading: Sequence[int]) -> int:
    """The gcd of the degrees on the lattice points in the span of a cone's generators and equations."""
    rays = [generator[:-1] for generator in cone.hull or ()]
    basis = _lattice(cone, _normals(rays, cone.size) if cone.hull else ())
    return gcd(*(sum(g * c for g, c in zip(grading, step)) for step in basis)) or 1


def _extreme_rays(cone: Polyhedron) -> list[Vector]:
    rows = cone.by_rows()
    dual, span = _dense(_sides(rows), cone.size), _normals(_dense(rows.equations, cone.size), cone.size)
    if not span:
        return []
    forms = integers(fmpz_mat(dual) * fmpz_mat(span).transpose()) if dual else []
    rays, _ = facets([tuple(form) for form in forms if any(form)], len(span))
    return list(map(tuple, integers(fmpz_mat(rays) * fmpz_mat(span)))) if rays else []


def _level(cone: Polyhedron, rays: Matrix, lines: Matrix) -> tuple[Vector, int] | None:
    if not rays:
        return None
    levels = [[-1, *_first_point(cone, ray)] for ray in rays] + [[0, *line] for line in lines]
    independent = [row for row in integers(fmpz_mat(levels).rref()[0]) if any(row)]
    solutions = _lattice(Polyhedron(cone.size + 1, frozenset()), independent)
    divisor, *form = integers(fmpz_mat(solutions).hnf())[0] if solutions else [0]
    spanned = cone._replace(hull=[(*ray, 0) for ray in rays])
    return (tuple(form), divisor) if divisor and degree_step(spanned, form) == divisor else None


def _first_point(cone: Polyhedron, ray: Sequence[int]) -> list[int]:
    content = gcd(*ray)
    point = {j: c // content for j, c in enumerate(ray)}
    times = lcm(*(modulus // gcd(modulus, value(row, point)) for row, modulus in cone.congruences))
    return [times * c for c in point.values()]


def _lattice(cone: Polyhedron, planes: Matrix = ()) -> list[list[int]]:
    """A basis of the solutions of the equations and congruences, which have no constants, on some planes."""
    equations = [*cone.equations, *(sparse(plane, cone.size) for plane in planes)]
    equations += [{**row, cone.size + k: modulus} for k, (row, modulus) in enumerate(cone.congruences)]
    forms = parametrisation(list(filter(None, equations)), range(cone.size + len(cone.congruences)))
    assert forms is not None
    return [list(step) for step in zip(*forms[: cone.size])][:-1]


def _sides(rows: Polyhedron) -> list[Row]:
    return [*rows.inequalities, *rows.strict, *({j: 1} for j in sorted(rows.nonnegative))]


def _dense(rows: Sequence[Row], size: int) -> list[list[int]]:
    return [[row.get(j, 0) for j in range(size)] for row in rows]


def _normals(vectors: Matrix, size: int) -> list[list[int]]:
    """A basis of the rational vectors that are orthogonal to all of these."""
    kernel, nullity = fmpz_mat([*map(list, vectors), [0] * size]).nullspace()
    return [[c // gcd(*row) for c in row] for row in integers(kernel.transpose())[:nullity]]
