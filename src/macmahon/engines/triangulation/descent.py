"""The volume of a polytope that is given by rows, by descent in its face lattice.

Bruns and Ichim, "Polytope volume by descent in the face lattice and applications in social choice" (2021).
A face is the union of the pyramids from one of its vertices over the facets that miss that vertex. So its
normalised volume is the sum of theirs, each times a lattice height, and many simplices share each face.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import factorial, gcd, lcm
from operator import or_

from flint import fmpq

from macmahon import costs
from macmahon.engines.triangulation.pyramids import Pyramids, on_sublattice
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector, ray_steps
from macmahon.runtime import Run, Steps

_TABLES = "The tables of the polytope's faces"
_SHORT_SCALE = 64
"""Bits in a common denominator of the vertices, up to which integers are quicker than fractions."""


def descent_volume(
    sides: Sequence[Vector], equations: Sequence[Vector], run: Run, strict: Sequence[Vector] = ()
) -> Steps[fmpq | None]:
    """In its own dimension. The rows end in their constants, and there is one at least.

    None if the set is empty or unbounded.
    """
    size = len([*sides, *strict, *equations][0])
    require("matrix_entries", (len(sides) + len(strict) + len(equations)) * size**2 // 2, _TABLES)
    yield from run.spend("preparing", costs.sublattice(len(sides) + len(strict), len(equations), size))
    height, *forms = on_sublattice([(0,) * (size - 1) + (1,), *strict, *sides], equations)
    if not all(map(any, [height, *forms[: len(strict)]])):
        return None
    rows = sorted({height, *filter(any, forms)}, key=lambda row: (row.count(0), row), reverse=True)
    cone, rows = yield from ray_steps(rows, run)
    at_height = rows.index(height)
    if cone.equations or not cone.supports or not all(support >> at_height & 1 for support in cone.supports):
        return None
    top = reduce(or_, cone.supports)
    if flat := {row for i, row in enumerate(rows) if not top >> i & 1}:
        implicit = [row for row, form in zip([*strict, *sides], forms) if form in flat]
        return (yield from descent_volume(sides, [*equations, *implicit], run, strict))
    require("matrix_entries", len(cone.table) * (len(rows) // 128 + 1), _TABLES)
    degrees = cone.values(height)
    scale = lcm(*set(degrees))
    is_short = scale.bit_length() <= _SHORT_SCALE
    weights = [scale // n if is_short else fmpq(1, n) for n in degrees]
    yield from run.spend("descending", costs.face_lattice(len(degrees), len(rows), len(height)))
    faces = Pyramids(rows, cone.table, cone.supports, weights)
    excess = len(degrees) * (len(rows) - len(height) + 1) - sum(map(int.bit_count, cone.supports))
    measure, least = None, costs.simple_descent(len(degrees), excess, len(height))
    while measure is None:
        before, work = faces.nanoseconds, min(run.turn_left + 1, costs.SHORT_TASK // costs.TERM)
        measure = faces.measure(int(work * costs.TERM))
        require("expansion", len(faces.known) // 2, "The faces of the polytope")
        ahead = costs.faces_ahead(len(faces.known), faces.nanoseconds, faces.milestones, len(height))
        run.outlook = max(ahead, least)
        yield from run.spend("descending", (faces.nanoseconds - before) // costs.TERM + (measure is None))
    below = factorial(len(height) - 1) * (scale ** len(height) if is_short else 1)
    return fmpq(measure) * gcd(*height) / below
