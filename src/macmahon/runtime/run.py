"""One call of the library, with the resources that it may use."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, Unpack

from macmahon import costs, limits, loops
from macmahon.errors import LimitError
from macmahon.runtime.garbage import RareCollections
from macmahon.runtime.job import Job, Json, Result, Steps
from macmahon.runtime.options import RunOptions, validated
from macmahon.runtime.plan import CallPlan
from macmahon.runtime.work import Work

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from macmahon.runtime.checkpoint import Checkpoint
    from macmahon.runtime.memory import MemoryGuard
    from macmahon.runtime.pool import Pool
    from macmahon.runtime.progress import Progress
    from macmahon.runtime.sharing import Sharing

# In seconds. Each service costs an import or a process, so it waits until that is a small part of the run.
_LOOK_EVERY = 0.05
_WORKERS_AFTER = 0.3
_GUARD_AFTER = 0.5
_PROGRESS_AFTER = 1.0
_HINT_AFTER = 10.0

DEADLINE: ContextVar[float] = ContextVar("deadline", default=inf)
"""The time at which every run gives up. Only a check of an answer sets one."""


class Run:
    """Drives the jobs of one call. ``problem`` describes that call, to tell its checkpoint from another's."""

    _checkpoint: Checkpoint | None = None
    _guard: MemoryGuard | None = None
    _pool: Pool | None = None
    _progress: Progress | None = None
    _jobs_are_long = False
    _terms = 0
    """Those that this call has produced, which `most_terms` bounds."""
    _has_hinted = False

    plan = CallPlan()
    work = 0
    """The clock of every race: those terms, the ones that a checkpoint had, and the work outside jobs."""
    turn_end: float = inf
    """The work at which the computation in hand is to yield."""
    outlook: float = 0
    """The work that the computation in hand is seen to need still. It tells its race through this."""

    def __init__(self, problem: Callable[[], Json] = list, **options: Unpack[RunOptions]) -> None:
        self.problem = problem
        self.options: RunOptions = validated(options) if options else options
        self._sharings: dict[Work, Sharing] = {}
        self._began = monotonic()
        self._next_look = self._began + _LOOK_EVERY

    def __enter__(self) -> Run:
        if (path := self.options.get("checkpoint")) is not None:
            from macmahon.runtime.checkpoint import Checkpoint

            self._checkpoint = Checkpoint(path, self.problem())
            self.plan = self._checkpoint.plan
        if limits.current().memory is not None:
            self._guard_memory()
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        try:
            self._close(error)
        finally:
            if self._pool is not None:
                self._pool.remove_files()

    def _close(self, error: BaseException | None) -> None:
        if self._pool is not None:
            self._pool.shutdown()
        if self._progress is not None:
            self._progress.close()
        if isinstance(error, MemoryError):
            raise LimitError(
                "The computation ran out of memory. Raise the process's limit (ulimit -v), if it has one, "
                "or use a larger machine.",
                "memory",
            ) from None
        if self._checkpoint is not None:
            self._checkpoint.close(error, self._terms)

    @property
    def most_terms(self) -> int:
        """The terms that the call may produce: its own ``max_terms``, or else the limit in force."""
        return self.options.get("max_terms") or limits.current().terms

    @property
    def turn_left(self) -> float:
        return max(self.turn_end - self.work, 0)

    @property
    def has_checkpoint(self) -> bool:
        return self._checkpoint is not None

    def once(
        self,
        name: Callable[[], Json],
        steps: Steps[Result],
        encode: Callable[[Result], Json],
        decode: Callable[[Json], Result],
    ) -> Steps[Result]:
        """The result of the steps, which are not taken if the checkpoint has it."""
        if self._checkpoint is None:
            return (yield from steps)
        for result in self._checkpoint.recall(name(), decode):
            return result
        result = yield from steps
        self._checkpoint.keep(name(), encode(result))
        return result

    def steps(self, job: Job) -> Steps[None]:
        """Work on a job until it has no task left. Tasks stay out between turns, so steps that are dropped
        cannot be begun again on the same job."""
        work = Work(job)
        try:
            while not self._advance(work):
                yield
        finally:
            if (sharing := self._sharings.pop(work, None)) is not None:
                sharing.cancel()

    def spend(self, stage: str, terms: int) -> Steps[None]:
        """Pay in advance for work that is no job, in as many turns as that takes."""
        while terms > self.turn_left:
            paid = int(self.turn_left) + 1
            self.work, terms = self.work + paid, terms - paid
            outlook, self.outlook = self.outlook, max(self.outlook, terms)
            yield
            self.outlook = outlook
        self.work += terms
        if monotonic() >= self._next_look:
            self._look(stage)

    def _advance(self, work: Work) -> bool:
        """False if the turn ended first."""
        job, began, counted = work.job, monotonic(), work.job.status().terms
        if self._checkpoint is not None:
            self._checkpoint.follow(work)
            restored = job.status().terms - counted
            self.work, self.turn_end, counted = (
                self.work + restored,
                self.turn_end + restored,
                counted + restored,
            )
        most_terms = self.most_terms

        def may_continue() -> bool:
            nonlocal counted
            status = job.status()
            new, counted = status.terms - counted, status.terms
            self.work, self._terms = self.work + new, self._terms + new
            if self._terms > most_terms:
                raise _too_many_terms(most_terms)
            if monotonic() >= self._next_look:
                self._look(status.stage)
            return self.work <= self.turn_end or (status.is_empty and not work.out)

        with RareCollections():
            finished = self._drive(work, began, may_continue)
        self._jobs_are_long = monotonic() > began + _LOOK_EVERY
        if finished and self._checkpoint is not None and not job.status().is_blocked:
            self._checkpoint.finish(work)
        return finished

    def _drive(self, work: Work, began: float, may_continue: Callable[[], bool]) -> bool:
        """Perform tasks in this process for as long as there is nobody else to perform them."""
        executor, workers = self.options.get("executor"), self.options.get("workers")
        if work in self._sharings:
            return self._sharings[work].complete(may_continue)
        while executor is None:
            # A round trip to a worker would be most of a short job.
            is_long = self._jobs_are_long or monotonic() > began + _LOOK_EVERY or self.work > costs.LONG_RUN
            if workers and workers > 1 and is_long and (executor := self._ready_pool(workers)):
                break
            if (ticket := work.take()) is None:
                return True
            work.give(ticket, work.out[ticket]())
            if not may_continue():
                return False
        from macmahon.runtime.sharing import Sharing

        self._sharings[work] = Sharing(work, executor, self._pool.size if self._pool else workers)
        return self._sharings[work].complete(may_continue)

    def _ready_pool(self, workers: int) -> Executor | None:
        """After much work, or much that was paid in advance, the next task may be long. So it waits."""
        is_long = self.work > costs.LONG_RUN
        if self._pool is None and (is_long or monotonic() > self._began + _WORKERS_AFTER):
            from macmahon.runtime.pool import Pool

            self._pool = Pool(workers)
            self._pool.start()
        return self._pool if self._pool is not None and self._pool.is_ready(patiently=is_long) else None

    def _look(self, stage: str) -> None:
        """What is too costly to do after every task."""
        elapsed = monotonic() - self._began
        if monotonic() > DEADLINE.get():
            raise LimitError("The time ran out.", "terms")
        if self._guard is not None or elapsed > _GUARD_AFTER:
            self._guard_memory()
        if self._checkpoint is not None:
            self._checkpoint.save_if_due(self._terms)
        if self._progress is None and elapsed > _PROGRESS_AFTER and self._wants_progress():
            from macmahon.runtime.progress import Progress

            self._progress = Progress(elapsed)
        if self._progress is not None:
            self._progress.show(stage, self.work)
        if loops.WHY_INTERPRETED and elapsed > _HINT_AFTER and not Run._has_hinted:
            Run._has_hinted = True
            warnings.warn(
                f"This could be faster. It runs with {loops.description()}.", RuntimeWarning, stacklevel=1
            )
        self._next_look = monotonic() + _LOOK_EVERY

    def _guard_memory(self) -> None:
        if self._guard is None:
            from macmahon.runtime.memory import MemoryGuard

            self._guard = MemoryGuard(limits.current().memory)
        self._guard.check(with_children=self._pool is not None)

    def _wants_progress(self) -> bool:
        if sys.stderr is None:
            return False
        if (wanted := self.options.get("progress")) is not None:
            return wanted
        return type(sys.stderr).__module__.startswith("ipykernel") or sys.stderr.isatty()


def _too_many_terms(bound: int) -> LimitError:
    return LimitError(
        f"The computation would pass the limit terms = {bound}. "
        "Raise it with max_terms=... in Python, or --max-terms on the command line.",
        "terms",
    )
