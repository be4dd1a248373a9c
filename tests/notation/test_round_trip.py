from hypothesis import given, settings
from hypothesis import strategies as st

from macmahon import IteratedLaurentField, LexOrder, ReverseLexOrder
from tests.notation.test_printing import TERMS


@given(TERMS, st.sampled_from([ReverseLexOrder(), LexOrder()]))
@settings(max_examples=60)
def test_printing_and_then_parsing_gives_the_same_element(terms, order):
    field = IteratedLaurentField("λ E x[1,2]", order=order)
    element = field.from_terms(terms)
    assert field(str(element)) == element
