"""Footprints of loop nests and their cache lines, as formulas in n, beside barvinok.

python -m tests.benchmarks.footprints [word] [--peers PYTHON]

Both sides read and project the set within their time. Printing is not timed.
"""

import sys
from importlib import import_module
from statistics import geometric_mean

from macmahon import LinearSystem
from tests.benchmarks import peers
from tests.benchmarks.harness import Table, command_line, measure, report, stopwatch
from tests.benchmarks.series import import_library

SETS = {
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
POINTS = [0, 1, 2, 7, 33, 100, 10**6 + 1]


def our_image(text, points):
    import_library()
    import_module("islpy")
    with stopwatch():
        count = LinearSystem(text).count()
        assert count.pieces
    return list(map(count, points)), len(" ".join(str(count).split()))


def main():
    options, table, ratios = command_line(__doc__).parse_args(), Table("Footprints"), []
    for name, body in SETS.items():
        if options.word in name:
            arguments = f"[n] -> {{ {body} }}", POINTS
            ours = measure(our_image, *arguments, options=options)
            theirs = measure(peers.barvinok_image, *arguments, options=options, peer=True)
            assert ours.answer[0] == theirs.answer[0], name
            ratios.append(ours.answer[1] / theirs.answer[1])
            table.add(name, {"macmahon": ours, "barvinok": theirs}, compare=False)
    print(
        f"Our text has {geometric_mean(ratios):.2f} of the length in the mean, and {max(ratios):.2f} at most."
    )
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
