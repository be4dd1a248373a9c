"""From a command's input to a call of the library."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple

import macmahon
from macmahon.cli.streams import say
from macmahon.errors import InputError
from macmahon.notation.expressions import parse_expression
from macmahon.notation.messages import warn
from macmahon.notation.names import natural_key, split_names, twin, warn_of_hidden
from macmahon.notation.tree import Negative, Node, Power, Reciprocal, Sum, children, names_in
from macmahon.notation.writing.printing import format_scalar
from macmahon.systems.building.system_text import as_lines

_KEYWORDS = ("weights", "names", "summand", "integrand", "objective", "size", "seed", "up_to")
_METHODS = {
    "gf": "generating_function",
    "series": "graded_series",
    "ehrhart": "ehrhart_series",
    "basis": "hilbert_basis",
}


class Request(NamedTuple):
    """The answer is ``call(*arguments, **keywords)``."""

    call: Any
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]
    system: Any = None


def _source(options: Namespace) -> str | bytes:
    """The path after -f, or the bytes of standard input."""
    from macmahon.notation.files.decoding import read_bytes

    if options.file != "-":
        return str(options.file)
    try:
        return read_bytes(sys.stdin.buffer) if sys.stdin else b""
    except OSError as error:
        raise InputError(f"Cannot read standard input: {error.strerror}.") from None


def operator_question(options: Namespace) -> Request:
    """The operators of ``omega``, on its expression."""
    from macmahon.algebra.core.reader import evaluate_tree

    if options.inputs:
        text = options.inputs[0]
    else:
        from macmahon.notation.files import read_text

        text = read_text(_source(options))
    declared = () if options.field is None else split_names(options.field)
    parameters = split_names(options.parameters or ())
    if not parameters and (options.at is not None or options.free is not None):
        raise InputError("--at and --free are about parameters. Name them with --parameters.")
    tree = parse_expression(text, known=declared and (*declared, *parameters))
    present = set(declared or names_in(tree)).difference(parameters)
    steps = [
        (operator, [twin(n) if n not in present and twin(n) in present else n for n in split_names(names)])
        for operator, names in options.operators
    ]
    if not all(names for _, names in steps):
        raise InputError("An operator is given no variable.")
    eliminated = dict.fromkeys(name for _, names in steps for name in names)
    others = sorted(present.difference(eliminated), key=natural_key)
    if not declared:
        warn_of_hidden(eliminated, others)
        if absent := [name for name in eliminated if name not in present]:
            warn(f"The expression does not contain {', '.join(absent)}.")
    field = macmahon.IteratedLaurentField(declared or [*eliminated, *others])
    operators = [getattr(macmahon, operator)(" ".join(names)) for operator, names in steps]
    composed = reduce(lambda earlier, later: later @ earlier, operators)
    function: Any
    if parameters:
        function = field(text, parameters=parameters, free=options.free)
    else:
        try:
            function = field.element(evaluate_tree(field, tree, text))
        except InputError:  # a series takes more, and says so itself if it does not
            function = field.series(text)
    for factor in () if declared else _divisors(tree):
        with suppress(InputError):
            _warn_if_large(field.element(evaluate_tree(field, factor, text)))
    return Request(composed, (function,), {})


def _divisors(tree: Node) -> Iterator[Node]:
    """The factors of denominators that are written as a sum with a number in it."""
    stack = [(tree, False)]
    while stack:
        node, is_below = stack.pop()
        if isinstance(node, Power):
            stack.append((node.base, is_below != isinstance(node.exponent, Negative)))
        elif is_below and isinstance(node, Sum):
            yield from [node] * (not all(map(names_in, node.parts)))
        else:
            stack += [(child, is_below != isinstance(node, Reciprocal)) for child in children(node)]


def _warn_if_large(factor: Any) -> None:
    field = factor.field
    for m in (
        factor.summands[0].numerator if isinstance(factor, macmahon.LaurentPolynomial) and factor else ()
    ):
        if any(m) and not field.is_after_one(m):
            way = f"expands in powers of {1 / field.monomial(m)}"
            way = (
                way if len(factor.summands[0].numerator) == 2 else "does not expand around its constant term"
            )
            warn(
                f"The factor {factor} {way}, because the order of the "
                f'variables is "{" ".join(field.names)}", where the last one in a monomial decides. '
                "Give an order with --field."
            )
            return


def system_questions(options: Namespace) -> Iterator[tuple[str, Request]]:
    """One for each value of the ranges in --let, with a label such as ``k = 3`` if there are several."""
    source = None if options.inputs else _source(options)
    varying = [name for name, numbers in options.let.items() if numbers[1:]]
    for let in _assignments(options.let):
        label = ", ".join(f"{name} = {format_scalar(let[name])}" for name in varying)
        yield label, _system_question(options, source, let)


def _assignments(ranges: dict[str, range]) -> Iterator[dict[str, int]]:
    """Lazily, unlike `itertools.product`, since a range may be too long ever to finish."""
    if not ranges:
        yield {}
        return
    *others, (name, numbers) = ranges.items()
    yield from (start | {name: number} for start in _assignments(dict(others)) for number in numbers)


def _system_question(options: Namespace, source: str | bytes | None, let: dict[str, int]) -> Request:
    """The method of a linear system that a command stands for."""
    naming = {"variables": options.variables, "free": options.free, "parameters": options.parameters}
    if source is None:
        system = macmahon.LinearSystem(options.inputs, **naming, let=let or None)
    else:
        system = macmahon.LinearSystem.read(source, format=options.input_format, **naming, let=let or None)
    if options.show:
        say("\n".join(as_lines(system.prepared.description)))
    if options.at is not None and not system.parameters:
        raise InputError("--at gives values to parameters. Name them with --parameters.")
    given = {name: getattr(options, name, None) for name in _KEYWORDS}
    keywords = {name: value for name, value in given.items() if value is not None}
    method = "integral" if "integrand" in keywords else _METHODS.get(options.command, options.command)
    return Request(getattr(system, method), (), keywords, system)
