"""One step on some terms: the unit of work that goes to a worker."""

from __future__ import annotations

from itertools import chain
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from macmahon import costs
from macmahon.engines.xin.parcel import Parcel, sent
from macmahon.engines.xin.rules import OverAllowanceError, Partitions, StepRules
from macmahon.engines.xin.setting import Setting
from macmahon.engines.xin.term_pool import BUCKETS, Portion

if TYPE_CHECKING:
    from macmahon.engines.xin.kernel.terms import TermTable
    from macmahon.engines.xin.kernel.workspace import Workspace

_DEALT_FROM = 4000
"""Terms. So many results go into buckets in any case, and an eighth as many if their pool has buckets."""
_SHORT_TERM = 400
"""Words. Shorter terms wait in their buckets as bytes, which take a sixth of the room."""
_MOST_SLICES = 32


class BatchOutcome(NamedTuple):
    work: float
    made: list[Parcel] | None = None
    """One parcel, or one for each bucket. None if the work would have passed the allowance."""
    left: list[Parcel] = []  # noqa: RUF012
    """The terms that it did not come to, merged, in parcels of about one batch each."""
    results: int = 0
    """How many terms it made, before like ones were merged."""
    rate: float = 0
    """The work that it took for each term."""
    methods: frozenset[str] = frozenset()
    wanted: frozenset[Partitions] = frozenset()
    """The counts that the batch lacked. If there are any, its terms are void."""

    def __reduce__(self) -> tuple[Any, ...]:
        """The terms left are soon taken again, so they share no file with the terms made, which wait."""
        return BatchOutcome, tuple(self._replace(made=self.made and sent(self.made), left=sent(self.left)))


@attrs.frozen(eq=False)
class Batch:
    """It merges the terms of its portion, and takes a step on them. With no rules it only merges."""

    setting: Setting
    rules: StepRules | None
    portion: Portion
    depth: int = 0
    """How many variables its terms have lost."""
    settles: bool = False
    """Whether its results are to be added up as far as they can be."""
    deals: bool = False
    """Whether the pool of its results has buckets."""
    allowance: float = inf
    enough: float = inf
    """The work after which it takes no further term."""

    def __call__(self) -> BatchOutcome:
        return self.setting.attempt(self._perform, self.portion.parcels, self.allowance)

    def _perform(self, space: Workspace) -> BatchOutcome:
        if self.rules is None:
            made = self._parcels(space, space.settled(space.opened(self.portion.parcels)), BUCKETS)
            return BatchOutcome(space.work + costs.BATCH, made)
        step = space.step(self.rules)
        try:
            total = space.opened(self.portion.parcels)
            classes, opening = total.like_terms(), space.work
            done = space.apply(step, total, classes, opening + self.enough)
            out, results = step.out, step.out.results
            if self.settles:
                out = space.settled(out)
        except OverAllowanceError:
            return BatchOutcome(space.work, results=step.out.results, methods=frozenset(step.used))
        space.allow_all()
        is_large = out.count * (8 if self.deals else 1) >= _DEALT_FROM
        made = self._parcels(space, out, BUCKETS if is_large else 1)
        taken = sum(map(len, classes[:done]))
        rate = (space.work - opening) / max(taken, 1)
        left = []
        if rest := len(classes) - done:
            length = max(int(done * self.enough / (2 * (space.work - opening))), rest // _MOST_SLICES) + 1
            left = [
                space.parcel(total, list(chain.from_iterable(classes[i : i + length])))
                for i in range(done, len(classes), length)
            ]
        work = space.work + costs.BATCH
        return BatchOutcome(
            work, made, left[::-1], results, rate, frozenset(step.used), frozenset(step.wanted)
        )

    @staticmethod
    def _parcels(space: Workspace, total: TermTable, buckets: int) -> list[Parcel]:
        parcels = space.dealt(total, buckets)
        if buckets == 1 or not space.IS_COMPILED:
            return parcels
        return [p._replace(contents=p.data) if p.words <= _SHORT_TERM * p.terms else p for p in parcels]
