"""Stopping a computation before its memory runs out."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from time import monotonic

import psutil

from macmahon import limits
from macmahon.errors import LimitError

_LEAST_RESERVE = 32 << 20
"""Bytes that stay free however little the computation holds, to report the error with."""
_FASTEST_GROWTH = 8 << 30
"""Bytes a second, for each process. A look takes a millisecond, so with much room the next one waits."""


class MemoryGuard:
    """Watches what a computation has come to hold since the guard was made, and the room that is left.

    A ``limit`` stands in for the machine's free memory. The caps that the system enforces hold either way,
    since passing one ends the process: FLINT aborts when an allocation fails.
    """

    def __init__(self, limit: int | None) -> None:
        self._limit = limit
        self._process = psutil.Process()
        self._others = self._children()
        self._baseline = _resident(self._process)
        self._held, self._next_census, self._next_check = 0, 0.0, 0.0
        self._workers: set[psutil.Process] = set()
        self._groups = list(control_groups())

    def check(self, *, with_children: bool = False) -> None:
        if monotonic() < self._next_check:
            return
        held = _resident(self._process) - self._baseline
        if with_children:
            if monotonic() > self._next_census:  # which reads every process of the machine
                self._workers, self._next_census = self._children() - self._others, monotonic() + 1
            held += sum(map(_resident, self._workers))
        if self._limit is not None and held > self._limit:
            raise limits.exceeded("memory", "The computation", self._limit)
        # Growing a table copies it, and the next stretch of work may take more than the last.
        reserve = _LEAST_RESERVE + max(held, 0) // 4 + 2 * max(held - self._held, 0)
        self._held, spare = held, _FASTEST_GROWTH * 3 if self._limit is None else self._limit - held
        for room, ceiling, remedy in self._rooms():
            spare = min(spare, room - reserve)
            if room < reserve:
                raise LimitError(
                    f"The computation stopped before it exhausted {ceiling} ({max(room, 0) >> 20} MB left). "
                    f"{remedy}",
                    "memory",
                )
        self._next_check = monotonic() + min(spare / _FASTEST_GROWTH / (1 + len(self._workers)), 1)

    def _children(self) -> set[psutil.Process]:
        with suppress(psutil.Error, OSError):
            return set(self._process.children())
        return set()

    def _rooms(self) -> list[tuple[int, str, str]]:
        """Those that the system lets this process see."""
        rooms = []
        for ceilings in (self._machine, self._address_space, self._containers):
            with suppress(psutil.Error, OSError):
                rooms += list(ceilings())
        return rooms

    def _machine(self) -> Iterator[tuple[int, str, str]]:
        if self._limit is None:
            yield (
                psutil.virtual_memory().available,
                "the machine's memory",
                "To let it swap, raise the limit with `with Limits(memory=...):` in Python, "
                "or --limit memory=... on the command line.",
            )

    def _address_space(self) -> Iterator[tuple[int, str, str]]:
        if hasattr(psutil, "RLIMIT_AS"):
            cap = self._process.rlimit(psutil.RLIMIT_AS)[0]
            if cap != psutil.RLIM_INFINITY:
                room = cap - self._process.memory_info().vms
                yield room, "the memory allowed to this process", "Raise that limit with ulimit -v."

    def _containers(self) -> Iterator[tuple[int, str, str]]:
        for group in self._groups:
            if (room := group.room()) is not None:
                yield (
                    room,
                    "the memory of its container or batch job",
                    "Raise that limit where it was started.",
                )


def _resident(process: psutil.Process) -> int:
    """0 for a process that has ended, or that may not be looked at."""
    with suppress(psutil.Error, OSError):
        return int(process.memory_info().rss)
    return 0


class ControlGroup:
    """A Linux control group with a cap on memory, in either version of the interface."""

    def __init__(self, folder: Path, version: int) -> None:
        cap, usage = ("limit_in_bytes", "usage_in_bytes") if version == 1 else ("max", "current")
        self._cap, self._usage = folder / f"memory.{cap}", folder / f"memory.{usage}"
        self._statistics, self._prefix = folder / "memory.stat", "total_" if version == 1 else ""

    def room(self) -> int | None:
        """The bytes left, counting cached files as free; None if there is no cap."""
        try:
            if (cap := int(self._cap.read_text())) >= 1 << 62:
                return None
            statistics = dict(line.split() for line in self._statistics.read_text().splitlines())
            cached = sum(int(statistics[self._prefix + name]) for name in ("active_file", "inactive_file"))
            return cap - int(self._usage.read_text()) + cached
        except (OSError, ValueError, KeyError):
            return None


def control_groups(root: Path = Path("/")) -> Iterator[ControlGroup]:
    """The groups that cap this process's memory: its own and their ancestors."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, name = line.split(":", 2)
        if controllers == "" or "memory" in controllers.split(","):
            own = Path(name.lstrip("/"))
            for folder in (own, *own.parents):
                group = ControlGroup(root / "sys/fs/cgroup" / controllers / folder, 1 if controllers else 2)
                if group.room() is not None:
                    yield group
