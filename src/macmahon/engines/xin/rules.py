"""What a step of an elimination is told, as plain data."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from macmahon.engines.xin.symbolic_coefficients import SymbolicCoefficients
from macmahon.terms import Exponents

METHODS = ("section", "euclid", "multiplier", "repeated", "bezout", "rays", "contributing", "complementary")
"""What ``method=`` may ask for. Each is used wherever it applies; the last two fix the side."""

Ranking: TypeAlias = tuple[tuple[int, int], ...]
"""An order of monomials, as pairs of a variable and a sign. The first variable that occurs decides."""

Partitions: TypeAlias = tuple[tuple[int, ...], int]
"""Some parts, and a number to be written as a sum of them."""

PartitionCounts: TypeAlias = dict[Partitions, int]


class OverAllowanceError(Exception):
    """The step would take more work than it was allowed."""


class StepRules(NamedTuple):
    """All positions and exponents here are those of the kernel's rows, which begin with the symbols."""

    position: int
    """That of the variable to eliminate."""
    ranking: Ranking | None
    is_small: Callable[[Exponents], bool] | None
    """The order if there is no ranking. None is the default order."""
    method: str | None
    symbols: SymbolicCoefficients | None
    counts: PartitionCounts
