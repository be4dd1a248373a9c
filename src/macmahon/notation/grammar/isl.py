"""isl's sets, such as ``[n] -> { S[i, j] : 0 <= i < j <= n }``, with the meaning that isl gives them.

    set   = [ tuple "->" ] "{" [ part { ";" part } ] "}"
    part  = [ tuple [ "->" ( tuple | sum ) ]  |  sum ] [ ":" [ implication ] ]
    tuple = [ name ] "[" ( tuple "->" tuple  |  [ entry { "," entry } ] ) "]"
    entry = name  |  [ name "=" ] ( sum  |  [ sum ] ":" [ sum ] )

The grammar is that of Verdoolaege's "Integer Set Library: Manual". Its unknowns are free. A sum in a part is
its weight, and makes the text a piecewise quasi-polynomial. Where such pieces overlap, their weights add up.
"""

import re
from collections.abc import Collection
from contextlib import suppress
from itertools import count, zip_longest
from typing import NamedTuple, TypeAlias

from macmahon.errors import ParseError
from macmahon.notation.grammar.arithmetic import OpenSum
from macmahon.notation.grammar.set_builders import Text, TextParser
from macmahon.notation.grammar.tokens import Context, Token
from macmahon.notation.messages import error_at
from macmahon.notation.tree import (
    Apply,
    Call,
    Name,
    Negative,
    Node,
    Number,
    Product,
    Reciprocal,
    Sum,
    is_a,
    names_in,
    substituted,
    walk,
)

_Space: TypeAlias = "tuple[str, int | tuple[_Space, _Space]]"
"""The name of a tuple, and its length or its two halves. Sets in different spaces are disjoint."""

_FUNCTIONS = ("floor", "ceil", "mod", "abs", "min", "max")


class _Part(NamedTuple):
    space: _Space
    names: list[str]
    """An entry that has no name of its own is called ``#0``, ``#1``, … by its place."""
    condition: Node
    weight: Node | None


def parser_for(text: str, context: Context) -> TextParser:
    """isl's parser if the text is one of its sets, and else that of statements."""
    if "{" in text and ("[" in text or re.search(r"\{\s*+[:}]", text)):
        present = set(re.findall(r"(?<![\w.])[^\W\d]\w*+'*+", text))
        with suppress(ParseError):
            if (parser := IslParser(text, context._replace(present=present, is_isl=True))).at_isl():
                return parser
    return TextParser(text, context)


