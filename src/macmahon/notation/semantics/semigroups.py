"""Membership in a numerical semigroup, from its Apéry set.

The least member in each class modulo one generator is found by the round robin of Böcker and Lipták, "A fast
and simple algorithm for the money changing problem" (2007). A number is a member if it is at least that.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from math import gcd

from flint import fmpq

from macmahon.limits import require
from macmahon.notation.numerals import integer_row
from macmahon.notation.semantics.linear import LinearForm, difference, function_of, scaled
from macmahon.notation.semantics.meaning import Constraint, Logic, Statement, conjuncts


def in_semigroup(statement: Statement, names: Collection[str]) -> Statement | None:
    """The statement with these names eliminated, if only one equation and their lower bounds hold them."""
    lows, equations, others = dict[str, int](), list[Constraint](), list[Statement]()
    for part in conjuncts([statement]):
        if not isinstance(part, Constraint):
            return None
        used = [u for u, c in part.coefficients.items() if c]
        if not all(isinstance(u, str) for u in used):
            return None
        if not any(u in names for u in used):
            others.append(
                part._replace(coefficients={u: c for u, c in part.coefficients.items() if u not in names})
            )
        elif part.relation == "=" and not part.modulus:
            equations.append(part)
        elif len(used) == 1 and part.relation != "=" and part.coefficients[used[0]] > 0:
            c, constant = integer_row([part.coefficients[used[0]], part.constant])
            low = -((constant - (part.relation == ">")) // c)
            lows[used[0]] = max(low, lows.get(used[0], low))
        else:
            return None
    if len(equations) != 1 or lows.keys() != set(names):
        return None
    *row, constant = integer_row([*equations[0].coefficients.values(), equations[0].constant])
    terms = dict(zip(equations[0].coefficients, row))
    coins = {name: c for name in names if (c := terms.pop(name, 0))}
    if not coins or min(coins.values()) < 0 < max(coins.values()):
        return None
    unit = gcd(*coins.values()) * (1 if min(coins.values()) > 0 else -1)
    total = LinearForm(
        {u: -c for u, c in terms.items()}, -constant - sum(c * lows[u] for u, c in coins.items())
    )
    whole: list[Statement] = [Constraint(*total, "=", abs(unit))] * (abs(unit) > 1)
    return Logic("and", [*others, *whole, _member(total, unit, sorted(c // unit for c in coins.values()))])


def _member(total: LinearForm, unit: int, generators: Sequence[int]) -> Statement:
    """That a form over the unit is a sum of generators, which are coprime. The classes are halved in turn."""
    number, m = scaled(total, fmpq(1, unit)), generators[0]
    if m == 1:
        return Constraint(*number, ">=")
    least = apery_set(generators)
    # In the order of the multiples of a generator, the least members rise by it in long runs.
    orders = (
        (g % m, _runs([least[k * g % m] for k in range(m)])) for g in (*generators, 1) if gcd(g, m) == 1
    )
    stride, runs = min(orders, key=lambda pair: len(pair[1]))
    require("cases", len(runs), "The classes of this semigroup")
    place = scaled(function_of("mod", [scaled(number, fmpq(pow(stride, -1, m), m))]), m)

    def among(runs: Sequence[tuple[int, int, int]]) -> Statement:
        if len(runs) == 1:
            [(first, value, step)] = runs
            bound = scaled(place, step)
            return Constraint(
                *difference(number, bound._replace(constant=bound.constant + value - step * first)), ">="
            )
        half = len(runs) // 2
        late = Constraint(place.coefficients, place.constant - runs[half][0], ">=")
        return Logic(
            "or",
            [
                Logic("and", [Logic("not", [late]), among(runs[:half])]),
                Logic("and", [late, among(runs[half:])]),
            ],
        )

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
