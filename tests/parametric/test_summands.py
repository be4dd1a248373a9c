"""Summands with functions, and the routes from one question to another, against searches and theorems."""

from fractions import Fraction
from itertools import combinations, product
from math import comb, factorial, prod
from random import Random

import pytest
import sympy

from macmahon import InputError, IteratedLaurentField, LimitError, Limits, LinearSystem, verify
from macmahon.storage import dumps, loads

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")
SUMMANDS = {
    "x*floor(37x/11)": lambda x, y: x * (37 * x // 11),
    "x%3*abs(y - x) + ceil(x/2)^2": lambda x, y: x % 3 * abs(y - x) + (-(-x // 2)) ** 2,
    "max(x, y, 2) - min(x/2, y)": lambda x, y: max(x, y, 2) - min(Fraction(x, 2), y),
    "binomial(floor(x/2) + y + 2, 3)": lambda x, y: comb(x // 2 + y + 2, 3),
    "floor(x/2 + floor(y/3)/5)": lambda x, y: (5 * x + 2 * (y // 3)) // 10,
    "sum(floor(x/k), k=1..3)": lambda x, y: x + x // 2 + x // 3,
}


def points(n):
    return [(x, y) for x, y in product(range(-3, n + 1), range(n + 4)) if x + 2 * y <= n and x != y]


@pytest.mark.parametrize("text", SUMMANDS)
def test_a_sum_with_functions_is_that_of_a_search(text):
    rows, weight = ["x >= -3", "x + 2y <= n", "x != y"], SUMMANDS[text]
    S = LinearSystem(rows, free="x", let={"n": 12})
    for method in None, "cones", "enumeration":
        assert S.sum(text, method=method) == sum(weight(*p) for p in points(12))
    assert verify(S.sum(text), S.sum, text, seconds=0.5)
    assert not verify(S.sum(text) + 1, S.sum, text)
    f = LinearSystem(rows, free="x", parameters="n").sum(text)
    assert [f(n) for n in (0, 5, 17)] == [sum(weight(*p) for p in points(n)) for n in (0, 5, 17)]
    assert S.graded_series([0, 1], summand=text).coefficients(4) == [
        sum(weight(x, y) for x, y in points(12) if y == k) for k in range(4)
    ]


def test_a_summand_may_come_from_sympy():
    x, y = sympy.symbols("x y")
    expected = sum(max(a, b) * comb(b, 2) for a in range(5) for b in range(5 - a))
    assert LinearSystem("x + y <= 4").sum(sympy.Max(x, y) * sympy.binomial(y, 2)) == expected


def test_order_statistics_have_their_means():
    S = LinearSystem("0 <= x, y, z <= 1")
    assert (S.integral("max(x, y, z)"), S.integral("abs(x - y)")) == (Fraction(3, 4), Fraction(1, 3))
    assert LinearSystem("x, y <= t", parameters="t").integral("min(x, y)")(Fraction(1, 2)) == Fraction(1, 24)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda S: S.sum("floor(x*y/2)"), InputError, "not linear"),
        (lambda S: S.sum("binomial(x, y)"), InputError, "k must be an integer"),
        (lambda S: S.sum("1/max(x, 1)"), InputError, "must be a polynomial"),
        (lambda S: S.sum("abs(k)"), InputError, "k is not among the unknowns"),
        (lambda S: S.sum("binomial(x, 10^9)"), LimitError, "degree"),
        (lambda S: S.sum("(x + y + z + w)^60"), LimitError, "summand at one vertex"),
        (lambda S: S.integral("floor(10^6*x)"), LimitError, "values of the floors"),
        (lambda S: S.integral("floor(99x + 99y)*((99x - 99y) % 1)"), LimitError, "values of the floors"),
        (lambda S: S.ehrhart_series(summand="max(x, 1)"), InputError, "must be a polynomial"),
        (lambda _: LinearSystem("binomial(x, 2) <= 3"), InputError, "binomial is not read"),
    ],
)
def test_any_other_summand_is_refused_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call(LinearSystem("x + y + z + w <= 20"))


@pytest.mark.parametrize(
    "text",
    [
        "(x + y + z + w)^150", "(x + 1)^50000", "(x + y + 1)^100*(z + w + 1)^100", "binomial(x + y, 400)",
        "binomial(x + y + z + w, 80)", "binomial(x, 1000)*binomial(y, 1000)",
        "(x + y + z + w)^150 + 1", "(x + y + z + w)^150/(1 - x)",
    ],
)  # fmt: skip
def test_a_long_summand_is_refused_before_anything_is_multiplied_out(text, monkeypatch):
    monkeypatch.delattr("macmahon.rational.products._in_flint")
    with pytest.raises(
        LimitError, match=r"summand(, multiplied out,)? would pass the limit expansion = 5000000"
    ):
        LinearSystem("x + y + z + w <= 20").sum(text)


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("x = 1; y = 2; z = 1; w = 3", [7]),
        ("x = y = z = w <= 2", [0, 4, 8]),
        ("x + y + z + w <= 0", [0]),
        ("x + y + z + w <= -1", []),
    ],
)
def test_a_long_summand_is_summed_where_the_set_makes_it_short(text, points):
    with Limits(expansion=comb(23, 3)):  # just its monomials
        assert LinearSystem(text).sum("(x + y + z + w)^20") == sum(n**20 for n in points)


def test_many_products_are_not_refused_for_the_monomials_that_they_share():
    text = " + ".join(f"(x + {i})^9" for i in range(40))
    with Limits(expansion=1000):
        assert LinearSystem("x <= 3").sum(text) == sum((x + i) ** 9 for x in range(4) for i in range(40))


@pytest.mark.parametrize(
    ("bound", "question", "summand"),
    [
        ("20", "sum", "binomial(x, 2000)"), ("20", "sum", "x^200"), ("n", "sum", "x^2000"),
        ("20", "graded_series", "x^2000"), ("20", "ehrhart_series", "x^2000"), ("n", "graded_series", "x^30"),
    ],
)  # fmt: skip
def test_a_summand_of_high_degree_is_refused_before_any_vertex_is_expanded(
    bound, question, summand, monkeypatch
):
    monkeypatch.delattr("macmahon.parametric.polynomial_cones.PolynomialShare._weighted")
    S = LinearSystem(f"x + y + z + w <= {bound}", parameters=["n"] * (bound == "n"))
    with pytest.raises(LimitError, match="summand"):
        getattr(S, question)(summand=summand)


def test_a_high_degree_in_an_unknown_that_is_fixed_costs_nothing():
    S = LinearSystem("x = 2; x <= y + z <= 3")
    assert S.sum("x^2000*y") == 2**2000 * (3 + 6)
    assert S.graded_series(summand="x^2000").coefficients(6) == [0, 0, 0, 0, 3 * 2**2000, 4 * 2**2000]


@pytest.mark.parametrize("method", [None, "elimination", "triangulation", "enumeration"])
def test_a_chain_has_its_binomials_and_powers_by_any_route(method):
    S = LinearSystem("1 <= a_1 < ... < a_14 <= n", parameters="n")
    f, g = loads(dumps(S.count(method=method))), S.sum("a_1/2", method=method)
    assert [(f(n), 2 * g(n)) for n in (0, 13, 14, 40)] == [
        (comb(n, 14), comb(n + 1, 15)) for n in (0, 13, 14, 40)
    ]
    T, t = LinearSystem("a_1 <= ... <= a_14 <= t", parameters="t"), Fraction(3, 2)
    assert T.volume(method=method)(t) == t**14 / factorial(14)
    assert T.integral("a_3*t", method=method)(t) == 3 * t**16 / factorial(15)


@pytest.mark.parametrize("method", ["triangulation", "enumeration"])
def test_an_integral_is_a_signed_sum_of_volumes(method):
    S = LinearSystem("-1 <= x <= 2; y <= 3; z = 0", free="x")
    assert S.integral("x*y^2 - 2x^2 + z + 5", method=method) == Fraction(3, 2) * 9 - 2 * 3 * 3 + 45


def flows(supplies, seed):
    """On the complete acyclic graph, with rows and unknowns shuffled and some rows negated."""
    random, n = Random(seed), len(supplies)
    edges = random.sample(list(combinations(range(n + 1), 2)), comb(n + 1, 2))
    signs = [(i, random.choice([1, -1])) for i in random.sample(range(n), n)]
    rows = [[s * ((a == i) - (b == i)) for a, b in edges] for i, s in signs]
    return LinearSystem.from_matrices(eq=(rows, [s * supplies[i] for i, s in signs]))


def tesler(n):
    """By the rests of the vertices so far, of which each new vertex takes any parts."""
    states = {(): 1}
    for _ in range(n):
        following = {}
        for rests, ways in states.items():
            for kept in product(*(range(rest + 1) for rest in rests)):
                key = tuple(sorted(filter(None, (*kept, sum(rests) - sum(kept) + 1))))
                following[key] = following.get(key, 0) + ways
        states = following
    return sum(states.values())


@pytest.mark.parametrize("seed", range(3))
def test_shuffled_flows_have_the_numbers_of_tesler_and_zeilberger(seed, tmp_path):
    assert flows([1] * 12, seed).count(max_terms=100_000, checkpoint=tmp_path / "a") == tesler(12)
    catalans = prod(comb(2 * k, k) // (k + 1) for k in range(1, 9))
    assert flows([1] + [0] * 9, seed).volume(max_terms=100_000) == Fraction(catalans, factorial(45))


def test_many_facets_in_space_are_counted():
    random = Random(0)
    rows = [[random.randint(-9, 9) for _ in "xyz"] for _ in range(300)]
    bounds = [int(5 * sum(c * c for c in row) ** 0.5) for row in rows]
    box = product(range(-8, 9), repeat=3)
    expected = sum(all(sum(map(int.__mul__, row, p)) <= b for row, b in zip(rows, bounds)) for p in box)
    assert LinearSystem.from_matrices(le=(rows, bounds), free=True).count() == expected


def test_many_coefficients_of_a_fraction_follow_its_recurrence():
    values = (
        IteratedLaurentField("x").series("1/(x*(1 - x - x^2)) - 3/(1 - x^2)^2").coefficients(2500, start=-2)
    )
    fibonacci = [0, 1]
    while len(fibonacci) < 2500:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    assert values == [f - 3 * (k // 2) * (k % 2 == 0) for k, f in enumerate(fibonacci)]


@pytest.mark.parametrize("size", [3, 16])
def test_a_finished_formula_is_kept_whichever_way_won(size, tmp_path):
    S = LinearSystem("a_1 <= ... <= a_k <= n; 2b <= n", parameters="n", let={"k": size})
    for options in {}, {"max_terms": 1}:
        assert S.count(checkpoint=tmp_path / "state", **options)(7) == 4 * comb(7 + size, size)
