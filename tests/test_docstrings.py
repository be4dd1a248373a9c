"""Every example in a docstring runs, and every public name has one."""

import doctest
import inspect
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest

import macmahon

PACKAGE = Path(macmahon.__file__).parent
PUBLIC_MODULES = ["macmahon", "macmahon.families", "macmahon.laws", "macmahon.plots", "macmahon.storage"]


def modules_with_examples():
    for path in sorted(PACKAGE.rglob("*.py")):
        if ">>> " in path.read_text(encoding="utf-8"):
            yield ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


def public_names():
    scope = {}
    for name in macmahon.__all__:
        try:
            scope[name] = getattr(macmahon, name)
        except (ImportError, AttributeError):
            continue  # reported once, by test_public_names_have_examples
    return scope


@pytest.mark.parametrize("name", list(modules_with_examples()))
def test_docstring_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner, report = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS), []
    for test in doctest.DocTestFinder().find(import_module(name), extraglobs=public_names()):
        runner.run(test, out=report.append)
    assert not runner.failures, "".join(report)


def documented_things(module):
    """Each exported function and class, and each public method or property that the package defines."""
    for name in module.__all__:
        thing = getattr(module, name)
        if inspect.isclass(thing) or inspect.isroutine(thing):
            yield name, thing
        if not inspect.isclass(thing):
            continue
        ours = [owner for owner in thing.__mro__ if owner.__module__.startswith("macmahon")]
        ours = [owner for owner in ours if not owner.__module__.startswith("macmahon.algebra.core")]
        for attribute in {key for owner in ours for key in vars(owner) if not key.startswith("_")}:
            member = getattr(thing, attribute)
            is_inner = ":meta private:" in (inspect.getdoc(member) or "")
            if not is_inner and (inspect.isroutine(member) or isinstance(member, property | cached_property)):
                yield f"{name}.{attribute}", member


@pytest.mark.parametrize("name", PUBLIC_MODULES)
def test_public_names_have_examples(name):
    things = dict(documented_things(import_module(name)))
    assert things
    assert (
        sorted(label for label, thing in things.items() if ">>> " not in (inspect.getdoc(thing) or "")) == []
    )
