# cython: overflowcheck=True
"""The constant term in one variable, read off the partial fractions of each term.

Let ``A(λ)`` be the numerator over a group of factors. If the term vanishes at ``λ = ∞``, its constant term
is ``Σ A(0)`` over the groups that expand in powers of λ, which the paper says *contribute*. If it vanishes
at ``λ = 0``, it is ``-Σ A(0)`` over the others. Each monomial of the numerator meets one condition at least.
A term that is finite at ``∞`` or at ``0`` may use that formula too, with its value there added.
"""

from __future__ import annotations

from macmahon import costs
from macmahon.engines.xin.rules import StepRules

from . import euclid, folding, poles, repeated, section, selection
from .bezout import bezout
from .cells import Cells
from .denumerant import denumerant
from .numerators import Numerator
from .poles import Contributions, FactorGroup, LiveFactor, Pole
from .terms import FactorStack, TermTable

_POLE_COST, _FACTOR_COST = costs.KERNEL.pole, costs.KERNEL.factor
_UNCHECKED = 100_000
"""Results of one term. Fewer are not held against the limit on expansion."""


class Side:
    """Groups whose contributions, times ``sign``, sum to the constant term of a part of the numerator."""

    def __init__(self) -> None:
        self.groups: list[FactorGroup] = []
        self.numerator: Numerator | None = None
        self.sign = self.degree = 0
        """The degree is that of the denominator at ∞ for the sign 1, and at 0 for the sign -1."""
        self.cost = 0.0


