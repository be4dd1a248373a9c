"""Brion's sum over all vertices, as a job that can be shared out and saved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import ClassVar

import attrs

from macmahon import costs
from macmahon.engines.barvinok.cone_records import Cone
from macmahon.engines.barvinok.pushed_polyhedron import PushedPolyhedron
from macmahon.engines.barvinok.tally import Tally
from macmahon.engines.barvinok.traversal import Listing, Summation, Traversal
from macmahon.loops.words import Record
from macmahon.polyhedra.pivoting import Shape
from macmahon.polyhedra.tableau import Basis
from macmahon.rational.modular.residues import NotInvertible
from macmahon.runtime import Json, Run, Status, Steps
from macmahon.terms import Term


@attrs.frozen(eq=False)
class BrionTask:
    kind: type[Traversal]
    polyhedron: PushedPolyhedron
    shape: Shape
    moduli: tuple[int, ...]
    bases: list[Record]
    cones: list[Record]
    nanoseconds: float
    longest: float

    def __call__(self) -> tuple[Tally, list[Record], list[Record]]:
        """Work for a while, and hand back the bases and cones that remain."""
        bases, cones = self.bases.copy(), self.cones.copy()
        try:
            tally = self.kind(self.polyhedron, self.shape, self.moduli).run(
                bases, cones, self.nanoseconds, self.longest
            )
        except NotInvertible:
            return Tally(obstacle="zero edge"), [], []
        return tally, bases, cones


class BrionJob:
    """The bases and cones still to do, and the tally of the others."""

    _kind: ClassVar[type[Traversal]]
    _splits = True
    _first_step = 0.0

    def __init__(self, name: Json, polyhedron: PushedPolyhedron, moduli: tuple[int, ...], run: Run) -> None:
        self._name, self._run, self.tally = name, run, Tally()
        self._begin(polyhedron, moduli, [polyhedron.root], [])

    def _begin(self, polyhedron: PushedPolyhedron, moduli: tuple[int, ...], bases: Json, cones: Json) -> None:
        self._polyhedron, self.moduli = polyhedron, moduli
        found = [polyhedron.basis(tight, in_limbs=bool(moduli[0])) for tight in bases or [polyhedron.root]]
        self._shape, self._bases = found[0].shape, [basis.record for basis in found[: len(bases)]]
        self._cones = [Cone(*cone).record(polyhedron.dimension, moduli) for cone in cones]

    def steps(self) -> Steps[None]:
        """The first step on a cone cannot be interrupted, so it is paid for while a race can still choose."""
        d, index = self._shape.dimension, self._bases[0][0]
        is_count, primes = self.moduli[0] and not self._polyhedron.parameters, len(self.moduli)
        if is_count and (cost := costs.cycle_sum(d, index, 1, primes)) < costs.splitting(
            d, d, index, 1, primes
        ):
            self._first_step = cost
        elif index > costs.searched_index(d, in_words=True):
            self._first_step = costs.lattice_reduction(d, index)
        if self._first_step:
            self._foresee()
            yield from self._run.spend("cones", int(self._first_step / costs.TERM))
        yield from self._run.steps(self)

    def identity(self) -> Json:
        return self._name

    def take(self) -> BrionTask | None:
        if self.tally.obstacle or not (self._bases or self._cones):
            return None
        left = costs.left_for_others(len(self._bases) + len(self._cones), self.tally.nanoseconds)
        split = max(left - len(self._bases), 0)
        bases, cones = self._bases[left:], self._cones[split:]
        del self._bases[left:], self._cones[split:]
        nanoseconds = costs.task(self._run.turn_left, self.tally.nanoseconds)
        longest = costs.longest_step(max(nanoseconds, self._first_step))
        return BrionTask(
            self._kind, self._polyhedron, self._shape, self.moduli, bases, cones, nanoseconds, longest
        )

    def give(self, task: BrionTask, result: tuple[Tally, list[Record], list[Record]]) -> None:
        self.tally.merge(result[0])
        self._bases += result[1]
        self._cones += result[2]
        self._foresee()

    def _foresee(self) -> None:
        d, records = self._shape.dimension, self._bases[-50:] + self._cones[-50:]
        indices = [record[0 if i < min(len(self._bases), 50) else 1] for i, record in enumerate(records)]
        self._run.outlook = sum(costs.vertex_cone(d, index) for index in indices) * self._splits / costs.TERM

    def status(self) -> Status:
        return Status(
            "cones", self.tally.nanoseconds // costs.TERM, is_empty=not (self._bases or self._cones)
        )

    def snapshot(self, unfinished: Sequence[BrionTask]) -> Json:
        bases = self._bases + [basis for task in unfinished for basis in task.bases]
        cones = self._cones + [cone for task in unfinished for cone in task.cones]
        return {
            "polyhedron": self._polyhedron._asdict(),
            "work": -(-self.tally.nanoseconds // 1000),
            "bases": [Basis(basis, self._shape).tight for basis in bases],
            "cones": [list(Cone.of(cone, self._shape.dimension, self.moduli)) for cone in cones],
        }

    def restore(self, snapshot: Json) -> None:
        moduli = tuple(snapshot.get("primes", self.moduli))
        self._begin(PushedPolyhedron(**snapshot["polyhedron"]), moduli, snapshot["bases"], snapshot["cones"])
        self.tally = Tally(nanoseconds=1000 * snapshot["work"])


class SumJob(BrionJob):
    """The sum of the cones' values, modulo primes."""

    _kind = Summation

    def snapshot(self, unfinished: Sequence[BrionTask]) -> Json:
        tally = self.tally
        return super().snapshot(unfinished) | {
            "primes": self.moduli,
            "sums": list(tally.sums.items()),
            "vertices": list(tally.vertices.items()),
            "threshold": tally.threshold,
            "evaluated": tally.cones,
            "obstacle": tally.obstacle,
        }

    def restore(self, snapshot: Json) -> None:
        super().restore(snapshot)
        tally = self.tally
        tally.sums, tally.vertices = dict(snapshot["sums"]), Counter(dict(snapshot["vertices"]))
        tally.threshold, tally.cones = snapshot["threshold"], snapshot["evaluated"]
        tally.obstacle = snapshot["obstacle"]


class ListJob(BrionJob):
    """The list of the cones. A snapshot has the sign, the apex and the edges of each."""

    _kind = Listing

    def snapshot(self, unfinished: Sequence[BrionTask]) -> Json:
        leaves = [
            [c, apex, [m for m, _, _ in edges]] for top, edges in self.tally.terms for apex, c in top.items()
        ]
        return super().snapshot(unfinished) | {"leaves": leaves}

    def restore(self, snapshot: Json) -> None:
        super().restore(snapshot)
        self.tally.terms = [
            Term({tuple(apex): sign}, tuple([(tuple(edge), 1, 1) for edge in edges]))
            for sign, apex, edges in snapshot["leaves"]
        ]
