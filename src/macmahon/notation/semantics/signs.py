"""Which unknowns may be negative, and warnings where their default sign may not be what is meant."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from flint import fmpq

from macmahon.notation.messages import warn
from macmahon.notation.names import listed, natural_key
from macmahon.notation.numerals import Rational
from macmahon.notation.semantics.linear import FunctionValue, LinearForm, difference, scaled
from macmahon.notation.semantics.meaning import Constraint, Logic, Statement, constraints_in


def _bound(constraint: Constraint) -> tuple[str, Any, bool] | None:
    """For a constraint on one unknown: its name, its bound, and whether that is a lower bound."""
    support = [pair for pair in constraint.coefficients.items() if pair[1]]
    if (
        len(support) != 1
        or constraint.modulus
        or not constraint.relation
        or not isinstance(name := support[0][0], str)
    ):
        return None
    return name, -fmpq(constraint.constant) / support[0][1], support[0][1] > 0 or constraint.relation == "="


def lower_bounds(statement: Statement) -> dict[str, Any]:
    if isinstance(statement, Constraint):
        bound = _bound(statement)
        return {bound[0]: bound[1]} if bound and bound[2] else {}
    bounds = [lower_bounds(part) for part in statement.parts if statement.kind in ("and", "or")]
    names = {name for found in bounds for name in found}
    if statement.kind == "and":
        return {name: max(found[name] for found in bounds if name in found) for name in names}
    return {
        name: min(found[name] for found in bounds) for name in names if all(name in found for found in bounds)
    }


def compared_with_negatives(statements: list[Statement]) -> set[str]:
    return {bound[0] for bound in map(_bound, constraints_in(statements)) if bound and bound[1] < 0}


def signed_unknowns(
    plain: list[Constraint], others: list[Statement], values: list[FunctionValue], free: set[str]
) -> set[str]:
    """The free unknowns, and those that the constraints themselves show to be of either sign."""
    signed, bounded, emptied = set(free), set[str](), dict[str, None]()
    for constraint in plain:
        if bound := _bound(constraint):
            name, value, is_lower = bound
            if value >= 0:
                bounded.update([name] * is_lower)
            elif is_lower and constraint.relation != "=":
                signed.add(name)
            else:
                emptied[name] = None
    for statement in others:
        for name, value in lower_bounds(statement).items():
            (signed if value < 0 else bounded).add(name)
    for value in values:
        support = [unknown for unknown, c in value.arguments[0].coefficients.items() if c]
        if value.kind != "abs" or len(support) != 1 or value.arguments[0].constant:
            continue
        if isinstance(x := support[0], str) and x not in signed and x not in bounded:
            warn(f"{x} is taken to be free, since |{x}| is written. Say so with free, or add {x} >= 0.")
            signed.add(x)
    for name in emptied:
        if name not in signed:
            warn(f"There is no solution, because {name} is nonnegative by default. Name it as free.")
    for name in sorted(compared_with_negatives(others) - signed - bounded):
        warn(f"{name} is compared with a negative number, but is nonnegative by default. Name it as free.")
    return signed


class _Row(NamedTuple):
    """``Σ coefficient·name + constant >= 0``, with no coefficient 0."""

    coefficients: dict[str, Rational]
    constant: Rational
    is_equation: bool


def warn_of_cut(
    plain: list[Constraint], others: list[Statement], signed: Collection[str], parameters: Collection[str]
) -> None:
    """Warn of the unknowns whose written lower bounds reach below 0, as in ``-n <= x <= n``."""
    rows = [row for part in (*plain, *others) if isinstance(part, Constraint) for row in _rows(part)]
    least: dict[str, fmpq | None] = dict.fromkeys(parameters, fmpq()) | dict.fromkeys(signed)
    least |= lower_bounds(Logic("and", [*plain, *others]))
    doubted = _below_zero(rows, least, set(signed), parameters)
    for row in rows:  # one that says nothing of nonnegative numbers
        if not row.is_equation and row.coefficients and min(row.coefficients.values()) > 0 <= row.constant:
            names = [name for name in row.coefficients if name not in least]
            if names and not any(name in signed for name in row.coefficients):
                doubted.update(names if row.constant else _mirrored(row, names, rows))
    if names := sorted(doubted, key=natural_key):
        subject = f"{listed(names)} {'are' if names[1:] else 'is'} nonnegative by default"
        warn(f"{subject}, though the constraints allow less than 0. Say which you mean: with free, or >= 0.")


def _rows(constraint: Constraint) -> Iterator[_Row]:
    """Linear rows that follow from a constraint: ``|f| <= g`` gives ``f <= g`` and ``-f <= g``."""
    if constraint.modulus:
        return
    is_equation = constraint.relation == "="
    for sign in (1, -1) if is_equation else (1,):
        terms = {unknown: sign * c for unknown, c in constraint.coefficients.items() if c}
        functions = {u: c for u, c in terms.items() if not isinstance(u, str)}
        if not functions:
            yield _Row(terms, sign * constraint.constant, is_equation)
            continue
        rest = LinearForm({u: c for u, c in terms.items() if isinstance(u, str)}, sign * constraint.constant)
        is_norm = all(u.kind == "abs" and c < 0 for u, c in functions.items())
        for value, c in functions.items():
            if is_norm or (len(functions) == 1 and value.kind == ("max" if c < 0 else "min")):
                for form in [*value.arguments, *([scaled(value.arguments[0], -1)] if is_norm else [])]:
                    yield from _rows(Constraint(*difference(rest, scaled(form, -c)), ">="))


def _mirrored(row: _Row, names: list[str], rows: list[_Row]) -> list[str]:
    """Those that the row and another hold between opposite bounds, as ``-y <= x <= y`` does."""
    alike = [other.coefficients for other in rows if other.coefficients.keys() == row.coefficients.keys()]
    return [name for name in names if row.coefficients | {name: -row.coefficients[name]} in alike]


def _below_zero(
    rows: list[_Row], least: dict[str, fmpq | None], signed: set[str], parameters: Collection[str]
) -> set[str]:
    """Spread the ``least`` values, where None is -∞, along the rows that have one name without any."""
    most: dict[str, fmpq] = {}
    rows_of: dict[str, list[int]] = defaultdict(list)
    for k, row in enumerate(rows):
        for name, c in row.coefficients.items():
            rows_of[name].append(k)
            if c < 0 and len(row.coefficients) == 1:
                most[name] = min(most.get(name, bound := fmpq(row.constant) / -c), bound)
    unsettled = [sum(name not in least for name in row.coefficients) for row in rows]
    ready, suspects, doubted = [k for k, n in enumerate(unsettled) if n == 1], dict[str, Any](), set[str]()
    while ready or suspects:
        if ready:
            row = rows[ready.pop()]
            name = next((name for name in row.coefficients if name not in least), "")
            if not name or row.coefficients[name] < 0:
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


def _least(name: str, row: _Row, least: Mapping[str, fmpq | None], most: Mapping[str, fmpq]) -> fmpq | None:
    total = fmpq(row.constant)
    for other, c in row.coefficients.items():
        if other != name:
            if (end := most.get(other) if c > 0 else least[other]) is None:
                return None
            total += c * end
    return -total / row.coefficients[name]


def _is_telling(
    name: str, row: _Row, rows: list[_Row], signed: Collection[str], parameters: Collection[str]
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
