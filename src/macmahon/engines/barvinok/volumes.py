"""The volume of a polytope, as a sum over its vertices that needs no decomposition.

Lawrence, "Polytope volume computation" (1991). The terms have huge denominators, which cancel. So they are
added in fixed point, with so many digits that rounding to the known denominator gives the exact sum.
"""

from __future__ import annotations

from math import factorial, gcd, lcm, prod

from flint import fmpq

from macmahon import costs
from macmahon.engines.barvinok.brion_jobs import SumJob
from macmahon.engines.barvinok.pushed_polyhedron import PushedPolyhedron, lll_reduced, pushed
from macmahon.engines.barvinok.tally import Tally
from macmahon.engines.barvinok.tangent_cones import LIMB_BITS
from macmahon.loops.words import Record
from macmahon.polyhedra.lattices import Matrix
from macmahon.polyhedra.pivoting import Shape, children
from macmahon.rational.modular.residues import NotInvertible, random_direction
from macmahon.runtime import Run, Steps


def volume(rows: Matrix, d: int, run: Run) -> Steps[fmpq]:
    """Of a polytope that is not empty."""
    yield from run.spend("volume", costs.preparation(len(rows), d))
    polytope = pushed(lll_reduced(sorted(map(list, rows)), d), d, [[0] * (d + 1)])
    assert polytope is not None
    attempt, precision = 0, factorial(d).bit_length() + 64 * (d + 1)
    while True:
        directed = polytope._replace(forms=[[*random_direction(d, attempt), 0, 0]])
        job = _VolumeJob(["volume", rows, attempt, precision], directed, (precision,), run)
        yield from run.steps(job)
        denominator = lcm(*job.tally.vertices) ** d  # that of d! times the volume
        needed = (4 * denominator * job.tally.vertices.total()).bit_length()
        if not job.tally.obstacle and needed <= precision:
            nearest = (job.tally.sums[1][0][0] * denominator + (1 << precision - 1)) >> precision
            return fmpq(nearest, denominator * factorial(d))
        attempt, precision = attempt + bool(job.tally.obstacle), max(precision, needed)


class _Lawrence:
    """A stretch of the walk. The tally has the vertices by their denominators."""

    def __init__(self, polyhedron: PushedPolyhedron, shape: Shape, moduli: tuple[int, ...]) -> None:
        self._shape, self._precision, self._rows = shape, moduli[0], polyhedron.congruences

    def run(self, bases: list[Record], cones: list[Record], nanoseconds: float, longest: float) -> Tally:
        shape, tally, total = self._shape, Tally(), 0
        d, width, bits = (
            shape.dimension,
            shape.width,
            (bases[-1][0] * max(bases[-1])).bit_length() if bases else 0,
        )
        cost = int(costs.lawrence_term(shape.height, width, bits))
        first, form = (shape.table + row * width for row in (self._rows.start, self._rows.stop))
        while bases and tally.nanoseconds < nanoseconds:
            basis = bases.pop()
            bases += children(basis, shape)
            rates = basis[form : form + d + 1]
            for start in range(form + width, len(basis), width):
                rates = [(high << LIMB_BITS) + low for high, low in zip(rates, basis[start : start + d + 1])]
            if not (below := basis[0] * prod(rates[:d])):
                raise NotInvertible
            total += ((-rates[d]) ** d << self._precision) // below
            tally.vertices[basis[0] // gcd(basis[0], *basis[first + d : form : width])] += 1
            tally.nanoseconds += cost
        tally.sums[1] = [[total]]
        return tally


class _VolumeJob(SumJob):
    """Its one modulus is the number of binary digits after the point."""

    _kind = _Lawrence  # type: ignore[assignment]
    _splits = False
