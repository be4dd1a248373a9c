"""The walk, depth first, from vertices to their tangent cones and from those to unimodular ones."""

from array import array
from collections.abc import Sequence

from macmahon import costs
from macmahon.engines.barvinok.cone_records import HEADER
from macmahon.engines.barvinok.cycle_sums import CycleSums, generator, support, waves
from macmahon.engines.barvinok.pushed_polyhedron import PushedPolyhedron
from macmahon.engines.barvinok.signed_decomposition import echelon_form, split
from macmahon.engines.barvinok.tally import LONGEST_PERIOD, Tally
from macmahon.engines.barvinok.tangent_cones import TangentCones
from macmahon.loops.words import Record
from macmahon.polyhedra.pivoting import Shape, children
from macmahon.rational.modular.todd_sums import SIDE_BY_SIDE, ToddSums
from macmahon.rational.polynomials import oriented
from macmahon.terms import RATIONALS, Term

_MOST_WAITING = 1 << 16
"""Entries of unimodular cones that wait for more to be evaluated beside them."""


class Traversal:
    """One stretch of the walk. A subclass says what becomes of the unimodular cones."""

    def __init__(self, polyhedron: PushedPolyhedron, shape: Shape, moduli: tuple[int, ...]) -> None:
        self._shape, self.moduli, self.tally = shape, moduli, Tally()
        self._tangent_cones = TangentCones(shape, polyhedron.congruences, polyhedron.parameters, moduli)
        self.dimension, self.forms = polyhedron.dimension, len(moduli)
        self.samples = self.dimension * polyhedron.parameters + 1
        """A vertex's share is a quasipolynomial in ``n``, which the values in so many periods determine."""
        self._searched_index = costs.searched_index(self.dimension, in_words=bool(moduli[0]))
        self._vertex_cost = costs.LOOP.vertex + costs.LOOP.table_entry * shape.height * shape.width
        self._split_cost, self._entry_cost = costs.LOOP.split, costs.LOOP.cone_entry
        self._search_cost = costs.LOOP.searched_entry * self.dimension / 2
        self._cycles_from = costs.cycles_from(self.dimension)
        self._leaves: dict[int, Record] = {}
        self._vertices: dict[int, int] = {}
        self._scratch = array("q")
        self.nanoseconds = 0.0

    def run(self, bases: list[Record], cones: list[Record], nanoseconds: float, longest: float) -> Tally:
        """Work for about so long, and on one cone for no more than the longest.

        What is still to do stays in the lists; a basis stands for its subtree.
        """
        self.allowed = longest
        while (cones or bases) and self.nanoseconds < nanoseconds:
            if not cones:
                self._visit(bases.pop(), bases, cones)
                continue
            cone = cones.pop()
            period = cone[2]
            if (leaves := self._leaves.get(period)) is None:
                leaves = self._leaves[period] = array("q") if self.moduli[0] else []
            if cone[1] == 1:
                leaves.extend(cone)
            else:
                self._decompose(cone, cones, leaves)
            if len(leaves) >= min(
                SIDE_BY_SIDE * self.forms * (self.dimension + period + 2) * 2, _MOST_WAITING
            ):
                self.finish(self._leaves.pop(period), period)
        for key, leaves in self._leaves.items():
            self.finish(leaves, key)
        self.tally.vertices.update(self._vertices)
        self.tally.nanoseconds = int(self.nanoseconds) + 1
        return self.tally

    def _visit(self, basis: Record, bases: list[Record], cones: list[Record]) -> None:
        period = self._tangent_cones.period(basis)
        if period > LONGEST_PERIOD:
            self.tally.obstacle = "long period"
            bases.clear()
            return
        cone, threshold = self._tangent_cones.at(basis, period)
        if threshold:
            self.tally.threshold = max(self.tally.threshold, threshold)
        self._vertices[period] = self._vertices.get(period, 0) + 1
        bases += children(basis, self._shape)
        cones.append(cone)
        self.nanoseconds += self._entry_cost * len(cone)
        self.nanoseconds += self._vertex_cost * (costs.LOOP.long_integers if type(basis) is list else 1)

    def _decompose(self, cone: Record, cones: list[Record], leaves: Record) -> None:
        if cone[3] > 1:
            cone = echelon_form(cone, self.dimension, self.forms)
        if cone[1] * cone[2] > self._cycles_from and self.sum_directly(cone):
            return
        written = split(cone, self.dimension, self.forms, self._searched_index, cones, leaves, self._scratch)
        self.nanoseconds += self._split_cost + self._entry_cost * written
        if cone[1] <= self._searched_index:
            self.nanoseconds += self._search_cost * cone[1]
        else:
            self.nanoseconds += costs.lattice_reduction(self.dimension, cone[1])
            self.nanoseconds += self._entry_cost * written * costs.LOOP.long_integers

    def size(self, period: int) -> int:
        """Of the record of a unimodular cone."""
        return HEADER + self.forms * (self.dimension + period + 2)

    def sum_directly(self, cone: Record) -> bool:
        """Add a cone to the tally without splitting it, if that pays."""
        return False

    def finish(self, leaves: Record, period: int) -> None:
        """Add unimodular cones, whose records follow one another, to the tally."""
        raise NotImplementedError


