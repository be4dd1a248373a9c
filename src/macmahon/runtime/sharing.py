"""Sharing a job's tasks out over an executor."""

from __future__ import annotations

import traceback
from collections import Counter, deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from math import ceil
from time import monotonic
from typing import Any

import attrs

from macmahon import limits
from macmahon.errors import MacMahonError
from macmahon.runtime.garbage import RareCollections
from macmahon.runtime.job import Task
from macmahon.runtime.work import Work
from macmahon.version import __version__

_BUNDLE_SECONDS = 0.1
"""Long beside a round trip to a worker, short beside the wait for Ctrl-C."""
_ATTEMPTS = 4
"""Tasks are pure, so those lost with a worker are sent again, unless they seem to be what kills it."""


# Dask looks inside lists, tuples and dicts for tasks of its own, so both ways we send objects it cannot open.
@attrs.define(repr=False, eq=False)
class Bundle:
    tasks: list[Task]
    limits: limits.Limits = attrs.Factory(limits.current)
    version: str = __version__


@attrs.define(repr=False, eq=False)
class Outcome:
    """The results of a bundle's first tasks, and the error that the next one raised, if any."""

    results: list[Any] = attrs.Factory(list)
    error: Exception | None = None
    seconds: float = 0


def perform(bundle: Bundle) -> Outcome:
    """What a worker does. It stops early if the tasks prove slow, so that others can take the rest."""
    outcome, began = Outcome(), monotonic()
    try:
        if bundle.version != __version__:
            raise MacMahonError(f"A worker has macmahon {__version__}; install {bundle.version} there too.")
        with bundle.limits, RareCollections():
            for task in bundle.tasks:
                outcome.results.append(task())
                outcome.seconds = monotonic() - began
                if outcome.seconds > 2 * _BUNDLE_SECONDS:
                    break
    except Exception as error:
        if not isinstance(error, MacMahonError | MemoryError):
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
        outcome.error = error
    return outcome


class Sharing:
    """Keeps two bundles out for each worker: one being performed, one on its way.

    An executor does not tell its size. Unless ``workers`` gives it, it is measured as the seconds of work
    that come back per second, which doubles until the executor is full.
    """

    def __init__(self, work: Work, executor: Executor, workers: int | None) -> None:
        self._work, self._executor, self._workers = work, executor, workers
        self._waiting: deque[int] = deque()
        self._running: dict[Future[Outcome], list[int]] = {}
        self._failures: Counter[int] = Counter()
        self._bundle_size = 1
        self._width = workers or 2

    def complete(self, may_continue: Callable[[], bool]) -> bool:
        """False if ``may_continue`` says no first. The tasks that are out then go on."""
        self._measured_since, self._busy_seconds = monotonic(), 0.0
        while True:
            if not any(future.done() for future in self._running):  # what is back may end the turn
                self._send()
            if not self._running:
                return True
            for future in wait(self._running, _BUNDLE_SECONDS, FIRST_COMPLETED).done:
                self._receive(future, self._running.pop(future))
            # Dask never completes the futures of a scheduler that is gone.
            if getattr(getattr(self._executor, "_client", None), "status", "running") != "running":
                raise MacMahonError(
                    "The connection to the Dask scheduler was lost. A checkpoint keeps the work done."
                )
            if not may_continue():
                return False

    def cancel(self) -> None:
        for future in self._running:
            future.cancel()

    def _send(self) -> None:
        work, waiting = self._work, self._waiting
        free = 2 * self._width - len(self._running)
        while len(waiting) < free * self._bundle_size and (ticket := work.take()) is not None:
            waiting.append(ticket)
        while waiting and free > 0:
            tickets = [waiting.popleft() for _ in range(min(self._bundle_size, ceil(len(waiting) / free)))]
            try:
                future = self._executor.submit(perform, Bundle([work.out[ticket] for ticket in tickets]))
            except Exception as error:
                raise _failed(error) from error
            self._running[future] = tickets
            free -= 1

    def _receive(self, future: Future[Outcome], tickets: list[int]) -> None:
        if (loss := CancelledError() if future.cancelled() else future.exception()) is not None:
            self._failures.update(tickets)
            if max(self._failures[ticket] for ticket in tickets) >= _ATTEMPTS:
                raise _failed(loss) from loss
            self._waiting.extend(tickets)
            return
        outcome = future.result()
        for ticket, result in zip(tickets, outcome.results):
            self._work.give(ticket, result)
        if outcome.error is not None:
            raise outcome.error
        self._waiting.extendleft(tickets[len(outcome.results) :])
        self._adapt(len(outcome.results), outcome.seconds)

    def _adapt(self, tasks: int, seconds: float) -> None:
        fitting = int(tasks * _BUNDLE_SECONDS / max(seconds, 1e-6))
        self._bundle_size = max(1, min(fitting, 2 * self._bundle_size))
        self._busy_seconds += seconds
        elapsed = monotonic() - self._measured_since
        if self._workers is None and elapsed > 3 * max(seconds, _BUNDLE_SECONDS):
            self._width = ceil(self._busy_seconds / elapsed) + 1
            self._measured_since, self._busy_seconds = monotonic(), 0.0


def _failed(cause: BaseException) -> MacMahonError:
    reason = ": ".join([type(cause).__name__, *str(cause).splitlines()[:1]])
    return MacMahonError(f"The workers could not perform the computation ({reason}).")
