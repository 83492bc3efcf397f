"""Build the site in build/docs/html, with warnings as errors.

The pages are plain Markdown and the examples plain scripts, so Sphinx works on copies of them:
their links are turned to the site's pages, and the examples write their pictures among the copies.
Any arguments go to Sphinx.
"""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
README, CHANGELOG = ROOT / "README.md", ROOT / "CHANGELOG.md"
DOCS, EXAMPLES = ROOT / "docs", ROOT / "examples"
PAGES = [README, CHANGELOG, *sorted(DOCS.glob("*.md"))]
BUILD = ROOT / "build" / "docs"
LINK = re.compile(r"(?<=]\()[^)#\s]+")
NAMES = re.compile(r"^`\w+`(,\s`\w+`)*\n$", flags=re.MULTILINE)  # a paragraph of nothing else


def on_site(path: Path, source: Path) -> str:
    """Return what stands for a file of the repository, as a link from the `source` folder."""
    if path == README:
        return "index.md"
    if path == EXAMPLES:
        return "gallery/index.rst"
    if path.parent == EXAMPLES and path.suffix == ".py":
        return f"gallery/{path.stem}.rst"
    if path in PAGES:
        return path.name
    return Path(os.path.relpath(path, source)).as_posix()


def relinked(page: Path, source: Path) -> str:
    """Return the text of a page, with its links to files turned to the site."""

    def turned(link: re.Match[str]) -> str:
        path = (page.parent / link[0]).resolve()
        return on_site(path, source) if path.exists() else link[0]

    return LINK.sub(turned, page.read_text(encoding="utf-8"))


def directive(name: str, lines: Iterable[str]) -> str:
    """Return a MyST directive."""
    return "\n".join(["", f"```{{{name}}}", *lines, "```", ""])


def summary(names: re.Match[str]) -> str:
    """Return a table of these public names, from which autosummary makes a page for each."""
    start = [".. currentmodule:: nx_ejnet", ".. autosummary::", "   :toctree: reference", "   :nosignatures:"]
    start += ["   :template: autosummary/base.rst", ""]
    return directive("eval-rst", start + [f"   {name}" for name in re.findall(r"\w+", names[0])])


def write_pages(source: Path) -> None:
    """Copy the pages, and add the navigation. The manual is in the order of the README's table."""
    pages = {on_site(page, source): relinked(page, source) for page in PAGES}
    table = [line for line in pages["index.md"].splitlines() if line.startswith("|")]
    listed = LINK.findall("\n".join(table))
    manual = [name for name in listed if name not in ("reference.md", CHANGELOG.name)]
    pages["manual.md"] = "# Manual\n" + directive("toctree", [":maxdepth: 2", *manual])
    pages["index.md"] += directive(
        "toctree", [":hidden:", "manual", "reference", "gallery/index", "CHANGELOG"]
    )
    pages["reference.md"] = NAMES.sub(summary, pages["reference.md"])
    for name, text in pages.items():
        (source / name).write_text(text, encoding="utf-8")


def write_examples(folder: Path) -> None:
    """Copy the examples, each with its file's name as the title that sphinx-gallery requires."""
    header = "Gallery\n=======\n\nEach script makes one point. They are in ``examples/``.\n"
    header += "The paper's audit is run here with ``--quick``.\n"
    (folder / "GALLERY_HEADER.rst").write_text(header, encoding="utf-8")
    for script in EXAMPLES.glob("*.py"):
        title = script.stem.replace("_", " ").capitalize()
        text = script.read_text(encoding="utf-8").replace('"""', f'"""\n{title}\n{"=" * len(title)}\n\n', 1)
        (folder / script.name).write_text(text, encoding="utf-8")


def example_order(name: str) -> tuple[bool, str]:
    """Return an example's sort key, for sphinx-gallery."""
    return name != "quickstart.py", name


def example_arguments(_settings: object, script: dict[str, str]) -> list[str]:
    """Return an example's command line, for sphinx-gallery. The whole audit would take minutes."""
    return ["--quick"] if Path(script["src_file"]).stem == "paper_audit" else []


def main() -> None:
    """Build afresh, so that nothing of a page that is gone remains."""
    shutil.rmtree(BUILD, ignore_errors=True)
    source, examples, html = BUILD / "source", BUILD / "examples", BUILD / "html"
    for folder in (source, examples):
        folder.mkdir(parents=True)
    write_pages(source)
    write_examples(examples)
    options = ["--quiet", "--fail-on-warning", "--conf-dir", str(DOCS), *sys.argv[1:]]
    if subprocess.run([sys.executable, "-m", "sphinx", *options, source, html], cwd=ROOT).returncode:
        raise SystemExit("The site was not built.")
    print(f"Open {html / 'index.html'}")


if __name__ == "__main__":
    main()
