"""What a long computation offers, so that it can be shared out, watched and saved."""

from collections.abc import Callable, Generator, Sequence
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

Json: TypeAlias = Any
"""Lists or tuples, dicts with string keys, strings, booleans, None, and integers of any length."""

Task: TypeAlias = Callable[[], Any]
"""A pure, picklable piece of work that usually takes well under a second."""

Result = TypeVar("Result")

Steps: TypeAlias = Generator[None, None, Result]
"""A computation that yields whenever its turn in a race is over, and at last returns its result."""


def finish(steps: Steps[Result]) -> Result:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]


class Status(NamedTuple):
    stage: str
    terms: int
    """How many terms the job has produced so far."""
    is_blocked: bool = False
    """Whether it has no task only because it waits for something from its owner."""
    is_empty: bool = False
    """Whether it is known to have no task waiting. If none is out either, it ends even after its turn."""


class Job(Protocol):
    """A pool of tasks and the sum of their results. The sum does not depend on their order."""

    def identity(self) -> Json:
        """The mathematical problem that the job solves. Asked for only when there is a checkpoint."""

    def take(self) -> Task | None:
        """A task, or None if none is ready. The job is done when none is ready and none is out."""

    def give(self, task: Any, result: Any) -> None:
        """Accept the result of a task, once."""

    def status(self) -> Status: ...

    def snapshot(self, unfinished: Sequence[Any]) -> Json:
        """The state, in which the tasks taken and not yet given back count as still to do."""

    def restore(self, snapshot: Json) -> None:
        """Replace the state of a fresh job by a snapshot of one with the same identity."""
