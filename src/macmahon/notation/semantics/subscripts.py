"""The letters that stand in subscripts, and which of them a range binds."""

import re
from collections.abc import Collection, Sequence

from macmahon.notation.tree import Apply, Name, Negative, Node, children, is_a, names_in, walk

ITERATED = ("sum", "product", "for", "some", "each")
"""The operators whose first part is written out for each value of the indices in their other parts."""


def open_indices(node: Node, letters: Collection[str]) -> dict[str, list[tuple[str, int]]]:
    """The indices that no range binds, each with the stems that it is a subscript of, and in which place.

    In a name such as ``x_i``, only these letters count.
    """
    found: dict[str, list[tuple[str, int]]] = {}
    if isinstance(node, Name):
        stem, subscripts = split_subscripts(node.name, letters)
        for place, subscript in enumerate(subscripts):
            if (letter := subscript.lstrip("0123456789")) and len(letter) == 1 and letter in letters:
                found.setdefault(letter, []).append((stem, place))
    elif is_a(node, "index"):
        found = open_indices(node.parts[0], letters)
        for place, part in enumerate(node.parts[1:]):
            for name in names_in(part):
                found.setdefault(name, []).append((names_in(node)[0].partition("_")[0], place))
    elif is_a(node, *ITERATED):
        bound = names_in(Apply("and", node.parts[1:])) or letters
        found = {i: uses for i, uses in open_indices(node.parts[0], letters).items() if i not in bound}
    else:
        for child in children(node):
            for letter, uses in open_indices(child, letters).items():
                found.setdefault(letter, []).extend(uses)
    return found


def indices_with_ranges(clauses: Sequence[Node]) -> set[str]:
    """The indices to which some clauses give a set, or a bound on both sides."""
    members = [clause.parts[0] for clause in clauses if is_a(clause, "in")]
    between = [side for clause in clauses if is_a(clause, "chain") for side in clause.parts[1:-1]]
    return set(names_in(Apply("list", (*members, *between))))


def range_letters(node: Node, letters: Collection[str]) -> set[str]:
    """Those of the letters on which the range of another index depends, as i in ``exists j > i``."""
    found, left = set[str](), set(letters)
    if is_a(node, *ITERATED):
        clauses = Apply("list", node.parts[1:])
        own = {clause.name for clause in clauses.parts if isinstance(clause, Name)}
        fixed, names = indices_with_ranges(clauses.parts), set(names_in(clauses))
        if open_indices(node.parts[0], names).keys() & names - left - own:  # j, also in exists i < j
            found = left & names - fixed
        elif own or fixed:
            found = left & names - fixed - own
        left -= names
    return found.union(*(range_letters(child, left) for child in children(node)))


def length_letters(root: Node, letters: Collection[str]) -> set[str]:
    """The indices on only one side of some dots, which so decide how many items those stand for."""
    found: set[str] = set()
    for parts in map(children, walk(root)):
        for before, middle, after in zip(parts, parts[1:], parts[2:]):
            if is_a(middle.operand if isinstance(middle, Negative) else middle, "dots"):
                found |= open_indices(before, letters).keys() ^ open_indices(after, letters).keys()
    return found


def split_subscripts(name: str, letters: Collection[str]) -> tuple[str, list[str]]:
    """The stem, and the subscripts. ``a_ij`` has two, and so has ``a_1j``; ``xi`` has one."""
    stem, *pieces = name.split("_")
    if not pieces and len(stem) == 2 and stem[1] in letters and stem[1] in "ijk":
        return stem[0], [stem[1]]
    subscripts: list[str] = []
    for piece in pieces:
        is_run = all(c in letters or c.isdigit() for c in piece) and not re.fullmatch("[0-9]*|[2-9].", piece)
        subscripts += piece if is_run and len(piece) <= 3 else [piece]
    return stem, subscripts
