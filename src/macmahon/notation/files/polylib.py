"""PolyLib's and barvinok's files: a matrix in unknowns and parameters, and one in the parameters."""

import re

from macmahon.notation.description import DenseRow, SystemDescription, numbered_names
from macmahon.notation.files.cursor import Cursor, blank_out
from macmahon.notation.messages import error_at, warn
from macmahon.notation.numerals import integer_row

_COMMENT = r"#[^\n]*"
_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")


def has_two_matrices(text: str) -> bool:
    """Whether a matrix whose rows start with 0 or 1 comes first, and then the sizes of a narrower one."""
    lines = [line.split() for line in blank_out(_COMMENT, text).split("\n") if line.strip()]

    def sizes(i: int) -> list[int]:
        is_pair = i < len(lines) and re.fullmatch(r"\d{1,9} \d{1,9}", " ".join(lines[i]))
        return list(map(int, lines[i])) if is_pair else []

    if not (first := sizes(0)) or not (second := sizes(end := first[0] + 1)):
        return False
    return 2 <= second[1] <= first[1] > 2 and all(line[0] in ("0", "1") for line in lines[1:end])


def refuse_other_kinds(text: str) -> None:
    """Refuse, by name, the files of PolyLib and barvinok that begin like a plain matrix and are none."""
    code = blank_out(_COMMENT, text)
    kinds = {
        r"\A\s*+(vertices)[ \t]*+\n": "barvinok's list of vertices, which is not read. Give the points to "
        "from_generators, or write them as a cdd or Normaliz file",
        r"\A\s*+([0-9]++)[ \t]*+\n\s*+[0-9]++[ \t]++[0-9]++[ \t]*+\n\s*+[01](?:[ \t]++[-+]?[0-9]++){2}": (
            "a union of PolyLib's, which is not read. Write its parts as constraints, with or between them"
        ),
        r"(?m)^[ \t]*+(E)[ \t]++[0-9]++\s++P[ \t]++[0-9]": "barvinok's file with existential unknowns, which "
        "is not read. Write it as constraints, with exists",
    }
    for pattern, kind in kinds.items():
        if match := re.search(pattern, code):
            raise error_at(text, match.start(1), f"This is {kind}.")


def read_polylib(text: str) -> SystemDescription:
    r"""A row is 0 for an equation or 1 for an inequality, then the coefficients, and then the constant.

    >>> read_polylib("2 4\n1 1 0 0\n1 -1 1 0\n0 3\nN").names
    ('x1', 'N')
    """
    cursor = Cursor(text, comments=_COMMENT)
    rows, width = _matrix(cursor, None)
    context, narrow = _matrix(cursor, width) if cursor.peek() else ([], 2)
    size, count = width - narrow, narrow - 2
    rows += [(kind, (0,) * size + row) for kind, row in context]
    if re.match(
        rf"\s*+[0-9]++[ \t]++{width}[ \t]*+\n\s*+[01][ \t]++[-+]?[0-9]", cursor.text[cursor.offset :]
    ):
        raise cursor.error("A third matrix follows. A union of PolyLib's is not read; write it with or.")
    if not size and context:
        raise cursor.error(
            "Both matrices have one width, as in a union, which is not read; write it with or."
        )
    unknowns, words = numbered_names(size), cursor.text[cursor.offset :].split()[:count]
    if len({*unknowns, *filter(_NAME.fullmatch, words)}) < size + count:
        if words:
            warn("The text after the second matrix does not name the parameters, so they are p1, p2, ….")
        words = [f"p{i}" for i in range(1, count + 1)]
    return SystemDescription(
        names=(*unknowns, *words),
        inequalities=tuple(row for kind, row in rows if kind),
        equations=tuple(row for kind, row in rows if not kind),
        parameters=count,
    )


def _matrix(cursor: Cursor, widest: int | None) -> tuple[list[tuple[int, DenseRow]], int]:
    """As PolyLib reads it: a row on each line, of which the rest is a comment."""
    count, width = cursor.integer("the number of rows"), cursor.integer("the number of columns", 2, widest)
    cursor.reserve(count + width, width)
    rows = []
    for _ in range(count):
        kind = cursor.integer("0 for an equation or 1 for an inequality", 0, 1)
        start, entries = cursor.start, [cursor.number() for _ in range(width - 1)]
        end = cursor.text.find("\n", cursor.offset) % (len(cursor.text) + 1)
        if "\n" in cursor.text[start : cursor.offset] or re.match(
            r"\s*+[-+]?\d", cursor.text[cursor.offset : end]
        ):
            raise cursor.error(f"This row should have {width} entries.", start)
        cursor.offset = end
        rows.append((kind, integer_row(entries)))
    return rows, width