class Summation(Traversal):
    """Adds up the cones' values at 1 modulo primes. The one form is the direction in which ``x`` nears 1."""

    def __init__(self, polyhedron: PushedPolyhedron, shape: Shape, primes: tuple[int, ...]) -> None:
        super().__init__(polyhedron, shape, primes)
        self._todd = ToddSums(self.dimension, self.samples, primes)
        self._sums: dict[int, Record] = {}
        self._limits: dict[tuple[int, int, int], float] = {}

    def run(self, bases: list[Record], cones: list[Record], nanoseconds: float, longest: float) -> Tally:
        tally = super().run(bases, cones, nanoseconds, longest)
        for period, sums in self._sums.items():
            length = self.samples * period
            tally.sums[period] = [sums[i : i + length].tolist() for i in range(0, len(sums), length)]
        return tally

    def _sums_of(self, period: int) -> Record:
        if period not in self._sums:
            self._sums[period] = array("q", [0]) * (self.forms * self.samples * period)
        return self._sums[period]

    def sum_directly(self, cone: Record) -> bool:
        d, index, period = self.dimension, cone[1], cone[2]
        congruences, points = cone[self.size(period) :], period * self.samples
        limit = self._time_for_waves(index, period, support(congruences, d, d + period))
        if not limit or (congruence := generator(congruences, d + period, index)) is None:
            return False
        if (cost := costs.wave_sum(d, waves(congruence, d, index), points, self.forms)) > limit:
            return False
        CycleSums(cone, congruence, d, self.samples).add_to(self._sums_of(period), self.moduli)
        self.nanoseconds += cost
        return True

    def _time_for_waves(self, index: int, period: int, slacks: int) -> float:
        """Nanoseconds within which they beat splitting, or 0 if they are not likely to."""
        if (limit := self._limits.get((index, period, slacks))) is None:
            shape = index, period * self.samples, self.forms
            limit = min(self.allowed, costs.splitting(self.dimension, slacks, *shape))
            limit = self._limits[index, period, slacks] = limit * (
                costs.cycle_sum(self.dimension, *shape) <= limit
            )
        return limit

    def finish(self, leaves: Record, period: int) -> None:
        d, size = self.dimension, self.size(period)
        self._todd.add(self._sums_of(period), leaves, size, HEADER, d + period + 2, period)
        self.tally.cones += len(leaves) // size
        self.nanoseconds += costs.todd_series(d, period * self.samples) * self.forms * (len(leaves) // size)


class Listing(Traversal):
    """Lists the cones as terms. The forms are the coordinates, then 1, to show their common factor."""

    def finish(self, leaves: Record, period: int) -> None:
        d, size = self.dimension, self.size(period)
        for start in range(0, len(leaves), size):
            scale, end = leaves[start + size - 3], start + size - d - 3
            columns = (leaves[start + HEADER + j : end : d + 3] for j in range(d + 1))
            *edges, apex = (tuple(c if scale == 1 else [e // scale for e in c]) for c in columns)
            term = Term({apex: leaves[start]}, tuple([(edge, 1, 1) for edge in edges]))
            self.tally.terms.append(oriented(term, _is_small, RATIONALS))  # so that like terms meet
        self.nanoseconds += costs.TERM * (len(leaves) // size)


def _is_small(monomial: Sequence[int]) -> bool:
    return next(filter(None, reversed(monomial))) > 0
