import re
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from macmahon.errors import InputError, NotationWarning, ParseError
from macmahon.formulas import Atom
from macmahon.notation.constraints import parse_constraints
from macmahon.notation.description import SystemDescription
from macmahon.notation.semantics.linear import Unknowns
from macmahon.notation.writing.constraint_text import format_constraints
from tests.notation.values import points, where

MEANINGS = {
    "2a >= 3b": lambda a, b: 2 * a >= 3 * b,
    "1 <= a < b": lambda a, b: 1 <= a < b,
    "3 ≥ a > b ⩾ −1": lambda a, b: 3 >= a > b >= -1,
    "a < 1 > b": lambda a, b: a < 1 > b,
    "a == 2(b - 1)": lambda a, b: a == 2 * (b - 1),
    "a/2 + 1/3 b < 5/6": lambda a, b: F(a, 2) + F(b, 3) < F(5, 6),
    "0.1a + 0.2b <= 0.3": lambda a, b: a + 2 * b <= 3,
    "(a - b)/2^-1 <= 10^2/5^2": lambda a, b: a - b <= 2,
    "a + b = 1 mod 2": lambda a, b: (a + b) % 2 == 1,
    "a ≡ 2b (mod 3)": lambda a, b: (a - 2 * b) % 3 == 0,
    "a = b = 1 MOD 3": lambda a, b: a % 3 == b % 3 == 1,
    "a/2 = b mod 2": lambda a, b: (F(a, 2) - b) % 2 == 0,
    "a <= 1, b >= 2": lambda a, b: a <= 1 and b >= 2,
    "{a <= 1 && b >= 2};": lambda a, b: a <= 1 and b >= 2,
    "[a <= 1, (b) >= 2]": lambda a, b: a <= 1 and b >= 2,
    "(a) <= 1 and b >= (2)": lambda a, b: a <= 1 and b >= 2,
    "a <= 1\n-b <= -2": lambda a, b: a <= 1 and b >= 2,
    "a <= 1 # note \\\nb >= 2": lambda a, b: a <= 1 and b >= 2,
    "a +\n b <= (1\n + 2)": lambda a, b: a + b <= 3,
    "a - a + 0b < 0": lambda a, b: False,
}


@pytest.mark.parametrize("text", MEANINGS)
def test_a_constraint_has_the_solutions_that_it_states(text):
    assert points(parse_constraints(text, free="a b")) == where(MEANINGS[text])


@pytest.mark.parametrize(
    ("text", "least"),
    [
        ("x <= 2", 0),
        ("x >= -2", -2),
        ("-x <= 2", -2),
        ("2x + 5 > 0", -2),
        ("x > -1", 0),
        ("x >= -3, x >= -1", -1),
    ],
)
def test_an_unknown_is_nonnegative_unless_it_has_a_negative_lower_bound(text, least):
    assert min(points(parse_constraints(text))) == (least,)


def test_a_bound_on_a_sum_frees_no_unknown():
    assert parse_constraints("x + y >= -2").nonnegative == {0, 1}


@pytest.mark.parametrize("text", ["x <= -1", "x = -3"])
def test_a_set_that_only_the_default_sign_empties_is_warned_of(text):
    with pytest.warns(NotationWarning, match="x is nonnegative by default"):
        assert not points(parse_constraints(text))


def test_a_strict_inequality_is_scaled_and_not_rounded():
    assert parse_constraints("x/2 < 2/3").strict == ((-3, 4),)


def test_unknowns_come_in_natural_order_unless_declared():
    assert parse_constraints(["a10 >= a2", "b >= a2"]).names == ("a2", "a10", "b")
    assert parse_constraints("a >= 2b", variables="b a").inequalities == ((-2, 1, 0),)


def test_a_declared_unknown_that_nothing_mentions_is_kept_with_a_warning():
    with pytest.warns(NotationWarning, match="mentions c"):
        assert parse_constraints("a >= b", variables="a b c").names == ("a", "b", "c")


def test_an_unknown_name_in_free_is_refused():
    with pytest.raises(InputError, match="z is named as free"):
        parse_constraints("a >= b", free="z")


def test_text_and_linear_constraints_mix():
    system = parse_constraints(["a <= 3", Atom(((0, -2), (1, 1)), "=")], unknowns=Unknowns("ba"))
    assert points(system) == {(0, 0), (2, 1)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a*b <= 3", "not linear"),
        ("a(b + 1) <= 3", "not linear"),
        ("a^2 <= 3", "not linear: a is raised"),
        ("1/a <= 3", "not linear: a is in a denominator"),
        ("2^a <= 3", "not linear: a is in an exponent"),
        ("sqrt(2) a <= 3", "cannot hold sqrt"),
        ("4^(1/2) <= a", "must be an integer"),
        ("a + b", "no constraint"),
        ("a <= 1,5", "1.5"),
        ("a <= b (mod 2)", "cannot have a modulus"),
        ("a = 1 mod 0", "positive integer"),
        ("a = 1 mod b", "positive integer"),
        ("a = 1 mod2", "mod 2"),
        ("a ≡ 1", "no modulus"),
        ("c <= 1", "c is in a constraint, but the variables are a, b"),
        ("a <= 1/0", "Division by zero"),
    ],
)
def test_a_bad_constraint_is_refused_with_its_line_and_cause(text, cause):
    for source in (["a >= b", text], f"a >= b\n{text}"):
        with pytest.raises(ParseError, match=re.escape(cause)) as caught:
            parse_constraints(source, variables="a b")
        assert caught.value.line == 2
        assert str(caught.value).startswith(("Constraint 2", "Line 2"))


def test_division_by_zero_is_also_the_built_in_error():
    with pytest.raises(ZeroDivisionError):
        parse_constraints("a <= 1/(2 - 2)")


ROW = st.tuples(*[st.integers(-3, 3)] * 3)
ROWS = st.lists(ROW, max_size=2).map(tuple)


@given(ROWS, ROWS, ROWS, st.lists(st.tuples(ROW, st.integers(1, 4)), max_size=1))
@pytest.mark.filterwarnings("ignore:No constraint mentions")
def test_printed_constraints_parse_back(weak, strict, equations, congruences):
    names = ("x", "y_1")
    system = SystemDescription(
        names=names, inequalities=weak, strict=strict, equations=equations, congruences=tuple(congruences)
    )
    assert points(parse_constraints(format_constraints(system), names, names)) == points(system)
