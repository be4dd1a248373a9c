"""Normaliz's own example files, beside its command. Each side reads the file and finds the graded series, or
the count if Normaliz gives no series.

python -m tests.benchmarks.examples [word] --examples FOLDER [--normaliz PROGRAM]

Normaliz's time includes the start of its process. Where it finds a grading by itself, we are given that one.
A file is left out if Normaliz gives no answer in time, or if we refuse it.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

from macmahon import DivergenceError, InputError, LinearSystem
from tests.benchmarks.harness import Table, command_line, measure, report, stopwatch
from tests.benchmarks.peers import _expanded
from tests.benchmarks.series import import_library


def our_file(path, is_count, grading):
    import_library()
    warnings.simplefilter("ignore")
    try:
        with stopwatch():
            system = LinearSystem.read(path)
            weights = grading if system._description.grading is None else None
            answer = system.count() if is_count else system.graded_series(weights).simplify()
    except (DivergenceError, InputError):
        return None
    return answer if is_count else _nonzero(answer.coefficients(2000))


def normaliz_file(path, program, keeps_degrees):
    with tempfile.TemporaryDirectory() as folder:
        goals = (
            [] if "Projection" in Path(path).read_text() else ["-q", "--NoGradingDenom"][: 1 + keeps_degrees]
        )
        shutil.copy(path, Path(folder, "system.in"))
        with stopwatch():
            subprocess.run(
                [program, "-x=1", *goals, "system"], cwd=folder, check=True, stderr=subprocess.DEVNULL
            )
        report = Path(folder, "system.out").read_text()
    if count := re.search(r"(\d+) lattice points in polytope \(module", report):
        return int(count[1]), None
    top, bottom = re.search(r"(?:Hilbert|Ehrhart) series.*:\n(.*)\ndenominator with.*\n(.*)", report).groups()
    degrees = [int(d) for d, e in re.findall(r"(\d+): ?(\d+)", bottom) for _ in range(int(e))]
    shift = re.search(r"shift = (-?\d+)", report)
    series = _expanded(list(map(int, top.split())), degrees, int(shift[1]) if shift else 0, 2000)
    return _nonzero(series), list(map(int, re.search(r"grading:\n(.*)", report)[1].split()))


def _nonzero(coefficients):
    return [int(c) for c in coefficients if c][:10]


def main():
    parser = command_line(__doc__)
    parser.add_argument("--examples", type=Path, required=True, help="the folder of the files")
    parser.add_argument("--normaliz", default="normaliz")
    options, table = parser.parse_args(), Table("Normaliz's examples")
    for path in sorted(options.examples.resolve().glob("*.in")):
        if options.word not in path.name:
            continue
        peer = measure(normaliz_file, str(path), options.normaliz, True, options=options)
        if peer.seconds is None:  # it insists on dividing a grading that it found itself
            peer = measure(normaliz_file, str(path), options.normaliz, False, options=options)
        if peer.failure:
            continue
        answer, grading = peer.answer
        own = measure(our_file, str(path), grading is None, grading, options=options)
        if own.failure or own.answer is not None:
            table.add(path.name, {"macmahon": own, "Normaliz": peer._replace(answer=answer)})
    print(f"Past 3 times plus 20 ms: {', '.join(table.behind('Normaliz')) or 'none'}.")
    return report([table], options)


if __name__ == "__main__":
    sys.exit(main())
