"""Input that could be taken for another problem."""

import warnings

import pytest
import sympy
from sympy import Abs, Dummy, Eq, Max, Min, Mod, Ne, Not, Or, Symbol, ceiling, floor

from macmahon import InputError, IteratedLaurentField, Limits, LinearSystem, NotationWarning

x, y = sympy.symbols("x y")
BOX = [(a, b) for a in range(7) for b in range(7)]


@pytest.mark.parametrize(
    "relation",
    [
        Or(x > 4, Not(y <= x)), Ne(x, 2 * y), Abs(x - y) <= 2, Max(x, 2 * y) >= Min(5, x + y),
        Eq(floor(x / 2), ceiling(y / 3)), Mod(x - 2 * y, 4) > 1, Eq(Mod(x, 3), y), sympy.Xor(x > 2, y > 3),
    ],
    ids=str,
)  # fmt: skip
def test_a_sympy_formula_means_what_sympy_says(relation):
    expected = [(a, b) for a, b in BOX if relation.subs({x: a, y: b})]
    assert list(LinearSystem([relation, x <= 6, y <= 6]).solutions()) == expected


@pytest.mark.parametrize(
    ("assumptions", "count"),
    [
        ({"positive": True, "integer": True}, 6),
        ({"positive": True}, 6),
        ({"even": True}, 1),
        ({"odd": True}, 3),
    ],
)
def test_assumptions_are_honoured(assumptions, count):
    a, b = sympy.symbols("a b", **assumptions)
    assert LinearSystem([a >= 1, b >= 1, a + b <= 4]).count() == count


@pytest.mark.parametrize(("a", "b"), [(Dummy("x"), Dummy("x")), (x, Symbol("x", integer=True))])
def test_two_symbols_with_one_name_are_refused(a, b):
    with pytest.raises(InputError, match="x"):
        LinearSystem([a + b <= 3])


@pytest.mark.parametrize("text", ["a >= 1 b >= 2; a + b <= 4", "2 <= x, y <= 4; x + y = 7"])
def test_text_that_reads_two_ways_gets_a_message(text):
    with warnings.catch_warnings(action="error"), pytest.raises((InputError, NotationWarning)):
        LinearSystem(text)


def test_the_number_of_a_line_is_no_coefficient():
    with warnings.catch_warnings(action="ignore"):
        assert LinearSystem("1. x <= 5\n2. x >= 3").count() == 3


def test_names_side_by_side_are_a_product():
    K = IteratedLaurentField("z_1 z_2")
    assert K("z_1z_2") == K("z_1*z_2")


@pytest.mark.parametrize(
    ("file", "count"),
    [
        ("amb_space 1 signs 0 constraints 2 symbolic x[1] <= 2; x[1] >= -2;", 5),
        ("amb_space 1 constraints 2 symbolic 1e1x[1] <= 35; x[1] >= 0; no_coord_transf", 4),
        ("amb_space 1 constraints 3 symbolic x[1] <= 9; x[1] >= 0; x[1] ~ 1 (-3);", 3),
        ("amb_space 2 cone 2 1 0 1 3 grading 1 0 Deg1Elements", 4),
    ],
)
def test_a_normaliz_file_has_the_count_of_normaliz(file, count):
    assert LinearSystem.read(file.encode()).count() == count


def test_the_total_degree_leaves_out_the_dehomogenization():
    system = LinearSystem.read(b"amb_space 2 nonnegative dehomogenization 0 1 total_degree")
    assert system.graded_series().coefficients(3) == [1, 1, 1]


@pytest.mark.parametrize(
    ("file", "question", "difference"),
    [
        ("amb_space 2 cone 2 2 1 1 3", "graded_series", "no grading"),
        ("amb_space 2 polytope 2 0 3 excluded_faces 1 1 0", "count", "excluded faces"),
    ],
)
def test_a_difference_from_normaliz_is_named(file, question, difference):
    with pytest.warns(NotationWarning, match=difference):
        getattr(LinearSystem.read(file.encode()), question)()


