"""The grammar of one chain of relations, with its shared bounds and its modulus."""

from collections.abc import Iterator
from itertools import count, takewhile

from macmahon.notation.characters import GREEK
from macmahon.notation.grammar.arithmetic import OPERANDS
from macmahon.notation.grammar.layout import is_latex
from macmahon.notation.grammar.memberships import MembershipParser
from macmahon.notation.grammar.operands import PARITIES, RELATIONS, congruent
from macmahon.notation.grammar.token_stream import CLOSING
from macmahon.notation.grammar.tokens import Context, Token
from macmahon.notation.messages import brief, warn
from macmahon.notation.tree import Apply, Name, Negative, Node, Number, Product, Reciprocal, is_a, names_in

_EQUALITIES = ("=", "≡", "≢", "!=")
_WORDS = ("and", "or", "for", "implies")
_LINKS = {"with": "", "where": "", "such": "that", "subject": "to"}


class ChainParser(MembershipParser):
    in_clause = False
    _may_end_in_modulus = _has_remainder = _is_first_side = False
    _after_value: Token | None = None
    """The token after ``x = 1 or``, or the same with ``and`` or a comma."""

    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self.is_latex = is_latex(text)
        self.calls: list[Token] = []
        """The names that touch a round bracket, and are read as its factor."""
        self.units: list[Token] = []
        """The words that end a chain after a number, as in ``= 100 cents``."""

    def ends_expression(self, token: Token, depth: int) -> bool:
        if token.starts_line and not depth and not self.brackets:
            return True
        if token.kind == "(":
            return self._at_modulus() or self.at_equation_number() or (not depth and self.at_clause_bracket())
        if token.kind not in ("name", "|"):
            return False
        if self._is_first_side and not depth and not self.enclosed and self._at_predicate():
            return True
        word = token.text.lower()
        if word in _WORDS:
            return word == "and" or self.peek(1).kind in (*OPERANDS, "-", "not", "for", "exists", "||")
        is_clause_word = word in ("if", "to") and (self.in_clause or bool(self.enclosed))
        return is_clause_word or self.at_membership() or self._at_modulus() or bool(self.at_link())

    def at_link(self, ahead: int = 0) -> int:
        """The number of words in a ``with``, ``where`` or ``such that`` between two statements, or 0."""
        token = self.peek(ahead)
        if (second := _LINKS.get(token.text.lower())) is None or token.text in self.known:
            return 0
        if second:
            return 2 * self.at_word(second, ahead + 1)
        after = self.peek(ahead + 1)
        is_sign = after.kind == "-" and self.text[after.position + 1 : after.position + 2].strip()
        return int(after.kind in OPERANDS or bool(is_sign))

    def check_call(self, name: Token) -> None:
        if self.next.kind != "(" or name.text in self.context.constants:
            return
        is_word = len(name.text) > 2 and name.text.isalpha() and name.text not in GREEK.values()
        inside = takewhile(lambda token: token.kind not in (")", "end"), map(self.peek, count(1)))
        if is_word and name.text not in self.known and any(token.kind in ("name", ",") for token in inside):
            raise self.error(
                f"{name.text}(…) is not linear, or is a function that is not read. A constraint may hold "
                "abs, "
                "min, max, floor, ceil and mod.",
                name,
            )
        self.calls.append(name)

    def check_group(self, bracket: Token, inner: Node) -> None:
        is_typed = bracket.kind == "[" or bracket.text == r"\{" or (bracket.kind == "{" and not self.is_latex)
        if is_typed and isinstance(inner, Product) and isinstance(inner.parts[-1], Reciprocal):
            other = "its floor, write floor(…)" if bracket.kind == "[" else "its fractional part, write % 1"
            written = brief(self.text[bracket.position : self.previous.position + len(self.previous.text)])
            warn(f"{written} is read as the quotient itself. For {other}.")

    def at_clause_bracket(self) -> bool:
        """Whether a range in brackets follows, as in ``x_i >= 0 (i = 1..5)``."""
        return False

    def at_equation_number(self) -> bool:
        if (
            self.next.kind != "("
            or self.touches()
            or self.peek(1).kind != "number"
            or self.peek(2).kind != ")"
        ):
            return False
        ends_line = self.peek(3).kind == "end" or self.peek(3).starts_line
        return (
            ends_line
            and not self.enclosed
            and self.previous.kind != "mod"
            and self.previous.text.lower() != "mod"
        )

    def may_follow_divisor(self, token: Token, slash: Token) -> bool:
        return token.kind == "name" and slash.kind == "/"  # the other reading is not linear

    def at_remainder(self, depth: int) -> bool:
        if self.next.kind not in ("name", "mod") or not self.at_word("mod"):
            return False
        if depth or self.enclosed:
            return True
        if self._may_end_in_modulus and not self._has_remainder and not self._relation_ahead(0):
            return False
        self._has_remainder = True
        return True

    def _outside_brackets(self, start: int) -> Iterator[int]:
        """How far ahead each token is, up to the next comma or the end of the statement."""
        depth = 0
        for k in count(start):
            token = self.peek(k)
            depth += (token.kind in CLOSING) - (token.kind in CLOSING.values())
            if token.kind == "end" or depth < 0:
                return
            if not depth:
                is_word = token.kind in _WORDS or (token.kind == "name" and token.text.lower() in _WORDS)
                is_sign = token.kind in (",", ";", ":", "||", "->")
                if is_word or is_sign or (k > start and (token.starts_line or self.at_link(k))):
                    return
                yield k

    def _relation_ahead(self, start: int) -> Token | None:
        """The first relation before the next comma or the end of the statement, or what stands for one."""
        bars, words = list[Token](), list[Token]()
        for k in self._outside_brackets(start):
            token = self.peek(k)
            if token.kind in RELATIONS or self.at_membership(k):
                return token
            if token.kind in ("|", "∤"):
                bars.append(token)
            elif token.text in (*PARITIES, "divides") and k > 0 and token.text not in self.known:
                words.append(token)
        return words[-1] if words else bars[0] if len(bars) == 1 else None

    def _at_predicate(self) -> bool:
        """Whether ``| b``, ``divides b`` or ``is even`` comes, in a statement with no relation."""
        if self.next.kind in ("|", "∤"):
            return self._relation_ahead(0) is self.next
        if self.next.text in self.known or self.next.text not in (*PARITIES, "divides", "is", "are"):
            return False
        if self.next.text in ("is", "are"):
            return self.peek(1).text in PARITIES
        return not any(self.peek(k).kind in RELATIONS for k in self._outside_brackets(0))

    def _predicate(self, subject: Node) -> Node:
        word = self.take()
        if word.text in ("is", "are"):
            word = self.take()
        if word.text in PARITIES:
            return congruent(subject, PARITIES.index(word.text), Number(2))
        multiple = congruent(self._shared(self._side()), 0, subject)
        if word.kind == "∤" and isinstance(multiple, Apply) and is_a(chain := multiple.parts[0], "chain"):
            return multiple._replace(parts=(chain._replace(relations=("≢",)), subject))
        return multiple

    def _shared(self, first: Node) -> Node:
        """With the bare names after it, as in ``3 | a, b``."""
        items = [first]
        bare, following = self._bare_names(Number(0))
        for _ in range(0 if following else bare):
            self.take()
            items.append(self._side())
        return _listed(items)

    def _at_modulus(self) -> bool:
        ahead = int(self.next.kind == "(")
        if (token := self.peek(ahead)).text[:3] == "mod" and token.text[3:].isdigit():
            raise self.error(f"Put a space before the modulus: mod {token.text[3:]}.", token)
        if ahead and self.peek(2).kind in CLOSING and self.text[self.peek(2).position - 1] == "d":
            return False  # (mod(x, 3) …
        return self.at_word("mod", ahead) or self.next.kind == "pmod"

    def chain(self) -> Node:
        start, relations = self.next, list[Token]()
        self._may_end_in_modulus = self._has_remainder = False
        follows_value = start is self._after_value and not start.starts_line
        if self.at_tuple():
            with self.enclosure(self.take()):
                elements = _listed(self.items())
            return self.membership(elements, is_tuple=start.kind == "(")
        self._is_first_side = True
        sides = [self._first_list()]
        self._is_first_side = False
        if self.at_membership() or (self.next.kind == "=" and self._at_range_of_values()):
            return self.membership(sides[0])
        if self.next.kind not in RELATIONS and not self.next.starts_line and self._at_predicate():
            return self._predicate(sides[0])
        slips: list[Token | None] = []
        while relation := self.accept(*RELATIONS):
            relations.append(relation)
            is_equation = all(r.kind in _EQUALITIES for r in relations)
            self._may_end_in_modulus = is_equation and not self.context.is_isl
            self.spaced_product = None
            side = self._side()
            slips.append(self.spaced_product)
            sides.append(self._later_list(sides, relations, side))
        if not relations:
            if self.next.kind in (",", ";", "end", "or", "and", *CLOSING.values()) or self.next.starts_line:
                raise self.error("This is no constraint: it has none of <=, <, =, > and >=.", start)
            raise self.unexpected()
        self._check(sides, relations, slips)
        kinds = tuple(relation.kind.replace("=>", ">=") for relation in relations)
        chain = Apply("chain", tuple(sides), start.position, kinds)
        if self._at_modulus():
            if follows_value and kinds == ("=",) and not self.at_word("mod") and not self.context.is_isl:
                warn(
                    "The modulus is read as that of the last equation alone. Repeat it for each congruence, "
                    "and write those with ≡."
                )
            return self._congruence(chain, relations)
        if kinds == ("=",) and isinstance(sides[0], Name) and isinstance(sides[1], Number):
            self._after_value = self.peek(1) if self.next.kind != ";" else None
        for relation in relations:
            if relation.kind in ("≡", "≢"):
                raise self.error("This congruence has no modulus. End it with one, as in mod 2.", relation)
        return chain

    def _side(self) -> Node:
        side = self.expression()
        if (self.next.kind in ("(", "pmod") and self._at_modulus()) and self._relation_ahead(0):
            self._has_remainder = True
            return Apply("mod", (side, self._modulus()), side.position)
        return side

    def _first_list(self) -> Node:
        items = [self._side()]
        while (
            self.next.kind == "," and not self.peek(1).starts_line and self.peek(1).kind in (*OPERANDS, "-")
        ):
            if not is_a(items[-1], "dots") and not names_in(items[-1]):
                break
            self.take()
            items.append(self._side())
        return _listed(items)

    def _later_list(self, sides: list[Node], relations: list[Token], side: Node) -> Node:
        """The side with the names after it that share its bound, if the commas mean that."""
        if self.next.kind != "," or self.peek(1).starts_line:
            return side
        items = [side]
        if self.context.is_isl:  # there a comma always shares a bound
            while self.accept(","):
                items.append(self._side())
            return _listed(items)
        if not (isinstance(side, Name) or is_a(side, "index")) or relations[-1].kind in ("=", "≡"):
            return side
        bare, following = self._bare_names(sides[-1])
        direction = relations[-1].kind[0]
        if following is not None and (following.kind[0] != direction or direction == "!"):
            return side
        has_number = len(sides) == 1 and self._is_constant(sides[0])
        after = self.peek(1)
        if not bare:
            if not (
                has_number and following is not None and after.kind == "name" and self._is_bare(following)
            ):
                return side
            if not self._at_box(side):
                self._warn_of_pair(sides[0], side, after)
                return side
        if following is not None and after.text in names_in(sides[-1]):  # x + y <= n, x, y <= 1
            return side
        if following is not None and not has_number:
            warn(
                f"The names from {after.text} on are read as lying between both bounds. Else part them by ;."
            )
        for _ in range(bare + (following is not None)):
            self.take()
            items.append(self._side())
        return _listed(items)

    def _is_constant(self, bound: Node) -> bool:
        """Whether it has no unknown, or a minus sign, as in ``-n <= i, j <= n``."""
        return isinstance(bound, Negative) or all(name in self.context.constants for name in names_in(bound))

    def _is_bare(self, relation: Token) -> bool:
        """Whether only one name, perhaps with an index, stands between the comma and the relation."""
        before = takewhile(lambda k: self.peek(k) is not relation, self._outside_brackets(2))
        return all(self.peek(k).kind in ("}", "]") for k in before)

    def _at_box(self, side: Node) -> bool:
        """Whether the comma is that of ``1<=i,j<=n``, which puts both bounds on both names."""
        space = self.text[self.next.position + 1 : self.peek(1).position]
        if space and not (self.is_latex and space.isspace()):
            return False
        return isinstance(side, Apply) or all(self.peek(k).text != side[0] for k in self._outside_brackets(2))

    def _warn_of_pair(self, bound: Node, side: Node, after: Token) -> None:
        if after.text.rstrip("_") not in names_in(side) or is_a(side, "index"):
            first = brief(self.text[bound.position : self.next.position])
            warn(
                f"'{first}, {after.text} …' is read as two constraints, of one bound each. "
                "For both bounds on both unknowns, write a chain for each. To say two constraints, use ;."
            )

    def _bare_names(self, before: Node) -> tuple[int, Token | None]:
        """How many items after the comma have no relation, and the relation of the item after those."""
        bare, k = 0, 0
        while self.peek(k).kind == "," and self.peek(k + 1).kind in ("name", "dots"):
            is_word = any(self.at_word(word, k + 1) for word in (*_WORDS, "not", "exists", "forall"))
            if self.peek(k + 1).starts_line or is_word or self.at_link(k + 1):
                break
            if relation := self._relation_ahead(k + 1):
                is_row_of_rows = bare == 1 and self.peek(1).kind == "dots" and names_in(before)
                return (0, None) if is_row_of_rows else (bare, relation)
            depth, k = 0, k + 2
            if self.peek(k).kind == "(":  # distinct(…)
                break
            while self.peek(k).kind in ("{", "[") or (depth and self.peek(k).kind != "end"):
                depth += (self.peek(k).kind in CLOSING) - (self.peek(k).kind in CLOSING.values())
                k += 1
            bare += 1
        return bare, None

    def _check(self, sides: list[Node], relations: list[Token], slips: list[Token | None]) -> None:
        """Refuse, or warn of, a chain that may be meant as something else."""
        kinds = [relation.kind for relation in relations]
        if "=>" in kinds[1:-1] and set(kinds) != {"=>"}:
            raise self.error(
                "=> could mean >= or implies. Write one of these.", relations[kinds.index("=>", 1)]
            )
        if kinds.count("!=") > 1:
            warn("In a chain of !=, only neighbours are unequal. For all pairs, write distinct(…).")
        self._check_last_word(sides[-1], slips[-1])
        if slips[-1] is None and names_in(sides[0]) and (slip := next(filter(None, slips), None)):
            if slip.text in ("0", "1"):
                raise self.error("A comma seems to be missing after this number.", slip)
            warn(
                f"{brief(slip.text)} is read as a factor in one chain. For two constraints, put a comma "
                "after it."
            )

    def _check_last_word(self, side: Node, number: Token | None) -> None:
        """``>= 0 integer`` and ``= 100 cents`` look like products."""
        match side:
            case Product((Number(value), Name(word))) if number and word not in self.known:
                if not value:
                    raise self.error(f"0 {word} is no constraint on {word}. Is a comma missing?", number)
                if len(word) > 1 and word.isalpha() and word not in GREEK.values():
                    self.units.append(self.previous)

    def _at_range_of_values(self) -> bool:
        return self.peek(1).kind in ("number", "-") and self.at_set(1)

    def _congruence(self, chain: Apply, relations: list[Token]) -> Node:
        for relation in relations:
            if relation.kind not in _EQUALITIES:
                raise self.error("An inequality cannot have a modulus.", relation)
        names_a_value = chain.relations == ("=",) and isinstance(chain.parts[0], Name)
        if self.at_word("mod") and names_a_value and names_in(chain.parts[1]):
            warn("a = b mod m is read as a congruence, like a ≡ b (mod m). For the remainder, write b % m.")
        return Apply("modulo", (chain, self._modulus()), self.previous.position)

    def _modulus(self) -> Node:
        bracket = self.accept("(")
        self.take()
        self._may_end_in_modulus = True
        modulus = self.expression()
        if bracket:
            self.close(bracket)
        return modulus


def _listed(items: list[Node]) -> Node:
    return items[0] if len(items) == 1 else Apply("list", tuple(items), items[0].position)
