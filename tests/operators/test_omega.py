import pickle
from math import comb
from unittest.mock import patch

import pytest
import sympy

from macmahon import (
    CT,
    PT,
    DivergenceError,
    ElliottRational,
    InputError,
    IteratedLaurentField,
    MacMahonError,
    MatrixOrder,
    MonomialOrder,
    OmegaEQ,
    OmegaGE,
    OmegaOperator,
    Res,
    StorageError,
    omega_eq,
    omega_ge,
)

K = IteratedLaurentField("l m x y z")
l, m, x, y, z = K.gens()
F = 1 / ((1 - l * m * x) * (1 - y / l**2) * (1 - z * l / m))
KINDS = [PT, CT, Res, OmegaGE, OmegaEQ]


def test_variables_are_generators_names_or_lists():
    assert CT(l, m) == CT("l m") == CT(["l", m]) == CT(sympy.symbols("l m"))
    assert CT(l) != PT(l)


def test_operators_are_values():
    op = OmegaGE("l") @ (CT("m") @ PT("x"))
    assert isinstance(op, OmegaOperator)
    assert op == (OmegaGE("l") @ CT("m")) @ PT("x") == pickle.loads(pickle.dumps(op))
    assert len({op, pickle.loads(pickle.dumps(op)), pickle.loads(pickle.dumps(CT("l"))), CT("l")}) == 2
    assert repr(op) == "OmegaGE('l') @ CT('m') @ PT('x')"
    assert op._repr_latex_().index("Omega") < op._repr_latex_().index("PT")


@pytest.mark.parametrize("outer", KINDS)
@pytest.mark.parametrize("inner", KINDS)
@pytest.mark.parametrize("second", ["l", "m"])
def test_a_composition_is_one_operator_after_the_other(outer, inner, second):
    in_turn = outer(second)(inner("l")(F, algorithm="elliott"), algorithm="elliott")
    assert (outer(second) @ inner("l"))(F) == in_turn


def test_a_composition_diverges_if_its_first_operator_does():
    G = IteratedLaurentField("x a b")("1/(1 - x*b/a)")
    assert OmegaGE("a b")(G) == 1
    with pytest.raises(DivergenceError, match="changes direction at b = 1") as caught:
        (OmegaGE("a") @ OmegaGE("b"))(G)
    assert G.field(caught.value.factor) == 1 / G


@pytest.mark.parametrize("kind", KINDS)
def test_zero_stays_zero(kind):
    assert kind("l m")(K(0)) == 0
    assert kind("l m").plan(K(0)).order == ("l", "m")
    assert kind("l m").explain(K(0)).steps == ()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: CT("w")(F), "w"),
        (lambda: CT(l * m), "l\\*m"),
        (lambda: CT(3), "3 is not a variable"),
        (lambda: CT("l l"), "l"),
        (lambda: CT(), "at least one variable"),
        (lambda: CT("l")("1/(1-l)"), "Convert it"),
        (lambda: CT("l m")(F, order="l"), "each of l m"),
        (lambda: CT("l")(F, method="magic"), "euclid"),
        (lambda: CT("l")(F, algorithm="magic"), "elliott"),
        (lambda: CT("l")(F, algorithm="elliott", checkpoint="unused.json"), "no checkpoint"),
        (lambda: CT("l m")(F, algorithm="elliott", max_terms=1), "terms"),
        (lambda: CT("l").plan(K.series("exp(x)")), "lazy"),
    ],
)
def test_a_bad_argument_is_named(call, cause):
    with pytest.raises(MacMahonError, match=cause):
        call()


def test_an_unknown_option_is_refused():
    with pytest.raises((InputError, TypeError), match="worker"):
        CT("l")(F, worker=2)


def test_a_plan_counts_the_terms_that_result():
    op = OmegaGE("l m")
    plan = op.plan(F)
    assert sorted(plan.order) == ["l", "m"]
    assert all(step.exact and step.methods for step in plan.steps)
    assert plan.steps[-1].terms == len(op(F).terms)
    assert op.plan(F, order=plan.order[::-1]).order == plan.order[::-1]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("G", [F, (1 + x / l**5) * F / (1 + 2 * l * x) ** 2])
