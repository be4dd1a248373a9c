"""Random orders, elements and systems. They are small, and lean toward the corners of the theory."""

from __future__ import annotations

from math import prod
from typing import Any

from hypothesis import strategies as st

from macmahon.algebra import (
    ElliottRational,
    IteratedLaurentField,
    IteratedLaurentSeries,
    LaurentMonomial,
    LaurentPolynomial,
    LexOrder,
    MatrixOrder,
    MonomialOrder,
    ReverseLexOrder,
)
from macmahon.systems import LinearSystem
from macmahon.terms import Exponents


def orders(variables: int) -> st.SearchStrategy[MonomialOrder]:
    """The built-in orders on so many variables.

    >>> from hypothesis import find
    >>> isinstance(find(orders(2), lambda order: order.key((1, 0)) < order.key((0, 0))), MatrixOrder)
    True
    """
    triangle = [
        st.tuples(*[st.just(0)] * i, st.sampled_from([1, -1, 2]), *[st.integers(-2, 2)] * (variables - i - 1))
        for i in range(variables)
    ]
    matrices = st.tuples(*triangle).flatmap(st.permutations)
    return st.sampled_from([ReverseLexOrder(), LexOrder()]) | matrices.map(MatrixOrder)


def scalars(field: IteratedLaurentField) -> st.SearchStrategy[ElliottRational]:
    """Nonzero constants of the field: often 1, and at times the generator of a number field."""
    base = field.scalars
    numbers = [scalar for n in (1, 1, 1, -1, 2, -3) if (scalar := base.convert(n))]
    numbers.append(base.inverse(numbers[-1]))
    if not base.is_rational and not base.characteristic:
        generator = base.convert(field.base.ext.as_expr())
        numbers += [generator, 1 - generator]
    return st.sampled_from([field(number) for number in numbers])


def exponents(
    field: IteratedLaurentField, degree: int = 2, *, small: bool = False
) -> st.SearchStrategy[Exponents]:
    entries = st.sampled_from([0, *sorted(range(-degree, degree + 1), key=lambda e: (abs(e), -e))[1:], 1, -1])
    vectors = st.tuples(*[entries] * len(field.names))
    if not small:
        return vectors
    return vectors.filter(any).map(lambda m: m if field.is_after_one(m) else tuple(-e for e in m))


def monomials(
    field: IteratedLaurentField, *, degree: int = 2, small: bool = False
) -> st.SearchStrategy[LaurentMonomial]:
    """Monomials with no exponent past ``degree`` either way; only small ones if ``small``.

    >>> from hypothesis import find
    >>> find(monomials(IteratedLaurentField("x"), small=True), bool)
    x
    """
    return exponents(field, degree, small=small).map(field.monomial)


def polynomials(
    field: IteratedLaurentField, *, terms: int = 3, degree: int = 2, small: bool = False
) -> st.SearchStrategy[LaurentPolynomial]:
    """Nonzero Laurent polynomials with at most so many terms.

    >>> from hypothesis import find
    >>> len(list(find(polynomials(IteratedLaurentField("x"), terms=1), bool).support()))
    1
    """
    tables = st.dictionaries(
        exponents(field, degree, small=small), scalars(field), min_size=1, max_size=terms
    )
    return tables.map(
        lambda table: field.polynomial(
            {m: k for m, c in table.items() for t in c.summands for k in t.numerator.values()}
        )
    )


@st.composite
def elliott_rationals(
    draw: st.DrawFn, field: IteratedLaurentField, *, factors: int = 3, degree: int = 2
) -> ElliottRational:
    """Nonzero polynomials over at most so many binomials, which are often repeated or parallel.

    >>> from hypothesis import find
    >>> K = IteratedLaurentField("x")
    >>> find(elliott_rationals(K), lambda f: f.coefficient("x^100") != 0).field
    Q<<x>>
    """
    smalls: list[Any] = []
    for _ in range(draw(st.sampled_from([*range(factors, 0, -1), factors]))):
        if smalls and draw(st.integers(1, 4)) == 4:
            earlier = draw(st.sampled_from(smalls))
            smalls.append(draw(st.sampled_from([earlier, earlier**2, earlier * draw(scalars(field))])))
        else:
            smalls.append(draw(monomials(field, degree=degree, small=True)) * draw(scalars(field)))
    element: ElliottRational = draw(polynomials(field, terms=2, degree=1))
    return prod((1 / (1 - small) for small in smalls), start=element)


@st.composite
def lazy_series(draw: st.DrawFn, field: IteratedLaurentField) -> IteratedLaurentSeries:
    """Nonzero lazy series, most of which are not Elliott-rational, and many not rational.

    >>> from hypothesis import find
    >>> isinstance(find(lazy_series(IteratedLaurentField("x")), bool), ElliottRational)
    False
    """
    small = field.series(draw(polynomials(field, terms=2, degree=1, small=True)))
    unit = draw(st.sampled_from([small.compose(_squares), 1 / (1 - small), 1 + small]))
    series: IteratedLaurentSeries = draw(polynomials(field, terms=2, degree=1)) * unit
    return series


def _squares(i: int) -> int:
    return i * i + 1


@st.composite
def systems(
    draw: st.DrawFn, *, unknowns: int = 3, constraints: int = 3, bounded: bool = False
) -> LinearSystem:
    """Equations, inequalities and congruences in nonnegative ``a1, a2, …``; in a simplex if ``bounded``.

    >>> from hypothesis import find
    >>> find(systems(bounded=True), lambda system: system.count() == 1).count()
    1
    """
    names = [f"a{i + 1}" for i in range(draw(st.integers(1, unknowns)))]
    lines = [f"{name} >= 0" for name in names]
    if bounded:
        lines.append(f"{' + '.join(names)} <= {draw(st.integers(0, 8))}")
    for _ in range(draw(st.integers(1, constraints))):
        left = " + ".join(f"({draw(st.integers(-3, 3))})*{name}" for name in names)
        relation = draw(st.sampled_from([">= {}", "<= {}", "> {}", "= {}", "= {} mod 2", "= {} mod 3"]))
        lines.append(f"{left} {relation.format(draw(st.integers(-3, 4)))}")
    return LinearSystem(lines, variables=names, free=names)  # their signs are among the constraints
