import keyword
import re
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.parsing.mathematica import parse_mathematica

from macmahon.errors import InputError
from macmahon.notation.writing.printing import FORMATS, format_scalar, format_terms
from macmahon.notation.writing.spelling import spell
from macmahon.terms import Term
from tests.notation.values import fraction, value, value_of_terms

EXPONENTS = st.tuples(*[st.integers(-2, 2)] * 3)
SCALARS = st.sampled_from([1, -1, 2, -3, fmpq(1, 2), fmpq(-5, 3)])
FACTORS = st.tuples(EXPONENTS.filter(any), SCALARS, st.integers(1, 2))
TERMS = st.lists(
    st.builds(
        Term,
        st.dictionaries(EXPONENTS, SCALARS, min_size=1, max_size=3),
        st.lists(FACTORS, max_size=3).map(tuple),
    ),
    max_size=3,
)
POINT = (7, 11, 13)
PAPER = [Term({(0, 0): 1, (2, 1): 1}, (((3, 2), 1, 1), ((1, 0), 1, 1)))]


@given(TERMS)
def test_text_parses_back(terms):
    names = ("lambda", "E", "x_1")
    assert value(format_terms(names, terms), dict(zip(names, POINT))) == value_of_terms(terms, POINT)


@given(TERMS)
@settings(max_examples=30)
def test_sympy_reads_its_format_exactly(terms):
    names = ("lambda", "E", "x_1")
    text = format_terms(names, terms, "sympy")
    expression = eval(text, {"Symbol": sympy.Symbol, "Rational": sympy.Rational, "x_1": sympy.Symbol("x_1")})
    got = sympy.S(expression).subs(dict(zip(map(sympy.Symbol, names), POINT)))
    assert fraction(got) == value_of_terms(terms, POINT)


@given(TERMS)
def test_the_text_does_not_depend_on_the_order_of_the_data(terms):
    turned = [Term(dict(reversed(n.items())), d[::-1]) for n, d in reversed(terms)]
    assert format_terms("xyz", turned) == format_terms("xyz", terms)


@pytest.mark.parametrize(
    ("terms", "text"),
    [
        ([], "0"),
        ([Term({(-3, 1): -1, (0, 0): 1}, ())], "1 - y/x^3"),
        (PAPER, "(1 + x^2*y)/((1 - x)*(1 - x^3*y^2))"),
        ([Term({(0, 1): 1, (1, 0): -1, (0, 0): fmpq(1, 2)}, ())], "1/2 - x + y"),
        ([Term({(1, -2): fmpq(-3, 2)}, (((1, -1), -2, 3),))], "-3*x/(2*y^2*(1 + 2*x/y)^3)"),
        ([Term({(0, 0): fmpq(-1, 2), (1, 0): fmpq(1, 3)}, (((0, 1), 1, 1),))], "-(3 - 2*x)/(6*(1 - y))"),
    ],
)
def test_text_reads_as_a_mathematician_writes(terms, text):
    assert format_terms("xy", terms) == text


def test_latex_has_fractions_and_subscripts():
    expected = (
        r"\frac{1 + \lambda^{2} x_{1,2}}{\left(1 - \lambda\right) \left(1 - \lambda^{3} x_{1,2}^{2}\right)}"
    )
    assert format_terms(["lambda", "x_1_2"], PAPER, "latex") == expected


def test_a_mathematica_parser_sees_no_pattern_and_no_constant():
    x, y = sympy.symbols("x y")
    assert parse_mathematica(format_terms("xy", PAPER, "mathematica")) == (1 + x**2 * y) / (1 - x) / (
        1 - x**3 * y**2
    )
    assert spell(["x_1_2", "a_b", "E", "Sin", "N_1", "X1"], "mathematica") == [
        "Subscript[x, 1, 2]", "a$b", "E$", "Sin$", "Subscript[N$, 1]", "X1",
    ]  # fmt: skip


def test_maple_never_sees_one_of_its_own_names():
    taken = ["D", "I", "O", "Pi", "gamma", "Catalan", "sin", "log10", "quit", "done", "mod", "Zeta", "true"]
    assert not set(spell(taken, "maple")) & set(taken)


def test_every_name_that_sympy_or_python_knows_stays_a_symbol():
    names = [
        name
        for name in [*sympy.__all__, *keyword.kwlist, "exit", "eval"]
        if len(name) <= 4 or name in keyword.kwlist
    ]
    names = list(dict.fromkeys(names))
    assert sympy.sympify(f"[{', '.join(spell(names, 'sympy'))}]") == list(map(sympy.Symbol, names))


def test_latex_has_no_command_but_greek_letters():
    spelled = " ".join(
        spell(["input", "end", "Alpha", "omicron", "x_write", "a__b", "é", "Gamma_pi"], "latex")
    )
    assert spelled.isascii()
    assert set(re.findall(r"\\([A-Za-z]+)", spelled)) == {"mathit", "Gamma", "pi"}


@pytest.mark.parametrize("format", FORMATS)
@given(st.lists(st.from_regex(r"[xEeé][1_e]{0,2}", fullmatch=True), unique=True, min_size=4))
@settings(max_examples=25)
def test_distinct_names_stay_distinct(format, names):
    assert len(set(spell(names, format))) == len(names)


def test_integers_of_any_length_are_printed():
    huge = 10**5000
    assert format_scalar(-huge) == "-1" + "0" * 5000
    text = format_terms("x", [Term({(huge,): fmpq(1, huge)}, ())])
    assert value(text, {"x": 1}) == Fraction(1, huge)
    assert sympy.sympify(format_scalar(huge, "sympy")) == huge


def test_an_unknown_format_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="latex"):
        format_terms("xy", PAPER, "tex")
