"""Empty, unbounded and degenerate sets, dilates, blocks, and long chains."""

from math import comb

import pytest

from macmahon import DivergenceError, InputError, IteratedLaurentField, LimitError, LinearSystem, families

each_method = pytest.mark.parametrize("method", [None, "elimination", "cones"])


@each_method
@pytest.mark.parametrize(
    ("constraints", "free"),
    [
        ("2a - 2b = 1", None),
        ("2a - 2b = 1", "a b"),
        ("1 <= 3a - 3b + c <= 2; c = 0", None),
        ("a - b = c; a + b = 2d + 1; c = 0 mod 2", None),
        ("a >= b; 3c + 5d = 7", None),
        ("a = b; 3c + 5d = 7", "a b"),
        ("3x - 3z + y >= 1; 3x - 3z + 2y <= 2; 3x - 3z - y >= 1", None),
        ("a >= b + 1; b >= c; c >= a", None),
    ],
)
def test_an_unbounded_set_without_integer_points_gives_zero(constraints, free, method):
    system = LinearSystem(constraints, free=free)
    assert system.count(method=method) == 0
    assert system.graded_series([0] * len(system.variables), method=method) == 0
    assert system.generating_function(method=method) == 0
    operator, crude = system.crude()
    assert operator(crude) == 0


@pytest.mark.parametrize(
    ("ask", "words", "direction"),
    [
        (LinearSystem("a = 2b").count, "infinitely many", {"a": 2, "b": 1}),
        (LinearSystem("a = 2b + 1; 3c + 5d = 8").count, "infinitely many", {"a": 2, "b": 1}),
        (LinearSystem("a = 1 mod 3").count, "3 to a", {"a": 3}),
        (LinearSystem("a <= 3", free="a").count, "-1 to a", {"a": -1}),
        (LinearSystem("a <= 3", free="a").graded_series, "no lower bound", {"a": -1}),
        (LinearSystem("a = b", weights=[1, -1]).graded_series, "of one degree", {"a": 1, "b": 1}),
        (LinearSystem("a = b + 1").ehrhart_series, "bounded set", {"a": 1, "b": 1}),
        (LinearSystem("2a = 2b + 1").ehrhart_series, "bounded set", {"a": 1, "b": 1}),
        (LinearSystem("2a + 3b = 1", free="a b").generating_function, "line", {"a": 3, "b": -2}),
        (LinearSystem("2a + 3b = 1", free="a b").crude, "line", {"a": 3, "b": -2}),
    ],
)
def test_a_divergence_shows_its_direction(ask, words, direction):
    with pytest.raises(DivergenceError, match=words) as caught:
        ask()
    opposite = {name: -c for name, c in direction.items()}
    assert caught.value.direction in ([direction, opposite] if words == "line" else [direction])


@each_method
@pytest.mark.parametrize(
    ("constraints", "counts"),
    [
        ("1 <= x <= 0", [0, 0, 0, 0, 0]),
        ("a >= b + 1; b >= c; c >= a", [0, 0, 0, 0, 0]),
        ("2x = 1", [1, 0, 1, 0, 1]),
        ("x = 0", [1, 1, 1, 1, 1]),
        ("0 < x < 1", [0, 0, 1, 2, 3]),
        ("x < 2", [0, 2, 4, 6, 8]),
        ("2x <= 1", [1, 1, 2, 2, 3]),
        ("x <= 3; x = 1 mod 2", [1, 2, 4, 5, 7]),
    ],
)
def test_a_dilate_multiplies_every_constant(constraints, counts, method):
    assert LinearSystem(constraints).ehrhart_series(method=method).coefficients(5) == counts


def test_the_default_order_is_kept_wherever_it_lists_the_solutions():
    for constraints in ("0 <= x + y; 0 <= y", "-1 <= x <= 1; -1 <= x + y <= 1", "x >= -y; x <= y"):
        function = LinearSystem(constraints, free="x y").generating_function()
        assert function.field == IteratedLaurentField("x y")


@each_method
def test_a_cone_outside_the_orthant_gets_an_order_that_lists_it(method):
    function = LinearSystem("x <= 2; x = 1 mod 3", free="x").generating_function(method=method)
    (x,) = function.field.gens()
    assert function == x / (1 - x**-3)
    assert [function.coefficient(x**n) for n in range(-5, 5)] == [1, 0, 0, 1, 0, 0, 1, 0, 0, 0]


def test_the_crude_function_is_the_one_that_macmahon_writes():
    operator, crude = LinearSystem("2a >= 3b; a + b = c").crude()
    assert crude == crude.field("1/((1 - l^2*m*a)*(1 - m*b/l^3)*(1 - c/m))")
    assert sorted(operator.steps) == [("l", "GE"), ("m", "CT")]


def test_the_crude_function_avoids_the_names_of_the_unknowns():
    operator, crude = LinearSystem("l >= m").crude()
    assert operator(crude) == crude.field("1/((1 - l)*(1 - l*m))")


def test_a_system_with_no_unknowns_is_true_or_false():
    assert [LinearSystem(text).count() for text in ("1 <= 2", "2 <= 1", [])] == [1, 0, 1]
    assert LinearSystem("1 <= 2").graded_series() == 1
    assert LinearSystem("1 <= 2").generating_function() == 1


def test_many_independent_blocks_multiply():
    system = LinearSystem([f"2a{i} + 3b{i} + 5c{i} <= 11" for i in range(25)])
    block = [a + b + c for a in range(6) for b in range(4) for c in range(3) if 2 * a + 3 * b + 5 * c <= 11]
    assert system.count() == len(block) ** 25
    assert system.graded_series().evaluate(q=2) == sum(2**degree for degree in block) ** 25


def test_a_long_chain_is_solved():
    chain = [f"a{i} <= a{i + 1}" for i in range(1, 200)]
    assert LinearSystem(chain).graded_series().coefficients(8) == [1, 1, 2, 3, 5, 7, 11, 15]
    with pytest.raises(DivergenceError):
        LinearSystem([*chain, "a1 >= 1"]).count()


@each_method
def test_constants_may_have_any_length(method):
    n = 10**5000
    assert LinearSystem.from_matrices(le=([[1, 1, 1]], n)).count(method=method) == comb(n + 3, 3)


def test_an_unknown_method_is_refused():
    with pytest.raises(InputError, match="elimination"):
        LinearSystem("x <= 1").count(method="latte")


@each_method
def test_the_options_reach_the_engines(method):
    with pytest.raises(LimitError, match="max_terms"):
        families.magic_squares(4).graded_series(method=method, max_terms=3)


def test_a_checkpoint_serves_its_own_question_only(tmp_path):
    path, system = tmp_path / "run.json", families.magic_squares(4)
    with pytest.raises(LimitError):
        system.graded_series(checkpoint=path, max_terms=20)
    with pytest.raises(InputError, match="checkpoint"):
        system.graded_series([1] * 17, checkpoint=path)
    assert system.graded_series(checkpoint=path).coefficients(4) == [1, 8, 48, 200]
