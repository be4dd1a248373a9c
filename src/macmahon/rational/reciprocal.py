"""The reciprocal of a polynomial that divides a product of binomials."""

from flint import fmpq

from macmahon.limits import current, exceeded
from macmahon.rational.combining.binomial_multiples import FACTORING, binomial_multiple, factors_of
from macmahon.rational.combining.single_fraction import combine
from macmahon.rational.combining.sparse_division import (
    TooDenseError,
    Univariate,
    along,
    exact_quotient,
    lines,
)
from macmahon.rational.polynomials import FlintPolynomials, primitive, raised, shifted
from macmahon.rational.products import Powers, expand
from macmahon.terms import Exponents, Factor, Polynomial, Scalar, Scalars, Term


class NotBinomialError(Exception):
    """``culprit`` divides the polynomial, and divides no product of binomials."""

    def __init__(self, culprit: Polynomial) -> None:
        self.culprit = culprit


def reciprocal(polynomial: Polynomial, scalars: Scalars) -> Term:
    """One over a nonzero polynomial.

    >>> from macmahon.terms import RATIONALS
    >>> reciprocal({(0,): 1, (1,): 2, (2,): 4}, RATIONALS).denominator
    (((3,), 8, 1),)
    """
    first = min(polynomial, key=lambda m: m[::-1])
    unit = {raised(first, -1): scalars.inverse(polynomial[first])}
    rest = shifted(polynomial, *next(iter(unit.items())))
    if len(rest) <= 2:
        return Term(unit, tuple([(m, scalars.convert(-c), 1) for m, c in rest.items() if any(m)]))
    try:
        cofactors, factors = _split(rest, scalars)
    except NotBinomialError as error:
        raise NotBinomialError(polynomial if error.culprit == rest else error.culprit) from None
    fraction = combine([Term(expand([(unit, 1), *cofactors], scalars), tuple(factors))], scalars)
    assert fraction is not None
    return fraction


def _split(polynomial: Polynomial, scalars: Scalars) -> tuple[Powers, list[Factor]]:
    """The numerator and denominator of the reciprocal of a polynomial that starts with 1.

    Such a polynomial is a product of polynomials in one monomial each, and an edge of its Newton polytope
    at 1 shows the whole of one of them.
    """
    cofactors: list[tuple[Polynomial, int]] = []
    factors: list[Factor] = []
    while len(polynomial) > 1:
        step = _edge(polynomial)
        parallel = lines(polynomial, step)
        edge, rest = parallel[(0,) * len(step)], dict[Exponents, Scalar]()
        for start, line in parallel.items():
            try:
                quotient = exact_quotient(line, edge, 1000 + 16 * len(polynomial))
            except TooDenseError:
                quotient = _long_quotient(line, edge)
            if quotient is None:
                raise NotBinomialError(_culprit(polynomial, scalars))
            rest |= {along(start, step, k): c for k, c in quotient.items()}
        polynomial = rest
        for part, exponent in factors_of(edge, scalars):
            found = binomial_multiple(part, scalars)
            if found is None:
                raise NotBinomialError({raised(step, k): c for k, c in part.items()})
            cofactor, degree, scalar = found
            cofactors.append(({raised(step, k): c for k, c in cofactor.items()}, exponent))
            factors.append((raised(step, degree), scalars.convert(scalar), exponent))
    return cofactors, factors


def _long_quotient(line: Univariate, edge: Univariate) -> Univariate | None:
    try:  # each step multiplies numbers that grow with the steps before it
        return exact_quotient(line, edge, int(current().expansion ** 0.5) * 4)
    except TooDenseError:
        raise exceeded("expansion", FACTORING) from None


def _edge(polynomial: Polynomial) -> Exponents:
    """An extreme ray of the cone that the monomials span, all of which are small in the default order."""
    monomials = [m for m in polynomial if any(m)]
    last = max(i for i, e in enumerate(min(monomials, key=lambda m: m[::-1])) if e)
    face = [m for m in monomials if not any(m[last + 1 :])]
    return primitive(min(face, key=lambda m: [fmpq(e, m[last]) for e in m[:last]]))[0]


def _culprit(polynomial: Polynomial, scalars: Scalars) -> Polynomial:
    """An irreducible factor to blame, where FLINT finds one quickly; else the whole polynomial."""
    columns = list(zip(*polynomial))
    if scalars.is_rational and len(polynomial) < 1000 and max(max(c) - min(c) for c in columns) < 100:
        flint = FlintPolynomials(len(columns), slice(0, len(columns)), polynomial.values())
        loaded = flint.load(polynomial, [min(column) for column in columns])
        for factor, _ in loaded.factor()[1]:
            culprit = flint.dump(factor, [0] * len(columns))
            first = min(culprit, key=lambda m: m[::-1])
            culprit = shifted(culprit, raised(first, -1), 1 if culprit[first] > 0 else -1)
            if len({primitive(m)[0] for m in culprit if any(m)}) > 1:
                return culprit
    return polynomial
