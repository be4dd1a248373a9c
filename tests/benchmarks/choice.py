"""The default beside each engine, or each method of an operator, that could be forced, on a random mix.

python -m tests.benchmarks.choice [word] [--systems 60] [--seed 0] [--operators]

The default should take at most 3 times as long as the best, plus 20 ms.
"""

import sys
from fractions import Fraction
from functools import partial
from math import prod
from random import Random
from typing import get_args

from macmahon import CT, IteratedLaurentField, LinearSystem, OmegaGE, families
from macmahon.engines.xin import METHODS
from macmahon.systems.solving.solver import Method
from tests.benchmarks.harness import Table, command_line, measure, report, stopwatch
from tests.benchmarks.hulls import random_points, zero_one
from tests.benchmarks.large import random_table
from tests.benchmarks.series import import_library


def rows(random, count, size, low, high):
    return [[random.randint(low, high) for _ in range(size)] for _ in range(count)]


def packing(random):
    size, largest = random.randint(3, 9), random.choice([2, 5, 30])
    matrix = rows(random, random.randint(1, 5), size, 1, largest)
    scale = random.choice([1, 3, 1000])
    return LinearSystem.from_matrices(le=(matrix, [scale * sum(row) for row in matrix]))


def equations(random):
    size = random.randint(6, 12)
    matrix = rows(random, random.randint(1, 3), size, 1, random.choice([3, 10, 100]))
    scale = random.choice([1, 3, 1000])
    return LinearSystem.from_matrices(eq=(matrix, [scale * sum(row) for row in matrix]))


def cone(random):
    size, largest = random.randint(3, 7), random.choice([1, 2, 4])
    matrix = rows(random, random.randint(1, 5), size, -largest, largest)
    return LinearSystem.from_matrices(ge=([row if sum(row) > 0 else [-c for c in row] for row in matrix], 0))


def poset(random):
    size = random.randint(8, 20)
    return families.poset_partitions(sorted(random.sample(range(size), 2)) for _ in range(2 * size))


def hull(random):
    d = random.randint(3, 7)
    points = random_points(random, d + random.randint(1, 8), random.choice([1, 3, 10, 1000 // d**2]), d)
    return LinearSystem.from_generators(vertices=points)


def table(random):
    return random_table(random, random.randint(3, 5), random.randint(3, 5), random.choice([3, 1000]))


def box(random):
    return zero_one(random, random.randint(1, 3), random.randint(10, 24))


KINDS = [
    (packing, "count"),
    (equations, "count"),
    (table, "count"),
    (box, "count"),
    (hull, "count"),
    (hull, "ehrhart_series"),
    (packing, "graded_series"),
    (cone, "graded_series"),
    (cone, "graded_series"),
    (poset, "graded_series"),
]


def crude(random, lambdas, kept, count, largest, power=1):
    """An operator on a product of binomials, each of which has one of the kept variables."""
    field = IteratedLaurentField([*(f"l{i}" for i in range(lambdas)), *(f"x{i}" for i in range(kept))])
    eliminated, others = field.gens()[:lambdas], field.gens()[lambdas:]
    monomials = [
        others[i % kept] * prod(map(pow, eliminated, row))
        for i, row in enumerate(rows(random, count, lambdas, -largest, largest))
    ]
    element = 1 / prod((1 - m) ** random.randint(1, power) for m in monomials)
    return partial(random.choice([CT, OmegaGE])(eliminated), element)


def steep(random):
    count = random.randint(3, 4)
    return crude(random, 1, count, count, random.choice([10, 30, 60]))


def graded(random):
    return crude(random, 1, 1, random.randint(4, 14), random.choice([3, 10, 40]))


def repeated(random):
    return crude(random, random.randint(1, 2), 1, random.randint(3, 6), random.choice([2, 3, 6]), power=5)


def several(random):
    return crude(random, random.randint(2, 4), 1, random.randint(5, 9), random.choice([1, 1, 2]))


def multigraded(random):
    return crude(
        random, random.randint(1, 2), random.randint(2, 3), random.randint(4, 7), random.choice([1, 2, 4])
    )


OPERATORS = [steep, graded, repeated, several, multigraded]


def drawn(seed, is_operator=False):
    if is_operator:
        family = OPERATORS[seed % len(OPERATORS)]
        return f"{family.__name__} {seed}", family(Random(seed))
    family, question = KINDS[seed % len(KINDS)]
    return f"{family.__name__} {seed}, {question}", getattr(family(Random(seed)), question)


def answer(seed, method, is_operator):
    import_library()
    _, call = drawn(seed, is_operator)
    with stopwatch():
        result = call(method=method)
        if not isinstance(result, int):
            result = result.simplify()
    if is_operator:
        return str(result.subs({x: Fraction(1, 101 + 6 * i) for i, x in enumerate(result.field.gens())}))
    return result if isinstance(result, int) else [int(c) for c in result.coefficients(20)]


def main():
    parser = command_line(__doc__)
    parser.add_argument("--systems", type=int, default=60, help="how many to draw")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--operators", action="store_true", help="draw operators, not systems")
    parser.set_defaults(seconds=5, repeats=1)
    options, table = parser.parse_args(), Table("The choice of an engine")
    limit, methods = options.seconds, METHODS if options.operators else get_args(Method)
    for seed in range(options.seed, options.seed + options.systems):
        if options.word not in (name := drawn(seed, options.operators)[0]):
            continue
        options.seconds = limit
        default = measure(answer, seed, None, options.operators, options=options)
        options.seconds = default.seconds or limit  # a slower engine is of no interest
        forced = [measure(answer, seed, method, options.operators, options=options) for method in methods]
        best = min((o for o in (default, *forced) if not o.failure), key=lambda o: o.seconds, default=None)
        if best is not None:
            table.add(name, {"default": default, "best": best})
            table.faults += [
                f"{name}: {o.answer}" for o in forced if not o.failure and o.answer != best.answer
            ]
    print(f"Past the bound: {', '.join(table.behind('best')) or 'none'}.")
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
