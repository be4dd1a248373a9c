"""The volume of a polytope, or the integral of a polynomial, from the equations between its slacks."""

from __future__ import annotations

from collections import Counter
from math import comb, factorial, gcd, prod
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpz_mat

from macmahon import costs
from macmahon.engines.xin.linear_residues import multivariate_spline
from macmahon.limits import require
from macmahon.polyhedra.double_description import Vector
from macmahon.polyhedra.lattices import integers
from macmahon.polyhedra.linear_programs import spanning_rows
from macmahon.rational.products import composed_size
from macmahon.runtime import Run, Steps
from macmahon.systems.solving.by_measures import Moment, Volume
from macmahon.terms import Exponents

if TYPE_CHECKING:
    from macmahon.parametric.families import Body

_MOST_EQUATIONS, _MOST_BASES = 16, 3_000_000


def has_few_rows(body: Body) -> bool:
    """Whether the equations between its slacks are few enough for their flags to be listed."""
    return 0 < body.dimension < len(body.rows) <= body.dimension + _MOST_EQUATIONS


def by_residues(task: Volume | Moment, run: Run) -> Steps[fmpq | None]:
    """None if there are too many equations and different columns."""
    rows, d = task.body.rows, task.body.dimension
    if not run.plan.splits_measures:
        return None
    yield from run.spend("preparing", costs.preparation(len(rows), d) // 4)
    # The other slacks are forms in some that span, and these equations have the Jacobian 1.
    spanning = spanning_rows(rows, d)
    others = [i for i in range(len(rows)) if i not in set(spanning)]
    frame = fmpz_mat([*(rows[i] for i in spanning), [0] * d + [1]])
    inverse: Any = fmpq_mat(frame).inv()
    forms, below = (fmpz_mat([rows[i] for i in others]) * inverse).numer_denom()
    *dependent, point = integers(forms.transpose())
    columns = {i: tuple([-c for c in column]) for i, column in zip(spanning, dependent)}
    columns |= {i: tuple([int(below) * (i == j) for j in others]) for i in others}
    lengths = {i: gcd(*column) for i, column in columns.items()}
    lines = {i: tuple([c // lengths[i] for c in column]) for i, column in columns.items()}
    counts = Counter(lines.values())
    if (bases := comb(len(counts) - 1, len(others) - 1)) > _MOST_BASES:
        return None
    run.outlook = costs.flags(bases // 4, len(counts), len(others))  # most sets have a broken circuit
    yield from run.spend("preparing", int(run.outlook) // 10)
    polynomial = (
        _in_slacks(task, spanning, inverse) if isinstance(task, Moment) else {(0,) * len(rows): fmpq(1)}
    )
    by_line: dict[frozenset[tuple[Vector, int]], fmpq] = {}
    for powers, c in polynomial.items():
        own = counts.copy()
        for i, e in enumerate(powers):
            own[lines[i]] += e
        weight = c * fmpq(
            prod(map(factorial, powers)), prod(lengths[i] ** (e + 1) for i, e in enumerate(powers))
        )
        key = frozenset(own.items())
        by_line[key] = by_line.get(key, 0) + weight
    order = sorted(counts, key=lambda line: (-dict(next(iter(by_line), counts.items()))[line], line))
    weights = {tuple(map(dict(key).__getitem__, order)): c for key, c in by_line.items() if c}
    density = yield from multivariate_spline(order, weights, tuple(point), run)
    return density * fmpq(int(below) ** len(others), abs(int(frame.det())))


def _in_slacks(task: Moment, spanning: list[int], inverse: Any) -> dict[Exponents, fmpq]:
    """The integrand in the values of the rows. An unknown that is a row needs no other."""
    rows, lattice = task.body.rows, task.body.lattice
    ring: Any = fmpq_mpoly_ctx.get(("s", len(rows)), "lex")
    slacks, images = ring.gens(), []
    for j, is_used in enumerate(map(any, zip(*task.polynomial))):
        if (form := lattice.restricted({j: 1})) in rows:
            images.append(slacks[rows.index(form)] / lattice.scale)
            continue
        *rates, constant = (fmpz_mat([form]) * inverse).entries() if is_used else [0]
        images.append(
            sum((c * slacks[i] for c, i in zip(rates, spanning)), ring.constant(constant)) / lattice.scale
        )
    require("cases", composed_size(task.polynomial, images), "The monomials of the integrand")
    source: Any = fmpq_mpoly_ctx.get(("x", len(images)), "lex")
    return {
        tuple(map(int, m)): c for m, c in source.from_dict(task.polynomial).compose(*images, ctx=ring).terms()
    }
