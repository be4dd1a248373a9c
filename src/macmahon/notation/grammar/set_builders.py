"""The grammar of a whole text: statements, or a set such as ``{(x, y) in Z^2 : 0 <= x < y <= 9}``."""

from typing import NamedTuple

from macmahon.notation.grammar.statements import StatementParser
from macmahon.notation.tree import Apply, Name, Node


class Text(NamedTuple):
    statements: list[Node]
    unknowns: tuple[str, ...] | None = None
    """Those of a set, in its order."""
    parameters: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    """The unknowns that only tell the parts of a union apart. They have degree 0."""
    weight: Node | None = None
    """What isl's piecewise quasi-polynomial is on the set."""


class TextParser(StatementParser):
    def whole(self) -> Text:
        if self.next.kind == "name" and self.peek(1).kind == ":=":
            self.labels.append(self.next)
        self.skip_label()
        parameters: tuple[str, ...] = ()
        if self.next.kind == "[" and self.peek(self._after_names(0)).kind == "->":
            parameters = self._names()
            self.take()
            if not self._at_builder():
                raise self.error("A set such as { [i, j] : … } is expected here.")
        if not self._at_builder():
            return Text(self.statements())
        brace, start = self.take(), self.next
        if self.peek(1).kind == "(":
            self.take()
        unknowns = self._names() if self.next.kind == "(" else (self.take().text,)
        if self.next.kind == "->":
            raise self.error("This is a relation between sets. Put all its unknowns in one tuple.")
        elements = Apply("list", tuple(Name(name, start.position) for name in unknowns), start.position)
        statements = [self.membership(elements, is_tuple=len(unknowns) > 1)] if self.at_word("in") else []
        if self.accept(":", "|"):
            statements.insert(0, Apply("and", tuple(self.statements("}")), start.position))
        self.close(brace)
        self.end()
        return Text(statements, unknowns, parameters)

    def end(self) -> None:
        self.accept(";")
        if self.next.kind != "end":
            raise self.unexpected()

    def _after_names(self, ahead: int) -> int:
        ahead += 1
        while self.peek(ahead).kind in ("name", ","):
            ahead += 1
        return ahead + 1 if self.peek(ahead).kind in ("]", ")") else 0

    def _at_builder(self) -> bool:
        if self.next.kind != "{":
            return False
        start = 1 + (self.peek(1).kind == "name")
        if self.peek(start).kind == "(" and (end := self._after_names(start)):
            if self.peek(end).kind in (":", "|", "->") or (start == 1 and self.peek(end).kind == "}"):
                return True
        elif (end := start) == 1:
            return False
        if not self.at_word("in", end) or not self.at_set(end + 1):
            return False
        while self.peek(end).kind not in (":", "|", "end", "and", "or") and self.peek(end).text not in (
            "and",
            "or",
        ):
            end += 1
        return self.peek(end).kind in (":", "|") and self.peek(end - 1).kind in (
            "name",
            "number",
            "}",
            "]",
            "+",
        )

    def _names(self) -> tuple[str, ...]:
        bracket, names = self.take(), list[str]()
        while token := self.accept("name"):
            if token.text in names:
                raise self.error(f"{token.text} is in the tuple twice. Name another, and equate them.", token)
            names.append(token.text)
            self.accept(",")
        self.close(bracket)
        return tuple(names)
