"""The many characters that documents use for one symbol."""

import unicodedata
from functools import lru_cache

GREEK = dict(
    zip(
        "αβγδεζηθικλμνξοπρστυφχψω",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "  # noqa: SIM905
        "tau upsilon phi chi psi omega".split(),
    )
)
GREEK |= {letter.upper(): name.capitalize() for letter, name in GREEK.items()}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
TO_BASELINE = str.maketrans(SUPERSCRIPTS + SUBSCRIPTS, "0123456789+-0123456789")

_VARIANTS = {
    "-": "−‐‑‒–—﹣",
    "*": "·×⋅∙∗•⨯",
    "/": "÷⁄∕",
    "^": "ˆ",
    "≤": "≤≦⩽",
    "≥": "≥≧⩾",
    "…": "…⋯",
    "|": "∣",
    "⇒": "⇒⟹",
    "∈": "∈∊",
    "=": "⩵",
    "'": "′’",
    "σ": "ς",
    " ": "\u200b\u2060\u2062\ufeff",
    "\n": "\x85\u2028\u2029",
}
_SYMBOL = {variant: symbol for symbol, variants in _VARIANTS.items() for variant in variants}
_SYMBOL |= {sign: sign for sign in "≡≢≠∧∨¬∉∀∃∄∑∏⌊⌋⌈⌉→∞∤"}


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    if character in _SYMBOL:
        return _SYMBOL[character]
    if character.isascii() or character in SUPERSCRIPTS + SUBSCRIPTS:
        return character
    if character.isspace():
        return " "
    if unicodedata.decomposition(character).startswith(("<super>", "<sub>", "<circle>", "<fraction>")):
        return "\ufffd"  # on the baseline it would mean something else
    folded = unicodedata.normalize("NFKC", character)
    if len(folded) == 1 and (folded.isascii() or unicodedata.category(folded) in ("Lu", "Ll", "Lo")):
        return _SYMBOL.get(folded, folded)
    return "\ufffd"


def plain(text: str) -> str:
    """Text of the same length with one character for each symbol, and U+FFFD where none is meant.

    >>> plain("1 − 𝜆·𝑥²")
    '1 - λ*x²'
    """
    return text if text.isascii() else text.translate({ord(c): _plain(c) for c in set(text)})


def bare(text: str) -> bool:
    """Whether a text is in ASCII, and free of LaTeX. Then patterns serve that compile five times as fast."""
    return text.isascii() and "\\" not in text and "$" not in text
