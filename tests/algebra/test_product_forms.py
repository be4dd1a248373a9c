"""Products and square roots, against the theorems that state them."""

import pickle
from random import Random

import pytest
import sympy

from macmahon import CT, PT, IteratedLaurentField, LexOrder, LinearSystem, NoClosedFormError, OmegaGE, verify
from macmahon.invariants import hilbert_series
from macmahon.storage import dumps, loads

K = IteratedLaurentField("q")


def binomials(sign, exponents):
    return "*".join(f"(1 {sign} q^{e})".replace("^1)", ")") for e in exponents)


@pytest.mark.parametrize("k", [2, 3, 6])
def test_diamonds_have_the_product_of_andrews_paule_and_riese(k):
    rows = [f"a{3 * i + u} >= a{3 * i + v}" for i in range(k) for u, v in ((0, 1), (0, 2), (1, 3), (2, 3))]
    product = LinearSystem(rows).graded_series().factor()
    assert str(product) == f"{binomials('+', range(2, 3 * k, 3))}/({binomials('-', range(1, 3 * k + 2))})"
    assert k < 6 or format(product, "latex") == r"\frac{(-q^{2}; q^{3})_{6}}{(q; q)_{19}}"


@pytest.mark.parametrize(
    ("degree", "text"),
    [
        (5, "(1 + t^18)/((1 - t^4)*(1 - t^8)*(1 - t^12))"),
        (8, f"(1 + t^8 + t^9 + t^10 + t^18)/({binomials('-', range(2, 8)).replace('q', 't')})"),
    ],
)
def test_binary_forms_have_the_series_of_sylvester_and_franklin(degree, text):
    assert str(hilbert_series("A1", [degree]).factor()) == text


@pytest.mark.parametrize("k", [2, 3, 5])
def test_partitions_in_a_box_have_the_gaussian_binomial(k):
    G = LinearSystem("a_1 <= ... <= a_k <= n", parameters="n", let={"k": k}).graded_series()
    top = binomials("-", (f"(n + {i})" for i in range(1, k + 1)))
    assert str(G.factor()) == f"{top}/({binomials('-', range(1, k + 1))})"
    assert G.factor() == G.simplify() == loads(dumps(G.factor())) == G
    assert K(str(G.factor()), parameters="n")(4) == G.factor()(4) == G(4)


@pytest.mark.parametrize(
    "text", ["a + b <= n", "a + 2b <= n", "a < b <= n", "2a + 3b = n", "a <= 3; a <= b <= n"]
)
def test_one_fraction_in_parameters_has_the_values_of_a_search(text):
    G = LinearSystem(text, parameters="n").graded_series([1, 2])
    for n in 0, 1, 4, 7:
        points = LinearSystem([text, f"n = {n}"], variables="a b n").solutions()
        truth = sum(3 ** (a + 2 * b) for a, b, _ in points)
        for form in G.factor(), G.simplify():
            for closed in form.to_sympy(), sympy.sympify(format(form, "sympy")):
                assert closed.subs("n", n).subs("q", 3) == truth


@pytest.mark.parametrize("seed", range(30))
def test_a_printed_product_reads_back_as_the_same_function(seed):
    random = Random(seed)
    L = IteratedLaurentField("x y" if seed % 2 else "x", order=LexOrder() if seed % 4 == 1 else None)

    def monomial():
        return "*".join(f"{name}^({random.randint(-1 * (seed % 2), 3) or 1})" for name in L.names)

    shapes = [
        "(1 - {})",
        "(1 - {})",
        "(1 + {})",
        "(2 - 3*{})",
        "(1 + {0} + {0}*{0})",
        "(1 + {} - 5*{})",
        "(-{}/2)",
    ]
    top, bottom = (
        "*".join(random.choice(shapes).format(monomial(), monomial()) for _ in range(4)) for _ in "ab"
    )
    F = L.series(f"{top}/({bottom})").simplify()
    P = F.factor()
    assert L.series(str(P)).simplify() == L.series(P.to_sympy()).simplify() == P == F
    assert str(pickle.loads(pickle.dumps(P))) == str(P)
    assert hash(P) == hash(F)


@pytest.mark.parametrize(
    ("operator", "text", "root"),
    [
        (CT, "1/(1 - t*(l + 1/l))", "1/sqrt(1 - 4*t^2)"),
        (CT, "(1 - l)/(1 - t*(1 + l)^2/l)", "(1 - sqrt(1 - 4*t))/(2*t)"),
        (CT, "(1 - l^2)/(1 - t*(l + 1 + 1/l))", "(1 - t - sqrt(1 - 2*t - 3*t^2))/(2*t^2)"),
        (CT, "t - 3/(1 - t*(l + 1/l))", "t - 3/sqrt(1 - 4*t^2)"),
        (OmegaGE, "(1 - 1/l^2)/(1 - t*(l + 1/l))", None),
        (PT, "1/(1 - t*(l + 2/l))", None),
    ],
)
def test_an_answer_of_degree_two_has_the_square_root_with_its_coefficients(operator, text, root):
    L = IteratedLaurentField("l t")
    F = operator("l")(L.series(text))
    assert root in (None, str(F))
    assert "sqrt" in str(F)
    assert L.series(str(F)).window(6) == L.series(F.to_sympy()).window(6) == F.window(6)
    assert verify(F, operator("l"), L.series(text), seconds=0.3)
    with pytest.raises(NoClosedFormError):
        F.simplify()
