"""A simplicial cone as one record of integers.

The cone is ``sign`` times the integer vectors ``s ≥ 0`` at which every congruence is 0 modulo ``index``. The
congruences cut out a translate of a lattice of that index, so a unimodular cone has none.

A record holds the sign, the index, the period and the number of congruences; then the forms; then the
congruences. A congruence has its coefficients, and then one constant for each ``n`` below the period. A form
has the same columns, then what it gains when ``n`` grows by the period, and last its modulus, which is 0 if
it is exact. The forms are known only up to one common factor.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from macmahon.loops.words import Record, narrowed
from macmahon.rational.modular.residues import lifted

SIGN, INDEX, PERIOD, COUNT, HEADER = range(5)


class Cone(NamedTuple):
    """A record taken apart, as a checkpoint has it. Residues are lifted, and moduli left out."""

    sign: int
    modulus: int
    congruences: list[list[int]]
    forms: list[list[int]]

    @classmethod
    def of(cls, record: Record, dimension: int, moduli: Sequence[int]) -> "Cone":
        width = dimension + record[PERIOD]
        end = HEADER + len(moduli) * (width + 2)
        forms = [list(record[i : i + width + 1]) for i in range(HEADER, end, width + 2)]
        congruences = [list(record[i : i + width]) for i in range(end, len(record), width)]
        return cls(record[SIGN], record[INDEX], congruences, [lifted(forms, moduli)] if moduli[0] else forms)

    def record(self, dimension: int, moduli: Sequence[int]) -> Record:
        forms = [[c % p for c in self.forms[0]] for p in moduli] if moduli[0] else self.forms
        header = [self.sign, self.modulus, len(forms[0]) - dimension - 1, len(self.congruences)]
        congruences = ([c % self.modulus for c in row] for row in self.congruences)
        if len(forms) != len(moduli) or header[PERIOD] < 1 or self.modulus < 1:
            raise ValueError("These are not the forms of a cone.")
        record = list(chain(header, *([*form, p] for form, p in zip(forms, moduli)), *congruences))
        width = dimension + header[PERIOD]
        if len(record) != HEADER + len(moduli) * (width + 2) + len(self.congruences) * width:
            raise ValueError("The rows of a cone differ in length.")
        return narrowed(record)
