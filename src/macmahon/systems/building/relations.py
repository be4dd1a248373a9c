"""Constraints that are relations of SymPy or Sage, with what their symbols are assumed to be."""

import operator
from collections.abc import Mapping
from typing import Any

import attrs
from flint import fmpq

from macmahon.algebra.exchange import Symbols, as_sympy, tree_from_sympy
from macmahon.errors import InputError
from macmahon.formulas import Atom, Connective, Formula
from macmahon.notation.constraints import Let, letter_values, parse_constraints
from macmahon.notation.description import SystemDescription
from macmahon.notation.messages import warn
from macmahon.notation.names import Names, split_names
from macmahon.notation.semantics.linear import Unknowns
from macmahon.notation.semantics.meaning import Meaning, negation
from macmahon.notation.semantics.signs import lower_bounds
from macmahon.notation.tree import Apply, Node
from macmahon.rows import ONE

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
    values, lines, unknowns = letter_values(let), [], Unknowns()
    for item in items:
        meaning = Meaning(str(item), unknowns)
        meaning.substitutes = {name: {ONE: value} for name, value in values.items()}
        lines.append(meaning.statement(_tree(item, symbols)) if is_relation(item) else item)
    if not any(isinstance(item, str) for item in items):
        let = {name: value for name, value in values.items() if name not in symbols}
    symbols = {name: symbol for name, symbol in symbols.items() if name not in values}
    bounds = lower_bounds(Connective("and", tuple(line for line in lines if isinstance(line, Formula))))
    assumed = [fact for name, symbol in symbols.items() for fact in _assumed(name, symbol, unknowns, bounds)]
    is_explained = assumed or any(symbol.is_nonnegative for symbol in symbols.values())
    if Connective("and", ()) in lines and variables is None and not is_explained:
        warn(
            "SymPy has already decided that a constraint is true. Name in variables any unknown that only it "
            "had."
        )
    signed = {name for name, symbol in symbols.items() if symbol.is_nonpositive}
    if is_explained or signed:
        free = {*split_names(() if free is None else free), *signed}
    system = parse_constraints(lines + assumed, variables, free, parameters, let, unknowns)
    unsigned = {j for j, name in enumerate(system.names) if name in symbols and symbols[name].is_nonnegative}
    return attrs.evolve(system, nonnegative=system.nonnegative | unsigned, let=tuple(values.items()))


def _assumed(name: str, symbol: Any, unknowns: Unknowns, bounds: Mapping[int, fmpq]) -> list[Formula]:
    """SymPy drops a relation that its assumptions imply, so they have to be stated again."""
    given = getattr(symbol, "_assumptions_orig", {})
    is_about_primes = (
        symbol.is_prime or symbol.is_composite or False in map(given.get, ("prime", "composite"))
    )
    if is_about_primes or symbol.is_integer is False or symbol.is_infinite:
        raise InputError(
            f"The assumptions on {name} are no linear constraints on an integer. Use a plain Symbol."
        )

    def atom(c: int, relation: str, constant: int = 0, modulus: int = 0) -> Atom:
        return Atom(((unknowns.number(name), c), (ONE, constant)), relation, modulus)

    facts: list[Formula] = []
    signs = [sign for sign in ("negative", "zero", "positive") if getattr(symbol, f"is_{sign}") is not False]
    if signs == ["positive"] and bounds.get(unknowns.number(name), 0) <= 0:
        facts.append(atom(1, ">"))
    elif "positive" not in signs:
        facts.append(atom(-1, ">=" if "zero" in signs else ">"))
    elif signs == ["negative", "positive"]:
        facts.append(negation(atom(1, "=")))
    if symbol.is_even is not None or symbol.is_odd is not None:
        facts.append(atom(1, "=", -int(bool(symbol.is_odd or symbol.is_even is False)), 2))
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
