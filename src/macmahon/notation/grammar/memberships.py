"""The grammar of the sets that an element is said to lie in.

domain = ( "Z" | "N" | "R" | "Q" | their other names ) { ( "_" | "^" ) ( "+" | relation number ) }
power  = "^" ( number | name )
"""

import re

from macmahon.notation.grammar.operands import OperandParser, between
from macmahon.notation.grammar.token_stream import CLOSING
from macmahon.notation.grammar.tokens import Token
from macmahon.notation.messages import warn
from macmahon.notation.tree import Apply, Name, Negative, Node, Number, is_a

_IN_END, _LONGEST_END = ("name", "number", *"+-*/^()"), 30
"""The kinds of tokens in the first end of a range, and their number."""
_LEAST = {"NonNegativeIntegers": 0, "Naturals0": 0, "PositiveIntegers": 1, "Naturals": 1}
_DOMAIN = re.compile(
    rf"(?:(?P<natural>NN?)|ZZ?|Integers|{'|'.join(_LEAST)}|(?P<real>RR?|QQ?|Reals|Rationals))(?P<end>_0?)?"
)


class MembershipParser(OperandParser):
    def at_membership(self, ahead: int = 0) -> bool:
        if self.peek(ahead).kind in ("in", "not in"):
            return True
        ahead += self.at_word("not", ahead)
        return self.at_word("in", ahead) and (self.at_set(ahead + 1) or self._at_number(ahead + 1))

    def _at_number(self, ahead: int) -> bool:
        return self.peek(ahead).kind == "number" and not self.peek(ahead).starts_line

    def at_set(self, ahead: int) -> bool:
        token = self.peek(ahead)
        if token.kind in ("{", "[") or token.text == "range" or self.at_domain(ahead):
            return not token.starts_line
        return (token.kind == "(" and bool(self.at_pair(ahead))) or self.at_range(ahead)

    def at_range(self, ahead: int) -> bool:
        """Whether ``1..n`` or ``i+1..n`` comes."""
        first = ahead + (self.peek(ahead).kind == "-")
        if self.peek(first).kind in ("number", "name") and self.peek(first + 1).kind in ("..", "dots"):
            return True
        depth, last = 0, ""
        for token in map(self.peek, range(ahead, ahead + _LONGEST_END)):
            depth += (token.kind == "(") - (token.kind == ")")
            if token.kind not in _IN_END or token.starts_line or depth < 0 or last == token.kind == "name":
                return token.kind == ".." and not depth
            last = token.kind
        return False

    def at_domain(self, ahead: int) -> bool:
        token = self.peek(ahead)
        is_named = token.kind == "name" and _DOMAIN.fullmatch(token.text)
        return bool(is_named) and self.peek(ahead + 1).kind != ".."

    def at_tuple(self) -> bool:
        """Whether ``(x, y) in`` comes."""
        return self.next.kind in ("(", "{") and bool(end := self.at_pair(0)) and self.at_membership(end)

    def membership(self, element: Node, *, is_tuple: bool = False) -> Node:
        """The statement that follows its element, or its list of them."""
        is_negated = bool(self.accept("not in") or self.accept_word("not"))
        if self.previous.kind != "not in":
            self.take()
        return self.member_of(element, is_negated=is_negated, is_tuple=is_tuple)

    def member_of(self, element: Node, *, is_negated: bool = False, is_tuple: bool = False) -> Node:
        """The same, from the set on."""
        start, elements = self.next, element.parts if is_a(element, "list") else (element,)
        values = self._domain() if self.at_domain(0) else self.set()
        if not self._power(elements) and is_tuple and not is_a(values, "integers", "reals"):
            raise self.error("A tuple lies in a power of a set, as in (x, y) in {0, 1}^2.", start)
        if is_negated and (is_a(values, "reals") or (is_tuple and len(elements) > 1)):
            raise self.error("This set has no complement that is read. Write it with or.", start)
        if not is_a(values, "interval"):
            return Apply("not in" if is_negated else "in", (element, values), element.position)
        if not is_negated:
            return between(element, values)
        if any(is_a(item, "dots") for item in elements):
            raise self.error("Write these with an index and its range, in place of the dots.", start)
        outside = (Apply("not", (between(item, values),), item.position) for item in elements)
        return Apply("and", tuple(outside), element.position)

    def _power(self, elements: tuple[Node, ...]) -> bool:
        """Whether the set has an exponent, which must be the number of the elements."""
        if not (sign := self.accept("^")):
            return False
        bracket = self.accept("{")
        if not (exponent := self.accept("number", "name")):
            raise self.error("The exponent of a set is the number of its elements.", sign)
        if bracket:
            self.close(bracket)
        is_open = any(is_a(item, "dots") for item in elements)
        if not (is_open or exponent.text == str(len(elements)) or (exponent.kind == "name" and elements[1:])):
            raise self.error(
                f"A member of this set has {exponent.text} coordinates. Name each, as in x_1, x_2, x_3 in "
                "Z^3.",
                sign,
            )
        return True

    def _domain(self) -> Node:
        """``integers`` or ``reals``, with the bound below them if they have one."""
        start = self.take()
        match = _DOMAIN.fullmatch(start.text)
        assert match
        bound: tuple[str, Node] | None = None
        is_real = bool(match["real"])
        if match["end"] == "_0" or start.text in _LEAST:
            bound = ">=", Number(_LEAST.get(start.text, 0))
        elif match["end"] or self._accept_mark():
            bound = self._bound(start, is_real=is_real, is_natural=bool(match["natural"]))
        elif match["natural"]:
            warn("N is read as 0, 1, 2, …. For 1, 2, …, add a bound >= 1.")
            bound = ">=", Number(0)
        relations, least = ((bound[0],), (bound[1],)) if bound else ((), ())
        return Apply("reals" if is_real else "integers", least, start.position, relations)

    def _accept_mark(self) -> bool:
        after = self.peek(1 + (self.peek(1).kind in CLOSING))
        return after.kind in ("+", "*", ">", ">=") and bool(self.accept("^", "_"))

    def _bound(self, start: Token, *, is_real: bool, is_natural: bool) -> tuple[str, Node]:
        is_raised, bracket = self.previous.kind == "^", self.accept("{")
        least: Node
        if relation := self.accept(">", ">="):
            is_negative = self.accept("-")
            least = self.atom()
            least, sign = Negative(least) if is_negative else least, relation.kind
        elif self.accept("+") or (is_natural and self.accept("*")):
            least, sign = Number(0), ">=" if is_real and not is_raised else ">"
            if not (is_raised or is_real or is_natural):
                warn("Z_+ is read as 1, 2, …. To take in 0, write Z_{>=0}.")
        else:
            raise self.error(f"This set is not read. Write a bound as in {start.text[0]}_{{>=1}}.", start)
        if bracket:
            self.close(bracket)
        if sign == ">" and not is_real and isinstance(least, Number) and least.value.denominator == 1:
            return ">=", Number(least.value + 1)
        self.has_indices |= isinstance(least, Name)
        return sign, least
