# cython: overflowcheck=True
"""A simple factor of large degree ``a``: Euclid's recursion (Xin, arXiv:1208.6074).

Modulo the factor, every other degree can be brought into ``[0, a/2]`` and the numerator's into ``[1, a]``.
Then the contributions of all factors sum to 0, so this one is minus those of the others, whose degrees are
at most half as large.

The contribution selects the monomials whose degree is 0 modulo ``a``. So if all factors are simple, every
degree may first be multiplied by a unit modulo ``a``, and LLL finds a *multiplier* that makes them short (Xin
et al., arXiv:2406.13974). A degree is then no longer an exponent of its monomial, and is carried beside it.
Monomials have fractional exponents on the way, and are kept raised to the degree of the pole before.
"""

from functools import lru_cache
from math import gcd

from flint import fmpz_mat

from macmahon import costs

from . import poles
from .numerators import Numerator
from .poles import Contributions, LiveFactor, Pole
from .polynomials import SLOWDOWN

_LEVEL_COST = costs.KERNEL.pole


def euclid(step: Contributions, pole: Pole) -> None:
    table, z, a, own = step.table, pole.group.monomial, pole.group.degree, pole.group.factors[0]
    sign, shift = pole.sign if own.degree > 0 else -pole.sign, 0
    reduced: list[LiveFactor] = []
    rest = pole.rest.copy()
    for factor in pole.others:
        m = table.product(factor.monomial, -((factor.degree + a // 2) // a), z)
        if step.degree(m) < 0:
            m = table.product(0, -1, m)
            sign, shift = -sign if factor.power & 1 else sign, table.product(shift, factor.power, m)
        (reduced if step.degree(m) else rest).append(poles.live_factor(m, step.degree(m), factor.power))
    if not reduced:
        step.divide_by(rest)
        step.emit(pole.numerator, z, sign)
        return
    numerator = Numerator(table)
    for i in range(pole.numerator.size):
        d = step.degree(pole.numerator.monomial(i)) + step.degree(shift)
        numerator.add(pole.numerator, i, -((d - 1) // a), z, shift, 1)
    if numerator.tidy():
        step.contribute_all(numerator, reduced, [poles.live_factor(z, a, 1)], rest, -sign)


def multiplier(step: Contributions, pole: Pole) -> None:
    own, top = pole.group.factors[0], []
    leaves: list[Pole] = []
    for i in range(pole.numerator.size):
        top.append(poles.live_factor(pole.numerator.monomial(i), step.degree(pole.numerator.monomial(i)), i))
    root = poles.live_factor(pole.group.monomial, pole.group.degree, 1)
    sign = pole.sign if own.degree > 0 else -pole.sign
    if not _descend(step, pole, top, root, pole.others, pole.rest, sign, 1, leaves):
        euclid(step, pole)  # the monomials were dependent in a way that this recursion cannot see
        return
    for leaf in leaves:
        step.divide_by(leaf.rest)
        step.emit(leaf.numerator, 0, leaf.sign)


def _descend(
    step: Contributions,
    pole: Pole,
    top: list[LiveFactor],
    root: LiveFactor,
    factors: list[LiveFactor],
    rest: list[LiveFactor],
    sign: int,
    scale: int,
    leaves: list[Pole],
) -> bool:
    """Gather the results. False if one would divide by 0.

    The monomials of the numerator come as factors, whose ``power`` is the place of their coefficient.
    """
    table, z, a = step.table, root.monomial, root.degree
    table.spend(_LEVEL_COST * (4 + len(factors) + len(top) / 4))
    if a >= 32:
        table.spend(costs.lattice_reduction(len(factors), a) / SLOWDOWN)
    residues = set()
    for factor in factors:
        residues.add(min(factor.degree % a, -factor.degree % a))
    unit = _short_unit(a, tuple(sorted(residues - {0})))
    shift, lift, reduced, rest = 0, 0, [], rest.copy()
    for factor in factors:
        m = table.root(a, factor.monomial, -factor.degree, z, scale)
        b = (poles.residue_of_product(unit, factor.degree, a) + a // 2) % a - a // 2
        if b < 0:
            m, b = table.product(0, -1, m), -b
            sign, shift, lift = -sign, table.product(shift, 1, m), (lift + b) % a
        if b:
            reduced.append(poles.live_factor(m, b, 1))
        elif m:
            rest.append(poles.live_factor(table.root(1, m, 0, 0, a), 0, 1))
        else:
            return False
    moved, numerator = [], Numerator(table)
    for factor in top:
        m = table.product(table.root(a, factor.monomial, -factor.degree, z, scale), 1, shift)
        d = (poles.residue_of_product(unit, factor.degree, a) + lift - 1) % a + 1
        if reduced:
            moved.append(poles.live_factor(m, d, factor.power))
        elif d == a:
            numerator.append(
                pole.numerator,
                factor.power,
                -1,
                pole.numerator.monomial(factor.power),
                table.root(1, m, 0, 0, a),
            )
    if not reduced:
        leaves.append(poles.pole_of(numerator, pole.group, reduced, rest, sign))
    for i in range(len(reduced)):
        others = [*reduced[:i], *reduced[i + 1 :], poles.live_factor(0, a, 1)]
        if not _descend(step, pole, moved, reduced[i], others, rest, -sign, a, leaves):
            return False
    return True


@lru_cache(maxsize=1 << 16)
def _short_unit(a: int, degrees: tuple[int, ...]) -> int:
    """A unit modulo ``a`` whose products with the degrees have small residues."""
    if not degrees:
        return 1
    if a < 32:  # trying every unit is faster than one reduction
        candidates = list(range(1, a // 2 + 1))
    else:
        count, weight = len(degrees), 4 * a
        rows = [[1, *[weight * b for b in degrees]]]
        rows += [[0] * (i + 1) + [weight * a] + [0] * (count - i - 1) for i in range(count)]
        short = [int(row[0]) for row in fmpz_mat(rows).lll().tolist()]
        candidates = [1, *short, *[u + s * v for u in short[:3] for v in short for s in (1, -1)]]
    units = [u for u in candidates if gcd(u, a) == 1]
    sizes = [sum([min(u * b % a, -u * b % a) ** 2 for b in degrees]) for u in units]
    return units[sizes.index(min(sizes))] % a
