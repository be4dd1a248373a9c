"""The grammar of functions, indices, big sums and LaTeX's operands.

operand = function "(" items ")"  |  "|" sum "|"  |  "⌊" sum "⌋"  |  "\\frac" group group  |  dots
        | name "_{" items "}"  |  name "[" items "]"
        | "sum" "(" sum clauses ")"  |  "\\sum" [ "_" "{" clauses "}" [ "^" group ] ] product
items   = sum [ clauses ] { "," sum [ clauses ] }
clauses = { [ "," | "for" | "if" ] clause }
clause  = name ( "=" | "in" ) set  |  sum { relation sum }
        | name [ "is" ] ( "even" | "odd" )
set     = sum ".." sum  |  "{" members "}"  |  ( "[" | "(" ) members ( "]" | ")" )
"""

from collections.abc import Iterator
from contextlib import contextmanager

from macmahon.notation.grammar.arithmetic import ArithmeticParser
from macmahon.notation.grammar.token_stream import CLOSING
from macmahon.notation.grammar.tokens import Context, Token
from macmahon.notation.messages import warn
from macmahon.notation.semantics.subscripts import open_indices
from macmahon.notation.tree import Apply, Name, Negative, Node, Number, Product, Reciprocal, Sum, is_a, walk

RELATIONS = ("<=", "<", ">=", "=>", ">", "=", "≡", "≢", "!=")

PARITIES = ("even", "odd")

_CLAUSE_WORDS = ("for", "if", "to", "and")
_ARITIES = {"abs": 1, "floor": 1, "ceil": 1, "mod": 2, "min": None, "max": None}
_FENCES = {"|": ("|", "abs"), "⌊": ("⌋", "floor"), "⌈": ("⌉", "ceil")}
_BIG = {"sum": "sum", "add": "sum", "prod": "product", "product": "product", "mul": "product"}


