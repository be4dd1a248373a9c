"""Names as other languages must see them: never a command or a built-in, and never two as one.

Lists of built-ins grow with every release of those languages, so each rule instead lets through the few
shapes that are safe, and marks every other name.
"""

import re
import unicodedata
from collections.abc import Callable, Sequence

from macmahon.notation.characters import GREEK

_LATEX_GREEK = {name for name in GREEK.values() if name.islower() and name != "omicron"} | {
    "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega",
}  # fmt: skip
_ISL_KEYWORDS = {
    "and", "ceil", "ceild", "exists", "false", "floor", "floord", "implies", "infinity", "infty", "max",
    "min", "mod", "nan", "not", "or", "rat", "true",
}  # fmt: skip
_PRIME = "'"
_MAPLE_GREEK = "|".join(name for name in GREEK.values() if name.islower() and name != "gamma")


def _ascii(name: str) -> str:
    """A name in ASCII: accents dropped, primes spelled out, and other letters by their code points."""
    name = unicodedata.normalize("NFD", name.replace("'", "prime"))
    letters = (c for c in name if not unicodedata.combining(c))
    return "".join(c if c.isascii() else f"u{ord(c):04x}" for c in letters)


def _is_letter(name: str, taken: str) -> bool:
    """Whether a name is one letter with numbers after it, and none of the ``taken``."""
    return name not in taken.split() and bool(re.fullmatch(r"[A-Za-z](?:_?[0-9]++)*+", name))


def _latex_word(word: str) -> str:
    if word in _LATEX_GREEK:
        return "\\" + word
    return word if len(word) == 1 or word.isdigit() else r"\mathit{" + word.replace("_", r"\_") + "}"


def _latex(name: str) -> str:
    if primes := name.count("'"):
        return _latex(name.replace("'", "")) + "'" * primes
    name = _ascii(name)
    match = re.fullmatch(r"([A-Za-z]+)([0-9]+|(?:_[A-Za-z0-9]+)+)", name)
    if not match:
        return _latex_word(name)
    return _latex_word(match[1]) + "_{" + ",".join(map(_latex_word, match[2].strip("_").split("_"))) + "}"


def _isl(name: str) -> str:
    word = _ascii(name.replace("'", ""))
    return word + "_" * (word.lower() in _ISL_KEYWORDS) + "'" * name.count("'")


def _sympy(name: str) -> str:
    return name if _is_letter(name, "C E E1 I N O Q S") else f"Symbol({name!a})"


def _sage(name: str) -> str:
    return name if _is_letter(name, "e i n r D I N O R") else f"SR.symbol({name.replace(_PRIME, 'prime')!a})"


def _maple(name: str) -> str:
    if _is_letter(name, "D I O") or re.fullmatch(rf"(?:{_MAPLE_GREEK})(?:_?[0-9]++)*+", name):
        return name
    return _ascii(name) + "_"


def _mathematica(name: str) -> str:
    # An underscore makes a pattern there, and every built-in starts with a capital.
    match = re.fullmatch(r"([^_]+)((?:_(?:0|[1-9][0-9]*))+)", name)
    stem = _ascii(match[1] if match else name).replace("_", "$")
    if stem[0].isupper() and not _is_letter(stem, "C D E I K N O"):
        stem += "$"
    return f"Subscript[{stem}{match[2].replace('_', ', ')}]" if match else stem


_RULES: dict[str, Callable[[str], str]] = {
    "text": str,
    "isl": _isl,
    "latex": _latex,
    "sympy": _sympy,
    "maple": _maple,
    "mathematica": _mathematica,
    "sage": _sage,
}


def spell(names: Sequence[str], format: str) -> list[str]:
    """How each name is written in a format. Distinct names stay distinct.

    >>> spell(["x1", "E", "lambda"], "sympy")
    ['x1', "Symbol('E')", "Symbol('lambda')"]
    """
    rule, spelled = _RULES[format], dict[str, None]()
    for name in names:
        while (spelling := rule(name)) in spelled:
            name += "_"
        spelled[spelling] = None
    return list(spelled)
