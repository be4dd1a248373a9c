"""The syntax tree of an expression. A node's ``position`` is where its text starts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias, TypeGuard, TypeVar

from flint import fmpq


class Number(NamedTuple):
    value: int | fmpq
    position: int = 0


class Name(NamedTuple):
    name: str
    position: int = 0


class Sum(NamedTuple):
    parts: tuple[Node, ...]
    position: int = 0


class Product(NamedTuple):
    parts: tuple[Node, ...]
    position: int = 0


class Negative(NamedTuple):
    operand: Node
    position: int = 0


class Reciprocal(NamedTuple):
    operand: Node
    position: int = 0


class Power(NamedTuple):
    base: Node
    exponent: Node
    position: int = 0


class Call(NamedTuple):
    function: str
    """``exp``, ``log`` or ``sqrt``."""
    argument: Node
    position: int = 0


class Apply(NamedTuple):
    """Anything beyond arithmetic. The grammars say what each operator's parts are."""

    operator: str
    parts: tuple[Node, ...] = ()
    position: int = 0
    relations: tuple[str, ...] = ()
    """Of a ``chain``: the sign between each part and the next."""


Node: TypeAlias = Number | Name | Sum | Product | Negative | Reciprocal | Power | Call | Apply
Value = TypeVar("Value")


def children(node: Node) -> tuple[Node, ...]:
    """The nodes directly under one, from left to right."""
    if isinstance(node, (Apply, Sum, Product)):
        return node.parts
    if isinstance(node, (Number, Name)):
        return ()
    if isinstance(node, Power):
        return node.base, node.exponent
    return (node.argument if isinstance(node, Call) else node.operand,)


def with_children(node: Node, parts: Sequence[Node]) -> Node:
    """The same node over other children."""
    match node:
        case Number() | Name():
            return node
        case Sum() | Product() | Apply():
            return node._replace(parts=tuple(parts))
        case Power():
            return Power(parts[0], parts[1], node.position)
        case Call():
            return node._replace(argument=parts[0])
    return node._replace(operand=parts[0])


def is_a(node: Node, *operators: str) -> TypeGuard[Apply]:
    return isinstance(node, Apply) and node.operator in operators


def walk(node: Node) -> Iterator[Node]:
    """Every node from left to right, each after those under it. No depth is too great."""
    stack, backwards = [node], []
    while stack:
        backwards.append(node := stack.pop())
        if type(node) is not Name and type(node) is not Number:
            stack += children(node)
    return reversed(backwards)


def fold(root: Node, visit: Callable[[Node, list[Value]], Value]) -> Value:
    """The value of a tree, where ``visit`` gives that of a node from those of its children."""
    values: list[Value] = []
    for node in walk(root):
        first = len(values) - len(children(node))
        values[first:] = [visit(node, values[first:])]
    return values[0]


def substituted(root: Node, image: Callable[[Name], Node]) -> Node:
    """The tree with each name replaced by its image."""
    return fold(
        root, lambda node, parts: image(node) if isinstance(node, Name) else with_children(node, parts)
    )


def names_in(node: Node) -> list[str]:
    """The variables of an expression, in the order in which they first appear."""
    return list(dict.fromkeys(leaf.name for leaf in walk(node) if isinstance(leaf, Name)))


def with_values(tree: Node, let: Mapping[str, int]) -> Node:
    """With numbers for some names."""
    return substituted(tree, lambda name: Number(let[name.name]) if name.name in let else name)


def shape_of(tree: Node) -> tuple[object, ...]:
    """What a tree says, wherever it stands in its text."""
    return tuple([leaf[0] if isinstance(leaf, Name | Number) else type(leaf) for leaf in walk(tree)])
