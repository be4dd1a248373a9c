"""Writing out what ranges, indices and dots stand for."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from string import ascii_letters
from typing import TypeAlias

from macmahon.errors import InputError, ParseError
from macmahon.limits import require
from macmahon.notation.messages import error_at
from macmahon.notation.semantics.dots import gap, is_falling, overlap
from macmahon.notation.semantics.index_doubts import warn_of_diagonal, warn_of_lost_part
from macmahon.notation.semantics.meaning import Meaning
from macmahon.notation.semantics.subscripts import open_indices, split_subscripts
from macmahon.notation.tree import (
    Apply,
    Name,
    Negative,
    Node,
    Number,
    Product,
    Sum,
    children,
    is_a,
    names_in,
    shape_of,
    walk,
    with_children,
)  # fmt: skip

Values: TypeAlias = dict[str, int]
"""Of the indices that are bound."""

_SPLICED = ("and", "list", "set", "distinct", "min", "max")
_NOTHING, _NO_SUBSCRIPT = "", "_"
"""In place of a name that was made: an inner index had no value, or a subscript was no natural number."""


def no_value(letter: str) -> str:
    """The message for a letter that must be a number before a text can be written out."""
    return (
        f"{letter} has no value here. Give it one with let (--let {letter}=4, or let={{'{letter}': 4}}), "
        "or a range with for."
    )


class Expander:
    """Writes out trees. ``spellings`` are the names in the input, so that ``x_i`` can stand for ``x1``."""

    def __init__(
        self, spellings: Collection[str], declared: Collection[str], let: Mapping[str, int] | None = None
    ) -> None:
        self._spellings, self._declared, self._let = spellings, declared, dict(let or {})
        self.existing: set[str] | None = set(declared)
        """The names over which an index without a range runs, or None until they are all known."""
        self.pairs = {n.partition("_")[0] for n in spellings if len(split_subscripts(n, "ijkl")[1]) > 1}
        self.used: set[str] = set()
        """The letters whose values have been put in."""
        self.indices: set[str] = set()
        """The letters that have run over a range."""
        self._text, self._spent, self._times = "", 0, 1
        self._made: list[str] = []
        self._is_guessing = False
        """Whether an index around the node in hand has no range."""
        self._directions: dict[int, int] = {}
        self._rising: set[int] = set()
        """The positions of the dots that lead from a fixed item to one that ``let`` sets."""

    def expanded(self, node: Node, text: str) -> Node:
        self._text, self._directions, self._rising, self._times, self._made = text, {}, set(), 1, []
        self._is_guessing = False
        return self._expand(node, self._let)

    def _error(self, node: Node, message: str) -> ParseError:
        return error_at(self._text, node.position, message)

    def _reserve(self, count: int) -> None:
        """Count items against the limit, as if every turn of the ranges around them made as many."""
        require("indices", max(self._spent + count, self._times * count), "The ranges and dots")
        self._spent += count

    def _expand(self, node: Node, values: Values) -> Node:
        if isinstance(node, Name):
            return self._name(node, values)
        if is_a(node, "index"):
            stem = self._name(Name(names_in(node)[0] + "_", node.position), values, has_more=True)
            indices = [str(self._index(part, values)) for part in node.parts[1:]]
            return self._respelled(stem, indices)
        if values and is_a(node, "exists", "some", "for"):
            taken = self._let if node.operator == "for" else values
            for name in (part for part in node.parts[1:] if isinstance(part, Name) and part.name in taken):
                raise self._error(name, f"{name.name} has a value here already. Quantify another letter.")
        if is_a(node, "sum", "product", "for", "some"):
            parts = tuple(self._instances(node, values))
            if node.operator == "for":
                return Apply("and", parts or self._mentions(node, values), node.position)
            if node.operator == "some":
                return Apply("or", parts, node.position)
            if node.operator == "sum":
                return Sum(parts or (Number(0),), node.position)
            return Product(parts or (Number(1),), node.position)
        if is_a(node, "chain"):
            return self._chain(node, values)
        if isinstance(node, Sum | Product) or is_a(node, *_SPLICED):
            written = with_children(node, self._items(node, values))
            if values and isinstance(node, Sum) and not names_in(written):
                with suppress(ParseError):  # as one number, k - 1 fits the pattern of its neighbours
                    return Number(Meaning(self._text).constant(written), node.position)
            return written
        if is_a(node, "dots", "each"):
            raise self._error(node, "Dots and ranges stand in a sum, a product, a chain or a list.")
        return with_children(node, [self._expand(child, values) for child in children(node)])

    def _name(self, node: Name, values: Values, *, has_more: bool = False) -> Node:
        if node.name in values:
            self.used.add(node.name)
            return Number(values[node.name], node.position)
        if not values or node.name in self._declared:
            return node
        stem, subscripts = split_subscripts(node.name, values)
        if len(node.name) == 2 and node.name[1] in self._let:  # xn is x_n only beside x1, and else a product
            is_numbered = any(f"{node.name[0]}{digit}" in self._spellings for digit in "012")
            index = self._index(Name(node.name[1], node.position), values) if is_numbered else node.name[1]
            return node._replace(name=f"{node.name[0]}{index}")
        indices: list[str] = []
        for subscript in subscripts:
            if subscript in values:
                indices.append(str(self._index(Name(subscript, node.position), values)))
            elif len(subscript) == 2 and subscript[0].isdigit() and subscript[1] in values:
                row, column = int(subscript[0]), self._index(Name(subscript[1], node.position), values)
                indices += [str(row), str(column)] if stem in self.pairs else [str(row * column)]
            else:
                indices.append(subscript)
        if has_more:
            return node._replace(name="_".join([stem, *indices]))
        if indices == subscripts and not (len(stem) == 2 and stem[0] in values and subscripts):
            return node
        return self._respelled(Name(stem + "_", node.position), indices, values)

    def _respelled(self, stem: Node, indices: list[str], values: Collection[str] = ()) -> Node:
        assert isinstance(stem, Name)
        start = stem.name.rstrip("_")
        if len(start) == 2 and start[0] in values:  # ix_i
            assert isinstance(values, dict)
            self.used.add(start[0])
            return Product(
                (Number(values[start[0]]), self._respelled(Name(start[1]), indices)), stem.position
            )
        spellings = ["_".join([start, *indices]), f"{start}_{''.join(indices)}", start + "".join(indices)]
        if len(indices) > 1 and len("".join(indices)) > len(indices):
            del spellings[1:]
        self._made.append(next((name for name in spellings if name in self._spellings), spellings[0]))
        return Name(self._made[-1], stem.position)

    def _integer(self, node: Node, values: Values) -> int:
        expanded = self._expand(node, values)
        if names := names_in(expanded):
            raise self._error(node, no_value(names[0]))
        number = Meaning(self._text).constant(expanded)
        if number.denominator != 1:
            self._made.append(_NO_SUBSCRIPT)
            raise self._error(node, "An index must be an integer.")
        return int(number.numerator)

    def _index(self, node: Node, values: Values) -> int:
        if not 0 <= (index := self._integer(node, values)) < 10**18:
            self._made.append(_NO_SUBSCRIPT)
            raise self._error(node, "A subscript must be a natural number of at most 18 digits.")
        return index

    def _items(self, whole: Node, values: Values) -> list[Node]:
        """Each part of a sum, a product or a list written out, with the items that dots stand for."""
        nodes, is_sum = children(whole), isinstance(whole, Sum)
        runs: list[list[Node]] = [[]]
        gaps: list[tuple[Node, int, bool]] = []
        for k, node in enumerate(nodes):
            inner = node.operand if isinstance(node, Negative) else node
            if is_a(inner, "dots"):
                runs.append([])
                is_moving = self._check_ends(inner, nodes[max(k - 1, 0) : k + 2 : 2], values, whole)
                gaps.append((inner, (-1 if isinstance(node, Negative) else 1) * is_sum, is_moving))
            else:
                runs[-1] += (
                    self._instances(node, values) if is_a(node, "each") else [self._expand(node, values)]
                )
        items = runs[0].copy()
        for k, ((dots, sign, is_moving), after) in enumerate(zip(gaps, runs[1:])):
            before = runs[k][k > 0 :] or runs[k]
            cut, between, skipped = self._gap(dots, before, after, sign, is_moving)
            items[len(items) - cut :] = between + after[skipped:]
        return items

    def _check_ends(self, dots: Node, ends: Sequence[Node], values: Values, whole: Node) -> bool:
        """Refuse dots of no definite length. Tells whether that length depends on a letter's value."""
        if len(ends) < 2:
            return False
        first, last = (
            {*open_indices(end, [*ascii_letters, *values]), *values.keys() & names_in(end)}
            | {name[1] for name in names_in(end) if len(name) == 2 and name[1] in values}
            for end in ends
        )
        has_number = any(re.search("[0-9_]", name) for name in names_in(ends[0])) or first
        if isinstance(whole, Sum | Product) and not has_number and shape_of(ends[0]) == shape_of(ends[1]):
            raise self._error(dots, "Nothing shows how many items these dots stand for. Write their number.")
        for letter in sorted((first ^ last).difference(values)):
            raise self._error(dots, no_value(letter))
        if (last - first).intersection(self._let):
            self._rising.add(dots.position)
        return bool(first ^ last) or any(is_a(n, "index") for end in ends for n in walk(end))

    def _gap(
        self, dots: Node, before: list[Node], after: list[Node], sign: int, is_moving: bool, reach: int = 3
    ) -> tuple[int, list[Node], int]:
        """How many items before the dots go, the items in their place, and how many after them go."""
        if is_moving and before and after and (surplus := overlap(before, after)):
            return surplus[0], [], surplus[1]
        try:
            items, direction = gap(before, after[:reach], sign, self._reserve)
        except InputError as error:
            ends = [set(names_in(run[k])) for run, k in ((before, -1), (after, 0)) if run]
            letters = [min(names) for names in ends if len(names) == 1 and not all(ends)]
            raise self._error(dots, no_value(letters[0]) if letters else str(error)) from None
        if direction and self._directions.setdefault(dots.position, direction) != direction:
            raise self._error(
                dots, "These dots run forwards for one value of an index, and backwards for another."
            )
        if direction < 0 and dots.position in self._rising and not is_falling(before):
            raise self._error(dots, "With these values the dots run backwards. Write the case apart.")
        return 0, [item._replace(position=dots.position) for item in items], not direction

    def _chain(self, chain: Apply, values: Values) -> Node:
        """Dots stand for sides, among the neighbours that have the same relation."""
        moving = [
            self._check_ends(side, chain.parts[max(k - 1, 0) : k + 2 : 2], values, chain)
            for k, side in enumerate(chain.parts)
            if is_a(side, "dots")
        ]
        sides = [side if is_a(side, "dots") else self._expand(side, values) for side in chain.parts]
        relations = list(chain.relations)
        for is_moving in moving:
            k = next(k for k, side in enumerate(sides) if is_a(side, "dots"))
            if not 0 < k < len(relations) or relations[k - 1] != relations[k]:
                raise self._error(
                    sides[k], "Dots in a chain need a side, and the same relation, on either hand."
                )
            first, last = k - 1, k + 1
            while first and relations[first - 1] == relations[k]:
                first -= 1
            while last < len(relations) and relations[last] == relations[k]:
                last += 1
            after = sides[k + 1 : last + 1]
            cut, items, skipped = self._gap(sides[k], sides[first:k], after, 0, is_moving, reach=1)
            sides[k - cut : k + 1 + skipped] = items
            relations[k - 1 - cut : k + skipped] = [relations[k]] * len(items)
        if len(sides) == 1:  # what is left of x_1 <= ... <= x_1
            sides, relations = sides * 2, ["="]
        return Apply("chain", tuple(sides), chain.position, tuple(relations))

    def _mentions(self, node: Apply, values: Values) -> tuple[Node, ...]:
        """The unknowns of a range that ``let`` has emptied: ``a_i <= a_{i+1} for i = 1..0`` still has a_1.

        They are those that the instances at the two ends have in common.
        """
        match node.parts:
            case body, Apply("in", (Name(index), Apply("set", (Apply("range", ends),)))) if (
                values == self._let
            ):
                with suppress(ParseError):
                    first, last = (
                        names_in(self._expand(body, values | {index: self._integer(end, values)}))
                        for end in ends
                    )
                    common = [Name(name, node.position) for name in first if name in last]
                    return tuple(Apply("chain", (name, name), node.position, ("=",)) for name in common)
        if not values and not any(is_a(clause, "in") and names_in(clause.parts[1]) for clause in node.parts):
            raise self._error(node, "No value of the index meets the conditions after for.")
        return ()

    def _instances(self, node: Apply, values: Values) -> list[Node]:
        """The body, for each value of the indices of the clauses."""
        body, *clauses = node.parts
        if not clauses:
            clauses = [Name(i, node.position) for i in open_indices(body, "ijk") if i not in values]
            if not clauses:
                raise self._error(node, "This needs an index and its range, as in sum(x_i, i = 1..5).")
        ranged = {name for clause in clauses if is_a(clause, "in") for name in names_in(clause.parts[0])}
        outer = {name: value for name, value in values.items() if name not in ranged}
        size, is_open, made, is_nested = sum(1 for _ in walk(body)), False, self._made, self._is_guessing
        kept, dropped, existing = list[Node](), list[tuple[Node, list[str]]](), self.existing or set()
        for inner, is_open in self._assignments(clauses, outer, body, False):
            self._reserve(1 + size // 4)
            self._made, self._is_guessing, directions = [], is_nested or is_open, dict(self._directions)
            try:
                instance = self._expand(body, inner)
            except ParseError:
                if not is_open or existing.issuperset(self._made):
                    raise
            else:
                if not is_open or existing.issuperset(self._made):
                    warn_of_diagonal(node, instance)
                    kept.append(instance)
                    made += self._made  # an index around this range needs them all to exist
                    continue
                if set(self._made) - existing == {_NOTHING} and set(self._made) != {_NOTHING}:
                    raise self._error(
                        node, "An inner index has no value at one end. Give it a range, as in j = 1..i-1."
                    )
                dropped.append((instance, self._made))
            self._directions = directions
        self._made, self._is_guessing = made, is_nested
        warn_of_lost_part(node, kept, dropped, existing)
        if is_open and not kept:
            if not is_nested:
                raise self._error(node, "An index here has no range, and no other constraint shows one.")
            made.append(_NOTHING)
        return kept

    def _assignments(
        self, clauses: list[Node], values: Values, body: Node, is_open: bool
    ) -> Iterator[tuple[Values, bool]]:
        """Each comes with whether one of its indices is only a guess, for lack of a range."""
        rest = []
        for clause in clauses:
            if not values.keys() >= set(names_in(clause)):
                rest.append(clause)
            elif not isinstance(clause, Name) and not Meaning(self._text).is_true(
                self._expand(clause, values)
            ):
                return
        if not rest:
            yield values, is_open
            return
        binding = next(filter(None, (self._binding(clause, values) for clause in rest)), None)
        index, numbers = binding or self._open_binding(rest, values, body)
        self.indices.add(index)
        count = len(numbers) if isinstance(numbers, list) else max(numbers.stop - numbers.start, 0)
        self._reserve(count)
        times, self._times = self._times, self._times * max(count // 2, 1)
        for number in numbers:
            yield from self._assignments(rest, values | {index: number}, body, is_open or not binding)
        self._times = times

    def _binding(self, clause: Node, values: Values) -> tuple[str, range | list[int]] | None:
        """An index, and values that include all that the clause allows, if it tells them by now."""

        def is_known(node: Node) -> bool:
            return values.keys() >= set(names_in(node))

        if is_a(clause, "in") and isinstance(clause.parts[0], Name) and is_known(clause.parts[1]):
            members = children(self._expand(clause.parts[1], values))
            ends = [
                [self._integer(end, {}) for end in (m.parts if is_a(m, "range") else (m, m))] for m in members
            ]
            if len(ends) == 1:
                if ends[0][1] < ends[0][0] and not names_in(clause.parts[1]):
                    raise self._error(clause, "This range is empty. Write its lower end first.")
                return clause.parts[0].name, range(ends[0][0], ends[0][1] + 1)
            self._reserve(sum(max(high - low, 0) for low, high in ends))
            return clause.parts[0].name, sorted({k for low, high in ends for k in range(low, high + 1)})
        if is_a(clause, "chain") and is_known(clause.parts[0]) and is_known(clause.parts[-1]):
            low, high = sorted(self._integer(end, values) for end in (clause.parts[0], clause.parts[-1]))
            middle = [n for side in clause.parts for n in (side.parts if is_a(side, "list") else [side])]
            index = next((n.name for n in middle if isinstance(n, Name) and n.name not in values), None)
            signs = [relation[0] for relation in clause.relations]
            if index and signs[0] == signs[-1] and signs[0] in "<>" and set(signs) <= {signs[0], "!"}:
                return index, range(low, high + 1)
        return None

    def _open_binding(self, clauses: list[Node], values: Values, body: Node) -> tuple[str, range]:
        names = [(name, clause) for clause in clauses for name in names_in(clause) if name not in values]
        uses = open_indices(body, [name for name, _ in names])
        ranged = {name for clause in clauses if is_a(clause, "in") for name in names_in(clause.parts[0])}
        for name, clause in sorted(names, key=lambda pair: pair[0] in ranged or pair[0] in "ij"):
            ends_range = is_a(clause, "in") or (
                is_a(clause, "chain") and len(clause.parts) > 2 and not names_in(clause.parts[0])
            )
            if name not in uses or (ends_range and name not in ranged and name not in "ij"):
                raise self._error(clause, no_value(name))
        if self.existing is None:
            raise self._error(body, "The unknowns that this index runs over are not known yet.")
        stems = "|".join({re.escape(stem) for stem, _ in uses[names[0][0]]})
        siblings = [name for name in self.existing if re.fullmatch(f"(?:{stems})[_0-9]{{1,18}}", name)]
        largest = max((int(digits) for name in siblings for digits in re.findall("[0-9]+", name)), default=0)
        return names[0][0], range(largest + 2 + max(map(self._shift, walk(body))))

    def _shift(self, node: Node) -> int:
        """How far an index may have to pass the subscripts that exist, as in ``x_{i-3}`` or ``x_{9-i}``."""
        inside = list(walk(node)) if is_a(node, "index") else []
        if not any(isinstance(part, Negative) for part in inside):
            return 0
        numbers = [int(part.value.numerator) for part in inside if isinstance(part, Number)]
        return sum(map(abs, [*numbers, *(self._let.get(name, 0) for name in names_in(node))]))
