"""Problems as people type them, with answers that were found by other means."""

import json
from pathlib import Path

import pytest

from macmahon import IteratedLaurentField
from macmahon.notation.expressions import parse_expression
from macmahon.notation.tree import names_in

CASES = json.loads(Path(__file__).with_name("typed.json").read_text("utf-8"))


def same(found, expected):
    if expected[0] == "[" or expected.isdigit():
        return found == expected
    field = IteratedLaurentField(sorted(set(names_in(parse_expression(f"{found} + {expected}")))))
    return field(found) == field(expected)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_typed_problem_gets_its_answer_or_a_message(command, case):
    Path("FILE").write_text(case.get("file", ""), "utf-8")
    status, out, err = command(*case["words"])
    if case.get("refused") or (case.get("or_refused") and status):
        assert (status, out) == (2, "") and case.get("says", "") in err
    elif not ("or_says" in case and err and case["or_says"] in err):
        lines = zip(out.splitlines(), case["prints"].splitlines(), strict=True)
        assert status == 0 and all(same(*pair) for pair in lines)


def test_solutions_are_listed_one_on_each_line(command):
    assert command("solutions", "x + 2y = 5").out == "[1, 2]\n[3, 1]\n[5, 0]\n"
    assert command("solutions", "x > y", "--terms", "2", "--format", "mathematica").out == "{1, 0}\n{2, 0}\n"


def test_show_gives_the_system_apart_from_the_answer(command):
    _, out, err = command("count", "x_1 + x_2 = 3", "x_i <= 2 for i = 1..2", "--show")
    assert (out, err.splitlines()[:3]) == ("2\n", ["x_1 <= 2", "x_2 <= 2", "x_1 + x_2 = 3"])


def test_a_factor_that_expands_backwards_is_named(command):
    assert "--field" in (err := command("omega", "1/((1 - x/y)*(1 - l*y))", "--ge", "l").err) and "x/y" in err
    assert not command("omega", "1/((1 - x/y)*(1 - l*y))", "--ge", "l", "--field", "l y x").err


def test_terms_respect_the_limit_on_memory(command):
    status, _, err = command("series", "a <= b <= c", "--terms", "4000000", "--limit", "memory=20M")
    assert status == 2 and "memory" in err


def test_a_range_in_let_gives_one_answer_for_each_value(command):
    out = command("count", "x_1 + x_2 + ... + x_k = n", "--let", "k=1..3", "--let", "n=4").out
    assert out == "k = 1: 1\nk = 2: 5\nk = 3: 15\n"
    assert command("count", "-f", "-", "--let", "m=0..1,n=2..3", stdin=b"m <= x <= n").out.splitlines() == [
        f"m = {m}, n = {n}: {n - m + 1}" for m in (0, 1) for n in (2, 3)
    ]


@pytest.mark.parametrize(
    "words", [["k"], ["k=3..1"], ["k=1/2"], ["k=1", "--let", "k=2"], ["k=1..2", "--checkpoint", "a"]]
)
def test_a_faulty_let_is_refused(command, words):
    assert command("count", "x <= k", "--let", *words)[:2] == (2, "")
