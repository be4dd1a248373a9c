"""The solver's sums as elements of a field in which they expand as they should."""

from collections.abc import Sequence
from functools import reduce
from math import prod
from operator import mul

from macmahon.algebra import ElliottRational, IteratedLaurentField, MatrixOrder
from macmahon.algebra.core import elliott
from macmahon.rows import unit
from macmahon.systems.answers.gradings import Series
from macmahon.systems.solving.solver import Sums

_MOST_PRODUCTS = 1000  # past this many, combining each block's terms costs less than multiplying them out


def in_variables(names: Sequence[str], series: Series, leader: Sequence[int] = ()) -> ElliottRational:
    return _summed(field_led_by(names, leader), series)


def field_led_by(names: Sequence[str], form: Sequence[int]) -> IteratedLaurentField:
    """The field in which a linear form of the exponents decides first, and the default order breaks ties."""
    if not any(form):
        return IteratedLaurentField(names)
    redundant = next(j for j, c in enumerate(form) if c)
    units = [unit(j, len(names)) for j in reversed(range(len(names))) if j != redundant]
    return IteratedLaurentField(names, order=MatrixOrder([form, *units]))


def _summed(field: IteratedLaurentField, series: Series) -> ElliottRational:
    parts = [
        _multiplied(field, product) * c if c != 1 else _multiplied(field, product) for c, product in series
    ]
    return (
        parts[0] if len(parts) == 1 else field.element(elliott.total(field, (part.value for part in parts)))
    )


def _multiplied(field: IteratedLaurentField, product: Sums) -> ElliottRational:
    factors: list[ElliottRational] = [field.from_terms(terms) for terms in product]
    if prod(sorted(map(len, product))[:-1]) > 1 and prod(map(len, product)) > _MOST_PRODUCTS:
        factors = [factor.simplify() for factor in factors]
    return reduce(mul, factors)
