"""Xin's elimination alone, on shuffled input: its time and its peak of memory, beside another release.

python -m tests.benchmarks.elimination [word] [--release PYTHON] [--others] [--seed N]
"""

import sys
from hashlib import sha256
from itertools import combinations
from math import prod
from random import Random

from macmahon import CT, IteratedLaurentField, LinearSystem, families
from macmahon.invariants import hilbert_series
from tests.benchmarks import peers
from tests.benchmarks.constant_terms import megabytes
from tests.benchmarks.harness import Table, command_line, ours, report, stopwatch
from tests.benchmarks.series import as_data, from_data, import_library


def tesler_matrices(n):
    """Flows on the complete acyclic graph, in which each vertex but the last supplies 1."""
    edges = list(combinations(range(n + 1), 2))
    rows = [[(i == v) - (j == v) for i, j in edges] for v in range(n)]
    return LinearSystem.from_matrices(eq=(rows, [1] * n))


def system(family, sizes, seed):
    build = getattr(families, family, None) or globals()[family]
    return from_data(peers.shuffled(as_data(build(*sizes)), Random(seed)))


def series(seed, family, *sizes):
    shuffled = system(family, sizes, seed)
    return lambda **options: shuffled.graded_series(method="elimination", **options).simplify()


def count(seed, family, *sizes):
    shuffled = system(family, sizes, seed)
    return lambda **options: shuffled.count(method="elimination", **options)


def all_variables(seed, family, *sizes):
    """The sum of terms is not unique, so its value at one point stands for it."""
    shuffled = system(family, sizes, seed)

    def value(**options):
        answer = shuffled.generating_function(method="elimination", **options)
        return lambda: answer.evaluate(**{name: i + 2 for i, name in enumerate(shuffled.variables)})

    return value


def morris(seed, n, a=1, m=1):
    """Zeilberger's constant term is the case a = m = 1 of Morris's, a product of Catalan numbers."""
    x = IteratedLaurentField([f"x{i}" for i in range(n)]).gens()
    factors = [(1 - u) ** a for u in x] + [(u - v) ** m for u, v in combinations(x, 2)]
    crude = 1 / prod(Random(seed).sample(factors, len(factors)))
    return lambda **options: CT(Random(seed).sample(x, n))(crude, **options)


def invariants(_, group, weight):
    return lambda **options: hilbert_series(group, weight, **options)


CASES = {
    "semimagic 6×6": (series, "semimagic_squares", 6),
    "magic 5×5": (series, "magic_squares", 5),
    "plane partitions 8×8": (series, "plane_partitions", 8, 8),
    "lecture hall 31": (series, "lecture_hall", 31),
    "anti-lecture hall 33": (series, "anti_lecture_hall", 33),
    "Tesler matrices 11": (count, "tesler_matrices", 11),
    "Zeilberger 12": (morris, 12),
    "binary forms of degree 56": (invariants, "A1", [56]),
    "cubic surfaces": (invariants, "A3", [3, 0, 0]),
    "five qubits": (invariants, "A1xA1xA1xA1xA1", [1] * 5),
}
OTHERS = {
    "solid partitions 3×3×3": (series, "plane_partitions", 3, 3, 3),
    "balanced 5-cube": (series, "balanced_cube", 5),
    "Condorcet, 4 candidates": (series, "condorcet", 4),
    "Morris 7, with squares": (morris, 7, 2, 2),
    "ternary quintics": (invariants, "A2", [5, 0]),
    "G2 on 27 dimensions": (invariants, "G2", [2, 0]),
    "table 4×5": (count, "contingency_tables", [310, 422, 517, 251], [200, 300, 350, 250, 400]),
    "semimagic 5×5, in all variables": (all_variables, "semimagic_squares", 5),
}


def timed(name, seed):
    """A digest of the answer, the peak of the process, and how far the computation raised it."""
    import_library()
    prepare, *arguments = (CASES | OTHERS)[name]
    compute, before = prepare(seed, *arguments), megabytes()
    with stopwatch():
        answer = compute()
    peak = megabytes()
    return sha256(str(answer() if callable(answer) else answer).encode()).hexdigest(), peak, peak - before


def main():
    parser = command_line(__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--others", action="store_true", help="run the second list of cases")
    options, table = parser.parse_args(), Table("Elimination, shuffled")
    for name in (name for name in (OTHERS if options.others else CASES) if options.word in name):
        found = ours(timed, name, options.seed, options=options)
        memory = ", ".join(f"{o.answer[1]:.0f} (+{o.answer[2]:.0f})" for o in found.values() if o.answer)
        table.add(
            f"{name}: {memory} MB", {s: o._replace(answer=o.answer and o.answer[0]) for s, o in found.items()}
        )
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