def test_a_matrix_of_4ti2_is_named(tmp_path):
    (path := tmp_path / "a.mat").write_text("1 3\n1 2 -3\n")
    with pytest.raises(InputError, match="4ti2"):
        LinearSystem.read(path)
    with pytest.warns(NotationWarning, match="4ti2"):
        LinearSystem.read(path.read_bytes())


def test_the_integers_of_numpy_serve_as_options_and_limits():
    from numpy import int64

    with Limits(nesting=int64(50)):
        assert LinearSystem("x <= 3").count(workers=int64(1), max_terms=int64(1000)) == 4


@pytest.mark.parametrize(
    "clause", ["for i = 1..2", ", i = 1..2", "for 1 <= i <= 2", "for i in 1..2", "for i = 1, 2"]
)
@pytest.mark.parametrize(
    "line", ["x_1 <= x_2", "(x_1 - x_2) <= 0", "0 <= x_2 - x_1", "x_1 in 0..3\nx_1 <= x_2"]
)
def test_a_range_ends_with_its_line(clause, line):
    assert LinearSystem(f"x_i <= 3 {clause}\n{line}").count() == 10


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("|x - 1| <= 1", 3),
        ("| x - 1 | <= 1", 3),
        ("||x - 3| - 1| >= 1", 3),
        ("| x = 7", 5),
        ("|| |x - 7| = 0", 5),
    ],
)
def test_a_bar_that_begins_a_line_is_an_absolute_value_if_it_is_closed(line, count):
    assert LinearSystem(f"x <= 3\n{line}").count() == count


