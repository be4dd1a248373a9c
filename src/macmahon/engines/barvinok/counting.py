"""The number of integer points of a polytope, lifted from its residues."""

from collections.abc import Callable, Sequence
from math import comb, prod

from macmahon import costs
from macmahon.engines.barvinok.brion_jobs import SumJob
from macmahon.engines.barvinok.pushed_polyhedron import PushedPolyhedron, lll_reduced, pushed, tightened
from macmahon.engines.barvinok.tally import Tally
from macmahon.errors import InputError
from macmahon.polyhedra.lattices import Matrix
from macmahon.rational.modular.residues import lifted, primes_past, random_direction
from macmahon.rows import unit
from macmahon.runtime import Json, Run, Steps


def count_points(rows: Matrix, dimension: int, run: Run) -> Steps[int]:
    """How many integer points a bounded polyhedron holds."""
    yield from run.spend("cones", costs.preparation(len(rows), dimension))
    tight = tightened(rows)
    bits = max([abs(c) for row in tight for c in row[:-1]], default=0).bit_length()
    if costs.reduction_pays(dimension, bits * (dimension - 1)):
        tight = lll_reduced(tight, dimension)
    polytope = pushed(tight, dimension, [[0] * (dimension + 1)])
    if polytope is None:
        return 0
    bound = count_bound(polytope)(0)
    job = yield from brion_sum(["count", rows], polytope, bound, lambda _: bound, run)
    return lifted(job.tally.sums[1], job.moduli)[0]


def count_partitions(parts: Sequence[int], n: int, run: Run) -> Steps[int]:
    """The partitions of ``n`` into these parts, as the difference between the counts of two simplices."""
    size, counts = len(parts), []
    signs = [unit(i, size + 1) for i in range(size)]
    for total in (n, n - 1):
        counts.append((yield from count_points([*signs, [*(-k for k in parts), total]], size, run)))
    return counts[0] - counts[1]


def count_bound(polytope: PushedPolyhedron) -> Callable[[int], int]:
    """A bound on the number of points at each ``n``, which never falls as ``n`` grows.

    The slacks of the root's rows tell the points apart, and their sum is the objective. Where it is greatest,
    no coefficient of its row is positive, so the constants of that row bound it whatever ``n`` is.
    """
    d, optimum = polytope.dimension, polytope.basis(polytope.root).maximize(polytope.objective)
    if optimum is None:
        raise InputError("The polyhedron is unbounded, so its points cannot be counted.")
    *slopes, constant, _ = optimum.row(polytope.objective)[d:]
    return lambda n: comb(max(0, (sum(slopes) * n + constant) // optimum.determinant) + d, d)


def brion_sum(
    name: list[Json], polytope: PushedPolyhedron, guess: int, bound: Callable[[Tally], int], run: Run
) -> Steps[SumJob]:
    """The sum over all cones, modulo primes whose product exceeds the bound that the sum itself gives.

    A direction that is orthogonal to an edge modulo a prime, or too low a guess, costs another attempt.
    """
    d, attempt = polytope.dimension, 0
    while True:
        direction = random_direction(d, attempt) + [0] * (len(polytope.forms[0]) - d)
        job = SumJob([*name, attempt], polytope._replace(forms=[direction]), primes_past(guess, attempt), run)
        yield from job.steps()
        if job.tally.obstacle == "long period":
            return job
        if not job.tally.obstacle and prod(job.moduli) > (guess := bound(job.tally)):
            return job
        attempt += 1
