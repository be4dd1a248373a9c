"""The grammar of quantifiers.

    quantified = ( "exists" | "forall" ) names ( ":" implication | quantified )
    names      = name [ bound ] { "," name [ bound ] }
    bound      = [ "not" ] "in" set  |  relation sum

A bound holds for each name since the last one.
"""

from itertools import count

from macmahon.notation.grammar.labels import LabelParser
from macmahon.notation.grammar.tokens import Token
from macmahon.notation.semantics.subscripts import open_indices
from macmahon.notation.tree import Apply, Name, Node, names_in

_COMPARISONS = ("<=", "<", ">=", ">", "!=")


class QuantifierParser(LabelParser):
    has_quantifiers = False
    unclosed: tuple[Token, Apply] | None = None
    """The last token of the latest ``exists`` that no bracket ends, and its tree."""

    def implication(self) -> Node:
        raise NotImplementedError

    def at_quantifier(self) -> bool:
        return self.at_universal() or (self.at_word("exists") and self.peek(1).kind in ("name", "("))

    def at_universal(self) -> bool:
        """Whether ``forall`` or ``∀`` comes, with names that have no range to be written out."""
        start = self.next
        if start.text == "forall" and start.text not in self.known:
            return self.peek(1).kind in ("name", "(")
        if start.kind != "for" or self.peek(1).kind != "name":
            return False
        kinds = (self.peek(k).kind for k in count(1))
        return next(kind for kind in kinds if kind not in ("name", ",", "in")) in (":", "exists")

    def quantified(self) -> Node:
        """The body, and then the names that it is said to hold for. Those in subscripts are indices."""
        is_universal = self.at_universal()
        start, bracket = self.take(), self.accept("(")
        names, conditions, compared = self._head(start)
        body, at = self.implication(), start.position
        if bracket:
            self.close(bracket)
        self.has_indices = self.has_quantifiers = True
        letters = names_in(Apply("list", tuple(names)))
        if not self.context.is_isl and (indices := open_indices(body, letters).keys() & letters):
            if len(indices) < len(letters):
                raise self.error("Give the indices and the other names a quantifier each.", start)
            whole = Apply("for" if is_universal else "some", (body, *conditions, *names), at)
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
        while not names or self.accept(","):
            if not (token := self.accept("name")):
                raise self.error(f"A name is missing after {start.text}.")
            names.append(Name(token.text, token.position))
            if self.at_membership():
                conditions += self._ranges(names[len(conditions) :])
            elif self.accept("="):
                conditions.append(Apply("chain", (names[-1], self.expression()), token.position, ("=",)))
            elif not self.context.is_isl and (sign := self.accept(*_COMPARISONS)):
                bound, unbounded = self.expression(), names[len(conditions) :]
                conditions += [Apply("chain", (n, bound), n.position, (sign.kind,)) for n in unbounded]
                compared += [name for name in names_in(bound) if name not in self.context.constants]
        if words := self.at_link():
            for _ in range(words):
                self.take()
        elif not (self.accept(":") or self.at_quantifier()):
            raise self.error(f"A comma or a colon is missing after the names of {start.text}.")
        return names, conditions, compared

    def _ranges(self, names: list[Node]) -> list[Node]:
        """One statement for each of the names, that it lies in the set that follows."""
        statement = self.membership(names[-1])
        assert isinstance(statement, Apply)
        return [
            statement._replace(parts=tuple(name if part is names[-1] else part for part in statement.parts))
            for name in names
        ]
