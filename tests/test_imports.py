"""The order of the folders is a contract in pyproject.toml. Circles between modules are refused here."""

import ast
from collections import Counter
from importlib.util import resolve_name
from pathlib import Path

import macmahon


def imports_in(node, package, *, for_typing=False):
    """Those that run, inside functions too, and if asked those that only a type checker follows."""
    if isinstance(node, ast.Import):
        yield from ((alias.name, None) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        module = resolve_name("." * node.level + (node.module or ""), package)
        yield from ((module, alias.name) for alias in node.names)
    elif for_typing or not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports_in(child, package, for_typing=for_typing)


def import_graph(root, *, for_typing=False):
    names = {
        ".".join(path.relative_to(root.parent).with_suffix("").parts): path for path in root.rglob("*.py")
    }
    paths = {name.removesuffix(".__init__"): path for name, path in names.items()}
    return {
        name: paths.keys()
        & {
            f"{module}.{member}" if f"{module}.{member}" in paths else module
            for module, member in imports_in(
                ast.parse(path.read_text("utf-8")),
                ".".join(path.parent.relative_to(root.parent).parts),
                for_typing=for_typing,
            )
        }
        for name, path in paths.items()
    }


def circles(graph):
    """The sets of modules that all reach each other."""
    reach = {}
    for start in graph:
        reach[start], stack = set(), [start]
        while stack:
            stack += (new := graph[stack.pop()] - reach[start])
            reach[start] |= new
    return {frozenset(other for other in reach[name] if name in reach[other]) for name in graph} - {
        frozenset()
    }


PACKAGE = Path(macmahon.__file__).parent


def test_with_imports_for_typing_no_circle_has_more_than_six_modules():
    assert [circle for circle in circles(import_graph(PACKAGE, for_typing=True)) if len(circle) > 6] == []


def test_no_modules_import_each_other_in_a_circle_when_they_run():
    assert not circles(import_graph(PACKAGE))


def test_each_class_name_has_one_meaning():
    """The unbounded kernel has the names of the classes that it stands in for."""
    trees = (ast.parse(p.read_text("utf-8")) for p in PACKAGE.rglob("*.py") if p.parent.name != "unbounded")
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, times in names.items() if times > 1] == []


def test_a_circle_through_an_import_inside_a_function_or_for_typing_is_found(tmp_path):
    (tmp_path / "top").mkdir()
    (tmp_path / "top" / "a.py").write_text("if TYPE_CHECKING:\n    from top import b")
    (tmp_path / "top" / "b.py").write_text("def f():\n    from .a import g")
    assert circles(import_graph(tmp_path / "top", for_typing=True)) == {frozenset(["top.a", "top.b"])}
    assert not circles(import_graph(tmp_path / "top"))
