"""Linear conditions on integer unknowns, and a box around their solutions.

The simplex method is borrowed from the systems, but only as a source of multipliers. The rows that they are
said to give are added up again here, so a fault in it cannot hide a solution.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple, TypeAlias

from macmahon.polyhedra import simplex
from macmahon.rows import ONE
from macmahon.verification.clock import Clock, OutOfReach

Box: TypeAlias = list[tuple[int, int]]
"""The least and the greatest value of each unknown."""

_TIGHTENINGS = 8
"""Passes over the rows. Later ones gain little, and around a cycle of rows they need never end."""


class Form(NamedTuple):
    """``Σ coefficients[i]·x[i] + constant``, with no zero coefficient."""

    coefficients: dict[int, int]
    constant: int = 0

    @classmethod
    def of(cls, coefficients: Iterable[int], constant: int = 0) -> Form:
        return cls({i: c for i, c in enumerate(coefficients) if c}, constant)

    @classmethod
    def combined(cls, multipliers: Iterable[int], forms: Iterable[Form], constant: int = 0) -> Form:
        total: Counter[int] = Counter()
        for multiplier, form in zip(multipliers, forms):
            total.update({i: multiplier * c for i, c in form.coefficients.items()})
            constant += multiplier * form.constant
        return cls({i: c for i, c in total.items() if c}, constant)


class Condition(NamedTuple):
    """``form ≥ 0``; or, given a modulus, ``form ≡ 0``, which for the modulus 0 is an equation."""

    form: Form
    modulus: int | None = None
    negated: bool = False
    """Whether it says ``form ≢ 0``."""


class Unbounded(OutOfReach):
    """The real solutions go to infinity."""


def inequalities(conditions: Iterable[Condition]) -> list[Form]:
    """Forms that are nonnegative on the real solutions; an equation gives two."""
    forms = []
    for form, modulus, negated in conditions:
        if not modulus and not negated:
            forms += [form] if modulus is None else [form, Form.combined([-1], [form])]
    return forms


def nonnegative_point(equations: Sequence[Form], size: int) -> list[int] | None:
    """A positive multiple of a nonnegative rational zero of the forms, if the simplex method finds one."""
    answer = simplex.solve([{**c, ONE: constant} if constant else dict(c) for c, constant in equations])
    if not isinstance(answer, simplex.Point):
        return None
    return [max(answer.coordinates.get(i, 0), 0) for i in range(size)]


def _consequence(rows: Sequence[Form], target: dict[int, int], constant: int | None = None) -> Form | None:
    """A nonnegative combination of the rows, sought to be a multiple of the target."""
    columns: dict[int, dict[int, int]] = {i: {} for i in target}
    for position, row in enumerate(rows):
        for i, c in row.coefficients.items():
            columns.setdefault(i, {})[position] = c
    equations = [Form(column, -target.get(i, 0)) for i, column in columns.items()]
    if constant is not None:
        equations.append(Form.of((row.constant for row in rows), -constant))
    multipliers = nonnegative_point(equations, len(rows))
    return None if multipliers is None else Form.combined(multipliers, rows)


def is_contradictory(conditions: Sequence[Condition]) -> bool:
    """Whether there is proof that the conditions have no real solution."""
    row = _consequence(inequalities(conditions), {}, -1)
    return row is not None and not row.coefficients and row.constant < 0


def bounding_box(conditions: Sequence[Condition], size: int, clock: Clock) -> Box | None:
    """A box that holds every integer solution, or None if there is plainly none."""
    for (coefficients, constant), modulus, negated in conditions:
        if modulus is not None and not (negated and coefficients):
            divisor = gcd(modulus, *coefficients.values())
            if bool(constant % divisor if divisor else constant) != negated:
                return None
    rows = inequalities(conditions)
    bounds: dict[tuple[int, int], int] = {}  # (i, sign) → the greatest value of sign·x[i]
    if not _tighten(bounds, rows, clock):
        return None
    for i, sign in ((i, sign) for i in range(size) for sign in (1, -1)):
        if (i, sign) not in bounds:
            clock.tick()
            row = _consequence(rows, {i: -sign})
            if row is not None and not _tighten(bounds, [row, *rows], clock):
                return None
            if (i, sign) not in bounds:
                if is_contradictory(conditions):
                    return None
                raise Unbounded("the terms to add up are not confined to a finite region")
    return [(-bounds[i, -1], bounds[i, 1]) for i in range(size)]


def _tighten(bounds: dict[tuple[int, int], int], rows: Sequence[Form], clock: Clock) -> bool:
    """Bound each unknown of a row by the most that the others can add. False if a row cannot hold."""
    for _ in range(_TIGHTENINGS):
        before = dict(bounds)
        for coefficients, constant in rows:
            clock.tick()
            sides = {i: (i, 1 if c > 0 else -1) for i, c in coefficients.items()}
            most = {i: abs(coefficients[i]) * bounds[side] for i, side in sides.items() if side in bounds}
            unbounded, total = sides.keys() - most.keys(), constant + sum(most.values())
            if not unbounded and total < 0:
                return False
            for i in (unbounded or sides) if len(unbounded) <= 1 else ():
                other_side, bound = (i, -sides[i][1]), (total - most.get(i, 0)) // abs(coefficients[i])
                bounds[other_side] = min(bound, bounds.get(other_side, bound))
        if bounds == before:
            break
    return True
