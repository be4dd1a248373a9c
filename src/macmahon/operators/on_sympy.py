"""The paper's ``E_Oge`` and ``E_Oeq``: SymPy in, SymPy out."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from macmahon.algebra import IteratedLaurentField
from macmahon.algebra.core.reader import names_of as names_in
from macmahon.notation.names import canonical_name, natural_key
from macmahon.operators.classical import OmegaEQ, OmegaGE
from macmahon.operators.omega import OmegaOperator, names_of


def omega_ge(
    expression: Any, lambdas: Iterable[Any], variables: Iterable[Any] | None = None, **options: Any
) -> Any:
    """Ω≥ in ``lambdas``, as one fraction, in the field ``Q<<lambdas, variables>>``.

    Without ``variables``, the other symbols come in natural order. The options are those of an operator.

    >>> from sympy import symbols
    >>> l, x, y = symbols("l x y")
    >>> omega_ge(1 / ((1 - l*x) * (1 - y/l)), [l], [x, y])
    1/((1 - x)*(-x*y + 1))
    """
    return _applied(OmegaGE(lambdas), expression, variables, options)


def omega_eq(
    expression: Any, lambdas: Iterable[Any], variables: Iterable[Any] | None = None, **options: Any
) -> Any:
    """Ω= in ``lambdas``, otherwise as `omega_ge`.

    >>> from sympy import symbols
    >>> l, x, y = symbols("l x y")
    >>> omega_eq(1 / ((1 - l*x) * (1 - y/l)), [l], [x, y])
    1/(-x*y + 1)
    """
    return _applied(OmegaEQ(lambdas), expression, variables, options)


def _applied(operator: OmegaOperator, expression: Any, variables: Iterable[Any] | None, options: Any) -> Any:
    if variables is None:
        variables = sorted(set(names_in(expression)) - set(operator.variables), key=natural_key)
    field = IteratedLaurentField(operator.variables + names_of([variables]))
    result = operator(field(expression), **options).simplify().to_sympy()
    # Give back the caller's own symbols: one with assumptions is not equal to a plain one of the same name.
    own = {canonical_name(symbol.name): symbol for symbol in getattr(expression, "free_symbols", ())}
    return result.xreplace({symbol: own.get(symbol.name, symbol) for symbol in result.free_symbols})