def test_an_explanation_leads_from_the_input_to_the_answer(kind, G):
    first, second = kind("l m").explain(G, order="l m").steps
    assert sum(item.term for item in first.terms) == G
    between = sum(result for item in first.terms for result in item.results)
    assert between == kind("l")(G, algorithm="elliott") == sum(item.term for item in second.terms)
    assert sum(result for item in second.terms for result in item.results) == kind("l m")(
        G, algorithm="elliott"
    )


@pytest.mark.parametrize("kind", KINDS)
def test_the_factors_in_powers_of_the_variable_contribute(kind):
    (item,) = kind("l").explain(F).steps[0].terms
    assert {factor.binomial: factor.contributes for factor in item.factors} == {
        1 - l * m * x: True,
        1 - y / l**2: False,
        1 - z * l / m: True,
    }


def test_sympy_users_get_their_own_symbols_back():
    lam, a, b = sympy.symbols("lambda a b_1", positive=True)
    crude = 1 / ((1 - lam**2 * a) * (1 - b / lam**3))
    assert sympy.cancel(omega_ge(crude, [lam], [a, b]) - (1 + a**2 * b) / ((1 - a) * (1 - a**3 * b**2))) == 0
    assert sympy.cancel(omega_eq(crude, [lam]) - 1 / (1 - a**3 * b**2)) == 0


def test_factors_in_the_eliminated_variables_alone_may_converge():
    """The chains 40 ≥ a ≥ b ≥ c ≥ d ≥ e ≥ 0, whose crude function has no other variable."""
    crude = "l6^40/((1 - l5/l6)*(1 - l4/l5)*(1 - l3/l4)*(1 - l2/l3)*(1 - 1/l2))"
    order = MatrixOrder([[-int(i + j == 4) for j in range(5)] for i in range(5)])
    assert OmegaGE("l2 l3 l4 l5 l6")(IteratedLaurentField("l2 l3 l4 l5 l6", order=order)(crude)) == comb(
        45, 5
    )


def test_a_true_pole_is_found_without_combining_the_terms():
    G = IteratedLaurentField("a b c d")(
        "a^2*b*d/((1 - d/c)*(1 - 2*a*c)*(1 - a*b*d^2/c)*(1 - d/(a^2*b^2))*(1 - a^2*b*c*d^2))"
    )
    with (
        patch.object(ElliottRational, "simplify", side_effect=AssertionError),
        pytest.raises(DivergenceError),
    ):
        OmegaGE("a d c")(G)


def test_the_factor_that_is_blamed_is_one_that_stays():
    with pytest.raises(DivergenceError) as caught:
        OmegaGE("l")((1 + l) / (1 - l) / (1 - 3 * l) + 1 / (1 + l) - (1 - l) / (1 - l**2))
    assert caught.value.factor in ("1 - l", "1 - 3*l")


class Weighted(MonomialOrder):
    def __init__(self, weights):
        self.weights = weights

    def key(self, exponents):
        return sum(w * e for w, e in zip(self.weights, exponents)), *exponents


@pytest.mark.parametrize(
    "orders",
    [
        (MatrixOrder([[1, 2], [0, 1]]), MatrixOrder([[1, 2], [0, -1]])),
        (Weighted([1, 2]), Weighted([1, 3])),
    ],
)
def test_a_checkpoint_belongs_to_one_order_even_if_the_input_expands_alike(orders, tmp_path):
    first, second = (IteratedLaurentField("l x", order=order)("1/((1 - l*x)*(1 - x/l))") for order in orders)
    for _ in range(2):
        assert CT("l")(first, checkpoint=tmp_path / "saved") == first.field("1/(1 - x^2)")
    with pytest.raises(StorageError, match="another problem"):
        CT("l")(second, checkpoint=tmp_path / "saved")


@pytest.mark.parametrize("ends", ["l^3", "1/l^3"])
def test_a_term_that_is_finite_at_one_end_needs_no_partial_fractions(ends):
    """Every factor moves l the same way, so only the first terms of their series count."""
    field = IteratedLaurentField("l x y")
    element = field(f"(2 + 5*y*{ends})/((1 - 3*x*({ends})^7)^9*(1 - x*y*({ends})^11)^8*(1 - y))")
    assert CT("l")(element, max_terms=5) == field("2/(1 - y)")
    assert "the value at" in repr(CT("l").explain(element))
