"""A system from linear statements: its unknowns, their signs, its rows and its other conditions."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from macmahon.errors import InputError
from macmahon.formulas import Atom, Connective, Distinct, Form, Formula, Function, as_form
from macmahon.limits import require
from macmahon.notation.description import Row, SystemDescription
from macmahon.notation.messages import warn
from macmahon.notation.names import Names, listed, natural_key, split_names
from macmahon.notation.numerals import Rational, common_denominator, integer_row
from macmahon.notation.semantics.linear import FunctionValue, Unknown
from macmahon.notation.semantics.meaning import Constraint, Logic, Statement, conjuncts, constraints_in
from macmahon.notation.semantics.signs import signed_unknowns, warn_of_cut


def describe(
    statements: Sequence[Statement],
    variables: Names = None,
    free: Names = None,
    parameters: Sequence[str] = (),
    *,
    doubts_signs: bool = False,
) -> SystemDescription:
    """The unknowns are nonnegative unless they are free, bounded below 0, or alone in an absolute value.

    With ``doubts_signs``, there is a warning where the statements suggest that others are negative too.
    """
    parts = list(conjuncts(statements))
    plain, others = list[Constraint](), list[Statement]()
    for part in parts:
        if isinstance(part, Constraint) and all(type(unknown) is str for unknown in part.coefficients):
            plain.append(part)
        else:
            others.append(part)
    values = _function_values(others)
    forms = [row.coefficients for row in constraints_in(parts)]
    names = _unknowns(
        [*forms, *(form.coefficients for value in values for form in value.arguments)], variables, parameters
    )
    column: dict[Unknown, int] = {name: i for i, name in enumerate(names)}
    signed = set(split_names(() if free is None else free))
    if strangers := sorted(signed.difference(names)):
        raise InputError(f"{strangers[0]} is named as free, but the unknowns are {listed(names)}.")
    require("matrix_entries", len(plain) * len(names), f"A system in {len(names)} unknowns")
    signed = signed_unknowns(plain, others, values, signed)
    if doubts_signs and len(signed) < len(names):
        warn_of_cut(plain, others, signed, parameters)

    rows: dict[str, list[Row]] = {">=": [], ">": [], "=": []}
    congruences: list[tuple[Row, int]] = []
    for coefficients, constant, relation, modulus in plain:
        *entries, constant, modulus = integer_row([*coefficients.values(), constant, modulus or 0])
        row = [0] * len(names) + [constant]
        for name, entry in zip(coefficients, entries):
            row[column[name]] = entry
        if modulus:
            congruences.append((tuple(row), modulus))
        elif any(entries) or constant or relation != "=":
            rows[relation].append(tuple(row))
    functions: dict[Function, int] = {}
    for value in values:
        function = Function(
            value.kind, tuple(_form(*form, 1, column) for form in value.arguments), value.divisor
        )
        column[value] = functions.setdefault(function, len(names) + len(functions))
    return SystemDescription(
        names=names,
        inequalities=tuple(rows[">="]),
        strict=tuple(rows[">"]),
        equations=tuple(rows["="]),
        congruences=tuple(congruences),
        nonnegative=frozenset(i for i, name in enumerate(names) if name not in signed),
        conditions=tuple(_formula(part, column) for part in others),
        functions=tuple(functions),
        parameters=len(parameters),
    )


def undeclared(name: str, names: Collection[str]) -> str:
    return f"{name} is in a constraint, but the variables are {listed(sorted(names, key=natural_key))}."


def _function_values(statements: list[Statement]) -> list[FunctionValue]:
    """Each after those in its arguments."""
    found: dict[FunctionValue, None] = {}

    def visit(coefficients: Mapping[Unknown, Rational], depth: int) -> None:
        for unknown in coefficients:
            if isinstance(unknown, FunctionValue) and unknown not in found:
                require("nesting", depth, "The depth of functions")
                for form in unknown.arguments:
                    visit(form.coefficients, depth + 1)
                found[unknown] = None

    for constraint in constraints_in(statements):
        visit(constraint.coefficients, 1)
    return list(found)


def _unknowns(
    forms: Iterable[Iterable[Unknown]], variables: Names, parameters: Sequence[str]
) -> tuple[str, ...]:
    used = {name for form in forms for name in form if isinstance(name, str)}
    if idle := [name for name in parameters if name not in used]:
        warn(f"No constraint mentions {listed(idle)}, named as a parameter.")
    used.difference_update(parameters)
    if variables is None:
        return (*sorted(used, key=natural_key), *parameters)
    names = split_names(variables)
    if both := [name for name in names if name in parameters]:
        raise InputError(f"{both[0]} is named both as a variable and as a parameter.")
    if missing := sorted(used.difference(names), key=natural_key):
        raise InputError(undeclared(missing[0], names))
    if used and (idle := [name for name in names if name not in used]):
        warn(f"No constraint mentions {listed(idle)}, listed among the variables and kept as unknown.")
    return (*names, *parameters)


def _form(
    coefficients: Mapping[Unknown, Rational], constant: Rational, scale: int, column: dict[Unknown, int]
) -> Form:
    row = {-1: int((constant * scale).numerator)}
    for unknown, c in coefficients.items():
        row[column[unknown]] = row.get(column[unknown], 0) + int((c * scale).numerator)
    return as_form(row)


def _formula(statement: Statement, column: dict[Unknown, int]) -> Formula:
    if isinstance(statement, Logic) and statement.kind != "distinct":
        parts: list[Formula] = []
        for part in (_formula(part, column) for part in statement.parts):
            is_same = isinstance(part, Connective) and part.kind == statement.kind != "not"
            parts += part.parts if is_same and isinstance(part, Connective) else [part]
        return (
            parts[0]
            if len(parts) == 1 and statement.kind != "not"
            else Connective(statement.kind, tuple(parts))
        )
    rows = list(constraints_in([statement]))
    scale = common_denominator([c for row in rows for c in (*row.coefficients.values(), row.constant)])
    forms = tuple(_form(row.coefficients, row.constant, scale, column) for row in rows)
    if isinstance(statement, Logic):
        return Distinct(forms)
    return Atom(forms[0], statement.relation, (statement.modulus or 0) * scale)
