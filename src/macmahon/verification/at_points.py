"""Verifying a formula in parameters, at one point after another."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from random import Random
from typing import Any

import attrs

from macmahon.errors import InputError
from macmahon.notation.names import listed
from macmahon.notation.numerals import write_number
from macmahon.parametric.piecewise import Piecewise
from macmahon.verification.clock import Clock
from macmahon.verification.report import Verification, inconclusive

_MOST_POINTS, _SHARES = 200, 8


def verify_at_points(
    formula: Any,
    names: tuple[str, ...],
    verify: Callable[[Any, tuple[int, ...], Clock], Verification],
    clock: Clock,
) -> Verification:
    """``verify`` takes the formula's value at a point, and that point. No sample proves a formula."""
    if not isinstance(formula, Piecewise) or formula.parameters != names:
        raise InputError(f"The result must be a formula in the parameters {listed(names)}.")
    points, nonzero, largest, seconds = 0, 0, 0, clock.seconds_left / _SHARES
    for _, point in zip(range(_MOST_POINTS), _points(formula)):
        if clock.seconds_left <= 0:
            break
        report = verify(value := formula(*point), point, Clock(min(seconds, clock.seconds_left)))
        if report.status == "differs":
            where = listed([f"{name} = {write_number(x)}" for name, x in zip(names, point)])
            return attrs.evolve(report, details=f"for {where}, {report.details}", complete=False)
        if report:
            points, nonzero, largest = points + 1, nonzero + bool(value), max(largest, *map(abs, point))
    if not points:
        return inconclusive("the time ran out")
    details = (
        f"the values at {points} point{'s' * (points != 1)}, with parameters up to {largest}, are those "
        f"found with no formula ({nonzero} {'is' if nonzero == 1 else 'are'} not 0)."
    )
    return Verification(status="agrees", compared=nonzero, details=details)


def _points(formula: Piecewise) -> Iterator[tuple[int, ...]]:
    """Ever larger. Every other one is sought where the formula is not 0, which chance alone may never hit."""
    random, seen = Random(0), set[tuple[int, ...]]()
    families = [family for part in getattr(formula, "factors", ()) or [formula] for family in part.families]
    for n in count():
        reach = 1 + n // 4 + n**3 // 4000
        signed = [0 if i in formula.nonnegative else -reach for i in range(len(formula.parameters))]
        point = tuple(random.randint(low, reach) for low in signed)
        if n % 2 and families:
            *inside, scale = random.choice(families).inside
            point = tuple(c * random.choice([1, reach]) // scale for c in inside)
        if point not in seen and all(point[i] >= 0 for i in formula.nonnegative):
            seen.add(point)
            yield point
