"""The minimal polynomial of an operator's result.

The answer is a sum of residues, so some factor of a known polynomial vanishes at it. The series' own terms
show that all the other factors do not, which proves that the last one does.
"""

from __future__ import annotations

from math import gcd
from typing import Any

from macmahon.algebra.core import fractions
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.core.fractions import Rational, as_quotient, narrowest, ring_of
from macmahon.algebra.exchange import to_sympy
from macmahon.algebra.factored import of_polynomial
from macmahon.algebra.series.closed_forms import INSTEAD, TwoSidedError, applied, closed_form, operands
from macmahon.algebra.series.grid import Window
from macmahon.algebra.series.nodes import Node, Selection
from macmahon.algebra.series.schoolbook import dot
from macmahon.algebra.series.square_roots import Radical, radical_of
from macmahon.algebra.series.step_limit import long_question
from macmahon.errors import InputError, NoClosedFormError
from macmahon.notation.names import split_names
from macmahon.notation.numerals import common_denominator
from macmahon.rational.general.one_sided_factors import Roots, in_first_slot, roots
from macmahon.rational.general.quotients import SPARE, Flint, LaurentRing, Quotient, total
from macmahon.rational.general.residue_sums import annihilator, by_power, degree_bound
from macmahon.rational.polynomials import add_to
from macmahon.rational.products import multiply
from macmahon.terms import RATIONALS, Exponents, Polynomial

_QUICK_DEGREE = 6
"""Up to this degree, `simplify` looks whether an algebraic answer is rational after all."""


def simplified(node: Node) -> Rational:
    try:
        return fractions.simplified(node.field, closed_form(node))
    except TwoSidedError as error:
        try:
            polynomial = _irreducible(node, _QUICK_DEGREE)
        except NoClosedFormError:
            raise NoClosedFormError(str(error)) from None
        if polynomial.degrees()[1] > 1:
            raise NoClosedFormError(str(error).replace("No fraction is known", "It is no fraction")) from None
        constant, slope = by_power(polynomial)
        return fractions.simplified(node.field, narrowest(node.field, Quotient.over(-constant, (slope, 1))))


def radical(node: Node) -> Radical | None:
    """The closed form of an operator's result that is algebraic of degree 2, if it is seen to be."""
    if node.is_rational or not node.field.scalars.is_rational:
        return None
    try:
        coefficients = by_power(_irreducible(node, _QUICK_DEGREE))
    except NoClosedFormError:
        return None
    if len(coefficients) != 3:
        return None
    with long_question("Choosing the sign of a square root"):
        return radical_of(node.field, coefficients, lambda m: node.at([m]).get(m, 0))


def minimal_polynomial(node: Node, name: Any) -> Any:
    """The minimal polynomial in SymPy, with coprime integer coefficients and a positive leading one."""
    import sympy

    field, names = node.field, split_names([name] if not isinstance(name, str) else name)
    if not field.scalars.is_rational:
        raise InputError(f"A minimal polynomial needs rational coefficients, and this is {field}.")
    parts = list(map(ring_of(field).polynomial, by_power(_irreducible(node, None))))
    if len(names) != 1 or any(
        m[i] for i, x in enumerate(field.names) if x == names[0] for p in parts for m in p
    ):
        raise InputError(
            f"The polynomial needs one name for its root, which the series does not hold. {name!r} is none."
        )
    numbers = [c for part in parts for c in part.values()]
    scale = common_denominator(numbers) * (1 if parts[-1][min(parts[-1], key=field.order.key)] > 0 else -1)
    factor = RATIONALS.inverse(gcd(*(int((c * scale).numerator) for c in numbers))) * scale
    coefficients = (of_polynomial({m: RATIONALS.convert(c * factor) for m, c in p.items()}) for p in parts)
    return sympy.Add(*(to_sympy(field, c) * sympy.Symbol(names[0]) ** k for k, c in enumerate(coefficients)))


