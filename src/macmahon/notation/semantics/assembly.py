"""A system from formulas as they were read: its unknowns, their signs, its rows and its other conditions."""

from collections.abc import Collection, Iterable, Sequence

from macmahon.errors import InputError
from macmahon.formulas import Atom, Connective, Form, Formula, Function, conjuncts, mapped, renumbered
from macmahon.limits import require
from macmahon.notation.description import DenseRow, SystemDescription
from macmahon.notation.messages import warn
from macmahon.notation.names import Names, listed, natural_key, split_names
from macmahon.notation.semantics.linear import Unknowns
from macmahon.notation.semantics.signs import Derived, signed_unknowns, warn_of_cut
from macmahon.rows import ONE


def describe(
    statements: Sequence[Formula],
    unknowns: Unknowns,
    variables: Names = None,
    free: Names = None,
    parameters: Sequence[str] = (),
    *,
    doubts_signs: bool = False,
) -> SystemDescription:
    """The unknowns are nonnegative unless they are free, bounded below 0, or alone in an absolute value.

    With ``doubts_signs``, there is a warning where the statements suggest that others are negative too.
    """
    written = list(conjuncts(statements, keeps=Derived))
    names = _names(unknowns.numbers, variables, parameters)
    column = {unknowns.number(name): i for i, name in enumerate(names)} | {ONE: ONE}
    named_free = split_names(() if free is None else free)
    if strangers := sorted(set(named_free).difference(names)):
        raise InputError(f"{strangers[0]} is named as free, but the unknowns are {listed(names)}.")
    plain, others = _split(conjuncts(written), unknowns)
    require("matrix_entries", len(plain) * len(names), f"A system in {len(names)} unknowns")
    said = _split(written, unknowns) if any(type(part) is Derived for part in written) else (plain, others)
    signed = signed_unknowns(*said, unknowns, set(map(unknowns.number, named_free)))
    if doubts_signs and len(signed) < len(names):
        warn_of_cut(*said, unknowns, signed, set(map(unknowns.number, parameters)))

    rows: dict[str, list[DenseRow]] = {">=": [], ">": [], "=": []}
    congruences: list[tuple[DenseRow, int]] = []
    for form, relation, modulus in plain:
        row = [0] * (len(names) + 1)
        for j, c in form:
            if c:
                row[column[j]] = c
        if modulus:
            congruences.append((tuple(row), modulus))
        elif relation != "=" or any(row):
            rows[relation].append(tuple(row))

    def placed(form: Form) -> Form:
        return renumbered(form, lambda j: column.get(j, ONE))  # a bound name may be left, with coefficient 0

    functions: dict[Function, int] = {}
    for j in unknowns.functions_in(others):
        kind, arguments, divisor = unknowns.functions[j]
        function = Function(kind, tuple(map(placed, arguments)), divisor)
        column[j] = functions.setdefault(function, len(names) + len(functions))
    return SystemDescription(
        names=names,
        inequalities=tuple(rows[">="]),
        strict=tuple(rows[">"]),
        equations=tuple(rows["="]),
        congruences=tuple(congruences),
        nonnegative=frozenset(i for i, name in enumerate(names) if unknowns.numbers[name] not in signed),
        conditions=tuple(_flattened(mapped(part, placed)) for part in others),
        functions=tuple(functions),
        parameters=len(parameters),
    )


def undeclared(name: str, names: Collection[str]) -> str:
    return f"{name} is in a constraint, but the variables are {listed(sorted(names, key=natural_key))}."


def _split(parts: Iterable[Formula], unknowns: Unknowns) -> tuple[list[Atom], list[Formula]]:
    """The atoms that have no function, and the rest."""
    plain, others, functions = list[Atom](), list[Formula](), unknowns.functions
    for part in parts:
        if isinstance(part, Atom) and not (functions and any(j in functions for j, _ in part.form)):
            plain.append(part)
        else:
            others.append(part)
    return plain, others


def _names(mentioned: Collection[str], variables: Names, parameters: Sequence[str]) -> tuple[str, ...]:
    if idle := [name for name in parameters if name not in mentioned]:
        warn(f"No constraint mentions {listed(idle)}, named as a parameter.")
    used = set(mentioned).difference(parameters)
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


def _flattened(formula: Formula) -> Formula:
    """With no ``and`` directly under an ``and``, the same for ``or``, and neither of one part."""
    if not isinstance(formula, Connective):
        return formula
    parts: list[Formula] = []
    for part in map(_flattened, formula.parts):
        is_alike = type(part) is Connective is type(formula) and part.kind == formula.kind != "not"
        parts += part.parts if is_alike and isinstance(part, Connective) else [part]
    return parts[0] if len(parts) == 1 and formula.kind != "not" else formula._replace(parts=tuple(parts))
