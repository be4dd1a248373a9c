"""Telling the format of a file, and reading it."""

import os
import re
from collections.abc import Callable
from functools import partial

import attrs

from macmahon.errors import InputError, ParseError
from macmahon.notation import FILE_FORMATS
from macmahon.notation.characters import plain
from macmahon.notation.constraints import Let, parse_constraints
from macmahon.notation.description import PRINTED_SYSTEM, SystemDescription
from macmahon.notation.files.cursor import blank_out
from macmahon.notation.files.decoding import Source, read_text
from macmahon.notation.files.latte_cdd import CDD_BEGIN, LATTE_HEADER, read_cdd, read_latte
from macmahon.notation.files.normaliz import read_normaliz
from macmahon.notation.files.normaliz_syntax import AMBIENT, COMMENT
from macmahon.notation.files.normaliz_words import COLUMNS, REFUSED, SYNONYMS
from macmahon.notation.files.polylib import has_two_matrices, read_polylib, refuse_other_kinds
from macmahon.notation.messages import brief, error_at, warn
from macmahon.notation.names import Names, split_names

_FOUR_TI_TWO = {"mat", "lat", "rhs", "rel", "sign"}
_MATRIX_READERS: dict[str, Callable[[str], SystemDescription]] = {
    "latte": read_latte,
    "latte-vertices": partial(read_latte, vertices=True),
    "cdd": read_cdd,
    "normaliz": read_normaliz,
    "polylib": read_polylib,
}


def read_system(
    source: Source,
    format: str | None = None,
    *,
    variables: Names = None,
    free: Names = None,
    parameters: Names = None,
    let: Let = None,
) -> SystemDescription | str:
    r"""The system in the file at a path, or in its bytes. ``variables`` names the columns of a matrix.

    A printed system stays text.

    >>> read_system(b"3 3\n7 -1 -1\n0 1 0\n0 0 1", variables="a b").names
    ('a', 'b')
    """
    if format is not None and format not in FILE_FORMATS:
        raise InputError(f"There is no file format {format!r}. The formats are {', '.join(FILE_FORMATS)}.")
    text = read_text(source)
    if format in (None, "text") and re.match(PRINTED_SYSTEM, text):
        return text
    path = "" if isinstance(source, bytes) else os.fspath(source)
    suffixes = os.path.basename(path).lower().split(".")[1:]
    is_told, format = format is not None, format or _detect(text, suffixes)
    if format == "cdd" and "ext" in suffixes and "representation" not in text.lower():
        warn("This .ext file does not say V-representation, so its rows are read as inequalities.")
    try:
        if re.match(r'\s*+("[0-9]++"|[0-9]++[,;])[0-9",; \t]*+\n', text):
            raise error_at(text, 0, "This is a spreadsheet's table. Save it with spaces and without quotes.")
        if not blank_out(r"#[^\n]*", text).strip():
            raise ParseError("The file is empty, or holds only comments.")
        if format in ("latte", "polylib"):
            refuse_other_kinds(text)
        if format == "text":
            return parse_constraints(_without_title(text), variables, free, parameters, let)
        if let:
            raise InputError("let is for constraints in text. A matrix file has no letters.")
        if format == "latte" and not is_told:
            _check_other_matrices(text, suffixes)
        return _named(_MATRIX_READERS[format](text), variables, free, parameters)
    except ParseError as error:
        error.args = (f"{path}: {error}" if path else str(error),)
        raise


def _detect(text: str, suffixes: list[str]) -> str:
    text = plain(text)
    code = blank_out(COMMENT, text)
    if has_two_matrices(text):
        return "polylib"
    if re.search(CDD_BEGIN, text) or re.search(r"(?im)^[ \t]*+[HV]-representation[ \t]*+$", code):
        return "cdd"
    if re.search(AMBIENT, code) or re.search(AMBIENT, text):
        return "normaliz"
    if not (header := re.search(LATTE_HEADER, code)):
        return "text"
    # Normaliz's old form is LattE's with a type after the matrix.
    word = re.compile(r"[A-Za-z_]{2,}").search(code, header.end())
    if word and word[0].lower() in {*COLUMNS, *SYNONYMS, *REFUSED}:
        return "normaliz"
    return "latte-vertices" if "vrep" in suffixes else "latte"


def _check_other_matrices(text: str, suffixes: list[str]) -> None:
    """Other programs write a matrix as LattE does, and mean another set by it."""
    advice = "If it is LattE's, name the format latte."
    if _FOUR_TI_TWO.intersection(suffixes[-1:]):
        raise InputError(f"A .{suffixes[-1]} file is 4ti2's, and that format is not read. {advice}")
    code = blank_out(r"#[^\n]*", plain(text))
    header = re.search(LATTE_HEADER, code)
    words = code[header.start() :].split() if header else []
    if len(words) < 3 or not all(re.fullmatch("[-+]?[0-9]{1,4000}", word) for word in words):
        return
    count, width, *entries = map(int, words)
    if width > 2 and len(entries) == count * width and set(entries[::width]) <= {0, 1}:
        warn(
            "This is read as LattE's rows, constants first. It may be 4ti2's matrix, or PolyLib's, whose "
            f"format is polylib. {advice}"
        )
    elif 0 < count < width and len(entries) == count * width:
        warn(
            "This is read as LattE's rows, which are too few to bound a set. It may be 4ti2's matrix. "
            f"{advice}"
        )


def _without_title(text: str) -> str:
    """Blank a first line of words, which can be neither a constraint nor the start of one."""
    lines = re.finditer(r"(?m)^[^\S\n]*+(?!//|%|/\*)([^\s#][^\n#]*+)", plain(text))
    first, second = next(lines, None), next(lines, None)
    if not first or not second or second[1][0] in "+*/<>=≤≥≡":
        return text
    title = first[1].rstrip()
    if re.search(
        r"(?i)[<>=≤≥≡≠∈+*^?\[{\\]|[-/(]$|\bdistinct *\(|diff\w* *\(|\bin +(?:-?[0-9]+\.\.|[ZN]\b)", title
    ) or not re.search(r"[^\W\d_]{3}", title):
        return text
    warn(f"The first line, {brief(text[first.start(1) : first.end()])!r}, is taken for a title.")
    return text[: first.start()] + " " * len(first[0]) + text[first.end() :]


def _named(system: SystemDescription, variables: Names, free: Names, parameters: Names) -> SystemDescription:
    if free is not None:
        raise InputError("free is for constraints in text. A matrix file states the signs of its unknowns.")
    size, names = len(system.names) - system.parameters, list[str]()
    for given, own, kind, option in (
        (variables, system.names[:size], "unknowns", "variables"),
        (parameters, system.names[size:], "parameters", "parameters"),
    ):
        names += (chosen := own if given is None else split_names(given))
        if len(chosen) != len(own):
            raise InputError(f"The file has {len(own)} {kind}, but {len(chosen)} {option} are named.")
    return attrs.evolve(system, names=split_names(names))
