"""The laws of the operators: the paper's sections 2 to 6."""

from typing import Any

import attrs
from hypothesis import strategies as st

from macmahon.algebra import ElliottRational, IteratedLaurentField, MonomialOrder
from macmahon.algebra.series.schoolbook import replaced
from macmahon.errors import DivergenceError, LimitError
from macmahon.laws.checks import RADIUS, Draw, Law, alike, equal, refuses, require
from macmahon.laws.strategies import elliott_rationals, lazy_series, monomials, scalars
from macmahon.operators import CT, PT, OmegaEQ, OmegaGE, Res
from macmahon.operators.partial_fractions import PartialFractions
from macmahon.terms import Exponents, Term


def _variable(K: IteratedLaurentField, draw: Draw) -> tuple[str, int]:
    index = draw(st.integers(0, len(K.names) - 1))
    return K.names[index], index


def _monomials_in(f: ElliottRational) -> list[Exponents]:
    return [m for top, bottom in f.summands for m in (*top, *(factor[0] for factor in bottom))]


def the_operators_select_terms(K: IteratedLaurentField, draw: Draw) -> None:
    """The natural definitions."""
    f, (l, _) = draw(elliott_rationals(K)), _variable(K, draw)
    equal(CT(l)(f).window(RADIUS), f.window(RADIUS, **{l: 0}))
    equal(PT(l)(f).window(RADIUS), f.window(RADIUS, **{l: range(RADIUS + 1)}))
    equal(Res(l)(f).window(RADIUS), K(l) * f.window(RADIUS, **{l: range(-1, 0)}))


def p1_the_constant_term_is_free_of_its_variable(K: IteratedLaurentField, draw: Draw) -> None:
    f, (l, index) = draw(elliott_rationals(K)), _variable(K, draw)
    result = CT(l)(f).simplify()
    require(not any(m[index] for m in _monomials_in(result)), f"{result} depends on {l}")


def p2_the_constant_term_of_a_sum_is_the_sum_of_theirs(K: IteratedLaurentField, draw: Draw) -> None:
    parts, (l, _) = [draw(elliott_rationals(K, factors=2)) for _ in range(3)], _variable(K, draw)
    equal(CT(l)(sum(parts, K(0)).simplify()), sum(map(CT(l), parts)))


def p3_constant_terms_commute(K: IteratedLaurentField, draw: Draw) -> None:
    f, names = draw(elliott_rationals(K)), draw(st.permutations(K.names))[:2]
    x, y = names[0], names[-1]
    equal(CT(x)(CT(y)(f)), CT(y)(CT(x)(f)), CT(" ".join(names))(f))


def rule_1_the_constant_term_is_linear(K: IteratedLaurentField, draw: Draw) -> None:
    (l, _), f, g = _variable(K, draw), draw(elliott_rationals(K)), draw(elliott_rationals(K, factors=1))
    u, b = (draw(scalars(K)) * draw(monomials(K)).subs(**{l: 1}) for _ in range(2))
    a = u if u == 1 else 1 / (1 - u)
    equal(CT(l)(a * f + b * g), a * CT(l)(f) + b * CT(l)(g))


def rule_2_the_constant_term_of_a_power_series_is_its_value_at_zero(
    K: IteratedLaurentField, draw: Draw
) -> None:
    (l, index), f = _variable(K, draw), 1 + draw(scalars(K)) * K(K.names[0])
    for small in draw(st.lists(monomials(K, small=True), min_size=3, max_size=3)):
        f = f / (1 - small) if _monomials_in(small)[0][index] >= 0 else f * (2 - 1 / small)
    equal(CT(l)(f), f.subs(**{l: 0}))


def rule_3_a_derivative_has_no_residue(K: IteratedLaurentField, draw: Draw) -> None:
    l, _ = _variable(K, draw)
    equal(Res(l)(draw(elliott_rationals(K)).derivative(l)), 0)
    alike(Res(l)(draw(lazy_series(K)).derivative(l)), K(0))


def elliotts_identity_holds(K: IteratedLaurentField, draw: Draw) -> None:
    """As fractions, and as the series that multiplying out gives."""
    a, b = (draw(scalars(K)) * draw(monomials(K, small=True)) for _ in range(2))
    equal(1 / ((1 - a) * (1 - b)), (1 / (1 - a) + 1 / (1 - b) - 1) / (1 - a * b))
    A, B, AB = (small.compose(lambda _: 1) for small in (a, b, a * b))
    alike(A * B, AB * (A + B - 1))


def the_ppfraction_expansion_sums_to_its_input(K: IteratedLaurentField, draw: Draw) -> None:
    f, (l, _) = draw(elliott_rationals(K)), _variable(K, draw)
    polynomial, *fractions = PartialFractions(f, l).expansion()
    equal(sum(fractions, polynomial), f)
    for fraction in fractions:
        equal(PartialFractions(fraction, l).poly(), 0)


