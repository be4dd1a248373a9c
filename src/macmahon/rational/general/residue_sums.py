"""A polynomial that vanishes at the sum of the residues at the small roots.

Bostan, Dumont and Salvy, "Algebraic diagonals and walks" (2015). A resultant has the residues at all the
roots of a factor as its own. The polynomial for all sums of ``k`` of them comes from their power sums.
"""

from __future__ import annotations

from math import comb, factorial, prod

from macmahon.limits import require
from macmahon.rational.general.one_sided_factors import Roots, other_roots
from macmahon.rational.general.quotients import Flint, Quotient, total


def degree_bound(factors: list[Roots]) -> int:
    return prod(comb(r.degree, r.small) for r in factors)


def by_power(polynomial: Flint) -> list[Flint]:
    """The coefficients in the second variable, from the constant up."""
    y = polynomial.context().gen(1)
    return [polynomial // y**k % y for k in range(polynomial.degrees()[1] + 1)]


def annihilator(top: Quotient, factors: list[Roots]) -> Flint:
    """For ``top`` over the factors, in the first spare variable. It is a polynomial in the second."""
    count, one, y = degree_bound(factors), top.top * 0 + 1, top.top.context().gen(1)
    require("expansion", count**3, f"A polynomial of degree {count}")
    poles = [(pole.small, _residues(top, pole, factors)) for pole in factors if pole.small]
    # Times this scale the residues are integral, so that their power sums are polynomials.
    powers: dict[str, tuple[Flint, int]] = {}
    for i, coefficient in (pair for _, monic in poles for pair in enumerate(monic, 1)):
        for key, (factor, e) in coefficient.bottom.items():
            powers[key] = factor, max(-(-e // i), powers.get(key, (0, 0))[1])
    scale, sums = Quotient(one, powers).denominator, [one] + [one * 0] * count
    for small, monic in poles:
        integral = [c.top * scale**i / c.denominator for i, c in enumerate(monic, 1)]
        sums = _product(sums, _sums_of(small, _power_sums(integral, count)))
    coefficients = [one]
    for k in range(1, count + 1):  # Newton's identities
        coefficients.append(-sum(coefficients[k - j] * sums[j] * factorial(j) for j in range(1, k + 1)) / k)
        require("expansion", len(coefficients[-1]) * count, "The polynomial of an algebraic answer")
    return sum(c * (scale * y) ** (count - k) for k, c in enumerate(coefficients))


def _residues(top: Quotient, pole: Roots, factors: list[Roots]) -> list[Quotient]:
    """The monic polynomial whose roots they are, by its coefficients after the first."""
    others = [(r.factor, r.power) for r in factors if r is not pole] + [
        (other_roots(pole.factor), pole.power)
    ]
    u, y = top.top.context().gens()[:2]
    residue = top.times(Quotient.over(u * 0 + 1, *others))
    for k in range(1, pole.power):
        residue = residue.derivative(0)
        residue = residue._replace(top=residue.top / k)
    residue = total([residue.substituted({1: u})])
    polynomial = pole.factor.resultant(residue.denominator * y - residue.top, 0)
    leading, *rest = reversed(by_power(polynomial))
    unit = Quotient.over(u * 0 + 1, (leading, 1))
    return [unit.scaled(c).cancelled() for c in rest]


def _power_sums(monic: list[Flint], count: int) -> list[Flint]:
    """The series ``Σ exp(root·z)``."""
    sums = [monic[0] * 0 + len(monic)]
    for k in range(1, count + 1):
        sums.append(-sum(c * (sums[k - i] if i < k else k) for i, c in enumerate(monic[:k], 1)))
    return [p / factorial(k) for k, p in enumerate(sums)]


def _sums_of(size: int, series: list[Flint]) -> list[Flint]:
    """That series for the sums of so many roots: an elementary symmetric function of the ``exp(root·z)``."""
    elementary = [[p * 0 + (k == 0) for k, p in enumerate(series)]]
    for k in range(1, size + 1):
        parts = (
            _product(elementary[k - i], [p * i**j * (-1) ** (i - 1) for j, p in enumerate(series)])
            for i in range(1, k + 1)
        )
        elementary.append([sum(column) / k for column in zip(*parts)])
    return elementary[-1]


def _product(a: list[Flint], b: list[Flint]) -> list[Flint]:
    require("expansion", len(a[-1]) * len(b[-1]) // 100, "The polynomial of an algebraic answer")
    return [sum(a[j] * b[k - j] for j in range(k + 1)) for k in range(len(a))]
