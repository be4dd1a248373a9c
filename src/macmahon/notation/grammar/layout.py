"""The parts of a text that mean nothing: comments, and LaTeX's spaces, fonts and marks of alignment.

Each is passed over only where it can mean nothing else. Every function here keeps each character's place.
"""

import re
from collections.abc import Collection

from macmahon.notation.messages import brief, error_at, warn

_ENVIRONMENT = (
    r"(?:align(?:ed)?|flalign|array|d?cases|displaymath|eqnarray|(?:sub)?equations?|gather(?:ed)?|math|matrix"
    r"|multline|split|center|document)\*?"
)
TYPESET_SPACE = (
    r"\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|limits|displaystyle|nonumber|notag)(?![A-Za-z])"
    r"|\\[,;:! ]|\\(?:tag|label)\{[^{}]*+\}"
)
TYPESET_BREAK = (
    r"\$|\\\\|\\q?quad(?![A-Za-z])|\\[()\]]|\\\[(?![A-Z][A-Za-z]+\])"
    rf"|(?:\\left\\\{{\s*+)?\\begin\{{{_ENVIRONMENT}\}}(?:(?<=array\}})\{{[lcr|]*+\}})?|\\end\{{{_ENVIRONMENT}\}}"
)
COMMENT = r"\#[^\r\n]*+|/\*(?s:.*?)\*/|(?:\A|(?<=[\r\n]))[ \t]*+(?:%|//)[^\r\n]*+"

_WRAPPED = r"\\(?:text(?:rm|it)?|mbox|math(?:rm|it|bb|bf)|operatorname)\s*+\{([^{}]*+)\}(_?)"
_SIGN_AHEAD = r"[-+<>=≤≥≠≡]|\\(?:[lg]eq?(?:slant)?|neq?|equiv)(?![A-Za-z])"
_ALIGNMENT = rf"&(?=\s*+(?:{_SIGN_AHEAD}))|((?:{_SIGN_AHEAD}|\\\\|\\begin\S++)\s*+)&"
_SLASHES = rf"{COMMENT}|(//)(?=([^\r\n#]{{0,200}}+))"
_LONE_DIVISOR = r"\n[ \t]*+((?:%|//) *+[0-9]++) *+(?:[-+<>=\r\n]|\Z)"
_TILDES = rf"{COMMENT}|(?P<tied>~[-+*/<>=!≤≥≠]++~)|(?P<tilde>~)"
_WORD = r"(?<![\w\\])(?!(?:and|or|not|for|mod|in|if|implies)\b)[^\W\d_]"
_PROSE = rf"{_WORD}{{2,}}+[:,]? ++{_WORD}|{_WORD} ++{_WORD}{{2}}|\A\W*+\Z"


def is_latex(text: str) -> bool:
    """Whether a text has a command of LaTeX, or its dollar signs."""
    return "$" in text or ("\\" in text and bool(re.search(r"\\(?:[A-Za-z]{2}|[,;{])", text)))


def blanked(source: str, text: str, names: Collection[str]) -> str:
    """The source with spaces for what only its context shows to mean nothing.

    ``text`` is the source as it was typed, and ``names`` are known to be in use.
    """
    if "\\" in source:
        source = re.sub(_WRAPPED, lambda match: (match[1] + (match[2] or " ")).rjust(len(match[0])), source)
        if "\\begin" in source or "\\\\" in source:
            source = re.sub(_ALIGNMENT, lambda match: (match[1] or "") + " ", source)
    if ("%" in source or "//" in source) and (line := re.search(_LONE_DIVISOR, source)):
        warn(f"The line '{brief(line[1])}' is read as a comment. To continue a line, end it with the sign.")
    if "//" in source:
        source = re.sub(_SLASHES, lambda match: "##" if _is_comment(match, names) else match[0], source)
    if "~" in source:
        is_typeset = is_latex(text)
        source = re.sub(_TILDES, lambda match: _for_tilde(match, text, is_typeset), source)
    return source


def _is_comment(slashes: re.Match[str], names: Collection[str]) -> bool:
    """Whether ``//`` inside a line opens a comment. Otherwise it divides."""
    if not slashes[1] or re.match(" *[0-9(]", rest := slashes[2]):
        return False
    if re.search(_PROSE, rest):
        return True
    if (word := re.fullmatch(r" *([^\W\d_]{2,}+)[ .0-9]*", rest)) and word[1] not in names:
        warn(f"'// {brief(rest)}' is read as a comment. Begin a comment with #, and a divisor with a number.")
        return True
    return False


def _for_tilde(match: re.Match[str], text: str, is_typeset: bool) -> str:
    """A space for LaTeX's tie and Maple's mark of an assumption. ``~=`` and ``~(`` stay, as negations."""
    if not match["tilde"]:
        return match[0].replace("~", " ") if match["tied"] else match[0]
    start = match.start()
    before, after = match.string[max(start - 40, 0) : start], match.string[start + 1 : start + 40]
    follows_operand = bool(re.search(r"[\w)}\]]\s*\Z", before))
    if after.startswith("="):
        if not is_typeset:
            return "~"
    elif after.lstrip().startswith("(") and not (is_typeset and follows_operand):
        return "~"
    elif is_typeset or (re.search(r"[A-Za-z]\w*\Z", before) and not re.match(r"\s*[\w~]", after)):
        return " "
    raise error_at(text, start, "This ~ could be a space or a negation. Write a space, != or not.")
