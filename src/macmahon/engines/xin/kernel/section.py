# cython: overflowcheck=True
"""The paper's 𝓕: raise every factor to a function of ``z``, the monomial of the pole.

``1/(1 - m)`` is ``(1 + m + … + m^(k-1))/(1 - m^k)``. Once every denominator is a function of ``z``, only
the monomials of the numerator whose degree is a multiple of that of ``z`` count: a section of the series.
At a pole of degree 1 nothing needs raising, and the method is the substitution of its root.
"""

from functools import lru_cache
from math import prod

from flint import fmpz_poly

from macmahon.rational.scalars import compositions

from . import poles
from .cells import Cells
from .numerators import Numerator
from .poles import Contributions, LiveFactor, Pole

_TOO_LONG = "The numerator of a partial fraction"
_UNCHECKED = 20_000
"""Monomials. A shorter numerator is not held against the limit on expansion."""
_PROBES, _RUNNING_FROM = 8, 7


def section(step: Contributions, pole: Pole) -> None:
    """The contribution of a simple factor, as one term."""
    numerator, own = raised_numerator(step, pole), pole.group.factors[0]
    for factor in pole.others:
        step.stack.divide(value_at_pole(step, pole, factor), factor.power)
    step.divide_by(pole.rest)
    step.emit(numerator, pole.group.monomial, pole.sign if own.degree > 0 else -pole.sign)


