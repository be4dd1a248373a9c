"""Volumes and moments of ``x ≥ 0, A·x = b`` by iterated residues of linear forms.

This is the elimination in its continuous form: ``1/∏(a·z)`` stands for ``1/∏(1 - λ^a)``, and equal columns
merge into a power (Lasserre and Zeron, 2001; Schürmann, arXiv 1109.1545). The Jeffrey–Kirwan residue is a sum
over the bases with no broken circuit whose cones hold ``b`` (De Concini and Procesi, "Nested sets and
Jeffrey–Kirwan residues", 2005). Each gives one coefficient of an iterated Laurent series.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import factorial, gcd, lcm, prod
from typing import Any

import attrs
from flint import fmpq, fmpq_mat, fmpz_mat, fmpz_mpoly_ctx

from macmahon import costs
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import integers
from macmahon.rational.products import in_pairs
from macmahon.runtime import Run, Steps
from macmahon.runtime.map_job import Codec, mapped
from macmahon.terms import RATIONALS, Exponents


def primitive(vector: Sequence[int]) -> Vector:
    """The shortest on its line whose first entry is positive. 0 stays 0."""
    divisor = gcd(*vector) or 1
    return tuple(
        [c // divisor for c in vector]
        if next(filter(None, vector), 1) > 0
        else [-c // divisor for c in vector]
    )


def multivariate_spline(
    columns: Sequence[Vector], weights: dict[Exponents, fmpq], point: Vector, run: Run
) -> Steps[fmpq]:
    """A combination of the densities of ``A·x`` at a point, where ``A`` has each column so many times.

    The columns span the space, no two are parallel, and the point is inside their pointed cone. It is
    quickest if those with high multiplicities come first.
    """
    bases = []
    for visited, basis in enumerate(_bases(columns, point), 1):
        bases += [basis] if basis else []
        if not visited % 20:
            yield from run.spend("finding flags", costs.flags(20, len(columns), len(point)))
    require("cases", len(bases) * len(weights), "The residues of this integral")
    items = [(basis, powers) for powers in weights for basis in bases]
    name = ["linear residues", columns, list(weights), point]
    codec = Codec(RATIONALS.encode, RATIONALS.decode)
    values = yield from mapped(name.copy, "residues", _Residue(columns, point), items, run, codec)
    return in_pairs(
        [fmpq(), *(weights[powers] * value for (_, powers), value in zip(items, values))], fmpq.__add__
    )


def _bases(columns: Sequence[Vector], point: Vector) -> Iterator[Vector | None]:
    """The bases in which each column is the first of all that it spans with those before it there.

    Only those whose cones hold the point, moved a little, are given. Any other step gives None.
    """
    rank = len(point)
    stack: list[tuple[Vector, list[Vector]]] = [((), [*columns, point])]
    while stack:
        chosen, vectors = stack.pop()
        if len(chosen) == rank - 1:
            is_on_one_side = vectors[0][0] * vectors[-1][0] >= 0
            yield (
                (*chosen, 0) if is_on_one_side and _holds([columns[j] for j in (*chosen, 0)], point) else None
            )
            continue
        firsts: dict[Vector, int] = {}
        for j, vector in enumerate(vectors[: chosen[-1] if chosen else -1]):
            firsts.setdefault(primitive(vector), j)
        for line, j in firsts.items():
            if j >= rank - len(chosen) - 1 and any(line):
                k = next(i for i, c in enumerate(line) if c)
                others = [i for i in range(len(line)) if i != k]
                quotient = [
                    tuple([v[i] * line[k] - v[k] * line[i] for i in others])
                    for v in (*vectors[:j], vectors[-1])
                ]
                stack.append(((*chosen, j), quotient))
            yield None


def _holds(basis: Sequence[Vector], point: Vector) -> bool:
    """Whether a cone holds a point, moved a little along the first axis, less along the next, and so on."""
    inverse: Any = fmpq_mat(fmpz_mat(basis)).transpose().inv()
    coordinates = (inverse * fmpq_mat(len(point), 1, point)).entries()
    return all((c or next(filter(None, row))) > 0 for c, row in zip(coordinates, inverse.tolist()))


@attrs.frozen
class _Residue:
    """The coefficient of ``1/∏t`` in ``(b·z)^d/(d!·∏(a·z)^m)``, where the basis gives ``t_1 ≪ t_2 ≪ …``."""

    columns: Sequence[Vector]
    point: Vector

    def __call__(self, item: tuple[Vector, Exponents]) -> tuple[fmpq, int]:
        basis, multiplicities = item
        rank, matrix = len(basis), fmpz_mat([self.columns[j] for j in basis])
        inverse: Any = matrix.inv()
        d, coordinates = (
            sum(multiplicities) - rank,
            fmpq_mat(fmpz_mat([*self.columns, self.point])) * inverse,
        )
        whole, below = coordinates.numer_denom()
        scalar = fmpq(int(below) ** rank, factorial(d) * abs(int(matrix.det())))
        levels: list[list[tuple[list[int], int]]] = [[] for _ in range(rank)]
        for form, m in zip(integers(whole), (*multiplicities, -d)):
            levels[level := max(i for i, c in enumerate(form) if c)].append((form[: level + 1], m))
        orders = list(accumulate(sum(m for _, m in forms) - 1 for forms in levels))[:-1]
        value, work = _coefficient(levels, orders) if min(orders, default=0) >= 0 else (fmpq(), 0)
        return scalar * value, costs.residue(work, rank * len(self.columns))


def _coefficient(levels: list[list[tuple[list[int], int]]], orders: list[int]) -> tuple[fmpq, int]:
    """Also the monomials that were made. A form belongs to the level of its largest variable.

    The forms of the higher levels must give the first ``i + 1`` variables the total degree ``orders[i]``. So
    the work goes from the top: a level's part of that degree is a polynomial in the variables below it.
    """
    rank, work = len(levels), 0
    ring: Any = fmpz_mpoly_ctx.get(("u", max(rank - 1, 1)), "lex")
    ratios = ring.gens()  # of each variable to the next
    scalar = prod((fmpq(form[-1]) ** -m for forms in levels for form, m in forms), start=fmpq(1))
    above = ring.constant(1)
    for level in range(rank - 1, 0, -1):
        order, bounds = orders[level - 1], [ratios[i] ** (orders[i] + 1) for i in range(level - 1)]
        forms = [(form, m) for form, m in levels[level] if any(form[:-1])]
        scale = lcm(*(form[-1] // gcd(*form) for form, _ in forms))
        variables = [prod(ratios[i : level - 1], start=ring.constant(1)) for i in range(level)]
        slopes = [sum(-c * scale // form[-1] * x for c, x in zip(form, variables)) for form, _ in forms]
        parts = _by_power(above, level - 1, ring)
        # The series H of the product of the (1 - slope·u)^-m has H' = Σ m·slope·H/(1 - slope·u).
        term, tails, total = ring.constant(1), [ring.constant(0)] * len(forms), ring.constant(0)
        for k in range(order + 1 - min(parts, default=order + 1)):
            if k:
                tails = [_cut((tail + term) * slope, bounds) for tail, slope in zip(tails, slopes)]
                term = sum((tail * m for tail, (_, m) in zip(tails, forms)), ring.constant(0)) / k
                work += sum(map(len, tails)) * level + 5 * len(forms)
            if order - k in parts:
                total += _cut(parts[order - k] * term, bounds) * scale ** (order - k)
                work += len(parts[order - k]) * len(term) // 8
        above, scalar = total, scalar / scale**order
    return scalar * sum(above.coeffs()), work


def _by_power(polynomial: Any, index: int, ring: Any) -> dict[int, Any]:
    """The coefficient of each power of one variable."""
    parts, variable, k = {}, ring.gens()[index], 0
    while polynomial:
        polynomial, parts[k] = divmod(polynomial, variable)
        k += 1
    return {k: part for k, part in parts.items() if part}


def _cut(polynomial: Any, monomials: Sequence[Any]) -> Any:
    for monomial in monomials:
        polynomial %= monomial
    return polynomial
