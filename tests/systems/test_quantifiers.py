"""Quantifiers, against a search over their witnesses and against isl."""

import warnings
from itertools import product
from operator import mul
from random import Random

import pytest

from macmahon import InputError, LimitError, Limits, LinearSystem, NotationWarning

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")
isl = pytest.importorskip("islpy")


def formula(random, names, depth):
    """Text, and its truth at a point. Each bound name has a range, so that a search settles it."""
    if depth and random.random() < 0.85:
        bound, low, high = (
            [f"{letter}{depth}" for letter in "uv"[: random.randint(1, 2)]],
            random.randint(-2, 1),
            4,
        )
        text, holds = formula(random, [*names, *bound], depth - 1)
        ranges = " and ".join(f"{low} <= {name} <= {high}" for name in bound)
        values = [dict(zip(bound, point)) for point in product(range(low, high + 1), repeat=len(bound))]
        if random.random() < 0.6:
            return f"(exists {', '.join(bound)}: {ranges} and {text})", lambda p: any(
                holds(p | v) for v in values
            )
        free = " in Z" * (low < 0 and len(bound) == 1)
        return f"(forall {', '.join(bound)}{free}: ({ranges}) implies {text})", lambda p: all(
            holds(p | v) for v in values
        )
    parts = [atom(random, names) for _ in range(random.randint(1, 2))]
    word, join = random.choice([("and", all), ("or", any)])
    return f"({f' {word} '.join(text for text, _ in parts)})", lambda p: join(holds(p) for _, holds in parts)


def atom(random, names):
    row, constant = {name: random.randint(-3, 3) for name in names}, random.randint(-4, 4)
    form = " + ".join(f"({c})*{name}" for name, c in row.items()) + f" + ({constant})"
    text, holds = random.choice(
        [
            (f"{form} >= 0", lambda v: v >= 0),
            (f"{form} = 0", lambda v: v == 0),
            (f"{form} = 0", lambda v: v == 0),
            (f"{form} != 0", lambda v: v != 0),
            (f"({form})/2 < 1/3", lambda v: 3 * v < 2),
            (f"({form}) % 3 = 1", lambda v: v % 3 == 1),
            (f"abs({form}) <= 1", lambda v: abs(v) <= 1),
        ]
    )
    return text, lambda p: holds(sum(c * p[name] for name, c in row.items()) + constant)


def compare(seed):
    random = Random(seed)
    names = ["x", "y"][: random.randint(1, 2)]
    text, holds = formula(random, names, 1 + seed % 2)
    S = LinearSystem([text, *(f"0 <= {name} <= 6" for name in names)], variables=names)
    expected = [p for p in product(range(7), repeat=len(names)) if holds(dict(zip(names, p)))]
    assert list(S.solutions()) == expected, text
    assert S.count() == S.count(method="cones") == len(expected), text


@pytest.mark.parametrize(
    "seed", [*range(40), *(pytest.param(s, marks=pytest.mark.hard) for s in range(40, 120))]
)
def test_a_random_formula_has_the_solutions_of_a_search(seed):
    compare(seed)


@pytest.mark.parametrize("seed", range(30))
def test_a_projection_has_the_points_that_isl_gives_it_as_written_and_as_printed(seed):
    random = Random(seed)
    a, b, c, d = (random.randint(1, 5) for _ in range(4))
    written = (
        f"{{ [i, j] : exists u, v : -3 <= u <= 4 and {a}v <= u + 9 and v >= -2 and i = {b}u + {c}v "
        f"and u <= {d}j <= u + {random.randint(0, 6)} }}"
    )
    points = []
    isl.Set(written).foreach_point(
        lambda p: points.append(tuple(p.get_coordinate_val(isl.dim_type.set, k).to_python() for k in (0, 1)))
    )
    for text in written, str(isl.Set(written)):
        assert list(LinearSystem(text).solutions()) == sorted(points)


@pytest.mark.parametrize("seed", range(20))
def test_a_semigroup_has_the_gaps_of_a_sieve(seed):
    random, scale = Random(seed), 1 + (seed % 4 == 0)
    coins = [scale * c for c in random.sample(range(2, 40), random.randint(2, 4))]
    members = {coins[0] + 3}  # the first coin is used at least once
    for n in range(400):
        members |= {n + c for c in coins if n in members}
    names = [f"a{i}" for i in range(len(coins))]
    total = " + ".join(f"{c}*{name}" for c, name in zip(coins, names))
    S = LinearSystem([f"not exists {', '.join(names)}: n - 3 = {total} and a0 > 0", "n < 400"])
    gaps = [n for n in range(400) if n not in members]
    assert (S.count(), S.sum("n"), S.maximize("n").value) == (len(gaps), sum(gaps), max(gaps))
    assert LinearSystem(str(S)).count() == len(gaps)


