"""One function on each of many items, as a job that can be shared out and saved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import attrs

from macmahon import costs
from macmahon.runtime.job import Json, Status, Steps
from macmahon.runtime.run import Run

Work = Callable[[Any], tuple[Any, int]]
"""Picklable. It gives its result, and the work that it took."""


class Codec(NamedTuple):
    """How results are saved. By default they are JSON already, and their tuples come back as lists."""

    encode: Callable[[Any], Json] = lambda result: result
    decode: Callable[[Json], Any] = lambda data: data


_AS_THEY_ARE = Codec()
_UNSEEN = 3
"""A forecast counts so many more items as done for nothing. If it were too high, no turn would correct it."""


def mapped(
    name: Callable[[], Json],
    stage: str,
    function: Work,
    items: Sequence[Any],
    run: Run,
    codec: Codec = _AS_THEY_ARE,
) -> Steps[list[Any]]:
    """The results in order."""
    job = MapJob(name, stage, function, items, run, codec)
    yield from run.steps(job)
    return [job.results[i] for i in range(len(items))]


@attrs.frozen(eq=False)
class MapTask:
    function: Work
    items: list[tuple[int, Any]]
    allowed: float

    def __call__(self) -> tuple[list[Any], int]:
        results, spent = [], 0
        for _, item in self.items:
            result, work = self.function(item)
            results.append(result)
            if (spent := spent + work) > self.allowed:
                break
        return results, spent


class MapJob:
    def __init__(
        self,
        name: Callable[[], Json],
        stage: str,
        function: Work,
        items: Sequence[Any],
        run: Run,
        codec: Codec,
    ) -> None:
        self._name, self._stage, self._function, self._run = name, stage, function, run
        self._waiting, self._work, self._codec = list(enumerate(items)), 0, codec
        self.results: dict[int, Any] = {}

    def identity(self) -> Json:
        return self._name()

    def take(self) -> MapTask | None:
        allowed = costs.task(self._run.turn_left, self._work * costs.TERM) / costs.TERM
        count = int(allowed * len(self.results) / (self._work + 1)) + 1
        items = self._waiting[-count:]
        del self._waiting[-count:]
        return MapTask(self._function, items, allowed) if items else None

    def give(self, task: MapTask, result: tuple[list[Any], int]) -> None:
        self.results.update(zip((i for i, _ in task.items), result[0]))
        self._waiting += task.items[len(result[0]) :]
        self._work += result[1]
        self._run.outlook = self._work * len(self._waiting) / (len(self.results) + _UNSEEN)

    def status(self) -> Status:
        return Status(self._stage, self._work, is_empty=not self._waiting)

    def snapshot(self, unfinished: Sequence[MapTask]) -> Json:
        return {
            "results": [[i, self._codec.encode(result)] for i, result in self.results.items()],
            "work": self._work,
        }

    def restore(self, snapshot: Json) -> None:
        self.results = {i: self._codec.decode(data) for i, data in snapshot["results"]}
        self._work = snapshot["work"]
        self._waiting = [pair for pair in self._waiting if pair[0] not in self.results]
