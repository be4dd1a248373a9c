"""A system from constraints as people write them."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

import attrs

from macmahon.errors import InputError, ParseError
from macmahon.formulas import Atom, Formula, conjuncts
from macmahon.notation.description import SystemDescription
from macmahon.notation.grammar.isl import parser_for
from macmahon.notation.grammar.set_builders import TextParser
from macmahon.notation.grammar.token_stream import bounded_recursion
from macmahon.notation.grammar.tokens import Context
from macmahon.notation.messages import error_at, warn
from macmahon.notation.names import Names, listed, natural_key, split_names
from macmahon.notation.semantics.assembly import describe, undeclared
from macmahon.notation.semantics.doubts import check_names, names_at_sight
from macmahon.notation.semantics.indices import Expander
from macmahon.notation.semantics.linear import RationalRow, Unknowns
from macmahon.notation.semantics.quantifiers import Quantified
from macmahon.notation.semantics.subscripts import length_letters, open_indices
from macmahon.notation.tree import Apply, Name, Node, Product, is_a, names_in, walk, with_values
from macmahon.notation.writing.tree_text import format_tree

Let: TypeAlias = Mapping[Any, int] | None
"""The values of some letters, which are put in before anything is written out."""

_LETTERED = re.compile(r"[A-Za-z][ijk]|.*_[0-9]?[a-z]{1,3}[0-9]?(?:_.*)?")
_PLAIN_QUESTIONS = ("count", "unweighted", "volume", "points")
_UNWEIGHTED = (
    "The weight in the text is ignored here: every point has the weight 1. A sum or an integral uses it, and "
    "so does a series with summand=system.summand."
)


class _Line(NamedTuple):
    """One statement, with the text that it is in and that text's number, or 0 if there is only one."""

    tree: Node
    text: str
    number: int
    is_isl: bool = False


def letter_values(let: Let) -> dict[str, int]:
    """The argument ``let``, checked, and with its names in their one spelling."""
    if let is None:
        return {}
    if not isinstance(let, Mapping):
        raise InputError(f"let is a dict such as {{'k': 4}}, not {type(let).__name__}.")
    for name, value in let.items():
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise InputError(f"let gives {name} the value {value!r}, which is not an integer.")
    return dict(zip(split_names(list(let)), map(int, let.values())))


def parse_constraints(
    lines: str | Iterable[str | Formula],
    variables: Names = None,
    free: Names = None,
    parameters: Names = None,
    let: Let = None,
    unknowns: Unknowns | None = None,
) -> SystemDescription:
    """The system of one text, or of several texts and some formulas in the given unknowns.

    >>> system = parse_constraints(["-2 <= a < b/2", "b >= 0"])
    >>> system.inequalities, system.strict, system.nonnegative
    (((1, 0, 2), (0, 1, 0)), ((-2, 1, 0),), frozenset({1}))
    """
    reader = _Reader(variables, parameters, letter_values(let))
    with bounded_recursion():
        reader.parse([lines] if isinstance(lines, str) else list(lines))
        return reader.system(None if free is None else split_names(free), unknowns or Unknowns())


