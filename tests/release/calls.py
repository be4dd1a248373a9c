"""Calls whose files, as an earlier release wrote them, are kept in ``files``.

``python -m tests.release.calls`` writes those that are missing with the release that is installed. Files of a
released version are never written again. Each check of an answer owes nothing to the library.

The cones' tasks were cut to a few milliseconds for those of version 1, so that they stop with work of every
kind still to do.
"""

import gzip
import inspect
import json
import pickle
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from importlib import import_module
from itertools import product
from math import comb, prod
from pathlib import Path
from typing import NamedTuple

from sympy import GF, QQ, sqrt

from macmahon import (
    CT,
    IteratedLaurentField,
    LexOrder,
    LimitError,
    LinearSystem,
    MatrixOrder,
    OmegaGE,
    families,
    save,
)
from tests.runtime.calls import CALLS as FIRST_CALLS

FILES = Path(__file__).with_name("files")
PUBLIC_MODULES = ["macmahon", "macmahon.families", "macmahon.laws", "macmahon.plots", "macmahon.storage"]


class Call(NamedTuple):
    compute: Callable
    is_right: Callable
    pause: int
    """The terms after which the unfinished checkpoint was taken."""


def payments(coins, length):
    ways = [1] + [0] * (length - 1)
    for coin in coins:
        for n in range(coin, length):
            ways[n] += ways[n - coin]
    return ways


def starts_with(coefficients):
    return lambda series: series.coefficients(len(coefficients)) == coefficients


def with_coefficients(**options):
    K = IteratedLaurentField("l m n q")
    crude = K(
        "1/((1 - 2*q*l*m/n)*(1 - q*m/l)*(1 + q*n^2/m)*(1 - 3*q*l/m^2)*(1 - q*n/l)*(1 - q*m*n)*(1 - q/n))"
    )
    return CT("l m n")(crude, order="l m n", **options)


def has_the_weighted_sums(series):
    steps = [(1, 1, -1), (-1, 1, 0), (0, -1, 2), (1, -2, 0), (-1, 0, 1), (0, 1, 1), (0, 0, -1)]
    sums = {(0, 0, 0, 0): 1}
    for step, ratio in zip(steps, [2, 1, -1, 3, 1, 1, 1]):
        grown = {}
        for (point, value), k in product(sums.items(), range(12)):
            if point[-1] + k < 12:
                key = tuple(a + k * b for a, b in zip(point, (*step, 1)))
                grown[key] = grown.get(key, 0) + value * ratio**k
        sums = grown
    return series.coefficients(12) == [sums.get((0, 0, 0, n), 0) for n in range(12)]


def in_a_weighted_order(**options):
    """Factors in the eliminated variables alone, which take weights to prove that the sum converges."""
    K = IteratedLaurentField("l m n q")
    crude = K("1/((1 - m/l^2)*(1 - n/m^2)*(1 - q*l)*(1 - q*l*m)*(1 - q*m*n)*(1 - q*l/n))")
    return OmegaGE("l m n")(crude, order="l m n", **options)


