"""The arithmetic for each pair of kinds of value. The narrowest kind that holds both operands serves."""

from collections.abc import Callable
from typing import TypeAlias

from multipledispatch import Dispatcher

from macmahon.algebra.core import elliott, fractions
from macmahon.algebra.core.element import Value
from macmahon.algebra.core.field import PlainField
from macmahon.algebra.factored import ELLIOTT, of_polynomial

Operation: TypeAlias = Callable[[PlainField, Value, Value], Value]


def _operation(
    on_elliott: Callable[..., Value], on_fractions: Callable[..., Value], lazily: Operation
) -> Operation:
    dispatcher = Dispatcher(on_elliott.__name__)
    for kinds, function in (ELLIOTT, on_elliott), (fractions.Reduced, on_fractions):
        dispatcher.add((object, kinds, kinds), function)
    dispatcher.add((object, ELLIOTT, fractions.Reduced), on_fractions)
    dispatcher.add((object, fractions.Reduced, ELLIOTT), on_fractions)
    dispatcher.add((object, object, object), lazily)
    return dispatcher  # type: ignore[no-any-return]


def _add_lazily(field: PlainField, a: Value, b: Value) -> Value:
    from macmahon.algebra.series.arithmetic import combination, node_of

    return combination(field, [(node_of(field, a), 1), (node_of(field, b), 1)])


def _mul_lazily(field: PlainField, a: Value, b: Value) -> Value:
    from macmahon.algebra.series.arithmetic import node_of, product

    return product(node_of(field, a), node_of(field, b))


def _div_lazily(field: PlainField, a: Value, b: Value) -> Value:
    from macmahon.algebra.series.composition import raised

    return _mul_lazily(field, a, raised(field, b, -1))


add = _operation(elliott.add, fractions.add, _add_lazily)
mul = _operation(elliott.mul, fractions.mul, _mul_lazily)
div = _operation(elliott.div, fractions.div, _div_lazily)


def sub(field: PlainField, a: Value, b: Value) -> Value:
    return add(field, a, mul(field, b, of_polynomial(field.constant(-1))))
