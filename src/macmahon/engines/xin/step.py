# cython: infer_types=False, overflowcheck=True, boundscheck=True, wraparound=True
"""The constant term in one variable, read off the partial fractions of each term.

Let ``A(λ)`` be the numerator over a group of factors. If the term vanishes at ``λ = ∞``, its constant term
is ``Σ A(0)`` over the groups that expand in powers of λ, which the paper says *contribute*. If it vanishes
at ``λ = 0``, it is ``-Σ A(0)`` over the others. Each monomial of the numerator meets one condition at least.
A term that is finite at ``∞`` or at ``0`` may use that formula too, with its value there added.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from itertools import combinations
from math import gcd
from typing import Any, NamedTuple, Protocol

from macmahon import costs, limits
from macmahon.engines.xin.methods.section import multiplied
from macmahon.engines.xin.packed_terms import (
    Denominator,
    Graded,
    Level,
    Live,
    Numerator,
    PartitionCounts,
    Partitions,
    Turned,
    turned,
)
from macmahon.engines.xin.pole import Group, Pole, group_of, parallel_groups
from macmahon.engines.xin.setting import Choice, Setting


class OverAllowanceError(Exception):
    """The step would take more work than it was allowed."""


class Side(NamedTuple):
    """Groups whose contributions, times ``sign``, sum to the constant term of a part of the numerator."""

    groups: list[Group]
    numerator: Graded
    sign: int
    degree: int
    """That of the denominator at ∞ for the sign 1, and at 0 for the sign -1."""

    @property
    def at_the_limit(self) -> list[tuple[int, Any]]:
        """The monomials with which the term has a value there other than 0."""
        return [(m, c) for m, d, c in self.numerator if d == self.degree]


class Methods(Protocol):
    """The ways to find the contribution of one pole. They call back into the step."""

    def select(self, step: Step, pole: Pole) -> Callable[[Step, Pole], None]: ...
    def cost(self, group: Group, factors: list[Live]) -> int: ...


class Step:
    """Eliminates one variable from terms, and collects the results in ``out``."""

    def __init__(
        self,
        methods: Methods,
        setting: Setting,
        choice: Choice,
        later: Iterable[int],
        allowance: float,
        counts: PartitionCounts,
    ) -> None:
        self.packing, self.ring, self.symbols = setting.packing, setting.ring, setting.symbols
        self.method, self.folded = setting.method, setting.folded
        self.degree = self.packing.reader(choice.position)
        self._cost, self._select = methods.cost, methods.select
        self.out: Level = {}
        self.work, self._weight = 0, 1
        self.used: set[str] = set()
        self.counts = counts
        self.wanted: set[Partitions] = set()
        self._allowance, self._capacity = allowance, limits.current().expansion
        self._is_small = setting.smallness(choice.ranking)
        self._is_live = self.packing.detector(later)
        self._untouched: dict[int, int] = {}
        self._inherited: Hashable = self.ring.one

    def apply(self, denominator: Denominator, inherited: Hashable, numerator: Numerator, height: int) -> None:
        """Add the constant term of one term to ``out``. No exponent of the term is above ``height``."""
        graded, factors = self.enter(denominator, inherited, numerator)
        self.work += len(denominator) // costs.MONOMIALS_PER_TERM
        self._weight = (
            self.ring.weight(numerator) + self.packing.size * self.packing.width // costs.BITS_PER_TERM
        )
        if not factors:
            self.emit([(m, c) for m, d, c in graded if not d], (), 1)
            return
        self.packing.reserve(height * height)
        graded, groups, height = self.grouped(graded, factors, height)
        for side in self.sides(graded, groups):
            self.contribute_each(side, groups, height)

    def enter(
        self, denominator: Denominator, inherited: Hashable, numerator: Numerator
    ) -> tuple[Graded, list[Live]]:
        """Start on a term: set aside the factors without the variable, and give the rest with degrees."""
        degree, factors = self.degree, []
        self._untouched, self._inherited = {}, inherited
        for m, e in denominator:
            if b := degree(m):
                factors.append((m, b, e))
            else:
                self._untouched[m] = e
        return self.graded(numerator), factors

    def graded(self, numerator: Numerator) -> Graded:
        degree = self.degree
        return [(m, degree(m), c) for m, c in numerator.items()]

    def sides(self, numerator: Graded, groups: list[Group]) -> list[Side]:
        """Share the numerator between the two formulas, as cheaply as their conditions allow."""
        factors = [factor for group in groups for factor in group.factors]
        small: list[Group] = []
        large: list[Group] = []
        small_cost = large_cost = 0
        for group in groups:
            if self._is_small(group.monomial):
                small.append(group)
                small_cost += self._cost(group, factors)
            else:
                large.append(group)
                large_cost += self._cost(group, factors)
        top = sum(b * e for _, b, e in factors if b > 0)
        bottom = sum(b * e for _, b, e in factors if b < 0)
        degrees = [d for _, d, _ in numerator]
        is_forced = self.method in ("contributing", "complementary")
        low, high = min(degrees, default=0), max(degrees, default=0)
        # A finite value at 0 or ∞ is one more term, which may open the cheaper formula.
        first = bottom + (is_forced or large_cost + 1 >= small_cost)
        last = top - (is_forced or small_cost + 1 >= large_cost)
        needs_small, needs_large = low < first, high > last
        if is_forced:
            prefer_small = self.method == "contributing"
        elif needs_small != needs_large:
            prefer_small = needs_small
        else:
            prefer_small = small_cost < large_cost
        if prefer_small and not needs_large:
            return [Side(small, numerator, 1, top)]
        if not prefer_small and not needs_small:
            return [Side(large, numerator, -1, bottom)]
        cut = last + 1 if prefer_small else first
        return [
            Side(small, [entry for entry in numerator if entry[1] < cut], 1, top),
            Side(large, [entry for entry in numerator if entry[1] >= cut], -1, bottom),
        ]

    def contribute_each(self, side: Side, groups: list[Group], height: int) -> None:
        if monomials := side.at_the_limit:
            large = [(m, e) for group in groups for m, b, e in group.factors if b * side.sign > 0]
            shift, order = sum(m * e for m, e in large), sum(e for _, e in large)
            self.packing.reserve(height * (order + 1))
            self.emit([(m - shift, c) for m, c in monomials], (), -1 if order % 2 else 1)
        for group in side.groups if side.numerator else ():
            others = [factor for other in groups if other is not group for factor in other.factors]
            self.contribute(Pole(side.numerator, group, others, [], side.sign, height))

    def contribute(self, pole: Pole) -> None:
        """Add ``A(0)`` for one pole to ``out``."""
        method = self._select(self, pole)
        self.used.add(method.__name__)
        method(self, pole)

    def grouped(self, numerator: Graded, factors: list[Live], height: int) -> tuple[Graded, list[Group], int]:
        """The term with its factors in coprime groups, and a new bound on its exponents."""
        groups = parallel_groups(factors)
        while self.symbols and (pair := self._sharing_a_root(groups, height)):
            # With the coefficients' values the groups have a common multiple. Raise the second to it.
            first, second = pair
            degree = first.degree // gcd(first.degree, second.degree) * second.degree
            height *= 2 * degree * (second.order + 1)
            self.packing.reserve(height * height)
            common, raised = first.monomial * (degree // first.degree), []
            for m, b, e in second.factors:
                numerator = multiplied(self, numerator, (m, b, e), degree // abs(b), None)
                raised.append((common, degree, e) if b > 0 else (-common, -degree, e))
            merged = group_of(first.factors + raised)
            groups = [merged, *(group for group in groups if group is not first and group is not second)]
        return numerator, groups, height

    def _sharing_a_root(self, groups: list[Group], height: int) -> tuple[Group, Group] | None:
        assert self.symbols is not None
        self.packing.reserve(2 * height * max(group.degree for group in groups) ** 2)
        pairs = combinations(groups, 2)
        return next(((f, g) for f, g in pairs if self.symbols.share_a_root(self.packing, f[:2], g[:2])), None)

    def has_parallel_factor(self, pole: Pole) -> bool:
        """Whether another factor differs from a power of the pole in its coefficient alone."""
        if self.symbols is None:
            return False
        self.packing.reserve(2 * pole.height * pole.height)
        own = pole.group[:2]
        return any(self.symbols.ratio(self.packing, own, (m, b)) is not None for m, b, _ in pole.others)

    def spend(self, work: int) -> None:
        """Count work, in units of one emitted term, before doing it."""
        self.work += work * self._weight
        if self.work > self._allowance:
            raise OverAllowanceError
        if len(self.out) > self._capacity:
            raise limits.exceeded("expansion", "The partial fractions of one term")

    def emit(self, numerator: list[tuple[int, Any]], factors: Iterable[tuple[int, int]], sign: int) -> None:
        """Add a term free of the variable to ``out``, times the factors that were set aside."""
        self.spend(1 + len(numerator) // costs.MONOMIALS_PER_TERM)
        if numerator:
            live, free, shift, turn = self.turned(factors)
            total = self.numerator_of(live, free)
            for m, c in numerator:
                m += shift
                if sign == turn:
                    total[m] = total[m] + c if m in total else c
                else:
                    total[m] = total[m] - c if m in total else -c

    def turned(self, factors: Iterable[tuple[int, int]]) -> Turned:
        """The factors of a result, with those that were set aside."""
        return turned(factors, self._is_live, self._untouched.copy())

    def numerator_of(self, live: Denominator, free: Denominator) -> Numerator:
        """Where the results with these factors add up."""
        return self.out.setdefault(live, {}).setdefault((self._inherited, free), {})
