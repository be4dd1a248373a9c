"""Bounds on every unknown and function of some formulas, by propagating intervals."""

from collections.abc import Sequence
from typing import TypeAlias

from macmahon.formulas import Atom, Connective, Form, Formula, Function, added

Box: TypeAlias = list[tuple[int, int]]
"""The least and the greatest value at each position."""

_Bounds: TypeAlias = dict[tuple[int, bool], int]
"""By position, and by whether it is the upper one."""

_PASSES = 10


def bounding_box(size: int, formulas: Sequence[Formula], functions: Sequence[Function]) -> Box | None:
    """None if some bound is not found. Where there is no solution, an interval may be empty."""
    bounds: _Bounds = {(-1, False): 1, (-1, True): 1}
    rows = [
        Atom(form, ">=") for j, function in enumerate(functions, size) for form in _relaxation(j, function)
    ]
    for passes in range(_PASSES + size):
        before = dict(bounds)
        for formula in (*formulas, *rows):
            _narrow(bounds, formula)
        for j, function in enumerate(functions, size):
            _evaluate(bounds, j, function)
        if bounds == before or (passes >= _PASSES and len(bounds) == len(before)):
            break
    if len(bounds) < 2 * (size + len(functions) + 1):
        return None
    return [(bounds[j, False], bounds[j, True]) for j in range(size + len(functions))]


def _relaxation(j: int, function: Function) -> list[Form]:
    """Forms that are not negative, whatever the arguments."""
    value, first, d = ((j, 1),), function.arguments[0], function.divisor
    match function.kind:
        case "abs":
            return [value, added(value, first), added(value, first, -1)]
        case "max":
            return [added(value, argument, -1) for argument in function.arguments]
        case "min":
            return [added(argument, value, -1) for argument in function.arguments]
        case "mod":
            return [value, added(((-1, d - 1),), value, -1)]
    remainder = added(first, value, -d)
    return [remainder, added(((-1, d - 1),), remainder, -1)]


def _evaluate(bounds: _Bounds, j: int, function: Function) -> None:
    """The bound that the relaxation lacks."""
    upper = function.kind != "min"
    forms = [*function.arguments, *([added((), function.arguments[0], -1)] * (function.kind == "abs"))]
    ends = [[(c, (i, (c > 0) == upper)) for i, c in form] for form in forms]
    if function.kind in ("abs", "min", "max") and all(side in bounds for end in ends for _, side in end):
        values = [sum(c * bounds[side] for c, side in end) for end in ends]
        _improve(bounds, j, upper, max(values) if upper else min(values))


def _improve(bounds: _Bounds, j: int, upper: bool, value: int) -> None:
    if (old := bounds.get((j, upper))) is None or (value < old if upper else value > old):
        bounds[j, upper] = value


def _narrow(bounds: _Bounds, formula: Formula) -> None:
    if isinstance(formula, Atom) and not formula.modulus and formula.relation != "!=":
        _narrow_by_row(bounds, formula.form, int(formula.relation == ">"))
        if formula.relation == "=":
            _narrow_by_row(bounds, added((), formula.form, -1), 0)
    elif isinstance(formula, Connective) and formula.kind == "and":
        for part in formula.parts:
            _narrow(bounds, part)
    elif isinstance(formula, Connective) and formula.kind == "or" and formula.parts:
        choices = [dict(bounds) for _ in formula.parts]
        for choice, part in zip(choices, formula.parts):
            _narrow(choice, part)
        for side in set(choices[0]).intersection(*choices):
            bounds[side] = (max if side[1] else min)(choice[side] for choice in choices)


def _narrow_by_row(bounds: _Bounds, form: Form, least: int) -> None:
    gains = {j: c * bounds[j, c > 0] for j, c in form if (j, c > 0) in bounds}
    excess, unbounded = sum(gains.values()) - least, len(form) - len(gains)
    for j, c in form if unbounded < 2 else ():
        if j >= 0 and not (unbounded and j in gains):
            room = (excess - gains.get(j, 0)) // abs(c)
            _improve(bounds, j, c < 0, room if c < 0 else -room)
