"""The examples in the manual and in the core's docstrings run as printed, and its links lead somewhere."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import tsboot_core as tb

ROOT = Path(__file__).parents[2]
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text("utf-8"))], ids=lambda page: page.name
)
def test_the_manuals_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lynx.csv").write_bytes(tb.sample_bytes("lynx"))
    names = {"__name__": __name__}
    for example in EXAMPLE.findall(page.read_text("utf-8")):
        exec(compile(example, page.name, "exec", dont_inherit=True), names)
    assert len(names) > 2


def leads_somewhere(folder, target):
    """Whether the file exists, and has a heading with the anchor that GitHub would give it."""
    name, _, anchor = target.partition("#")
    if not (anchor and (folder / name).exists()):
        return (folder / name).exists()
    headings = re.findall(r"^#+ (.*)", (folder / name).read_text("utf-8"), re.MULTILINE)
    return anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_manuals_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!\w+://)([^)]+)", page.read_text("utf-8"))
    targets = [page.name + target if target.startswith("#") else target for target in targets]
    assert [target for target in targets if not leads_somewhere(page.parent, target)] == []


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_pages_that_the_source_names_exist():
    folders = ("tsboot_core", "tsboot_ui", "pages", "benchmarks")
    sources = [path.read_text("utf-8") for folder in folders for path in (ROOT / folder).rglob("*.py")]
    named = set(re.findall(r"(?<![\w/])docs/[\w-]+\.\w+(?:#[\w-]+)?", "\n".join(sources)))
    assert named and [target for target in named if not leads_somewhere(ROOT, target)] == []


def test_docstring_examples():
    modules = pkgutil.walk_packages(tb.__path__, "tsboot_core.")
    results = [doctest.testmod(importlib.import_module(module.name)) for module in modules]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 0