def _irreducible(node: Node, highest: int | None) -> Flint:
    """The irreducible polynomial with the series as a root, in the second spare variable."""
    field, ring = node.field, ring_of(node.field)
    y, rational, stuck = ring.context.gen(1), [ring.quotient({})], list[TwoSidedError]()
    for steps, operand in _operands(node):
        try:
            rational.append(as_quotient(field, applied(node, operand, steps)))
        except TwoSidedError as error:
            stuck.append(error)
    shift = total(rational)
    if not stuck:
        return shift.denominator * y - shift.top
    if len(stuck) > 1 or len({index for _, index in stuck[0].steps}) > 1 or not field.scalars.is_rational:
        raise NoClosedFormError(
            f"More than one elimination is left, so the answer need not be algebraic. {INSTEAD}"
        )
    top, factors = _integrand(field, stuck[0], ring)
    if highest and degree_bound(factors) > highest:
        raise stuck[0]
    parts = by_power(annihilator(top, factors))
    moved, below = shift.denominator * y - shift.top, shift.denominator
    polynomial: Flint = sum(c * moved**k * below ** (len(parts) - 1 - k) for k, c in enumerate(parts))
    candidates = [factor for factor, _ in polynomial.factor()[1] if factor.degrees()[1]]
    return _vanishing(node, candidates, ring)


def _operands(node: Node) -> list[tuple[tuple[Selection, ...], Rational]]:
    try:
        return list(operands(node))
    except TwoSidedError:
        raise NoClosedFormError(
            f"An operator's result was used again, so no equation is known. {INSTEAD}"
        ) from None


def _integrand(field: PlainField, stuck: TwoSidedError, ring: LaurentRing) -> tuple[Quotient, list[Roots]]:
    """CT sums the residues of ``F(u)/u`` at the small roots. PT has ``F(u)/(u - λ)``, and λ as a root."""
    rules, index = [rule for rule, _ in stuck.steps], stuck.steps[0][1]
    fraction, u = as_quotient(field, stuck.operand), ring.context.gen(0)
    top, factors = in_first_slot(fraction, index, roots(fraction, index, field.order.key))
    selections = rules[: rules.index("one")] if "one" in rules else rules
    pole = u if "CT" in selections else u - 1 if "one" in rules else u - ring.context.gen(SPARE + index)
    power = 1 + sum(r.power for r in factors if r.factor == pole)
    return top, [*(r for r in factors if r.factor != pole), Roots(pole, power, 1, 1)]


def _vanishing(node: Node, candidates: list[Flint], ring: LaurentRing) -> Flint:
    with long_question("Choosing among the factors of a polynomial"):
        grid, reach = node.grid, 1
        weight = grid.cone.weight if grid.generators else (0,) * len(node.field.names)
        [floor] = grid.floor((weight,))
        while len(candidates) > 1:
            reach += reach // 2 + 1
            terms = (
                node.within(Window((weight,), (floor + reach,))) if grid.generators else node.at(grid.origins)
            )
            candidates = [
                candidate
                for candidate in candidates
                if not _start_of_value(
                    list(map(ring.polynomial, by_power(candidate))), terms, weight, floor, reach
                )
            ]
    [polynomial] = candidates
    return polynomial


def _start_of_value(
    parts: list[Polynomial], terms: Polynomial, weight: Exponents, floor: int, reach: int
) -> Polynomial:
    """The terms of ``Σ parts[k]·f^k`` that are settled by those of ``f`` up to ``floor + reach``."""
    last = reach + min(dot(weight, m) + k * floor for k, part in enumerate(parts) if k for m in part)
    value: Polynomial = {}
    for k, part in reversed(list(enumerate(parts))):
        value = multiply(value, terms, RATIONALS) if value and terms else {}
        add_to(value, part.items())
        value = {m: c for m, c in value.items() if dot(weight, m) + k * floor <= last}
    return value
