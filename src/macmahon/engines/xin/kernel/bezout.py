"""Parallel factors whose common multiple is large: split them by Bézout's identity.

If ``g = u·j - v·k`` is the greatest common divisor of ``j`` and ``k``, then

    1 - w^g = (1 - w^(u·j)) - w^g·(1 - w^(v·k)),

so a term over ``(1 - w^j)(1 - w^k)`` is two terms, each with ``1 - w^g`` in place of one of those. In the
end the degrees in each term divide one another, and the pole has the largest degree instead of their lcm.
"""

from collections import Counter
from itertools import combinations
from math import gcd

from macmahon import costs

from .numerators import Numerator
from .poles import Contributions, FactorGroup, Pole, group_of, live_factor, pole_of
from .section import multiplied


def in_one_monomial(step: Contributions, group: FactorGroup) -> tuple[int, int, tuple[int, ...], int, int]:
    """``(w, its degree, parts, lift, sign)`` with ``1/group = sign·w^lift/∏(1 - w^k)`` over the parts."""
    degree = gcd(*[f.degree for f in group.factors])
    parts = sorted(abs(f.degree) // degree for f in group.factors for _ in range(f.power))
    turned = [(-f.degree // degree, f.power) for f in group.factors if f.degree < 0]
    lift, sign = sum(k * e for k, e in turned), (-1) ** sum(e for _, e in turned)
    first = group.factors[0]
    return step.table.root(1, first.monomial, 0, 0, first.degree // degree), degree, tuple(parts), lift, sign


def bezout(step: Contributions, pole: Pole) -> None:
    table, (w, degree, parts, lift, sign) = step.table, in_one_monomial(step, pole.group)
    pending = {parts: Numerator(table)}
    pending[parts].add_all(pole.numerator, table.product(0, lift, w), 1)
    while pending:
        table.spend(costs.KERNEL.python_step)
        parts = max(pending, key=sum)  # splitting lowers the sum, so all its like terms have arrived
        if not (numerator := pending.pop(parts)).tidy():
            continue
        pair = next(((j, k) for j, k in combinations(sorted(set(parts)), 2) if k % j), None)
        if pair is None:
            factors = [live_factor(table.product(0, k, w), k * degree, e) for k, e in Counter(parts).items()]
            step.contribute(
                pole_of(numerator, group_of(table, factors), pole.others, pole.rest, pole.sign * sign)
            )
            continue
        j, k = pair
        g = gcd(j, k)
        u = pow(j // g, -1, k // g)
        for gone, length, shift, unit in ((j, u, 0, 1), (k, (u * j - g) // k, g, -1)):
            product = multiplied(
                step, numerator, live_factor(table.product(0, gone, w), gone * degree, 1), length, 0
            )
            place = parts.index(gone)
            smaller = tuple(sorted((g, *parts[:place], *parts[place + 1 :])))
            pending.setdefault(smaller, Numerator(table)).add_all(product, table.product(0, shift, w), unit)
