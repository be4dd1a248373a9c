"""A Normaliz file as a list of typed matrices, whichever way each is spelled."""

import re
from typing import NamedTuple

from macmahon.errors import ParseError
from macmahon.notation.constraints import read_constraints
from macmahon.notation.files.cursor import Cursor, Matrix
from macmahon.notation.files.latte_cdd import LATTE_HEADER
from macmahon.notation.files.normaliz_words import (
    COLUMNS,
    GOALS,
    PARAMETERS,
    REFUSED,
    SYNONYMS,
    VECTORS,
)
from macmahon.notation.messages import brief, warn
from macmahon.notation.numerals import Rational, read_number
from macmahon.rows import ONE

COMMENT = r"(?s)/\*.*?(?:\*/|\Z)|#[^\n]*"
AMBIENT = r"(?im)^[ \t]*+amb_space\b"
_SHORTHANDS = {"nonnegative": "signs", "total_degree": "grading"}
_SPELLINGS = ("[", "sparse", "transpose", "unit_vector", "unit_matrix")


class TypedMatrix(NamedTuple):
    kind: str
    rows: Matrix
    position: int


class NormalizReader(Cursor):
    def __init__(self, text: str) -> None:
        super().__init__(text, COMMENT)
        self.dimension: int | None = None
        self.blocks: list[TypedMatrix] = []
        self.words: set[str] = set()
        """The types, goals and options in the file."""
        self.polynomial = ""
        self._names: dict[str, None] = {}

    def read(self) -> int:
        """Collect the blocks, and give the dimension."""
        for comment in re.finditer(COMMENT, self.original):
            if comment[0].startswith("/*") and not comment[0][2:].endswith("*/"):
                raise self.error("This comment is never closed.", comment.start())
        header = re.search(AMBIENT, self.text) or re.search(LATTE_HEADER, self.text)
        if header:
            self.skip_title(header.start(), {*COLUMNS, *SYNONYMS, *REFUSED, *_SHORTHANDS, "constraints"})
        if self.peek().isdigit():
            while self.peek():
                self._old_block()
        else:
            self.expect("amb_space", "to begin a Normaliz file")
            if not self.accept("auto"):
                self._set_dimension(self.integer("the dimension", 1))
            while word := self.take():
                self._item(word)
        return self._known_dimension()

    def _set_dimension(self, dimension: int) -> None:
        if dimension < 1:
            raise self.error("This matrix has too few columns for its type.")
        self.reserve(dimension, dimension)  # any work on d unknowns takes a d × d matrix
        self.dimension = dimension

    def _known_dimension(self) -> int:
        if self.dimension is None:
            raise self.error("After amb_space auto, a matrix in brackets must give the dimension first.")
        return self.dimension

    def _kind(self, word: str) -> str:
        if word in REFUSED:
            raise self.error(f"The type {word} is not read: {REFUSED[word]}.")
        if (kind := SYNONYMS.get(word, word)) not in COLUMNS:
            raise self.missing("a type or a goal that is read", word)
        return kind

    def _add(self, kind: str, rows: Matrix, position: int) -> None:
        if rows and self.dimension is None:
            self._set_dimension(len(rows[0]) - COLUMNS[kind])
        for row in rows:
            if len(row) != (width := self._known_dimension() + COLUMNS[kind]):
                raise self.error(f"A row of this {kind} has {len(row)} entries, not {width}.", position)
        self.blocks.append(TypedMatrix(kind, rows, position))

    def _old_block(self) -> None:
        count, width = self.integer("the number of rows"), self.integer("the number of columns", 1)
        rows, _ = self.matrix(count, width)
        self._add(self._kind(self.take()), rows, self.start)

    def _item(self, word: str) -> None:
        position = self.start
        self.words.add(word)
        # Grading and Equations are goals, and are also types typed with a capital: the data tell.
        has_data = self.peek() in _SPELLINGS or read_number(self.peek()) is not None
        if word in GOALS and not (word in COLUMNS and (has_data or self.text[position].islower())):
            return
        if word.startswith("test") and not has_data:  # options for Normaliz's own tests
            return
        if word in PARAMETERS:
            self.number(f"the value of {word}")
        elif word == "polynomial":
            self.polynomial = self.until_semicolon("polynomial")
        elif word in ("no_pos_orth_def", "noposorthdef"):
            self._add("inequalities", [], position)
        elif word in _SHORTHANDS:
            self.reserve(1, self._known_dimension())
            self._add(_SHORTHANDS[word], [[1] * self._known_dimension()], position)
        elif word in ("constraints", "hom_constraints"):
            self._constraints(homogeneous=word == "hom_constraints")
        else:
            kind = self._kind(word)
            self._add(kind, self._vector(kind) if kind in VECTORS else self._matrix(kind), position)

    def _vector(self, kind: str) -> Matrix:
        if self.peek() == "[":
            return [self._bracketed()]
        width = self._known_dimension()
        if self.accept("unit_vector"):
            self.reserve(1, width)
            index = self.integer("the index of a coordinate", 1, width)
            return [[int(i == index) for i in range(1, width + 1)]]
        return self._rows(1, width)

    def _matrix(self, kind: str) -> Matrix:
        transposed, position = self.accept("transpose"), self.start
        if self.accept("["):
            rows = []
            while not self.accept("]"):
                rows.append(self._bracketed())
                if len(rows[-1]) != len(rows[0]):
                    raise self.error(f"This row has {len(rows[-1])} entries, and the first {len(rows[0])}.")
                self.accept(",", ";")
        else:
            width = self._known_dimension() + COLUMNS[kind]
            if self.accept("unit_matrix"):
                self.reserve(width, width)
                return [[int(i == j) for j in range(width)] for i in range(width)]
            count = self.integer(f"the number of rows of {kind}")
            self.start = position
            rows = self._rows(width, count) if transposed else self._rows(count, width)
        return [list(column) for column in zip(*rows)] if transposed else rows

    def _rows(self, count: int, width: int) -> Matrix:
        if not self.accept("sparse"):
            return self.matrix(count, width)[0]
        self.reserve(count, width)
        return [self._sparse(width) for _ in range(count)]

    def _bracketed(self) -> list[Rational]:
        self.expect("[", "to open a row")
        row = []
        while not self.accept("]"):
            row.append(self.number("a number or ]"))
            self.accept(",", ";")
        return row

    def _sparse(self, width: int) -> list[Rational]:
        row: list[Rational] = [0] * width
        while (word := self.take()) != ";":
            span = re.fullmatch(r"([0-9]{1,18})(?:\.\.([0-9]{1,18}))?", word)
            first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
            if not 1 <= first <= last <= width:
                raise self.missing(f"a column from 1 to {width}, or the ; that ends a sparse row", word)
            self.expect(":", "after the column")
            row[first - 1 : last] = [self.number()] * (last - first + 1)
        return row

    def _constraints(self, *, homogeneous: bool) -> None:
        """With ``homogeneous``, the constant is the coefficient of the last unknown."""
        width = self._known_dimension() - homogeneous
        count = self.integer("the number of constraints")
        self.reserve(count, width + 1)
        read = self._symbolic if self.accept("symbolic") else self._tabular
        for _ in range(count):
            row, relation, modulus = read(width)
            if relation == ">":
                if homogeneous:
                    raise self.error("A homogeneous constraint cannot be strict.")
                if any(entry.denominator != 1 for entry in row):
                    warn(
                        "As in Normaliz, a strict constraint holds by at least 1, although it has fractions."
                    )
                row[-1] -= 1
            kind = "congruences" if modulus else "equations" if relation == "=" else "inequalities"
            if not homogeneous and (row[-1] or relation == ">"):
                kind = "inhom_" + kind
            elif not homogeneous:
                row.pop()
            self._add(kind, [[*row, modulus] if modulus else row], self.start)

    def _tabular(self, width: int) -> tuple[list[Rational], str, int | None]:
        row = [self.number(f"one of the {width} coefficients of a constraint") for _ in range(width)]
        if (relation := self.take()) not in ("<=", "<", "=", ">", ">=", "~"):
            raise self.missing(f"a relation after {width} coefficients", relation)
        row.append(-self.number("the right-hand side"))
        modulus = None
        if relation == "~":
            self.expect("(", "before the modulus")
            if not isinstance(given := self.number("a modulus"), int) or not given:
                raise self.error("A modulus must be an integer other than 0.")
            modulus = abs(given)
            self.expect(")", "after the modulus")
        self.accept(";")
        return [-entry for entry in row] if "<" in relation else row, relation.replace("<", ">"), modulus

    def _symbolic(self, width: int) -> tuple[list[Rational], str, int | None]:
        if len(self._names) != width:
            self._names = dict.fromkeys(f"x_{i + 1}" for i in range(width))
        text = self.until_semicolon("constraint").replace("\n", " ")
        text = re.sub(r"(?<=[0-9.])([eE][-+]?[0-9]++)(?=x\[)", r"\1*", text)
        if "~" in text:
            rest, _, modulus = text.rpartition("(")
            text = f"{rest.replace('~', '=')} mod ({modulus.replace('-', ' ', 1)}"
        try:
            constraints = read_constraints(text, self._names)
        except ParseError as error:
            cause = str(error).partition("\n")[0].partition(": ")[2]
            raise self.error(
                cause, self.start + min(error.position or 0, self.offset - self.start - 1)
            ) from None
        if len(constraints) != 1:
            raise self.error(
                f"Expected one relation before the semicolon, but found {brief(text) or 'none'}."
            )
        [(row, relation, divisor)] = constraints
        return [row.get(j, 0) for j in (*range(width), ONE)], relation, divisor
