"""The series of large magic and semimagic squares, run to the end and checked.

python -m tests.benchmarks.squares ("magic 6" | "semimagic 7" | "semimagic 8") [--workers 2] [--checkpoint
FILE]
"""

import argparse
import threading
import time
from contextlib import suppress
from fractions import Fraction

import attrs
import psutil

from macmahon import families

VOLUMES = {  # Beck and Pixton: n^(n - 1) times the leading coefficient
    7: Fraction(77436678274508929033, 13730296368223523839986892800000000),
    8: Fraction(5562533838576105333259507434329, 125890362600954779500814809426933398033089280000000000),
}


def watch_memory(peak):
    while True:
        with suppress(psutil.Error):
            family = [psutil.Process(), *psutil.Process().children(recursive=True)]
            peak[0] = max(peak[0], sum(process.memory_info().rss for process in family))
        time.sleep(0.5)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--checkpoint")
    options, peak = parser.parse_args(), [0]
    kind, n = options.case.split()[0], int(options.case.split()[1])
    system = getattr(families, f"{kind}_squares")(n)
    threading.Thread(target=watch_memory, args=(peak,), daemon=True).start()
    began = time.perf_counter()
    series = system.graded_series(workers=options.workers, checkpoint=options.checkpoint)
    summed, series = time.perf_counter(), series.simplify()
    ended = time.perf_counter()
    print(
        f"{ended - began:.1f} s, of which {ended - summed:.1f} s to simplify; {peak[0] / 2**20:,.0f} MB",
        flush=True,
    )

    top = series.numerator
    degree = max(m[0] for m in top.summands[0].numerator)
    coefficients = top.coefficients(degree + 1)
    assert coefficients[::-1] in (coefficients, [-c for c in coefficients]), "the numerator is not symmetric"
    first = [system.from_description(_with_sum(system, k)).count(method="enumeration") for k in range(4)]
    assert series.coefficients(4) == first, "the first coefficients are not those of an enumeration"
    if kind == "semimagic" and n in VOLUMES:
        assert n ** (n - 1) * series.quasipolynomial().constituent(0)[-1] == VOLUMES[n], "the volume differs"
    print(f"A symmetric numerator of degree {degree}. It begins {first}, as by enumeration.")


def _with_sum(system, total):
    description = system._description
    return attrs.evolve(description, equations=(*description.equations, (*system.weights, -total)))


if __name__ == "__main__":
    main()
