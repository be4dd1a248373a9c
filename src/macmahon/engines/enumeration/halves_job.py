"""Several systems that each meet in the middle, as one job that can be shared out and saved."""

from __future__ import annotations

from collections.abc import Sequence
from math import log

import attrs

from macmahon import costs
from macmahon.engines.enumeration.cuts import Equations, plan
from macmahon.engines.enumeration.halves import Halves, StateTable
from macmahon.errors import LimitError
from macmahon.runtime import Json, Run, Status, Steps
from macmahon.runtime.documents import record_from_json, record_to_json
from macmahon.terms import Polynomial


def sums_by_halves(systems: Sequence[Equations], run: Run) -> Steps[list[Polynomial] | None]:
    """The sum over each system. They come in order of size. None if the states are too many."""
    job = HalvesJob(systems, run)
    yield from run.steps(job)
    return None if job.is_void else [job.sums[k] for k in range(len(systems))]


@attrs.frozen(eq=False)
class HalvesState:
    outcome: Halves | Polynomial | None
    """None if the states are too many."""
    nanoseconds: float
    ahead: float = 0


@attrs.frozen(eq=False)
class HalvesTask:
    number: int
    equations: Equations
    halves: Halves | None
    nanoseconds: float

    def __call__(self) -> HalvesState:
        if (planned := plan(self.equations)) is None:
            return HalvesState({}, 0)
        halves = self.halves or Halves.of(planned)
        spent = 0.0 if self.halves else costs.state_plan(len(planned.columns), planned.rank)
        try:
            while not halves.have_met:
                if spent > self.nanoseconds:
                    return HalvesState(halves, spent, halves.ahead(planned))
                halves, more = halves.advanced(planned, self.nanoseconds - spent)
                spent += more
            ahead = halves.ahead(planned)
            if spent and spent + ahead > self.nanoseconds:  # matching is not interrupted
                return HalvesState(halves, spent, ahead)
            total, more = halves.matched(planned)
        except LimitError:
            return HalvesState(None, spent)
        return HalvesState(total, spent + more)


class HalvesJob:
    def __init__(self, systems: Sequence[Equations], run: Run) -> None:
        self._systems, self._run = systems, run
        self._waiting: dict[int, Halves | None] = dict.fromkeys(range(len(systems)))
        self._spent = [0] * len(systems)
        self.sums: dict[int, Polynomial] = {}
        self.is_void = False

    def identity(self) -> Json:
        return ["halves", [system if system.is_ordered else system[:-1] for system in self._systems]]

    def take(self) -> HalvesTask | None:
        if self.is_void or not self._waiting:
            return None
        halves = self._waiting.pop(number := min(self._waiting))
        nanoseconds = costs.task(self._run.turn_left, sum(self._spent), halves.size if halves else 0)
        return HalvesTask(number, self._systems[number], halves, nanoseconds)

    def give(self, task: HalvesTask, result: HalvesState) -> None:
        self._spent[task.number] += int(result.nanoseconds) + 1
        if result.outcome is None:
            self.is_void = True
        elif isinstance(result.outcome, Halves):
            self._waiting[task.number] = result.outcome
        else:
            self.sums[task.number] = result.outcome
        # In a symmetric order most entries are used up, so the ranges overstate what is ahead fifty times.
        ahead = result.ahead * len(self._waiting) / (50 if task.equations.is_ordered else 1)
        self._run.outlook = (self._extrapolated() or ahead) / costs.TERM

    def _extrapolated(self) -> float:
        """The nanoseconds left, if the times go on growing like a power of the systems' numbers."""
        last = next((k for k in range(len(self._spent)) if k not in self.sums), 0) - 1
        if last < 3:
            return 0
        earlier = 2 * last // 3
        power = min(max(log(self._spent[last] / self._spent[earlier]) / log(last / earlier), 0), 30)
        return sum(
            max(self._spent[last] * (k / last) ** power - spent, spent / 4)
            for k, spent in enumerate(self._spent)
            if k not in self.sums
        )

    def status(self) -> Status:
        return Status("meeting in the middle", sum(self._spent) // costs.TERM, is_empty=not self._waiting)

    def snapshot(self, unfinished: Sequence[HalvesTask]) -> Json:
        waiting = self._waiting | {task.number: task.halves for task in unfinished}
        return {
            "waiting": [[k, halves and _encoded(halves)] for k, halves in waiting.items()],
            "sums": [[k, list(total.items())] for k, total in self.sums.items()],
            "work": self._spent.copy(),
            "void": self.is_void,
        }

    def restore(self, snapshot: Json) -> None:
        self._waiting = {k: data and _decoded(data) for k, data in snapshot["waiting"]}
        self.sums = {k: {tuple(m): c for m, c in total} for k, total in snapshot["sums"]}
        self._spent, self.is_void = snapshot["work"], snapshot["void"]


def _encoded(halves: Halves) -> Json:
    tables = [
        [record_to_json(table.record), table.limbs] for table in (*halves.tables, halves.following) if table
    ]
    return [halves.cuts, tables, halves.position, halves.value, halves.growth]


def _decoded(data: Json) -> Halves:
    (first, last), tables, position, value, (up, down) = data
    left, right, *following = (StateTable(record_from_json(record), limbs) for record, limbs in tables)
    return Halves((first, last), (left, right), next(iter(following), None), position, value, (up, down))
