"""A dynamic program as a job: the states of one stage are shared out, and those of the next are merged."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from macmahon import costs, limits
from macmahon.engines.enumeration.boxes import Box
from macmahon.engines.enumeration.stages import Program, State, Transition
from macmahon.formulas import Form, Formula, Function
from macmahon.runtime import Json, Run, Status, Steps
from macmahon.terms import Polynomial

_Ways = list[tuple[State, int]]

_STATES_PER_TASK = 2000


def sum_by_states(
    box: Box, formulas: Sequence[Formula], functions: Sequence[Function], exponents: Sequence[Form], run: Run
) -> Steps[Polynomial]:
    """The sum, over the solutions in the box, of the monomial with these exponents."""
    program = Program(box, formulas, functions, exponents)
    yield from run.spend("preparing", costs.transitions(program.longest_step, len(program.start)))
    job = StateJob(["states", box, formulas, functions, exponents], program, run)
    yield from run.steps(job)
    return {state[: len(exponents)]: ways for state, ways in job.waiting}


@attrs.frozen(eq=False)
class StateTask:
    stage: Transition
    states: _Ways
    transitions: float

    def __call__(self) -> tuple[dict[State, int], int, int]:
        """The states that follow, the transitions made, and how many of its own states it came to."""
        following: dict[State, int] = {}
        made = done = 0
        while done < len(self.states) and made <= self.transitions:
            made, done = made + self.stage.advance(*self.states[done], following), done + 1
        return following, made, done


class StateJob:
    def __init__(self, name: Json, program: Program, run: Run) -> None:
        self._name, self._stages, self._run, self._width = name, program.stages, run, len(program.start)
        self.waiting: _Ways = [(tuple(program.start), 1)]
        self._following: dict[State, int] = {}
        self._stage = self._out = self._transitions = 0

    def identity(self) -> Json:
        return self._name

    def take(self) -> StateTask | None:
        while not self.waiting and not self._out and self._stage < len(self._stages):
            self.waiting, self._following, self._stage = list(self._following.items()), {}, self._stage + 1
        if self._stage == len(self._stages) or not self.waiting:
            return None
        states, self._out = self.waiting[-_STATES_PER_TASK:], self._out + 1
        del self.waiting[-_STATES_PER_TASK:]
        transitions = min(self._run.turn_left + 1, 5000) * 1000 / costs.transitions(1000, self._width)
        return StateTask(self._stages[self._stage], states, transitions)

    def give(self, task: StateTask, result: tuple[dict[State, int], int, int]) -> None:
        following, made, done = result
        for state, ways in following.items():
            self._following[state] = self._following.get(state, 0) + ways
        self.waiting += task.states[done:]
        self._out, self._transitions = self._out - 1, self._transitions + made
        limits.require("expansion", len(self._following) * (4 + self._width // 8), "The partial sums")

    def status(self) -> Status:
        return Status("partial sums", costs.transitions(self._transitions, self._width))

    def snapshot(self, unfinished: Sequence[StateTask]) -> Json:
        waiting = self.waiting + [pair for task in unfinished for pair in task.states]
        return [self._stage, self._transitions, waiting, list(self._following.items())]

    def restore(self, snapshot: Json) -> None:
        self._stage, self._transitions, *tables = snapshot
        self.waiting, following = (
            [(tuple(tuple(v) if isinstance(v, list) else v for v in state), ways) for state, ways in table]
            for table in tables
        )
        self._following = dict(following)
