# cython: overflowcheck=True
"""What each method is expected to cost at a pole, in terms, and the choice between them."""

from macmahon import costs

from . import poles
from .poles import Contributions, FactorGroup, LiveFactor, Pole

_MOST_GROWTH = 30
"""Past this growth of the numerator, several terms with lower poles are the cheaper."""
_MULTIPLIER_DEGREE = 12
"""Below this degree Euclid's recursion is too shallow for a multiplier to save terms."""
_MONOMIALS_PER_TERM, _FOLDED_PER_TERM = costs.MONOMIALS_PER_TERM, costs.FOLDED_PER_TERM
_LENGTH_PER_MONOMIAL = costs.LENGTH_PER_MONOMIAL


def growth(degree: int, factors: list[LiveFactor]) -> float:
    """About how many times larger the section makes the numerator."""
    product = 1.0
    for factor in factors:
        product *= poles.real(degree // poles.gcd(degree, factor.degree) - 1) * poles.real(factor.power) + 1
    return min(product, 1e200) // poles.real(degree) + 1


def dense_size(step: Contributions, pole: Pole) -> float:
    """A bound on that size, in monomials, from the box in which all its exponents lie."""
    table, a, size = step.table, pole.group.degree, poles.real(pole.group.degree)
    for i in range(table.size):
        side, root = 1.0, poles.real(table.entry(pole.group.monomial, i)) / poles.real(a)
        for factor in pole.others:
            if i != step.position and factor.degree % a:
                reach = poles.real(a // poles.gcd(a, factor.degree) - 1) * poles.real(factor.power)
                side += reach * abs(
                    poles.real(table.entry(factor.monomial, i)) - poles.real(factor.degree) * root
                )
        size *= 1 + side / _LENGTH_PER_MONOMIAL if i == table.folded else side
    return size


def recursion_size(degree: int, factors: list[LiveFactor]) -> float:
    """About how many terms Euclid's recursion gives."""
    count = order = depth = 0.0
    for factor in factors:
        if factor.degree % degree:
            count, order = count + 1, max(order, poles.real(factor.power))
    while degree > 1:
        degree, depth = degree >> 1, depth + 1
    return (
        count * poles.choose(count + depth - 2, depth - 1) * poles.choose(count + order - 1, count)
        if count
        else 1
    )


def cost(group: FactorGroup, factors: list[LiveFactor]) -> float:
    """About how many terms the contribution of a group is worth, among all the factors of a term."""
    if group.order == 1:
        if group.degree == 1:
            return 1
        return min(growth(group.degree, factors) // 4 + 1, recursion_size(group.degree, factors)) + 1
    others = len(factors) - len(group.factors)
    results = poles.choose(poles.real(group.order) - 1 + others, others)
    if group.degree == 1:
        return results
    return (growth(_highest_degree(group), factors) * len(group.factors) // 4 + 1) * results


def _highest_degree(group: FactorGroup) -> int:
    highest = 0
    for factor in group.factors:
        highest = max(highest, abs(factor.degree))
    return highest


def method_for(step: Contributions, pole: Pole, forced: str | None, has_symbols: bool) -> str:
    """The method for a pole: the one asked for if it applies, else the one expected to be cheapest."""
    degree = pole.group.degree
    if not degree:
        if forced == "repeated":
            raise OverflowError
        return "bezout" if pole.others else "denumerant"
    if forced == "repeated":
        return "repeated"
    if pole.group.order > 1:
        for factor in pole.group.factors:
            if abs(factor.degree) != degree and not pole.others:
                return "denumerant"
        if _highest_degree(pole.group) == degree:
            return "repeated"
        is_wasteful = forced == "bezout" or growth(degree, pole.others + pole.group.factors) > _MOST_GROWTH
        return "bezout" if is_wasteful else "repeated"
    if forced == "section":
        return "section"
    if forced != "euclid" and forced != "multiplier":
        if degree == 1:
            return "substitution"
        rival = recursion_size(degree, pole.others)
        rival *= _MONOMIALS_PER_TERM if step.table.folded < 0 else _FOLDED_PER_TERM
        if growth(degree, pole.others) <= rival or dense_size(step, pole) <= rival:
            return "section"
    if forced == "euclid" or has_symbols:
        return "euclid"
    for factor in pole.others:
        if factor.power > 1:
            return "euclid"
    return (
        "multiplier"
        if forced == "multiplier" or (degree >= _MULTIPLIER_DEGREE and len(pole.others) > 2)
        else "euclid"
    )
