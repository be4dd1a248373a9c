"""The steps of the build. Where the loops fail to compile, the package is installed without them."""

import os
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

# The package cannot be imported here, since its dependencies are not among those of the build.
_LOOPS = runpy.run_path(str(Path(__file__).with_name("__init__.py")))

_DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy, and C types are in the .pxd files
    "infer_types": True,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
}


class BuildLoops(build_ext):  # type: ignore[misc]
    def finalize_options(self) -> None:
        flags = [] if os.name == "nt" else ["-O3", "-g0", "-fwrapv", "-ffp-contract=off"]
        sources = {loop: [os.path.relpath(_LOOPS["stem"](loop) + ".py")] for loop in _LOOPS["LOOPS"]}
        self.distribution.ext_modules = [
            Extension(name, sources.get(name, []), extra_compile_args=flags, optional=True)
            for name in _LOOPS["BINARIES"]
        ]
        super().finalize_options()
        self.parallel = True

    def get_ext_filename(self, fullname: str) -> str:
        return os.path.join(*fullname.split(".")) + str(_LOOPS["BINARY_SUFFIX"])

    def build_extensions(self) -> None:
        try:
            translated = cythonize(
                self.extensions,
                build_dir=self.build_temp,
                include_path=["src"],
                compiler_directives=_DIRECTIVES,
                shared_utility_qualified_name=_LOOPS["SHARED"],
                force=True,
                quiet=True,
            )
        except Exception as error:  # Cython may crash with any error
            self.warn(f"Cython failed, so the loops will run interpreted: {error}")
            self.extensions.clear()
            return
        for extension, in_c in zip(self.extensions, translated):
            extension.sources = in_c.sources
        super().build_extensions()

    def run(self) -> None:
        super().run()
        for loop in _LOOPS["BINARIES"]:
            binary = Path(self.get_ext_fullpath(loop))
            for other in binary.parent.glob(
                f"{loop.rpartition('.')[2]}.{'?' * 16}.{binary.name.split('.', 2)[2]}"
            ):
                if other != binary:
                    other.unlink()


class WholeSource(sdist):  # type: ignore[misc]
    """A source archive with the tests and the manual."""

    def make_distribution(self) -> None:
        for folder in "tests", "docs":
            self.filelist.graft(folder)
        self.filelist.include("CHANGELOG.md")
        self.filelist.global_exclude("*.py[co]")
        self.filelist.sort()
        self.filelist.remove_duplicates()
        super().make_distribution()
