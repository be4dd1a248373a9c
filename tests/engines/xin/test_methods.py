from fractions import Fraction
from math import comb, prod

import attrs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import CT, IteratedLaurentField, OmegaGE
from macmahon.engines.barvinok import count_partitions
from macmahon.engines.xin import METHODS
from macmahon.terms import Term
from tests.engines.xin.witnesses import counted, crude, expanded, solve


def count(coins, total):
    return sum(
        c for term in solve(crude([coins], [-total], [0] * len(coins))) for c in term.numerator.values()
    )


def ways(coins, total):
    table = [1] + [0] * total
    for coin in coins:
        for n in range(coin, total + 1):
            table[n] += table[n - coin]
    return table[total]


@given(st.lists(st.integers(1, 40), min_size=1, max_size=5), st.integers(0, 700))
def test_halving_counts_partitions(coins, total):
    assert count(coins, total) == ways(coins, total)


def test_halving_reaches_huge_numbers():
    n = 10**40
    assert count([1, 2, 3], n) == ((n + 3) ** 2 + 6) // 12


def test_parts_too_long_for_a_polynomial_are_counted_by_cones():
    a, b, asked = 10**9 + 7, 10**9 + 9, []

    def by_cones(parts, n, run):
        asked.append(n)
        return count_partitions(parts, n, run)

    for total, expected in (a * b - a - b, 0), (7 * a * b, 8):  # Sylvester's number has no way
        terms = solve(attrs.evolve(crude([[a, b]], [-total], [0, 0]), count_partitions=by_cones))
        assert sum(c for term in terms for c in term.numerator.values()) == expected
        assert asked.pop() == total


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=15)
@given(
    st.lists(st.integers(1, 45), min_size=4, max_size=4), st.lists(st.integers(1, 3), min_size=4, max_size=4)
)
def test_asking_for_any_method_keeps_the_answer(method, sizes, weights):
    row = [sizes[0], sizes[1], -sizes[2], -sizes[3]]
    system = [row], [-sum(row)], weights
    assert expanded(solve(crude(*system, method=method)), 40) == counted(*system, 40)


@pytest.mark.parametrize(
    ("methods", "row", "weights"),
    [
        (["section", "euclid", "multiplier"], [101, 157, -113, -139], [1, 2, 1, 3]),
        (["repeated"], [101, 101, -113, -113], [1, 1, 2, 2]),
        (["bezout"], [11, 13, -17, -19], [11, 13, 34, 38]),
    ],
)
@pytest.mark.hard
def test_each_method_handles_large_degrees(methods, row, weights):
    expected, K = counted([row], [-sum(row)], weights, 150), IteratedLaurentField("l q")
    function = K("l") ** -sum(row) / prod(K(f"1 - l^({a})*q^{w}") for a, w in zip(row, weights))
    for method in methods:
        assert method in str(CT("l").plan(function, method=method))
        assert CT("l")(function, method=method).coefficients(150) == expected


@pytest.mark.parametrize("method", ["euclid", "multiplier"])
def test_recursions_count_a_triangle_with_sides_of_a_billion(method):
    """Pick's theorem, for the points with a·i + b·j ≤ a·b."""
    a, b = 10**9 + 7, 998244353
    K = IteratedLaurentField("l x y")
    points = OmegaGE("l")(K(f"l^{a * b}/((1 - x/l^{a})*(1 - y/l^{b}))"), method=method)
    assert len(points.terms) < 200
    assert points.evaluate(x=1, y=1) == Fraction(a * b + a + b + 1, 2) + 1


def test_a_high_power_of_one_factor_is_quick():
    K = IteratedLaurentField("l x")
    assert CT("l")(K("l^-3/(1 - l*x)^300")) == comb(302, 3) * K("x^3")


@pytest.mark.parametrize("method", [None, "bezout"])
@settings(max_examples=25)
@given(*[st.lists(st.integers(1, 6), min_size=2, max_size=3)] * 2, st.integers(-4, 4))
def test_parallel_factors_of_unlike_degrees_are_split(method, ups, downs, shift):
    system = [ups + [-k for k in downs]], [shift], ups + [2 * k for k in downs]
    assert expanded(solve(crude(*system, method=method)), 30) == counted(*system, 30)


dense = st.lists(st.sampled_from([-1, 1, 2]), min_size=2, max_size=3)


@settings(max_examples=30)
@given(
    st.sampled_from([7, 9, 14]),
    st.lists(st.tuples(st.integers(-4, -1), st.integers(0, 1)), min_size=2, max_size=3),
    st.dictionaries(st.tuples(st.integers(-20, 0), st.integers(0, 1)), dense, min_size=1, max_size=4),
    st.integers(1, 2),
    st.booleans(),
)
def test_running_sums_go_on_where_they_cancel(degree, others, top, order, cancels):
    """A dense numerator is raised along lines or cycles. With the factor 1 - m, its sums are 0 midway."""
    K = IteratedLaurentField("l u q")
    l, u, q = K.gens()
    steps = [l**b * u**k * q for b, k in others]
    numerator = sum(l**d * u**k * c * q**i for (d, k), row in top.items() for i, c in enumerate(row))
    numerator *= prod(1 - step for step in steps) if cancels else 1
    bottom = [((degree, 0, 1), 1, order), *(((b, k, 1), 1, 1) for b, k in others), ((0, -1, 1), 1, 1)]
    [(monomials, _)] = numerator.summands

    element = K.from_terms([Term(monomials, tuple(bottom))])
    assert CT("l u")(element, method="contributing", order="l u") == CT("l u")(element, method="euclid")


@pytest.mark.parametrize("order", [3, 5, 8])
def test_a_repeated_pole_beside_many_factors_in_one_variable(order):
    """Its many results differ only in the factors that fold, and are added up one value at a time."""
    row = [2] * order + [-1, -1, -1, -2, -2, -3, -3, -4, -5, -5, -6, -7]
    system = [row], [-3], [1] * order + [1, 2, 3, 1, 4, 2, 3, 1, 1, 2, 5, 3]
    terms = solve(crude(*system, method="contributing"), max_terms=30_000)
    assert expanded(terms, 25) == counted(*system, 25)


@pytest.mark.parametrize("order", [2, 4, 7, 70])
@pytest.mark.parametrize("degrees", [(-1, -2), (-3, -1, -1, -2), (-2, -2, -4)])
def test_factors_of_unlike_degrees_with_one_value_at_a_repeated_pole(order, degrees):
    """At λ = 1/q each of them is 1 - q^5, so their further powers combine."""
    row = [1] * order + [*degrees, -1]
    system = [row], [-2], [1] * order + [5 + b for b in degrees] + [1]
    terms = solve(crude(*system, method="contributing"))
    assert expanded(terms, 24) == counted(*system, 24)