def pt_is_read_off_the_partial_fractions(K: IteratedLaurentField, draw: Draw) -> None:
    f, (l, _) = draw(elliott_rationals(K)), _variable(K, draw)
    parts = PartialFractions(f, l)
    kept = [parts.frac(*group) for group in parts.groups if parts.contributes(group[0])]
    equal(PT(l)(f), sum(kept, parts.poly()))


def pt_is_idempotent(K: IteratedLaurentField, draw: Draw) -> None:
    f, (l, _) = draw(elliott_rationals(K)), _variable(K, draw)
    equal(PT(l)(PT(l)(f)), (PT(l) @ PT(l))(f), PT(l)(f))


def omega_eq_is_pt_at_zero(K: IteratedLaurentField, draw: Draw) -> None:
    f, (l, _) = draw(elliott_rationals(K)), _variable(K, draw)
    equal(OmegaEQ(l)(f), CT(l)(f), PT(l)(f).subs(**{l: 0}))


def omega_ge_is_pt_at_one(K: IteratedLaurentField, draw: Draw) -> None:
    """And it exists exactly if each factor left in the denominator of PT stays small at 1."""
    f, (l, index) = draw(elliott_rationals(K)), _variable(K, draw)
    positive = PT(l)(f).simplify()
    smalls = [factor[0] for term in positive.summands for factor in term.denominator]
    if all(K.is_after_one(replaced(small, index, 0)) for small in smalls):
        equal(OmegaGE(l)(f), positive.subs(**{l: 1}))
    else:
        require(refuses(DivergenceError, lambda: OmegaGE(l)(f)), f"Ω≥ in {l} of {f} should diverge")


@attrs.frozen
class _Mirrored(MonomialOrder):
    """The order after one variable is replaced by its reciprocal."""

    order: MonomialOrder
    index: int

    def key(self, exponents: Exponents) -> Any:
        return self.order.key(replaced(exponents, self.index, -exponents[self.index]))


def the_constant_term_is_the_same_in_the_mirror(K: IteratedLaurentField, draw: Draw) -> None:
    """CT F(λ) = CT F(1/λ), when the order is mirrored too."""
    f, (l, index) = draw(elliott_rationals(K)), _variable(K, draw)
    mirror = IteratedLaurentField(K.names, order=_Mirrored(K.order, index), base=K.base)
    image = mirror.from_terms(
        Term(
            {replaced(m, index, -m[index]): c for m, c in top.items()},
            tuple((replaced(m, index, -m[index]), c, e) for m, c, e in bottom),
        )
        for top, bottom in f.summands
    )
    equal(CT(l)(f), K(CT(l)(image)))


def elliott_rational_functions_are_closed_under_the_operators(K: IteratedLaurentField, draw: Draw) -> None:
    f, (l, _) = draw(elliott_rationals(K)), _variable(K, draw)
    for operator in (PT(l), CT(l), Res(l), OmegaEQ(l), OmegaGE(l)):
        try:
            result = operator(f)
        except DivergenceError:
            continue
        require(isinstance(result, ElliottRational), f"{operator} of {f} is not Elliott-rational")
        equal(K(result.to_sympy()), result)


def the_kernel_elliotts_reduction_and_the_lazy_series_agree(K: IteratedLaurentField, draw: Draw) -> None:
    f, names = draw(elliott_rationals(K)), draw(st.permutations(K.names))[: draw(st.integers(1, 2))]
    operator = draw(st.sampled_from([CT, PT, Res, OmegaGE]))(" ".join(names))
    if refuses(DivergenceError, lambda: operator(f)):
        require(refuses(DivergenceError, lambda: operator(f, algorithm="elliott")), "Elliott's converges")
        require(refuses(LimitError, lambda: operator(K.series(f))), "The lazy series converges")
    else:
        equal(operator(f), operator(f, algorithm="elliott"))
        alike(operator(f), operator(K.series(f)))


LAWS: list[Law] = [
    the_operators_select_terms,
    p1_the_constant_term_is_free_of_its_variable,
    p2_the_constant_term_of_a_sum_is_the_sum_of_theirs,
    p3_constant_terms_commute,
    rule_1_the_constant_term_is_linear,
    rule_2_the_constant_term_of_a_power_series_is_its_value_at_zero,
    rule_3_a_derivative_has_no_residue,
    elliotts_identity_holds,
    the_ppfraction_expansion_sums_to_its_input,
    pt_is_read_off_the_partial_fractions,
    pt_is_idempotent,
    omega_eq_is_pt_at_zero,
    omega_ge_is_pt_at_one,
    the_constant_term_is_the_same_in_the_mirror,
    elliott_rational_functions_are_closed_under_the_operators,
    the_kernel_elliotts_reduction_and_the_lazy_series_agree,
]
