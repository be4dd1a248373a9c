"""The laws hold for each built-in order, for the order in the manual, and for each kind of base."""

import doctest
import subprocess
import sys
from pathlib import Path

import pytest
import sympy
from hypothesis import HealthCheck, given, reject, settings
from hypothesis import strategies as st

from macmahon import (
    InputError,
    IteratedLaurentField,
    LexOrder,
    LimitError,
    Limits,
    MatrixOrder,
    MonomialOrder,
)
from macmahon.laws import Laws, of_fractions, of_operators, of_series, orders


def order_of_the_manual():
    page, scope = (Path(__file__).parents[2] / "docs" / "orders.md").read_text(encoding="utf-8"), {}
    for example in doctest.DocTestParser().get_examples(page):
        exec(example.source, scope)
        if "RootTwoOrder" in scope:
            return scope["RootTwoOrder"]()
    raise AssertionError("The manual no longer defines RootTwoOrder.")


class TestReverseLex(Laws):
    examples = 15


@pytest.mark.hard
class TestLex(Laws):
    order, examples = LexOrder(), 10


@pytest.mark.hard
class TestMatrix(Laws):
    order, examples = MatrixOrder([[1, 2, 1], [0, -1, 0], [1, 0, 0]]), 10


class TestRootTwo(Laws):
    order, examples = order_of_the_manual(), 10


@pytest.mark.hard
class TestCharacteristicTwo(Laws):
    base, examples = sympy.GF(2), 10


class TestCharacteristicFive(Laws):
    base, examples = sympy.GF(5), 10


@pytest.mark.hard
class TestNumberField(Laws):
    base, examples = sympy.QQ.algebraic_field(sympy.sqrt(2)), 8


def laws_for(key):
    order = type("Broken", (MonomialOrder,), {"key": staticmethod(key)})()
    return type("BrokenLaws", (Laws,), {"order": order})()


@pytest.mark.parametrize(
    ("key", "words"),
    [(sum, "not a total order"), (lambda e: (sum(map(abs, e)), e), "not compatible with multiplication")],
)
@pytest.mark.parametrize("law", [law.__name__ for law in (*of_series.LAWS, *of_operators.LAWS)])
def test_every_law_fails_for_an_order_that_is_plainly_broken(key, words, law):
    with pytest.raises(InputError, match=words):
        laws_for(key).test_law(law)


@pytest.mark.parametrize(
    ("key", "law"),
    [
        (lambda e: (e[2] + 2**0.5 * e[1], e[0]), "the_order_is_compatible_with_multiplication"),
        (lambda e: (e[2], e[1], max(-20, min(e[0], 20))), "the_order_is_total"),
    ],
)
def test_a_law_fails_for_an_order_that_breaks_only_far_from_one(key, law):
    laws = laws_for(key)
    IteratedLaurentField("x y z", order=laws.order)
    with pytest.raises(AssertionError, match="The order"):
        laws.test_law(law)


def test_a_law_fails_for_a_wrong_operator(monkeypatch):
    monkeypatch.setattr(of_operators, "CT", of_operators.PT)
    with pytest.raises(AssertionError, match="depends on"):
        Laws().test_law("p1_the_constant_term_is_free_of_its_variable")


def test_hypothesis_is_optional():
    script = (
        "import sys; sys.modules['hypothesis'] = None\n"
        "from macmahon import *\n"
        "print(CT('x')(IteratedLaurentField('x').series('exp(x)')))\n"
        "import macmahon.laws"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert run.stdout == "1\n"
    assert "macmahon[laws]" in run.stderr.splitlines()[-1]


@settings(max_examples=40, suppress_health_check=list(HealthCheck))
@given(orders(3), st.data())
def test_closed_forms_expand_to_their_definition_in_random_orders(order, data):
    K = IteratedLaurentField("x y z", order=order)
    try:
        with Limits(series_steps=10_000):
            of_fractions.a_closed_form_expands_to_the_series_of_the_definition(K, data.draw)
    except LimitError:
        reject()