class IslParser(TextParser):
    _remainder: Node | None = None
    """The last remainder or quotient, unless brackets have closed around it."""

    def at_isl(self) -> bool:
        ahead = 2 * (self.peek(1).kind == ":=")
        has_parameters = self.peek(ahead).kind == "["
        if has_parameters and self.peek(ahead := self._after_tuple(ahead)).kind != "->":
            return False
        if self.peek(ahead := ahead + has_parameters).kind != "{":
            return False
        if self.peek(ahead + 1).kind in (":", "}"):
            is_alone = self.peek(ahead + 2).kind == "end" and not self.context.declared
            return has_parameters or is_alone or self.peek(ahead + 1).kind == ":"
        if has_parameters and self._at_weight_in_parameters(ahead):
            return True
        ahead += 1 + (self.peek(ahead + 1).kind in ("name", "function"))
        if self.peek(ahead).kind != "[" or not (end := self._after_tuple(ahead)):
            return False
        if self.at_word("in", end):
            return self.peek(ahead - 1).kind == "{" and self.at_domain(end + 1)
        return self.peek(end).kind in (":", "|", "->", ";", "}")

    def _at_weight_in_parameters(self, brace: int) -> bool:
        """Whether the brace so far ahead opens a formula, as in ``[n] -> { (1 + n) : n >= 0 }``."""
        known = {*(self.peek(k).text for k in range(brace)), "mod", "floord", "ceild"}
        for token in map(self.peek, count(brace + 1)):
            if token.kind in (":", ";", "}", "end") or (token.kind == "name" and token.text not in known):
                break
        return token.kind in (":", ";", "}") and not self._at_tuple(brace + 1)

    def _at_tuple(self, ahead: int = 0) -> bool:
        return self.peek(ahead + (self.peek(ahead).kind in ("name", "function"))).kind == "["

    def _after_tuple(self, ahead: int) -> int:
        """How far ahead the token after the bracket's partner is, or 0 if it holds an inequality."""
        depth = 0
        while (kind := self.peek(ahead).kind) not in ("end", "<", "<=", ">", ">=", "!="):
            depth, ahead = depth + (kind == "[") - (kind == "]"), ahead + 1
            if not depth:
                return ahead
        return 0

    def whole(self) -> Text:
        self.skip_label()
        parameters, statements = list[str](), list[Node]()
        if (start := self.next).kind == "[":
            self._tuple(parameters, statements, ())
            if any(name[0] == "#" for name in parameters):
                raise self.error("Each parameter needs a name of its own.", start)
            self.take()
        brace, parts = self.take(), list[_Part]()
        while self.next.kind != "}":
            parts.append(self._part(parameters))
            if not self.accept(";"):
                break
        self.close(brace)
        self.end()
        if self._maps not in (0, len(parts)):
            raise self.error("Some parts are maps and some are sets.", brace)
        if len({part.weight is None for part in parts}) > 1:
            raise self.error("Some parts have a weight and some have none. Give each one, as in -> 1.", brace)
        parameters += self._map_domain[1] if self._map_domain else []
        unknowns, spaces = self._unknowns(parts), list(dict.fromkeys(part.space for part in parts))
        cases = [self._case(part, unknowns) for part in parts]
        weights = [_renamed(p.weight, dict(zip(p.names, unknowns))) for p in parts if p.weight is not None]
        tags = [self._fresh("part", unknowns)] if len(spaces) > 1 else []
        if tags:
            unknowns.insert(0, tags[0])
            places = [_equation(Name(tags[0]), Number(spaces.index(part.space))) for part in parts]
            cases = [Apply("and", pair) for pair in zip(places, cases)]
        statements.append(cases[0] if len(cases) == 1 else Apply("or", tuple(cases)))
        if weights[1:]:
            if bound := next((weight for weight in weights if is_a(weight, "min", "max")), None):
                message = "Pieces that are a min or a max are not read together. Give one piece at a time."
                raise error_at(self.text, bound.position, message)
            marks = [self._fresh(f"piece{k}", unknowns) for k in range(1, len(parts) + 1)]
            unknowns, tags = unknowns + marks, tags + marks
            statements += map(_marking, marks, cases)
            # A mark alone would grow with the dilates of the set.
            factors = (Apply("min", (Name(mark), Number(1))) for mark in marks)
            weights = [Sum(tuple(map(Product, zip(factors, weights))))]
        signed = [name for name in (*unknowns, *parameters) if name not in self._natural]
        statements.append(Apply("in", (Apply("list", tuple(map(Name, signed))), Apply("integers"))))
        return Text(
            statements, tuple(unknowns), tuple(parameters), tuple(tags), weights[0] if weights else None
        )

    _map_domain: tuple[_Space, list[str]] | None = None
    """Of a map. Its names are parameters, so a count is that of each image."""
    _maps = 0
    _natural: Collection[str] = ()
    """The names that ``in N^2`` after a tuple has given their sign."""

    def _part(self, parameters: list[str]) -> _Part:
        names, conditions, start = list[str](), list[Node](), self.next
        space: _Space = ("#", 0)
        weight = None
        if self._at_tuple():
            space = self._tuple(names, conditions, parameters)
        elif start.kind != ":":
            weight = self._weight(parameters)
        if weight is None and self.next.kind == "->" and not self._at_tuple(1):
            self.take()
            weight = self._weight([*names, *parameters])
        elif weight is None and self.next.kind == "->":
            if any(name[0] == "#" for name in names) or self._map_domain not in (None, (space, names)):
                raise self.error("The domain of a map must be one tuple of new names, the same in each part.")
            self.take()
            self._map_domain, names = (space, names), []
            space = self._tuple(names, conditions, [*parameters, *self._map_domain[1]])
            self._maps += 1
        if weight is None and self.at_word("in"):
            conditions.append(
                domain := self.membership(Apply("list", tuple(map(Name, names))), is_tuple=True)
            )
            if is_a(domain, "in") and is_a(domain.parts[1], "integers") and domain.parts[1].parts:
                self._natural = {*names, *parameters}
        if self.accept(":", "|") and self.next.kind not in (";", "}"):
            conditions.append(self.implication())
        return _Part(space, names, Apply("and", tuple(conditions), start.position), weight)

    def _weight(self, names: Collection[str]) -> Node:
        weight = self.expression()
        for node in walk(weight):
            if isinstance(node, Name) and node.name not in (*names, *self.context.constants):
                message = (
                    f"{node.name} is in a weight, but is no parameter and is not in the tuple of its part."
                )
                raise error_at(self.text, node.position, message)
            if isinstance(node, Call) or (isinstance(node, Apply) and node.operator not in _FUNCTIONS):
                message = (
                    "A weight is a polynomial in names, and in their floor, ceil, mod, abs, min and max."
                )
                raise error_at(self.text, node.position, message)
        return weight

    def _tuple(self, names: list[str], conditions: list[Node], parameters: Collection[str]) -> _Space:
        """Adds to the names of the coordinates, and to what their entries say of them."""
        name = self.accept("name", "function")
        if not (bracket := self.accept("[")):
            raise self.error("A tuple in square brackets is expected here.")
        ahead, first = int(self.next.kind in ("name", "function")), len(names)
        inside: int | tuple[_Space, _Space]
        if self.peek(ahead).kind == "[" and self.peek(self._after_tuple(ahead)).kind == "->":
            domain = self._tuple(names, conditions, parameters)
            self.take()
            inside = domain, self._tuple(names, conditions, parameters)
        else:
            with self.enclosure(None):
                while self.next.kind != "]" and (len(names) == first or self.accept(",")):
                    self._entry(names, conditions, parameters)
            inside = len(names) - first
        self.close(bracket)
        return name.text if name else "", inside

    def _entry(self, names: list[str], conditions: list[Node], parameters: Collection[str]) -> None:
        start, value = self.next, self._optional_sum()
        if value and is_a(value, "index") and all(isinstance(part, Number) for part in value.parts[1:]):
            value = Name("_".join(str(part[0]) for part in value.parts), value.position)
            self.names[value.name] = start
        if isinstance(value, Name) and value.name not in (*names, *parameters) and self.next.kind != ":":
            names.append(value.name)
            if not self.accept("="):
                return
            value = self._optional_sum()
        else:
            names.append(f"#{len(names)}")
        coordinate = Name(names[-1], start.position)
        if self.accept(":"):
            ends = ((value, coordinate), (coordinate, self._optional_sum()))
            conditions += [Apply("chain", (a, b), start.position, ("<=",)) for a, b in ends if a and b]
        elif value:
            conditions.append(_equation(coordinate, value))
        else:
            raise self.error("An entry of the tuple is missing here.")

    def _optional_sum(self) -> Node | None:
        return None if self.next.kind in (":", ",", "]") else self.expression()

    def _unknowns(self, parts: list[_Part]) -> list[str]:
        """Each coordinate has the first name that a part gives it and no other coordinate has."""
        unknowns: list[str] = []
        for place, given in enumerate(zip_longest(*(part.names for part in parts), fillvalue="#")):
            own = (name for name in given if name[0] != "#" and name not in unknowns)
            unknowns.append(next(own, "") or self._fresh(f"i{place}", unknowns))
        return unknowns

    def _fresh(self, name: str, taken: Collection[str]) -> str:
        candidates = (name + "'" * primes for primes in count())
        return next(c for c in candidates if c not in taken and c not in self.context.present)

    def _case(self, part: _Part, unknowns: list[str]) -> Node:
        """The part's condition in the unknowns of the whole set. Those past its own tuple are 0."""
        renaming = dict(zip(part.names, unknowns))
        quantifiers = [node for node in walk(part.condition) if is_a(node, "exists")]
        bound = {name for node in quantifiers for name in names_in(Apply("list", node.parts[1:]))}
        for name in names_in(part.condition):
            if name in unknowns and name not in renaming:
                if name not in bound:
                    raise self.error(f"{name} is not in the tuple of its part.", self.names.get(name))
                renaming[name] = self._fresh(name, [*unknowns, *renaming.values()])
        padding = (_equation(Name(name), Number(0)) for name in unknowns[len(part.names) :])
        return Apply("and", (_renamed(part.condition, renaming), *padding))

    def operand(self) -> Node | None:
        start = self.next
        if self.accept("["):  # the older spelling of a floor
            with self.enclosure(start):
                return Apply("floor", (self.expression(),), start.position)
        if not self.at_call("floord", "ceild"):
            return super().operand()
        self.take()
        with self.enclosure(self.take()):
            parts = self.items()
        if len(parts) != 2:
            raise self.error(f"{start.text} takes 2 arguments.", start)
        quotient = Product((parts[0], Reciprocal(parts[1], parts[1].position)), start.position)
        return Apply(start.text.lower().removesuffix("d"), (quotient,), start.position)

    def ends_expression(self, token: Token, depth: int) -> bool:
        is_or = token.kind == "|" and not self.touches() and self.text[token.position + 1 :][:1].isspace()
        return is_or or super().ends_expression(token._replace(starts_line=False), depth)

    def at_equation_number(self) -> bool:
        return False

    def check_group(self, bracket: Token, inner: Node) -> None:
        self._remainder = None

    def divide(self, group: OpenSum, divisor: Node) -> None:
        """``2i mod 4`` is ``2*(i mod 4)``. Only a second operation takes in the number before it."""
        factors = group.factors
        first = next((k for k, factor in enumerate(factors) if not isinstance(factor, Number)), len(factors))
        if first == len(factors) or isinstance(factors[first], Reciprocal):
            first -= 1
        is_remainder = group.slash is not None and group.slash.kind != "//"
        if first and (factors[first] is self._remainder or (is_remainder and factors[first + 1 :])):
            first -= 1
        dividend: Node = Product(tuple(factors[first:]), group.start)
        if not first and group.negated and group.is_unary and self.text[group.start].isdigit():
            dividend, group.negated = Negative(dividend, group.negated.position), None
        self._remainder = group.take_remainder(dividend, divisor)
        factors[first:] = [self._remainder]


def _renamed(tree: Node, renaming: dict[str, str]) -> Node:
    return substituted(tree, lambda node: node._replace(name=renaming.get(node.name, node.name)))


def _marking(mark: str, case: Node) -> Node:
    """The statement that an unknown is 1 where a case holds, and 0 elsewhere."""
    inside, outside = (_equation(Name(mark), Number(value)) for value in (1, 0))
    return Apply("or", (Apply("and", (inside, case)), Apply("and", (outside, Apply("not", (case,))))))


def _equation(left: Node, right: Node) -> Node:
    return Apply("chain", (left, right), left.position, ("=",))
