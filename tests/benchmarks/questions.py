"""A sum, a volume and a formula beside the count and the series of the same set, on random systems.

python -m tests.benchmarks.questions [--seed N] [--systems N]

The sum of one unknown is held to the count, and the volume and the formula for the dilates to the Ehrhart
series. A question is an exception if it takes over 10 times as long, plus 50 ms.
"""

import signal
import sys
import time
from contextlib import suppress
from functools import partial
from itertools import combinations
from random import Random

from macmahon import LinearSystem
from tests.benchmarks.harness import command_line, measure
from tests.benchmarks.series import import_library


def form(random, size, low, high):
    return " + ".join(f"({random.randint(low, high)})*x{j}" for j in range(size))


def knapsack(random):
    return [f"{form(random, random.randint(3, 9), 1, 40)} = 100*{{n}}"]


def inequalities(random):
    size = random.randint(3, 6)
    rows = [
        f"{form(random, size, -2, 2)} <= {random.randint(0, 3)}*{{n}}" for _ in range(random.randint(1, 4))
    ]
    return [f"{form(random, size, 1, 2)} <= 4*{{n}}", *rows]


def table(random):
    rows, columns = random.randint(2, 4), random.randint(3, 5)
    cells = [[f"x{i * columns + j}" for j in range(columns)] for i in range(rows)]
    entries = {cell: random.randint(0, 2) for row in cells for cell in row}
    return [f"{' + '.join(line)} = {sum(map(entries.get, line))}*{{n}}" for line in (*cells, *zip(*cells))]


def flows(random):
    size = random.randint(4, 7)
    edges = [(i, j) for i, j in combinations(range(size + 1), 2) if j == i + 1 or random.random() < 0.7]
    net = (" + ".join(f"({(a == i) - (b == i)})*x{k}" for k, (a, b) in enumerate(edges)) for i in range(size))
    return [f"{left} = {random.randint(i == 0, 2)}*{{n}}" for i, left in enumerate(net)]


def order(random):
    size = random.randint(8, 20)
    covers = {(random.randrange(max(0, j - 4), j), j) for j in range(1, size) for _ in range(2)}
    return ["x0 <= {n}", *(f"x{i} >= x{j}" for i, j in sorted(covers))]


def logic(random):
    size = random.randint(3, 5)
    choice = " or ".join(f"{form(random, size, -1, 2)} <= {{n}}" for _ in range(2))
    return [f"{form(random, size, 1, 2)} <= 3*{{n}}", choice, "|x0 - x1| <= {n}"]


def times(rows, limit):
    """The seconds of each question, up to a limit."""
    import_library()
    signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    found = {}
    for question in "count", "series", "sum", "volume", "formula":
        factor = {"formula": "n", "count": "5", "sum": "5"}.get(question, "1")
        system = LinearSystem(
            [row.format(n=factor) for row in rows], parameters="n" if factor == "n" else None
        )
        calls = {"sum": partial(system.sum, "x0"), "volume": system.volume, "series": system.ehrhart_series}
        start = time.perf_counter()
        signal.setitimer(signal.ITIMER_VIRTUAL, limit)
        with suppress(KeyboardInterrupt):
            calls.get(question, system.count)()
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        found[question] = time.perf_counter() - start
    return found


def main():
    parser = command_line(__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--systems", type=int, default=30)
    parser.set_defaults(repeats=1, seconds=3)
    options, kinds, exceptions = parser.parse_args(), [knapsack, inequalities, table, flows, order, logic], 0
    worst = 0
    for number in range(options.systems):
        rows = (kind := kinds[number % len(kinds)])(Random(f"{options.seed} {number}"))
        seconds = measure(times, rows, options.seconds, options=options).answer
        for name, base in ("sum", "count"), ("volume", "series"), ("formula", "series"):
            worst = max(worst, seconds[name] / (10 * seconds[base] + 0.05))
            if seconds[name] > 10 * seconds[base] + 0.05:
                exceptions += 1
                print(f"{kind.__name__} {number}: {name} {seconds[name]:.3f} s, {base} {seconds[base]:.3f} s")
    print(f"{exceptions} of {3 * options.systems} are exceptions. The worst took {worst:.2f} of its bound.")


if __name__ == "__main__":
    sys.exit(main())
