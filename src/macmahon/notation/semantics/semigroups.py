"""Membership in a numerical semigroup, from its Apéry set.

The least member in each class modulo one generator is found by the round robin of Böcker and Lipták, "A fast
and simple algorithm for the money changing problem" (2007). A number is a member if it is at least that.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import gcd

from flint import fmpq

from macmahon.formulas import Atom, Connective, Formula, Partition, conjuncts
from macmahon.limits import require
from macmahon.notation.semantics.linear import RationalRow, Unknowns, atom_of, difference, multiple
from macmahon.notation.semantics.meaning import negation
from macmahon.rows import ONE


def in_semigroup(formula: Formula, bound: Collection[int], unknowns: Unknowns) -> Formula | None:
    """The formula with the bound unknowns eliminated, if only one equation and lower bounds hold them."""
    lows, equations, others = dict[int, int](), list[Atom](), list[Formula]()
    for part in conjuncts([formula]):
        if not isinstance(part, Atom):
            return None
        used = [(j, c) for j, c in part.form if c and j != ONE]
        if any(j in unknowns.functions for j, _ in used):
            return None
        if not any(j in bound for j, _ in used):
            others.append(part)
        elif part.relation == "=" and not part.modulus:
            equations.append(part)
        elif len(used) == 1 and part.relation != "=" and used[0][1] > 0:
            [(j, c)] = used
            low = -((dict(part.form).get(ONE, 0) - (part.relation == ">")) // c)
            lows[j] = max(low, lows.get(j, low))
        else:
            return None
    if len(equations) != 1 or lows.keys() != set(bound):
        return None
    terms = dict(equations[0].form)
    coins = {j: c for j in bound if (c := terms.pop(j, 0))}
    if not coins or min(coins.values()) < 0 < max(coins.values()):
        return None
    unit = gcd(*coins.values()) * (1 if min(coins.values()) > 0 else -1)
    total = difference({ONE: -sum(c * lows[j] for j, c in coins.items())}, dict(terms))
    whole = [atom_of(total, "=", abs(unit))] * (abs(unit) > 1)
    generators = sorted(c // unit for c in coins.values())
    return Connective("and", (*others, *whole, _member(multiple(total, fmpq(1, unit)), generators, unknowns)))


def _member(number: RationalRow, generators: Sequence[int], unknowns: Unknowns) -> Formula:
    """That a form is a sum of generators, which are coprime. The classes are halved in turn."""
    if (m := generators[0]) == 1:
        return atom_of(number, ">=")
    least = apery_set(generators)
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


def apery_set(generators: Sequence[int]) -> list[int]:
    """The least sum of the generators in each class modulo the first."""
    m = generators[0]
    require("expansion", m * len(generators), "The Apéry set of this semigroup")
    never = m * max(generators)
    least = [0] + [never] * (m - 1)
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
