"""Several ways to one result take turns, since a poor one costs a hundredfold and none is known in advance.

Turns are measured in work, never in time, so the same call always takes the same course. A runner may itself
be a race.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import inf
from typing import Generic

from macmahon.errors import LimitError
from macmahon.runtime.job import Result, Steps
from macmahon.runtime.run import Run


class Runner(Generic[Result]):
    spent = 0
    """Its work so far, as its race has counted it."""
    ahead: float = 0
    """The work that it was last seen to need still."""
    handicap: float = 1
    """How many times its work so far counts against it."""

    def steps(self, run: Run) -> Steps[Result | None]:
        """None if it gives up."""
        raise NotImplementedError

    @staticmethod
    def of(steps: Callable[[Run], Steps[Result | None]], handicap: float = 1) -> Runner[Result]:
        """One with no forecast of its own."""
        runner: Runner[Result] = Runner()
        runner.steps, runner.handicap = steps, handicap  # type: ignore[assignment, method-assign]
        return runner

    def forecast(self) -> float:
        """A guess at the work that it needs. The longer it has run, the longer it is likely to go on."""
        return self.handicap * self.spent + self.ahead / 2

    def repeats(self, other: Runner[Result]) -> bool:
        """Whether it is seen to do just what a runner that is further on has done."""
        return False


class Race(Generic[Result]):
    """The entrants come in order of promise. No turn is under ``shortest`` terms.

    After ``k`` entrants, the next one comes when ``wait·k²`` such turns have passed.
    """

    def __init__(
        self, entrants: Iterator[Runner[Result]], shortest: int, run: Run, wait: float = 0.5
    ) -> None:
        self._entrants: Iterator[Runner[Result]] | None = entrants
        self._shortest, self._run, self._wait = shortest, run, wait
        self.leader = self._first = next(entrants)
        self._runners = {self.leader: self.leader.steps(run)}
        self._entered, self._spent = 1, 0

    def steps(self) -> Steps[Result]:
        result = yield from self.attempt()
        assert result is not None, "not all may give up"
        return result

    def attempt(self) -> Steps[Result | None]:
        """None if all give up."""
        refusal = None
        while self._runners:
            try:
                if (result := self._turn()) is not None:
                    return result
            except LimitError as error:
                if error.limit in ("terms", "memory"):  # these bound the whole call
                    raise
                del self._runners[self.leader]
                refusal = error if refusal is None or self.leader is self._first else refusal
            self._choose_leader()
            if not self._run.turn_left:
                is_unopposed = self._entered == 1 and self._entrants  # the next may be far quicker
                ahead = min((runner.ahead for runner in self._runners), default=0)
                self._run.outlook = 0 if is_unopposed else ahead
                yield
        if refusal is not None:
            raise refusal
        return None

    def _turn(self) -> Result | None:
        run, leader = self._run, self.leader
        began, outer_end = run.work, run.turn_end
        alone = self._entrants is None and len(self._runners) == 1
        run.turn_end = min(outer_end, inf if alone else began + leader.spent // 4 + self._shortest)
        run.outlook = leader.ahead
        try:
            next(self._runners[leader])
        except StopIteration as end:
            del self._runners[leader]
            return end.value  # type: ignore[no-any-return]
        finally:
            run.turn_end, leader.ahead, run.outlook = outer_end, run.outlook, 0
            leader.spent += run.work - began
            self._spent += run.work - began
        return None

    def _choose_leader(self) -> None:
        runners: list[Runner[Result]] = []
        for runner in sorted(self._runners, key=lambda runner: -runner.spent):
            if any(map(runner.repeats, runners)):
                del self._runners[runner]
            else:
                runners.append(runner)
        # A newcomer has to repeat the first steps, so each waits until that is a small part of the whole.
        if self._entrants and (not runners or self._spent >= self._entered**2 * self._shortest * self._wait):
            if (newcomer := next(self._entrants, None)) is not None:
                self.leader, self._entered = newcomer, self._entered + 1
                self._runners[newcomer] = newcomer.steps(self._run)
                return
            self._entrants = None
        if runners:
            # Close rivals would double the work, so the one that has done most leads until another looks
            # twice as good. That depends on the runners alone, so a resumed race picks the same leader.
            favourite = max(runners, key=lambda one: one.spent + 2 * self._shortest * (one is self._first))
            self.leader = min(runners, key=lambda one: one.forecast() * (1 if one is favourite else 2))
