"""Parallel factors whose common multiple is large: split them by Bézout's identity.

If ``g = u·j - v·k`` is the greatest common divisor of ``j`` and ``k``, then

    1 - w^g = (1 - w^(u·j)) - w^g·(1 - w^(v·k)),

so a term over ``(1 - w^j)(1 - w^k)`` is two terms, each with ``1 - w^g`` in place of one of those. In the
end the degrees in each term divide one another, and the pole has the largest degree instead of their lcm.
"""

from collections import Counter
from itertools import combinations
from math import gcd

from macmahon.engines.xin.methods.section import multiplied
from macmahon.engines.xin.packed_terms import Numerator, accumulate
from macmahon.engines.xin.pole import Pole, group_of
from macmahon.engines.xin.step import Step


def bezout(step: Step, pole: Pole) -> None:
    w, degree, parts, lift, sign = pole.group.in_one_monomial()
    height = pole.height * (2 + lift + 3 * len(parts) * max(parts) ** 2)
    step.packing.reserve(height)
    pending: dict[tuple[int, ...], Numerator] = {parts: {m + lift * w: c for m, _, c in pole.numerator}}
    while pending:
        parts = max(pending, key=sum)  # splitting lowers the sum, so all its like terms have arrived
        numerator = step.graded(step.ring.tidy(pending.pop(parts)))
        if not numerator:
            continue
        pair = next(((j, k) for j, k in combinations(sorted(set(parts)), 2) if k % j), None)
        if pair is None:
            group = group_of([(k * w, k * degree, e) for k, e in Counter(parts).items()])
            step.contribute(
                pole._replace(numerator=numerator, group=group, sign=pole.sign * sign, height=height)
            )
            continue
        j, k = pair
        g = gcd(j, k)
        u = pow(j // g, -1, k // g)
        for gone, length, shift, unit in ((j, u, 0, 1), (k, (u * j - g) // k, g * w, -1)):
            product = multiplied(step, numerator, (gone * w, gone * degree, 1), length, None)
            place = parts.index(gone)
            smaller = tuple(sorted((g, *parts[:place], *parts[place + 1 :])))
            accumulate(pending.setdefault(smaller, {}), [(m + shift, c * unit) for m, _, c in product])
