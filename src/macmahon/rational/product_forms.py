"""A fraction over the rationals as a product of factors ``1 - m`` and ``1 + m``, as far as it is one.

The cyclotomic factors of the numerator and the denominator are counted for each primitive monomial, and are
then regrouped into binomials.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import gcd, lcm, prod
from operator import sub
from typing import Any, TypeAlias

from flint import fmpq, fmpz, fmpz_mpoly_ctx, fmpz_poly

from macmahon.rational import cyclotomics
from macmahon.rational.cyclotomics import Poles, cyclotomic, root_orders
from macmahon.rational.hilbert_forms import positive_denominator
from macmahon.rational.polynomials import shifted
from macmahon.terms import RATIONALS, Exponents, Factor, Polynomial, ProductForm

_Binomials: TypeAlias = Counter[tuple[int, int]]
"""The power of each ``1 - c·q^k``, by ``(k, c)``."""

_HIGHEST_DEGREE, _MOST_MONOMIALS = 3000, 20_000
"""A larger polynomial is not factored."""
_HIGHEST_SPLIT = 200
"""Past this degree only cyclotomic factors are sought in one variable."""
_SHORTEST_RUN = 5


def product_form(
    powers: Sequence[tuple[Polynomial, int]], binomials: Sequence[Factor], key: Callable[[Exponents], Any]
) -> ProductForm:
    """The form of some powers of nonzero polynomials over some binomials. ``key`` is the monomial order."""
    product = _Product(len(next(iter(powers[0][0]))), key)
    for monomial, scalar, e in binomials:
        product.times_binomial(monomial, scalar, -e)
    for polynomial, e in powers:
        product.times(polynomial, e)
    return product.form()


class _Product:
    def __init__(self, size: int, key: Callable[[Exponents], Any]) -> None:
        self._key, self._monomial, self._scalar = key, (0,) * size, fmpq(1)
        self._orders: dict[Exponents, Counter[int]] = {}
        """For each primitive monomial, the power of each cyclotomic polynomial in it."""
        self._binomials: list[Factor] = []
        self._others: list[tuple[Polynomial, int]] = []

    def times_binomial(self, monomial: Exponents, scalar: Any, e: int) -> None:
        k = gcd(*monomial)
        if scalar in (1, -1) and k < 10**12:
            orders = self._orders.setdefault(tuple([c // k for c in monomial]), Counter())
            orders.update(dict.fromkeys(root_orders(k, int(scalar)), e))
        else:
            self._binomials.append((monomial, scalar, e))

    def times(self, polynomial: Polynomial, e: int, *, is_irreducible: bool = False) -> None:
        polynomial = self._normalised(polynomial, e)
        one, *rest = sorted(polynomial, key=self._key)
        if len(rest) == 1 and polynomial[one] == 1:
            self.times_binomial(rest[0], -polynomial[rest[0]], e)
        elif rest and (line := _on_a_line(polynomial, rest)):
            direction, (orders, left) = line[0], _cyclotomic_factors(line[1])
            self._orders.setdefault(direction, Counter()).update({d: k * e for d, k in orders.items()})
            parts = left.factor()[1] if left.degree() <= _HIGHEST_SPLIT else [(left, 1)]
            self._others += [(_along(part if part[0] > 0 else -part, direction), k * e) for part, k in parts]
        elif rest:
            factors = [] if is_irreducible else list(_irreducible_factors(polynomial))
            for factor, k in factors:
                self.times(factor, k * e, is_irreducible=True)
            self._others += [(polynomial, e)] * (not factors)

    def _normalised(self, polynomial: Polynomial, e: int) -> Polynomial:
        """With coprime integer coefficients and a positive first term that is a number."""
        first, numbers = min(polynomial, key=self._key), list(map(fmpq, polynomial.values()))
        content = fmpq(gcd(*(int(c.p) for c in numbers)), lcm(*(int(c.q) for c in numbers)))
        content *= 1 if polynomial[first] > 0 else -1
        self._scalar *= content**e
        self._monomial = tuple([a + e * b for a, b in zip(self._monomial, first)])
        return {tuple(map(sub, m, first)): int((c / content).p) for m, c in polynomial.items()}

    def form(self) -> ProductForm:
        binomials, others = list(self._binomials), self._others
        for direction, orders in self._orders.items():
            found = _regrouped(orders)
            if len(self._orders) == 1 and not self._binomials:
                found, others = _in_one_variable(orders, found, others, direction)
            binomials += [(tuple([k * a for a in direction]), c, e) for (k, c), e in found.items() if e]
        return ProductForm(self._monomial, RATIONALS.convert(self._scalar), binomials, others)


def _on_a_line(polynomial: Polynomial, monomials: Sequence[Exponents]) -> tuple[Exponents, fmpz_poly] | None:
    """A primitive monomial and a polynomial in it, if there is one of a moderate degree."""
    direction = tuple([c // gcd(*monomials[0]) for c in monomials[0]])
    degrees = {gcd(*m): m for m in polynomial}
    if max(degrees) > _HIGHEST_DEGREE or any(
        m != tuple([gcd(*m) * c for c in direction]) for m in polynomial
    ):
        return None
    return direction, fmpz_poly(
        [polynomial[degrees[k]] if k in degrees else 0 for k in range(max(degrees) + 1)]
    )


def _along(polynomial: fmpz_poly, direction: Exponents) -> Polynomial:
    return {tuple([k * a for a in direction]): int(c) for k, c in enumerate(polynomial.coeffs()) if c}


def _cyclotomic_factors(polynomial: fmpz_poly) -> tuple[Counter[int], fmpz_poly]:
    """Their powers, and what is left. They all divide the reversed polynomial too."""
    orders, shared = Counter[int](), polynomial.gcd(fmpz_poly(polynomial.coeffs()[::-1]))
    value = shared(fmpz(3))
    for d in range(1, 2 * shared.degree() + 30):
        while fmpz(d).euler_phi() <= shared.degree() and not value % cyclotomic(d)(fmpz(3)):
            quotient, remainder = divmod(shared, cyclotomic(d))
            if remainder:
                break
            shared, value = quotient, quotient(fmpz(3))
            orders[d] += 1
    return orders, polynomial // cyclotomics.product(orders)


def _irreducible_factors(polynomial: Polynomial) -> Iterator[tuple[Polynomial, int]]:
    """Nothing for one that is too large. Else their product is the polynomial."""
    low, high = (tuple(map(extreme, zip(*polynomial))) for extreme in (min, max))
    if len(polynomial) <= _MOST_MONOMIALS and max(map(sub, high, low)) <= _HIGHEST_DEGREE:
        ring: Any = fmpz_mpoly_ctx.get(("x", len(low)), "lex")
        sign, factors = ring.from_dict(shifted(polynomial, tuple([-c for c in low]))).factor()
        yield {low: int(sign)}, 1
        yield from (
            ({tuple(map(int, m)): int(c) for m, c in factor.terms()}, int(e)) for factor, e in factors
        )


def _regrouped(orders: Counter[int]) -> _Binomials:
    """The one product of powers of ``1 - q^k``, and then ``1 + q^k`` wherever that replaces two of them."""
    orders, found = Counter(orders), _Binomials()
    while k := max((d for d, e in orders.items() if e), default=0):
        found[k, 1] = orders[k]
        orders.subtract(dict.fromkeys(root_orders(k), orders[k]))
    for k, _ in list(found):
        if not k % 2 and found[k, 1] * found[k // 2, 1] < 0:
            e = min(found[k, 1], -found[k // 2, 1], key=abs)
            found.update({(k, 1): -e, (k // 2, 1): e, (k // 2, -1): e})
    return found


def _in_one_variable(
    orders: Counter[int], found: _Binomials, others: list[tuple[Polynomial, int]], direction: Exponents
) -> tuple[_Binomials, list[tuple[Polynomial, int]]]:
    """A Hilbert series is written over as many factors ``1 - q^k`` as its dimension.

    For a product these are consecutive, if that leaves a product above. Else the numerator is to be positive.
    """
    dimension = -orders[1]
    if dimension < 1 or max(orders) > _HIGHEST_DEGREE:
        return found, others
    if not others:
        is_plain = dimension < _SHORTEST_RUN or all(e <= 0 for e in found.values())
        runs = () if is_plain else (_over(range(k, k + dimension), orders) for k in (1, 2, 3))
        return next(filter(None, runs), found), others
    lines = [(_on_a_line(rest, [m for m in rest if any(m)]), e) for rest, e in others]
    parts = [line[1] ** e for line, e in lines if line and line[0] == direction and e > 0]
    is_positive = all(min(rest.values()) > 0 for rest, _ in others)
    if len(parts) < len(others) or (is_positive and all(e * c <= 0 for (_, c), e in found.items())):
        return found, others
    poles: Poles = {d: -e for d, e in orders.items() if e < 0}
    top = prod(parts, start=cyclotomics.product(+orders))
    if not (degrees := positive_denominator(top, poles)):
        return found, others
    if is_positive and (product := _over(degrees, orders)):
        return product, others
    excess = Counter(d for k in degrees for d in root_orders(k)) - Counter(poles)
    return Counter({(k, 1): -degrees.count(k) for k in degrees}), [
        (_along(top * cyclotomics.product(excess), direction), 1)
    ]


def _over(degrees: Sequence[int], orders: Counter[int]) -> _Binomials | None:
    """Factors ``1 + q^k`` over the ``1 - q^k`` of these degrees, if they have the same product."""
    left, found = Counter(orders), Counter({(k, 1): -degrees.count(k) for k in degrees})
    left.update(d for k in degrees for d in root_orders(k))
    while d := max((d for d, e in left.items() if e), default=0):
        if d % 2 or left[d] < 0:
            return None
        found[d // 2, -1] = left[d]
        left.subtract(dict.fromkeys(root_orders(d // 2, -1), left[d]))
    return found
