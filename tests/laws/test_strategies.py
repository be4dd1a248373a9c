"""The strategies give what they promise."""

from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from macmahon import IteratedLaurentField
from macmahon.laws import elliott_rationals, monomials, orders, systems


@settings(max_examples=25)
@given(orders(3), st.data())
def test_small_monomials_are_small_in_any_order(order, data):
    monomial = data.draw(monomials(IteratedLaurentField("x y z", order=order), degree=4, small=True))
    assert order.key(monomial.exponents) > order.key((0, 0, 0))
    assert max(map(abs, monomial.exponents)) <= 4


def test_elliott_rational_functions_come_with_repeated_factors():
    strategy, quick = elliott_rationals(IteratedLaurentField("x y z")), settings(phases=[Phase.generate])
    found = find(strategy, lambda f: ")^2" in str(f), settings=quick)
    assert any(e == 2 for term in found.summands for _, _, e in term.denominator)


@settings(max_examples=15)
@given(systems(bounded=True))
def test_a_bounded_system_has_as_many_solutions_as_its_generating_function_has_terms(system):
    assert sum(c for _, c in system.generating_function().support()) == system.count()
