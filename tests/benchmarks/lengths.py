"""The length of a printed count beside barvinok's, on random systems in three unknowns.

python -m tests.benchmarks.lengths [--peers PYTHON] [--seed N] [--systems N]

Runs of white space count as one character. Systems on which both are shorter than 60 are left out.
"""

import sys
import time
from random import Random
from statistics import geometric_mean

from macmahon import LinearSystem
from tests.benchmarks import peers
from tests.benchmarks.harness import command_line, measure

UNKNOWNS, SHORT = ["x", "y", "z"], 60


def random_system(random):
    """Bounded by its first row. The coefficients are below 4, 8 or 16."""
    parameters, most = ["n", "m"][: random.randint(1, 2)], random.choice([3, 3, 7, 15])

    def row(low, relation):
        left = " + ".join(f"{random.randint(low, most)}*{x}" for x in UNKNOWNS)
        right = " + ".join(f"{random.randint(p == 'n' and low > 0, 2)}*{p}" for p in parameters)
        return f"{left} {relation} {right} + {random.choice([0, 0, random.randint(-3, 5)])}".replace(
            "+ -", "- "
        )

    first = row(1, random.choice(["<=", "<=", "="]))
    return parameters, [
        first,
        *(row(-most, random.choice(["<=", ">="])) for _ in range(random.randint(0, 2))),
    ]


def length(text):
    return len(" ".join(text.split()))


def main():
    parser = command_line(__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--systems", type=int, default=100)
    parser.set_defaults(repeats=1, seconds=600)
    options = parser.parse_args()
    random = Random(options.seed)
    systems = [random_system(random) for _ in range(options.systems)]
    theirs = measure(peers.barvinok_texts, UNKNOWNS, systems, options=options, peer=True).answer
    ratios, seconds = {"text": [], "isl": []}, []
    for (parameters, constraints), other in zip(systems, theirs, strict=True):
        count = LinearSystem(constraints, variables=UNKNOWNS, parameters=parameters).count()
        start = time.perf_counter()
        text = str(count)
        seconds.append(time.perf_counter() - start)
        if max(length(text), length(other)) >= SHORT:
            for name, ours in ("text", text), ("isl", format(count, "isl")):
                ratios[name].append((length(ours) / length(other), constraints))
    for name, found in ratios.items():
        mean, (worst, system) = geometric_mean(ratio for ratio, _ in found), max(found)
        print(f"{name}, on {len(found)} systems: mean {mean:.2f}, most {worst:.2f} ({'; '.join(system)})")
    print(f"Printing took {geometric_mean(seconds):.2f} s in the mean, and at most {max(seconds):.2f} s.")


if __name__ == "__main__":
    sys.exit(main())
