"""Meeting in the middle: the partial sums of some equations are listed from both ends, and then matched.

Horowitz and Sahni, "Computing partitions with applications to the knapsack problem" (1974). The end that
looks the cheaper takes the next unknown. Only the states from the first end are sorted, since the others are
looked up.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import accumulate
from math import isqrt
from typing import NamedTuple, TypeVar

from macmahon import costs
from macmahon.engines.enumeration.boxes import Box
from macmahon.engines.enumeration.cuts import CutPlan
from macmahon.engines.enumeration.state_loop import ADVANCE, ENTER, FIELDS, LIMB_BITS
from macmahon.limits import current, require
from macmahon.loops.words import Record, narrowed
from macmahon.terms import Polynomial

_WORD = 1 << 61
_HALTED = 1 << 100
"""The growth of an end whose next table would be past the limit."""

_Entry = TypeVar("_Entry")


class StateTable(NamedTuple):
    """States with their numbers of ways, as `state_loop` has them."""

    record: Record
    limbs: int

    @property
    def states(self) -> int:
        return len(self.record) // (self.limbs + 1)

    def bits(self) -> int:
        """Of the greatest number of ways."""
        tops = (max(self.record[k :: self.limbs + 1]) for k in range(self.limbs, 0, -1))
        return next(
            (self.limbs - k) * LIMB_BITS + int(top).bit_length() for k, top in enumerate(tops, 1) if top
        )

    def items(self) -> Iterator[tuple[int, int]]:
        """The key of each state, and its number of ways."""
        step = self.limbs + 1
        ways = self.record[self.limbs :: step]
        for k in range(self.limbs - 1, 0, -1):
            ways = [(high << LIMB_BITS) + low for high, low in zip(ways, self.record[k::step])]
        return zip(self.record[::step], ways)


class Halves(NamedTuple):
    """The cut that each end has reached, with its table."""

    cuts: tuple[int, int]
    tables: tuple[StateTable, StateTable]
    following: StateTable | None = None
    """The next table of the end in turn, as far as it has come: up to a state, and to a value at that."""
    position: int = 0
    value: int = 0
    growth: tuple[int, int] = (100, 100)
    """Of each end's states in its last steps, in percent."""

    @staticmethod
    def of(plan: CutPlan) -> Halves:
        origin = StateTable(array("q", [0, 1]), 1)
        return Halves((0, len(plan.columns)), (origin, origin))

    @property
    def end(self) -> int:
        return int(self.tables[1].states * self.growth[1] < self.tables[0].states * self.growth[0])

    @property
    def have_met(self) -> bool:
        return self.cuts[0] == self.cuts[1] or not self.tables[self.end].states

    @property
    def size(self) -> int:
        return sum(len(table.record) for table in (*self.tables, self.following) if table)

    def advanced(self, plan: CutPlan, nanoseconds: float) -> tuple[Halves, float]:
        """After one more unknown, or after about so long. Also the time that it took."""
        end, (stage, values) = self.end, _stage(plan, self)
        source, in_words = self.tables[end], type(stage) is not list
        if self.following is None:
            limbs = (source.bits() + (values * source.states).bit_length()) // LIMB_BITS + 1
            following = StateTable(stage[:0], limbs)
        else:
            following = self.following
        old = narrowed(source.record) if in_words else list(source.record)
        each = costs.state_step(len(stage) // FIELDS, following.limbs, in_words=in_words)
        (target, limbs), count, position, steps = following, following.states, self.position, 0
        allowed, most = int(nanoseconds / each) + 1, current().expansion
        while position < source.states and steps < allowed:
            if count > most and self.growth[1 - end] != _HALTED:  # the other end may get through
                growth = _with(self.growth, end, _HALTED)
                return Halves(self.cuts, self.tables, growth=growth), each * steps
            require("expansion", count, "The partial sums")
            room = min(max(2 * count, source.states * 3 // 2, 64), most + 1)
            target = target + _zeros(stage, (room - count) * (limbs + 1))
            slots = array("i", [0]) * (1 << (room * 3 // 2).bit_length())
            ENTER.on(stage)(target, limbs, count, slots)
            position, count, made = ADVANCE.on(stage)(
                stage, old, source.limbs, position, target, limbs, count, slots, allowed - steps
            )
            del target[count * (limbs + 1) :]
            steps += made
        spent = costs.state_stage(len(plan.cuts[0].ranges[0]), len(target) + len(old)) + each * steps
        if position < source.states:
            return self._replace(
                following=StateTable(target, limbs), position=position, value=stage[0]
            ), spent
        growth = _with(self.growth, end, max(isqrt(100 * count * self.growth[end] // source.states), 100))
        cuts = _with(self.cuts, end, self.cuts[end] + 1 - 2 * end)
        return Halves(cuts, _with(self.tables, end, StateTable(target, limbs)), growth=growth), spent

    def ahead(self, plan: CutPlan) -> float:
        """A guess at the nanoseconds that are left, if the states go on growing for a while."""
        if self.have_met:
            states = self.tables[0].states + self.tables[1].states
            return costs.matching(states, states * (len(plan.cuts[0].ranges[0]) > plan.rank), 0)
        (stage, values), states = _stage(plan, self), self.tables[self.end].states
        left, values = (self.cuts[1] - self.cuts[0] - 1) / 2, min(values, 10**30)
        growth = min((min(self.growth[self.end], 1000) / 100) ** min(left, 30), 10)
        if self.following:  # this step may be seen to grow faster than those before it
            growth = max(growth, self.following.states / self.position if self.position else values)
        steps = states - self.position + states * growth * left
        each = costs.state_step(len(stage) // FIELDS, 1, in_words=type(stage) is not list)
        return steps * (values / 2 + 1) * each

    def matched(self, plan: CutPlan) -> tuple[Polynomial, float]:
        """The sum, once they have met, and the time that it took."""
        end, ranges = int(self.tables[1].states < self.tables[0].states), plan.cuts[self.cuts[0]].ranges
        few, many, mask = self.tables[end], self.tables[1 - end], (1 << _shifts(ranges[0])[plan.rank]) - 1
        if len(ranges[0]) == plan.rank:
            known = dict(few.items())
            count = sum([ways * known[key] for key, ways in many.items() if key in known])
            return {(): count} if count else {}, costs.matching(few.states + many.states, 0, 0)
        by_sums: dict[int, list[tuple[int, int]]] = {}
        for key, ways in few.items():
            by_sums.setdefault(key & mask, []).append((key, ways))
        found = [(key, ways) for key, ways in many.items() if key & mask in by_sums]
        pairs = sum(len(by_sums[key & mask]) for key, _ in found)
        require("expansion", pairs, "The pairs of partial sums")
        # In digits as wide as a pair's exponents, its monomial is the sum of two integers.
        lows = [last[0] - first[1] for first, last in zip(*ranges)][plan.rank :]
        wide = _shifts(
            [(last[0] - first[1], last[1] - first[0]) for first, last in zip(*ranges)][plan.rank :]
        )
        widened = [_widening(ranges[side], plan.rank, wide, side) for side in (end, 1 - end)]
        partners = {
            sums: [(widened[0](key), ways) for key, ways in by_sums[sums]]
            for sums in {key & mask for key, _ in found}
        }
        total, listed = Counter[int](), len(found) + sum(map(len, partners.values()))
        for key, ways in found:
            monomial = widened[1](key)
            for other, more in partners[key & mask]:
                total[monomial + other] += ways * more
        digits = list(zip(lows, wide, wide[1:]))
        polynomial = {tuple([low + (m % (1 << b) >> a) for low, a, b in digits]): c for m, c in total.items()}
        return polynomial, costs.matching(few.states + many.states, listed, pairs + len(total) * len(digits))


def _widening(ranges: Box, rank: int, wide: list[int], end: int) -> Callable[[int], int]:
    """A key's exponents in wider digits. The first end has their negatives, so it counts from the top."""
    shifts = _shifts(ranges)[rank:]
    digits = [(a, (1 << b - a) - 1, to) for a, b, to in zip(shifts, shifts[1:], wide)]
    top = sum(high - low << to for (low, high), to in zip(ranges[rank:], wide))

    def widened(key: int) -> int:
        monomial = sum([(key >> shift & mask) << to for shift, mask, to in digits])
        return monomial if end else top - monomial

    return widened


def _with(pair: tuple[_Entry, _Entry], end: int, entry: _Entry) -> tuple[_Entry, _Entry]:
    return (pair[0], entry) if end else (entry, pair[1])


def _zeros(like: Record, count: int) -> Record:
    return ([0] if type(like) is list else array("q", [0])) * count


def _shifts(ranges: Box) -> list[int]:
    """Where each digit of a key begins, and where the last ends."""
    return [0, *accumulate([(high - low).bit_length() for low, high in ranges])]


def _stage(plan: CutPlan, halves: Halves) -> tuple[Record, int]:
    """The next step of the end in turn, and the most values that it tries at a state."""
    end = halves.end
    cut = halves.cuts[end]
    before, after = plan.cuts[cut], plan.cuts[cut + 1 - 2 * end]
    rates = {i: c if end else -c for i, c in plan.columns[cut - end]}
    old, new, bound = before.ranges[end], after.ranges[end], plan.bounds[cut - end]
    old_shifts, new_shifts = _shifts(old), _shifts(new)
    places = {i: k for group in (() if end else after.classes) for k, i in enumerate(group)}
    others = [i for i, pair in enumerate(old) if i in rates or pair[0] != pair[1] or pair != new[i]]
    stage = [halves.value, bound]
    for i in {**places, **dict.fromkeys(others)}:
        mask, span = (1 << old_shifts[i + 1] - old_shifts[i]) - 1, new[i][1] - new[i][0]
        stage += old_shifts[i], mask, old[i][0] - new[i][0], rates.get(i, 0), span, new_shifts[i]
        stage += places.get(i, 0), 0, 0
    values = min([bound, *((new[i][1] - new[i][0]) // abs(c) for i, c in rates.items())]) + 1
    largest = max(map(abs, stage)) + (bound + 1) * max(map(abs, rates.values()), default=0)
    fits = max(largest, 1 << old_shifts[-1], 1 << new_shifts[-1]) <= _WORD
    return array("q", stage) if fits else stage, values
