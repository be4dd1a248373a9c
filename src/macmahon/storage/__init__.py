"""Results as JSON. docs/formats.md describes the format."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from macmahon.errors import InputError, StorageError
from macmahon.limits import current, require
from macmahon.runtime.documents import heading, read_document, to_json
from macmahon.runtime.files import FilePath, accessing, write_atomically
from macmahon.storage.result_writer import describe, version

if TYPE_CHECKING:
    from macmahon.algebra import MonomialOrder

__all__ = ["dumps", "load", "loads", "save"]

_VERSION = 3


def save(result: Any, path: FilePath) -> None:
    """Write an element, a rational number, a formula, an optimum, or lists and dicts of these, as JSON.

    A file that is already there is replaced in one step, so a failure leaves it as it was.

    >>> save({"count": 66, "series": IteratedLaurentField("q")("1/(1 - q)^3")}, "triangle.json")
    >>> load("triangle.json")
    {'count': 66, 'series': 1/(1 - q)^3}
    """
    write_atomically(path, (dumps(result) + "\n").encode())


def load(path: FilePath, *, order: MonomialOrder | None = None) -> Any:
    """Read what `save` or ``--format json`` wrote. Nothing in the file is ever run or imported.

    So an element under an order of your own needs an instance of it as ``order``.

    >>> save(IteratedLaurentField("x y", order=LexOrder())("1/(1 - x/y)"), "series.json")
    >>> load("series.json").field
    Q<<x, y>> under LexOrder()
    """
    with accessing(path, "read") as given, given.open("rb") as file:
        content = bytearray()
        while len(content) <= current().input_size and (piece := file.read(1 << 20)):
            content += piece
    return _read(bytes(content), order, str(path))


def dumps(result: Any) -> str:
    """The text that `save` writes.

    >>> dumps([1, 10**20])
    '{"format":"macmahon-result","version":1,"result":["1","100000000000000000000"]}'
    """
    data = describe(result)
    return to_json({**heading("result", version(data)), "result": data})


def loads(text: str | bytes, *, order: MonomialOrder | None = None) -> Any:
    """`load`, from text.

    >>> loads('{"format": "macmahon-result", "version": 1, "result": "-3/4"}')
    Fraction(-3, 4)
    """
    if not isinstance(text, str | bytes):
        raise InputError(f"Expected the text of a result, not an object of type {type(text).__name__}.")
    return _read(text, order, "The text")


def _read(text: str | bytes, order: MonomialOrder | None, source: str) -> Any:
    from macmahon.storage.result_reader import ResultReader

    require("input_size", len(text), source)
    _, document = read_document(text, "result", _VERSION, source)
    if document.keys() != {"result"}:
        raise StorageError(f"{source} is damaged: its members are not format, version and result.")
    return ResultReader(source, order).value(document["result"], "result")
