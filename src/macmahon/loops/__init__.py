"""The hot loops: which they are, and whether they run compiled.

Each is a Python module that Cython compiles with the C types of the ``.pxd`` file beside it. A binary's name
holds a hash of all their sources. So Python never finds one by itself, and after an edit none is found at
all.
"""

import os
import sys
from collections.abc import Sequence
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import source_hash, spec_from_file_location

LOOPS = (
    "macmahon.loops.words",
    "macmahon.polyhedra.pivoting",
    "macmahon.polyhedra.howell_form",
    "macmahon.polyhedra.adjacency",
    "macmahon.polyhedra.hull_steps",
    "macmahon.polyhedra.face_paths",
    "macmahon.rational.modular.residue_vectors",
    "macmahon.rational.modular.todd_sums",
    "macmahon.engines.xin.limbs",
    "macmahon.engines.xin.kernel.cells",
    "macmahon.engines.xin.kernel.rows",
    "macmahon.engines.xin.kernel.monomials",
    "macmahon.engines.xin.kernel.polynomials",
    "macmahon.engines.xin.kernel.numerators",
    "macmahon.engines.xin.kernel.terms",
    "macmahon.engines.xin.kernel.folding",
    "macmahon.engines.xin.kernel.parcels",
    "macmahon.engines.xin.kernel.plain",
    "macmahon.engines.xin.kernel.faces",
    "macmahon.engines.xin.kernel.poles",
    "macmahon.engines.xin.kernel.section",
    "macmahon.engines.xin.kernel.repeated",
    "macmahon.engines.xin.kernel.euclid",
    "macmahon.engines.xin.kernel.selection",
    "macmahon.engines.xin.kernel.step",
    "macmahon.engines.barvinok.tangent_cones",
    "macmahon.engines.barvinok.short_vectors",
    "macmahon.engines.barvinok.signed_decomposition",
    "macmahon.engines.barvinok.cycle_sums",
    "macmahon.engines.barvinok.traversal",
    "macmahon.engines.triangulation.parallelepipeds",
    "macmahon.engines.triangulation.placing",
    "macmahon.engines.triangulation.reducers",
    "macmahon.engines.triangulation.pyramids",
    "macmahon.engines.enumeration.lifting_loop",
    "macmahon.engines.enumeration.slabs",
    "macmahon.engines.enumeration.state_loop",
)
SHARED = "macmahon.loops.shared"
"""Cython's support code, which is compiled once for them all."""
BINARIES = (SHARED, *LOOPS)

_HEADER = "macmahon.engines.xin.kernel.memory"
"""Its C functions are compiled into the loops that call them."""

_ROOT = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))


def stem(loop: str) -> str:
    """The path of a loop's files, without their suffix."""
    return os.path.join(_ROOT, *loop.split("."))


def _hash_of_sources() -> str:
    sources = b""
    for path in (stem(loop) + suffix for loop in (*LOOPS, _HEADER) for suffix in (".py", ".pxd")):
        if os.path.exists(path):
            with open(path, "rb") as file:
                sources += file.read()
    return source_hash(sources).hex()


BINARY_SUFFIX = f".{_hash_of_sources()}{EXTENSION_SUFFIXES[0]}"


def _why_interpreted() -> str | None:
    if os.environ.get("MACMAHON_INTERPRETED"):
        return "MACMAHON_INTERPRETED is set"
    if all(os.path.exists(stem(loop) + BINARY_SUFFIX) for loop in BINARIES):
        return None
    binaries = [
        name for name in os.listdir(os.path.dirname(__file__)) if name.endswith(EXTENSION_SUFFIXES[0])
    ]
    if any(not name.endswith(BINARY_SUFFIX) for name in binaries):
        return "their source has changed since they were compiled; install again"
    return "they were not compiled; install again where there is a C compiler"


WHY_INTERPRETED = _why_interpreted()
"""None if the loops run compiled."""


def description() -> str:
    return "compiled loops" if WHY_INTERPRETED is None else f"interpreted loops: {WHY_INTERPRETED}"


def let_signals_through() -> None:
    """Python looks for Ctrl-C whenever it enters a function, and compiled code never does."""


class _BinaryFinder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        return spec_from_file_location(name, stem(name) + BINARY_SUFFIX) if name in BINARIES else None


if WHY_INTERPRETED is None and __name__ == "macmahon.loops":  # the build reads this file under another name
    sys.meta_path.insert(0, _BinaryFinder())
