"""Spellings with one meaning get it in silence, those with two get a warning, and the rest are refused."""

import warnings
from fractions import Fraction
from itertools import product
from math import comb

import pytest
import sympy

from macmahon import InputError, IteratedLaurentField, LinearSystem, NotationWarning

pytestmark = pytest.mark.filterwarnings("error")


def number(condition, size, low=0, high=12):
    return sum(bool(condition(*point)) for point in product(range(low, high + 1), repeat=size))


@pytest.mark.parametrize(
    ("text", "condition"),
    [
        ("x in [1/2, 7/2]; y in (0, 3]", lambda x, y: 1 <= x <= 3 and 0 < y <= 3),
        (r"x, y \in [0, 4)", lambda x, y: x < 4 and y < 4),
        (r"x \notin [2, 5]; x, y <= 7", lambda x, y: not 2 <= x <= 5 and x <= 7 >= y),
        (r"(x, y) \in [0, 3]^2", lambda x, y: x <= 3 >= y),
        (r"(x, y) \in \{0, 2\}^2", lambda x, y: {x, y} <= {0, 2}),
        (r"x + y = 7, \quad (x, y) \in \mathbb{Z}_{\ge 2}^2", lambda x, y: x + y == 7 and x >= 2 <= y),
        (r"x + y = 7; x, y \in \mathbb{Z}^+", lambda x, y: x + y == 7 and x > 0 < y),
        ("x + y = 7; x, y in N^*", lambda x, y: x + y == 7 and x > 0 < y),
        ("x + y == 7 && Element[x | y, PositiveIntegers]", lambda x, y: x + y == 7 and x > 0 < y),
        (r"x + y = 7; 2 \le x < \infty", lambda x, y: x + y == 7 and x >= 2),
        (r"x + y = 7; x \in [2, \infty)", lambda x, y: x + y == 7 and x >= 2),
        (r"\{ (x, y) \in \mathbb{N}_0^2 \mid x + 2y \le 7 \}", lambda x, y: x + 2 * y <= 7),
        ("~(x = y); x, y <= 3", lambda x, y: x != y and x <= 3 >= y),
        ("x // -2 = -y; x <= 5", lambda x, y: x // -2 == -y and x <= 5),
        (r"x~+~y \le 3", lambda x, y: x + y <= 3),
        ("y <= x // 3; x <= 9 // the bound", lambda x, y: y <= x // 3 and x <= 9),
        (r"3 \nmid x + y; x, y <= 5", lambda x, y: (x + y) % 3 and x <= 5 >= y),
        ("(2 | x) or 3 divides y; x, y <= 5", lambda x, y: (x % 2 == 0 or y % 3 == 0) and x <= 5 >= y),
        ("3 | x, y; x, y <= 7", lambda x, y: x % 3 == y % 3 == 0 and x <= 7 >= y),
        ("2|x - 3| <= 4; x >= 0; y = 0", lambda x, y: abs(x - 3) <= 2 and y == 0),
        ("x <= y, x is odd, y <= 6", lambda x, y: x <= y <= 6 and x % 2),
        ("x + y = 8 where x, y are even", lambda x, y: x + y == 8 and x % 2 == 0),
        ("x + y <= 4 such that x >= y", lambda x, y: x + y <= 4 and x >= y),
        ("2<=x,y<=5", lambda x, y: 2 <= x <= 5 and 2 <= y <= 5),
        (r"5 \ge x_1, x_2 \ge 2", lambda x, y: 2 <= x <= 5 and 2 <= y <= 5),
        ("2<=x<=5,y<=1", lambda x, y: 2 <= x <= 5 and y <= 1),
        ("c1: x + y <= 4\nc2: x >= 1", lambda x, y: x + y <= 4 and x >= 1),
        (
            "x + y <= 5\nOr(x = 1, And(y = 1, x = 2))",
            lambda x, y: x + y <= 5 and (x == 1 or (x, y) == (2, 1)),
        ),
        ("x_1 + x_2 = 6; exists i in 1..2: x_i = 1", lambda x, y: x + y == 6 and 1 in (x, y)),
        ("x_1 + x_2 = 6; max(x_i) <= 4", lambda x, y: x + y == 6 and max(x, y) <= 4),
        ("x + y = 9; exists k in N_0: x = 2k + 3", lambda x, y: x + y == 9 and x % 2 and x >= 3),
        ("x′ + 2x″ = 8".replace("″", "''"), lambda x, y: x + 2 * y == 8),
    ],
)
def test_a_text_with_one_meaning_gets_it(text, condition):
    system = LinearSystem(text)
    assert len(system.variables) == 2 and system.count() == number(condition, 2)
    assert LinearSystem(str(system)) == system


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x in S", "is not expected|not linear|no constraint"),
        (r"x \in \mathbb{Z}_5", "not a set that is read"),
        (r"x \in \mathbb{Z}^3", "3 coordinates"),
        (r"(x, y) \in \{0, 1\}", "power of a set"),
        ("x in 1/2..4", "starts at a fraction"),
        ("x in {0.5..4}", "starts at a fraction"),
        ("x in R; y in Z", "of one kind"),
        (r"x + \infty <= 3", "outer bound"),
        (r"x >= \infty", "outer bound"),
        ("x ~ y", "space or a negation"),
        ("x:y = 2:3", "ratio"),
        ("x + y <= 3\ny: x = 1", "cannot be a label"),
        ("x <= 5\nexcept: x = 2", "seems to mean something"),
        ("max: x + y <= 3", "seems to mean something"),
        ("x >= 0 integer", "comma missing"),
        ("gcd(a, b) = 1", "not linear"),
        ("x <= 3\nImplies(x = 1, y = 1)", "not read"),
        ("a_1 <= a_2 <= ... <= a_n <= 4", "let"),
        ("sum(x_i, i = 1..m) = 4", "let"),
        ("x_i <= 3 for i = 1..k", "let"),
        (r"\sum_{i=1}^3 x_i + i = 4", "outside its sum"),
        (r"\sum_{r=1}^3 x_r + y_r = 4", "outside its sum"),
        ("{ [i + 1] -> [j] : i = j }", "domain of a map"),
        ("{ [i] : i = 0; [j] : i = j }", "not in the tuple"),
    ],
)
def test_a_text_with_no_clear_meaning_is_refused(text, cause):
    with warnings.catch_warnings(action="ignore"), pytest.raises(InputError, match=cause):
        LinearSystem(text)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("x in [1, 4]", "interval"),
        ("x + y = 5; x, y in Z_+", "take in 0"),
        ("1 <= x, y <= 4", "two constraints"),
        (r"1 \le x,\ y \le 4", "two constraints"),
        ("budget: x <= 4", "label"),
        ("x + y = 100 cents", "unit"),
        ("[x/2] = 3", "floor"),
        ("x(i) <= 3 for i = 1..2", "subscript"),
        ("0 <= x <= oo", "no bound"),
        ("0 <= x_i <= 3", "one unknown"),
        ("x_1 + x_2 = 3; x >= 1", "one more unknown"),
        (r"ab \le 3", "product"),
        ("a = 1, b = 2 or a = 2, b = 1", "bracket"),
        ("- x <= 3\n- y <= 2", "bullet"),
        ("e1 + 2e2 = 4", "power of ten"),
        ("{ [i] : 0 <= i/2 < 3 }", "at least 1"),
        ("-y <= x <= y; y <= 3", "free"),
        ("x + y >= -2; x, y <= 3", "free"),
        ("-3 <= y <= 3; x + y = 1", "free"),
        ("0 <= i <= 5; i - 2 <= j <= i + 2", "free"),
        ("|x - 1| + |y - 1| <= 3", "free"),
        ("max(x, -x) <= 3", "free"),
    ],
)
def test_a_text_with_two_meanings_gets_a_warning(text, says):
    with pytest.warns(NotationWarning) as caught:
        LinearSystem(text)
    assert any(says in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "text",
    ["b <= a + 1 <= 5", "1 <= a <= b <= 4", "0 <= x + y <= 5", "|x - y| <= 2; x, y <= 4", "|x - 5| <= 2"],
)
def test_the_default_sign_is_silent_where_nothing_speaks_against_it(text):
    assert LinearSystem(text).count() > 0


