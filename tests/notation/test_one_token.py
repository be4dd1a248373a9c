"""One token is put into valid constraints, or changed. Python's own grammar says what the result means."""

import ast
import random
import re
import warnings
from fractions import Fraction
from itertools import pairwise, product

import pytest

from macmahon import InputError, LinearSystem

NAMES = ["x", "y", "w", "R", "even", "oo"]
RELATIONS = ["<=", "<", "=", "!=", ">=", ">"]
TOKENS = [
    *NAMES, *RELATIONS, "0", "2", "0.5", "+", "-", "*", "/", "//", "%", "^", "(", ")", "[", "]", "{", "}",
    ";", "and", "or", "not", "in", "abs", "~", "!", "&", ":", "..", "...", "'", "?", "@", "_", "\\in",
    "for", "|",
]  # fmt: skip
IN_PYTHON = {"=": "==", "^": "**", "&": "and", "!": "not", "~": "not", "|": "or", "\\in": "in"}
VALUES = range(-2, 5)


def valid(chance):
    def side():
        x, y = chance.sample("xy", 2)
        return chance.choice(
            [
                f"{x}",
                f"2 * {x} - {y}",
                f"{x} + 1",
                f"3 {x}",
                f"( {x} + {y} ) / 2",
                f"abs ( {x} - {y} )",
                f"{x} % 3",
            ]
        )

    def atom():
        if chance.random() < 0.15:
            return f"{side()} in {{ 1 , 3 }}"
        return f"{side()} {chance.choice(RELATIONS)} {chance.choice([side(), '2', '3'])}"

    shape = chance.choice(["A", "A ; A", "A and A", "A or A", "not ( A ) ; A", "( A or A ) and A"])
    return re.sub("A", lambda _: atom(), shape).split()


def in_python(tokens):
    """The statements as expressions of Python, with products written out and every number exact."""
    words, in_set = [], False
    tokens = [] if tokens[0] in ("%", "//") else tokens[: len(tokens) - (tokens[-1] == "//")]  # comments
    for before, token in pairwise(["", *(IN_PYTHON.get(token, token) for token in tokens)]):
        in_set = in_set or (before, token) == ("in", "{")
        if not in_set:
            token = {"[": "(", "{": "(", "]": ")", "}": ")"}.get(token, token)
        in_set = in_set and token != "}"
        ends = before in (*NAMES, *")]}") or before[:1].isdigit()
        words += ["*"] * (ends and token in (*NAMES, "abs", "("))
        words.append(f"F('{token}')" if token[0].isdigit() else token)
    text = re.sub(r"\{ F\('(\d)'\) \.\.+ F\('(\d)'\) \}", r"range(\1, \2 + 1)", " ".join(words))
    text = re.sub(r"(and|;)( and| ;)+", lambda run: ";" if ";" in run[0] else "and", text)
    text = re.sub(r"(^|\( )(?:and|;)|(?:and|;)( \)|$)", r"\1\2", text)
    while (inner := re.sub(r"\(((?:[^()]|\([^()]*\))*);", r"(\1 and", text)) != text:
        text = inner
    return [statement.strip() for statement in text.split(";") if statement.strip()]


def check(seed):
    """Whether the changed text was read in silence."""
    chance = random.Random(seed)
    tokens = valid(chance)
    place, token = chance.randrange(len(tokens) + 1), chance.choice(TOKENS)
    tokens[place : place + chance.randrange(2)] = [token]
    text = " ".join(tokens)
    try:
        with warnings.catch_warnings(action="error"):
            names = LinearSystem(text).variables
    except (InputError, Warning):
        return False
    assert set(names) <= {"x", "y", token} and all(name.isalpha() for name in names), text
    if not set(names) <= set(NAMES):  # a word of the grammar, where only a name makes sense
        place -= tokens[place - 1 : place] == [token]
        tokens[place], names = "w", ["w" if name == token else name for name in names]
        assert token in ("in", "or", "not", "for", "and", "abs"), text
    system = LinearSystem([text, *(f"-2 <= {name} <= 4" for name in LinearSystem(text).variables)])
    code = [compile(ast.parse(statement, mode="eval"), text, "eval") for statement in in_python(tokens)]
    expected = [
        point
        for point in product(VALUES, repeat=len(names))
        if all(eval(c, {"F": Fraction, **dict(zip(names, map(Fraction, point)))}) for c in code)
    ]
    assert list(system.solutions()) == expected, text
    return True


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "seeds", [range(2000), pytest.param(range(2000, 20_000), marks=pytest.mark.hard)], ids=str
)
def test_one_token_is_refused_or_warned_of_or_means_what_it_says(seeds):
    assert sum(map(check, seeds)) > len(seeds) // 20
