"""Names that are read as unknowns, or passed over, where a person may have meant something else."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from macmahon.notation.grammar.set_builders import TextParser
from macmahon.notation.messages import warn
from macmahon.notation.names import warn_of_hidden, warn_of_lookalikes, warn_of_typeset_products
from macmahon.notation.tree import Name, Node, names_in, walk

_ADVICE = {
    **dict.fromkeys(("oo", "inf", "infty", "infinity"), "For no bound, write ∞ or leave it out"),
    **dict.fromkeys(("abs", "floor", "ceil"), "For the function, put its argument in brackets"),
    **dict.fromkeys(
        ("or", "not", "for", "if", "implies", "mod", "exists", "xor", "even", "odd"),
        "To say so, list it in variables",
    ),
    "pi": "For the number, give a fraction near it",
}
"""For the names that may be meant as words."""


def names_at_sight(texts: Sequence[str]) -> set[str]:
    """The names that settle whether ``2e3`` is a number, and ``// size`` a comment.

    ``e3`` counts if it stands alone somewhere, or if ``e2`` counts.
    """
    whole = "\n".join(texts)
    if "//" not in whole and not re.search("[0-9][eE][0-9]", whole):
        return set()
    code = re.sub(r"(?:#|//)[^\n]*+", "", whole)
    names = set(re.findall(r"(?<![\w.\\])[A-Za-z][A-Za-z0-9]*+(?!_)", code))
    glued = {
        (m[2], int(m[3])): m for m in re.finditer(r"(?<![\w.])([0-9.]++)([eE])([0-9]{1,9})(?![\w.])", code)
    }
    matches = []
    for (letter, number), match in sorted(glued.items()):
        if f"{letter}{number}" in names or f"{letter}{number - 1}" in names:
            names.add(f"{letter}{number}")
            matches.append(match)
    if matches and not re.search(r"\{[^{}]*?\[", code):
        first = matches[0]
        warn(
            f"{first[0]} is read as {first[1]}*{first[2]}{first[3]}. For a power of ten, write 10^{first[3]}."
        )
    return names


def check_names(
    parsers: Sequence[TextParser],
    statements: Sequence[Node],
    unknowns: Collection[str],
    known: Collection[str],
    let: Collection[str],
) -> None:
    """``statements`` are written out, and ``known`` are the names that the caller or a tuple lists."""
    warn_of_lookalikes(unknowns, {*known, *let})
    present = set(unknowns)
    strangers = [name for name in unknowns if name not in known]
    warn_of_hidden(let, strangers)
    for parser in parsers:
        for label in parser.labels:
            if label.text in present:
                raise parser.error(f"{label.text} is an unknown, so it cannot be a label.", label)
        for name in dict.fromkeys(token.text for token in parser.calls if token.text in present):
            warn(f"{name}(…) is read as a product. For a subscript, write {name}[…].")
        if parser.is_latex:
            warn_of_typeset_products([name for name in strangers if name in parser.names], parser.text)
    if units := [token.text for parser in parsers for token in parser.units]:
        uses = Counter(node.name for tree in statements for node in walk(tree) if isinstance(node, Name))
        for word, times in Counter(units).items():
            if uses[word] == times:
                warn(
                    f"{word} is read as an unknown, and its number as a factor. If it is a unit, leave it "
                    "out."
                )
    for name in strangers:
        if advice := _ADVICE.get(name.lower()):
            warn(f"{name} is read as an unknown. {advice}.")
    _check_stems(statements, strangers)


def _check_stems(statements: Sequence[Node], names: Sequence[str]) -> None:
    """Warn of ``x_i`` with no other x, and of ``x >= 0`` beside ``x_1`` and ``x_2``."""
    stems = Counter(re.sub("_.*|[0-9]+$", "", name) for name in names)
    for name in names:
        if name.endswith("_i") and stems[name[:-2]] == 1:
            warn(f"{name} is read as one unknown. For several, give i a range, as in: for i = 1..5.")
        elif stems[name] > 2 and all(len(found) == 1 for found in map(names_in, statements) if name in found):
            warn(f"{name} is read as one more unknown. For each of {name}_1, {name}_2, …, write {name}_i.")
