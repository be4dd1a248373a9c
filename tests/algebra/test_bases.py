import json
import pickle
from math import comb

import pytest
import sympy
from sympy import GF, QQ, I, sqrt

from macmahon import InputError, IteratedLaurentField
from macmahon.algebra.bases import from_description

GENERATORS = [sqrt(2), -sqrt(2), I, sqrt(2) + sqrt(3), sympy.cbrt(2), (1 + sqrt(-3)) / 2, sqrt(2) / 3]
GENERATORS.append(sympy.CRootOf(sympy.Symbol("t") ** 3 - sympy.Symbol("t") - 1, 0))


@pytest.mark.parametrize("generator", GENERATORS, ids=str)
def test_a_number_field_computes_prints_and_comes_back(generator):
    field = IteratedLaurentField("x", base=QQ.algebraic_field(generator))
    [x] = field.gens()
    series = 1 / (1 + field(generator) - x)
    assert field(str(series)) == series == field(series.to_sympy())
    rebuilt = from_description(json.loads(json.dumps(field.scalars.describe())))
    for copy in (pickle.loads(pickle.dumps(series)), IteratedLaurentField("x", base=rebuilt)(series)):
        assert copy == series and hash(copy) == hash(series)
        assert complex(copy.coefficient("x^2")) == pytest.approx(complex(1 + generator) ** -3)


def test_a_cyclotomic_field_splits_its_binomial():
    field = IteratedLaurentField("x", base=QQ.cyclotomic_field(5))
    pole = field("(1 - x)*(1 - alpha*x)*(1 - alpha^2*x)*(1 - alpha^3*x)/(1 - x^5)").simplify()
    assert str(1 / pole) == str(field("1 - alpha^4*x"))
    assert field(pole.to_sympy()) == pole and pole.quasipolynomial().period == 5


def test_conjugate_generators_give_different_fields():
    fields = [IteratedLaurentField("x", base=QQ.algebraic_field(g)) for g in (sqrt(2), -sqrt(2))]
    assert fields[0] != fields[1]
    assert fields[1](fields[0]("sqrt(2)*x")).evaluate(x=1) == sqrt(2)


def test_descriptions_are_stable():
    def describe(base):
        return IteratedLaurentField("x", base=base).scalars.describe()

    assert describe(QQ) == {"kind": "rationals"}
    assert describe(GF(7)) == {"kind": "prime", "characteristic": "7"}
    assert describe(QQ.algebraic_field(sqrt(2))) == {
        "kind": "algebraic",
        "minimal_polynomial": ["-2", "0", "1"],
        "root": 1,
        "generator": "sqrt(2)",
    }


@pytest.mark.parametrize(
    "change",
    [
        {"kind": "real"},
        {"kind": "prime", "characteristic": "6"},
        {"kind": "prime", "characteristic": "x"},
        {"minimal_polynomial": ["-4", "0", "1"]},
        {"minimal_polynomial": []},
        {"root": 2},
        {"generator": "print(1)"},
    ],
)
def test_a_damaged_description_is_refused(change):
    sound = {"kind": "algebraic", "minimal_polynomial": ["-2", "0", "1"], "root": 1, "generator": "sqrt(2)"}
    with pytest.raises(InputError):
        from_description(sound | change)


@pytest.mark.parametrize("base", [sympy.ZZ, sympy.RR, GF(6), "QQ", 7])
def test_a_base_must_be_one_of_the_fields(base):
    with pytest.raises(InputError):
        IteratedLaurentField("x", base=base)


def test_numbers_outside_the_base_are_refused():
    with pytest.raises(InputError, match=r"sqrt\(3\) is not in Q\(sqrt\(2\)\)"):
        IteratedLaurentField("x", base=QQ.algebraic_field(sqrt(2)))("sqrt(3)*x")
    with pytest.raises(ZeroDivisionError):
        IteratedLaurentField("x", base=GF(7))("x/7")
    with pytest.raises(InputError):
        IteratedLaurentField("x", base=GF(7))(GF(5)(3))
    with pytest.raises(InputError, match="cannot name a variable"):
        IteratedLaurentField("I", base=sympy.QQ_I)


@pytest.mark.parametrize("prime", [2, 7, 2**127 - 1])
def test_a_prime_field_reduces_coefficients_but_not_exponents(prime):
    field = IteratedLaurentField("x", base=GF(prime))
    series = field(f"{prime + 1}*x^10/(1 - x)^3")
    assert series.coefficients(5, 10) == [c % prime for c in (1, 3, 6, 10, 15)]
    assert field("(1 + x)^100").coefficients(101) == [comb(100, k) % prime for k in range(101)]
    assert field(GF(prime)(3)) == field(3) and field.base == GF(prime)
    assert hash(series) == hash(series * field("1 + x") / field("1 + x"))
    assert field(IteratedLaurentField("x")(f"1/(1 - {prime}*x)")) == 1


@pytest.mark.parametrize(
    "number", [2 * sympy.cbrt(2), 3 - sympy.sqrt(2) / 5, sympy.CRootOf("x^5 - x - 1", 0) + 1]
)
def test_an_algebraic_number_is_written_as_text_that_means_it(number):
    element = IteratedLaurentField("y", base=sympy.QQ.algebraic_field(number))(number)
    assert abs(eval(format(element, "sympy"), vars(sympy).copy()).evalf(40) - number.evalf(40)) < 1e-35
    for language in ("latex", "maple", "mathematica", "sage"):
        assert "alpha" not in format(element, language) and "2 2" not in format(element, language)


def test_roots_that_agree_to_fifty_digits_are_told_apart():
    for sign in (1, -1):
        root = 1 + sign * sympy.sqrt(2) / 10**50
        element = IteratedLaurentField("y", base=sympy.QQ.algebraic_field(root))(root)
        assert sympy.expand(element.to_sympy() - root) == 0