class _Reader:
    """The texts of one system, on their way from trees to statements."""

    def __init__(self, variables: Names, parameters: Names, let: dict[str, int]) -> None:
        self.declared = None if variables is None else split_names(variables)
        self.parameters = split_names(() if parameters is None else parameters)
        self.let, self.tags = let, tuple[str, ...]()
        self.weight: Node | None = None
        self.lines: list[_Line | Formula] = []
        self.parsers: list[TextParser] = []
        if both := [name for name in self.known if name in let]:
            raise InputError(f"{both[0]} has a value from let, so it cannot be a variable or a parameter.")

    @property
    def known(self) -> tuple[str, ...]:
        return (*(self.declared or ()), *self.parameters)

    @property
    def trees(self) -> list[Node]:
        return [line.tree for line in self.lines if isinstance(line, _Line)]

    def parse(self, items: list[str | Formula]) -> None:
        present = () if self.declared else names_at_sight([item for item in items if isinstance(item, str)])
        context = Context(frozenset(self.known), frozenset((*self.parameters, *self.let)), present)
        for number, item in enumerate(items, 1):
            if isinstance(item, Formula):
                self.lines.append(item)
            elif isinstance(item, str):
                self._parse_text(item, number * (len(items) > 1), context)
            else:
                raise InputError(f"Constraint {number} is a {type(item).__name__}, not text or a relation.")

    def _parse_text(self, item: str, number: int, context: Context) -> None:
        with _naming(item, number):
            text = (parser := parser_for(item, context)).whole()
        self.parsers.append(parser)
        self.parameters += tuple(n for n in text.parameters if n not in (*self.parameters, *self.let))
        if text.unknowns is not None:
            parser.has_indices, self.tags = True, text.tags or self.tags
            if self.declared is None:
                self.declared = tuple(name for name in text.unknowns if name not in context.constants)
        if text.weight is not None:
            if self.weight is not None:
                raise InputError(
                    "Two of the texts have a weight. Write one weight, and the other text as a set."
                )
            self.weight = with_values(text.weight, self.let)
        statements = text.statements
        if any(is_a(statement, "dots") for statement in statements):
            statements = [Apply("and", tuple(statements))]
        self.lines += [_Line(statement, item, number, parser.context.is_isl) for statement in statements]

    def system(self, free: Collection[str] | None, unknowns: Unknowns) -> SystemDescription:
        used = dict.fromkeys(name for parser in self.parsers for name in parser.names)
        known = frozenset(self.known)
        has_indices, indices = self.let or any(parser.has_indices for parser in self.parsers), set[str]()
        if has_indices or any(_LETTERED.fullmatch(name) for name in used if name not in known):
            expander = Expander({*used, *known}, known, self.let)
            self.lines = _written_out(expander, self.lines, used, known, self.let)
            indices = expander.indices - known
            used = dict.fromkeys(name for tree in self.trees for name in names_in(tree))
        meaning = Quantified("", unknowns, free or ())
        meaning.has_quantifiers = any(parser.has_quantifiers for parser in self.parsers)
        declared = None if self.declared is None else self.known
        statements = _meanings(meaning, self.lines, declared, used, self.parameters)
        names = [name for name in used if name not in meaning.hidden]
        if not any(parser.context.is_isl for parser in self.parsers):
            _warn_of_escapes(meaning.hidden, indices, unknowns.numbers)
        check_names(self.parsers, self.trees, names, known, self.let)
        for name in names:  # one that is in no formula any more, such as the y of sum(y_i, i = 1..0), stays
            unknowns.number(name)
        if meaning.reals and (whole := set(meaning.integers).difference(self.parameters)):
            raise InputError(
                f"{min(whole)} is said to be an integer, and {meaning.reals[0]} to be real. A set is of one "
                "kind."
            )
        signed = {*(free or ()), *meaning.integers, *meaning.reals, *meaning.unbounded}
        if meaning.hidden:
            signed -= meaning.hidden.difference(unknowns.numbers, self.known)
        system = describe(
            statements, unknowns, self.declared, signed, self.parameters, doubts_signs=free is None
        )
        variables = system.names[: system.parameter_positions.start]
        if self.weight is not None:
            summand, doubts = format_tree(self.weight), tuple((key, _UNWEIGHTED) for key in _PLAIN_QUESTIONS)
            system = attrs.evolve(system, summand=summand, is_isl_weighted=True, doubts=doubts)
        return attrs.evolve(
            system,
            has_projection=meaning.has_projection,
            let=tuple(self.let.items()),
            real=frozenset(map(system.names.index, meaning.reals)),
            grading=tuple(int(name not in self.tags) for name in variables) if self.tags else None,
        )


