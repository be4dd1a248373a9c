"""The count of a polytope, or of all its dilates, by Brion's theorem on each simplex of a triangulation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import comb, factorial, gcd, prod
from operator import add, mul
from typing import NamedTuple

import attrs
from flint import fmpq, fmpz_mat

from macmahon import costs
from macmahon.engines.triangulation.placing import basis_at
from macmahon.engines.triangulation.vertex_cones import Evaluation, VertexCone
from macmahon.polyhedra.hulls import graded_coordinates
from macmahon.polyhedra.lattices import Matrix
from macmahon.polyhedra.pivoting import children
from macmahon.polyhedra.tableau import Basis
from macmahon.rational.combining.dense_sum import from_coefficients
from macmahon.rational.modular.residues import NotInvertible, lifted, primes_past, random_direction
from macmahon.runtime import Json, Run, Status, Steps
from macmahon.terms import Term

_MOST_SIMPLICES = 20_000
_LONGEST_PERIOD = 1000

_Sums = dict[tuple[int, int, int], list[int]]
"""A series for each vertex, dilate and position of a prime."""


def decomposed_terms(generators: Matrix, dilates: bool, run: Run) -> Steps[list[Term] | None]:
    """The number of integer points or, with ``dilates``, the Ehrhart series. None if it is not suited."""
    yield from run.spend("triangulating", 2 * costs.preparation(len(generators), len(generators[0])))
    vertices, step = graded_coordinates(sorted(set(map(tuple, generators))))
    d, periods = len(vertices[0]) - 1, Counter(vertex[-1] for vertex in vertices)
    if not d or (dilates and max(periods) > _LONGEST_PERIOD):
        return None
    if step > 1 and not dilates:
        return []
    root, shape = basis_at(vertices)
    simplices = [root]
    for basis in simplices:
        simplices += children(basis, shape)
        run.outlook = len(simplices) * (d + 1) * costs.primal_cone(d, basis[0], 1) / costs.TERM
        yield from run.spend("triangulating", 1 + costs.preparation(d + 1, d) * (d + 1) // 4)
        if len(simplices) > _MOST_SIMPLICES:
            return None
    cones = [cone for basis in simplices for cone in _cones(vertices, Basis(basis, shape).tight)]
    poles = {period: min(times, d + 1) for period, times in sorted(periods.items())}
    wanted = range(sum(k * e for k, e in poles.items())) if dilates else range(1, 2)
    bound = sum(basis[0] for basis in simplices) * comb(wanted[-1] + d, d)
    inside = [sum(column) for column in zip(*(vertices[i] for i in Basis(root, shape).tight))]
    for attempt in range(1 << 30):
        setting = _Setting(
            vertices, inside, dilates, random_direction(d, attempt), primes_past(bound, attempt)
        )
        job = PrimalJob(setting, cones.copy(), run)
        yield from run.steps(job)
        if not job.is_void:
            break
    primes = setting.primes
    counts = lifted([_counts(setting, job.sums, i, wanted) for i in range(len(primes))], primes)
    term = from_coefficients(counts, poles, 0, step) if dilates else Term({(): counts[0]}, ())
    return [term] if any(counts) else []


def hull_volume(generators: Matrix, run: Run) -> Steps[fmpq]:
    """The volume of a polytope in its own dimension, as the sum of its simplices'."""
    vertices, step = graded_coordinates(sorted(set(map(tuple, generators))))
    root, shape = basis_at(vertices)
    stack, d, sums = [root], shape.dimension - 1, Counter[int]()
    while stack:
        basis = stack.pop()
        stack += children(basis, shape)
        sums[prod(vertices[i][-1] for i in basis[1 : d + 2])] += basis[0]
        yield from run.spend("triangulating", 1)
    total = sum((fmpq(index, heights) for heights, index in sums.items()), fmpq())
    return total / int(factorial(d) * step**d)


