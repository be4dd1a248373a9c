"""The tree of a summand as text, which the grammars of expressions and of isl both read back."""

from macmahon.notation.numerals import write_number
from macmahon.notation.tree import Apply, Name, Negative, Node, Number, Power, Product, Reciprocal, Sum, fold

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
"""How tightly a text binds. One that begins with a minus sign counts as a sum."""


def format_tree(tree: Node) -> str:
    """Nothing is multiplied out. Each `Apply` must be a function, and there must be no `Call`."""
    return fold(tree, _written)[0]


def _written(node: Node, parts: list[tuple[str, int]]) -> tuple[str, int]:
    def operands(least: int) -> list[str]:
        return [text if binding >= least else f"({text})" for text, binding in parts]

    match node:
        case Name():
            return node.name, _ATOM
        case Number(value):
            return write_number(value), _SUM if value < 0 else _ATOM if value.denominator == 1 else _PRODUCT
        case Apply():
            return f"{node.operator}({', '.join(operands(_SUM))})", _ATOM
        case Power():
            return "^".join(operands(_ATOM)), _POWER
        case Reciprocal():
            return f"1/{operands(_POWER)[0]}", _PRODUCT
        case Negative():
            return f"-{operands(_PRODUCT)[0]}", _SUM
        case Product():
            return (
                parts[0] if len(parts) == 1 else ("*".join(operands(_PRODUCT)).replace("*1/", "/"), _PRODUCT)
            )
    assert isinstance(node, Sum)
    return " + ".join(operands(_SUM)).replace("+ -", "- "), _SUM
