"""Values from text, numbers, SymPy, Sage and the elements of other fields."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add, mul
from typing import Any

from flint import fmpq

from macmahon.algebra.bases import RATIONAL_BASE
from macmahon.algebra.core import elliott
from macmahon.algebra.core.element import Element
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.exchange import is_foreign, tree_from_sympy
from macmahon.algebra.factored import ELLIOTT, Elliott, is_polynomial, of_polynomial, summands
from macmahon.algebra.numbers import as_rational, as_scalar, is_number
from macmahon.algebra.summaries import brief
from macmahon.errors import FieldMismatchError, InputError
from macmahon.limits import require
from macmahon.notation import tree
from macmahon.notation.expressions import parse_expression
from macmahon.notation.messages import error_at
from macmahon.notation.numerals import digits
from macmahon.notation.tree import Node
from macmahon.rational.polynomials import live_variables
from macmahon.rational.products import power_size
from macmahon.rational.scalars import power
from macmahon.terms import Exponents, Scalar, Term


def convert(field: PlainField, given: object) -> Elliott:
    """The value of what a field is called with."""
    if isinstance(given, Element):
        if isinstance(given.value, ELLIOTT):
            return given.value if given.field == field else _moved(field, given.field, given.value)
        raise InputError(
            "A lazy series is not known to be Elliott-rational. Try its simplify(). Its window(...) is a "
            "polynomial."
        )
    if isinstance(given, str):
        return evaluate_tree(field, parse_expression(given, known=field.names), given)
    if is_number(given):
        return of_polynomial(field.constant(as_scalar(given, field.scalars)))
    if is_foreign(given):
        return evaluate_tree(field, tree_from_sympy(given, constants=is_number_field(field)), None)
    raise InputError(f"An element is made from text, a number or an expression, not {type(given).__name__}.")


def own(field: PlainField, given: object) -> Elliott:
    """Like `convert`, but an element of another field is refused, since that takes an explicit call."""
    if isinstance(given, Element) and given.field != field:
        raise FieldMismatchError(
            f"{given!r} is in {given.field}, not in {field}. Convert it with K(element)."
        )
    return convert(field, given)


def exponents_of(field: PlainField, monomial: object, *, scaled: bool = False) -> Exponents:
    """The exponents of a monomial in any form. Its coefficient must be 1, unless it may be ``scaled``."""
    value = own(field, monomial)
    terms = summands(value, field.scalars) if is_polynomial(value) else elliott.simplified(field, value)
    if terms and is_polynomial(terms) and len(terms[0].numerator) == 1:
        [(exponents, scalar)] = terms[0].numerator.items()
        if scaled or scalar == 1:
            return exponents
    shown = brief(field.names, terms, field.scalars)
    raise InputError(f"{shown} is not a monomial{'' if scaled else ' with coefficient 1'}.")


def index_of(field: PlainField, variable: object) -> int:
    """The position of a variable, given by its name, as a generator or as a SymPy symbol."""
    if not isinstance(variable, Element):
        return field.position(variable)
    exponents = exponents_of(field, variable)
    if exponents.count(0) != len(exponents) - 1 or 1 not in exponents:
        raise InputError(f"{variable!r} is not a variable of {field}.")
    return exponents.index(1)


def names_of(value: Any) -> list[str]:
    """The variables of text or of a SymPy expression, in the order in which they first appear."""
    return tree.names_in(parse_expression(value) if isinstance(value, str) else tree_from_sympy(value))


def evaluate_tree(field: PlainField, node: Node, text: str | None) -> Elliott:
    """The value of a syntax tree. Errors point into ``text``, if there is one."""
    reader = TreeReader(field, text)
    value = reader.elliott(tree.fold(node, reader.visit))
    if not isinstance(value, tuple):  # what is too long is refused now, not at its first use
        powers = [(polynomial, e) for polynomial, e in value.powers if len(polynomial) > 1]
        for polynomial, e in (pair for pair in powers if pair[1] > 1):
            require("expansion", power_size(polynomial, e, field.scalars), "A power of a polynomial")
        if len(powers) == 1:
            value.summands(field.scalars)
    return value


def is_number_field(field: PlainField) -> bool:
    return not field.scalars.is_rational and not field.scalars.characteristic


def _moved(field: PlainField, source: PlainField, value: Elliott) -> Elliott:
    """The same rational function of the same names, which may expand in another way."""
    terms = summands(value, source.scalars)
    if any(source.names[i] not in field.names for i in live_variables(terms)):
        for i in live_variables(terms := elliott.simplified(source, terms)):
            field.position(source.names[i])
    if source.scalars.characteristic not in (0, field.scalars.characteristic):
        raise InputError(f"There is no map from {source.scalars} to {field.scalars}.")
    places = [source.positions.get(name) for name in field.names]

    def monomial(exponents: Exponents) -> Exponents:
        return tuple([0 if i is None else exponents[i] for i in places])

    def scalar(value: Scalar) -> Scalar:
        if source.scalars == field.scalars or source.scalars.is_rational:
            return value
        [(top, _)] = summands(convert(field, source.scalars.export(value)), field.scalars)
        return next(iter(top.values()))

    return field.sum_of(
        Term(
            {monomial(m): scalar(c) for m, c in top.items()},
            tuple([(monomial(m), scalar(c), e) for m, c, e in below]),
        )
        for top, below in terms
    )


class TreeReader:
    """Evaluates a tree.

    Numbers stay outside the base until they meet a variable, since an exponent is no residue. They are
    ``int`` or ``fmpq``, or, over a number field, SymPy's radicals.
    """

    def __init__(self, field: PlainField, text: str | None) -> None:
        self.field, self.text = field, text
        self.variables: dict[str, Elliott] = {}

    def error(self, node: Node, message: str) -> InputError:
        return InputError(message) if self.text is None else error_at(self.text, node.position, message)

    def elliott(self, value: Any) -> Elliott:
        return value if isinstance(value, ELLIOTT) else of_polynomial(self.field.constant(value))

    def visit(self, node: Node, values: list[Any]) -> Any:
        match node:
            case tree.Name():
                return self.variables.get(node.name) or self.variable(node)
            case tree.Number():
                return node.value
            case tree.Negative():
                return self.join([-1, values[0]], mul, elliott.product)
            case tree.Sum():
                return self.join(values, add, elliott.total)
            case tree.Product():
                return self.join(values, mul, elliott.product)
            case tree.Reciprocal():
                return self.raise_to(node, values[0], -1)
            case tree.Power():
                return self.raise_to(node, *values)
            case tree.Call(function="sqrt"):
                return self.raise_to(node, values[0], fmpq(1, 2))
            case tree.Apply():
                raise self.error(node, f"An expression cannot hold {node.operator}.")
        raise self.error(node, f"{node.function}(...) is not Elliott-rational. K.series(...) expands it.")

    def variable(self, node: tree.Name) -> Any:
        field = self.field
        if node.name in field.positions:
            generator = {field.unit(field.positions[node.name]): field.scalars.convert(1)}
            return self.variables.setdefault(node.name, of_polynomial(generator))
        if node.name in ("I", "alpha") and is_number_field(field):
            from sympy import I

            return I if node.name == "I" else field.scalars.domain().ext.as_expr()
        raise self.error(node, f"{node.name} is not a variable of {field}.")

    def join(
        self, values: Sequence[Any], operation: Callable[..., Any], of_elements: Callable[..., Elliott]
    ) -> Any:
        elements = [value for value in values if isinstance(value, ELLIOTT)]
        numbers = [value for value in values if not isinstance(value, ELLIOTT)]
        if not numbers:
            return of_elements(self.field, elements)
        if not all(map(_is_rational, numbers)):
            number = reduce(operation, map(_to_sympy, numbers))
        else:
            if len(numbers) > 1:
                sizes = [digits(n) if operation is mul else digits(n.denominator) for n in numbers]
                require("digits", sum(sizes), "A number")
            number = RATIONAL_BASE.convert(reduce(operation, map(fmpq, numbers)))
        return of_elements(self.field, [self.elliott(number), *elements]) if elements else number

    def raise_to(self, node: Node, base: Any, exponent: Any) -> Any:
        exponent = as_rational(exponent)
        if exponent is None:
            raise self.error(node, "An exponent must be a rational number.")
        if isinstance(base, ELLIOTT):
            if not isinstance(exponent, int):
                raise self.error(
                    node, "A fractional power is not Elliott-rational. K.series(...) expands it."
                )
            return elliott.power(self.field, base, exponent)
        if base == 0:
            if exponent < 0:
                raise ZeroDivisionError("Division by zero.")
            return int(exponent == 0)
        if isinstance(base, int | fmpq):
            if isinstance(exponent, int):
                return power(base, exponent, RATIONAL_BASE)
            if base > 0 and exponent.q < 1 << 30:
                root = fmpq(fmpq(base).p.root(int(exponent.q)), fmpq(base).q.root(int(exponent.q)))
                if root**exponent.q == base:
                    return power(root, int(exponent.p), RATIONAL_BASE)
        if not is_number_field(self.field):
            raise self.error(node, "This root is irrational. Give the field a base=QQ.algebraic_field(...).")
        if isinstance(exponent, int) and abs(exponent) > 100:  # in the base, which has a limit on digits
            return elliott.power(self.field, self.elliott(base), exponent)
        require("digits", (abs(exponent.numerator) + exponent.denominator) * 10_000, "A radical")
        return _to_sympy(base) ** _to_sympy(exponent)


def _to_sympy(number: Any) -> Any:
    from sympy import Rational

    return Rational(*map(int, (number.numerator, number.denominator))) if _is_rational(number) else number


def _is_rational(number: Any) -> bool:
    return isinstance(number, int | fmpq)
