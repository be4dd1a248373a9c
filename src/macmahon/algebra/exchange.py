"""Expressions of SymPy and Sage, to and from ours. Neither is imported unasked, and no text is run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from math import prod
from typing import Any, TypeAlias

from flint import fmpq

from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.core.field import PlainField
from macmahon.errors import InputError
from macmahon.notation.names import canonical_name
from macmahon.notation.tree import Apply, Call, Name, Negative, Node, Number, Power, Product, Sum
from macmahon.terms import Exponents, Scalar, Term

Symbols: TypeAlias = dict[str, Any]
"""SymPy's, by name."""

_PIECEWISE = {
    "Abs": "abs",
    "Min": "min",
    "Max": "max",
    "floor": "floor",
    "ceiling": "ceil",
    "Mod": "mod",
    "binomial": "binomial",
}


def is_foreign(value: object) -> bool:
    """Whether something comes from SymPy or Sage."""
    return any(kind.__module__.startswith(("sympy.", "sage.")) for kind in type(value).__mro__)


def tree_from_sympy(
    expression: Any, *, constants: bool = False, piecewise: bool = False, symbols: Symbols | None = None
) -> Node:
    """The syntax tree of an expression of SymPy, or of Sage.

    With ``constants``, each irrational number stays whole, as the value of a `Number`. With ``piecewise``,
    the functions of constraints are read. ``symbols`` collects those that are met.
    """
    import sympy

    met: Symbols = {} if symbols is None else symbols

    def tree(part: Any) -> Node:
        if part.is_Rational:
            return Number(RATIONAL_BASE.convert(part))
        if part.is_Float:
            raise InputError(f"{part} is not exact. Write it as a Rational.")
        if part.is_Symbol or isinstance(part, sympy.Indexed):
            if met.setdefault(name := canonical_name(part.name), part) != part:
                raise InputError(f"Two different symbols are both named {name}. Give each a name of its own.")
            return Name(name)
        if (
            piecewise
            and type(part).__name__ in _PIECEWISE
            and type(part) is getattr(sympy, type(part).__name__)
        ):
            return _piecewise(_PIECEWISE[type(part).__name__], part, tuple(map(tree, part.args)))
        if part is sympy.zoo or part is sympy.nan:
            raise ZeroDivisionError("The expression holds a division by zero.")
        if constants and part.is_number and not part.has(sympy.Float):
            return Number(part)
        if part.is_Add or part.is_Mul:
            return (Sum if part.is_Add else Product)(tuple(map(tree, part.args)))
        if part.is_Pow:
            return Power(tree(part.base), tree(part.exp))
        if part is sympy.I:
            return Power(Number(-1), Number(fmpq(1, 2)))
        if isinstance(part, sympy.exp | sympy.log) and len(part.args) == 1:
            return Call(type(part).__name__, tree(part.args[0]))
        raise InputError(f"{part} is not made of variables, exact numbers and arithmetic.")

    return tree(as_sympy(expression))


def _piecewise(kind: str, call: Any, arguments: tuple[Node, ...]) -> Node:
    if kind == "mod" and call.args[1].is_negative:  # SymPy's remainder has the sign of its divisor
        return Negative(Apply(kind, (Negative(arguments[0]), arguments[1])))
    return Apply(kind, arguments)


def as_sympy(value: Any) -> Any:
    import sympy

    if isinstance(value, sympy.Expr):
        return value
    if type(value).__module__.startswith("sage."):
        return _from_sage(value)
    if hasattr(value, "as_expr"):  # a Poly, or an element of one of SymPy's rings
        return value.as_expr()
    if isinstance(value, int):
        return sympy.Integer(value)
    raise InputError(f"{type(value).__name__} is not an expression of SymPy or Sage.")


def _from_sage(value: Any) -> Any:
    """Through Sage's own conversion, which walks the expression."""
    import sympy

    if hasattr(value, "unit") and not hasattr(value, "parent"):  # a Factorization, as MacMahonOmega gives
        return sympy.Mul(as_sympy(value.unit()), *[as_sympy(factor) ** int(e) for factor, e in value])
    if not hasattr(value, "is_relational") and (plain := _from_sage_ring(value)) is not None:
        return plain
    try:
        from sage.symbolic.ring import SR

        return SR(value)._sympy_()
    except (ImportError, TypeError, NotImplementedError):
        raise InputError(f"Sage cannot make a symbolic expression of this {type(value).__name__}.") from None


def _from_sage_ring(value: Any) -> Any:
    """A rational number, or a polynomial or fraction over those, which need no symbolic ring. Else None."""
    import sympy

    kind = type(value).__module__
    if kind in ("sage.rings.integer", "sage.rings.rational"):
        return sympy.Rational(int(value.numerator()), int(value.denominator()))
    if kind.startswith("sage.rings.fraction_field"):
        return as_sympy(value.numerator()) / as_sympy(value.denominator())
    if not kind.startswith("sage.rings.polynomial.") or (
        hasattr(value, "lift") and hasattr(value.parent(), "modulus")
    ):
        return None
    if value.parent().characteristic() or not hasattr(value, "dict"):
        return None
    names = [sympy.Symbol(name) for name in value.parent().variable_names()]
    monomials = ((m if hasattr(m, "__len__") else [m], c) for m, c in value.dict().items())
    return sympy.Add(
        *(sympy.Mul(as_sympy(c), *(x ** int(e) for x, e in zip(names, m))) for m, c in monomials)
    )


def to_sympy(field: PlainField, terms: Iterable[Term]) -> Any:
    """A sum of terms in SymPy, with the residues of a prime field as the integers nearest to 0."""
    import sympy

    def number(scalar: Scalar) -> Any:
        return sympy.sympify(_exported(field, scalar), strict=True)

    symbols = [sympy.Symbol(name) for name in field.names]
    return _build(terms, symbols, number, lambda parts: sympy.Add(*parts), lambda parts: sympy.Mul(*parts))


def to_sage(field: PlainField, terms: Iterable[Term], ring: Any) -> Any:
    """A sum of terms in Sage's symbolic ring."""

    def number(scalar: Scalar) -> Any:
        value = _exported(field, scalar)
        return ring(value._sage_()) if is_foreign(value) else ring(value.numerator) / ring(value.denominator)

    symbols = [ring.symbol(name) for name in field.names]
    return _build(
        terms, symbols, number, lambda parts: ring(0).add(*parts), lambda parts: prod(parts, start=ring(1))
    )


def _exported(field: PlainField, scalar: Scalar) -> Any:
    base = field.scalars
    return base.convert(scalar).as_polynomial()[1][0] if base.characteristic else base.export(scalar)


def _build(
    terms: Iterable[Term],
    symbols: list[Any],
    number: Callable[[Scalar], Any],
    add: Callable[[Iterable[Any]], Any],
    multiply: Callable[[Iterable[Any]], Any],
) -> Any:
    def monomial(exponents: Exponents, scalar: Scalar) -> Any:
        return multiply([number(scalar), *[symbol**e for symbol, e in zip(symbols, exponents) if e]])

    @cache
    def factor(exponents: Exponents, scalar: Scalar, exponent: int) -> Any:
        return add([number(1), monomial(exponents, -scalar)]) ** -exponent

    return add(
        multiply([add(monomial(*item) for item in numerator.items()), *[factor(*f) for f in denominator]])
        for numerator, denominator in terms
    )
