"""An elimination in progress: one pool of terms for each number of variables gone.

Pools are emptied in order, so that like terms meet and merge. A pool that grows too large is emptied first,
which turns the walk depth first and bounds memory.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

from macmahon.engines.xin import snapshots
from macmahon.engines.xin.batch import Batch, BatchOutcome
from macmahon.engines.xin.parcel import terms_in
from macmahon.engines.xin.planner import Planner
from macmahon.engines.xin.rules import PartitionCounts, Partitions
from macmahon.engines.xin.setting import Choice, Setting
from macmahon.engines.xin.term_pool import Portion, TermPool
from macmahon.loops import WHY_INTERPRETED
from macmahon.runtime import Json, Run, Runner, Status, Steps
from macmahon.terms import Term, encoded

POOL_CAPACITY = 400_000_000
"""Bytes that may wait in one pool."""

_BATCH_WORK = 5000
"""Work in one batch: about a tenth of a second, and up to five times that as the job proves long."""
_SLOW_BATCHES = 8 if WHY_INTERPRETED else 1
"""Interpreted batches are so many times as long, or they would mostly pack and unpack their few terms."""

_FORESIGHT = 10
"""Past so many times its work so far, a plan's forecast is damped. The best often grows fastest at first."""


class Elimination(Runner[list[Term]]):
    """The `Job` of finding a constant term by one plan."""

    def __init__(self, planner: Planner, setting: Setting, run: Run) -> None:
        self._run = run
        self.planner, self.problem, self.setting = planner, planner.problem, setting
        count = len(planner.sequence)
        self.remaining = [tuple(i + setting.start for i in planner.sequence)]
        """For each depth reached, the positions of the variables still to go."""
        self.choices: list[Choice] = []
        self.pools = [TermPool() for _ in range(count + 1)]
        self.pools[0].add([self.problem.parcel(setting)])
        self.work = 0
        self.counts: PartitionCounts = {}
        self._wanted: set[Partitions] = set()
        self.refused = 0
        """The most work that a batch was seen to need and was not allowed."""
        self.made = [0] * count
        """How many terms each step has made, before like ones were merged."""
        self._loads = [0] * (count + 1)
        """The work that it took to make what is in each pool."""
        self._out = [0] * (count + 1)
        self._rates = [0.0] * count
        self._draining: list[int] = []
        self.depth = 0
        """How many steps are complete."""

    def identity(self) -> Json:
        terms = encoded(self.problem.terms, self.problem.scalars)
        # A step that was begun in one order of monomials must not be finished in another.
        title = "constant term" if self.setting.is_small is None else "constant term in the field's order"
        return [title, terms, self.planner.sequence, self.planner.greedy]

    def take(self) -> Batch | None:
        depth = self._next_depth()
        if depth is None or self._wanted:
            return None
        length = max(min(1 + self.work // (20 * _BATCH_WORK), 5), _SLOW_BATCHES)
        share = min(_BATCH_WORK * length, self._run.turn_left + 1)
        if (sum(self._out) - 1) * share > self._run.turn_left:  # workers would take it far past its turn
            return None
        pool, target = self.pools[depth], self.pools[depth + 1]
        if portion := target.to_shrink():
            return self._merging(depth + 1, portion)
        if portion := pool.to_deal():
            return self._merging(depth, portion)
        if depth == len(self.choices) and not pool.merging:
            last = self.choices[-1] if self.choices else None
            choice, work = self.planner.choose(self.setting, list(pool), self.remaining[depth], last)
            self._record(choice)
            self.work += int(work)
        rate = self._rates[depth]
        if (portion := pool.to_step(share / rate if rate else 0)) is None:
            return None
        self._out[depth] += 1
        return Batch(
            self.setting,
            self.setting.rules(self.choices[depth], self.counts),
            portion,
            depth,
            settles=depth + 1 == len(self.made),
            deals=target.has_buckets,
            allowance=min(2 * (self.work + self._run.turn_left + 1), self._run.most_terms),
            enough=min(1.5 * share, self._run.turn_left + 1),
        )

    def _merging(self, depth: int, portion: Portion) -> Batch:
        self.pools[depth].merging += 1
        self._out[depth] += 1
        return Batch(self.setting, None, portion, depth)

    def _record(self, choice: Choice) -> None:
        self.choices.append(choice)
        self.remaining.append(tuple([i for i in self.remaining[-1] if i != choice.position]))

    def _next_depth(self) -> int | None:
        while self._draining and not self.pools[self._draining[-1]].terms:
            self._draining.pop()
        if self._draining:
            return self._draining[-1]
        while self.depth < len(self.made) and not self.pools[self.depth].terms:
            if self._out[self.depth]:
                return None
            self.depth += 1
        return self.depth if self.depth < len(self.made) else None

    def give(self, task: Batch, result: BatchOutcome) -> None:
        depth, pool = task.depth, self.pools[task.depth]
        self._out[depth] -= 1
        if result.made is None:
            self.refused = max(self.refused, int(result.work))
            self.work += int(min(task.allowance, self.work + self._run.turn_left)) + 1
        self._wanted |= result.wanted
        if result.made is None or result.wanted:
            pool.put_back(task.portion)
            return
        self.work += round(result.work)
        if task.rules is None:
            pool.merging -= 1
            pool.add(result.made)
            return
        before = pool.terms + terms_in(task.portion.parcels)
        pool.put_back(Portion(result.left, is_merged=True))
        self._loads[depth] = self._loads[depth] * pool.terms // before
        self._loads[depth + 1] += round(result.work)
        self._rates[depth] = max(result.rate, self._rates[depth] / 4)
        self.made[depth] += result.results
        self.pools[depth + 1].add(result.made)
        self._run.outlook = self.forecast() - self.work
        if self.pools[depth + 1].size > POOL_CAPACITY and depth + 1 < len(self.made):
            self._draining = sorted({*self._draining, depth + 1})

    def steps(self, run: Run) -> Steps[list[Term]]:
        yield from run.steps(self)
        while self._wanted:
            self.counts = self.counts | (yield from self.problem.counted(self._wanted, run))
            self._wanted = set()
            yield from run.steps(self)
        return self.problem.plain(self.setting, self.setting.terms(list(self.pools[-1])))

    def repeats(self, other: Runner[list[Term]]) -> bool:
        """A plan repeats another if it has made as many terms in each step, or all the same choices."""
        if not isinstance(other, Elimination):
            return False
        if len(self.choices) >= len(self.made) - 1 and self.choices == other.choices[: len(self.choices)]:
            return True
        done = min(self.depth, other.depth)
        return sum(self.made[:done]) > 4 * done + 30 and self.made[:done] == other.made[:done]

    def forecast(self) -> float:
        """A guess at the total work: what is done, and the present terms carried to the end.

        They are taken to multiply as in the last two steps, for up to half of the steps to come.
        """
        count, recent = len(self.made), [1, 1, 1, *self.made[: self.depth]]
        growth = max(recent[-1] / max(recent[-3], 1), 1) ** (min(count - self.depth, 6) / 4)
        ahead = growth * sum([self._loads[i] * (count - i) for i in range(self.depth, count)])
        return self.work + max(min(ahead, sqrt(ahead * _FORESIGHT * self.work)), self.refused)

    def status(self) -> Status:
        stage = f"eliminating variable {min(self.depth + 1, len(self.made))} of {len(self.made)}"
        is_empty = not any(pool.terms for pool in self.pools[self.depth : -1])
        return Status(stage, self.work, bool(self._wanted), is_empty=is_empty)

    def snapshot(self, unfinished: Sequence[Batch]) -> Json:
        parcels = [list(pool) for pool in self.pools]
        for batch in unfinished:
            parcels[batch.depth] += batch.portion.parcels
        return {
            "choices": [list(choice) for choice in self.choices],
            "parcels": list(map(snapshots.saved, parcels)),
            "work": self.work,
            "made": list(self.made),
            "loads": list(self._loads),
            "refused": self.refused,
        }

    def restore(self, snapshot: Json) -> None:
        for position, ranking in snapshot["choices"]:
            choice = Choice(position, ranking and tuple(map(tuple, ranking)))
            if position not in self.remaining[-1] or not self.setting.is_valid(choice):
                raise ValueError("The choice of a variable is impossible.")
            self._record(choice)
        for i, parcels in enumerate(snapshots.restored(snapshot, self.problem, self.setting)):
            self.pools[i] = TermPool()
            self.pools[i].put_back(Portion([parcel for parcel in parcels if parcel.terms]))
        self.work, self.refused = snapshot["work"], snapshot["refused"]
        self.made, self._loads = list(snapshot["made"]), list(snapshot["loads"])
        self._next_depth()