@pytest.fixture
def slow_isl(monkeypatch):
    """isl gives up at once, wherever there is another way."""
    monkeypatch.setattr("macmahon.costs.FEW_ISL_OPERATIONS", 1)
    monkeypatch.setattr("macmahon.costs.isl_operations", lambda work: 0)


@pytest.mark.parametrize("seed", range(200, 240))
def test_a_listed_image_has_the_solutions_of_a_search(seed, slow_isl):
    compare(seed)


@pytest.mark.parametrize("operations", range(10, 400, 13))
def test_isl_may_run_out_of_operations_at_any_step(operations, monkeypatch):
    monkeypatch.setattr("macmahon.costs.FEW_ISL_OPERATIONS", operations)
    S = LinearSystem("exists a, b: x = 3a + 5b and a <= b <= 2")
    assert [x for (x,) in S.solutions()] == sorted({3 * a + 5 * b for b in range(3) for a in range(b + 1)})


def compare_image_of_polyhedron(seed):
    random = Random(seed)
    coins, sign = [random.randint(1, 9) * (1 + seed % 2) for _ in "abc"], random.choice([1, 1, -1])
    rows = [[random.randint(-2, 2) for _ in "abc1"] for _ in range(random.randint(1, 2))]
    tests = {">= 0": lambda v: v >= 0, "> 0": lambda v: v > 0, "= 0": lambda v: not v}
    tests["= 0 mod 3"] = lambda v: not v % 3
    relations = random.choices(list(tests), k=len(rows))
    body = ["({})*a + ({})*b + ({})*c + ({}) {}".format(*row, r) for row, r in zip(rows, relations)]
    body += ["({})*x = {}a + {}b + {}c".format(sign, *coins), "a >= 0", "b >= 1", "c >= 0"]
    image = {
        sign * sum(map(mul, coins, point))
        for point in product(
            range(60 // coins[0] + 1), range(1, 60 // coins[1] + 1), range(60 // coins[2] + 1)
        )
        if all(tests[r](sum(map(mul, row, (*point, 1)))) for row, r in zip(rows, relations))
    }
    is_negated = seed % 3 == 0
    text = f"{'not ' * is_negated}exists a, b, c: {' and '.join(body)}"
    found = LinearSystem([text, "-60 <= y <= 60", "x = y"], free="x")  # x itself has no bound to list it by
    assert [x for x, _ in found.solutions()] == [x for x in range(-60, 61) if (x in image) != is_negated]


@pytest.mark.parametrize("seed", range(30))
def test_the_image_of_a_polyhedron_on_a_line_is_that_of_a_search(seed, slow_isl):
    compare_image_of_polyhedron(seed)


@pytest.mark.parametrize(
    ("rows", "holds"),
    [
        ("a, b, c <= 9", lambda *point: max(point) <= 9),
        ("a < b < c", lambda a, b, c: a < b < c),
        ("a != b", lambda a, b, c: a != b),
    ],
)
def test_large_coins_with_conditions_make_the_sums_of_a_search(rows, holds):
    points = product(range(30), range(22), range(15))
    sums = {101 * a + 137 * b + 211 * c for a, b, c in points if holds(a, b, c)}
    S = LinearSystem([f"exists a, b, c: n = 101a + 137b + 211c and {rows}", "n < 3000"])
    assert S.count() == len(sums.intersection(range(3000)))


def test_two_coins_have_sylvesters_gaps_and_five_the_published_frobenius_number():
    S = LinearSystem("not exists a, b: n = 100003a + 100019b")
    assert (S.count(), S.maximize("n").value) == (100002 * 100018 // 2, 100003 * 100019 - 100003 - 100019)
    cuww = LinearSystem("not exists a, b, c, d, e: n = 12223a + 12224b + 36674c + 61119d + 85569e")
    assert cuww.maximize("n").value == 89643481  # Aardal and Lenstra's instance cuww1


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("exists a, b: x = 3a + 5b", {}, [0, 3, 5, 6]),
        ("exists a, b: x = 3a + 5b", {"free": "b"}, range(8)),
        ("exists a in Z, b in Z: x = 4a + 6b", {}, [0, 2, 4, 6]),
        ("exists a, b: a >= -1 and x = 3a + 5b", {}, [0, 2, 3, 5, 6, 7]),
        ("exists y: x >= y - 5 and y <= x + 9", {}, range(8)),
        ("∀ k: x != 2k + 4", {}, [0, 1, 2, 3, 5, 7]),
        (r"\forall k \in \mathbb{Z}: x \neq 2k + 4", {}, [1, 3, 5, 7]),
        ("forall k: -2 <= k <= 3 implies x + k >= 3", {}, [5, 6, 7]),
        ("exists u, v: x = 2u + 0v and v = u + 1", {}, [0, 2, 4, 6]),
        ("exists y: x >= y - 5", {}, range(8)),
        ("x >= 2 and forall k: k >= x or 2k < x + 3", {}, [2, 3, 4]),
        ("exists k >= -1: x = 2k + 5", {}, [3, 5, 7]),
        ("exists a, b > 0: x = 2a + 3b", {}, [5, 7]),
        ("exists a > 0, b != 1: x = 4a + b", {}, [4, 6, 7]),
        ("forall k <= m: x != 2k", {"let": {"m": 2}}, [1, 3, 5, 6, 7]),
        ("∄ k: x = 3k", {}, [1, 2, 4, 5, 7]),
        (r"x = 0 \lor (\nexists k: x = 3k)", {}, [0, 1, 2, 4, 5, 7]),
        ("∀y∃z: y <= 3 ⇒ x + y >= 2z + 3", {}, range(3, 8)),
        ("exists z forall y: y > 1 or x + y = 2z + 2y or x = 3z", {}, [0, 3, 6]),
    ],
)
def test_a_bound_name_has_the_sign_that_an_unknown_would(text, options, expected):
    S = LinearSystem([text, "x <= 7"], **options)
    assert [x for (x,) in S.solutions()] == [x for (x,) in LinearSystem(str(S)).solutions()] == list(expected)


