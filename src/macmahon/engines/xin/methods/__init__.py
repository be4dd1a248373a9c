"""The ways to find the contribution of one pole, and the choice between them."""

from collections.abc import Callable
from math import comb

from macmahon import costs
from macmahon.engines.xin.methods.bezout import bezout
from macmahon.engines.xin.methods.denumerant import denumerant
from macmahon.engines.xin.methods.euclid import euclid
from macmahon.engines.xin.methods.linear_factor import substitution
from macmahon.engines.xin.methods.multiplier import multiplier
from macmahon.engines.xin.methods.repeated import repeated
from macmahon.engines.xin.methods.section import dense_size, growth, section
from macmahon.engines.xin.packed_terms import Live
from macmahon.engines.xin.pole import Group, Pole
from macmahon.engines.xin.step import Step

METHODS = ("section", "euclid", "multiplier", "repeated", "bezout", "rays", "contributing", "complementary")
"""What ``method=`` may ask for. Each is used wherever it applies; the last two fix the side."""

_MOST_GROWTH = 30
"""Past this growth of the numerator, several terms with lower poles are the cheaper."""

_MULTIPLIER_DEGREE = 12
"""Below this degree Euclid's recursion is too shallow for a multiplier to save terms."""


def select(step: Step, pole: Pole) -> Callable[[Step, Pole], None]:
    """The method for a pole: the one asked for if it applies, else the one expected to be cheapest."""
    _, degree, order, factors = pole.group
    forced = step.method
    if forced == "repeated":
        return repeated
    if order > 1:
        degrees = {abs(b) for _, b, _ in factors}
        if not pole.others and len(degrees) > 1:
            return denumerant
        wasteful = forced == "bezout" or growth(degree, pole.others + factors) > _MOST_GROWTH
        return bezout if degree not in degrees and wasteful else repeated
    if forced == "section" or step.has_parallel_factor(pole):
        return section
    if forced not in ("euclid", "multiplier"):
        if degree == 1:
            return substitution
        rival = costs.MONOMIALS_PER_TERM * recursion_size(degree, pole.others)
        if growth(degree, pole.others) <= rival or dense_size(step, pole) <= rival:
            return section
    simple = step.symbols is None and all(e == 1 for _, _, e in pole.others)
    if forced == "multiplier" or (
        forced != "euclid" and degree >= _MULTIPLIER_DEGREE and len(pole.others) > 2
    ):
        return multiplier if simple else euclid
    return euclid


def recursion_size(degree: int, factors: list[Live]) -> int:
    """About how many terms Euclid's recursion gives."""
    moving = [e for _, b, e in factors if b % degree]
    count = len(moving)
    if not count:
        return 1
    order = max(moving)
    depth = degree.bit_length() - 1
    return count * comb(count + depth - 2, depth - 1) * comb(count + order - 1, count)


def cost(group: Group, factors: list[Live]) -> int:
    """About how many terms the contribution of a group is worth, among all the factors of a term."""
    _, degree, order, members = group
    if degree == 1:
        return 1 if order == 1 else comb(order - 1 + len(factors) - len(members), order - 1)
    if order == 1:
        return min(growth(degree, factors) // 4 + 1, recursion_size(degree, factors)) + 1
    size = growth(max(abs(b) for _, b, _ in members), factors) * len(members)
    return (size // 4 + 1) * comb(order - 1 + len(factors) - len(members), order - 1)
