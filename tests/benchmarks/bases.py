"""Hilbert bases of shuffled cones, beside Normaliz.

python -m tests.benchmarks.bases [word] [--peers PYTHON]
"""

import sys
from random import Random

from macmahon import LinearSystem, families
from tests.benchmarks import peers
from tests.benchmarks.harness import Table, command_line, measure, report, stopwatch
from tests.benchmarks.series import as_data, from_data, import_library


def cases():
    yield from ((f"magic {n}×{n}", families.magic_squares(n)) for n in (4, 5))
    yield from ((f"lecture hall {n}", families.lecture_hall(n)) for n in (8, 12))
    yield from ((f"order cone {n}×{n}", families.plane_partitions(n, n)) for n in (4, 6))
    yield "Condorcet, 4 candidates", families.condorcet(4)
    yield "an equation with large coefficients", LinearSystem("1009a + 211b = 307c + 401d")


def our_basis(data):
    import_library()
    system = from_data(data)
    with stopwatch():
        return list(map(list, system.hilbert_basis()))


def main():
    options, table = command_line(__doc__).parse_args(), Table("Hilbert bases")
    for name, system in cases():
        if options.word in name:
            data = peers.shuffled(as_data(system), Random(0))
            outcomes = {"macmahon": measure(our_basis, data, options=options)}
            if options.peers:
                outcomes["Normaliz"] = measure(peers.normaliz_basis, data, options=options, peer=True)
            table.add(name, outcomes)
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
