"""Graded series beside Normaliz, and with their unknowns and rows shuffled.

python -m tests.benchmarks.series [word] [--peers PYTHON] [--examples FOLDER]
"""

import importlib
import pkgutil
import sys
from pathlib import Path
from random import Random

import macmahon
from macmahon import LinearSystem, families
from tests.benchmarks import peers
from tests.benchmarks.harness import Table, command_line, measure, ours, report, stopwatch

COMPARED = 500  # coefficients

FAMILIES = {
    "lecture hall 12": (families.lecture_hall, 12),
    "anti-lecture hall 10": (families.anti_lecture_hall, 10),
    "chain of 12 diamonds": (families.diamonds, 12),
    "plane partitions 4×4": (families.plane_partitions, 4, 4),
    "plane partitions 5×5": (families.plane_partitions, 5, 5),
    "solid partitions 2×3×3": (families.plane_partitions, 2, 3, 3),
    "Condorcet, 4 candidates": (families.condorcet, 4),
    "balanced 5-cube": (families.balanced_cube, 5),
    "semimagic 5×5": (families.semimagic_squares, 5),
}
EXAMPLE_FILES = ["2equations.in"]


def as_data(system):
    description = system._description
    assert not (description.strict or description.congruences or description.has_generators)
    return {
        "size": len(system.variables),
        "inequalities": [list(row) for row in description.inequalities],
        "equations": [list(row) for row in description.equations],
        "nonnegative": sorted(description.nonnegative),
        "weights": list(system.weights),
    }


def from_data(data):
    def sides(rows):
        return [row[:-1] for row in rows], [-row[-1] for row in rows]

    free = [f"x{j + 1}" for j in range(data["size"]) if j not in data["nonnegative"]]
    return LinearSystem.from_matrices(
        ge=sides(data["inequalities"]), eq=sides(data["equations"]), free=free, weights=data["weights"]
    )


def import_library():
    """Load the code without running any of it, as the peer's is loaded before its clock starts."""
    unused = ("__main__", "cli", "laws", "loops", "plots", "storage", "verification")
    for top in pkgutil.iter_modules(macmahon.__path__):
        if top.name not in unused:
            package = importlib.import_module(f"macmahon.{top.name}")
            for module in pkgutil.walk_packages(getattr(package, "__path__", []), f"{package.__name__}."):
                importlib.import_module(module.name)


def our_series(data, length):
    """The time is that of the series as one reduced fraction, which is what Normaliz gives."""
    import_library()
    system = from_data(data)
    with stopwatch():
        series = system.graded_series().simplify()
    return [int(c) for c in series.coefficients(length)]


def main():
    parser = command_line(__doc__)
    parser.add_argument("--examples", type=Path, help="the folder of Normaliz's own example files")
    parser.add_argument("--shuffles", type=int, default=3, help="how many random orders to time")
    options = parser.parse_args()
    systems = {name: family(*sizes) for name, (family, *sizes) in FAMILIES.items()}
    if options.examples:
        systems |= {name: LinearSystem.read(options.examples / name) for name in EXAMPLE_FILES}

    beside, shuffled = Table("Graded series"), Table("Graded series, shuffled")
    for name, system in systems.items():
        if options.word not in name:
            continue
        data = as_data(system)
        outcomes = ours(our_series, data, COMPARED, options=options)
        orders = {"macmahon": outcomes["macmahon"]}
        if options.peers:
            outcomes["Normaliz"] = measure(peers.normaliz_series, data, COMPARED, options=options, peer=True)
        beside.add(name, outcomes)
        for seed in range(1, options.shuffles + 1):
            mixed = peers.shuffled(data, Random(seed))
            orders[f"shuffle {seed}"] = measure(our_series, mixed, COMPARED, options=options)
        if options.shuffles:
            shuffled.add(name, orders)
    return report([beside, shuffled], options)


if __name__ == "__main__":
    sys.exit(main())