def value_at_pole(step: Contributions, pole: Pole, factor: LiveFactor) -> int:
    """The monomial ``v``, free of λ, for which the factor is raised to ``1 - v·z^b``."""
    z, a = pole.group.monomial, pole.group.degree
    if a == 1:
        return step.table.product(factor.monomial, -factor.degree, z)
    common = poles.gcd(a, factor.degree)
    return step.table.product(
        step.table.product(0, a // common, factor.monomial), -(factor.degree // common), z
    )


def raised_numerator(step: Contributions, pole: Pole) -> Numerator:
    """The numerator after every factor is raised. Those of the group become ``1 - z`` or ``1 - 1/z``.

    Monomials whose degree is no multiple of that of ``z`` may be left in it, and are to be ignored.
    """
    numerator, a = pole.numerator, pole.group.degree
    if a == 1:
        return numerator
    lifts: list[LiveFactor] = []
    for factor in pole.group.factors + pole.others:
        if (k := a // poles.gcd(a, factor.degree)) > 1:
            growth = poles.real(k) * poles.real(factor.power) * _share_that_spreads(step, numerator, factor)
            poles.insert_by_rank(lifts, factor, growth)
    if not lifts:
        return numerator
    # The last product is never written out, so the factor that would add most monomials goes last.
    last, z, order, may_reduce = lifts.pop(), pole.group.monomial, pole.group.order, True
    for factor in lifts:
        numerator = multiplied(
            step, numerator, factor, a // poles.gcd(a, factor.degree), z if order == 1 else 0
        )
        if order > 1 and may_reduce and _is_wide(step, numerator, poles.real(a) * poles.real(order)):
            remainder = _remainder(step, numerator, z, order)
            if may_reduce := remainder.size < numerator.size:
                numerator = remainder
    return _multiples_in_product(step, numerator, last, a)


def _is_wide(step: Contributions, numerator: Numerator, width: float) -> bool:
    """Whether the degrees span over twice this width, with about one monomial each."""
    if numerator.size <= 2 * width:
        return False
    low = high = step.degree(numerator.monomial(0))
    for i in range(numerator.size):
        degree = step.degree(numerator.monomial(i))
        low, high = min(low, degree), max(high, degree)
    return numerator.size <= poles.real(high - low) + 1


def _remainder(step: Contributions, numerator: Numerator, z: int, order: int) -> Numerator:
    """The numerator modulo ``(1 - z)^order``, which has the same contribution."""
    remainder, a = Numerator(step.table), step.degree(z)
    for i in range(numerator.size):
        power = step.degree(numerator.monomial(i)) // a
        if 0 <= power < order:
            remainder.add(numerator, i, 0, 0, 0, 1)
            continue
        weights = _lagrange_weights(power, order)
        for j in range(order):
            remainder.add_long(numerator, i, j - power, z, 0, weights[j])
    remainder.tidy()
    return remainder


@lru_cache(maxsize=1024)
def _lagrange_weights(power: int, order: int) -> list[int]:
    """The coefficients of ``z^power`` modulo ``(1 - z)^order``. Each is a polynomial in the power."""
    return [
        prod([power - i for i in range(order) if i != j]) // prod([j - i for i in range(order) if i != j])
        for j in range(order)
    ]


def _share_that_spreads(step: Contributions, numerator: Numerator, factor: LiveFactor) -> float:
    """About what share of the monomials leave the numerator's support when the factor's multiplies them."""
    if numerator.size < 4 * _PROBES:
        return 1.0
    leaving = 0.5
    for probe in range(_PROBES):
        leaving += not numerator.has_neighbour(
            (2 * probe + 1) * numerator.size // (2 * _PROBES), factor.monomial
        )
    return leaving / _PROBES


def multiplied(step: Contributions, numerator: Numerator, factor: LiveFactor, k: int, z: int) -> Numerator:
    """The product with ``(1 + m + … + m^(k-1))^e``. If there is a ``z``, it is set to 1.

    The sum is doubled in length again and again, so a dense numerator is passed over only ``log k`` times.
    """
    m, e = factor.monomial, factor.power
    step.require(poles.real(k) * poles.real(e), _TOO_LONG)
    if numerator.size < 4 or k < 5:
        product = Numerator(step.table)
        if e == 1:
            for i in range(k):
                _add_shifted(step, product, numerator, step.table.product(0, i, m), z)
        else:
            for i, weight in enumerate(_geometric_power(k, e)):
                shift = step.table.product(0, i, m)
                for j in range(numerator.size):
                    product.add_long(numerator, j, _reduction(step, numerator, j, shift, z), z, shift, weight)
        product.tidy()
        return product
    for _ in range(e):
        if k >= _RUNNING_FROM and (summed := _by_running_sums(step, numerator, m, k, z)) is not None:
            numerator = summed
            continue
        once, length, bit = numerator, 1, 1
        while 4 * bit <= k:
            bit *= 2
        while bit:
            product = Numerator(step.table)
            _add_shifted(step, product, numerator, 0, z)
            _add_shifted(step, product, numerator, step.table.product(0, length, m), z)
            length *= 2
            if k & bit:
                _add_shifted(step, product, once, step.table.product(0, length, m), z)
                length += 1
            product.tidy()
            numerator, bit = product, bit // 2
    return numerator


def _by_running_sums(step: Contributions, numerator: Numerator, m: int, k: int, z: int) -> Numerator | None:
    """The product with ``1 + m + … + m^(k-1)`` in three passes. None if that suits this numerator badly.

    Monomials lie on lines or cycles along which ``m`` moves them. There each entry of the product is ``m``
    times the one before, plus the numerator's entry, less ``m^k`` times that of ``k`` places back.
    """
    table, source, places, reached = step.table, Numerator(step.table), Cells(), Cells()
    if table.folded < 0 or not numerator.is_dense(numerator.size // 2):
        return None
    _add_shifted(step, source, numerator, 0, z)
    for i in range(source.size):
        if places.get(source.monomial(i)):
            return None
        places.put(source.monomial(i), 1 + i)
    product, leap = Numerator(table), table.product(0, k, m)
    for i in range(source.size):
        if reached.get(n := source.monomial(i)):
            continue
        for _ in range(source.size):
            if not places.get(before := _moved(step, n, -1, m, z)) or before == source.monomial(i):
                break
            n = before
        window, before = Numerator(table), n
        for j in range(k):
            _add_entry(step, window, source, places.get(before) - 1, table.product(0, j, m), z, 1)
            before = _moved(step, before, -1, m, z)
        idle = 0  # places since the last entry of the numerator
        while not reached.get(n) and (idle := 0 if places.get(n) else idle + 1) < k:
            reached.put(n, 1)
            if window.tidy() and window.size > 1:
                return None
            following, n, before = Numerator(table), _moved(step, n, 1, m, z), _moved(step, before, 1, m, z)
            if window.size:
                product.append(window, 0, 0, 0, 0)
                _add_entry(step, following, window, 0, m, z, 1)
            _add_entry(step, following, source, places.get(n) - 1, 0, z, 1)
            _add_entry(step, following, source, places.get(before) - 1, leap, z, -1)
            window = following
        if product.size > _UNCHECKED:
            step.require(product.size, _TOO_LONG)
    return product


def _moved(step: Contributions, n: int, k: int, m: int, z: int) -> int:
    """For ``k`` = ±1, the monomial ``n·m^k`` without q, after ``z`` has reduced its degree."""
    table = step.table
    power = -((step.degree(n) + k * step.degree(m)) // step.degree(z)) if z else 0
    return table.product(n, k, table.product(table.bare(m), k * power, table.bare(z)))


def _add_entry(
    step: Contributions, target: Numerator, source: Numerator, i: int, shift: int, z: int, sign: int
) -> None:
    """Add a shifted entry, unless its place is -1."""
    if i >= 0:
        target.add(source, i, _reduction(step, source, i, shift, z), z, shift, sign)


def _add_shifted(step: Contributions, product: Numerator, numerator: Numerator, shift: int, z: int) -> None:
    for i in range(numerator.size):
        _add_entry(step, product, numerator, i, shift, z, 1)
    if product.size > _UNCHECKED:
        step.require(product.size, _TOO_LONG)


def _reduction(step: Contributions, numerator: Numerator, i: int, shift: int, z: int) -> int:
    """The power of ``z`` that brings the degree of a shifted entry below that of ``z``."""
    return -((step.degree(numerator.monomial(i)) + step.degree(shift)) // step.degree(z)) if z else 0


@lru_cache(maxsize=256)
def _geometric_power(length: int, power: int) -> tuple[int, ...]:
    """The coefficients of ``(1 + x + … + x^(length - 1))^power``."""
    return tuple(map(int, (fmpz_poly([1] * length) ** power).coeffs()))


def _multiples_in_product(step: Contributions, numerator: Numerator, factor: LiveFactor, a: int) -> Numerator:
    """The monomials of ``numerator · (1 + m + … + m^(k-1))^e`` whose degree is a multiple of ``a``."""
    e, common = factor.power, poles.gcd(a, factor.degree)
    k, found = a // common, Numerator(step.table)
    inverse = poles.inverse(factor.degree // common, k)
    for j in range(numerator.size):
        if (d := step.degree(numerator.monomial(j))) % common:
            continue
        i = poles.residue_of_product(-(d // common), inverse, k)
        if e == 1:
            found.append(numerator, j, i, factor.monomial, 0)
        while e > 1 and i <= (k - 1) * e:
            found.add_long(numerator, j, i, factor.monomial, 0, compositions(k, e, i))
            i += k
    return found
