"""Write random input files for Normaliz, of eight kinds, for the script ``examples``.

python -m tests.benchmarks.normaliz_files FOLDER [--count 80] [--seed 0]
"""

import argparse
from pathlib import Path
from random import Random

from tests.benchmarks.choice import rows


def drawn(seed):
    """The kind, the dimension, the matrices by their types, and the last line."""
    random = Random(seed)
    d = random.randint(3, 9)
    side = random.choice([1, 2, 4, 10, max(2, 3000 // d**3)])
    points = rows(random, d + random.randint(1, 10), d, 0, side)
    cone, graded = [[*p, 1] for p in points], f"grading unit_vector {d + 1}"
    congruence = [*rows(random, 1, d + 1, 0, 4)[0], random.choice([2, 3, 5])]
    cuts = [[*row, random.randint(0, side)] for row in rows(random, random.randint(1, 2), d, -1, 1)]
    facets = [[*row, random.randint(10, 40)] for row in rows(random, 3 * d + random.randint(0, 20), d, -9, 9)]
    facets += [[*(sign * (i == j) for j in range(d)), 30] for i in range(d) for sign in (1, -1)]
    vertices = [[*(3 * c for c in p), random.randint(1, 3)] for p in points]
    kinds = [
        ("lattice-polytope", d + 1, {"polytope": points}, ""),
        (
            "rational-polytope",
            d + 1,
            {"cone": [[*p, random.choice([1, 2, 3, 4, 6])] for p in points]},
            graded,
        ),
        ("cone", d, {"cone": [[min(c, 4) for c in p] for p in points if any(p)]}, "total_degree"),
        ("sublattice", d + 1, {"cone": cone, "congruences": [congruence]}, graded),
        ("cut-hull", d + 1, {"cone": cone, "inequalities": cuts}, graded),
        ("count-by-vertices", d, {"vertices": vertices}, "Projection"),
        ("count-by-facets", d, {"inhom_inequalities": facets}, "Projection"),
        (
            "inequalities",
            d,
            {"inequalities": rows(random, random.randint(2, 6), d, -1, 2)},
            "nonnegative total_degree",
        ),
    ]
    return kinds[seed % len(kinds)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=80)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    for seed in range(options.seed, options.seed + options.count):
        kind, size, matrices, last = drawn(seed)
        lines = [f"amb_space {size}"]
        for name, matrix in matrices.items():
            lines += [f"{name} {len(matrix)}", *(" ".join(map(str, row)) for row in matrix)]
        (options.folder / f"{kind}-{seed}.in").write_text("\n".join([*lines, last, ""]))


if __name__ == "__main__":
    main()
