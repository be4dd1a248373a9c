"""One step on some terms: the unit of work that goes to a worker."""

from __future__ import annotations

from itertools import chain
from math import inf
from typing import NamedTuple

import attrs

from macmahon.engines.xin import methods
from macmahon.engines.xin.packed_terms import Level, PartitionCounts, Partitions
from macmahon.engines.xin.setting import Choice, Setting
from macmahon.engines.xin.step import OverAllowanceError, Step
from macmahon.packing import DigitOverflowError


class Outcome(NamedTuple):
    setting: Setting
    """That of the batch, with wider digits if it needed them."""
    terms: Level | None
    """None if the work would have passed the allowance."""
    work: int
    methods: set[str]
    wanted: set[Partitions]
    """The counts that the batch lacked. If there are any, its terms are void."""
    done: int = 0
    """How many of the batch's terms it took, from the first on."""


@attrs.frozen(eq=False)
class Batch:
    setting: Setting
    choice: Choice
    later: tuple[int, ...]
    """The positions of the variables that go after this one."""
    terms: Level
    allowance: float
    counts: PartitionCounts
    enough: float = inf
    """The work after which it takes no further term."""

    def __call__(self) -> Outcome:
        setting, terms, wasted = self.setting, self.terms, 0
        while True:
            step = Step(methods, setting, self.choice, self.later, self.allowance, self.counts)
            step.work = wasted
            try:
                done = self._apply(step, terms)
            except DigitOverflowError:
                narrow, setting, wasted = setting, setting.wider(), step.work
                terms = setting.adopted(terms, narrow)
            except OverAllowanceError:
                return Outcome(setting, None, step.work, step.used, step.wanted)
            else:
                out = step.out if self.later else setting.settled(step.out)
                return Outcome(setting, out, step.work, step.used, step.wanted, done)

    def _apply(self, step: Step, terms: Level) -> int:
        numerators = (numerator for parts in terms.values() for numerator in parts.values())
        height = step.packing.height(chain({m for live in terms for m, _ in live}, *numerators))
        for done, (live, parts) in enumerate(terms.items()):
            if done and step.work > self.enough:
                return done
            for settled, numerator in step.ring.settle(parts):
                step.apply(live, settled, numerator, height)
        return len(terms)
