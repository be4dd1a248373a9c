"""The meaning of ``exists``, as a formula with no quantifier. ``forall`` comes as its negation."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import product
from typing import TypeVar

from flint import fmpq

from macmahon.formulas import Atom, Connective, Formula, conjuncts
from macmahon.notation.messages import warn
from macmahon.notation.semantics.linear import (
    RationalRow,
    Unknowns,
    difference,
    is_constant,
    multiple,
    scale_of,
)
from macmahon.notation.semantics.meaning import Meaning, negation, pushed
from macmahon.notation.semantics.semigroups import in_semigroup
from macmahon.notation.semantics.signs import Derived, compared_with_negatives, lower_bounds
from macmahon.notation.tree import Apply, Node, is_a, names_in, walk
from macmahon.rows import ONE

_Item = TypeVar("_Item")


class Quantified(Meaning):
    has_quantifiers = False
    """Whether its texts may hold any."""

    def __init__(self, text: str, unknowns: Unknowns, free: Collection[str] = ()) -> None:
        super().__init__(text, unknowns)
        self._free = free
        self.hidden: set[str] = set()
        """The names that a quantifier binds."""
        self._known: list[Formula] = []
        """What holds beside the statement in hand."""
        self.has_projection = False
        """Whether a quantifier did more than spell a floor or a congruence."""

    def statement(self, node: Node) -> Formula:
        inner = node.parts[0] if is_a(node, "not") else node
        while is_a(inner, "and") and len(inner.parts) == 1:  # brackets
            inner = inner.parts[0]
        if is_a(inner, "exists"):
            return self._exists(inner, negated=is_a(node, "not"))
        if is_a(node, "and") and self.has_quantifiers:
            return Connective("and", tuple(self.jointly(node.parts, self.statement, lambda part: part)))
        return super().statement(node)

    def jointly(
        self, items: Sequence[_Item], read: Callable[[_Item], Formula], tree: Callable[[_Item], Node | None]
    ) -> list[Formula]:
        """The meanings of statements that all hold. Quantifiers come last, so the rest can bound them."""
        trees = map(tree, items) if self.has_quantifiers else ()
        late = {k for k, top in enumerate(trees) if top and any(is_a(node, "exists") for node in walk(top))}
        found, outer = {k: read(item) for k, item in enumerate(items) if k not in late}, self._known
        self._known = [*outer, *found.values()]
        found |= {k: read(items[k]) for k in sorted(late)}
        self._known = outer
        return [found[k] for k in range(len(items))]

    def _exists(self, node: Apply, *, negated: bool) -> Formula:
        body, outer, names = node.parts[0], self.substitutes, names_in(Apply("list", node.parts[1:]))
        inner = {self.unknowns.bound(name): name for name in names}
        self.hidden.update(names)
        if not self.is_isl and (idle := set(names).difference(names_in(body))):
            warn(f"A quantifier binds {min(idle)}, which is not in its constraint. It binds no other name.")
        signed = {*self._free, *_said_to_be_integers(body), *names * self.is_isl}
        self.substitutes = outer | {name: {j: 1} for j, name in inner.items()}
        whole = self.statement(body)
        found = None if node.relations == ("all",) else self._by_floors(body, whole, inner, signed)
        self.substitutes = outer
        if found is not None:
            return negation(found) if negated else found
        signs = self._signs(whole, {j: name for j, name in inner.items() if name not in signed})
        self.has_projection, whole = True, Connective("and", (whole, *signs))
        self.unknowns.eliminated += self.unknowns.functions_in([whole])
        if (found := in_semigroup(whole, inner, self.unknowns)) is not None:
            return Derived("and", (negation(found) if negated else found,))
        from macmahon.notation.semantics.projection import projected

        return Derived("and", (projected(whole, inner, self.unknowns, self._known, negated=negated),))

    def _signs(self, body: Formula, inner: dict[int, str]) -> list[Formula]:
        """That these names are nonnegative, unless the body bounds them below 0."""
        if not inner:
            return []
        bounds = lower_bounds(inward := pushed(body))
        for name in sorted(inner[j] for j in compared_with_negatives([inward]) - bounds.keys() if j in inner):
            warn(f"{name} is compared with a negative number, but is nonnegative. Say if it is in Z.")
        return [Atom(((j, 1),), ">=") for j in inner if bounds.get(j, 0) >= 0]

    def _by_floors(
        self, body: Node, whole: Formula, inner: dict[int, str], signed: set[str]
    ) -> Formula | None:
        """The body with each name as the floor that it is forced to be, of either sign, if all are."""
        left, doubted, first = dict(inner), [], whole
        while left:
            atoms = [part for part in conjuncts([whole], keeps=Derived) if isinstance(part, Atom)]
            found = next(((j, row) for j in left if (row := self._forced(j, atoms, left)) is not None), None)
            if found is None:
                return None
            j, floor = found
            name = left.pop(j)
            if name not in signed and j not in lower_bounds(whole) and self._may_be_negative(floor):
                doubted += [name] * (lower_bounds(pushed(first)).get(j, 0) >= 0)
            self.substitutes[name] = floor
            whole = self.statement(body)
        for name in doubted:
            warn(f"{name} is forced, so it is taken to be of either sign. Write {name} >= 0, or {name} in Z.")
        return whole

    def _forced(self, j: int, atoms: list[Atom], unsettled: Collection[int]) -> RationalRow | None:
        """The floor that an equation, or two bounds that are less than 1 apart, leave as the one value."""
        lower, upper = [], []
        for form, relation, modulus in atoms:
            rest: RationalRow = dict(form)
            c = rest.pop(j, 0)
            if c and not modulus and not any(i in unsettled for i in self.unknowns.names_in(rest.items())):
                factor = -c if c in (1, -1) else -1 / fmpq(c)
                bound = multiple(difference(rest, {ONE: int(relation == ">")}), factor)
                lower += [bound] * (c > 0 or relation == "=")
                upper += [bound] * (c < 0 or relation == "=")
        for low, high in product(lower, upper):
            if is_constant(width := difference(high, low)) and width[ONE] < 1:
                return high if scale_of(high) == 1 else self.unknowns.function("floor", [high])
        return None

    def _may_be_negative(self, row: RationalRow, least: int = 0) -> bool:
        match [self.unknowns.functions.get(j) for j, c in row.items() if c]:
            case [floor] if floor and floor.kind == "floor":
                # An equation makes it a whole number, so it is not negative unless it reaches -1.
                return self._may_be_negative(dict(floor.arguments[0]), 1 - floor.divisor)
        return row.get(ONE, 0) < least or any(
            c < 0 or (c and self.unknowns.names.get(j) in self._free) for j, c in row.items() if j != ONE
        )


def _said_to_be_integers(node: Node) -> list[str]:
    if is_a(node, "and"):
        return [name for part in node.parts for name in _said_to_be_integers(part)]
    is_said = is_a(node, "in") and is_a(node.parts[1], "integers") and not node.parts[1].parts
    return names_in(node) if is_said else []
