"""Arithmetic, equality, substitution and quotients of formulas, against searches and closed forms."""

import pickle
from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import pytest
import sympy

from macmahon import (
    DivergenceError,
    InputError,
    IteratedLaurentField,
    LimitError,
    Limits,
    LinearSystem,
    NotationWarning,
    StorageError,
)
from macmahon.laws.printed import value_of_text
from macmahon.storage import dumps, loads
from tests.parametric.test_formulas import BOX, random_system

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")
K = IteratedLaurentField("q")
WINNER = "n1 + n2 + n5 > n3 + n4 + n6; n1 + n2 + n3 > n4 + n5 + n6"
VOTERS = "n1 + n2 + n3 + n4 + n5 + n6 = n"


def count(text, parameters="n", **options):
    return LinearSystem(text, parameters=parameters, **options).count()


@pytest.mark.parametrize(
    "seed", [*range(5), *(pytest.param(s, marks=pytest.mark.hard) for s in range(5, 20))]
)
def test_arithmetic_has_the_values_of_a_search(seed):
    (S, ours), (T, theirs) = random_system(3 * seed + 1), random_system(3 * seed + 2)
    f, g = S.count(), T.count()
    h, text = 3 - f * g + f**2 / 2, str(f - g)
    for copy in h, loads(dumps(h)), pickle.loads(pickle.dumps(h)):
        for point in BOX:
            a, b = len(ours[point]), len(theirs[point])
            assert copy(*point) == 3 - a * b + Fraction(a * a, 2)
    assert all(value_of_text(text, {"m": m, "n": n}) == len(ours[m, n]) - len(theirs[m, n]) for m, n in BOX)
    moved = f.subs(m="k - n", n="1 - k", free="k")
    assert all(moved(k=1 - n, n=1 - n - m) == len(ours[m, n]) for m, n in BOX)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("x + 101y + 103z = n", "101y + 103z <= n"),
        ("x + 1000003y + 1000033z = n", "1000033a + 1000003b <= n"),
        ("x + 1000000000039y + 1000000000061z = n", "1000000000061a + 1000000000039b <= n"),
        ("x + 738291637281y + 918273645547z = n + 5", "918273645547a + 738291637281b <= n + 5"),
        ("w + 10007x + 10009y + 10037z = n", "10037a + 10007b + 10009c <= n"),
        ("a + 2b + 3c = n", "x + y + z = n; x <= y <= z"),
        ("2x <= n; 2y <= n + 1", "x + y <= n; x <= y"),
        ("1000000x <= n; n < 1000000", "n < 1000000; x = 0"),
    ],
)
def test_the_counts_of_sets_in_bijection_are_equal_and_no_others(first, second):
    f, g = count(first), count(second)
    assert f == g
    assert f - g == 0
    assert hash(f) == hash(g)
    assert f != g + count("n = 999983; x = 0")
    assert f != g + count("n = 1000000000000x + 5")


def test_an_identity_with_a_shift_is_proved_or_refused_at_the_limit():
    f, g = count("1009x + 1013y <= n"), count("1009x + 1013y = n")
    assert f - f.subs(n="n - 1") == g
    with Limits(expansion=1000), pytest.raises(LimitError, match="proof that two formulas are equal"):
        assert f - f.subs(n="n - 1") == g


def test_parameters_are_joined_by_name():
    f, g = count("x <= n"), count("2x <= m", "m")
    assert (f * g).parameters == ("n", "m")
    assert f * g == count("x <= n; 2y <= m", "m n")
    assert f + g - g == f != g
    assert count("x = n") != count("x = n", free="n x")
    assert count("x = n") == 1
    assert hash(count("x = n")) == hash(1)


