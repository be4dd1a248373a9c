"""What the names of a call's jobs depend on."""

from typing import NamedTuple


class CallPlan(NamedTuple):
    """A checkpoint keeps the plan under which it was begun, so that a resumed call meets the same jobs."""

    presolves: bool = True
    """Whether rows are dropped, unknowns sorted and hulls or products taken as they are, where that pays."""
    engines: tuple[str, ...] = ("elimination", "cones", "triangulation", "enumeration")
    """Those that race on a block."""
    orders_engines: bool = True
    """Whether estimates decide which engine starts. Otherwise elimination does."""
    splits_measures: bool = True
    """Whether sums, volumes, integrals and formulas go block by block, and by other ways than their cones."""