class _Rows(Quantified):
    """Keeps each relation with its fractions."""

    def __init__(self, unknowns: Unknowns) -> None:
        super().__init__("", unknowns)
        self.rows: list[tuple[RationalRow, str, int]] = []

    def atom(self, row: RationalRow, relation: str, modulus: int = 0) -> Formula:
        self.rows.append((row, relation, modulus))
        return super().atom(row, relation, modulus)


def read_constraints(text: str, names: Collection[str]) -> list[tuple[RationalRow, str, int]]:
    """The row, relation and modulus of each constraint of a text in these names. No sign is assumed."""
    with bounded_recursion():
        lines = [_Line(statement, text, 0) for statement in TextParser(text, Context(names)).statements()]
        used, meaning = {name for line in lines for name in names_in(line.tree)}, _Rows(Unknowns(names))
        parts = list(conjuncts(_meanings(meaning, lines, names, used)))
    is_plain = all(j < len(names) for row, *_ in meaning.rows for j in row)
    if meaning.hidden or not is_plain or not all(isinstance(part, Atom) for part in parts):
        raise error_at(text, 0, "Only a linear equation, inequality or congruence can stand here.")
    return meaning.rows


@contextmanager
def _naming(text: str, number: int) -> Iterator[None]:
    """Say in which of several texts an error is."""
    try:
        yield
    except ParseError as error:
        if number:
            error.args = (f"Constraint {number}, {str(error)[0].lower()}{str(error)[1:]}",)
            error.line = error.line if "\n" in text else number
        raise


def _meanings(
    meaning: Quantified,
    trees: Sequence[_Line | Formula],
    declared: Collection[str] | None,
    used: Collection[str],
    parameters: Collection[str] = (),
) -> list[Formula]:
    strangers = set() if declared is None else set(used).difference(declared)

    def read(line: _Line | Formula) -> Formula:
        if not isinstance(line, _Line):
            return line
        meaning.text, meaning.is_isl = line.text, line.is_isl
        with _naming(line.text, line.number):
            _refuse_products(line, parameters)
            statement = meaning.statement(line.tree)
            for node in walk(line.tree) if strangers else ():
                if isinstance(node, Name) and node.name in strangers and node.name not in meaning.hidden:
                    raise error_at(line.text, node.position, undeclared(node.name, declared or ()))
        return statement

    return meaning.jointly(trees, read, lambda line: line.tree if isinstance(line, _Line) else None)


def _refuse_products(line: _Line, parameters: Collection[str]) -> None:
    for node in walk(line.tree) if parameters else ():
        factors = (
            [names for part in node.parts if (names := names_in(part))] if isinstance(node, Product) else []
        )
        if len(factors) > 1 and (
            named := [name for names in factors for name in names if name in parameters]
        ):
            message = (
                f"The parameter {named[0]} is multiplied or divided by another name. A parameter may only be "
                "added, as a constant is: the answer would be no quasipolynomial. Give it a value here."
            )
            raise error_at(line.text, node.position, message)