def test_reals_are_measured_and_never_counted():
    system = LinearSystem(r"|x| + |y| \le 1; x, y \in \mathbb{R}")
    assert system.volume() == 2 and LinearSystem(str(system)) == system
    assert LinearSystem(r"x + y \le 1; x, y \in \mathbb{R}_{\ge 0}").volume() == Fraction(1, 2)
    for question in system.count, system.graded_series, system.generating_function, system.solutions:
        with pytest.raises(InputError, match="real"):
            question()


@pytest.mark.parametrize("k", range(1, 6))
def test_let_gives_a_family_from_its_first_member_on(k):
    for text in "x_1 + x_2 + ... + x_k = 6", "x1 + ... + xk = 6", r"\sum_{i=1}^k x_i = 6":
        assert LinearSystem(text, let={"k": k}).count() == comb(k + 5, 6)
    assert LinearSystem("1 <= a_1 < a_2 < ... < a_k <= 2k", let={"k": k}).count() == comb(2 * k, k)
    halls = LinearSystem("a_i/i <= a_{i+1}/(i+1) for i = 1..k-1", let={"k": k})
    odd_parts = "*".join(f"(1 - q^{2 * i + 1})" for i in range(k))
    assert halls.graded_series() == IteratedLaurentField("q")(f"1/({odd_parts})")


def test_let_holds_for_files_relations_and_isl():
    x, k = sympy.symbols("x k")
    assert LinearSystem([k * x <= 12], let={k: 3}).count() == 5
    assert LinearSystem.read(b"k x <= 12", let={"k": 3}).count() == 5
    assert LinearSystem("[n] -> { [i] : -n <= i <= n }", let={"n": 3}).count() == 7


@pytest.mark.parametrize(
    "options", [{"let": "k=3"}, {"let": {"k": 1.5}}, {"let": {"k": 3}, "parameters": "k"}]
)
def test_a_faulty_let_is_refused(options):
    with pytest.raises(InputError, match="let"):
        LinearSystem("x <= k", **options)


def test_a_letter_that_let_gives_and_no_text_has_is_named():
    with pytest.warns(NotationWarning, match="K"):
        LinearSystem("x <= k", let={"K": 3})


def test_an_option_that_does_not_exist_is_named_with_those_that_do():
    with pytest.raises(InputError, match="parameters, let"):
        LinearSystem("x <= n", parameter="n")
    with pytest.raises(TypeError, match="no argument"):
        LinearSystem("x <= 3").solutions(limit=2)
