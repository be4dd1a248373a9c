"""What tells the checkpoint of one call from that of another."""

from random import Random

from macmahon.algebra import ElliottRational, IteratedLaurentField, ReverseLexOrder
from macmahon.algebra.orders import matrix_of
from macmahon.errors import LimitError
from macmahon.runtime import Json
from macmahon.terms import Term, encoded


def identity(parts: Json, operand: ElliottRational) -> Json:
    """The operator's parts and its operand. Only an order other than the default is mentioned."""
    field = operand.field
    order = [] if type(field.order) is ReverseLexOrder else [_fingerprint(field)]
    try:
        value = encoded(operand.summands, field.scalars)
    except LimitError:  # a product that is too long to multiply out
        product = operand.value
        assert not isinstance(product, tuple)
        terms = [*(Term(p, ()) for p, _ in product.powers), *product.terms]
        value = [encoded(terms, field.scalars), [e for _, e in product.powers]]
    return [parts, field.names, field.scalars.describe(), value, *order]


def _fingerprint(field: IteratedLaurentField) -> Json:
    """The matrix of an order, or else its class and what it says of a thousand monomials."""
    if (matrix := matrix_of(field.order, len(field.names))) is not None:
        return matrix
    random = Random(0).random
    probes = (tuple(round((2 * random() - 1) * 1.01**k) for _ in field.names) for k in range(1000))
    return [type(field.order).__qualname__, "".join("01"[field.is_after_one(m)] for m in probes)]
