"""The speed-up from more workers, each with a core of its own, on this machine and on a Dask cluster.

python -m tests.benchmarks.workers [word] [--workers 2]
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from itertools import combinations
from math import prod
from random import Random

from macmahon import CT, IteratedLaurentField, families
from macmahon.invariants import hilbert_series
from macmahon.runtime.sharing import Sharing
from tests.benchmarks.elimination import morris, tesler_matrices
from tests.benchmarks.harness import Table, command_line, measure, report, stopwatch


def knapsack(**options):
    return families.knapsack(10**10, Random(0).sample(range(10**5, 10**6), 14)).count(**options)


def octics(**options):
    """The invariants of ternary forms of degree 8, by elimination."""
    return hilbert_series("A2", [8, 0], **options)


def six_qubits(**options):
    series = hilbert_series("x".join(["A1"] * 6), [1] * 6, **options)
    assert series.coefficients(15)[::2] == [1, 1, 11, 41, 320, 1917, 14582, 100562]
    return series


def tesler(**options):
    """An elimination with many short terms."""
    return tesler_matrices(12).count(method="elimination", **options)


def zeilberger(**options):
    """By partial fractions, which the default would not choose."""
    x = IteratedLaurentField([f"x{i}" for i in range(12)]).gens()
    crude = 1 / (prod(1 - u for u in x) * prod(u - v for u, v in combinations(x, 2)))
    return CT(x)(crude, method="repeated", **options)


CASES = {
    "knapsack of 14": knapsack,
    "ternary octics": octics,
    "six qubits": six_qubits,
    "Tesler matrices 12": tesler,
    "Zeilberger 12, in order": zeilberger,
    "Zeilberger 12, shuffled": lambda **options: morris(0, 12)(method="repeated", **options),
}
QUIET_DASK = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.worker.memory.monitor-interval": "2s",
}
"""Its scheduler and nannies share the workers' cores here, so they look at themselves less often."""


def timed(name, workers, on_dask):
    """The answer, and the caller's processor time: in all, and from when it first shares out a task."""
    options, shared, share = {"workers": workers}, [], Sharing.complete
    Sharing.complete = lambda *arguments: shared.append(time.process_time()) or share(*arguments)
    with ExitStack() as stack:
        if on_dask:
            import dask
            from distributed import Client, SubprocessCluster

            stack.enter_context(dask.config.set(QUIET_DASK))
            cluster = SubprocessCluster(
                host="127.0.0.1", n_workers=workers, threads_per_worker=1, dashboard_address="127.0.0.1:0"
            )
            client = Client(stack.enter_context(cluster))
            client.wait_for_workers(workers)
            options["executor"] = stack.enter_context(client).get_executor(pure=False)
        began = time.process_time()
        with stopwatch():
            answer, ended = str(CASES[name](**options)), time.process_time()
        return answer, ended - began, ended - min(shared, default=ended)


def side_by_side(name, copies):
    """The same job in so many processes at once, which shows what the machine's cores can give."""
    with ProcessPoolExecutor(copies) as pool, stopwatch():
        answers = list(pool.map(timed, *zip(*[(name, 1, False)] * copies)))
    return answers[0]


def main():
    parser = command_line(__doc__)
    parser.add_argument("--workers", type=int, default=2, help="how many workers to compare with one")
    parser.set_defaults(seconds=600)
    options, table = parser.parse_args(), Table("Workers")
    sides = {"1 worker": (1, False), "local": (options.workers, False), "Dask": (options.workers, True)}
    for name in (name for name in CASES if options.word in name):
        found = {s: measure(timed, name, n, dask, options=options, cores=n) for s, (n, dask) in sides.items()}
        for side in (side for side in ("local", "Dask") if found[side].answer):
            whole, later = (seconds / found["1 worker"].seconds for seconds in found[side].answer[1:])
            print(f"{name}, the caller's share, {side}: {whole:.1%}, and {later:.1%} once the workers are up")
        found["copies"] = measure(side_by_side, name, options.workers, options=options, cores=options.workers)
        table.add(name, {s: o._replace(answer=o.answer and o.answer[0]) for s, o in found.items()})
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
