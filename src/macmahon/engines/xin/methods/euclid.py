"""A simple factor of large degree ``a``: Euclid's recursion (Xin, arXiv:1208.6074).

Modulo the factor, every other degree can be brought into ``[0, a/2]`` and the numerator's into ``[1, a]``.
Then the contributions of all factors sum to 0, so this one is minus those of the others, whose degrees are
at most half as large.
"""

from macmahon.engines.xin.packed_terms import accumulate
from macmahon.engines.xin.pole import Pole
from macmahon.engines.xin.step import Step


def euclid(step: Step, pole: Pole) -> None:
    z, a, _, ((_, direction, _),) = pole.group
    sign = pole.sign if direction > 0 else -pole.sign
    shift, lift, reduced, rest, total = 0, 0, [], list(pole.rest), 1 + sum(e for _, e in pole.rest)
    for m, b, e in pole.others:
        quotient = (2 * b + a) // (2 * a)
        m, b, total = m - quotient * z, b - quotient * a, total + e
        if b < 0:
            m, b = -m, -b
            sign, shift, lift = sign * (-1) ** e, shift + m * e, lift + b * e
        if b:
            reduced.append((m, b, e))
        else:
            rest.append((m, e))
    reach = max(abs(d) for _, d, _ in pole.numerator + pole.others) // a + 3
    height = 2 * total * reach * pole.height
    step.packing.reserve(height * total * a)
    if not reduced:
        step.emit([(m - d // a * z, c) for m, d, c in pole.numerator if not d % a], rest, sign)
        return
    numerator = accumulate({}, [(m + shift - (d + lift - 1) // a * z, c) for m, d, c in pole.numerator])
    graded, groups, height = step.grouped(step.graded(step.ring.tidy(numerator)), reduced, height)
    if not graded:
        return
    for group in groups:
        others = [factor for other in groups if other is not group for factor in other.factors]
        step.contribute(Pole(graded, group, [*others, (z, a, 1)], rest, -sign, height))
