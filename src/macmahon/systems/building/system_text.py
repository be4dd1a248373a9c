"""A system written back as constraints."""

import ast
import re
from collections.abc import Sequence
from typing import Any

import attrs

from macmahon.errors import InputError
from macmahon.formulas import forms_in, without_truisms
from macmahon.limits import require
from macmahon.notation.description import PRINTED_SYSTEM, SystemDescription
from macmahon.notation.numerals import Rational, write_number
from macmahon.notation.writing.constraint_text import format_constraints
from macmahon.notation.writing.printing import format_numbers, format_scalar
from macmahon.notation.writing.spelling import spell
from macmahon.rows import ONE
from macmahon.systems.logic.regions import Region

_KINDS = ("inequalities", "strict", "equations", "congruences", "conditions")
_SHOWN = 30  # constraints, or names; more would not be read


def as_text(system: SystemDescription, *, is_brief: bool = False) -> str:
    """A call that builds the system again. A brief text only sums up a long or mixed one."""
    rows = _count(system)
    is_mixed = system.has_generators and bool(
        system.cone_over_polytope or system.lines or rows or system.nonnegative
    )
    if is_brief and (
        is_mixed or max(rows, len(system.names), len(system.vertices) + len(system.rays)) > _SHOWN
    ):
        hull = ", in the hull of generators" if system.has_generators else ""
        hull += ", with a summand" * system.is_isl_weighted
        return f"<LinearSystem of {rows} constraints on {len(system.names)} unknowns{hull}>"
    if is_mixed:
        system = _by_rows(system)
    size = system.parameter_positions.start
    options = f"variables={' '.join(system.names[:size])!r}"
    if system.parameters:
        options += f", parameters={' '.join(system.names[size:])!r}"
    if system.grading is not None:
        options += f", weights={format_numbers(system.grading)}"
    if system.has_generators:
        rays = f"rays={_points(system.rays)}, " if system.rays else ""
        return f"LinearSystem.from_generators(vertices={_points(system.vertices)}, {rays}{options})"
    if free := [name for j, name in enumerate(system.names) if j not in system.nonnegative]:
        options += f", free={' '.join(free)!r}"
    # Read again, a negative lower bound would free its unknown, so that one's sign is written out.
    bounds = (row for row in (*system.inequalities, *system.strict) if row[-1] > 0)
    lowered = {j for row in bounds if sum(map(bool, row)) == 2 for j in system.nonnegative if row[j] > 0}
    for condition in system.conditions:  # one that is not printed as it was written may be such a bound too
        if system.has_projection or without_truisms(condition) != condition:
            pairs = (form for form in forms_in(condition) if len(form) == 2 and form[0][0] < 0)
            lowered |= {j for (_, b), (j, c) in pairs if b * c > 0 and j in system.nonnegative}
    lines = [*format_constraints(system), *(f"{system.names[j]} >= 0" for j in sorted(lowered))]
    lines += [f"{system.names[j]} in R" for j in sorted(system.real)]
    if system.is_isl_weighted:
        lines.insert(
            0, f"{{ [{', '.join(n for n in system.names[:size] if n in free)}] -> {system.summand} }}"
        )
    return f"LinearSystem({lines!r}, {options})"


def read_call(text: object) -> tuple[str, list[Any], dict[str, Any]] | None:
    """The constructor, arguments and keywords in text from `as_text`, or else None. Nothing is run."""
    text = text[0] if isinstance(text, list | tuple) and len(text) == 1 else text
    if (
        not isinstance(text, str)
        or "LinearSystem" not in text
        or not (match := re.match(PRINTED_SYSTEM, text))
    ):
        return None
    require("input_size", len(text), f"A text of {len(text)} characters")
    allowed = {"variables", "weights", *(("vertices", "rays") if match[1] else ("free", "parameters"))}
    try:
        call = ast.parse(text.strip(), mode="eval").body
        if (
            isinstance(call, ast.Call)
            and len(call.args) == (not match[1])
            and not isinstance(call.func, ast.Call)
        ):
            keywords = {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in call.keywords}
            if keywords.keys() <= allowed and ast.unparse(call.func) == match[0].strip(" \t\r\n("):
                return match[1] or "", list(map(ast.literal_eval, call.args)), keywords
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pass
    raise InputError("This begins like a printed LinearSystem, but is not one as print writes it.")


