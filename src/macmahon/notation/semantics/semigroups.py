"""Membership in a numerical semigroup, from its Apéry set.

The least member in each class modulo one generator is found by the round robin of Böcker and Lipták, "A fast
and simple algorithm for the money changing problem" (2007). A number is a member if it is at least that.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import gcd
from operator import mul

from flint import fmpq

from macmahon.formulas import Atom, Connective, Formula, Partition, conjuncts, joined
from macmahon.limits import require
from macmahon.notation.semantics.linear import RationalRow, Unknowns, atom_of, difference, multiple
from macmahon.notation.semantics.meaning import negation
from macmahon.rows import ONE
from macmahon.runtime import Run


def in_semigroup(
    formula: Formula, bound: Collection[int], unknowns: Unknowns, work: int = 0
) -> Formula | None:
    """The formula with the bound unknowns eliminated, if they have lower bounds and one equation.

    They may have further rows among themselves, if so much ``work`` finds the generators of their solutions.
    """
    lows, equations, rows, others = dict[int, int](), list[Atom](), list[Atom](), list[Formula]()
    for part in conjuncts([formula]):
        if not isinstance(part, Atom):
            return None
        used = [(j, c) for j, c in part.form if c and j != ONE]
        if any(j in unknowns.functions for j, _ in used):
            return None
        if not any(j in bound for j, _ in used):
            others.append(part)
        elif any(j not in bound for j, _ in used):
            equations.append(part)
        elif len(used) == 1 and part.relation != "=" and used[0][1] > 0:
            [(j, c)] = used
            low = -((dict(part.form).get(ONE, 0) - (part.relation == ">")) // c)
            lows[j] = max(low, lows.get(j, low))
        else:
            rows.append(part)
    if not equations and len(rows) == 1:
        equations, rows = rows, []
    kinds = [(part.relation, part.modulus) for part in equations]
    if kinds != [("=", 0)] or lows.keys() != set(bound) or (rows and not work):
        return None
    terms = dict(equations[0].form)
    coins = [terms.pop(j, 0) for j in lows]
    total = difference({ONE: -sum(map(mul, coins, lows.values()))}, dict(terms))
    steps, starts = _generators(rows, lows, coins, work) if rows else (set(coins) - {0}, {0})
    if not steps or min(steps) < 0 < max(steps):
        return None
    unit = gcd(*steps) * (1 if min(steps) > 0 else -1)
    generators, classes, parts = sorted(c // unit for c in steps), dict[int, list[int]](), list[Formula]()
    for start in sorted(starts, reverse=unit < 0):
        classes.setdefault(start % unit, []).append(start)
    for members in classes.values():
        rest, offsets = difference(total, {ONE: members[0]}), [(c - members[0]) // unit for c in members]
        member = _member(multiple(rest, fmpq(1, unit)), generators, offsets, unknowns)
        parts.append(Connective("and", (*[atom_of(rest, "=", abs(unit))] * (abs(unit) > 1), member)))
    return joined("and", [*others, parts[0] if len(parts) == 1 else Partition("or", tuple(parts))])


def _generators(
    rows: list[Atom], lows: dict[int, int], coins: list[int], work: int
) -> tuple[set[int], set[int]]:
    """The values of a form on the steps between the solutions of some rows, and on their least solutions.

    Those are the Hilbert basis of the cone over them, at heights 0 and 1. Past the work, both are empty.
    """
    from macmahon.engines.triangulation.hilbert_bases import by_completion

    equations, size = [], len(lows) + 1 + len(rows)
    for i, (form, relation, modulus) in enumerate(rows):
        row = dict(form)
        linear = [row.get(j, 0) for j in lows]
        linear.append(row.get(ONE, 0) + sum(map(mul, linear, lows.values())) - (relation == ">"))
        slacks = [-(modulus or relation != "=") * (k == i) for k in range(len(rows))]
        equations.append((*(c % modulus if modulus else c for c in linear), *slacks))
    with Run(progress=False) as run:
        run.turn_end = work
        try:
            next(by_completion(equations, size, run))
        except StopIteration as end:
            values = [(vector[len(lows)], sum(map(mul, coins, vector))) for vector in end.value]
            return {c for height, c in values if c and not height}, {c for height, c in values if height == 1}
    return set(), set()


def _member(
    number: RationalRow, generators: Sequence[int], offsets: Sequence[int], unknowns: Unknowns
) -> Formula:
    """That a form is an offset plus a sum of generators, which are coprime. The least offset is 0.

    The classes are halved in turn.
    """
    if (m := generators[0]) == 1:
        return atom_of(number, ">=")
    least = _apery_set(generators, offsets)
    # In the order of the multiples of a generator, the least members rise by it in long runs.
    orders = (
        (g % m, _runs([least[k * g % m] for k in range(m)])) for g in (*generators, 1) if gcd(g, m) == 1
    )
    stride, runs = min(orders, key=lambda pair: len(pair[1]))
    require("cases", len(runs), "The classes of this semigroup")
    place = multiple(unknowns.function("mod", [multiple(number, fmpq(pow(stride, -1, m), m))]), m)

    def among(runs: Sequence[tuple[int, int, int]]) -> Formula:
        if len(runs) == 1:
            [(first, value, step)] = runs
            least = difference(multiple(place, step), {ONE: step * first - value})
            return atom_of(difference(number, least), ">=")
        half = len(runs) // 2
        late = atom_of(difference(place, {ONE: runs[half][0]}), ">=")
        halves = (negation(late), among(runs[:half])), (late, among(runs[half:]))
        return Partition("or", tuple(Connective("and", pair) for pair in halves))

    return among(runs)


def _apery_set(generators: Sequence[int], offsets: Sequence[int]) -> list[int]:
    """The least sum of an offset and of generators, in each class modulo the first generator."""
    m = generators[0]
    require("expansion", m * len(generators), "The Apéry set of this semigroup")
    never = m * max(generators)
    least = [never] * m
    for offset in offsets:
        least[offset % m] = min(offset, least[offset % m])
    for g in generators[1:]:
        classes = gcd(g, m)
        for start in range(classes):
            value = min(least[start::classes])
            for _ in range(m // classes if value < never else 0):
                value += g
                value = least[value % m] = min(value, least[value % m])
    return least


def _runs(values: Sequence[int]) -> list[tuple[int, int, int]]:
    """Arithmetic progressions that make up a list: the first position, first value and step of each."""
    runs, first = [], 0
    while first < len(values):
        step, end = values[first + 1] - values[first] if first + 1 < len(values) else 0, first + 1
        while end < len(values) and values[end] - values[end - 1] == step:
            end += 1
        runs.append((first, values[first], step))
        first = end
    return runs
