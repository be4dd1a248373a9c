"""Which unknowns may be negative, and warnings where their default sign may not be what is meant."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from math import gcd
from typing import Any, NamedTuple

from flint import fmpq

from macmahon.formulas import Atom, Connective, Formula, Function, Partition, added, atoms_in
from macmahon.notation.messages import warn
from macmahon.notation.names import listed, natural_key
from macmahon.notation.numerals import Rational
from macmahon.notation.semantics.linear import Unknowns
from macmahon.rows import ONE


class Derived(Connective):
    """What the elimination of a quantifier gave. Nobody wrote its bounds, so they make no name signed."""


def _bound(atom: Atom) -> tuple[int, fmpq, bool] | None:
    """For an atom in one unknown: its number, its bound, and whether that is a lower bound."""
    support = [pair for pair in atom.form if pair[1] and pair[0] != ONE]
    if len(support) != 1 or atom.modulus:
        return None
    [(j, c)] = support
    return j, fmpq(-dict(atom.form).get(ONE, 0), c), c > 0 or atom.relation == "="


def lower_bounds(formula: Formula) -> dict[int, fmpq]:
    if isinstance(formula, Atom):
        bound = _bound(formula)
        return {bound[0]: bound[1]} if bound and bound[2] else {}
    if not isinstance(formula, Connective) or formula.kind == "not":
        return {}
    bounds, extreme = list(map(lower_bounds, formula.parts)), max if formula.kind == "and" else min
    least: dict[int, fmpq] = {}
    for j, value in (pair for found in bounds for pair in found.items()):
        least[j] = extreme(least.get(j, value), value)
    if formula.kind == "or":
        return {j: value for j, value in least.items() if all(j in found for found in bounds)}
    return {j: value for j, value in least.items() if value >= 0 or type(formula) is not Derived}


def compared_with_negatives(formulas: Iterable[Formula], margin: int = 0) -> set[int]:
    """An upper bound within the margin of 0 does not count.

    In a part of a `Partition`, ``x <= -1`` only keeps it apart from another. So does ``x <= -2`` for even x.
    """
    found = set()
    for formula in formulas:
        if type(formula) is Partition:
            for part in formula.parts:
                found |= compared_with_negatives([part], max([1, *(a.modulus for a in atoms_in(part))]))
        elif isinstance(formula, Connective):
            found |= compared_with_negatives(formula.parts, margin)
        elif isinstance(formula, Atom) and (bound := _bound(formula)):
            j, value, is_lower = bound
            found.update([j] * (value < (0 if is_lower else -margin)))
    return found


def signed_unknowns(plain: list[Atom], others: list[Formula], unknowns: Unknowns, free: set[int]) -> set[int]:
    """The free unknowns, and those that the constraints themselves show to be of either sign."""
    names = {j: name for name, j in unknowns.numbers.items()}
    if len(free) == len(names):
        return free
    signed, bounded, emptied = set(free), set[int](), dict[int, None]()
    for j, value, is_lower, relation in ((*b, atom.relation) for atom in plain if (b := _bound(atom))):
        if value >= 0:
            bounded.update([j] * is_lower)
        elif is_lower and relation != "=":
            signed.add(j)
        else:
            emptied[j] = None
    for formula in others:
        for j, value in lower_bounds(formula).items():
            (signed if value < 0 else bounded).add(j)
    for function in map(
        unknowns.functions.__getitem__, (*unknowns.functions_in(others), *unknowns.eliminated)
    ):
        match [j for j, c in function.arguments[0] if c]:
            case [j] if function.kind == "abs" and j in names and j not in signed and j not in bounded:
                x = names[j]
                warn(f"{x} is taken to be free, since |{x}| is written. Say so with free, or add {x} >= 0.")
                signed.add(j)
    for name in (names[j] for j in emptied if j not in signed):
        warn(f"There is no solution, because {name} is nonnegative by default. Name it as free.")
    for name in sorted(names[j] for j in compared_with_negatives(others) - signed - bounded if j in names):
        warn(f"{name} is compared with a negative number, but is nonnegative by default. Name it as free.")
    return signed & names.keys()


class _Row(NamedTuple):
    """``Σ coefficient·unknown + constant >= 0``, with coprime coefficients that are not 0."""

    coefficients: dict[int, int]
    constant: Rational
    is_equation: bool


def warn_of_cut(
    plain: list[Atom],
    others: list[Formula],
    unknowns: Unknowns,
    signed: Collection[int],
    parameters: Collection[int],
) -> None:
    """Warn of the unknowns whose written lower bounds reach below 0, as in ``-n <= x <= n``."""
    atoms = (part for part in (*plain, *others) if isinstance(part, Atom))
    rows = [row for atom in atoms for row in _rows(atom, unknowns.functions)]
    least: dict[int, fmpq | None] = dict.fromkeys(parameters, fmpq()) | dict.fromkeys(signed)
    least |= lower_bounds(Connective("and", (*plain, *others)))
    doubted = _below_zero(rows, least, set(signed), parameters)
    for row in rows:  # one that says nothing of nonnegative numbers
        if not row.is_equation and row.coefficients and min(row.coefficients.values()) > 0 <= row.constant:
            names = [name for name in row.coefficients if name not in least]
            if names and not any(name in signed for name in row.coefficients):
                doubted.update(names if row.constant else _mirrored(row, names, rows))
    if shown := sorted((unknowns.names[j] for j in doubted), key=natural_key):
        subject = f"{listed(shown)} {'are' if shown[1:] else 'is'} nonnegative by default"
        warn(f"{subject}, though the constraints allow less than 0. Say which you mean: with free, or >= 0.")


def _rows(atom: Atom, functions: Mapping[int, Function]) -> Iterator[_Row]:
    """Linear rows that follow from an atom: ``|f| <= g`` gives ``f <= g`` and ``-f <= g``."""
    if atom.modulus:
        return
    is_equation = atom.relation == "="
    for sign in (1, -1) if is_equation else (1,):
        rest = {j: sign * c for j, c in atom.form if c and j not in functions}
        values = [(functions[j], sign * c) for j, c in atom.form if c and j in functions]
        if not values:
            constant: Rational = rest.pop(ONE, 0)
            if (divisor := gcd(*rest.values())) > 1:
                rest, constant = {j: c // divisor for j, c in rest.items()}, constant / fmpq(divisor)
            yield _Row(rest, constant, is_equation)
            continue
        is_norm = all(function.kind == "abs" and c < 0 for function, c in values)
        for function, c in values:
            if is_norm or (len(values) == 1 and function.kind == ("max" if c < 0 else "min")):
                for form in function.arguments:
                    for factor in (c, -c) if is_norm else (c,):
                        yield from _rows(Atom(added(tuple(rest.items()), form, factor), ">="), functions)


def _mirrored(row: _Row, names: list[int], rows: list[_Row]) -> list[int]:
    """Those that the row and another hold between opposite bounds, as ``-y <= x <= y`` does."""
    alike = [other.coefficients for other in rows if other.coefficients.keys() == row.coefficients.keys()]
    return [name for name in names if row.coefficients | {name: -row.coefficients[name]} in alike]


def _below_zero(
    rows: list[_Row], least: dict[int, fmpq | None], signed: set[int], parameters: Collection[int]
) -> set[int]:
    """Spread the ``least`` values, where None is -∞, along the rows that have one name without any."""
    most: dict[int, fmpq] = {}
    rows_of: dict[int, list[int]] = defaultdict(list)
    for k, row in enumerate(rows):
        for name, c in row.coefficients.items():
            rows_of[name].append(k)
            if c < 0 and len(row.coefficients) == 1:
                most[name] = min(most.get(name, bound := fmpq(row.constant) / -c), bound)
    unsettled = [sum(name not in least for name in row.coefficients) for row in rows]
    ready, suspects, doubted = [k for k, n in enumerate(unsettled) if n == 1], dict[int, Any](), set[int]()
    while ready or suspects:
        if ready:
            row = rows[ready.pop()]
            name = next((name for name in row.coefficients if name not in least), ONE)
            if name == ONE or row.coefficients[name] < 0:
                continue
            if (value := _least(name, row, least, most)) is None or value < 0:
                if _is_telling(name, row, [rows[k] for k in rows_of[name]], signed, parameters):
                    suspects[name] = value
                continue
            suspects.pop(name, None)
        else:
            name, value = suspects.popitem()
            doubted.add(name)
            signed.add(name)
        least[name] = value
        for k in rows_of[name]:
            unsettled[k] -= 1
            ready += [k] * (unsettled[k] == 1)
    return doubted


def _least(name: int, row: _Row, least: Mapping[int, fmpq | None], most: Mapping[int, fmpq]) -> fmpq | None:
    total = fmpq(row.constant)
    for other, c in row.coefficients.items():
        if other != name:
            if (end := most.get(other) if c > 0 else least[other]) is None:
                return None
            total += c * end
    return -total / row.coefficients[name]


def _is_telling(
    name: int, row: _Row, rows: list[_Row], signed: Collection[int], parameters: Collection[int]
) -> bool:
    """Whether a row reads as a bound on this name: ``b <= a + 1`` does not on ``a``."""
    others = [other for other in row.coefficients if other != name]
    if any(other in signed for other in others):
        return True
    if row.is_equation:
        return False
    if all(other in parameters for other in others):
        return True
    opposite = {other: -c for other, c in row.coefficients.items()}
    is_band = min(row.coefficients.values()) < 0 and any(other.coefficients == opposite for other in rows)
    return is_band or bool(_mirrored(row, [name], rows))
