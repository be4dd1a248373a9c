"""Saving the jobs of a call, and resuming them."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Callable
from time import monotonic

from macmahon.errors import LimitError, StorageError
from macmahon.runtime.checkpoint_format import Snapshot, Snapshots, decode, digest, encode
from macmahon.runtime.documents import from_json, to_json
from macmahon.runtime.files import FilePath, accessing, require_writable, write_atomically
from macmahon.runtime.job import Job, Json, Result
from macmahon.runtime.plan import CallPlan
from macmahon.runtime.work import Work

_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.25, 30.0
_WORK_PER_SAVE = 20
"""The pause after a save is this many times its cost, so saving takes about 5% of a run."""
_TOLERABLE_LOSS = 6.0
"""Seconds. To lose no more than this, or 4% of the run, the pause may be up to five times shorter."""
_LONGEST_LAST_SAVE = 1.0
"""Seconds that a last save may be expected to take after Ctrl-C."""


class Checkpoint:
    """The file of one call. It is written only if it was absent, or was this call's and intact.

    A call whose problem is None goes on from an answer. It adds its jobs to the file of any other.
    """

    def __init__(self, path: FilePath, problem: Json) -> None:
        require_writable(path)
        self._problem = digest(to_json(problem, sort_keys=True))
        self._found: Snapshots = {}
        self._name = str(path)
        self.plan = CallPlan()
        with accessing(path, "read") as given:
            self._path = given.absolute()
            self._unsaved = not given.exists()
            if given.exists():
                self._read(None if problem is None else self._problem)
        self._snapshots = dict(self._found)
        self._identities: dict[int, tuple[Job, str]] = {}  # the job is held so that its id stays its own
        self._changed: dict[int, Work] = {}
        self._in_hand: Work | None = None
        self._at_risk: defaultdict[int, float] = defaultdict(float)  # each job's seconds since its snapshot
        self._costs: dict[int, float] = {}  # and the seconds that this took
        self._refused = self._warned = False
        self._began = self._charged = monotonic()
        self._cost, self._terms = 0.0, 0  # the last save's seconds, and the call's terms by then
        self._due = self._began + _SHORTEST_PAUSE

    def _read(self, problem: str | None) -> None:
        try:
            if not self._path.is_file():
                raise StorageError(f"{self._name} is not a regular file.")
            with self._path.open("rb") as file:
                start = file.read(4096)  # a foreign file may be of any size
                if b"macmahon-checkpoint" not in start:
                    raise StorageError(f"{self._name} is {'no macmahon checkpoint' if start else 'empty'}.")
                self.plan, self._problem, self._found = decode(start + file.read(), problem, self._name)
        except StorageError as error:
            raise _refusal(str(error)) from None

    def follow(self, work: Work) -> None:
        """Take a job in hand. One that is new to this call resumes from the file, if that has it."""
        job = work.job
        if id(job) not in self._identities:
            identity = digest(to_json(job.identity(), sort_keys=True))
            self._identities[id(job)] = job, identity
            if identity in self._found:
                self._restore(job, self._found[identity].state)
        self._charge()
        self._changed[id(job)] = self._in_hand = work

    def _restore(self, job: Job, state: str) -> None:
        self._loaded(job.restore, state)

    def recall(self, name: Json, decode: Callable[[Json], Result]) -> list[Result]:
        """The result that was kept under this name, if there is one."""
        found = self._found.get(digest(to_json(name, sort_keys=True)))
        return [] if found is None else [self._loaded(decode, found.state)]

    def keep(self, name: Json, result: Json) -> None:
        self._snapshots[digest(to_json(name, sort_keys=True))] = Snapshot(True, 0, to_json(result))
        self._unsaved = True

    def _loaded(self, load: Callable[[Json], Result], state: str) -> Result:
        try:
            return load(from_json(state))
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            self._refused = True
            raise _refusal(f"{self._name} holds a state that this release cannot resume.") from error

    def finish(self, work: Work) -> None:
        """Record a finished job at once, before its owner takes it apart."""
        self._in_hand = None
        self._costs.pop(id(work.job), None)
        self._record(self._changed.pop(id(work.job)), finished=True)

    def _record(self, work: Work, *, finished: bool) -> None:
        """A call may try a job again from the start. The snapshot that has come furthest is kept."""
        identity, terms = self._identities[id(work.job)][1], work.job.status().terms
        kept = self._snapshots.get(identity)
        if work.steady and (kept is None or (not kept.finished and (finished or terms >= kept.terms))):
            self._unsaved = True
            self._snapshots[identity] = Snapshot(finished, terms, to_json(work.snapshot()))

    def save_if_due(self, terms: int) -> None:
        """``terms`` is how many the call has made. A snapshot grows about as they do, at worst."""
        if monotonic() < self._due:
            return
        began = monotonic()
        try:
            self._record_changes(all_of_them=False)
            recorded = monotonic()
            self._write()
        except KeyboardInterrupt:
            self._cost = max(self._cost, 2 * (monotonic() - began))  # it had not finished
            raise
        now = monotonic()
        self._cost = now - recorded + sum(self._costs.values())
        self._terms = terms
        pause = min(max((now - self._began) / 25, _SHORTEST_PAUSE), _LONGEST_PAUSE)
        self._due = now + max(pause, self._pause_after(now - recorded))

    def _pause_after(self, cost: float) -> float:
        tolerable = max(_TOLERABLE_LOSS, (monotonic() - self._began) / 25)
        return max(min(_WORK_PER_SAVE * cost, tolerable), _WORK_PER_SAVE * cost / 5)

    def _record_changes(self, *, all_of_them: bool) -> None:
        """Each job's pause is in its own time, so a large one that mostly waits holds up no other."""
        self._charge()
        for key, work in list(self._changed.items()):
            began = monotonic()
            if all_of_them or self._at_risk[key] >= self._pause_after(self._costs.get(key, 0)):
                self._record(work, finished=False)
                self._at_risk[key], self._costs[key] = 0, monotonic() - began
                if work is not self._in_hand:
                    del self._changed[key]
        self._charged = monotonic()

    def _charge(self) -> None:
        """Count the time since the last look as that of the job in hand."""
        earlier, self._charged = self._charged, monotonic()
        if self._in_hand is not None:
            self._at_risk[id(self._in_hand.job)] += self._charged - earlier

    def _write(self) -> None:
        try:
            if self._unsaved:
                write_atomically(self._path, encode(self._problem, self._snapshots, self.plan))
            self._unsaved = self._warned = False
        except StorageError as error:  # the answer is worth more than its checkpoint
            if not self._warned:
                message = f"{error} The computation goes on, and any earlier checkpoint is intact."
                warnings.warn(message, RuntimeWarning, stacklevel=2)
            self._warned = True

    def close(self, error: BaseException | None, terms: int) -> None:
        """Save once more, unless what ended the call leaves no time, no room or nothing to resume."""
        expected_cost = self._cost * max(1, terms / max(self._terms, 1))
        no_time = isinstance(error, KeyboardInterrupt) and expected_cost > _LONGEST_LAST_SAVE
        no_room = isinstance(error, LimitError) and error.limit == "memory"
        nothing = error is not None and not self._identities
        if not (self._refused or no_time or no_room or nothing):
            self._record_changes(all_of_them=True)
            self._write()


def _refusal(reason: str) -> StorageError:
    return StorageError(
        f"{reason} It was left untouched; name another file for the checkpoint, or remove it."
    )
