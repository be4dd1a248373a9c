"""Sets with logic and functions, against a plain search of a box."""

import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import islice, product
from math import comb, factorial
from random import Random

import pytest

from macmahon import DivergenceError, InputError, LimitError, Limits, LinearSystem, verify
from tests.systems.formulas import formula, points

pytestmark = pytest.mark.filterwarnings("ignore::macmahon.NotationWarning")
NAMES = ["x", "y", "z"]
SEEDS = [*range(18), *(pytest.param(seed, marks=pytest.mark.hard) for seed in range(18, 200))]


def method_for(seed):
    """A forced engine can take minutes on nested floors, which some of the later seeds draw."""
    return [None, "cones", "elimination"][seed % 3] if seed < 40 else None


@pytest.mark.parametrize("seed", SEEDS)
def test_every_question_on_a_bounded_set_agrees_with_a_search(seed):
    names, method = NAMES[: 2 + seed % 2], method_for(seed)
    text, holds = formula(Random(seed), names)
    S = LinearSystem([text, *(f"-2 <= {name} <= 3" for name in names)])
    found = points(holds, -2, 3, len(names))
    assert S.count(method=method) == len(found)
    assert list(S.solutions()) == found
    degrees = Counter(map(sum, found))
    assert S.graded_series(method=method).coefficients(18, start=-7) == [degrees[n] for n in range(-7, 11)]
    G = S.generating_function(method=method)
    monomials = ("*".join(f"{name}^({e})" for name, e in zip(names, x)) for x in found)
    assert G.field(" + ".join(["0", *monomials])) == G
    assert list(LinearSystem(str(S)).solutions()) == found
    assert pickle.loads(pickle.dumps(S)) == S
    assert verify(len(found), S.count)


@pytest.mark.parametrize("seed", SEEDS)
def test_an_unbounded_set_has_the_series_and_the_solutions_of_a_search(seed):
    text, holds = formula(Random(-seed - 1), NAMES[:2])
    S = LinearSystem([text, "x >= 0", "y >= 0"])
    found = sorted((x for x in points(holds, 0, 24, 2) if sum(x) < 25), key=lambda x: (sum(x), x))
    degrees = Counter(map(sum, found))
    assert S.graded_series(method=method_for(seed)).coefficients(25) == [degrees[n] for n in range(25)]
    assert list(islice(S.solutions(), len(found))) == found or sorted(S.solutions()) == sorted(
        everything(holds)
    )
    if any(holds_far_out(holds)):
        with pytest.raises(DivergenceError):
            S.count()
    else:
        assert S.count() == len(everything(holds))


def everything(holds):
    return points(holds, 0, 60, 2)


def holds_far_out(holds):
    """With the small numbers of these formulas, a set that passes 60 has no end."""
    return (max(x) > 60 for x in points(holds, 0, 100, 2))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_dilates_are_those_of_a_search(seed):
    text, holds = formula(Random(seed + 1000), NAMES[:2], floors=False)
    series = LinearSystem([text, "-1 <= x <= 2", "-1 <= y <= 2"]).ehrhart_series()
    assert series.coefficients(6, start=1) == [len(points(holds, -n, 2 * n, 2, n)) for n in range(1, 7)]


def test_huge_constants_cost_nothing():
    n = 10**30
    assert LinearSystem(f"x + y <= {n}; x != y").count() == comb(n + 2, 2) - (n // 2 + 1)
    assert LinearSystem(f"|x| + |y| <= {n}", free="x y").count() == 2 * n * n + 2 * n + 1
    assert LinearSystem(f"1 <= a_i <= {n} for i = 1..12; distinct(a_i, i=1..12)").count() == comb(
        n, 12
    ) * factorial(12)
    assert next(LinearSystem(f"1000003x - 999983y = 1; x >= {n}").solutions())[0] < n + 999983


def test_six_queens_can_be_placed_in_four_ways():
    queens = [
        "1 <= q_i <= 6 for i = 1..6",
        *(f"distinct(q_i {shift}, i=1..6)" for shift in ("", "+ i", "- i")),
    ]
    assert LinearSystem(queens).count() == 4


def test_what_is_subtracted_may_diverge():
    assert LinearSystem("x = y; x != y or x <= 3").count() == 4
    with pytest.raises(DivergenceError, match="opposite directions"):
        LinearSystem("x != 0", free="x").generating_function()


@pytest.mark.parametrize(
    ("question", "cause"), [("ehrhart_series", "floor or a remainder has no dilate"), ("crude", "has logic")]
)
def test_a_question_with_no_meaning_is_refused(question, cause):
    with pytest.raises(InputError, match=cause):
        getattr(LinearSystem("floor(x/2) <= 3 or x = 9"), question)()


def test_too_many_indices_or_cases_are_refused():
    with pytest.raises(LimitError, match="indices"):
        LinearSystem("x_i <= 1 for i = 1..10^9")
    with Limits(cases=50), pytest.raises(LimitError, match="cases"):
        LinearSystem("sum(x_i, i=1..20) = 10^9; x_i <= i or x_i >= 100i for i = 1..20").count()


def test_workers_and_checkpoints_serve_a_set_with_logic(tmp_path):
    S = LinearSystem("x + y + z = 10^9 + 1; distinct(x, 2y, 3z) or x <= 5")
    expected = S.count()
    assert verify(expected, S.count)
    with ThreadPoolExecutor(2) as executor:
        assert S.count(executor=executor) == expected
    assert [S.count(checkpoint=tmp_path / "saved") for _ in "12"] == [expected] * 2


def compare_ranges(seed):
    """A long choice between ranges of x, which may touch or overlap, each perhaps with a condition on y."""
    random, low, texts, tests = Random(seed), 0, [], []
    for _ in range(random.randint(2, 9)):
        low, length, bound = (
            low + random.randint(-(seed % 4 == 0), 3),
            random.randint(0, 4),
            random.randint(0, 5),
        )
        left, right = random.choices(["<", "<="], k=2) if length else ("<=", "<=")
        texts.append(f"({low} {left} 2x {right} {low + length}{f' and y <= {bound}' * (bound < 4)})")
        tests.append((low + (left == "<"), low + length - (right == "<"), bound if bound < 4 else 9))
        low += length
    random.shuffle(texts)
    is_negated = seed % 3 > 0
    S = LinearSystem([f"{'not ' * is_negated}({' or '.join(texts)})", "0 <= x <= 30", "y <= 4"])
    expected = [
        (x, y)
        for x, y in product(range(31), range(5))
        if any(a <= 2 * x <= b and y <= most for a, b, most in tests) != is_negated
    ]
    assert list(S.solutions()) == expected
    assert S.count(method="cones") == len(expected)


@pytest.mark.parametrize("seed", range(30))
def test_a_choice_between_ranges_and_its_denial_have_the_points_of_a_search(seed):
    compare_ranges(seed)


def test_the_gaps_between_many_ranges_have_their_real_length():
    ranges = " or ".join(f"{2 * k} <= 3x < {2 * k + 1}" for k in range(10))
    assert LinearSystem([f"not ({ranges})", "x <= 7"]).volume() == 7 - Fraction(10, 3)
