"""Combining and specialising a batch at a time, on workers and from checkpoints."""

import json
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from random import Random

import pytest
from sympy import GF

from macmahon import InputError, IteratedLaurentField, LimitError, LinearSystem, StorageError
from macmahon.rational.combining import long_sums, single_fraction


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(single_fraction, "BATCH", 3)
    monkeypatch.setattr(long_sums, "_SPECIALISED_TOGETHER", 1)
    monkeypatch.setattr("macmahon.costs.SHORT_TASK", 1000)


def telescoping(field, seed=0):
    """The sum of ``1/(1 - m_k) - 1/(1 - m_(k+1))`` for ``m_k = x^k·y`` and k below 20, in any order."""
    x, y = field.gens()
    terms = [x**k * y * (1 - x) / ((1 - x**k * y) * (1 - x ** (k + 1) * y)) for k in range(20)]
    return sum(Random(seed).sample(terms, 20)), 1 / (1 - y) - 1 / (1 - x**20 * y)


@pytest.mark.parametrize("base", [{}, {"base": GF(7)}])
def test_batches_add_up_to_one_fraction(base):
    total, expected = telescoping(IteratedLaurentField("x y", **base))
    with ThreadPoolExecutor(2) as threads:
        fraction = total.simplify(executor=threads)
    assert len(fraction.terms) == 1 < len(total.terms)
    assert fraction == expected
    assert (total - expected).simplify(workers=2) == 0


def test_a_simplification_resumes_whatever_the_order_of_its_terms(tmp_path):
    field, path = IteratedLaurentField("x y"), tmp_path / "saved.json"
    for seed in range(30):
        total, expected = telescoping(field, seed)
        try:
            fraction = total.simplify(checkpoint=path, max_terms=12)
            break
        except LimitError:
            fraction = None
    assert seed > 1
    assert fraction == expected


def test_it_shares_the_checkpoint_of_the_call_that_gave_the_sum(tmp_path):
    system, path = LinearSystem("2a >= 3b"), tmp_path / "saved.json"
    function = system.generating_function(checkpoint=path)
    before = json.loads(path.read_text())["content"]
    assert str(function.simplify(checkpoint=path)) == "(1 + a^2*b)/((1 - a)*(1 - a^3*b^2))"
    after = json.loads(path.read_text())["content"]
    assert after["problem"] == before["problem"]
    assert after["jobs"] | before["jobs"] == after["jobs"] != before["jobs"]
    assert system.generating_function(checkpoint=path) == function


def test_it_leaves_a_foreign_file_alone_and_refuses_an_unknown_option(tmp_path):
    (path := tmp_path / "notes.txt").write_text("mine")
    field = IteratedLaurentField("x")
    with pytest.raises(StorageError, match="no macmahon checkpoint"):
        field("1/(1 - x)").simplify(checkpoint=path)
    assert path.read_text() == "mine"
    for series in field("1/(1 - x)"), field.series("1/(1 - x - x^2)"):
        with pytest.raises(InputError, match="no option wrokers"):
            series.simplify(wrokers=2)


def test_specialising_is_saved(tmp_path):
    system, path, stops = LinearSystem(["2a + 3b + 5c <= 400", "a <= b + c"]), tmp_path / "saved.json", 0
    while True:
        try:
            series = system.graded_series([9, 1, 1], method="cones", checkpoint=path, max_terms=10)
            break
        except LimitError:
            stops += 1
            assert stops < 200
    points = [9 * a + b + c for a, b, c in product(range(20), repeat=3) if a <= b + c]
    assert series.coefficients(20) == [points.count(n) for n in range(20)]
    assert (
        sum("results" in job["state"] for job in json.loads(path.read_text())["content"]["jobs"].values())
        == 1
    )
