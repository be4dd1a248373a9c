"""Time each side of a case in a fresh process, and tabulate the ratios.

A side is a module-level function of JSON arguments that returns a JSON answer. It prepares freely, and
wraps the computation itself in ``with stopwatch():``.
"""

import argparse
import gc
import importlib
import json
import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from math import inf
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PREPARATION_SECONDS = 120
_watch = {"limit": 0.0, "seconds": 0.0}


class Outcome(NamedTuple):
    seconds: float | None
    """The limit itself if the side was stopped, and None if it failed."""
    answer: object = None
    failure: str | None = None

    def __str__(self):
        if self.seconds is None:
            return "failed"
        return f"{'> ' if self.failure else ''}{figure(self.seconds)}"


def figure(number):
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


@contextmanager
def stopwatch():
    """Time the block. Past the time limit the alarm ends the process."""
    gc.collect()  # or the garbage of the imports would be collected on the clock
    signal.setitimer(signal.ITIMER_REAL, _watch["limit"])
    start = time.perf_counter()
    try:
        yield
    finally:
        _watch["seconds"] += time.perf_counter() - start
        signal.setitimer(signal.ITIMER_REAL, 0)


def command_line(description):
    """The options that every benchmark takes."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("word", nargs="?", default="", help="run only the cases whose names contain it")
    parser.add_argument("--peers", default=os.environ.get("MACMAHON_PEERS"), help="the peers' Python")
    parser.add_argument("--no-peers", action="store_const", dest="peers", const=None, help="time only ours")
    parser.add_argument("--release", help="the Python of another release of macmahon, to time beside this")
    parser.add_argument("--repeats", type=int, default=3, help="fresh processes for each side of a case")
    parser.add_argument("--seconds", type=float, default=60, help="time limit for one side of a case")
    parser.add_argument("--gigabytes", type=float, default=6, help="memory cap for one side of a case")
    parser.add_argument("--json", type=Path, help="write the measurements to this file")
    parser.add_argument("--markdown", type=Path, help="write the table to this file")
    return parser


def measure(side, *arguments, options, peer=False, cores=1):
    """The median of several runs, under the peers' Python if ``peer``."""
    python = options.peers if peer else sys.executable
    return _medians({"": python}, side, arguments, options, cores)[""]


def ours(side, *arguments, options):
    """The first outcomes of a row: this release's, and in turns with it the other release's."""
    pythons = {"macmahon": sys.executable} | ({"release": options.release} if options.release else {})
    return _medians(pythons, side, arguments, options, 1)


