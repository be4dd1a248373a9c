"""One real call for each kind of job, with a check of its answer that owes nothing to the library.

`python -m tests.runtime.calls` stops each call midway and keeps its checkpoint as a fixture. Fixtures of a
released version must stay as they are, so it writes only those that are missing.
"""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from math import prod
from pathlib import Path
from typing import NamedTuple

from macmahon import CT, IteratedLaurentField, LimitError, families

FIXTURES = Path(__file__).with_name("checkpoints")


class Call(NamedTuple):
    compute: Callable
    is_right: Callable
    pause: int
    """A number of terms well short of half the call's."""


def semimagic_series(**options):
    """In a fixed order, so that there is one job, whatever the planner would choose."""
    names = "a b c d e v w x y z"
    *lines, q = IteratedLaurentField(f"{names} q").gens()
    crude = 1 / (1 - q / prod(lines)) / prod(1 - row * column for row in lines[:5] for column in lines[5:])
    return CT(names)(crude, order=names, **options)


def counts_semimagic_squares(series):
    """OEIS A003438 begins so, and by reciprocity the polynomial is symmetric about -5/2."""
    count = series.quasipolynomial()
    start = [1, 120, 6210, 153040, 2224955, 22069251]
    return series.coefficients(6) == start == [count(-5 - n) for n in range(6)]


def lists_hexagons(function):
    """The paper's formula, with its misprint mended, at a point."""
    x = [Fraction(1, p) for p in (2, 3, 5, 7, 11, 13)]
    too_long = sum(a / (1 - a) / prod(1 - a * b for b in x if b != a) for a in x)
    return function.evaluate(dict(zip(function.field.names, x))) == 1 / prod(1 - a for a in x) - too_long


CALLS = {
    "elimination": Call(semimagic_series, counts_semimagic_squares, 20),
    "cone-sum": Call(
        partial(families.contingency_tables([5] * 5, [5] * 5).count, method="cones"),
        lambda n: n == 22069251,
        1000,
    ),
    "cone-list": Call(partial(families.kgons(6).generating_function, method="cones"), lists_hexagons, 50),
}

if __name__ == "__main__":
    for kind, call in CALLS.items():
        if not (path := FIXTURES / f"{kind}-1.json").exists():
            with suppress(LimitError):
                call.compute(checkpoint=path, max_terms=call.pause)