def counts_the_weighted_region(series):
    counts = [0] * 6
    for c, d, e, f in product(range(6), repeat=4):
        for a in range((c + d + f) // 2 + 1) if c + d + e + f < 6 else ():
            counts[c + d + e + f] += sum(b + e >= f for b in range((a + d + e) // 2 + 1))
    return series.coefficients(6) == counts


def counts_weighted_ballots(series):
    counts = [0] * 17
    for a, b, c, d, e, f in product(range(9), range(9), range(9), range(5), range(5), range(3)):
        if (
            a + b + e >= c + d + f
            and a + b + c >= d + e + f
            and (n := 2 * (a + b + c) + 4 * (d + e) + 6 * f) < 17
        ):
            counts[n] += 1
    return series.coefficients(17) == counts


COINS = [211, 307, 401, 503, 601, 701, 809]
LARGE_COINS = [20601, 40429, 42407, 45415, 53725, 61919]
LONG_PERIODS = [23, 35, 47, 61, 79]
SEMIMAGIC_5 = [1, 120, 6210, 153040, 2224955, 22069251]
HUGE = 10**30

CALLS = {
    **{name: Call(*call) for name, call in FIRST_CALLS.items()},
    "elimination-with-coefficients": Call(with_coefficients, has_the_weighted_sums, 3),
    "elimination-in-a-weighted-order": Call(in_a_weighted_order, counts_the_weighted_region, 8),
    "elimination-of-a-system": Call(
        partial(families.semimagic_squares(5).graded_series, method="elimination"),
        starts_with(SEMIMAGIC_5),
        600,
    ),
    "cone-sum-in-batches": Call(
        partial(families.knapsack(30_000, [*COINS, 101, 907]).count, method="cones"),
        lambda n: n == payments([*COINS, 101, 907], 30_001)[-1],
        250,
    ),
    "cone-sum-of-large-index": Call(
        partial(families.knapsack(2_000_000, LARGE_COINS).count, method="cones"),
        lambda n: n == payments(LARGE_COINS, 2_000_001)[-1],
        1,
    ),
    "cone-sum-with-a-huge-constant": Call(
        partial(
            LinearSystem(
                [f"x{i} <= {HUGE}" for i in range(9)] + ["x0 + x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 >= 1"]
            ).count,
            method="cones",
        ),
        lambda n: n == (HUGE + 1) ** 9 - 1,
        1,
    ),
    "cone-series": Call(
        partial(families.semimagic_squares(5).graded_series, method="cones"), starts_with(SEMIMAGIC_5), 1600
    ),
    "cone-series-with-long-periods": Call(
        partial(
            LinearSystem("23a + 35b + 47c + 61d + 79e = n + 3f").graded_series,
            {"n": 1, "f": 3},
            method="cones",
        ),
        starts_with([ways * (n // 3 + 1) for n, ways in enumerate(payments(LONG_PERIODS, 400))]),
        1,
    ),
    "race-for-a-count": Call(
        families.contingency_tables([5] * 5, [5] * 5).count, lambda n: n == SEMIMAGIC_5[5], 400
    ),
    "race-that-cones-win": Call(
        families.knapsack(2_000_000, LARGE_COINS).count,
        lambda n: n == payments(LARGE_COINS, 2_000_001)[-1],
        500,
    ),
    "cone-series-of-a-group-that-is-not-cyclic": Call(
        partial(families.condorcet(3).graded_series, [2, 2, 2, 4, 4, 6], method="cones"),
        counts_weighted_ballots,
        1,
    ),
    "race-for-a-series": Call(families.semimagic_squares(5).graded_series, starts_with(SEMIMAGIC_5), 600),
}

CUBE = ["x_i <= 9 for i = 1..6", "y <= 3"]
LATER_CALLS = {
    "volume-of-a-product": Call(
        LinearSystem(["x_i <= 2 for i = 1..7", "a + b <= 3"]).volume, lambda v: v == 2**7 * Fraction(9, 2), 3
    ),
    "sum-over-a-product": Call(partial(LinearSystem(CUBE).sum, "x_1*y"), lambda s: s == 45 * 6 * 10**5, 3),
    "formula": Call(LinearSystem("x_i <= n for i = 1..7", parameters="n").count, lambda f: f(10) == 11**7, 3),
}
"""Those that the first release could not make."""


def results():
    """One of each kind of answer that can be saved."""
    fields = [
        IteratedLaurentField("x y"),
        IteratedLaurentField("x y", order=LexOrder()),
        IteratedLaurentField("x y", order=MatrixOrder([[1, 1], [0, 1]])),
        IteratedLaurentField("x y", base=GF(7)),
        IteratedLaurentField("x y", base=QQ.algebraic_field(sqrt(2))),
    ]
    return {
        "numbers": [comb(200, 100), Fraction(-3, 4)],
        "elements": [K("3*y/(x - y^2/2) + 1/(1 - x)^2") for K in fields],
        "algebraic": fields[-1]("sqrt(2)/(1 - (1 + sqrt(2))*x)"),
        "polynomials": [fields[0]("x/y"), prod(1 - x for x in fields[0].gens())],
        "quasipolynomial": IteratedLaurentField("q")("1/((1 - q)*(1 - q^3))").quasipolynomial(),
    }


def objects():
    """What else can be pickled."""
    K = IteratedLaurentField("l x")
    return {
        "operator": OmegaGE("l") @ CT("x"),
        "system": LinearSystem(["1 <= a < b <= 9", "a + b = 1 mod 2"], weights=[1, 2]),
        "generators": LinearSystem.from_generators(vertices=[[0, 0], [2, 0], [0, "5/2"]]),
        "lazy": CT("l")(K.series("exp(x)/(1 - x*(l + 1/l))")),
    }


def later_objects():
    """What the second release added to those."""
    K, S = IteratedLaurentField("x y"), LinearSystem("2a + 3b <= n; a <= m", parameters="m n")
    return {
        "formulas": [S.count(), S.sum("a*b"), S.volume(), S.graded_series()],
        "fraction": K.series("x/(1 - x - y)").simplify(),
        "denominator": K("1/((1 - x)*(1 - y)^2)").denominator,
        "logic": LinearSystem("x != y; max(x, y) <= 4; x % 2 = 0 or y = 1"),
    }


def signatures():
    """The parameters of every public function, class and method, each with its kind."""
    found = {}
    for module in map(import_module, PUBLIC_MODULES):
        for name in module.__all__:
            thing = getattr(module, name)
            members = [m for m in dir(thing) if m[0] != "_" or m == "__call__"] * inspect.isclass(thing)
            for label, member in [(name, thing), *((f"{name}.{m}", getattr(thing, m)) for m in members)]:
                found[f"{module.__name__}.{label}"] = []
                with suppress(TypeError, ValueError):
                    parameters = inspect.signature(member).parameters.values()
                    found[f"{module.__name__}.{label}"] = [f"{p.name} {p.kind.name}" for p in parameters]
    return found


def write_missing():
    writers = {
        "results-1.json": lambda path: save(results(), path),
        "objects.pickle": lambda path: path.write_bytes(pickle.dumps([results(), objects()])),
        "signatures.json": lambda path: path.write_text(json.dumps(signatures(), indent=0) + "\n"),
    }
    writers |= {
        "results-2.json": lambda path: save(later_objects()["formulas"], path),
        "objects-2.pickle": lambda path: path.write_bytes(
            pickle.dumps([results(), objects(), later_objects()])
        ),
        "signatures-2.json": writers["signatures.json"],
    }
    for name, call in (CALLS | LATER_CALLS).items():
        writers[f"{name}-unfinished-2.json"] = partial(checkpoint, call, call.pause)
    for name, write in writers.items():
        if not (packed := FILES / f"{name}.gz").exists():
            write(path := FILES / name)
            packed.write_bytes(gzip.compress(path.read_bytes()))
            path.unlink()


def checkpoint(call, max_terms, path):
    """If the call ends within so many terms, it is stopped earlier."""
    with suppress(LimitError):
        call.compute(checkpoint=path, max_terms=max_terms)
        if max_terms:
            path.unlink()
            checkpoint(call, max_terms // 2, path)


def unpacked(name):
    return gzip.decompress((FILES / f"{name}.gz").read_bytes())


if __name__ == "__main__":
    write_missing()