def test_a_forced_name_keeps_either_sign_and_says_so_where_that_matters():
    with pytest.warns(NotationWarning, match="y is forced"):
        assert LinearSystem("x <= 7; exists y: x = 2y + 3").count() == 4
    with warnings.catch_warnings(action="error"):
        assert LinearSystem("x <= 7; exists y: x = 2y + 1").count() == 4
        assert LinearSystem("x <= 7; exists y: y >= 0 and x = 2y + 3").count() == 3


def test_an_image_that_the_default_sign_cuts_gets_a_warning_and_its_gaps_get_none():
    with pytest.warns(NotationWarning, match="x is compared with a negative number"):
        assert LinearSystem("exists i, j: i, j <= 3 and x = i - j").count() == 4
    with pytest.warns(NotationWarning, match="x is compared with a negative number"):
        assert LinearSystem("exists i: i <= 3 and x + i < 0").count() == 0
    sums = {3 * a + 5 * b for b in range(9) for a in range(b + 1)}
    with warnings.catch_warnings(action="error"):
        gaps = LinearSystem("x <= 40; not (exists a, b: x = 3a + 5b and a <= b)")
        assert [x for (x,) in gaps.solutions()] == sorted(set(range(41)) - sums)


def test_an_absolute_value_under_a_quantifier_frees_its_name_as_it_does_elsewhere():
    with pytest.warns(NotationWarning, match="x is taken to be free"):
        assert LinearSystem("exists y: |x| <= y <= 3").count() == 7


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("forall i: x_i >= 1", all),
        ("∄ i: x_i = 0", all),
        ("exists i < j: x_i = x_j", lambda x: len(set(x)) < 3),
        ("forall i < j: x_i <= x_j", lambda x: list(x) == sorted(x)),
        ("exists i >= 2: x_i = 0", lambda x: 0 in x[1:]),
        ("∀i ∃k: x_i = 2k", lambda x: not any(c % 2 for c in x)),
        ("∃k ∀i: x_i = 2k", lambda x: x == (2, 2, 2)),
        ("exists k: (x_i = 2k for i = 1..3)", lambda x: x == (2, 2, 2)),
        ("(exists k: x_i = 2k) for i = 1..3", lambda x: not any(c % 2 for c in x)),
        ("exists k_i: x_i = 2k_i for i = 1..3", lambda x: not any(c % 2 for c in x)),
        ("forall k <= 2: x_i != 2k + 1 for i = 1..3", lambda x: not any(c % 2 for c in x)),
    ],
)
def test_a_quantifier_over_an_index_ranges_over_it(text, holds):
    with warnings.catch_warnings(action="error"):
        S = LinearSystem(["x_1 + x_2 + x_3 = 6", text])
    assert list(S.solutions()) == [x for x in product(range(7), repeat=3) if sum(x) == 6 and holds(x)]


