"""Worker processes on this machine."""

from __future__ import annotations

import os
import shutil
import signal
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager, suppress
from typing import Any

import loky
import psutil

from macmahon.runtime.spool import spool_into

_LONGEST_START = 2.0
"""Seconds."""


class Pool(Executor):
    """Processes that are replaced when one dies, and that never outlive their parent.

    They come from loky, which neither forks a process that may have threads nor imports ``__main__`` again.
    """

    def __init__(self, workers: int) -> None:
        # Processes beyond the cores only cost memory, and a slip such as workers=1000 would cost it all.
        self.size: int = min(workers, 2 * loky.cpu_count())
        self._processes: Any = None
        self._has_started = False
        self._greeting: Future[int] = Future()
        self._folder: str | None = None
        with suppress(OSError):
            self._folder = tempfile.mkdtemp(prefix="macmahon-")

    def start(self) -> None:
        """Start the processes, without waiting for them. If that is not allowed, the pool is never ready."""
        try:
            self._start()
        except (OSError, AssertionError) as error:  # multiprocessing asserts that a daemon has no children
            message = f"Workers cannot be started ({error}), so the computation goes on in one process."
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    def _start(self) -> None:
        # The run guards its memory itself, and loky would take a large task for a leak.
        self._processes = loky.ProcessPoolExecutor(
            self.size,
            initializer=_serve,
            initargs=(os.getpid(), self._folder),
            env={"LOKY_MAX_MEMORY_LEAK_SIZE": "1e18"},
        )
        with _interrupts_held():
            self._greeting = self._processes.submit(os.getpid)
        self._has_started = True

    def is_ready(self, *, patiently: bool = False) -> bool:
        if patiently and self._has_started:
            wait([self._greeting], _LONGEST_START)
        return self._greeting.done()

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **options: Any) -> Future[Any]:
        try:
            future: Future[Any] = self._processes.submit(function, *arguments, **options)
        except BrokenExecutor:
            self.shutdown()
            self._start()
            future = self._processes.submit(function, *arguments, **options)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Kill the processes: whatever they are doing is no longer wanted."""
        if self._processes is not None:
            self._processes.shutdown(wait=wait, kill_workers=True)

    def remove_files(self) -> None:
        """Those that the processes have spooled. A checkpoint may read them after the processes are gone."""
        _remove(self._folder)


def _remove(folder: str | None) -> None:
    if folder is not None:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A terminal sends Ctrl-C to the workers too. Those started here are deaf to it from birth."""
    if os.name != "posix":
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it later would unblock the signal
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _serve(parent: int, folder: str | None) -> None:
    spool_into(folder)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_after, args=(parent, folder), daemon=True).start()


def _exit_after(parent: int, folder: str | None) -> None:
    with suppress(psutil.NoSuchProcess):
        while os.getppid() == parent or os.name != "posix":  # elsewhere an orphan keeps its parent's number
            with suppress(psutil.AccessDenied):
                if psutil.Process(parent).status() == psutil.STATUS_ZOMBIE:
                    break
            time.sleep(0.25)
    _remove(folder)
    os._exit(1)
