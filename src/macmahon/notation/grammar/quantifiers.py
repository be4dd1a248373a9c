"""The grammar of quantifiers.

    quantified = ( "exists" | "forall" ) names ( ":" implication | quantified )
    names      = name [ bound ] { "," name [ bound ] }
    bound      = [ "not" ] "in" set  |  "=" range  |  relation sum

A bound holds for each name since the last bound, and since the last name that it mentions.
"""

from itertools import count

from macmahon.notation.grammar.labels import LabelParser
from macmahon.notation.grammar.tokens import Token
from macmahon.notation.semantics.subscripts import open_indices, range_letters
from macmahon.notation.tree import Apply, Name, Node, is_a, names_in, substituted

_COMPARISONS = ("<=", "<", ">=", ">", "!=")


class QuantifierParser(LabelParser):
    has_quantifiers = False
    unclosed: tuple[Token, Apply] | None = None
    """The last token of the latest ``exists`` that no bracket ends, and its tree."""

    def implication(self) -> Node:
        raise NotImplementedError

    def at_quantifier(self) -> bool:
        """Whether one comes, where a formula must."""
        start, after = self.next, self.peek(1).kind
        is_word = self.at_word("exists") or (start.text == "forall" and start.text not in self.known)
        if is_word and after == "number" and self.peek(2).kind in _COMPARISONS:
            raise self.error(f"Write the names first, as in {start.text} i in 1..5: ….")
        return (is_word and after in ("name", "(")) or (start.kind, after) == ("for", "name")

    def at_universal(self) -> bool:
        """Whether ``∀`` comes, with names that have no range to be written out."""
        if self.next.kind != "for" or self.peek(1).kind != "name":
            return False
        kinds = (self.peek(k).kind for k in count(1))
        return next(kind for kind in kinds if kind not in ("name", ",", "in")) in (":", "exists")

    def quantified(self) -> Node:
        """The body, and then the names that it holds for. Those in subscripts or ranges are indices."""
        is_universal = not self.at_word("exists")
        start, bracket = self.take(), self.accept("(")
        names, conditions, compared = self._head(start)
        body, at = self.implication(), start.position
        if bracket:
            self.close(bracket)
        self.has_indices = self.has_quantifiers = True
        letters = names_in(Apply("list", tuple(names)))
        ends = set[str]() if self.context.is_isl else range_letters(body, letters)
        if not self.context.is_isl and (indices := open_indices(body, letters).keys() & letters | ends):
            if len(indices) < len(letters):
                raise self.error("Give the indices and the other names a quantifier each.", start)
            operator = "for" if is_universal else "some"
            inner = body.parts if ends and is_a(body, operator) and len(body.parts) > 1 else (body,)
            whole = Apply(operator, (inner[0], *conditions, *names, *inner[1:]), at)
        elif compared:
            raise self.error(
                f"It is unclear whether {start.text} binds {compared[0]} too. List the names that it binds, "
                "and compare them after the colon.",
                start,
            )
        elif is_universal:
            failure = Apply("and", (*conditions, Apply("not", (body,), at)), at)
            whole = Apply("not", (Apply("exists", (failure, *names), at, ("all",)),), at)
        else:
            whole = Apply("exists", (Apply("and", (*conditions, body), at), *names), at)
        if not (is_universal or bracket):
            self.unclosed = self.previous, whole
        return whole

    def _head(self, start: Token) -> tuple[list[Node], list[Node], list[str]]:
        """The names, their bounds, and the further unknowns in those that are comparisons."""
        names, conditions, compared = list[Node](), list[Node](), list[str]()
        first = 0
        while not names or self.accept(","):
            if not (token := self.accept("name")):
                raise self.error(f"A name is missing after {start.text}.")
            names.append(Name(token.text, token.position))
            if self.at_membership() or (self.next.kind == "=" and self.at_range(1)):
                conditions += _shared(self.membership(names[-1]), names[first:])
            elif self.accept("="):
                conditions.append(Apply("chain", (names[-1], self.expression()), token.position, ("=",)))
            elif not self.context.is_isl and (sign := self.accept(*_COMPARISONS)):
                bound = self.expression()
                conditions += _shared(
                    Apply("chain", (names[-1], bound), token.position, (sign.kind,)), names[first:]
                )
                compared += [name for name in names_in(bound) if name not in self.context.constants]
            else:
                continue
            first = len(names)
        if words := self.at_link():
            for _ in range(words):
                self.take()
        elif not (self.accept(":") or self.at_quantifier()):
            raise self.error(f"A comma or a colon is missing after the names of {start.text}.")
        return names, conditions, compared


def _shared(bound: Node, names: list[Node]) -> list[Node]:
    """The bound on the last of the names, once for each name that shares it."""
    mentioned = set(names_in(bound))
    start = max((k + 1 for k, name in enumerate(names[:-1]) if names_in(name)[0] in mentioned), default=0)
    return [_in_place_of(names[-1], name, bound) for name in names[start:]]


def _in_place_of(old: Node, new: Node, tree: Node) -> Node:
    return substituted(tree, lambda leaf: new if leaf is old else leaf)
