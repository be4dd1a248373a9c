"""Footprints of loop nests and their cache lines, as formulas in their sizes, beside barvinok.

python -m tests.benchmarks.footprints [word] [--peers PYTHON] [--random COUNT] [--seed N]

Both sides read and project the set within their time. Printing is not timed.
"""

import sys
from importlib import import_module
from random import Random
from statistics import geometric_mean

from macmahon import LinearSystem
from tests.benchmarks import peers
from tests.benchmarks.harness import Table, command_line, measure, report, stopwatch
from tests.benchmarks.series import import_library

SMALL = {
    "Pugh's image": "[x] : exists i, j : 1 <= i <= 8 and 1 <= j <= n and x = 6i + 9j - 7",
    "lines of a stride": "[l] : exists i : 0 <= i < n and l = floor(3i/8)",
    "a stencil": "[a, b] : exists i, j, u, v : 0 <= i, j < n and -1 <= u, v <= 1 and -1 <= u + v <= 1 "
    "and a = 2i + u and b = j + v",
    "lines of a triangle": "[i, l] : exists j : 0 <= j <= i < n and l = floor(j/16)",
    "tiles of a tetrahedron": "[a, b, c] : exists i, j, k : 0 <= k <= j <= i < n and a = floor(i/32) "
    "and b = floor(j/32) and c = floor(k/32)",
    "lines of a band": "[i, l] : exists j : 0 <= i, j < n and i - 5 <= j <= i + 5 and l = floor((j + 3)/8)",
    "a skewed nest": "[a, b] : exists i, j, k : 0 <= i, j, k < n and a = i + 2k and b = 3j - k",
}
KERNELS = {
    "an image with two bounds": "[m, n] -> { [x] : exists i, j : 1 <= i <= m and 1 <= j <= n "
    "and x = 6i + 9j - 7 }",
    "lines of a five-point stencil": "[m, n] -> { [l, b] : exists i, j, u, v : 2 <= i < m and 2 <= j < n "
    "and -1 <= u + v <= 1 and -1 <= u - v <= 1 and l = floor((i + u - 1)/16) and b = j + v }",
    "lines of a seven-point stencil": "[p, m, n] -> { [a, b, l] : exists i, j, k, u, v, w : 1 <= i < p - 1 "
    "and 1 <= j < m - 1 and 1 <= k < n - 1 and -1 <= u + v + w, u + v - w, u - v + w, u - v - w <= 1 "
    "and a = i + u and b = j + v and l = floor((k + w)/8) }",
    "lines of a block of a matrix": "[m, n] -> { [l] : exists i, j : 0 <= i < m and 0 <= j < n <= 100 "
    "and l = floor((100i + j)/8) }",
    "lines of a padded triangle": "[n] -> { [l] : exists i, j : 0 <= j <= i < n <= 129 "
    "and l = floor((129i + j)/8) }",
    "pages of a block of a matrix": "[m, n] -> { [l] : exists i, j : 0 <= i < m and 0 <= j < n <= 600 "
    "and l = floor((600i + j)/512) }",
    "a strided convolution": "[k, m, n] -> { [a, b] : exists i, j, u, v : 0 <= i < m and 0 <= j < n "
    "and 0 <= u, v < k and a = 2i + u and b = 2j + v }",
    "lines of a dilated convolution": "[k, n] -> { [l] : exists i, u : 0 <= i < n and 0 <= u < k "
    "and l = floor((3i + 20u)/8) }",
    "lines used so far in a product": "[p, q, n] -> { [a, l] : exists i, j, k : 0 <= i, j, k < n "
    "and (k < p or (k = p and j <= q)) and a = k and l = floor(j/8) }",
    "lines of a step of LU": "[k, n] -> { [a, l] : exists i, j : 0 <= k < i < n and k < j < n "
    "and ((a = i and l = floor(j/8)) or (a = i and l = floor(k/8)) or (a = k and l = floor(j/8))) }",
    "skewed tiles in time": "[m, n] -> { [a, b, c] : exists t, i, j : 0 <= t < m and 1 <= i, j < n - 1 "
    "and a = floor(t/32) and b = floor((2t + i)/32) and c = floor((2t + j)/32) }",
    "diamond tiles": "[m, n] -> { [a, b] : exists t, i : 0 <= t < m and 1 <= i < n - 1 "
    "and a = floor((t + i)/32) and b = floor((t - i)/32) }",
    "a block-cyclic share": "[p, n] -> { [i, l] : exists j : 0 <= j <= i < n and 0 <= p < 8 "
    "and floor(j/4) mod 8 = p and l = floor(j/16) }",
}
SETS = {name: f"[n] -> {{ {body} }}" for name, body in SMALL.items()} | KERNELS


def random_footprint(random):
    """The cells or the cache lines that a nest of two or three loops reads through one affine subscript."""
    indices, parameters = "ijk"[: random.randint(2, 3)], ["m", "n"][random.randint(0, 1) :]

    def form(names, choices):
        terms = [f"{c}{name}" for name in names if (c := random.choice(choices))]
        return " + ".join([*terms, str(random.randint(0, 2))]).replace("+ -", "- ")

    loops = [
        f"{form(indices[:depth], [0, 0, 0, 1])} <= {index} < {random.choice(parameters)} + "
        + form(indices[:depth], [0, 0, 0, 0, 1, -1])
        for depth, index in enumerate(indices)
    ]
    *rows, last = names = "ab"[: random.randint(1, len(indices) - 1)]
    subscripts = [f"{name} = {form(indices, [0, 0, 1, 1, 2])}" for name in rows]
    subscripts.append(f"{last} = floor(({form(indices, [0, 1, 1, 2, 3, 5])})/{random.choice([1, 1, 4, 8])})")
    body = " and ".join(loops + subscripts).replace("+ -", "- ")
    return f"[{', '.join(parameters)}] -> {{ [{', '.join(names)}] : exists {', '.join(indices)} : {body} }}"


def points_for(text):
    random, size = Random(0), text[: text.index("]")].count(",") + 1
    return [[random.choice([0, 1, 2, 3, 7, 33, 90, 10**6 + 1]) for _ in range(size)] for _ in range(40)]


def our_image(text, points):
    import_library()
    import_module("islpy")
    with stopwatch():
        count = LinearSystem(text).count()
        assert count.pieces
    return [count(*point) for point in points], len(" ".join(str(count).split()))


def main():
    parser = command_line(__doc__)
    parser.add_argument("--random", type=int, default=0, help="draw so many sets, in place of the list")
    parser.add_argument("--seed", type=int, default=0)
    options, table, ratios = parser.parse_args(), Table("Footprints"), []
    seeds = range(options.seed, options.seed + options.random)
    for name, text in ({f"nest {seed}": random_footprint(Random(seed)) for seed in seeds} or SETS).items():
        if options.word in name:
            ours = measure(our_image, text, points_for(text), options=options)
            theirs = measure(peers.barvinok_image, text, points_for(text), options=options, peer=True)
            if ours.answer and theirs.answer:
                assert ours.answer[0] == theirs.answer[0], name
                ratios.append(ours.answer[1] / theirs.answer[1])
            table.add(name, {"macmahon": ours, "barvinok": theirs}, compare=False)
    print(
        f"Our text has {geometric_mean(ratios):.2f} of the length in the mean, and {max(ratios):.2f} at most."
    )
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
