"""The labels and numbers of lines, which are no part of their constraints."""

import re

from macmahon.notation.grammar.arithmetic import OPERANDS
from macmahon.notation.grammar.chains import ChainParser
from macmahon.notation.grammar.tokens import Context, Token
from macmahon.notation.messages import brief, warn

_NUMBERED = re.compile(r"[0-9.]++|(?i:c|r|eq|ineq|con|row|constraint|equation)_?[0-9]++")
_MEANINGFUL = re.compile(
    r"(?i)not?|never|n?or|xor|either|neither|if|iff|then|else|otherwise|unless|except|exclud\w+|exists?"
    r"|forbid\w*|(?:min|max)(?:imi[sz]e|imum)?|obj(?:ective)?|case_?[0-9]*"
)


class LabelParser(ChainParser):
    def __init__(self, text: str, context: Context) -> None:
        super().__init__(text, context)
        self.labels: list[Token] = []
        """The names that were passed over."""

    def skip_line_label(self, *, is_first: bool) -> None:
        """Pass ``c1:``, or with a warning ``budget:``, ``2.``, ``2)`` or ``(2)``."""
        first, second = self.next, self.peek(1)
        if not (is_first or first.starts_line):
            return
        length = 0
        if first.kind in ("name", "number") and second.kind == ":":
            self._skip_name()
        elif first.kind == "number" and first.text.endswith(".") and not self._has_bare_points():
            length = 1
        elif first.kind == "number" and second.kind == ")":
            length = 2
        elif (first.kind, second.kind) == ("(", "number") and self.peek(2).kind == ")":
            length = 3
        elif first.kind in ("+", "-") and self.text[first.position + 1 : second.position].isspace():
            self._check_sign(is_first=is_first)
        after = self.peek(length)
        if length and after.kind in (*OPERANDS, "-") and self.text[after.position - 1].isspace():
            warn(f"{brief(self.text[first.position : after.position])} is taken for the number of its line.")
            for _ in range(length):
                self.take()

    def _skip_name(self) -> None:
        label, colon, after = self.next, self.peek(1), self.peek(2)
        is_spaced = [self.text[token.position - 1].isspace() for token in (colon, after)]
        if (
            is_spaced[0] == is_spaced[1]
            and self.peek(3).kind in ("=", ":")
            and not re.match("(?i)c_?[0-9]", label.text)
        ):
            raise self.error("A ratio is not read. Write x:y = 2:3 as 3x = 2y.", colon)
        if _MEANINGFUL.fullmatch(label.text):
            raise self.error(
                f"{label.text}: would be passed over as a label, but it seems to mean something. Write logic "
                "with not, or and implies, and no colon."
            )
        if not _NUMBERED.fullmatch(label.text) or (label.kind == "number" and is_spaced != [False, True]):
            warn(f"{label.text}: is taken for a label, and passed over. Silent labels are c1:, c2:, ….")
        self.labels.append(self.take())
        self.take()

    def _check_sign(self, *, is_first: bool) -> None:
        if not is_first and self.text[max(self.next.position - 80, 0) : self.next.position].rstrip(
            " \t"
        ).endswith("\n"):
            warn(
                f"A line that begins with '{self.next.text} ' is read as a new constraint with that sign. It "
                "is "
                "no bullet, and does not continue the line above. To say so, leave out the space."
            )

    def _has_bare_points(self) -> bool:
        """Whether other numbers of the line end in a point, as Mathematica writes its reals."""
        k = 1
        while (after := self.peek(k + 1)).kind != "end" and not after.starts_line:
            if self.peek(k).kind == "number" and self.peek(k).text.endswith("."):
                return True
            k += 1
        return False

    def skip_equation_number(self) -> None:
        if self.at_equation_number():
            warn(f"({self.peek(1).text[:20]}) is taken for the number of its line.")
            for _ in range(3):
                self.take()
