"""The forms of one step-polynomial on a lattice: in floors, in tables, rounded, factored, and by residues."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import comb, lcm
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly

from macmahon.parametric.ring.floors import FloorPolynomial, polynomials, summed
from macmahon.parametric.ring.lattices import Congruence, Lattice
from macmahon.parametric.ring.relations import independent, reduced
from macmahon.parametric.ring.waves import Character, CharacterGroup, PeriodicParts, Waves, in_floors, joined
from macmahon.parametric.short_forms.arrangement import (
    Search,
    arranged,
    content_of,
    factors_of,
    product_of,
    size_of,
)
from macmahon.parametric.short_forms.expressions import Expression, FunctionCall, Kind, Times, linear, times
from macmahon.parametric.short_forms.spellings import spelled
from macmahon.rational.scalars import divisors

Cases: TypeAlias = list[tuple[Expression, list[Congruence]]]
"""Values, each on a union of classes. One value with no class holds everywhere."""

_MOST_CLASSES = 12
"""A paper lists no more cases by residue."""
_MOST_FLOORS = 50
"""Tables are shorter than so many floors that came from them."""
_PLAIN = 16
"""A form as short as this is not improved."""


def short_form(polynomial: FloorPolynomial, lattice: Lattice, search: Search) -> Expression:
    """One expression in the parameters, for a function of the lattice's coordinates."""
    return _short_form(polynomial, _waves(polynomial, search), lattice, search)