@pytest.mark.parametrize(
    ("text", "warning", "count"),
    [
        ("x <= 10, exists y: x = 2y, y <= 2", "y is quantified in one place", 6 * 3),
        ("x <= 10, exists y: x = 2y where y <= 2", "y is quantified in one place", 6 * 3),
        ("x <= 10, forall y: y <= 3, x != 2y", "y is quantified in one place", 0),
        ("x <= 10; exists x: x = 3", "x is quantified in one place", 11),
        ("x <= 2; exists y: x = y_1 + y_2", "binds y, which is not in its constraint", 1 + 2 + 3),
        ("x_1 + x_2 = 4; exists k: x_i = 2k for i = 1..2", "k may take another value for each i", 3),
        ("x <= 6; exists k: x = i*k for i = 2..3", "k may take another value for each i", 2),
    ],
)
def test_a_quantifier_that_may_be_meant_to_bind_more_gets_a_warning(text, warning, count):
    with pytest.warns(NotationWarning, match=warning):
        assert LinearSystem(text).count() == count


@pytest.mark.parametrize(
    ("text", "let", "message"),
    [
        ("exists k: x = 2k", {"k": 2}, "k has a value here already"),
        ("x_1 + x_2 = 4; exists i: x_i = 0", {"i": 2}, "i has a value here already"),
        ("x_1 + x_2 = 4; forall i: x_i > 0", {"i": 2}, "i has a value here already"),
        ("for k = 1..2: exists k: x = 2k", None, "k has a value here already"),
        ("exists a < b: x = 3a + 5b", None, "unclear whether exists binds b too"),
        ("x = 2k for some k", None, "Write this quantifier first"),
        ("x >= 3 iff y <= 5", None, "The word iff is not read"),
        ("if x >= 3 then y <= 5", None, "The word (if|then) is not read"),
    ],
)
def test_a_quantifier_or_a_word_with_no_clear_meaning_is_refused(text, let, message):
    with pytest.raises(InputError, match=message):
        LinearSystem(text, let=let)


def test_a_map_counts_each_image():
    f = LinearSystem("[n] -> { S[i] -> [j] : exists k : j = 2k and i <= k <= n }").count()
    assert (f.parameters, f(n=5, i=-2), f(n=1, i=2)) == (("n", "i"), 8, 0)


def test_what_has_no_meaning_or_passes_a_limit_is_refused():
    S = LinearSystem("exists y: 2x <= y and y <= 3")
    for call in S.volume, S.ehrhart_series:
        with pytest.raises(InputError, match="ranges over the integers"):
            call()
    with Limits(cases=20), pytest.raises(LimitError, match="elimination of this quantifier"):
        LinearSystem("exists a, b, c: n = 31a + 47b + 59c and a != b + 40")


@pytest.mark.parametrize(
    ("text", "lines", "values"),
    [
        ("exists y: x <= y <= 3", ["x <= 3"], range(4)),
        ("not exists y: x <= y <= 3", ["x >= 4"], range(4, 10)),
        ("exists y: y >= x", [], range(10)),
        ("exists y, z: x = 3y + 3z and z <= y", ["x >= 0", "x = 0 mod 3"], [0, 3, 6, 9]),
        ("forall y: y <= x", ["0 < 0"], []),
        ("1 < 0 or x > 3", ["x > 3"], range(4, 10)),
        ("1 < 0 or x >= -2", ["x >= -2", "x >= 0"], range(10)),
    ],
)
def test_a_system_prints_no_truism_and_reads_back_with_its_solutions(text, lines, values):
    S = LinearSystem(["x <= 9", text])
    assert str(S) == f"LinearSystem({['x <= 9', *lines]}, variables='x')"
    assert list(S.solutions()) == list(LinearSystem(str(S)).solutions()) == [(x,) for x in values]