TRIPLES = [(a, b, 7 - a - b) for a in range(8) for b in range(8 - a)]


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("x_i >= 1 for all i such that i <= 2", lambda a, b, c: a and b),
        ("x_i >= 1 for i = 1..3 with i odd", lambda a, b, c: a and c),
        ("x_i <= x_j for i, j = 1..3 where i < j", lambda a, b, c: a <= b <= c),
        ("x_i >= 1 for i = 1..2 where x_3 >= 2", lambda a, b, c: a and b and c >= 2),
        ("x_i >= x_{i+1}, x_i >= 2 for all i", lambda a, b, c: a >= b >= c >= 2),
        ("x_i = 0 implies x_{i+1} = 0 for all i", lambda a, b, c: a and (b or not c)),
        ("exists i: x_i = 0 and x_{i+1} = 0", lambda a, b, c: not b and not a * c),
        ("2x_i <= sum(x_j, j = 1..3) for all i", lambda *x: 2 * max(x) <= 7),
        ("2x_i <= sum(x_j) for all i", lambda *x: 2 * max(x) <= 7),
        ("sum(x_{i+j}, j = 0..1) <= 5 for all i", lambda a, b, c: max(a, c) + b <= 5),
        ("forall i: exists j: j != i and x_i <= x_j", lambda *x: x.count(max(x)) > 1),
        ("exists i: forall j: j = i or x_j = 0", lambda *x: 7 in x),
        ("x_1 + ... + x_i >= 2i for all i", lambda a, b, c: a >= 2 and a + b >= 4),
        ("1 <= x_i <= x_{i+1} <= 3 for all i", lambda a, b, c: 1 <= a <= b <= c <= 3),
        ("x_i <= x_{i+1} <= x_{i+2} for all i", lambda a, b, c: a <= b <= c),
        (
            "x_i <= 1 + sum(x_j, j = 1..i-1) for all i",
            lambda a, b, c: a <= 1 and b <= a + 1 and c <= a + b + 1,
        ),
        ("x_{i-2} <= x_{i-3} for all i", lambda a, b, c: a >= b >= c),
        ("x_{8-i} >= 1 for all i", lambda *x: all(x)),
        ("x_i != x_j for i, j = 1..3, i != j", lambda *x: len(set(x)) == 3),
        ("forall i in 1..2: exists j > i: x_j >= x_i", lambda a, b, c: a <= max(b, c) and b <= c),
        ("exists i in 1..2: forall j > i: x_j > x_i", lambda a, b, c: a < min(b, c) or b < c),
        ("forall i in 1..3: exists j != i: x_j >= x_i", lambda *x: x.count(max(x)) > 1),
        ("exists i in 2..3: forall i > j: x_j > x_i", lambda a, b, c: a > b or min(a, b) > c),
        ("forall i: forall j > i: x_j >= x_i", lambda a, b, c: a <= b <= c),
        ("forall i in 1..2: sum(x_j, j = 1..i) >= 2i", lambda a, b, c: a >= 2 and a + b >= 4),
        ("exists k in 1..3: sum(x_j, j <= k) = 3", lambda a, b, c: 3 in (a, a + b)),
        ("exists i, j > i: x_j = x_i", lambda *x: len(set(x)) < 3),
        ("forall i, j in {i+1..3}: x_j > x_i", lambda a, b, c: a < b < c),
        ("exists a, b not in [1, 6): x_1 = a and x_2 = b", lambda a, b, c: {a, b} <= {0, 6, 7}),
        ("forall a, b in {a+1..2}: a < 0 or x_1 >= a + b", lambda a, b, c: a >= 3),
        ("forall i = 1..2: x_i <= x_{i+1}", lambda a, b, c: a <= b <= c),
        ("exists i = 1..2: ∀ j > i: x_i < x_j", lambda a, b, c: a < min(b, c) or b < c),
        ("exists i in 1..2: exists j in i+1..3: x_i = x_j", lambda *x: len(set(x)) < 3),
        ("x_i < x_j for i in 1..2, j in (i+1)..3", lambda a, b, c: a < b < c),
        ("x_i != j for i = 1..2, j = 1..i", lambda a, b, c: a != 1 and b not in (1, 2)),
        ("x_i != j for i = 1..2, j in {i+1..3}", lambda a, b, c: a not in (2, 3) and b != 3),
        ("for i = 1..2, j = 2*i-1..3: x_i != j", lambda a, b, c: a not in (1, 2, 3) and b != 3),
        ("x_1 in x_2+1..5", lambda a, b, c: b < a <= 5),
    ],
)
def test_a_condition_on_an_index_belongs_to_its_range(text, holds):
    with warnings.catch_warnings(action="error"):
        S = LinearSystem(["x_1 + x_2 + x_3 = 7", text])
    assert list(S.solutions()) == [point for point in TRIPLES if holds(*point)]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("exists i: x_i = 0, i = 1..2", "i is an index in one place"),
        ("forall i: x_i >= 1 where i <= 2", "i is an index in one place"),
        ("x_i >= 1 for i = 1..3; i <= 2", "i is an index in one place"),
        ("sum(x_i, i = 1..3) >= 4 with i <= 2", "i is an index in one place"),
        ("x_i >= 2 and x_i >= x_{i+1} for all i", "There is no x_4, so what is said of x_3"),
        ("exists i: (x_i = 4 or x_{i+1} = 1)", "There is no x_[04], so what is said of x_[13]"),
        ("x_i != x_j for i, j = 1..3", "must differ from itself"),
        ("forall i, j: x_i + i != x_j + j", "must differ from itself"),
    ],
)
def test_an_index_that_may_be_meant_to_run_otherwise_gets_a_warning(text, warning):
    with pytest.warns(NotationWarning, match=warning):
        LinearSystem(["x_1 + x_2 + x_3 = 7", text])