def test_a_product_of_blocks_is_instant_and_is_stored():
    f = LinearSystem("2x_i <= n + i for i = 1..40", parameters="n").count(max_terms=5000)
    assert loads(dumps(f))(3) == f(3) == sympy.prod((3 + i) // 2 + 1 for i in range(1, 41))
    assert count("x <= n; y >= 0; z < 0") == 0


def test_period_degree_and_constituents_are_those_of_the_series():
    f, Q = count("a + 2b + 3c = n"), K("1/((1 - q)*(1 - q^2)*(1 - q^3))").quasipolynomial()
    twelfths = [12, 5, 8, 9, 8, 5]
    expected = [[Fraction(c, 12), Fraction(1, 2), Fraction(1, 12)] for c in twelfths]
    for formula in f, Q:
        assert (formula.period, formula.degree, formula.start, formula.parameters) == (6, 2, 0, ("n",))
        assert list(formula.constituents()) == expected
    assert f == Q
    assert f == Q
    assert hash(f) == hash(Q)
    assert (f - Q).degree == -1
    assert count("x + y <= n; x <= y").subs(n="2k").period == 1
    assert count("x + y = n; x <= 5").start == 5


def test_a_quasipolynomial_computes_with_its_like_and_keeps_its_start():
    late, halves = K("5*q^2 + 1/(1 - q)^2").quasipolynomial(), K("1/((1 - q)*(1 - q^2))").quasipolynomial()
    mixed = 2 - late * halves + halves**2 / 3
    assert [mixed(n) for n in range(-4, 9)] == [
        2 - (n + 1) * (n // 2 + 1) + Fraction((n // 2 + 1) ** 2, 3) for n in range(-4, 9)
    ]
    assert (mixed.start, str(late)) == (3, "n + 1  for n >= 3")
    assert (halves / K("1/(1 - q)^2").quasipolynomial()).limit() == Fraction(1, 2)
    with pytest.warns(NotationWarning, match="for n >= 3 only"):
        assert late + count("x <= n") == 2 * count("x <= n")


def test_the_chance_of_a_condorcet_winner_is_gehrlein_and_fishburns():
    p = 3 * count(f"{WINNER}; {VOTERS}") / count(VOTERS)
    odd = [Fraction(15 * (n + 3) ** 2, 16 * (n + 2) * (n + 4)) for n in range(1, 20, 2)]
    for copy in p, loads(dumps(p)), pickle.loads(pickle.dumps(p)):
        assert [copy(n=n) for n in range(1, 20, 2)] == odd
        assert copy == p
    assert "15*(n + 3)^2/(16*(n + 2)*(n + 4))" in str(p).splitlines()[1]
    assert p.to_sympy().subs("n", 9) == sympy.sympify(format(p, "sympy")).subs("n", 9) == odd[4]
    assert (p.limit(), (1 - p).limit(), (p * p / p).limit()) == (
        Fraction(15, 16),
        Fraction(1, 16),
        Fraction(15, 16),
    )
    assert p.subs(n=9) == p.subs(n="2k + 1")(4) == odd[4]


def test_a_limit_needs_no_list_of_residues_and_passes_over_those_with_no_value():
    assert (count("1000003x + 1000033y <= n") / count("x + y <= n")).limit() == Fraction(1, 1000003 * 1000033)
    ratio = count("2x + 4y = n") / count("2x + 2y = n")
    assert ratio.limit() == Fraction(1, 2)
    assert str(ratio).endswith("otherwise")
    assert (1 / count("x <= n")).limit() == 0


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (
            lambda: (count("2x + 2y = n") / count("x <= n")).limit(),
            DivergenceError,
            "1/2 for n = 0 mod 2.* 0 for",
        ),
        (lambda: (count("x + y <= n") / count("x <= n")).limit(), DivergenceError, "unbounded"),
        (lambda: (1 / count("x <= m + n", "m n")).limit(), InputError, "one parameter"),
        (lambda: (1 / count("2x = n"))(3), ZeroDivisionError, "is 0 there"),
        (lambda: 1 / (count("x <= n") - count("x + y = n")), ZeroDivisionError, "for all values"),
        (lambda: count("x <= n") ** -1, InputError, "cannot be negative"),
        (lambda: count("x <= n") ** 10**9, LimitError, "power of a formula"),
        (lambda: count("x <= n") * 0.5, TypeError, "unsupported"),
        (lambda: count("x <= n").subs(n="k^2"), InputError, "affine"),
        (lambda: count("x <= n").subs(n="k/2"), InputError, "whole coefficients"),
        (lambda: count("x <= n").subs(m="k"), InputError, "not among the parameters"),
        (lambda: count("x <= m + n", "m n").constituents(), InputError, "one parameter"),
        (lambda: count("x <= n")(Fraction(1, 2)), InputError, "must be an integer"),
        (lambda: LinearSystem("x <= t", parameters="t").volume()(0.1), InputError, "as a Fraction"),
    ],
)
def test_a_misuse_is_refused_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


@pytest.mark.parametrize("k", [2, 3, 4])
def test_a_volume_follows_irwin_and_hall_between_the_integers(k):
    f = LinearSystem("x_i <= 1 for i = 1..k; sum(x_i) <= t", parameters="t", let={"k": k}).volume()
    for t in (Fraction(j, 4) for j in range(4 * k + 3)):
        truth = sum((-1) ** j * comb(k, j) * (t - j) ** k for j in range(k + 1) if j <= t) / sympy.factorial(
            k
        )
        [piece] = [piece for region, piece in f.pieces if region(t)]
        assert f(t) == piece(t) == value_of_text(str(f), {"t": t}) == f.to_sympy().subs("t", t) == truth
        assert f.subs(t="s/2")(2 * t) == loads(dumps(2 * f - f))(t) == truth


@pytest.mark.parametrize("seed", range(6))
def test_an_integral_in_real_parameters_is_that_of_the_fixed_set(seed):
    random = Random(seed)
    rows = [
        [random.randint(0, 3), random.randint(1, 3), random.randint(-1, 2), random.randint(-1, 2)]
        for _ in "ab"
    ]
    texts = ["{}x + {}y <= ({})*s + ({})*t + 1".format(*row) for row in rows] + ["x <= 2"]
    f = LinearSystem(texts, variables="x y", parameters="s t").integral("x + t")
    for s, t in product([Fraction(1, 7), Fraction(6, 5)], [Fraction(2, 11), Fraction(15, 4)]):
        fixed = LinearSystem(
            [text.replace("s", f"({s})").replace("t", f"({t})") for text in texts], variables="x y"
        )
        assert f(s, t) == value_of_text(str(f), {"s": s, "t": t}) == fixed.integral(f"x + {t}")


def test_a_strict_bound_on_a_real_parameter_is_open():
    f = LinearSystem("(t <= 1 and x <= 1) or (t > 1 and x <= 2)", parameters="t").volume()
    assert [f(Fraction(j, 2)) for j in range(4)] == [1, 1, 1, 2]
    g = LinearSystem("x <= 1; s > 1; t > s", parameters="s t").volume()
    assert [g(1, 1), g(1, 2), g(2, 2), g(2, 3)] == [0, 0, 0, 1]


def test_a_damaged_table_or_quotient_is_refused():
    text = dumps(count("2x + 4y = n") / count("x <= n; x <= 5"))
    assert '"version":3' in text
    for old, new in ('"rows":[[', '"rows":[[1,'), ('"real":false', '"real":true'), ('"cells"', '"cell"'):
        with pytest.raises(StorageError, match="damaged"):
            loads(text.replace(old, new))
