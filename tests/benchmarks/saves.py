"""What a kill would lose: the longest time between two saves, in the first seconds of some long runs.

python -m tests.benchmarks.saves [word] [--seconds 30]
"""

import multiprocessing
import tempfile
import time
from itertools import pairwise
from pathlib import Path
from random import Random

from macmahon import families
from tests.benchmarks.harness import command_line

CASES = {
    "22 coins": lambda: families.knapsack(10**9, Random(0).sample(range(10**4, 10**6), 22)).count,
    "magic 6×6": lambda: families.magic_squares(6).graded_series,
    "semimagic 8×8": lambda: families.semimagic_squares(8).graded_series,
}


def compute(name, path):
    CASES[name]()(checkpoint=path)


def moments_of_saving(name, seconds):
    """With the start and the end."""
    with tempfile.TemporaryDirectory() as folder:
        path, moments, last = Path(folder, "saved.json"), [time.monotonic()], None
        process = multiprocessing.Process(target=compute, args=(name, path))
        process.start()
        while process.is_alive() and time.monotonic() < moments[0] + seconds:
            if path.exists() and last != (last := path.stat().st_mtime_ns):
                moments.append(time.monotonic())
            time.sleep(0.02)
        process.kill()
        process.join()
    return [*moments, time.monotonic()]


def main():
    parser = command_line(__doc__)
    parser.set_defaults(seconds=30)
    options = parser.parse_args()
    for name in (name for name in CASES if options.word in name):
        gaps = [later - earlier for earlier, later in pairwise(moments_of_saving(name, options.seconds))]
        print(f"{name}: {len(gaps) - 1} saves, at most {max(gaps):.1f} s apart", flush=True)


if __name__ == "__main__":
    main()