@pytest.mark.parametrize(
    "relations",
    [
        "a_{i,j} >= a_{i+1,j}, a_{i,j+1}",
        "a_{i,j} >= max(a_{i+1,j}, a_{i,j+1})",
        "a_{i+1,j} <= a_{i,j} >= a_{i,j+1}",
        "a_{i,j} >= a_{i+1,j} and a_{i,j} >= a_{i,j+1}",
    ],
)
def test_a_relation_that_is_lost_at_the_rim_of_a_table_gets_a_warning(relations):
    with pytest.warns(NotationWarning, match="is left out"):
        LinearSystem(["a_{i,j} <= 2 for i, j = 1..2", f"{relations} for all i, j"])


def test_an_inner_index_with_no_value_drops_no_constraint():
    with pytest.raises(InputError, match="inner index has no value"):
        LinearSystem(["x_1 + x_2 + x_3 = 7", "sum(x_j, j < i) + 1 >= x_i for all i"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("forall i: exists j > i: x_j >= x_i", "i has no value here"),
        ("exists i: forall j > i: x_j > x_i", "i has no value here"),
        ("forall i in 1..3: exists j > i: x_j >= x_i", "has no range"),
        ("forall i in 1..2: exists i < j: x_j >= x_i", "i has a value here already"),
    ],
)
def test_an_inner_quantifier_does_not_take_over_the_index_of_an_outer_one(text, cause):
    with pytest.raises(InputError, match=cause):
        LinearSystem(["x_1 + x_2 + x_3 = 7", text])


def test_a_quantifier_that_begins_with_a_bound_is_refused():
    with pytest.raises(InputError, match="Write the names first"):
        LinearSystem("x <= 9, exists 1 <= y <= 3: x = 2y")


def test_a_letter_after_a_range_that_may_be_an_index_or_an_unknown():
    total = "x_1 + x_2 + x_3 = 7"
    with pytest.warns(NotationWarning, match="j is read as an unknown"):
        S = LinearSystem([total, "x_i != j for i = 1..3, j in 1..2"])
    assert S.count() == sum(j not in x for x in TRIPLES for j in (1, 2))
    S = LinearSystem([total, "x_i != j for i = 1..3 for j in 1..2"])
    assert S.count() == sum(not {1, 2} & {*x} for x in TRIPLES)
    S = LinearSystem([total, "x_i <= y for i = 1..3, y in i..5 for i = 1..4"])
    assert S.count() == sum(max(x) <= y for x in TRIPLES for y in (4, 5))


def test_a_letter_has_its_value_in_a_summand_and_in_an_objective():
    S, weighted = LinearSystem("x_1 + ... + x_k = 7", let={"k": 3}), "sum(i*x_i, i=1..k)"
    assert S.sum(weighted) == sum(a + 2 * b + 3 * c for a, b, c in TRIPLES)
    assert S.sum("x_k^k") == S.sum(Symbol("x_3") ** Symbol("k")) == sum(c**3 for *_, c in TRIPLES)
    assert S.maximize(weighted) == (21, (0, 0, 7))
    assert LinearSystem([x <= Symbol("k")], let={"k": 3}).minimize("k - 2x").value == -3


@pytest.mark.parametrize("joint", [" or ", " and ", ", "])
def test_a_modulus_that_may_be_meant_for_two_equations_gets_a_warning(joint):
    with pytest.warns(NotationWarning, match="last equation alone"):
        LinearSystem(f"x = 1{joint}y = 2 (mod 3)")
    with warnings.catch_warnings(action="error"):
        for last in "y ≡ 2 (mod 3)", "y = 2 mod 3":
            LinearSystem(f"x = 1{joint}{last}")
        LinearSystem("x = 1; y = 2 (mod 3)")
        LinearSystem(f"x + y = 9{joint}y = 2 (mod 3)")


def test_names_after_a_comma_do_not_bound_themselves():
    with warnings.catch_warnings(action="error"):
        f = LinearSystem("x + y <= n, x, y <= 4", parameters="n").count()
    assert [f(n) for n in range(10)] == [
        sum(a + b <= n and max(a, b) <= 4 for a, b in BOX) for n in range(10)
    ]
