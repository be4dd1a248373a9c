"""An elimination in progress: one pool of terms for each number of variables gone.

Pools are emptied in order, so that like terms meet and merge. A pool that grows too large is emptied first,
which turns the walk depth first and bounds memory.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from macmahon.engines.xin.batch import Batch, Outcome
from macmahon.engines.xin.packed_terms import Level, PartitionCounts, Partitions, absorb
from macmahon.engines.xin.planner import Planner
from macmahon.engines.xin.setting import Choice, Setting
from macmahon.runtime import Json, Run, Runner, Status, Steps
from macmahon.terms import Term, encoded

POOL_CAPACITY = 1_000_000
"""Work that may wait in one pool: a few hundred megabytes of terms."""

_BATCH_WORK = 8000
"""Work in one batch: about a tenth of a second, and up to five times that as the job proves long."""

_SORTED_FROM = 1000

_FIRST_BATCH = 16
"""Terms in the batch that measures the work a term takes."""


class Elimination(Runner[list[Term]]):
    """The `Job` of finding a constant term by one plan."""

    def __init__(self, planner: Planner, setting: Setting, run: Run) -> None:
        self._run = run
        self.planner, self.problem, self.setting = planner, planner.problem, setting
        count = len(planner.sequence)
        self.remaining = [tuple(i + setting.start for i in planner.sequence)]
        """For each depth reached, the positions of the variables still to go."""
        self.choices: list[Choice] = []
        self.pools: list[Level] = [{} for _ in range(count + 1)]
        self.pools[0] = setting.level(self.problem.symbolic(setting), self.remaining[0])
        self.work = 0
        self.counts: PartitionCounts = {}
        self._wanted: set[Partitions] = set()
        self.refused = 0
        """The most work that a batch was seen to need and was not allowed."""
        self.made = [0] * count
        """How many terms each step has handed on."""
        self._loads = [0] * (count + 1)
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
        pool = self.pools[depth]
        if depth == len(self.choices):
            self._record(self.planner.choose(self.setting, pool, self.remaining[depth]))
            # Terms with like factors have like results, which merge within a batch.
            if len(pool) > _SORTED_FROM:
                pool = self.pools[depth] = dict(
                    sorted(pool.items(), key=lambda item: [m for m, _ in item[0]])
                )
        share = min(_BATCH_WORK * min(1 + self.work // (20 * _BATCH_WORK), 5), self._run.turn_left + 1)
        if (sum(self._out) - 1) * share > self._run.turn_left:  # workers would take it far past its turn
            return None
        rate = self._rates[depth]
        count = min(len(pool), int(share / rate) + 1 if rate else _FIRST_BATCH)
        self._loads[depth] -= self._loads[depth] * count // len(pool)
        self._out[depth] += 1
        terms = dict(pool.popitem() for _ in range(count))
        allowance = min(4 * (self.work + self._run.turn_left + 1), self._run.most_terms)
        return Batch(
            self.setting,
            self.choices[depth],
            self.remaining[depth + 1],
            terms,
            allowance,
            self.counts,
            3 * share,
        )

    def _record(self, choice: Choice) -> None:
        self.choices.append(choice)
        self.remaining.append(tuple(i for i in self.remaining[-1] if i != choice.position))

    def _next_depth(self) -> int | None:
        while self._draining and not self.pools[self._draining[-1]]:
            self._draining.pop()
        if self._draining:
            return self._draining[-1]
        while self.depth < len(self.made) and not self.pools[self.depth]:
            if self._out[self.depth]:
                return None
            self.depth += 1
        return self.depth if self.depth < len(self.made) else None

    def give(self, task: Batch, result: Outcome) -> None:
        depth = len(self.made) - len(task.later) - 1
        self._out[depth] -= 1
        if result.terms is None:
            self.refused = max(self.refused, result.work)
            self.work += int(min(task.allowance, self.work + self._run.turn_left)) + 1
        self._wanted |= result.wanted
        if result.terms is None or result.wanted:
            self._add(depth, task.setting, task.terms)
            return
        if result.done < len(task.terms):
            self._add(depth, task.setting, dict(itertools.islice(task.terms.items(), result.done, None)))
        before = len(self.pools[depth + 1])
        self._add(depth + 1, result.setting, result.terms)
        self.work += result.work
        self.made[depth] += len(self.pools[depth + 1]) - before
        self._rates[depth] = max(result.work / result.done, self._rates[depth] / 4, 1)
        self._loads[depth + 1] += result.work
        if self._loads[depth + 1] > POOL_CAPACITY:
            self._relieve(depth + 1)

    def _relieve(self, depth: int) -> None:
        """Merge what can be merged in a full pool. If that frees little, empty it before any other."""
        pool = self.pools[depth] = self.setting.settled(self.pools[depth])
        self._loads[depth] = sum(1 + len(top) // 4 for parts in pool.values() for top in parts.values())
        if depth == len(self.made):
            self._loads[depth] *= -1  # the answer cannot be emptied: look again when it has doubled
        elif self._loads[depth] > POOL_CAPACITY // 2 and depth not in self._draining:
            self._draining = sorted([*self._draining, depth])

    def _add(self, depth: int, setting: Setting, terms: Level) -> None:
        if setting.packing.width > self.setting.packing.width:
            self.pools = [setting.adopted(pool, self.setting) for pool in self.pools]
            self.setting = setting
        elif setting.packing.width < self.setting.packing.width:
            terms = self.setting.adopted(terms, setting)
        absorb(self.pools[depth], terms)

    def steps(self, run: Run) -> Steps[list[Term]]:
        yield from run.steps(self)
        while self._wanted:
            self.counts = self.counts | (yield from self.problem.counted(self._wanted, run))
            self._wanted = set()
            yield from run.steps(self)
        return self.problem.plain(self.setting, self.setting.unpacked(self.setting.settled(self.pools[-1])))

    def repeats(self, other: Runner[list[Term]]) -> bool:
        """Two plans that have made as many terms in each step are taken to mirror each other."""
        if not isinstance(other, Elimination):
            return False
        done = min(self.depth, other.depth)
        return sum(self.made[:done]) > 4 * done + 30 and self.made[:done] == other.made[:done]

    def forecast(self) -> float:
        """A guess at the total work: what is done, and the present terms carried to the end.

        They are taken to multiply as in the last two steps, for up to half of the steps to come.
        """
        count, recent = len(self.made), [1, 1, 1, *self.made[: self.depth]]
        growth = max(recent[-1] / max(recent[-3], 1), 1) ** (min(count - self.depth, 6) / 4)
        ahead = sum(max(len(self.pools[i]), self._loads[i]) * (count - i) for i in range(self.depth, count))
        return self.work + max(ahead * growth, self.refused)

    def status(self) -> Status:
        stage = f"eliminating variable {min(self.depth + 1, len(self.made))} of {len(self.made)}"
        return Status(stage, self.work, bool(self._wanted), is_empty=not any(self.pools[:-1]))

    def snapshot(self, unfinished: Sequence[Batch]) -> Json:
        """Terms have few factors between them, so each names its own by their places in one table."""
        levels = [[pool] for pool in self.pools]
        for batch in unfinished:
            is_narrow = batch.setting.packing.width < self.setting.packing.width
            terms = self.setting.adopted(batch.terms, batch.setting) if is_narrow else batch.terms
            levels[-2 - len(batch.later)].append(terms)
        encode, places = (
            self.problem.scalars.encode,
            defaultdict[tuple[int, int], int](itertools.count().__next__),
        )
        pools = [
            [
                ([(m, encode(c)) for m, c in top.items()], list(map(places.__getitem__, bottom)))
                for level in parts
                for top, bottom in self.setting.unfolded(level)
            ]
            for parts in levels
        ]
        return {
            "width": self.setting.packing.width,
            "choices": [list(choice) for choice in self.choices],
            "factors": [[self.setting.packing.unpack(m), e] for m, e in places],
            "pools": pools,
            "work": self.work,
            "made": list(self.made),
            "loads": list(self._loads),
            "refused": self.refused,
        }

    def restore(self, snapshot: Json) -> None:
        while self.setting.packing.width < snapshot["width"]:
            self.setting = self.setting.wider()
        for position, ranking in snapshot["choices"]:
            self._record(Choice(position, ranking and tuple(map(tuple, ranking))))
        decode: Any = self.problem.scalars.decode
        # A snapshot with no table has the factors themselves.
        factor = snapshot["factors"].__getitem__ if "factors" in snapshot else tuple
        for i, (pool, remaining) in enumerate(zip(snapshot["pools"], self.remaining)):
            terms = (
                Term(
                    {tuple(m): decode(c) for m, c in top}, tuple([(m, 1, e) for m, e in map(factor, bottom)])
                )
                for top, bottom in pool
            )
            self.pools[i] = self.setting.level(terms, remaining)
        self.work, self.refused = snapshot["work"], snapshot["refused"]
        self.made, self._loads = list(snapshot["made"]), list(snapshot["loads"])
        self._next_depth()