def _medians(pythons, side, arguments, options, cores):
    """A side that fails, or takes over two seconds, runs once."""
    runs = {name: [] for name in pythons}
    for _ in range(options.repeats):
        for name, done in runs.items():
            if not done or not (done[-1].failure or done[-1].seconds > 2):
                done.append(_run(pythons[name], side, arguments, options, cores))
    return {
        name: done[-1] if done[-1].failure else sorted(done, key=lambda o: o.seconds)[len(done) // 2]
        for name, done in runs.items()
    }


def _run(python, side, arguments, options, cores):
    """Run ``side(*arguments)`` in a new process."""
    with tempfile.TemporaryDirectory() as folder:
        reply = Path(folder, "reply.json")
        request = {
            "module": sys.modules[side.__module__].__spec__.name,
            "function": side.__name__,
            "arguments": arguments,
            "cores": cores,
            "seconds": options.seconds,
            "bytes": int(options.gigabytes * 2**30),
            "reply": str(reply),
        }
        threads = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1")
        process = subprocess.Popen(
            [python, "-m", __spec__.name],
            cwd=ROOT,
            env=os.environ | threads | {"TMPDIR": folder},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        try:
            _, errors = process.communicate(json.dumps(request), options.seconds + PREPARATION_SECONDS)
        except subprocess.TimeoutExpired:
            return Outcome(None, failure="the preparation did not end")
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        if process.returncode == -signal.SIGALRM:
            return Outcome(options.seconds, failure="out of time")
        if process.returncode:
            return Outcome(None, failure=(errors.strip().splitlines() or [f"exit {process.returncode}"])[-1])
        return Outcome(**json.loads(reply.read_text()))


class Table:
    """Outcomes by case and side. The first side is ours, and a ratio is another's time over ours."""

    def __init__(self, title):
        self.title, self.rows, self.faults = title, {}, []

    def add(self, case, outcomes, *, compare=True):
        """Record ``{side: Outcome}``. We must answer, and all who answer must agree."""
        self.rows[case] = outcomes
        answers = {side: o.answer for side, o in outcomes.items() if not o.failure}
        ours = next(iter(outcomes.values()))
        if ours.failure:
            self.faults.append(f"{case}: {ours.failure}")
        if compare and len({json.dumps(answer, sort_keys=True) for answer in answers.values()}) > 1:
            self.faults.append(f"{case}: the answers differ: {str(answers)[:500]}")
        cells = (f"{side} {o}" + (f" ({o.failure})" if o.failure else "") for side, o in outcomes.items())
        print(f"{case}: {', '.join(cells)}", file=sys.stderr, flush=True)

    def sides(self):
        return list(dict.fromkeys(side for row in self.rows.values() for side in row))

    def ratios(self, side, *, floor=0.0):
        """By case, wherever both have a time and ``side`` needs at least ``floor`` seconds."""
        ours = self.sides()[0]
        return {
            case: row[side].seconds / row[ours].seconds
            for case, row in self.rows.items()
            if side in row and row[side].seconds and row[ours].seconds and row[side].seconds >= floor
        }

    def behind(self, side):
        """The cases on which we take over 3 times as long, plus 20 ms."""
        rows = self.rows.items()
        return [
            case for case, row in rows if (row[self.sides()[0]].seconds or inf) > 3 * row[side].seconds + 0.02
        ]

    def summary(self, side, *, floor=0.0):
        ratios = self.ratios(side, floor=floor)
        if not ratios:
            return f"{side}: no case to compare."
        least, most = min(ratios, key=ratios.get), max(ratios, key=ratios.get)
        scope = f" where it needs {floor:g} s or more" if floor else ""
        return (
            f"{side} over ours, on {len(ratios)} cases{scope}: "
            f"geometric mean {figure(statistics.geometric_mean(ratios.values()))}, "
            f"least {figure(ratios[least])} ({least}), most {figure(ratios[most])} ({most})."
        )

    def markdown(self, *, floor=0.0):
        sides = self.sides()
        ratios = {side: self.ratios(side) for side in sides[1:]}
        head = ["Case", *(f"{side} (s)" for side in sides), *(f"{side} / ours" for side in ratios)]
        lines = [head, ["---"] + ["---:"] * (len(head) - 1)]
        for case, row in self.rows.items():
            times = [str(row.get(side, "")) for side in sides]
            lines.append([case, *times, *(figure(r[case]) if case in r else "" for r in ratios.values())])
        grid = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        notes = [self.summary(side, floor=floor) for side in ratios] + [f"FAULT {f}" for f in self.faults]
        return "\n\n".join([f"### {self.title}", grid, *notes]) + "\n"


def report(tables, options, *, floor=0.0):
    """Print the tables and write the files asked for. Returns the exit status, 1 after any fault."""
    tables = [table for table in tables if table.rows]
    if not tables:
        print("No case was run.", file=sys.stderr)
        return 1
    text = "\n".join(table.markdown(floor=floor) for table in tables)
    print(text)
    if options.markdown:
        options.markdown.write_text(text)
    if options.json:
        data = {
            table.title: {
                case: {side: {"seconds": o.seconds, "failure": o.failure} for side, o in row.items()}
                for case, row in table.rows.items()
            }
            for table in tables
        }
        options.json.write_text(json.dumps(data, indent=1) + "\n")
    return int(any(table.faults for table in tables))


def serve():
    """Answer one request of `measure`, in the new process."""
    request = json.load(sys.stdin)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-request["cores"] :])
    with suppress(ValueError):  # a lower cap is in force already
        resource.setrlimit(resource.RLIMIT_AS, (request["bytes"], request["bytes"]))
    _watch["limit"] = request["seconds"]
    answer = getattr(importlib.import_module(request["module"]), request["function"])(*request["arguments"])
    Path(request["reply"]).write_text(json.dumps({"seconds": _watch["seconds"], "answer": answer}))


if __name__ == "__main__":
    # The sides import this module by name, and must share its stopwatch.
    importlib.import_module(__spec__.name).serve()
