"""Imports run one way, and the interface uses only what the core's packages export."""

import ast
import re
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from inspect import ismodule
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
IMPORT = re.compile(r"^ *((?:from [\w.]+ )?import (?:\([^)]*\)|[\w., ]+(?=$|#)))", re.MULTILINE)
# A folder imports only from itself and from those before it.
LAYERS = {
    "tsboot_core": [
        "text",
        "series",
        "samples",
        "reading",
        "processes",
        "dependence",
        "statistics",
        "block_length",
        "schemes",
        "inference",
        "questions",
        "studies",
        "teaching",
    ],
    "tsboot_ui": ["model", "presentation", "questions", "report", "shell", "explore", "learn", "cli"],
}
# Type names and size limits, which hold no behaviour.
VOCABULARY = ("tsboot_core.types", "tsboot_core.limits")


def imports(*places):
    """(file, module, name) for each import under these places, even inside a function."""
    for place in places:
        paths = sorted((ROOT / place).rglob("*.py")) if (ROOT / place).is_dir() else [ROOT / place]
        for path in paths:
            file = path.relative_to(ROOT).as_posix()
            yield from ((file, module, name) for module, name in imports_in(path))


@cache
def imports_in(path):
    found = []
    for statement in IMPORT.findall(path.read_text("utf-8")):
        node = ast.parse(statement).body[0]
        if isinstance(node, ast.Import):
            found += [(alias.name, None) for alias in node.names]
        else:
            assert node.level == 0, f"{path} has a relative import"
            found += [(node.module, alias.name) for alias in node.names]
    return found


@pytest.mark.parametrize("package", LAYERS)
def test_no_folder_imports_from_a_later_one(package):
    order = LAYERS[package]
    assert {path.parent.name for path in (ROOT / package).glob("*/__init__.py")} == set(order)
    backward = [
        (file, module, name)
        for place, folder in enumerate(order)
        for file, module, name in imports(f"{package}/{folder}")
        if f"{module}.{name}.".startswith(tuple(f"{package}.{later}." for later in order[place + 1 :]))
    ]
    assert backward == []


def test_no_files_import_one_another_in_a_circle():
    def file_of(module):
        stem = module.replace(".", "/")
        return next((file for file in (f"{stem}.py", f"{stem}/__init__.py") if file in files), None)

    files = {path.relative_to(ROOT).as_posix() for name in LAYERS for path in (ROOT / name).rglob("*.py")}
    graph = TopologicalSorter()
    for file, module, name in imports(*LAYERS):
        if needed := file_of(f"{module}.{name}") or file_of(module):
            graph.add(file, needed)
    assert len(list(graph.static_order())) > 0.9 * len(files)  # a circle raises, and names its files


def test_nothing_but_the_top_of_the_core_imports_its_reader():
    outside = [file for file, module, _ in imports("tsboot_core") if module.startswith("tsboot_core.reading")]
    assert {file for file in outside if "/reading/" not in file} == {"tsboot_core/__init__.py"}


def test_the_cores_loose_modules_import_nothing_that_is_built_on_them():
    loose = [f"tsboot_core/{name}.py" for name in ("cautions", "errors")]
    below = ("tsboot_core.types", "tsboot_core.text", "tsboot_core.errors", "tsboot_core.cautions")
    ours = [module for _, module, _ in imports(*loose) if module.startswith("tsboot")]
    assert [module for module in ours if not module.startswith(below)] == []


@pytest.mark.parametrize(
    ("place", "barred"),
    [
        ("tsboot_core", {"tsboot_ui", "streamlit", "plotly"}),
        ("tsboot_ui/model", {"streamlit", "plotly"}),
        ("tsboot_ui/presentation", {"streamlit"}),
        ("tsboot_ui/questions", {"streamlit"}),
        ("tsboot_ui/report", {"streamlit"}),
        ("tsboot_ui", {"scipy", "statsmodels"}),
    ],
)
def test_libraries_stay_where_they_belong(place, barred):
    assert [(file, module) for file, module, _ in imports(place) if module.split(".")[0] in barred] == []


def test_the_interface_imports_only_what_the_cores_packages_export():
    def is_exported(module, name):
        found = import_module(module)
        if name in (None, "__version__"):
            return module == "tsboot_core"
        imported = [name for name, thing in vars(found).items() if not ismodule(thing)]
        return hasattr(found, "__path__") and name in getattr(found, "__all__", imported)

    internal = [
        (file, module, name)
        for file, module, name in imports("tsboot_ui", "pages", "app.py")
        if module.startswith("tsboot_core") and module not in VOCABULARY and not is_exported(module, name)
    ]
    assert internal == []


def test_the_interface_has_at_most_three_loose_modules():
    assert len(list((ROOT / "tsboot_ui").glob("*.py"))) <= 3
