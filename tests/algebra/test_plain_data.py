"""Terms as data, and substitution in every kind of rational function."""

from fractions import Fraction

import pytest

from macmahon import InputError, IteratedLaurentField

K = IteratedLaurentField("x y")


def test_terms_are_read_as_data_and_built_from_it():
    data = [({(1, -1): Fraction(1, 2)}, [((1, 0), 3, 2)])]
    assert K("x/(2*y*(1 - 3x)^2)").to_data() == data
    assert K.from_data([*data, ({(0, 0): 1}, [((0, -1), 1, 1)])]) == K("x/(2*y*(1 - 3x)^2) + 1/(1 - 1/y)")


def test_data_of_another_field_is_refused():
    with pytest.raises(InputError, match="one exponent for each variable"):
        K.from_data([({(1,): 1}, [])])


@pytest.mark.parametrize("build", [K.series, lambda text: K.series(text).simplify()])
def test_a_fraction_with_any_denominator_takes_values(build):
    F = build("(1 + y)/(1 - x - y)")
    assert F.evaluate(x=2, y=Fraction(1, 2)) == -1
    assert F.subs(y="x") == K("(1 + x)/(1 - 2x)")
    with pytest.raises(ZeroDivisionError):
        F.evaluate(x=3, y=-2)
