"""Warnings where an index may be meant to run otherwise than it does."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise, product

from macmahon.notation.messages import warn
from macmahon.notation.tree import Apply, Node, is_a, names_in, shape_of


def warn_of_diagonal(node: Apply, instance: Node) -> None:
    """Warn of ``x_i != x_j for i, j = 1..3``."""
    if node.operator == "for" and is_a(instance, "chain") and instance.relations in (("!=",), ("<",), (">",)):
        left, right = instance.parts
        if (names := names_in(left)) and shape_of(left) == shape_of(right):
            warn(f"At equal indices, {names[0]} must differ from itself. Add a condition such as i < j.")


def warn_of_lost_part(
    node: Apply, kept: Sequence[Node], dropped: Sequence[tuple[Node, list[str]]], existing: Collection[str]
) -> None:
    """Warn of ``x_i >= 2 and x_i >= x_{i+1} for all i``, which says nothing of the last x alone.

    Each instance that was dropped comes with the names that its indices made.
    """
    if (word := {"for": "and", "some": "or"}.get(node.operator)) is None:
        return
    said = None
    for instance, made in dropped:
        missing = set(made).difference(existing)
        for part in _parts(instance, word):
            if (names := [name for name in names_in(part) if name in made]) and missing.isdisjoint(names):
                said = said or {shape_of(other) for whole in kept for other in _parts(whole, word)}
                if shape_of(part) not in said:
                    warn(
                        f"There is no {min(missing)}, so what is said of {names[0]} beside it is left out. "
                        "To keep it, write each relation with its own indices."
                    )
                    return


def _parts(statement: Node, word: str) -> Iterator[Node]:
    """Those that the word joins. A chain is its links between unknowns, since its other links follow."""
    if is_a(statement, "and") and len(statement.parts) == 1:
        yield from _parts(statement.parts[0], word)
    elif is_a(statement, word) and statement.parts and not is_a(statement.parts[0], "not"):
        for part in statement.parts:
            yield part
            yield from _parts(part, word)
    elif is_a(statement, "chain") and word == "and":
        sides = [side.parts if is_a(side, "list", "min", "max") else (side,) for side in statement.parts]
        for lefts, rights in pairwise(sides):
            for pair in product(lefts, rights):
                if len(sides) == 2 or all(any(name[-1].isdigit() for name in names_in(s)) for s in pair):
                    yield Apply("link", pair)
