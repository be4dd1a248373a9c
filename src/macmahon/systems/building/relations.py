"""Constraints that are relations of SymPy or Sage, with what their symbols are assumed to be."""

import operator
from typing import Any

import attrs

from macmahon.algebra.exchange import Symbols, as_sympy, tree_from_sympy
from macmahon.errors import InputError
from macmahon.notation.constraints import Let, letter_values, parse_constraints
from macmahon.notation.description import SystemDescription
from macmahon.notation.messages import warn
from macmahon.notation.names import Names, split_names
from macmahon.notation.semantics.linear import LinearForm
from macmahon.notation.semantics.meaning import Constraint, Logic, Meaning, Statement
from macmahon.notation.semantics.signs import lower_bounds
from macmahon.notation.tree import Apply, Node

_SAGE_RELATIONS = {
    operator.lt: "<", operator.le: "<=", operator.eq: "=", operator.ne: "!=",
    operator.ge: ">=", operator.gt: ">",
}  # fmt: skip


def is_relation(item: Any) -> bool:
    return hasattr(item, "is_Relational") or hasattr(item, "is_relational")


def from_relations(
    items: list[Any], declared: list[Any], variables: Names, free: Names, parameters: Names, let: Let
) -> SystemDescription:
    """Items that are no relations stay as they are. ``declared`` are the symbols among the variables."""
    symbols: Symbols = {}
    for symbol in declared:
        tree_from_sympy(symbol, symbols=symbols)
    values, lines = letter_values(let), []
    for item in items:
        meaning = Meaning(str(item))
        meaning.substitutes = {name: LinearForm({}, value) for name, value in values.items()}
        lines.append(meaning.statement(_tree(item, symbols)) if is_relation(item) else item)
    if not any(isinstance(item, str) for item in items):
        let = {name: value for name, value in values.items() if name not in symbols}
    symbols = {name: symbol for name, symbol in symbols.items() if name not in values}
    bounds = lower_bounds(Logic("and", [line for line in lines if isinstance(line, Constraint | Logic)]))
    assumed = [
        fact for name, symbol in symbols.items() for fact in _assumed(name, symbol, bounds.get(name, 0))
    ]
    is_explained = assumed or any(symbol.is_nonnegative for symbol in symbols.values())
    if Logic("and", []) in lines and variables is None and not is_explained:
        warn(
            "SymPy has already decided that a constraint is true. Name in variables any unknown that only it "
            "had."
        )
    signed = {name for name, symbol in symbols.items() if symbol.is_nonpositive}
    if is_explained or signed:
        free = {*split_names(() if free is None else free), *signed}
    system = parse_constraints(lines + assumed, variables, free, parameters, let)
    unsigned = {j for j, name in enumerate(system.names) if name in symbols and symbols[name].is_nonnegative}
    return attrs.evolve(system, nonnegative=system.nonnegative | unsigned)


def _assumed(name: str, symbol: Any, least: Any) -> list[Statement]:
    """SymPy drops a relation that its assumptions imply, so they have to be stated again."""
    facts: list[Statement] = []
    if symbol.is_integer is False or symbol.is_prime or symbol.is_composite or symbol.is_infinite:
        raise InputError(
            f"The assumptions on {name} are no linear constraints on an integer. Use a plain Symbol."
        )
    given = getattr(symbol, "_assumptions_orig", {})
    if given.get("prime") is False or given.get("composite") is False:
        raise InputError(
            f"The assumptions on {name} are no linear constraints on an integer. Use a plain Symbol."
        )
    signs = [sign for sign in ("negative", "zero", "positive") if getattr(symbol, f"is_{sign}") is not False]
    if signs == ["positive"] and least <= 0:
        facts.append(Constraint({name: 1}, 0, ">"))
    elif "positive" not in signs:
        facts.append(Constraint({name: -1}, 0, ">=" if "zero" in signs else ">"))
    elif signs == ["negative", "positive"]:
        facts.append(Logic("not", [Constraint({name: 1}, 0, "=")]))
    if symbol.is_even is not None or symbol.is_odd is not None:
        facts.append(Constraint({name: 1}, -int(bool(symbol.is_odd or symbol.is_even is False)), "=", 2))
    return facts


def _tree(relation: Any, symbols: Symbols) -> Node:
    import sympy

    def chain(left: Any, sign: str, right: Any) -> Node:
        sides = (tree_from_sympy(as_sympy(side), symbols=symbols, piecewise=True) for side in (left, right))
        return Apply("chain", tuple(sides), relations=(sign,))

    if hasattr(relation, "is_relational") and relation.is_relational():
        return chain(relation.lhs(), _SAGE_RELATIONS[relation.operator()], relation.rhs())
    if relation is sympy.true or relation is sympy.false:
        return Apply("and" if relation else "or")
    if isinstance(relation, sympy.And | sympy.Or | sympy.Not):
        return Apply(type(relation).__name__.lower(), tuple(_tree(part, symbols) for part in relation.args))
    if isinstance(relation, sympy.Implies | sympy.Equivalent | sympy.Xor | sympy.ITE):
        return _tree(relation.to_nnf(simplify=False), symbols)
    if isinstance(relation, sympy.Rel):
        return chain(relation.lhs, relation.rel_op.replace("==", "="), relation.rhs)
    raise InputError(
        f"{relation} is not a linear constraint: use <=, <, >, >=, Eq, Ne, and And, Or or Not of those."
    )
