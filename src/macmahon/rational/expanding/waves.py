"""The coefficients of a fraction in q as a sum of Sylvester's waves, one for each order of its poles.

The wave of order d is a polynomial in n whose coefficients have period d. A value at a primitive d-th root
of unity ζ is kept as a list of the coefficients of 1, ζ, …, ζ^(d-1), which needs no algebraic numbers.
"""

from collections import Counter
from math import factorial, gcd, lcm, prod
from typing import Any, TypeAlias

from flint import fmpq, fmpz_mod_poly_ctx

from macmahon.limits import require
from macmahon.rational.polynomials import add_to
from macmahon.rational.products import expand
from macmahon.rational.scalars import divisors, geometric, prime_divisors, torsion
from macmahon.rational.todd import todd_series
from macmahon.terms import Scalar, Scalars, Term

Wave: TypeAlias = list[list[Scalar]]
"""``wave[k][n mod d]`` is the coefficient of n^k."""


def over_unit_binomials(term: Term, scalars: Scalars) -> Term:
    """The same fraction over factors 1 - q^a. The scalars of its factors must be roots of unity."""
    powers, factors = [(term.numerator, 1)], []
    for (degree,), scalar, exponent in term.denominator:
        order = torsion(scalar, scalars)
        assert order is not None
        powers.append(({(k * degree,): c for k, c in enumerate(geometric(scalar, 1, order))}, exponent))
        factors.append(((order * degree,), 1, exponent))
    return Term(expand(powers, scalars), tuple(factors))


def poles(term: Term) -> dict[int, int]:
    """For a fraction over factors 1 - q^a, the highest multiplicity among its poles of each order."""
    bounds = Counter[int]()
    for (degree,), _, exponent in term.denominator:
        bounds.update(dict.fromkeys(divisors(degree), exponent))
    found = {}
    for order, multiplicity in sorted(bounds.items()):
        numerator = [(m[0], c) for m, c in term.numerator.items()]
        while multiplicity and _vanishes_at(numerator, order):
            numerator, multiplicity = [(k, k * c) for k, c in numerator], multiplicity - 1
        if multiplicity:
            found[order] = multiplicity
    return found


def _vanishes_at(polynomial: list[tuple[int, Scalar]], order: int) -> bool:
    """At all primitive roots of an order. The other roots of 1 - q^d are those of the 1 - q^(d/p)."""
    folded: dict[int, Scalar] = {}
    add_to(folded, ((k % order, c) for k, c in polynomial))
    if len(folded) == 1:
        return False
    for prime in prime_divisors(order):
        add_to(folded, [((k + order // prime) % order, -c) for k, c in folded.items()])
    return not folded


def wave(term: Term, order: int, multiplicity: int) -> Wave:
    """Minus the sum of the residues of term/q^(n+1) at the primitive roots of an order, with q = ζ·e^t."""
    singular = [(m[0], e) for m, _, e in term.denominator if m[0] % order == 0]
    length = sum(e for _, e in singular)
    series: list[list[Scalar]] = [[0] * order for _ in range(length)]
    for (degree,), scalar in term.numerator.items():
        for k, c in enumerate(_exp(degree, length)):
            series[k][degree % order] += scalar * c
    for (degree,), _, exponent in term.denominator:
        for _ in range(exponent if degree % order else 0):
            _divide(series, degree)
    todd, result = todd_series(singular, length) / prod((-degree) ** e for degree, e in singular), []
    for k in range(multiplicity):
        top = length - 1 - k
        value = [sum(todd[top - j] * series[j][i] for j in range(top + 1)) for i in range(order)]
        result.append([c * fmpq((-1) ** (k + 1), factorial(k)) for c in _traces(value)])
    return result


def _exp(rate: int, length: int) -> list[fmpq]:
    return [fmpq(rate**k, factorial(k)) for k in range(length)]


def _divide(series: list[list[Scalar]], degree: int) -> None:
    """By 1 - ζ^a·e^(a·t), where ζ^a is not 1."""
    order, rates = len(series[0]), _exp(degree, len(series))
    cycles = gcd(degree, order)
    for k, value in enumerate(series):
        for j in range(k):
            for i, c in enumerate(series[j]):
                value[(i + degree) % order] += c * rates[k - j]
        # Around a cycle the powers of ζ sum to 0, so its mean may be dropped; then partial sums close up.
        for first in range(cycles):
            mean, total = sum(value[first::cycles]) * fmpq(cycles, order), 0
            for i in range(first, first + degree * (order // cycles), degree):
                value[i % order] = total = total + value[i % order] - mean


def _traces(value: list[Scalar]) -> list[Scalar]:
    """For each n, the sum of value·ζ^-n over the primitive roots ζ, by Möbius inversion."""
    order = len(value)
    result: list[Scalar] = [0] * order
    steps = [(order, 1)]
    for prime in prime_divisors(order):
        steps += [(step // prime, -sign) for step, sign in steps]
    for step, sign in steps:
        sums = [sum(value[i::step]) * (sign * step) for i in range(step)]
        result = [c + sums[n % step] for n, c in enumerate(result)]
    return result


def period_and_degree_modulo(term: Term, scalars: Scalars) -> tuple[int, int]:
    """Those of the coefficients over a prime field, where a polynomial in n has period p."""
    prime, low = scalars.characteristic, min(term.numerator)[0]
    size = max(term.numerator)[0] - low + sum(m[0] * e for m, _, e in term.denominator)
    require("expansion", size, "The period over a prime field")
    ring: Any = fmpz_mod_poly_ctx(prime)
    q = ring.gen()
    above = ring([int(term.numerator.get((k,), 0)) for k in range(low, max(term.numerator)[0] + 1)])
    below = prod([(1 - int(c) * q ** m[0]) ** e for m, c, e in term.denominator], start=ring(1))
    parts = (below // below.gcd(above)).factor_squarefree()[1]
    radical = prod([part for part, _ in parts], start=ring(1))
    period = lcm(*[m[0] * (torsion(c, scalars) or 1) for m, c, _ in term.denominator])
    for divisor in prime_divisors(period):
        while period % divisor == 0 and not (q.pow_mod(period // divisor, radical) - 1) % radical:
            period //= divisor
    multiplicity, lift = max((e for _, e in parts), default=0), 1
    if multiplicity <= prime:
        return period, multiplicity - 1
    while lift < multiplicity:
        lift *= prime
    return period * lift, 0
