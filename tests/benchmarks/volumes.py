"""Volumes of squares, order polytopes, lecture halls, cubes and elections, beside Normaliz and LattE.

python -m tests.benchmarks.volumes [word] [--peers PYTHON]
"""

import sys
from argparse import Namespace
from itertools import permutations
from random import Random

from macmahon import LinearSystem, families
from tests.benchmarks import peers
from tests.benchmarks.harness import Table, command_line, measure, ours, report, stopwatch
from tests.benchmarks.series import as_data, from_data, import_library


def election(candidates, majorities, pluralities=()):
    """The shares of the rankings, where in each pair the first beats the second, or has more first places."""
    rankings = list(permutations(range(candidates)))
    rows = [[1 if r.index(a) < r.index(b) else -1 for r in rankings] for a, b in majorities]
    rows += [[(r[0] == a) - (r[0] == b) for r in rankings] for a, b in pluralities]
    return LinearSystem.from_matrices(ge=(rows, 0), eq=([[1] * len(rankings)], 1))


def cases():
    from macmahon.notation.writing.constraint_text import format_constraints  # not in every release

    for n in 4, 5, 6:
        yield f"Birkhoff {n}", families.contingency_tables([1] * n, [1] * n)
    for name, cone in [
        *((f"magic {n}×{n}", families.magic_squares(n)) for n in (4, 5)),
        *((f"order polytope {a}×{b}", families.plane_partitions(a, b)) for a, b in ((4, 5), (6, 6))),
        *((f"lecture hall {n}", families.lecture_hall(n)) for n in (10, 20)),
        *((f"balanced {n}-cube", families.balanced_cube(n)) for n in (4, 5)),
    ]:
        last = " + ".join(cone.variables) + " = 1" if "order" not in name else f"{cone.variables[0]} <= 1"
        yield (
            name,
            LinearSystem([*format_constraints(cone.prepared.description), last], variables=cone.variables),
        )
    wins = [(0, 1), (0, 2), (0, 3)]
    yield "Condorcet winner of 4", election(4, wins)
    yield "Condorcet efficiency of plurality", election(4, wins, wins)
    yield "plurality against a runoff", election(4, [(0, 1)], [(0, 1), (1, 2), (1, 3)])


def our_volume(data):
    import_library()
    system = from_data(data)
    with stopwatch():
        return str(system.volume())


def main():
    parser = command_line(__doc__)
    parser.add_argument("--latte-seconds", type=float, default=10, help="LattE's own time limit")
    options, table = parser.parse_args(), Table("Volumes")
    limits = {"Normaliz": options, "LattE": Namespace(**vars(options) | {"seconds": options.latte_seconds})}
    for name, system in cases():
        if options.word in name:
            data = peers.shuffled(as_data(system), Random(0))
            outcomes = ours(our_volume, data, options=options)
            for side, peer in {"Normaliz": peers.normaliz_volume, "LattE": peers.latte_volume}.items():
                if options.peers:
                    outcomes[side] = measure(peer, data, options=limits[side], peer=True)
            table.add(name, outcomes)
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
