"""A job whose answer is known, and ways to run and watch it in another process."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from math import inf
from pathlib import Path

import psutil

from macmahon.runtime import Run, Status

ROOT = Path(__file__).parents[2]


def halve(low, high, pause, action):
    if pause:
        time.sleep(pause)
    if action is not None:
        action(low, high)
    middle = (low + high) // 2
    return os.getpid(), ([], low * low) if high - low == 1 else ([(low, middle), (middle, high)], 0)


class Squares:
    """Adds n consecutive squares in 2n - 1 tasks. Losing or repeating any changes the sum."""

    def __init__(self, n, pause=0, action=None, start=1):
        self.n, self.pause, self.action = n, pause, action
        self.ranges, self.total, self.terms = [(start, start + n)], 0, 0
        self.expected = sum(k * k for k in range(start, start + n))
        self.performed, self.processes = 0, set()

    def identity(self):
        return {"squares": self.n}

    def take(self):
        return partial(halve, *self.ranges.pop(), self.pause, self.action) if self.ranges else None

    def give(self, task, result):
        process, (ranges, square) = result
        self.processes.add(process)
        self.ranges += ranges
        self.total += square
        self.terms += 1
        self.performed += 1

    def status(self):
        return Status("adding squares", self.terms)

    def snapshot(self, unfinished):
        return [self.ranges + [task.args[:2] for task in unfinished], self.total, self.terms]

    def restore(self, snapshot):
        self.ranges, self.total, self.terms = snapshot


def finish(job, problem=list, **options):
    with Run(problem, **options) as run:
        assert advance(run, job)
    return job


def advance(run, job, turn=inf):
    """Work on a job for one turn of a race, and tell whether that finished it."""
    run.turn_end = run.work + turn
    if getattr(job, "run", None) is not run:
        job.run, job.turns = run, run.steps(job)
    return next(job.turns, True) or False


def start(script, *arguments, **options):
    """Run Python in a session of its own, as a terminal would."""
    if os.name == "posix":  # a job in the background would hand down that it ignores Ctrl-C
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    command = [sys.executable, *([str(script)] if isinstance(script, Path) else ["-c", script])]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(ROOT), *sys.path])}
    return subprocess.Popen(
        [*command, *map(str, arguments)], env=environment, start_new_session=True, **options
    )


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
