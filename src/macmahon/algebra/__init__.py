"""Orders, fields and their elements, as the paper has them."""

from macmahon.algebra.elements import ElliottRational, LaurentMonomial, LaurentPolynomial
from macmahon.algebra.field import IteratedLaurentField
from macmahon.algebra.laurent_series import IteratedLaurentSeries
from macmahon.algebra.orders import LexOrder, MatrixOrder, MonomialOrder, ReverseLexOrder
from macmahon.algebra.quasipolynomial import Quasipolynomial
from macmahon.algebra.rational_functions import RationalFunction

__all__ = [
    "ElliottRational",
    "IteratedLaurentField",
    "IteratedLaurentSeries",
    "LaurentMonomial",
    "LaurentPolynomial",
    "LexOrder",
    "MatrixOrder",
    "MonomialOrder",
    "Quasipolynomial",
    "RationalFunction",
    "ReverseLexOrder",
]
