"""A cursor over the tokens of a text."""

from collections.abc import Iterator
from contextlib import contextmanager

from macmahon.errors import ParseError
from macmahon.limits import current, exceeded
from macmahon.notation.grammar.tokens import Context, Token, tokenize
from macmahon.notation.messages import error_at

CLOSING = {"(": ")", "[": "]", "{": "}"}


@contextmanager
def bounded_recursion() -> Iterator[None]:
    """Brackets in arithmetic may have any depth, but functions and logic only what Python's stack allows."""
    try:
        yield
    except RecursionError:
        raise exceeded("nesting", "The depth of functions and logic", min(current().nesting, 100)) from None


class TokenStream:
    def __init__(self, text: str, context: Context) -> None:
        self.text, self.context, self._source = text, context, tokenize(text, context)
        self.known = {*context.declared, *context.constants} if context.constants else context.declared
        self.previous = self.next = next(self._source)
        self._tokens, self._place = [self.next], 0

    def peek(self, distance: int) -> Token:
        """The token so far beyond the next."""
        while len(self._tokens) <= self._place + distance:
            self._tokens.append(next(self._source))
        return self._tokens[self._place + distance]

    def take(self) -> Token:
        self.previous, self.next = self.next, self.peek(1)
        self._place += 1
        if self._place > 1000 and self._place == len(self._tokens) - 1:
            self._tokens, self._place = [self.next], 0
        return self.previous

    def accept(self, *kinds: str) -> Token | None:
        """Take the next token if it is of one of these kinds."""
        return self.take() if self.next.kind in kinds else None

    def at_word(self, word: str, ahead: int = 0) -> bool:
        """Whether that word comes, in any case, or a sign for it."""
        token = self.peek(ahead) if ahead else self.next
        return token.kind == word or (token.kind == "name" and token.text.lower() == word)

    def accept_word(self, word: str) -> Token | None:
        return self.take() if self.at_word(word) else None

    def halve(self, kind: str) -> None:
        """Cut the first character of the next token from the rest, as two tokens of this kind."""
        _, text, position, starts_line = self.next
        self.next = Token(kind, text[0], position, starts_line)
        self._tokens[self._place : self._place + 1] = [self.next, Token(kind, text[1:], position + 1, False)]

    def touches(self) -> bool:
        """Whether the next token has no space before it."""
        return not self.text[self.next.position - 1].isspace()

    def at_call(self, *words: str) -> bool:
        """Whether one of these words comes, in any case, with a bracket after it."""
        return self.next.kind == "name" and self.next.text.lower() in words and self.peek(1).kind in CLOSING

    def close(self, bracket: Token, closing: str = "") -> None:
        closing = closing or CLOSING[bracket.kind]
        if self.accept(closing):
            return
        if self.next.kind == "end":
            raise self.error(f"This {bracket.text} is never closed.", bracket)
        raise self.error(f"{closing} is expected here, not {self.next.text}.")

    def error(self, message: str, token: Token | None = None) -> ParseError:
        return error_at(self.text, (token or self.next).position, message)

    def unexpected(self) -> ParseError:
        """The error for a token that cannot follow an expression."""
        if self.next.kind in CLOSING.values():
            return self.error(f"This {self.next.text} closes no bracket.")
        return self.error(f"{self.next.text or 'The end'} is not expected here.")
