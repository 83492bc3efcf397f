import doctest
import re
import tomllib
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from docs import build
from nx_ejnet.calls import limits

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in build.PAGES}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", TEXTS[page], flags=re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_code_blocks_print_what_the_manual_says(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"ej": ej, "nx": nx, "np": np}
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), names, page, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (result.failed, result.attempted > 0) == (0, True)


@pytest.mark.parametrize("name", [name for name in ej.__all__ if isinstance(getattr(ej, name), type)])
def test_the_examples_in_a_public_class(name):
    """pytest passes these by, since the class names the package as its module."""
    names = {"ej": ej, "nx": nx, "np": np}
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    for examples in doctest.DocTestFinder().find(getattr(ej, name), module=False, globs=names):
        assert not runner.run(examples).failed


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "block", blocks("README.md", "python"), ids=lambda block: block.split("\n\n")[1][:30]
)
def test_each_block_of_the_readme_runs_alone_and_prints_its_comments(block, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(block, {})
    promised = [line.partition("  # ")[2] for line in block.splitlines() if line.startswith("print(")]
    assert capsys.readouterr().out.splitlines() == promised


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_files(page):
    links = re.findall(r"]\(([^)#]+)", TEXTS[page])
    assert [link for link in links if not (PAGES[page].parent / link).exists()] == []


def test_the_readme_leads_to_every_page():
    """The site's table of contents is made from that table."""
    rows = [line for line in TEXTS["README.md"].splitlines() if line.startswith("|")]
    listed = [ROOT / link for link in build.LINK.findall("\n".join(rows))]
    assert sorted([build.README, *listed]) == sorted(build.PAGES)


def test_the_reference_lists_every_public_name():
    on_site = build.NAMES.sub(build.summary, TEXTS["reference.md"])
    assert sorted(re.findall(r"^   (\w+)$", on_site, flags=re.MULTILINE)) == sorted(ej.__all__)


def test_every_limit_is_published():
    values = [value for name, value in vars(limits).items() if name.isupper()]
    assert values
    assert [value for value in values if not re.search(rf" {value:,}(?!,?\d)", TEXTS["limits.md"])] == []


def test_the_layers_are_those_that_import_linter_checks():
    contract = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"][0]
    rows = re.findall(r"^\| (`[^/|]*`) \|", TEXTS["architecture.md"], flags=re.MULTILINE)
    assert [row.replace("`", "").replace(",", " |") for row in rows] == contract["layers"]


def test_the_citation_names_this_version():
    assert f"\nversion: {ej.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


def test_the_map_names_only_files_that_exist():
    paths = re.findall(r"`(\w+/[\w/]*(?:\.py)?)`", TEXTS["architecture.md"])
    assert paths
    assert [
        path for path in paths if not ((ROOT / "nx_ejnet" / path).exists() or (ROOT / path).exists())
    ] == []
