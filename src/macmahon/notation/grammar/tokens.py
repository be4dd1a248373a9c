"""Text cut into numbers, names and signs."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from macmahon.errors import InputError
from macmahon.limits import require
from macmahon.notation.characters import SUPERSCRIPTS, TO_BASELINE, bare, plain
from macmahon.notation.grammar.layout import COMMENT, TYPESET_BREAK, TYPESET_SPACE, blanked
from macmahon.notation.messages import error_at
from macmahon.notation.names import canonical_name, name_pattern, twin
from macmahon.notation.numerals import DECIMAL


class Token(NamedTuple):
    kind: str
    """``number``, ``name``, ``function``, ``end``, or the sign itself in its usual spelling."""
    text: str
    position: int
    starts_line: bool


class Context(NamedTuple):
    """What is known of a text before it is read. That settles what is otherwise unclear."""

    declared: Collection[str] = ()
    """The names that the caller lists."""
    constants: Collection[str] = ()
    """The parameters, and the letters that are given a value."""
    present: Collection[str] = ()
    """Further names that the input is seen to hold."""
    is_isl: bool = False


_LOWER_CASE = "exp|log|ln|sqrt|abs|sinh?|cosh?|tanh?|floor|ceil|ceiling|min|max|binomial|factorial"
_FUNCTION = f"{_LOWER_CASE}|{_LOWER_CASE.title()}|Rational|Integer|Symbol"
_SPELLINGS = {
    "^": "**", "*": r"\cdot \times \ast", "/": r"\div", "//": "", "%": "", "+": "", "-": "",
    "=": "==", "<=": r"≤ =< \le \leq \leqslant \leqq", ">=": r"≥ \ge \geq \geqslant \geqq", "<": r"\lt",
    ">": r"\gt", "!=": r"≠ <> /= ~= \ne \neq \not=", "≡": r"\equiv", "≢": r"\not\equiv \nequiv", "=>": "",
    "and": r"&& & ∧ /\ \land \wedge", "or": r"∨ \/ \lor \vee", "not": r"! ~ ¬ \lnot \neg",
    "implies": r"⇒ ==> \implies \Rightarrow", "->": r"→ \to \rightarrow", "in": r"∈ \in",
    "not in": r"∉ \notin \not\in", "for": r"∀ \forall", "exists": r"∃ \exists", "mod": r"\bmod \mod",
    "not exists": r"∄ \nexists \not\exists",
    "pmod": r"\pmod", "frac": r"\frac \dfrac \tfrac", "sum": r"∑ \sum", "product": r"∏ \prod",
    "dots": r"... … \dots \ldots \cdots \dotsb \dotsc \dotsm", "..": "",
    "|": r"\vert \lvert \rvert \mid", "||": "", "∤": r"\nmid \not\mid", "∞": r"\infty",
    "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil",
    "(": "", ")": "", "[": "", "]": "", "{": r"\{ \lbrace", "}": r"\} \rbrace",
    "_": "", ",": "", ";": "", ":": r"\colon", ":=": "",
}  # fmt: skip
_SIGNS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
_SIGNS |= {kind: kind for kind in _SPELLINGS if not kind[0].isalpha()}
_SIDE_BY_SIDE = re.compile(r"[A-Za-z]++(?:_[0-9]++)++(?=[A-Za-z]_[0-9{])|[A-Za-z]_[ijk](?=[A-Za-z]_[ijk{])")
_CONTINUATION = re.compile(r"(#[^\r\n]*+|\\\\)|\\\r?\n")
# A group inside the possessive repetition of spaces would be simpler, but makes Python 3.11's re fail.
_BREAK = rf"{COMMENT}|{TYPESET_SPACE}|(?P<break>{TYPESET_BREAK})"


@cache
def _token_pattern(is_isl: bool, is_bare: bool) -> re.Pattern[str]:
    signs = "|".join(
        re.escape(word) + "(?![A-Za-z])" * word[-1].isalpha() + r"(?![A-Za-z\[,;!])" * (word == "/\\")
        for word in sorted(filter(bare, _SIGNS) if is_bare else _SIGNS, key=len, reverse=True)
    )
    typeset, raised = ("", "") if is_bare else (f"|{TYPESET_BREAK}|{TYPESET_SPACE}", SUPERSCRIPTS)
    return re.compile(
        rf"(?P<space>(?:{COMMENT}|[^\S\r\n]++|[\r\n]{typeset})*+)(?:"
        rf"(?P<number>{DECIMAL})(?P<exponent>[eE][-+]?[0-9]++(?![^\W{raised}]|[.']))?"
        rf"|(?P<function>(?:{_FUNCTION})(?= *+[(\[])|\\(?:exp|log|ln|sqrt|min|max)(?![A-Za-z]))"
        rf"|(?P<name>{name_pattern(is_isl=is_isl, is_bare=is_bare)})"
        rf"|(?P<sign>{signs})"
        + rf"|(?P<raised>[⁺⁻]?[{raised[:10]}]++)" * bool(raised)
        + r"|(?P<end>\Z|\.\s*+\Z)|(?P<stop>\.(?=[\s$]|\\[])\\]))|(?P<other>\\begin\{\w++\}|\\[A-Za-z]++|.))"
    )


def tokenize(text: str, context: Context) -> Iterator[Token]:
    """The tokens of a text, then ``end`` for ever."""
    require("input_size", len(text), f"A text of {len(text)} characters")
    # Maple and Mathematica wrap long lines with a backslash, even in the middle of a number.
    cuts, removed = [], [0]
    for wrap in _CONTINUATION.finditer(text):
        if not wrap[1]:  # a comment ends with its line, whatever its last character
            cuts.append(wrap.start() - removed[-1])
            removed.append(removed[-1] + len(wrap[0]))
    source = plain(_CONTINUATION.sub(r"\1", text) if cuts else text)
    known, offset = context.declared, 0
    source = blanked(source, text, {*known, *context.constants, *context.present} if "//" in source else ())
    pattern = _token_pattern(context.is_isl, bare(source))
    while True:
        match = pattern.match(source, offset)
        assert match and match.lastgroup
        kind, space, start, offset = match.lastgroup, match["space"], match.end("space"), match.end()
        word, fresh = source[start:offset], "\n" in space or "\r" in space
        if not fresh and space.strip():
            fresh = any(
                piece["break"]
                for piece in re.compile(_BREAK).finditer(source, match.start(), offset)
                if piece.start() < start
            )
        position = start + removed[bisect_right(cuts, start)] if cuts else start
        try:
            if kind == "sign":
                if (kind := _SIGNS[word]) == "not exists":
                    yield Token("not", word, position, fresh)
                    kind, fresh = "exists", False
            elif kind == "function":
                word = word.lstrip("\\")
            elif kind == "stop":
                kind = ";"
            elif kind == "name":
                is_whole = "_" not in word or word in known or word in context.present
                if not is_whole and (first := _SIDE_BY_SIDE.match(word)):
                    word, offset = first[0], start + first.end()
                while word[0] == "_" or (match["name"][0] == "_" and word in context.present):
                    word = "u" + word  # isl lets a name begin with an underscore
                word = canonical_name(word)
                if known and word not in known and twin(word) in known:
                    word = twin(word)
            elif kind == "exponent":
                kind = "number"
                if _is_variable(match["number"], match["exponent"], context):
                    word, offset = match["number"], match.end("number")
            elif kind == "raised":
                yield Token("^", "^", position, fresh)
                kind, word, fresh = "number", word.translate(TO_BASELINE), False
            elif kind == "other":
                raise InputError(_unexpected(word if len(word) > 1 else text[position]))
        except InputError as error:
            raise error_at(text, position, str(error)) from None
        yield Token(kind, word, position, fresh)


def _is_variable(mantissa: str, exponent: str, context: Context) -> bool:
    """Whether the e of ``2e3`` or ``2e-3`` begins a name. Only the other names can tell."""
    sign, power = exponent[1], exponent[1:].removeprefix("+")
    name = exponent[0] if sign in "+-" else exponent
    is_name = name in context.declared or name in context.constants or name in context.present
    if (is_name or context.declared) and not (is_name and sign in "+-" and not context.is_isl):
        return is_name
    raise InputError(
        f"{mantissa}{exponent} could mean {mantissa}*10^{power} or {mantissa}*{exponent}. Write one of these."
    )


def _unexpected(character: str) -> str:
    if len(character) > 1:
        return f"The command {character[:40]} is not read."
    if character == "\ufffd":
        return "A character was lost here, when the text was saved or copied. Type it again."
    return f"The character {character!r} (U+{ord(character):04X}) has no meaning here."