def as_lines(system: SystemDescription) -> list[str]:
    """The system as it is understood, for a person to check."""
    lines = format_constraints(system)
    if system.has_generators:
        kinds = {"vertices": system.vertices, "rays": system.rays, "lines": system.lines}
        lines += [f"in the hull of the {kind} {_points(points)}" for kind, points in kinds.items() if points]
    if system.cone_over_polytope or system.count_by_degree:
        lines.append("a count or an Ehrhart series is of the part of degree 1")
    if system.is_isl_weighted:
        lines.append(f"with the summand {system.summand}")
    if system.parameters:
        lines.append(f"with the parameters {', '.join(system.names[-system.parameters :])}")
    if system.grading is not None:
        lines.append(f"with the weights {format_numbers(system.grading)}")
    for signed, domain in ((True, "nonnegative {}"), (False, "{} of either sign")):
        if members := [name for j, name in enumerate(system.names) if (j in system.nonnegative) == signed]:
            lines.append(
                f"in the {domain.format('reals' if system.real else 'integers')} {', '.join(members)}"
            )
    return lines


def _by_rows(system: SystemDescription) -> SystemDescription:
    polyhedron, keys = Region.of(system).polyhedron.by_rows(), [*range(len(system.names)), ONE]
    sides, planes = (
        tuple(tuple(row.get(j, 0) for j in keys) for row in rows)
        for rows in (polyhedron.inequalities, polyhedron.equations)
    )
    return attrs.evolve(system, inequalities=sides, equations=planes, has_generators=False)


def as_latex(system: SystemDescription) -> str:
    """The constraints under a brace, and then the sets that the unknowns lie in."""
    first: dict[str, Any] = {kind: getattr(system, kind)[:_SHOWN] for kind in _KINDS}
    shown = attrs.evolve(system, **first)
    lines = format_constraints(shown, "latex")
    hidden, lines = _count(system) - _count(shown) + len(lines[_SHOWN:]), lines[:_SHOWN]
    if hidden:
        lines.append(rf"\text{{and {hidden} more}}")
    names = spell(system.names, "latex")
    if system.has_generators:
        kinds = {"conv": system.vertices, "cone": system.rays, "span": system.lines}
        hulls = [
            rf"\operatorname{{{kind}}}\{{{_tuples(points)}\}}" for kind, points in kinds.items() if points
        ]
        lines.append(rf"({_listed(names)}) \in " + (" + ".join(hulls) if system.vertices else r"\emptyset"))
    numbers = r"\mathbb{R}" if system.real else r"\mathbb{Z}"
    for signed, domain in ((True, numbers + r"_{\ge 0}"), (False, numbers)):
        if members := [name for j, name in enumerate(names) if (j in system.nonnegative) == signed]:
            lines.append(rf"{_listed(members)} \in {domain}")
    return r"\left\{\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}\right."


def _count(system: SystemDescription) -> int:
    return sum(len(getattr(system, kind)) for kind in _KINDS)


def _points(points: Sequence[Sequence[Rational]]) -> str:
    def number(c: Rational) -> str:
        return write_number(c) if c.denominator == 1 else repr(write_number(c))

    return "[" + ", ".join(f"[{', '.join(map(number, point))}]" for point in points) + "]"


def _tuples(points: Sequence[Sequence[Rational]]) -> str:
    shown = [", ".join(format_scalar(c, "latex") for c in point) for point in points[:_SHOWN]]
    return ", ".join([rf"\left({point}\right)" for point in shown] + [r"\dots"] * (len(points) > _SHOWN))


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names if len(names) <= _SHOWN else [*names[:3], r"\dots", names[-1]])
