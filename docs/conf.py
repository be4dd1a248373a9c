"""Builds the manual: `python -m sphinx -W docs build/manual`."""

import macmahon

project = "macmahon"
release = macmahon.__version__

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"]

# Sphinx would give paper.ipynb the same name as paper.md, so it is read through the link notebook.ipynb.
exclude_patterns = ["paper.ipynb"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 300

default_role = "py:obj"
add_module_names = False
autodoc_default_options = {"members": True, "show-inheritance": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"macmahon {release}"
html_show_copyright = False


def show_public_bases(_app, _name, _class, _options, bases):
    def is_public(base):
        return not base.__module__.startswith("macmahon") or base.__name__ in macmahon.__all__

    bases[:] = [next(filter(is_public, getattr(base, "__mro__", [base]))) for base in bases]


def skip_inner_members(app, what, name, member, skip, options):
    """Members that other modules use, and that are no part of the interface, say so in their docstrings."""
    return True if ":meta private:" in (getattr(member, "__doc__", None) or "") else None


def setup(app):
    app.connect("autodoc-process-bases", show_public_bases)
    app.connect("autodoc-skip-member", skip_inner_members)
