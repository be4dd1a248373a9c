"""Random sums as plain data, and what SymPy and plain loops say about them."""

from fractions import Fraction
from functools import cache
from math import gcd
from operator import sub

import sympy
from hypothesis import strategies as st

from macmahon import IteratedLaurentField

X, Y, Z = SYMBOLS = sympy.symbols("x y z")
ROOT_TWO = sympy.QQ.algebraic_field(sympy.sqrt(2))
BASES = {"Q": sympy.QQ, "GF(2)": sympy.GF(2), "GF(7)": sympy.GF(7), "Q(sqrt(2))": ROOT_TWO}
RATIONAL_SCALARS = [1, 1, 1, -1, -1, 2, 4, Fraction(1, 2), -8]


def scalars_of(base):
    if base.is_FiniteField:
        return [1, 1, -1, 3, 9]
    return RATIONAL_SCALARS if base.is_QQ else [1, -1, 2, sympy.sqrt(2), 1 + sympy.sqrt(2)]


@st.composite
def sums(draw, count=2, scalars=RATIONAL_SCALARS, terms=3, lowest=-2):
    """Lists of (numerator, factors). The factors lie in few directions, so that they share roots."""
    vectors = st.tuples(*[st.integers(lowest, 2)] * count)
    directions = draw(st.lists(vectors.filter(any), min_size=1, max_size=2))
    multiples = st.sampled_from([1, 1, 2, 3, 4] + [-1] * (lowest < 0))
    monomials = st.builds(lambda d, k: tuple(k * e for e in d), st.sampled_from(directions), multiples)
    factors = st.lists(st.tuples(monomials, st.sampled_from(scalars), st.integers(1, 2)), max_size=2)
    numerators = st.dictionaries(vectors | monomials, st.sampled_from(scalars), min_size=1, max_size=3)
    return draw(st.lists(st.tuples(numerators, factors), min_size=1, max_size=terms))


def build(data, variables, number):
    """The sum by the plain arithmetic of whatever the variables and numbers are."""

    def monomial(exponents, scalar):
        value = number(scalar)
        for variable, e in zip(variables, exponents):
            value = value * variable**e
        return value

    total = number(0)
    for numerator, factors in data:
        value = sum((monomial(*item) for item in numerator.items()), number(0))
        for exponents, scalar, power in factors:
            value = value / (number(1) - monomial(exponents, scalar)) ** power
        total = total + value
    return total


def element(data, base=None, names="x y", order=None):
    field = IteratedLaurentField(names, base=base, order=order)
    return build(data, field.gens(), field)


class Ratio:
    """A quotient of SymPy's polynomials. It takes no gcd, which SymPy finds slowly over most bases."""

    def __init__(self, above, below):
        self.above, self.below = above, below

    def __add__(self, other):
        return Ratio(self.above * other.below + other.above * self.below, self.below * other.below)

    def __sub__(self, other):
        return self + Ratio(-other.above, other.below)

    def __mul__(self, other):
        return Ratio(self.above * other.above, self.below * other.below)

    def __truediv__(self, other):
        return self * other**-1

    def __pow__(self, e):
        if e == 0:
            return Ratio(self.below.ring.one, self.below.ring.one)
        return Ratio(self.above**e, self.below**e) if e > 0 else Ratio(self.below**-e, self.above**-e)

    def __eq__(self, other):
        return self.above * other.below == other.above * self.below


@cache
def in_base(number, base):
    return base.from_sympy(sympy.sympify(number))


def fraction(data, base=sympy.QQ, count=2):
    ring, *variables = sympy.ring(SYMBOLS[:count], base)
    ratios = [Ratio(variable, ring.one) for variable in variables]
    return build(data, ratios, lambda c: Ratio(ring.ground_new(in_base(c, base)), ring.one))


@cache
def factors_of(degree, scalar, base):
    """The irreducible factors of 1 - scalar·t^degree, each as a dict from degree to coefficient."""
    ring, t = sympy.ring("t", base)
    factors = (ring.one - t**degree * ring.ground_new(in_base(scalar, base))).factor_list()[1]
    return [{k: base.to_sympy(c / f.coeff(1)) for (k,), c in f.terms()} for f, _ in factors]


def polynomial_part(laurent, base, count):
    """A Laurent polynomial times the least monomial that makes it a polynomial."""
    low = [min(column) for column in zip(*laurent)]
    ring = sympy.ring(SYMBOLS[:count], base)[0]
    return ring.from_dict({tuple(map(sub, m, low)): in_base(c, base) for m, c in laurent.items()})


def lowest_terms(data, base=sympy.QQ, count=2):
    """By trial division with every irreducible polynomial that the denominator may hold."""
    ratio = fraction(data, base, count)
    above, below = ratio.above, ratio.below
    irreducibles = set(above.ring.gens)
    for monomial, scalar, _ in (factor for _, factors in data for factor in factors):
        degree = gcd(*monomial)
        for factor in factors_of(degree, scalar, base):
            laurent = {tuple(k * e // degree for e in monomial): c for k, c in factor.items()}
            irreducibles.add(polynomial_part(laurent, base, count))
    for irreducible in irreducibles:
        while not below.rem(irreducible) and not above.rem(irreducible):
            above, below = above.quo(irreducible), below.quo(irreducible)
    return Ratio(above, below)


def as_data(value):
    export = value.field.scalars.export
    return [
        ({m: export(c) for m, c in numerator.items()}, [(m, export(c), e) for m, c, e in denominator])
        for numerator, denominator in value.summands
    ]
