"""The steps of a dynamic program. Its state holds the value so far of each form that is still needed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import attrs

from macmahon import costs
from macmahon.engines.enumeration.boxes import Box
from macmahon.formulas import Atom, Distinct, Form, Formula, Function, forms_in, holds, mapped
from macmahon.limits import exceeded

State: TypeAlias = tuple[Any, ...]
"""A number for each form, and for each ``distinct`` the sorted values that it has used."""

_MOST_VALUES = 100_000


@attrs.define
class Transition:
    """What happens to a state when one position gets its value. Formulas here are over the state's slots."""

    low: int
    high: int
    function: Function | None = None
    changes: list[tuple[int, int]] = attrs.Factory(list)
    """A slot, and the multiple of the value that it gains."""
    rows: list[tuple[int, int, int, int]] = attrs.Factory(list)
    """``(slot, sign, c, rest)``: the value ``k`` needs ``sign·state[slot] + c·k + rest ≥ 0``."""
    ceilings: list[tuple[int, int]] = attrs.Factory(list)
    """From this value up a slot's inequality is sure to hold, so all such states are one."""
    moduli: list[tuple[int, int]] = attrs.Factory(list)
    checks: list[Formula] = attrs.Factory(list)
    insertions: list[tuple[int, int]] = attrs.Factory(list)
    """A finished slot, and the slot of the values that it must differ from."""
    cleared: list[int] = attrs.Factory(list)
    is_forgotten: bool = False
    """Whether every value leads to the same state."""
    effort: int = 1
    """How many plain transitions one of these counts for, with its checks."""

    def advance(self, state: State, ways: int, following: dict[State, int]) -> int:
        """Add the states that come next. Gives the number of values tried, times their effort."""
        low, high = self.low, self.high
        if self.function:
            value = self.function.of([state[form[0][0]] for form in self.function.arguments])
            low, high = max(low, value), min(high, value)
        for slot, sign, c, rest in self.rows:
            room = sign * state[slot] + rest
            if c > 0:
                low = max(low, -(room // c))
            else:
                high = min(high, room // -c)
        if self.is_forgotten and low < high:
            ways, high = ways * (high - low + 1), low
        if high - low > _MOST_VALUES:
            raise exceeded("expansion", "The values of one unknown", _MOST_VALUES)
        for value in range(low, high + 1):
            if (key := self._after(list(state), value)) is not None:
                following[key] = following.get(key, 0) + ways
        return (max(high - low, 0) + 1) * self.effort

    def _after(self, values: list[Any], value: int) -> State | None:
        for slot, c in self.changes:
            values[slot] += c * value
        for slot, used in self.insertions:
            if values[slot] in values[used]:
                return None
            values[used] = tuple(sorted((*values[used], values[slot])))
        for check in self.checks:
            if not holds(check, values):
                return None
        for slot, ceiling in self.ceilings:
            values[slot] = min(values[slot], ceiling)
        for slot, modulus in self.moduli:
            values[slot] %= modulus
        for slot in self.cleared:
            values[slot] = 0
        return tuple(values)


class Program:
    """The first slots of its states are the ``kept`` forms. The first stage gives the constant its value,
    1."""

    def __init__(
        self, box: Box, formulas: Sequence[Formula], functions: Sequence[Function], kept: Sequence[Form]
    ) -> None:
        self._box, size = [*box, (1, 1)], len(box) - len(functions)
        order = [-1, *_order(size, formulas, functions)]
        self._time = {j: t for t, j in enumerate(order)}
        self.stages = [Transition(*self._box[j]) for j in order]
        self.start: list[Any] = []
        for form in kept:
            self._slot(form)
        for j, function in enumerate(functions, size):
            stage = self.stages[self._time[j]]
            stage.function = function._replace(arguments=tuple(map(self._slot, function.arguments)))
            stage.cleared += [form[0][0] for form in stage.function.arguments]
        for formula in formulas:
            self._add(formula)
        for stage in self.stages:
            if not stage.checks and not stage.insertions:
                stage.is_forgotten = all(slot in stage.cleared for slot, _ in stage.changes)
            atoms = sum(1 for check in stage.checks for _ in forms_in(check))
            stage.effort = costs.checked_transition(atoms, len(self.start))

    @property
    def longest_step(self) -> int:
        """The most that the checks add to the transitions from one state, which cannot be interrupted."""
        return max((stage.effort - 1) * min(stage.high - stage.low, _MOST_VALUES) for stage in self.stages)

    def _slot(self, form: Form) -> Form:
        """A new slot that sums the form, as a form."""
        for j, c in form:
            self.stages[self._time[j]].changes.append((len(self.start), c))
        self.start.append(0)
        return ((len(self.start) - 1, 1),)

    def _last(self, *forms: Form) -> Transition:
        return self.stages[max((self._time[j] for form in forms for j, _ in form), default=0)]

    def _add(self, formula: Formula) -> None:
        last, first = self._last(*forms_in(formula)), len(self.start)
        if isinstance(formula, Distinct):
            self.start.append(())
            for form in formula.forms:
                ((slot, _),) = self._slot(form)
                self._last(form).insertions.append((slot, first))
                self._last(form).cleared.append(slot)
        elif isinstance(formula, Atom) and formula.form and formula.relation != "!=" and not formula.modulus:
            self._add_row(formula)
        else:
            last.checks.append(mapped(formula, self._slot))
            if isinstance(formula, Atom) and formula.modulus:
                for j, _ in formula.form:
                    self.stages[self._time[j]].moduli.append((first, formula.modulus))
        last.cleared += range(first, len(self.start))

    def _add_row(self, atom: Atom) -> None:
        ((slot, _),), gap = self._slot(atom.form), int(atom.relation == ">")
        least = most = 0  # that the later positions add
        for j, c in sorted(atom.form, key=lambda pair: -self._time[pair[0]]):
            stage, ends = self.stages[self._time[j]], [c * end for end in self._box[j]]
            stage.rows.append((slot, 1, c, most - gap))
            if atom.relation == "=":
                stage.rows.append((slot, -1, -c, -least))
            else:
                stage.ceilings.append((slot, gap - least))
            least, most = least + min(ends), most + max(ends)


def _order(size: int, formulas: Sequence[Formula], functions: Sequence[Function]) -> Iterator[int]:
    """The positions, so that formulas are completed early. A function comes as soon as it is determined."""
    needs = {j: {i for form in f.arguments for i, _ in form if i >= 0} for j, f in enumerate(functions, size)}
    supports = [{j for form in forms_in(formula) for j, _ in form if 0 <= j < size} for formula in formulas]
    supports = [support for support in supports if len(support) > 1]
    uses, left = Counter(j for support in supports for j in support), set(range(size))
    while left or needs:
        if (chosen := next((j for j, arguments in needs.items() if not arguments), None)) is None:
            nearest = min(filter(None, supports), key=len, default=left)
            chosen = min(nearest, key=lambda j: (-uses[j], j))
        needs.pop(chosen, None)
        for unset in (left, *supports, *needs.values()):
            unset.discard(chosen)
        yield chosen
