"""The weight of isl's piecewise quasi-polynomial is the summand of its domain."""

import pickle
import random
from fractions import Fraction
from itertools import product

import pytest

from macmahon import InputError, LinearSystem, NotationWarning, verify
from macmahon.cli import main

FACTORS = {
    "{i}": lambda i, j, n: i,
    "{j}^2": lambda i, j, n: j * j,
    "n": lambda i, j, n: n,
    "2/3": lambda i, j, n: Fraction(2, 3),
    "(-1 + 2{i})": lambda i, j, n: 2 * i - 1,
    "-{j}^2": lambda i, j, n: -j * j,
    "({i} - ({j} - n))^2": lambda i, j, n: (i - j + n) ** 2,
    "floor((n + {i})/2)": lambda i, j, n: (n + i) // 2,
    "[({j})/3]^2": lambda i, j, n: (j // 3) ** 2,
    "(2{i} mod 3)": lambda i, j, n: 2 * (i % 3),
}
CONDITIONS = {
    "{i} <= {j}": lambda i, j, n: i <= j,
    "({i} + {j} > n or {i} < 0)": lambda i, j, n: i + j > n or i < 0,
    "exists (e : {i} = 2e)": lambda i, j, n: i % 2 == 0,
    "n >= 2": lambda i, j, n: n >= 2,
}
SQUARES = "[n] -> { [i] -> i^2 : 0 <= i <= n }"


def random_piece(chance):
    """The text of a piece, and the sum of its weights as a function of n."""
    space, (i, j) = chance.choice(["", "", "A"]), chance.sample("ijk", 2)
    first, second, third = chance.choices(list(FACTORS), k=3)
    condition = chance.choice(list(CONDITIONS))
    text = (
        f"{space}[{{i}}, {{j}}] -> ({first} * {second} - {third}) : -2 <= {{i}}, {{j}} <= n and {condition}"
    )

    def total(n):
        points = [(*p, n) for p in product(range(-2, n + 1), repeat=2) if CONDITIONS[condition](*p, n)]
        return sum(FACTORS[first](*p) * FACTORS[second](*p) - FACTORS[third](*p) for p in points)

    return text.format(i=i, j=j), total


@pytest.mark.parametrize("seed", range(12))
def test_a_random_text_has_the_sum_of_an_enumeration(seed):
    chance = random.Random(seed)
    pieces = [random_piece(chance) for _ in range(1 + seed % 3)]
    text, n = f"[n] -> {{ {'; '.join(text for text, _ in pieces)} }}", chance.randint(-1, 4)
    S, expected = LinearSystem(text, let={"n": n}), sum(total(n) for _, total in pieces)
    assert S.sum() == LinearSystem(str(S)).sum() == expected
    assert pieces[1:] or LinearSystem(text).sum()(n) == expected


def test_the_weight_survives_printing_pickling_and_verifying():
    S = LinearSystem(SQUARES)
    for T in S, LinearSystem(str(S)), LinearSystem.read(SQUARES.encode()), pickle.loads(pickle.dumps(S)):
        assert (T, T.summand, T.sum()(10)) == (S, "i^2", 385)
    assert verify(S.sum(), S.sum, seconds=0.2)
    assert "with the summand i^2" in str(verify(S.sum("i"), S.sum, seconds=0.2))
    assert LinearSystem(SQUARES.replace("^2", "^3")) != S


@pytest.mark.filterwarnings("error")
def test_an_integral_and_a_series_take_the_weight_without_a_warning():
    S = LinearSystem(SQUARES, let={"n": 3})
    assert S.integral() == 9
    assert verify(9, S.integral)
    assert S.graded_series(summand=S.summand).coefficients(5) == [0, 1, 4, 9, 0]


@pytest.mark.parametrize(
    "question", ["count", "volume", "graded_series", "ehrhart_series", "generating_function", "sample"]
)
def test_a_question_that_leaves_the_weight_out_warns(question):
    with pytest.warns(NotationWarning, match="weight in the text is ignored"):
        getattr(LinearSystem(SQUARES, let={"n": 3}), question)()


def test_overlapping_pieces_add_their_weights_and_keep_each_point_once():
    S = LinearSystem("{ [i] -> i : 0 <= i <= 3; [j] -> 2j : 2 <= j <= 5 }")
    assert (S.sum(), S.sum(1), S.integral()) == (6 + 28, 6, Fraction(9, 2) + 21)
    assert S.graded_series(summand=S.summand).coefficients(7) == [0, 1, 6, 9, 8, 10, 0]
    with pytest.raises(InputError, match="must be a polynomial"):
        S.ehrhart_series(summand=S.summand)


def test_a_formula_in_parameters_alone_is_read_back():
    text = format(LinearSystem("2x + 3y <= n", parameters="n").count(), "isl")
    f = LinearSystem(text).sum()
    assert [f(n) for n in range(-2, 9)] == [
        sum(2 * x + 3 * y <= n for x, y in product(range(5), repeat=2)) for n in range(-2, 9)
    ]


def test_a_tuple_after_the_arrow_still_makes_a_map():
    for target in "[j]", "S[j]":
        S = LinearSystem(f"{{ [i] -> {target} : 0 <= j <= i }}")
        assert (S.summand, S.count()(4)) == (None, 5)


def test_the_command_sums_the_weight_unless_it_is_given_another(capsys):
    main(["sum", SQUARES, "--let", "n=3"])
    main(["sum", "i", SQUARES, "--let", "n=3"])
    assert capsys.readouterr().out.split() == ["14", "6"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{ [i] -> k : 0 <= i <= 3 }", "k is in a weight"),
        ("{ [i] -> infty : 0 <= i <= 3 }", "infty is in a weight"),
        ("{ [i] -> j : i = 0; [j] -> j : j = 1 }", "j is in a weight"),
        ("{ [i] -> sqrt(i) : 0 <= i <= 3 }", "A weight is a polynomial"),
        ("{ [i] -> 1/i : 1 <= i <= 3 }", "must be a polynomial"),
        ("{ [i] -> i : i = 0; [i] : i = 1 }", "some have none"),
        ("{ [i] -> i : i = 0; [i] -> [j] : i = j }", "Some parts are maps"),
        ("{ [i] -> max(i, 1) : i = 0; [i] -> max(i, 2) : i = 0 }", "one piece at a time"),
        (["{ [i] -> i : i = 0 }", "{ [i] -> 2 }"], "Two of the texts"),
    ],
)
def test_any_other_weight_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        LinearSystem(text).sum()
