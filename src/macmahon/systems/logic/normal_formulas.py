"""Formulas in negation normal form: atoms under ``and`` and ``or`` alone."""

from itertools import combinations

from macmahon.formulas import Atom, Connective, Distinct, Formula, Partition, added
from macmahon.limits import require
from macmahon.rows import ONE

_OPPOSITE = {">=": ">", ">": ">=", "=": "!=", "!=": "="}


def normal(formula: Formula, *, negated: bool = False) -> Atom | Connective:
    if isinstance(formula, Atom):
        if not negated:
            return formula
        form = added((), formula.form, -1) if ">" in formula.relation else formula.form
        return Atom(form, _OPPOSITE[formula.relation], formula.modulus)
    if isinstance(formula, Distinct):
        require("indices", len(formula.forms) ** 2 // 2, "The pairs of a distinct")
        pairs = (Atom(added(a, b, -1), "!=") for a, b in combinations(formula.forms, 2))
        formula = Connective("and", tuple(pairs))
    elif formula.kind == "not":
        return normal(formula.parts[0], negated=not negated)
    elif formula.kind == "or":
        formula = _progression(formula) or formula
    parts = tuple(normal(part, negated=negated) for part in formula.parts)
    if isinstance(formula, Partition) and not negated:
        return Partition("or", parts)
    return Connective("and" if (formula.kind == "and") != negated or len(parts) == 1 else "or", parts)


def _progression(choice: Connective) -> Connective | None:
    """``e in {1, 3, 5}`` as two bounds and a congruence, which need no cases."""
    forms, values = set(), set()
    for part in choice.parts:
        if not isinstance(part, Atom) or part.relation != "=" or part.modulus:
            return None
        forms.add(tuple(pair for pair in part.form if pair[0] != ONE))
        values.add(-dict(part.form).get(ONE, 0))
    if len(forms) != 1 or len(values) < 2:
        return None
    (form,), (low, *others) = forms, sorted(values)
    step, high = others[0] - low, others[-1]
    if any(value != low + k * step for k, value in enumerate(others, 1)):
        return None
    above = added(form, ((ONE, -low),))
    bounds = Atom(above, ">="), Atom(added(((ONE, high),), form, -1), ">=")
    return Connective("and", bounds + (Atom(above, "=", step),) * (step > 1))
