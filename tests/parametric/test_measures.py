"""Volumes, integrals, and series with weights or several gradings."""

from fractions import Fraction
from itertools import product
from math import factorial, prod
from random import Random

import pytest

from macmahon import DivergenceError, LinearSystem, families, verify


@pytest.mark.parametrize("powers", [(0, 0, 0), (1, 2, 0), (3, 1, 4, 1)])
def test_a_monomial_on_a_simplex_has_dirichlets_integral(powers):
    names, d = "abcd"[: len(powers)], len(powers)
    monomial = "*".join(f"{name}^{e}" for name, e in zip(names, powers))
    expected = Fraction(prod(map(factorial, powers)), factorial(d + sum(powers)))
    assert LinearSystem(f"{' + '.join(names)} <= 1").integral(monomial) == expected
    f = LinearSystem(f"2*({' + '.join(names)}) <= n", parameters="n").integral(monomial)
    assert f(7) == expected * Fraction(7, 2) ** (d + sum(powers))


@pytest.mark.parametrize(
    ("system", "volume"),
    [
        (lambda: LinearSystem("x + y + z = 1"), Fraction(1, 2)),
        (lambda: LinearSystem("2x + 4y = 1"), Fraction(1, 4)),
        (lambda: LinearSystem("x <= 2 and y <= 1 or x <= 1 and y <= 2"), 3),
        (lambda: LinearSystem("|x| + |y| + |z| < 1", free="x y z"), Fraction(4, 3)),
        (lambda: LinearSystem("x + y <= -1"), 0),
        (
            lambda: LinearSystem.from_generators(vertices=[[0, 0, 1], [2, 0, 1], [0, "1/2", 1]]),
            Fraction(1, 2),
        ),
        (lambda: families.contingency_tables([1] * 4, [1] * 4), Fraction(11, 11340)),  # Beck and Pixton
    ],
)
def test_a_volume_is_the_known_one(system, volume):
    assert system().volume() == volume


def test_an_unbounded_set_has_no_volume():
    with pytest.raises(DivergenceError, match="unbounded"):
        LinearSystem("x <= y").volume()


@pytest.mark.parametrize("seed", range(15))
def test_volumes_and_integrals_lead_the_ehrhart_function(seed):
    random = Random(seed)
    rows = ["({})*x + ({})*y + ({})*z <= 2".format(*(random.randint(-2, 3) for _ in "xyz")) for _ in "ab"]
    S = LinearSystem([*rows, "x + y + 2z <= 3" if seed % 3 else "x + y + 2z = 3"])
    assert verify(S.volume(), S.volume)
    assert verify(S.integral("x*y + z/2"), S.integral, "x*y + z/2")
    assert verify(S.volume() + 1, S.volume).status == "differs"


def test_a_weighted_series_sums_over_each_degree():
    S, box = LinearSystem("a <= 2b + 1"), [(a, b) for a, b in product(range(12), repeat=2) if a <= 2 * b + 1]
    G = S.graded_series(summand="a^2*b/3 - 1")
    assert G.coefficients(12) == [
        sum(Fraction(a * a * b, 3) - 1 for a, b in box if a + b == n) for n in range(12)
    ]
    assert verify(G, S.graded_series, summand="a^2*b/3 - 1", seconds=2)
    assert verify(G, S.graded_series, summand="a^2*b/3").status == "differs"


def test_a_weighted_ehrhart_series_sums_over_each_dilate():
    def total(n):
        return sum(x * x + 1 for x in range(-n, 2 * n + 1) for y in range(2 * n + 1) if x + 2 * y <= n)

    G = LinearSystem(["x >= -1", "x + 2y <= 1"]).ehrhart_series(summand="x^2 + 1")
    assert G.coefficients(9) == list(map(total, range(9)))


def test_two_gradings_count_partitions_by_size_and_largest_part():
    S = LinearSystem("a <= b <= c")
    G = S.graded_series([[1, 1, 1], {"c": 1}], names="u v")
    assert G.field("1/((1 - u*v)*(1 - u^2*v)*(1 - u^3*v))") == G
    assert verify(G, S.graded_series, [[1, 1, 1], {"c": 1}], names="u v", seconds=2)


def test_constituents_are_the_polynomials_by_residue():
    cases = LinearSystem("x + 2y <= 1").ehrhart_series().quasipolynomial().constituents()
    assert list(cases) == [[1, 1, Fraction(1, 4)], [Fraction(3, 4), 1, Fraction(1, 4)]]


def test_a_box_of_thirty_unknowns_is_measured_block_by_block():
    S = LinearSystem("x_i <= 2 for i = 1..30")
    assert S.volume(max_terms=5000) == 2**30
    assert S.sum("x_1", max_terms=5000) == 3**30
    assert S.integral("x_1*x_2^2 + x_30", max_terms=5000) == 2**28 * 2 * Fraction(8, 3) + 2**30


@pytest.mark.parametrize("method", [None, "elimination", "cones", "triangulation", "enumeration"])
@pytest.mark.parametrize("seed", range(4))
def test_every_method_gives_the_sum_of_a_search_and_the_volume_of_a_simplex(method, seed):
    a, b, c, d, e = (Random(seed + 10 * i).randint(1, 4) for i in range(5))
    S = LinearSystem([f"{a}x + {b}y + {c}z <= 7", f"{d}u + {e}v <= 5"])
    points = [
        (x, y, z, u, v)
        for x, y, z, u, v in product(range(8), repeat=5)
        if a * x + b * y + c * z <= 7 and d * u + e * v <= 5
    ]
    assert S.sum("x*u - 2y^2 + 1", method=method) == sum(x * u - 2 * y * y + 1 for x, y, _, u, _ in points)
    assert S.volume(method=method) == Fraction(7**3, 6 * a * b * c) * Fraction(5**2, 2 * d * e)
