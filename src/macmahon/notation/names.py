"""Names of variables: their spellings, their order, and those that are easily mistaken."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from macmahon.errors import InputError
from macmahon.notation.characters import GREEK, SUBSCRIPTS, SUPERSCRIPTS, TO_BASELINE, bare, plain
from macmahon.notation.messages import warn

Names: TypeAlias = str | Iterable[object] | None
"""Text that lists some names, or things that print as them."""


def name_pattern(*, is_isl: bool = False, is_bare: bool = False) -> str:
    """A regular expression for one name in `plain` text, which is shorter for a text that is `bare`.

    In isl's braces, a square bracket after a name may open a tuple.
    """
    letter = "[A-Za-z]" if is_bare else rf"[^\W\d_Α-ω{SUPERSCRIPTS}{SUBSCRIPTS}]"
    stem = rf"{letter}(?:{letter}|[0-9])*+"
    lowered = rf"_\{{ *+[A-Za-z0-9]++(?: *+, *+[A-Za-z0-9]++)*+ *+\}}|_(?:{letter}|[0-9])*+|'++(?!\()"
    if not is_bare:  # a Greek letter is a whole word, so that λx is a product
        greek = rf"[Α-ΡΣ-Ωα-ρσ-ω]|\\\[[A-Z][A-Za-z]+\]|\\(?:{'|'.join(GREEK.values())})(?![A-Za-z])"
        stem, lowered = rf"(?:{greek})[0-9]*+|{stem}", rf"{lowered}|[{SUBSCRIPTS}]++(?:,[{SUBSCRIPTS}]++)*+"
    if is_isl:
        return rf"(?:_++[0-9]*+(?:{stem})?|{stem})(?:{lowered})*+"
    indices = r"\s*+[0-9]++(?:\s*+,\s*+[0-9]++)*+\s*+"
    bracketed = rf"\[{indices}\]|\[\[{indices}\]\]"
    return rf"(?:Subscript\[\s*+(?:{stem})\s*+,{indices}\]|(?:{stem})(?:{lowered}|{bracketed})*+)"


def canonical_name(text: str) -> str:
    """The one spelling of a name: Greek letters by their names, then primes, then subscripts.

    >>> [canonical_name(name) for name in ("x[1,2]", "x_{1,2}", "λ₁", "x1", "x_1′")]
    ['x_1_2', 'x_1_2', 'lambda_1', 'x1', "x'_1"]
    """
    if text.isascii() and text.isidentifier() and text[0] != "_":
        return text
    return _respelled(text)


@lru_cache(maxsize=4096)
def _respelled(text: str) -> str:
    name = plain(text).strip()
    if not re.fullmatch(name_pattern(is_bare=bare(name)), name):
        raise InputError(
            f"{text!r} is not a name. A name starts with a letter and goes on with letters, digits and "
            "subscripts, as in x, a12, x_1, x[1,2] or λ1."
        )
    name = re.sub(r"\\\[(\w+)\]", _mathematica_letter, name)
    name = re.sub(r"^Subscript\[(?=\s*\D)|[\s\\\]{}]", "", name)
    name = re.sub(rf",?([{SUBSCRIPTS}]+)", r"_\1", name).translate(TO_BASELINE)
    name = GREEK.get(name[0], name[0]) + re.sub(r"\[+|,", "_", name[1:])
    stem, underscore, subscripts = name.replace("'", "").partition("_")
    return stem + "'" * name.count("'") + underscore + subscripts


def _mathematica_letter(match: re.Match[str]) -> str:
    word = match[1].removeprefix("Curly")
    name = word.removeprefix("Capital") if word.startswith("Capital") else word.lower()
    if name not in GREEK.values():
        raise InputError(f"{match[0]} is not a Greek letter.")
    return name


def split_names(names: str | Iterable[object]) -> tuple[str, ...]:
    """Distinct names in their one spelling, from text that lists them or from things that print as them.

    >>> split_names("λ, x[1, 2] y")
    ('lambda', 'x_1_2', 'y')
    """
    if isinstance(names, str) and bare(names) and "[" not in names and "{" not in names:
        names = names.replace(",", " ").split()  # compiling the pattern takes as long as a small count
    elif isinstance(names, str):
        names = re.findall(r"(?:\[[^\[\]]*+\]|\{[^{}]*+\}|(?<=[₀-₉]),(?=[₀-₉])|[^\s,])++", names)
    elif isinstance(names, bytes) or not isinstance(names, Iterable):
        raise InputError(f'Names are text such as "x y", or a list of names, not {type(names).__name__}.')
    seen: dict[str, None] = {}
    for name in map(canonical_name, map(str, names)):
        if name in seen:
            raise InputError(f"The name {name} is given twice.")
        seen[name] = None
    return tuple(seen)


def natural_key(name: str) -> tuple[tuple[tuple[int, str], ...], str]:
    """A sort key that compares runs of digits as numbers.

    >>> sorted(["a10", "b", "a2"], key=natural_key)
    ['a2', 'a10', 'b']
    """
    runs = re.split(r"([0-9]+)", name)
    return tuple((len(r.lstrip("0")), r.lstrip("0")) if i % 2 else (0, r) for i, r in enumerate(runs)), name


def twin(name: str) -> str:
    """``x1`` for ``x_1`` and the reverse; any other name is its own twin."""
    match = re.fullmatch(r"([^\d_]+)(_?)([0-9]+)", name)
    return match[1] + ("" if match[2] else "_") + match[3] if match else name


def warn_of_lookalikes(used: Collection[str], known: Collection[str] = ()) -> None:
    """Warn of ``xy`` beside ``x`` and ``y``, and of ``x1`` beside ``x_1``."""
    present, declared = set(used), set(known)
    either = present | declared
    for name in used:
        if pieces := _pieces(name, present if name in declared else either):
            warn(f"{name} is read as one variable. For a product, write {'*'.join(pieces)}.")
        if "_" in name and name != twin(name) in present and name not in declared:
            warn(f"{name} and {twin(name)} are read as two different variables.")
        short = re.sub("(?<![0-9])0+(?=[1-9])", "", name) if "0" in name else name
        if name != short in present and name not in declared:
            warn(f"{name} and {short} are read as two different variables.")


def warn_of_typeset_products(used: Collection[str], text: str) -> None:
    """Warn of ``xy`` in LaTeX, which typesets it as a product."""
    for name in used:
        if re.fullmatch("[A-Za-z]{2,3}", name) and name not in GREEK.values() and not _is_in_font(name, text):
            warn(f"{name} is read as one variable. For a product, write {' '.join(name)}.")


def _is_in_font(name: str, text: str) -> bool:
    return bool(re.search(rf"\\(?:text|math|operatorname|mbox)[a-z]*+\s*+\{{\s*+{name}\s*+\}}", text))


def listed(names: Sequence[str]) -> str:
    """Names for a message, with the middle of a long list left out."""
    return ", ".join(names if len(names) <= 12 else [*names[:10], "…", names[-1]]) or "none"


def warn_of_hidden(eliminated: Collection[str], others: Collection[str]) -> None:
    """Warn of ``lx`` where ``l`` is to be eliminated, even if no ``x`` stands alone."""
    for name in others:
        pair = re.fullmatch(r"([A-Za-z][0-9_]*+)([A-Za-z][0-9_]*+)", name)
        if pair and name not in GREEK.values():
            for one, other in (pair.groups(), pair.groups()[::-1]):
                if one in eliminated and other not in others and other not in eliminated:
                    warn(f"{name} is read as one variable. For a product, write {pair[1]}*{pair[2]}.")


def _pieces(name: str, names: set[str]) -> list[str] | None:
    """Two or more of the names that together spell this one."""
    if len(name) > 40:  # the search is quadratic, and nobody runs so many names together
        return None
    spelled: dict[int, list[str]] = {0: []}
    for start in range(len(name)):
        if start in spelled:
            for end in range(start + 1, len(name) + (start > 0)):
                if name[start:end] in names:
                    spelled.setdefault(end, [*spelled[start], name[start:end]])
    return spelled.get(len(name))