def _towards(start: Sequence[int], end: Sequence[int]) -> list[int]:
    edge = [start[-1] * b - end[-1] * a for a, b in zip(start[:-1], end)]
    return [c // (gcd(*edge) or 1) for c in edge]


def _cones(vertices: Matrix, simplex: list[int]) -> list[VertexCone]:
    edges = {i: [_towards(vertices[i], vertices[j]) for j in simplex if j != i] for i in simplex}
    return [VertexCone(1, i, abs(int(fmpz_mat(rows).det())), rows) for i, rows in edges.items()]


class _Setting(NamedTuple):
    vertices: Matrix
    inside: list[int]
    dilates: bool
    direction: list[int]
    primes: tuple[int, ...]


def _counts(setting: _Setting, sums: _Sums, prime_number: int, wanted: range) -> list[int]:
    """A period later a cone has moved by its vertex, which multiplies its series by an exponential."""
    p, d, counts = setting.primes[prime_number], len(setting.direction), [0] * len(wanted)
    for (position, first, i), series in sums.items():
        if i == prime_number:
            vertex = setting.vertices[position]
            rate = sum(map(mul, vertex, setting.direction)) % p
            weights = [series[d - k] * pow(factorial(k), -1, p) * rate**k % p for k in range(d + 1)]
            for laps, n in enumerate(range(first, wanted.stop, vertex[-1])):
                counts[n - wanted.start] += sum(c * laps**k for k, c in enumerate(weights))
    return [c % p for c in counts]


@attrs.frozen(eq=False)
class PrimalTask:
    setting: _Setting
    cones: list[VertexCone]
    nanoseconds: float

    def __call__(self) -> tuple[_Sums | None, list[VertexCone], int]:
        """The sums are None if the direction is orthogonal to an edge."""
        vertices, inside, dilates, direction, primes = self.setting
        cones, d, evaluation, spent = self.cones.copy(), len(direction), Evaluation(direction, primes), 0.0
        sums: _Sums = {}
        while cones and spent < self.nanoseconds:
            cone = cones.pop()
            vertex = vertices[cone.vertex]
            wanted = range(vertex[-1]) if dilates else range(1, 2)
            if cone.index > costs.listed_index(d, len(wanted) * len(primes)):
                cones += cone.parts()
                spent += costs.lattice_reduction(d, cone.index)
                continue
            try:
                found = evaluation.series(cone, _towards(vertex, inside), vertex, wanted)
            except NotInvertible:
                return None, [], int(spent)
            for n, by_prime in zip(wanted, found):
                for i, series in enumerate(by_prime):
                    _add(sums, (cone.vertex, n, i), [int(series[k]) for k in range(d + 1)])
            spent += costs.primal_cone(d, cone.index, len(wanted) * len(primes))
        return sums, cones, int(spent)


def _add(sums: _Sums, key: tuple[int, int, int], series: list[int]) -> None:
    sums[key] = list(map(add, sums[key], series)) if key in sums else series


class PrimalJob:
    def __init__(self, setting: _Setting, cones: list[VertexCone], run: Run) -> None:
        self._setting, self._cones, self._run = setting, cones, run
        self.sums: _Sums = {}
        self.is_void, self._nanoseconds = False, 0

    def identity(self) -> Json:
        return ["primal decomposition", *self._setting]

    def take(self) -> PrimalTask | None:
        if self.is_void or not self._cones:
            return None
        left = max(costs.left_for_others(len(self._cones), self._nanoseconds), len(self._cones) - 1000)
        cones, self._cones = self._cones[left:], self._cones[:left]
        return PrimalTask(self._setting, cones, costs.task(self._run.turn_left, self._nanoseconds))

    def give(self, task: PrimalTask, result: tuple[_Sums | None, list[VertexCone], int]) -> None:
        sums, cones, nanoseconds = result
        for key, series in (sums or {}).items():
            _add(self.sums, key, series)
        self._cones += cones
        self.is_void, self._nanoseconds = self.is_void or sums is None, self._nanoseconds + nanoseconds
        vertices, _, dilates, direction, primes = self._setting
        sample = self._cones[:: len(self._cones) // 16 + 1]
        times = [
            costs.primal_cone(len(direction), cone.index, len(primes) * vertices[cone.vertex][-1] ** dilates)
            for cone in sample
        ]
        self._run.outlook = sum(times) * len(self._cones) / max(len(sample), 1) / costs.TERM

    def status(self) -> Status:
        return Status("vertex cones", self._nanoseconds // costs.TERM, is_empty=not self._cones)

    def snapshot(self, unfinished: Sequence[PrimalTask]) -> Json:
        cones = self._cones + [cone for task in unfinished for cone in task.cones]
        return {
            "cones": cones,
            "sums": list(self.sums.items()),
            "void": self.is_void,
            "work": self._nanoseconds,
        }

    def restore(self, snapshot: Json) -> None:
        self._cones = [VertexCone(*cone) for cone in snapshot["cones"]]
        self.sums = {tuple(key): series for key, series in snapshot["sums"]}
        self.is_void, self._nanoseconds = snapshot["void"], snapshot["work"]
