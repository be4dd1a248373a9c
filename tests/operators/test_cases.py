"""Inputs whose answers were found without the library. Each case names its source."""

import json
import random
import re
from pathlib import Path

import pytest
import sympy

import macmahon
from tests.operators.definition import PRIME, residue, value

CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("cases.json").read_text())}
ERRORS = {"ZeroDivisionError": ZeroDivisionError}


def coordinate(name):
    return random.Random(name).randrange(2, PRIME)


def value_of_text(text):
    """The value at a random point modulo a prime, as SymPy reads the text."""

    def walk(expr):
        if expr.is_Atom:
            return coordinate(expr.name) if expr.is_Symbol else residue(expr)
        if expr.is_Pow:
            return pow(walk(expr.base), int(expr.exp), PRIME)
        return int(expr.func(*map(walk, expr.args))) % PRIME

    symbols = {name: sympy.Symbol(name) for name in re.findall(r"[a-z]\w*", text)}
    return walk(sympy.parse_expr(text.replace("^", "**"), symbols))


def value_of_element(element):
    point, total = [coordinate(name) for name in element.field.names], 0
    for numerator, denominator in element.summands:
        fraction = sum(value(point, m, c) for m, c in numerator.items())
        for m, c, e in denominator:
            fraction = fraction * pow(1 - value(point, m, c), -e, PRIME) % PRIME
        total += fraction
    return total % PRIME


def answer(case, **options):
    field = macmahon.IteratedLaurentField(case["field"])
    return getattr(macmahon, case["operator"])(case["eliminate"])(field(case["input"]), **options)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "expected" in case])
def test_the_sum_and_the_single_fraction_are_the_known_answer(name):
    result = answer(CASES[name])
    assert value_of_element(result) == value_of_text(CASES[name]["expected"])
    assert value_of_element(result.simplify()) == value_of_element(result)


@pytest.mark.parametrize("algorithm", ["partial-fractions", "elliott"])
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "error" in case])
def test_what_has_no_answer_is_refused(name, algorithm):
    error = CASES[name]["error"]
    with pytest.raises(ERRORS.get(error) or getattr(macmahon, error)):
        answer(CASES[name], algorithm=algorithm)