class EliminationStep(Contributions):
    """Eliminates one variable from terms."""

    def __init__(self, out: TermTable, rules: StepRules) -> None:
        Contributions.__init__(self, out, rules.position, rules.counts)
        self.used: set[str] = set()
        self._forced, self._symbols, self._is_small = rules.method, rules.symbols, rules.is_small
        self._ranking, self._directions, self._places = Cells(), Cells(), Cells()
        for position, sign in rules.ranking or ():
            self._ranking.append(position)
            self._ranking.append(sign)
        self._small, self._large = Side(), Side()
        self._small.sign, self._large.sign = 1, -1
        self._before = 0

    def apply_to(self, source: TermTable, classes: list[list[int]], enough: float) -> int:
        """Take classes of like terms in turn, until the meter shows so much. Gives how many it took."""
        for done in range(len(classes)):
            if done and self.table.work > enough:
                return done
            members = classes[done]
            term = members[0]
            self.stack.unwind(0)
            if self.table.folded < 0:
                numerator = source.taken(term)
            elif (fraction := folding.class_sum(source, members)) is not None:
                fraction.push_poles(self.stack)
                numerator = fraction.numerator
            else:
                continue
            self._split(self._factors(source, term, self.stack), numerator)
        return len(classes)

    def _factors(self, source: TermTable, term: int, stack: FactorStack | None) -> list[LiveFactor]:
        """The factors of a term that hold the variable. The others go on the stack, unless they fold."""
        factors = []
        for i in range(source.starts.at[term], source.starts.at[term + 1]):
            m = source.monomial(i)
            if b := self.degree(m):
                factors.append(poles.live_factor(m, b, source.power(i)))
            elif stack is not None and not self.table.folded_degree(m):
                stack.push(m, source.power(i))
        return factors

    def _split(self, factors: list[LiveFactor], numerator: Numerator) -> None:
        self.untouched, self._before = self.stack.height(), self.out.count
        self.table.spend(_POLE_COST * (1 + len(factors) / 4) + _FACTOR_COST * 4 * self.untouched)
        if not factors:
            self.emit(numerator, 0, 1)
            return
        groups = self._parallel_groups(factors)
        if self._symbols is not None:
            numerator = self._make_coprime(numerator, groups)
        self._share(numerator, groups)
        self._contribute_side(self._small, groups)
        self._contribute_side(self._large, groups)

    def _share(self, numerator: Numerator, groups: list[FactorGroup]) -> None:
        """Share the numerator between the two formulas, as cheaply as their conditions allow."""
        small, large, factors = self._small, self._large, _factors_beside(groups, None)
        small.groups, small.numerator, small.degree, small.cost = [], None, 0, 0.0
        large.groups, large.numerator, large.degree, large.cost = [], None, 0, 0.0
        for group in groups:
            side = small if self.is_small(group.monomial) else large
            side.groups.append(group)
            side.cost += selection.cost(group, factors)
        for factor in factors:
            side = small if factor.degree > 0 else large
            side.degree += factor.degree * factor.power
        is_forced = self._forced == "contributing" or self._forced == "complementary"
        # A finite value at 0 or ∞ is one more term, which may open the cheaper formula.
        first = large.degree + (is_forced or large.cost + 1 >= small.cost)
        last = small.degree - (is_forced or small.cost + 1 >= large.cost)
        needs_small = needs_large = False
        for i in range(numerator.size):
            d = self.degree(numerator.monomial(i))
            needs_small, needs_large = needs_small or d < first, needs_large or d > last
        if is_forced:
            prefer_small = self._forced == "contributing"
        else:
            prefer_small = needs_small if needs_small != needs_large else small.cost < large.cost
        if prefer_small and not needs_large:
            small.numerator = numerator
        elif not prefer_small and not needs_small:
            large.numerator = numerator
        else:
            cut = last + 1 if prefer_small else first
            for i in range(numerator.size):
                side = small if self.degree(numerator.monomial(i)) < cut else large
                if side.numerator is None:
                    side.numerator = Numerator(self.table)
                side.numerator.append(numerator, i, 0, 0, 0)

    def _contribute_side(self, side: Side, groups: list[FactorGroup]) -> None:
        if (numerator := side.numerator) is None:
            return
        side.numerator = None
        if self._has_limit(numerator, side.degree):
            shift, sign, value = 0, 1, Numerator(self.table)
            for factor in _factors_beside(groups, None):
                if (factor.degree > 0) == (side.sign > 0):
                    shift = self.table.product(shift, -factor.power, factor.monomial)
                    sign = -sign if factor.power & 1 else sign
            for i in range(numerator.size):
                if self.degree(numerator.monomial(i)) == side.degree:
                    value.append(numerator, i, 0, 0, shift)
            self.emit(value, 0, sign)
        for group in side.groups:
            self.contribute(poles.pole_of(numerator, group, _factors_beside(groups, group), [], side.sign))

    def _has_limit(self, numerator: Numerator, degree: int) -> bool:
        """Whether the term has a value other than 0 where its denominator has this degree."""
        for i in range(numerator.size):  # noqa: SIM110  # a generator would not be compiled to C
            if self.degree(numerator.monomial(i)) == degree:
                return True
        return False

    def contribute(self, pole: Pole) -> None:
        self.table.spend(_POLE_COST * (1 + len(pole.others) / 4))
        if self.out.count - self._before > _UNCHECKED:
            self.require(self.out.count - self._before, "The partial fractions of one term")
        method = selection.method_for(self, pole, self._forced, self._symbols is not None)
        if (
            self._symbols is not None
            and pole.group.order == 1
            and method != "repeated"
            and self._has_twin(pole)
        ):
            method = "section"
        self.used.add(method)
        if method == "substitution" or method == "section":
            section.section(self, pole)
        elif method == "repeated":
            repeated.repeated(self, pole)
        elif method == "euclid":
            euclid.euclid(self, pole)
        elif method == "multiplier":
            euclid.multiplier(self, pole)
        else:
            (bezout if method == "bezout" else denumerant)(self, pole)

    def contribute_all(
        self,
        numerator: Numerator,
        factors: list[LiveFactor],
        others: list[LiveFactor],
        rest: list[LiveFactor],
        sign: int,
    ) -> None:
        groups = self._parallel_groups(factors)
        if self._symbols is not None:
            numerator = self._make_coprime(numerator, groups)
        for group in groups:
            self.contribute(
                poles.pole_of(numerator, group, _factors_beside(groups, group) + others, rest, sign)
            )

    def is_small(self, m: int) -> bool:
        """Whether a monomial that holds the variable is small. The order is asked once for each."""
        if not (direction := self._directions.get(m)):
            if self._ranking.size:
                i = 0
                while not (entry := self.table.entry(m, self._ranking.at[i])):
                    i += 2
                direction = self._ranking.at[i + 1] if entry > 0 else -self._ranking.at[i + 1]
            elif self._is_small is not None:
                direction = 1 if self._is_small(self.table.exponents(m)) else -1
            else:
                direction = 1 if self.table.positive(m) == m else -1
            self._directions.put(m, direction)
        return direction > 0

    def _parallel_groups(self, factors: list[LiveFactor]) -> list[FactorGroup]:
        """Factors with proportional exponents are the only ones that can share a root."""
        found: list[list[LiveFactor]] = []
        for factor in factors:
            ray = self.table.ray(factor.monomial)
            if place := self._places.get(ray):
                parallel = found[place - 1]
                parallel.append(factor)
            else:
                found.append([factor])
                self._places.put(ray, len(found))
        for factor in factors:
            self._places.put(self.table.ray(factor.monomial), 0)
        return [poles.group_of(self.table, parallel) for parallel in found]

    def _make_coprime(self, numerator: Numerator, groups: list[FactorGroup]) -> Numerator:
        """Join the groups that share a root once the symbols have their values. Gives the new numerator."""
        while pair := self._sharing_a_root(groups):
            # With those values the groups have a common multiple. Raise the second to it.
            first, second = pair
            degree = first.degree // poles.gcd(first.degree, second.degree) * second.degree
            common, raised = self.table.product(0, degree // first.degree, first.monomial), []
            for factor in second.factors:
                numerator = section.multiplied(self, numerator, factor, degree // abs(factor.degree), 0)
                sign = 1 if factor.degree > 0 else -1
                raised.append(
                    poles.live_factor(self.table.product(0, sign, common), sign * degree, factor.power)
                )
            groups.remove(first)
            groups.remove(second)
            groups.insert(0, poles.group_of(self.table, first.factors + raised))
        return numerator

    def _sharing_a_root(self, groups: list[FactorGroup]) -> tuple[FactorGroup, FactorGroup] | None:
        assert self._symbols is not None
        seen: dict[int, list[FactorGroup]] = {}
        for second in groups:
            if not second.degree:
                raise OverflowError
            alike = seen.setdefault(self._direction(second.monomial), [])
            for first in alike:
                m, n = self.table.exponents(first.monomial), self.table.exponents(second.monomial)
                if self._symbols.share_a_root(m, first.degree, n, second.degree):
                    return first, second
            alike.append(second)
        return None

    def _has_twin(self, pole: Pole) -> bool:
        """Whether another factor differs from a power of the pole in its coefficient alone."""
        return self._direction(pole.group.monomial) in [
            self._direction(factor.monomial) for factor in pole.others
        ]

    def _direction(self, m: int) -> int:
        """The ray of a monomial without its symbols."""
        assert self._symbols is not None
        return self.table.ray(self.table.without(m, 0, len(self._symbols.values)))

    def estimate(self, sample: TermTable) -> float:
        """About how many terms the step would make of these."""
        total = 0.0
        for term in range(sample.count):
            factors = self._factors(sample, term, None)
            self.table.spend(
                _POLE_COST * len(factors) / 3
                + _FACTOR_COST * (sample.starts.at[term + 1] - sample.starts.at[term])
            )
            if factors:
                self._share(sample.numerators[term], self._parallel_groups(factors))
                total += 0 if self._small.numerator is None else self._small.cost
                total += 0 if self._large.numerator is None else self._large.cost
        return total

    def sides(self, source: TermTable, term: int) -> tuple[list[int], list[int]]:
        """The signs of the formulas that a term uses, and of those to which its value at ∞ or 0 is added."""
        signs, limits = list[int](), list[int]()
        if factors := self._factors(source, term, None):
            self._share(source.numerators[term], self._parallel_groups(factors))
            for side in (self._small, self._large):
                if side.numerator is not None:
                    signs.append(side.sign)
                    limits += [side.sign] * self._has_limit(side.numerator, side.degree)
        return signs, limits


def _factors_beside(groups: list[FactorGroup], left_out: FactorGroup | None) -> list[LiveFactor]:
    factors = []
    for group in groups:
        if group is not left_out:
            for factor in group.factors:
                factors.append(factor)
    return factors
