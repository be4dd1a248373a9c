"""What the steps of one elimination share, and which build of the kernel takes them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from math import inf
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import attrs

from macmahon.engines.xin.parcel import Encoded, Parcel
from macmahon.engines.xin.rules import PartitionCounts, Ranking, StepRules
from macmahon.engines.xin.symbolic_coefficients import SymbolicCoefficients
from macmahon.loops import WHY_INTERPRETED
from macmahon.terms import Exponents, Term

if TYPE_CHECKING or WHY_INTERPRETED is None:
    from macmahon.engines.xin.kernel.workspace import Workspace

_Result = TypeVar("_Result")


def _unbounded() -> type[Workspace]:
    from macmahon.engines.xin.unbounded.workspace import Workspace  # type: ignore[import-not-found]

    return Workspace  # type: ignore[no-any-return]


class Choice(NamedTuple):
    """The variable to eliminate next, and the order to expand in if it is not the setting's own."""

    position: int
    ranking: Ranking | None = None


@attrs.frozen(eq=False)
class Setting:
    """A row of exponents has the symbols, the variables, and over a larger base one place for its basis."""

    size: int
    symbols: SymbolicCoefficients | None
    variables: int
    is_small: Callable[[Exponents], bool] | None
    """The order, on the exponents of the variables. None is the default order."""
    folded: int | None
    """The position of the only variable that stays, if coefficients are polynomials in it."""
    method: str | None

    @property
    def start(self) -> int:
        """The position of the first variable, after the symbols."""
        return len(self.symbols.values) if self.symbols else 0

    @property
    def padding(self) -> Exponents:
        """What follows the variables in a factor's row: a 0 for the basis of a larger base, or nothing."""
        return (0,) * (self.size - self.start - self.variables)

    def rules(self, choice: Choice, counts: PartitionCounts) -> StepRules:
        start, ranking, is_small = self.start, choice.ranking, self.is_small
        if ranking and start:
            ranking = tuple([(i + start, sign) for i, sign in ranking])
        if is_small and self.size > self.variables:
            is_small = partial(_on_slice, is_small, slice(start, start + self.variables))
        return StepRules(choice.position, ranking, is_small, self.method, self.symbols, counts)

    def is_valid(self, choice: Choice) -> bool:
        """Whether its ranking, if it has one, holds the variable to eliminate and no unknown one."""
        ranked = {i for i, _ in choice.ranking or ()}
        return not ranked or (choice.position - self.start in ranked and ranked <= set(range(self.variables)))

    def attempt(
        self, action: Callable[[Workspace], _Result], parcels: Iterable[Parcel] = (), allowance: float = inf
    ) -> _Result:
        """Work on these parcels in words, and again in Python's integers if a word overflows."""
        if WHY_INTERPRETED is None and all(
            isinstance(p.contents, Encoded) or Workspace.has_packed(p) for p in parcels
        ):
            try:
                return action(Workspace(self.size, self.folded, allowance))
            except OverflowError:
                pass
        return action(_unbounded()(self.size, self.folded, allowance))

    def parcel(self, terms: list[Term]) -> Parcel:
        """Terms as `Problem.symbolic` gives them."""
        return self.attempt(lambda space: space.dealt(space.sum_of(terms), 1)[0])

    def checked(self, data: bytes) -> Parcel:
        return self.attempt(lambda space: space.checked(data))

    def terms(self, parcels: list[Parcel]) -> list[Term]:
        """The sum of some parcels, in as few terms as folding allows."""
        return self.attempt(lambda space: space.terms(space.opened(parcels)), parcels)


def _on_slice(is_small: Callable[[Exponents], bool], variables: slice, row: Exponents) -> bool:
    return is_small(row[variables])
