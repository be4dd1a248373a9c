"""Reading one expression."""

from collections.abc import Collection, Mapping

from macmahon.errors import InputError, ParseError
from macmahon.notation.grammar.operands import OperandParser
from macmahon.notation.grammar.token_stream import bounded_recursion
from macmahon.notation.grammar.tokens import Context
from macmahon.notation.messages import error_at
from macmahon.notation.names import warn_of_lookalikes, warn_of_typeset_products
from macmahon.notation.tree import Apply, Node, names_in, walk


def parse_expression(
    text: str, *, known: Collection[str] = (), is_summand: bool = False, let: Mapping[str, int] | None = None
) -> Node:
    """The tree of an expression. ``known`` are the names that the caller expects, if it has any.

    A summand may have the functions of constraints, and ``binomial``. ``let`` gives letters values.

    >>> names_in(parse_expression("1/((1 − λ²x[1]) (1 − y/λ³));"))
    ['lambda', 'x_1', 'y']
    """
    if not isinstance(text, str):
        raise InputError(f"An expression is text, not {type(text).__name__}.")
    parser = OperandParser(text, Context(frozenset(known), frozenset(let or ())))
    parser.has_binomials, parser.has_indices = is_summand, bool(let)
    if parser.next.kind == "end":
        raise ParseError("The expression is empty.", 0, 1, 1)
    parser.skip_label()
    with bounded_recursion():
        node = parser.expression()
        ended = parser.accept(";", ":")
        if parser.next.kind != "end":
            raise parser.error("Only one expression can be read.") if ended else parser.unexpected()
        if parser.has_indices:
            from macmahon.notation.semantics.indices import Expander

            node = Expander({*parser.names, *known}, known, let).expanded(node, text)
    for part in walk(node) if parser.has_functions and not is_summand else ():
        if isinstance(part, Apply):
            raise error_at(
                text, part.position, f"The function {part.operator} is not read; exp, log and sqrt are."
            )
    names = names_in(node) if parser.has_indices else parser.names
    warn_of_lookalikes(names, known)
    if "\\frac" in text and not known:
        warn_of_typeset_products(names, text)
    return node