def _waves(polynomial: FloorPolynomial, search: Search) -> Waves | None:
    if polynomial.waves or not polynomial.floors or not search.affords(30 * size_of(polynomial.terms)):
        return polynomial.waves
    parts = PeriodicParts(polynomial.size, polynomial.in_remainders())
    return parts.waves() if parts.work < 3 * search.work and search.affords(parts.work // 4) else None


def _short_form(
    polynomial: FloorPolynomial, waves: Waves | None, lattice: Lattice, search: Search
) -> Expression:
    if not polynomial.floors:
        return spelled(lattice.extended(polynomial), search)
    size, others = polynomial.size, [polynomial]
    options = list(_by_factors(polynomial, lattice, search))
    if waves is not None:
        options += _rounded(polynomial, waves, lattice, search)
        if "table" in search.kinds:
            options.append(_in_tables(waves, lattice, search))
            if polynomial.waves and len(polynomial.floors) > _MOST_FLOORS:
                return search.shortest(options)
        if sum(m for _, m in waves) < 4 * size_of(polynomial.terms) + 20:
            others.append(in_floors(waves, size))
    if polynomial.degree > 1 and search.affords(100 * size_of(polynomial.terms)):
        others.append(FloorPolynomial.of_remainders(size, rest := reduced(size, polynomial.in_remainders())))
        if search.affords(CharacterGroup.of(others[-1].floors, size).order * len(rest) // 20):
            others.append(FloorPolynomial.of_remainders(size, independent(size, rest)))
    distinct = [other for i, other in enumerate(others) if all(other.terms != o.terms for o in others[:i])]
    # A form that is short already leaves little to gain from the spellings of many floors.
    is_short = len(polynomial.floors) > 2 and any(option.length < 2 * _PLAIN for option in options)
    with search.share(100 if is_short else 2):
        forms = [spelled(lattice.extended(other), search) for other in sorted(distinct, key=lambda p: p.bits)]
    return search.shortest([*forms, *options])


def _by_factors(polynomial: FloorPolynomial, lattice: Lattice, search: Search) -> Iterator[Expression]:
    """Each factor in its own short form, as for a product of independent blocks."""
    if split := factors_of(polynomial.terms, search):
        factors = [(short_form(FloorPolynomial(polynomial.size, f), lattice, search), e) for f, e in split[1]]
        whole = times(split[0], factors)
        yield product_of(whole.number, whole.factors, search) if isinstance(whole, Times) else whole


def _in_tables(waves: Waves, lattice: Lattice, search: Search) -> Expression:
    """A polynomial whose coefficients are tables of integers that have no common divisor."""
    ring, tables = polynomials(lattice.rank), dict[FunctionCall, int]()
    terms: list[tuple[tuple[int, ...], fmpq_mpoly]] = []
    for (row, m), values in joined(waves, lattice.rank):
        for monomial in sorted({monomial for value in values for monomial in value.monoms()}):
            column, power = [value[monomial] for value in values], ring.from_dict({monomial: 1})
            base = min(column) if column[0] != max(column) else column[0]
            terms.append(((), power * base))
            if any(column := [value - base for value in column]):
                content = content_of(column) * (1 if max(column) > 0 else -1)
                entries = tuple(int((value / content).p) for value in column)
                period = min(k for k in divisors(m) if entries[k:] == entries[:-k])
                form = lattice.form([c % period for c in row])
                index = linear([fmpq(c, lattice.scale) for c in form], search.symbols)
                table = FunctionCall("table", (index,), period, entries[:period])
                if entries[:period] == tuple(range(period)):
                    table = FunctionCall("mod", (index,), period)
                terms.append(((tables.setdefault(table, len(tables)),), power * content))
    moved = (
        (p, lattice.extended(FloorPolynomial(lattice.rank, {(): c})).terms[()])
        for p, c in summed(terms).items()
    )
    return arranged(dict(moved), list(tables), search)


def _rounded(
    polynomial: FloorPolynomial, waves: Waves, lattice: Lattice, search: Search
) -> Iterator[Expression]:
    """A function with whole values, whose periodic constant term stays within a width of 1, is a rounding."""
    size, degree = polynomial.size, polynomial.degree
    group = CharacterGroup.of(polynomial.floors, size)
    one, effort = (0,) * size, group.order * comb(degree + size, size) * (5 + 3 * len(polynomial.terms))
    if "round" not in search.kinds or effort > search.work:
        return
    columns = [[w[one][r] for r in group.remainders(*c)] for c, w in waves.items() if one in w and c[1] > 1]
    periodic = [sum(values, fmpq()) for values in zip(*columns)]
    sample = content_of([polynomial.at((*point, 1)) for point in _near(size)])
    if not periodic or (sample and max(periodic) - min(periodic) >= sample) or not search.affords(effort):
        return
    unit = content_of([polynomial.at((*point, 1)) for point in group.determining_points(degree)])
    low, high = min(periodic) / unit, max(periodic) / unit
    smooth = {c: {m: table for m, table in w.items() if m != one or c[1] == 1} for c, w in waves.items()}
    rest = lattice.extended(in_floors({c: w for c, w in smooth.items() if w}, size)) * (1 / unit)
    # A constant that makes the rest vanish at a small point makes it factor.
    roots = {-rest.at((*point, 1)) for point in _near(lattice.size)} if not rest.floors else set()
    constant = rest.terms[()][(0,) * lattice.size] if () in rest.terms else fmpq()
    scale = int(content_of([a for c in rest.terms.values() for m, a in c.terms() if any(m)] or [fmpq(1)]).q)
    simple = {
        fmpq((edge * scale).ceil(), scale) - constant
        for edge in (high + constant, high + constant - fmpq(1, 2))
    }
    for shift in sorted(roots | simple | {-constant}):
        half = fmpq(1, 2)
        fits: dict[Kind, bool] = {
            "floor": high <= shift < low + 1,
            "round": high - half < shift < low + half,
            "ceil": high - 1 < shift <= low,
        }
        for kind in [kind for kind, is_right in fits.items() if is_right][:1]:
            inner = rest + FloorPolynomial.constant(lattice.size, shift)
            divisor = int(content_of([a for c in inner.terms.values() for a in c.coeffs()]).q)
            dividend = spelled(inner * divisor, search)
            if isinstance(dividend, Times) and (below := int(dividend.number.q)) > 1:
                dividend, divisor = times(below, [(dividend, 1)]), divisor * below
            if divisor > 1:
                yield times(unit, [(FunctionCall(kind, (dividend,), divisor), 1)])


def _near(size: int) -> Iterator[tuple[int, ...]]:
    return product(range(-12, 13) if size == 1 else range(-3, 3) if size == 2 else (-1, 0), repeat=size)


def short_cases(polynomial: FloorPolynomial, lattice: Lattice, search: Search, condition: int) -> Cases:
    """One expression, or one for each class of a small modulus. Each case costs ``condition`` characters."""
    waves = _waves(polynomial, search)
    best: Cases = [(_short_form(polynomial, waves, lattice, search), [])]

    def length(cases: Cases) -> int:
        extra = sum(condition + 4 + 3 * len(classes) for _, classes in cases if classes) or condition
        return search.length(*(value for value, _ in cases)) + extra

    for character in _characters(waves) if waves and best[0][0].length > _PLAIN else ():
        if (12 + condition) * character[1] < 2 * length(best) and search.affords(
            character[1] * (1000 + 200 * size_of(polynomial.terms))
        ):
            best = min(
                best, _by_residue(lattice.extended(polynomial), character, lattice, search), key=length
            )
    return best


def _characters(waves: Waves) -> list[Character]:
    """Those by which it may pay to split, the smallest first."""
    found: set[Character] = {character for character in waves if character[1] > 1}
    if len(next(iter(waves))[0]) == 1 and (period := lcm(*(m for _, m in waves))) < 10**6:
        found |= {((1,), m) for m in divisors(period) if m > 1}
    return sorted((c for c in found if c[1] <= _MOST_CLASSES), key=lambda c: (c[1], c))


def classes_of(character: Character, lattice: Lattice) -> Iterator[tuple[Congruence, Lattice]]:
    """The cosets on which a character of the coordinates is constant."""
    form, (_, m) = lattice.form(character[0]), character
    for r in range(m):
        congruence = (*form[:-1], form[-1] - r * lattice.scale), m * lattice.scale
        coset = lattice.where(congruence)
        assert coset is not None
        yield congruence, coset


def _by_residue(polynomial: FloorPolynomial, character: Character, lattice: Lattice, search: Search) -> Cases:
    cases: dict[Expression, list[Congruence]] = {}
    for congruence, coset in classes_of(character, lattice):
        with search.share(2):
            cases.setdefault(short_form(coset.restricted(polynomial), coset, search), []).append(congruence)
    return list(cases.items())