class OperandParser(ArithmeticParser):
    has_binomials = False
    """Whether ``binomial`` is a function here, as it is in a summand."""

    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self.has_indices = False
        """Whether the tree needs `macmahon.notation.semantics.indices` to write it out."""

    def ends_expression(self, token: Token, depth: int) -> bool:
        return bool(self.enclosed) and token.kind == "name" and token.text.lower() in _CLAUSE_WORDS

    @contextmanager
    def enclosure(self, bracket: Token | None, closing: str = "") -> Iterator[None]:
        self.enclosed, self.brackets = self.enclosed + 1, self.brackets + bool(bracket)
        yield
        self.enclosed, self.brackets = self.enclosed - 1, self.brackets - bool(bracket)
        if bracket:
            self.close(bracket, closing)

    def operand(self) -> Node | None:
        token = self.next
        if token.kind == "name":
            return self._after_name(token)
        if token.kind == "function":
            return self._call()
        if token.kind == "||":
            self.halve("|")
        if self.next.kind in _FENCES:
            return self._fenced()
        if self.accept("frac"):
            return Product((self._group(), Reciprocal(self._group(), token.position)), token.position)
        if self.accept("sum", "product"):
            return self._typeset_big(token.kind, token)
        if self.accept("dots"):
            self.has_indices = True
            return Apply("dots", (), token.position)
        if self.accept("∞"):
            return Apply("infinity", (), token.position)
        return None

    def _after_name(self, name: Token) -> Node | None:
        after = self.peek(1)
        if after.kind not in CLOSING:
            return None
        if name.text in ("Sigma_", "sum_", "Pi_", "prod_"):
            return self._typeset_big("sum" if name.text[0] in "Ss" else "product", self.take())
        if name.text.lower() == "mod" and name.text not in self.known:
            return self._call()
        if name.text.lower() in _BIG and name.text not in self.known and after.kind != "{":
            self.take()
            with self.enclosure(self.take()):
                parts = [self.expression(), *self.clauses()]
            self.has_indices = True
            return Apply(_BIG[name.text.lower()], tuple(parts), name.position)
        if not name.text.endswith("_") and (after.kind != "[" or self.text[after.position - 1].isspace()):
            return None
        self.has_indices, parts = True, [Name(self.take().text.rstrip("_"), name.position)]
        while len(parts) == 1 or (self.next.kind == "[" and self.touches()):
            with self.enclosure(self.take()):
                parts += self.items()
        return Apply("index", tuple(parts), name.position)

    def _call(self) -> Node:
        token = self.take()
        function = token.text.lower().replace("ceiling", "ceil")
        arities = _ARITIES | ({"binomial": 2} if self.has_binomials else {})
        if function not in arities:
            raise self.error(f"The function {token.text} is not read.", token)
        if not (bracket := self.accept(*CLOSING)):
            raise self.error(f"Put the arguments of {function} in brackets.")
        arity = arities[function]
        with self.enclosure(bracket):
            parts = self.items() if arity else self.several()
        if arity and (len(parts) != arity or any(is_a(part, "each", "dots") for part in parts)):
            raise self.error(f"{function} takes {arity} argument{'s' * (arity > 1)}.", token)
        return Apply(function, tuple(parts), token.position)

    def _fenced(self) -> Node:
        fence = self.take()
        closing, function = _FENCES[fence.kind]
        with self.enclosure(None):
            inner = self.expression("|") if closing == "|" else self.expression()
        if self.next.kind == "||":
            self.halve("|")
        if closing == "|" and self.next.kind != "|":
            raise self.error(
                'This bar is never closed. For "or" write or, and give m | x a constraint of its own.', fence
            )
        self.close(fence, closing)
        return Apply(function, (inner,), fence.position)

    def _group(self) -> Node:
        """An argument of a LaTeX command: something in braces, or one character."""
        if bracket := self.accept("{"):
            with self.enclosure(bracket):
                return self.expression()
        if self.next.kind == "number" and len(self.next.text) > 1 and self.next.text.isdigit():
            self.halve("number")
        if self.next.kind == "number" or (self.next.kind == "name" and len(self.next.text) == 1):
            return self.atom()
        raise self.error("Put this argument in braces.")

    def _typeset_big(self, kind: str, sign: Token) -> Node:
        self.has_indices = True
        clauses: list[Node] = []
        if sign.kind == "name" or self.accept("_"):
            with self.enclosure(bracket := self.accept("{")):
                clauses = self.clauses(is_first=True) if bracket else [self._group()]
        if self.accept("^"):
            last = self.atom() if self.next.kind == "number" else self._group()
            match clauses:
                case [Apply("in", (index, Apply("set", (first,))))]:
                    clauses = [Apply("in", (index, _range(first, last)), sign.position)]
                case _:
                    raise self.error("An upper limit needs a lower one, such as i=1.", sign)
        return Apply(kind, (self.expression("+", "-", "|"), *clauses), sign.position)

    def items(self) -> list[Node]:
        """Expressions with commas between them. One with clauses stands for ``each`` of its values."""
        items: list[Node] = []
        while not items or self.accept(","):
            items.append(self.expression())
            if self.at_word("for") or (self.next.kind == "," and self.at_binding(1)):
                self.has_indices = True
                items[-1] = Apply("each", (items[-1], *self.clauses()), items[-1].position)
        return items

    def several(self) -> list[Node]:
        """The arguments of a function of many. A single ``x_i`` stands for each of the x's."""
        items = self.items()
        if len(items) > 1 or not open_indices(items[0], "ijk").keys() - self.context.constants:
            return items
        self.has_indices = True
        return [Apply("each", (items[0],), items[0].position)]

    def at_binding(self, ahead: int) -> bool:
        """Whether a name comes, and then ``in`` or ``=``."""
        return self.peek(ahead).kind == "name" and (
            self.at_word("in", ahead + 1) or self.at_word("=", ahead + 1)
        )

    def clauses(self, *, is_first: bool = False) -> list[Node]:
        """The ranges of indices, and conditions on them."""
        clauses = self.clause() if is_first else []
        while self.at_word("for") or self.at_word("if") or self.next.kind == "," or self.at_word("and"):
            self.take()
            clauses += self.clause()
        return clauses

    def clause(self) -> list[Node]:
        while self.accept_word("for") or self.accept_word("all") or self.accept_word("each"):
            pass
        start = self.next
        if start.kind in ("(", "{") and [self.peek(k).kind for k in (1, 2)] == ["name", ","]:
            with self.enclosure(self.take()):
                index, *ends = self.items()
            if len(ends) != 2:
                raise self.error("A range in brackets is an index and its two ends.", start)
            return [Apply("in", (index, _range(*ends)), start.position)]
        count = 0
        while self.peek(count).kind == "name" and self.peek(count + 1).kind == ",":
            count += 2
        if self.at_binding(count):
            indices = [
                Name(token.text, token.position) for token in [self.take() for _ in range(count + 2)][::2]
            ]
            values = self.set(may_list=True)
            if is_a(values, "interval"):
                return [between(index, values) for index in indices]
            return [Apply("in", (index, values), start.position) for index in indices]
        if start.kind == "name" and self.peek(1 + self.at_word("is", 1)).text in PARITIES:
            index = Name(self.take().text, start.position)
            self.accept_word("is")
            return [congruent(index, PARITIES.index(self.take().text), Number(2))]
        sides, relations = [self.expression()], []
        while relation := self.accept(*RELATIONS):
            relations.append(relation.kind.replace("=>", ">="))
            sides.append(self.expression())
            if len(sides) == 2 and isinstance(sides[0], Number) and isinstance(sides[1], Name):
                names = [sides[1]]
                while self.next.kind == "," and self.peek(1).kind == "name":
                    self.take()
                    names.append(Name(self.next.text, self.take().position))
                sides[1] = Apply("list", tuple(names), start.position)
        return [Apply("chain", tuple(sides), start.position, tuple(relations)) if relations else sides[0]]

    def set(self, *, may_list: bool = False) -> Node:
        """A set or an interval. With ``may_list``, one value or a list of numbers needs no brackets."""
        start = self.next
        if start.text == "range" and self.peek(1).kind == "(":
            self.take()
            with self.enclosure(self.take()):
                *first, stop = self.items()
            if len(first) > 1:
                raise self.error("Write a range with a step as 1, 3, ..., 9.", start)
            return _range(first[0] if first else Number(0), Sum((stop, Negative(Number(1)))))
        sign = self.previous
        bracket = self.accept("{", "[") or (self.accept("(") if self.at_pair(0) else None)
        with self.enclosure(None):
            self.brackets += bool(bracket)
            members = [] if bracket and self.next.kind == "}" else [self._member()]
            while self.next.kind == "," and (bracket or (may_list and self._at_member(members))):
                self.take()
                members.append(self._member())
            self.brackets -= bool(bracket)
        has_range = any(is_a(member, "range") for member in members)
        if bracket and bracket.kind != "{" and len(members) == 2 and not has_range:
            return self._interval(sign, bracket, members)
        if bracket:
            self.close(bracket)
        elif not (has_range or may_list):
            raise self.error(
                f"{start.text} is not a set that is read. Write Z, N, R, an interval such as [0, 5], "
                "or members such as {1, 3, 7}.",
                start,
            )
        if start.kind == "[" and len(members) == 1 and not has_range:
            return _range(Number(1), members[0])
        return Apply("set", tuple(members), start.position)

    def at_pair(self, ahead: int) -> int:
        """If a bracket so far ahead holds a comma of its own, how far ahead the token after its end is."""
        depth, has_comma = 0, False
        while (kind := self.peek(ahead).kind) != "end" and (depth or kind in CLOSING):
            depth += (kind in CLOSING) - (kind in CLOSING.values())
            has_comma |= (kind, depth) == (",", 1)
            ahead += 1
            if not depth:
                return ahead if has_comma else 0
        return 0

    def _interval(self, sign: Token, bracket: Token, ends: list[Node]) -> Node:
        if not (closing := self.accept("]", ")")):
            raise self.error("An interval ends with ] or ).")
        brackets = bracket.kind + closing.kind
        may_be_list = brackets in ("[]", "()") and sign.kind not in ("in", "not in")
        if may_be_list and not any(
            isinstance(n, Reciprocal) or _is_decimal(n) for e in ends for n in walk(e)
        ):
            written = f"{bracket.kind}a, b{closing.kind}"
            warn(f"{written} is read as the interval from a to b. For the two values, write {{a, b}}.")
        relations = tuple("<" if kind in "()" else "<=" for kind in brackets)
        return Apply("interval", tuple(ends), bracket.position, relations)

    def _at_member(self, members: list[Node]) -> bool:
        is_plain = self.peek(1).kind in ("number", "dots") and self.peek(2).kind not in RELATIONS
        return is_plain or is_a(members[-1], "dots")

    def _member(self) -> Node:
        first = self.expression()
        if self.accept("..", "dots") or self.accept_word("to"):
            return Apply("range", (first, self.expression()), first.position)
        return first


def _range(first: Node, last: Node) -> Node:
    return Apply("set", (Apply("range", (first, last), first.position),), first.position)


def _is_decimal(node: Node) -> bool:
    return isinstance(node, Number) and node.value.denominator != 1


def between(element: Node, interval: Apply) -> Node:
    """The chain which says that an element lies in an interval."""
    low, high = interval.parts
    return Apply("chain", (low, element, high), element.position, interval.relations)


def congruent(element: Node, residue: int, modulus: Node) -> Node:
    """The congruence of an element to a number."""
    equation = Apply("chain", (element, Number(residue)), element.position, ("=",))
    return Apply("modulo", (equation, modulus), element.position)
