import copy
import json
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from flint import fmpq

from macmahon import (
    InputError,
    IteratedLaurentField,
    LexOrder,
    LimitError,
    Limits,
    MatrixOrder,
    MonomialOrder,
    StorageError,
    load,
    save,
)
from macmahon.storage import dumps, loads
from tests.storage.fuzz_targets import MEMBERS

ROOT_TWO = sympy.QQ.algebraic_field(sympy.sqrt(2))


def test_version_1_is_still_read_and_is_still_what_is_written():
    result = load(path := Path(__file__).with_name("result-1.json"))
    assert result["numbers"] == [292, Fraction(-3, 4)]
    assert result["series"] == IteratedLaurentField("x y")("(1 + x^2*y/2)/((1 - x)^2*(1 + 3*y^2/x^3)) + 5/x")
    modular = IteratedLaurentField("x y", order=LexOrder(), base=sympy.GF(7))
    assert result["modular"] == modular("-1/(1 - 2*x/y)")
    algebraic = IteratedLaurentField("x", order=MatrixOrder([[-1]]), base=ROOT_TWO)
    assert result["algebraic"] == algebraic((1 + sympy.sqrt(2) / 3) * sympy.Symbol("x"))
    assert [result["halves"](n) for n in (0, 1, 2, 10**30)] == [1, 1, 2, 5 * 10**29 + 1]
    del result["halves"]  # any fraction with its coefficients would do
    written = json.loads(path.read_text())
    del written["result"]["members"]["halves"]
    assert json.loads(dumps(result)) == written


@pytest.mark.parametrize("order", [None, LexOrder(), MatrixOrder([[1, -2, 0], [0, 1, 0], [0, 0, -1]])])
@pytest.mark.parametrize("base", [None, sympy.GF(5), ROOT_TWO])
@pytest.mark.parametrize("text", ["0", "λ", "λ/3 - y", "1/(λ - 2*x[1,2])^3 + y/(1 - y^(10^40))"])
def test_an_element_comes_back_with_its_field_type_and_terms(order, base, text, tmp_path):
    element = IteratedLaurentField("λ x[1,2] y", order=order, base=base)(text)
    save(element, tmp_path / "saved.json")
    loaded = load(tmp_path / "saved.json")
    assert (loaded.field, type(loaded), loaded.summands) == (element.field, type(element), element.summands)


def test_integers_of_any_length_come_back():
    element = IteratedLaurentField("x")("7^6000/(1 - x^(10^5000))")
    numbers = [-(10**5000), Fraction(1, 3**10000), fmpq(4, 2)]
    assert loads(dumps([element, *numbers])) == [element, *numbers[:2], 2]


@pytest.mark.parametrize("text", ["0", "5*q^2 + 1/(1 - q)", "1/((1 - q^1009)*(1 - q^1013))"])
def test_a_quasipolynomial_comes_back_with_its_start(text):
    formula = IteratedLaurentField("q")(text).quasipolynomial()
    loaded = loads(dumps(formula))
    assert (loaded, loaded.start) == (formula, formula.start)


class Backwards(LexOrder):
    def key(self, exponents):
        return tuple(-e for e in exponents)


def test_an_order_of_ones_own_must_be_handed_in_and_must_fit():
    element = IteratedLaurentField("x", order=Backwards())("1/(1 - x)")
    assert loads(dumps(element), order=Backwards()) == element
    for order, cause in [
        (None, "'Backwards'.*order="),
        (MonomialOrder, "order="),
        (LexOrder(), "another order"),
    ]:
        with pytest.raises(StorageError, match=cause):
            loads(dumps(element), order=order)


def document(result):
    return json.dumps({"format": "macmahon-result", "version": 1, "result": result})


def places(data):
    """Each container inside JSON data, with each of its keys."""
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield data, key
        yield from places(data[key])


@pytest.mark.parametrize("name", MEMBERS)
def test_a_value_of_the_wrong_type_or_a_missing_or_extra_member_is_refused(name):
    data, texts = copy.deepcopy(MEMBERS[name]), []
    for container, key in list(places(data)):
        right = container[key]
        for wrong in (None, True, 1.0, {"a": 1}, "1" if isinstance(right, int) else 1):
            container[key] = wrong
            texts.append(document(data))
        if isinstance(container, dict):
            del container[key]
            texts.append(document(data))
            container.update({key: right, "extra": 1})
            texts.append(document(data))
            del container["extra"]
        container[key] = right
    for text in texts:
        with pytest.raises(StorageError):
            loads(text)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"1/2"', '"2/4"', r"terms\[0\].numerator\[1\].*lowest terms"),
        ('"1/2"', '"1/0"', "lowest terms"),
        ('"1/2"', '"1 2"', "lowest terms"),
        ('"1/2"', '"0"', "coefficient 0"),
        ("[2, 1]", "[0, 0]", "twice"),
        ("[2, 1]", "[2]", "one integer exponent"),
        ("[1, 0]", "[0, 0]", "not small"),
        ("[1, 0]", "[-1, 0]", "not small"),
        ('"power": 2', '"power": 0', "positive"),
        ('"power": 2', '"power": 2, "power": 3', "same key twice"),
        ('"y"', '"x"', "damaged"),
        ('"y"', '"y;z"', "damaged"),
        ('"version": 1', '"version": 4', "Upgrade"),
        ("macmahon-result", "macmahon-checkpoint", "no macmahon result"),
        ("}]}}", "}]}", "damaged"),
    ],
)
def test_a_file_that_could_not_have_been_written_is_refused_with_its_cause(old, new, cause):
    text = document(MEMBERS["series"])
    assert old in text
    with pytest.raises(StorageError, match=cause):
        loads(text.replace(old, new))


@pytest.mark.parametrize(
    "thing",
    [0.5, True, "x", None, {1: 2}, IteratedLaurentField("x").series("exp(x)")],
    ids=lambda thing: type(thing).__name__,
)
def test_what_is_no_result_is_refused_and_harms_no_file(thing, tmp_path):
    save(1, path := tmp_path / "saved.json")
    with pytest.raises(InputError, match="cannot be saved"):
        save([thing], path)
    assert load(path) == 1


def test_a_file_that_is_missing_or_past_a_limit_is_refused(tmp_path):
    with pytest.raises(StorageError, match="No such file"):
        load(path := tmp_path / "saved.json")
    save([[[1]]], path)
    for name, bound in (("input_size", 20), ("nesting", 2)):
        with Limits(**{name: bound}), pytest.raises(LimitError, match=name):
            load(path)
