"""Sphinx's settings. build.py prepares the sources, and runs it."""

from typing import Any

import nx_ejnet

project = "nx_ejnet"
release = nx_ejnet.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.viewcode",
    "sphinx_gallery.gen_gallery",
]

myst_heading_anchors = 3
smartquotes = False  # quotes in a docstring are those of Python

default_role = "py:obj"
_BUILT_IN = "BaseException, Sequence, tuple, object"  # bases whose members are not ours to list
autodoc_default_options = {"members": True, "show-inheritance": True, "inherited-members": _BUILT_IN}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"
numpydoc_show_class_members = False
# Some file systems would take the pages of Certificate and certificate for one.
autosummary_filename_map = {"nx_ejnet.Certificate": "nx_ejnet.Certificate-class"}

sphinx_gallery_conf = {
    "examples_dirs": "../examples",
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py$",
    # Functions go by name, because Sphinx pickles its settings.
    "reset_argv": "docs.build.example_arguments",
    "within_subsection_order": "docs.build.example_order",
    "download_all_examples": False,
    "write_computation_times": False,
}

html_theme = "pydata_sphinx_theme"
html_title = f"{project} {release}"
html_context = {"default_mode": "auto"}
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_show_copyright = False
html_show_sourcelink = False
html_sidebars: dict[str, list[str]] = {"index": []}


def _signature(_app: Any, kind: str, _name: str, member: Any, *_: Any) -> tuple[str, None] | None:
    """Hide the constructor of a class that only the package makes: one that documents no parameters."""
    return ("", None) if kind == "class" and "Parameters\n" not in member.__doc__ else None


def _public_bases(_app: Any, _name: str, _member: Any, _options: Any, bases: list[type]) -> None:
    """Leave out the base classes that are private to the package."""
    private = [base for base in bases if base.__module__.startswith("nx_ejnet.")]
    bases[:] = [base for base in bases if base not in private] or [object]


def setup(app: Any) -> None:
    """Connect the hooks."""
    app.connect("autodoc-process-signature", _signature)
    app.connect("autodoc-process-bases", _public_bases)
