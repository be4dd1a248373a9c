"""Counts in parameters with all their pieces, beside barvinok. Values are compared at random points.

python -m tests.benchmarks.formulas [word] [--peers PYTHON] [--seed N]
"""

import sys
from itertools import combinations
from random import Random

from macmahon import LinearSystem
from tests.benchmarks import peers
from tests.benchmarks.harness import Table, command_line, measure, ours, report, stopwatch
from tests.benchmarks.series import import_library


def numbered(letter, count):
    return [f"{letter}{i}" for i in range(count)]


def coins(values):
    unknowns = numbered("x", len(values))
    return ["n"], unknowns, [" + ".join(map("{}*{}".format, values, unknowns)) + " = n"]


def dice(count):
    unknowns = numbered("x", count)
    return ["m", "n"], unknowns, [f"{' + '.join(unknowns)} = n", *(f"{x} <= m" for x in unknowns)]


def gauss(parts):
    unknowns = numbered("x", parts)
    return ["m", "n"], unknowns, [f"{' + '.join(unknowns)} = n", f"{' <= '.join(unknowns)} <= m"]


def kostant(rank):
    roots = {f"x{i}{j}": range(i, j) for i, j in combinations(range(rank + 1), 2)}
    sums = [" + ".join(x for x, simple in roots.items() if k in simple) + f" = a{k}" for k in range(rank)]
    return numbered("a", rank), list(roots), sums


def table(rows, columns):
    cells = [numbered(f"x{i}", columns) for i in range(rows)]
    margins = numbered("r", rows) + numbered("c", columns - 1)
    sums = [f"{' + '.join(line)} = {margin}" for line, margin in zip([*cells, *zip(*cells)], margins)]
    return margins, [x for row in cells for x in row], sums


def cases(random):
    yield "six coins below 500", coins(random.sample(range(2, 500), 6))
    for family, *sizes in [
        (dice, 8),
        (gauss, 6),
        (gauss, 8),
        (kostant, 4),
        (table, 3, 3),
        (dice, 11),
        (kostant, 5),
        (table, 2, 5),
    ]:
        yield f"{family.__name__} {'×'.join(map(str, sizes))}", family(*sizes)


def our_formula(parameters, unknowns, constraints, points):
    import_library()
    system = LinearSystem(constraints, variables=unknowns, parameters=parameters)
    with stopwatch():
        pieces = system.count().pieces
    values = [next(formula(*p) for region, formula in pieces if region(*p)) for p in points]
    fixed = ([*constraints, *map("{} = {}".format, parameters, p)] for p in points)
    assert values == [LinearSystem(rows).count() for rows in fixed]  # also where the peer has no answer
    return values


def main():
    parser = command_line(__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.set_defaults(gigabytes=2)
    options, table = parser.parse_args(), Table("Counts in parameters")
    random = Random(options.seed)
    for name, (parameters, unknowns, constraints) in cases(random):
        points = [[random.randrange(10**k) for _ in parameters] for k in (1, 1, 2, 2, 6, 6, 6, 12)]
        shuffled = [random.sample(items, len(items)) for items in (unknowns, constraints)]
        if options.word in name:
            arguments = parameters, *shuffled, points
            outcomes = ours(our_formula, *arguments, options=options)
            if options.peers:
                outcomes["barvinok"] = measure(peers.barvinok_formula, *arguments, options=options, peer=True)
            table.add(name, outcomes)
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
