"""Euclid's recursion with a multiplier (Xin et al., arXiv:2406.13974), for simple factors only.

The contribution of ``1 - z``, of degree ``a``, selects the monomials whose degree is 0 modulo ``a``. So all
degrees may be multiplied by a unit modulo ``a``, and LLL finds a unit that makes them all short.

After that a degree is no longer a digit of its monomial, so it is carried beside it. Monomials have
fractional exponents on the way and are kept multiplied by ``scale``.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import gcd
from typing import Any

from flint import fmpz_mat

from macmahon import costs
from macmahon.engines.xin.methods.euclid import euclid
from macmahon.engines.xin.packed_terms import Graded
from macmahon.engines.xin.pole import Pole
from macmahon.engines.xin.step import Step

_Leaf = tuple[list[tuple[int, Any]], list[int], int]
"""A numerator, the monomials of its denominator, and a sign."""


def multiplier(step: Step, pole: Pole) -> None:
    z, a, _, ((_, direction, _),) = pole.group
    factors = [(m, b) for m, b, _ in pole.others]
    sign = pole.sign if direction > 0 else -pole.sign
    leaves = list(_leaves(step, pole.numerator, (z, a), factors, [], sign, 1, pole.height))
    if any(0 in denominator for _, denominator, _ in leaves):
        euclid(step, pole)  # the monomials were dependent in a way that this recursion cannot see
        return
    for numerator, denominator, sign in leaves:
        step.emit(numerator, [(m, 1) for m in denominator] + pole.rest, sign)


def _leaves(
    step: Step,
    numerator: Graded,
    pole: tuple[int, int],
    factors: list[tuple[int, int]],
    settled: list[int],
    sign: int,
    scale: int,
    height: int,
) -> Iterator[_Leaf]:
    z, a = pole
    reduction = 0 if a < 32 else int(costs.lattice_reduction(len(factors), a)) // costs.TERM
    step.spend(1 + reduction + (len(numerator) + len(factors)) // (2 * costs.MONOMIALS_PER_TERM))
    reach = max(abs(entry[1]) for entry in (*numerator, *factors)) // a + 2
    height *= reach * (len(factors) + 1)
    step.packing.reserve(height * (len(factors) + len(settled) + 1))
    unit, scale = _short_unit(a, tuple(sorted({min(b % a, -b % a) for _, b in factors} - {0}))), scale * a
    shift, lift, reduced, settled = 0, 0, [], list(settled)
    for m, b in factors:
        m, b = a * m - b * z, (unit * b + a // 2) % a - a // 2
        if b < 0:
            m, b = -m, -b
            sign, shift, lift = -sign, shift + m, lift + b
        if b:
            reduced.append((m, b))
        else:
            settled.append(m // scale)
    numerator = [(a * m - d * z + shift, (unit * d + lift - 1) % a + 1, c) for m, d, c in numerator]
    if not reduced:
        yield [(m // scale, c) for m, d, c in numerator if d == a], settled, sign
    for i, factor in enumerate(reduced):
        others = [*reduced[:i], *reduced[i + 1 :], (0, a)]
        yield from _leaves(step, numerator, factor, others, settled, -sign, scale, height)


@lru_cache(maxsize=1 << 16)
def _short_unit(a: int, degrees: tuple[int, ...]) -> int:
    """A unit modulo ``a`` whose products with the degrees have small residues."""
    if not degrees:
        return 1
    if a < 32:  # trying every unit is faster than one reduction
        candidates = list(range(1, a // 2 + 1))
    else:
        count, weight = len(degrees), 4 * a
        rows = [[1, *(weight * b for b in degrees)]]
        rows += [[0] * (i + 1) + [weight * a] + [0] * (count - i - 1) for i in range(count)]
        short = [int(row[0]) for row in fmpz_mat(rows).lll().tolist()]
        candidates = [1, *short, *(u + s * v for u in short[:3] for v in short for s in (1, -1))]
    units = (u for u in candidates if gcd(u, a) == 1)
    return min(units, key=lambda u: sum(min(u * b % a, -u * b % a) ** 2 for b in degrees))