def _written_out(
    expander: Expander,
    trees: list[_Line | Formula],
    used: Collection[str],
    declared: Collection[str],
    let: Mapping[str, int],
) -> list[_Line | Formula]:
    """Statements whose indices all have ranges go first. The others then run over the names that exist."""
    trees = trees.copy()
    lines = {k: line for k, line in enumerate(trees) if isinstance(line, _Line)}
    waiting: dict[int, _Line] = {}
    existing, expander.existing = set(declared), None
    for k, line in lines.items():
        try:
            if open_indices(line.tree, "ijk").keys() - let.keys():
                raise ParseError("")
            trees[k] = line._replace(tree=(tree := expander.expanded(line.tree, line.text)))
            existing.update(names_in(tree))
        except ParseError:
            waiting[k] = line
    expander.existing = existing | {name for name in used if not _LETTERED.fullmatch(name)}
    numbered = {re.sub("[_0-9]+$", "", name) for name in expander.existing if name[-1].isdigit()}
    letters: dict[str, _Line] = {}
    for k, line in waiting.items():
        with _naming(line.text, line.number):
            indices = _without_range(line, numbered, declared, let)
            tree = Apply("for", (line.tree, *indices), line.tree.position) if indices else line.tree
            trees[k] = line._replace(tree=(tree := expander.expanded(tree, line.text)))
        for index in indices:
            letters[index.name] = line
            names = listed(sorted(set(names_in(tree)).difference(names_in(line.tree)), key=natural_key))
            warn(
                f"{index.name} has no range, so its constraint is read for each of {names}. Give it one with "
                "for, "
                f"or for an unknown with {index.name} in its name, list that in variables."
            )
    unknowns: set[str] = set()
    for k, line in lines.items():
        written = trees[k]
        assert isinstance(written, _Line)
        unknowns.update(found := names_in(written.tree))
        with _naming(line.text, line.number):
            _refuse_escapes(line, [name for name in found if name not in declared])
    if idle := [name for name in let if name not in expander.used and name not in used]:
        warn(f"No constraint mentions {listed(idle)}, which let gives a value.")
    for letter in unknowns.intersection(letters):
        line = letters[letter]
        with _naming(line.text, line.number):
            message = f"{letter} is an index here, and an unknown elsewhere. Give its range with for."
            raise error_at(line.text, line.tree.position, message)
    for name in sorted(unknowns.difference(declared)):
        if numbered and (match := re.fullmatch("([^_]+)_[a-z]", name)) and match[1] in numbered:
            warn(
                f"{name} is read as one more unknown. For each of {match[1]}_1, …, give it a range with for."
            )
    return trees


def _warn_of_escapes(quantified: set[str], indices: set[str], unknowns: Collection[str]) -> None:
    """Warn of ``exists y: x = 2y, y <= 2``, and of the same with an index."""
    for name in sorted(quantified.intersection(unknowns)):
        warn(
            f"{name} is quantified in one place, and is a separate unknown in another. A quantifier ends at "
            "a comma, or a word for one. Join its constraints by and, or use another letter."
        )
    for name in sorted(indices.intersection(unknowns)):
        warn(
            f"{name} is an index in one place, and a separate unknown in another. Write a condition on an "
            "index just after its range, or use another letter."
        )


def _summed(line: _Line) -> set[str]:
    sums = [node for node in walk(line.tree) if is_a(node, "sum")]
    return {name for node in sums for clause in node.parts[1:] for name in names_in(clause)[:1]}


def _outside_sum(line: _Line, index: str) -> ParseError:
    message = f"{index} is used outside its sum. Put brackets around all that is summed."
    return error_at(line.text, line.tree.position, message)


def _refuse_escapes(line: _Line, unknowns: list[str]) -> None:
    """Refuse the index of a sum that is left in the written-out unknowns, or is one of them."""
    if summed := _summed(line):
        for name in unknowns:
            if left := summed & {name, *open_indices(Name(name), summed)}:
                raise _outside_sum(line, min(left))


def _without_range(
    line: _Line, numbered: Collection[str], declared: Collection[str], let: Collection[str]
) -> list[Name]:
    """The indices of a statement that stand for each of some numbered unknowns."""
    ordinary = {
        *let,
        *length_letters(line.tree, "ijk"),
        *(i for name in declared for i in open_indices(Name(name), "ijk")),
    }
    found = {
        index: uses
        for index, uses in open_indices(line.tree, "ijk").items()
        if index in "ijk" and index not in ordinary and any(stem in numbered for stem, _ in uses)
    }
    if both := _summed(line).intersection(found):
        raise _outside_sum(line, min(both))
    places = [place for uses in found.values() for place in set(uses)]
    if len(set(places)) < len(places):
        message = f"Say for which {' and '.join(found)} this holds, as in: for {' < '.join(found)}."
        raise error_at(line.text, line.tree.position, message)
    return [Name(index, line.tree.position) for index in found]
