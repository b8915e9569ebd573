"""The internals of Streamlit and Plotly that we use are all known, and the installed versions have them."""

import pkgutil
import re
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
import streamlit
from packaging.requirements import Requirement
from plotly.offline import get_plotlyjs
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext
from streamlit.runtime.uploaded_file_manager import UploadedFileRec

from tsboot_ui.shell import internals

ROOT = Path(__file__).parents[3]
PAGE_NAMES = r"""(?<=data-testid=["'])[\w-]+|(?<=\.)st[A-Z]\w+|data-test-[\w-]+|data-baseweb"""
PUBLIC_MODULES = ("streamlit.components.", "streamlit.typing.", "streamlit.errors.")


def used(pattern, *suffixes):
    """Each match in our interface, with a file that holds it."""
    files = [ROOT / "app.py", *(ROOT / "pages").rglob("*"), *(ROOT / "tsboot_ui").rglob("*")]
    files = [file for file in files if file.suffix in suffixes and file.name != "internals.py"]
    return {found: file.name for file in files for found in re.findall(pattern, file.read_text("utf-8"))}


@cache
def frontend(files="*.js"):
    return b"".join(file.read_bytes() for file in (Path(streamlit.__file__).parent / "static").rglob(files))


def test_streamlit_has_every_test_id_and_class_that_we_select():
    names = used(PAGE_NAMES, ".css", ".js", ".py", ".html")
    assert "stMain" in names and "stElementContainer" in names and "data-test-script-state" in names
    offered = {name.decode() for name in re.findall(rb"st[A-Z][\w-]+", frontend())}
    offered |= {name.decode() for name in re.findall(rb"data-[\w-]+", frontend())}
    assert {name: file for name, file in names.items() if name not in offered} == {}
    assert [word for word in internals.STREAMLIT_WORDS if word.encode() not in frontend()] == []


@pytest.mark.parametrize("name", internals.PLOTLY_CLASSES)
def test_plotly_has_the_classes_that_we_select(name):
    assert used(rf"\.{name}\b", ".css", ".js"), "no longer used: take it off the list"
    # Reports carry the Python package's copy of the library, and the dashboard Streamlit's own.
    for library in (get_plotlyjs().encode(), frontend("[Pp]lotly*.js")):
        assert any(f"{start}{name}{end}".encode() in library for start, end in ('""', "``", '" ', "` "))


def test_no_script_reads_a_private_property():
    assert used(r"\._[A-Za-z]\w*", ".js", ".html") == {}


def test_streamlit_and_plotly_are_imported_by_their_public_names():
    imports = used(r"from ((?:streamlit\.|plotly\._|_plotly)[\w.]+) import (\w+)", ".py")
    names = {".".join(parts) for parts in imports} | set(used(r"import (streamlit\.[\w.]+)", ".py"))
    assert {name for name in names if not name.startswith(PUBLIC_MODULES)} == set(internals.STREAMLIT_TYPES)
    assert all(map(pkgutil.resolve_name, internals.STREAMLIT_TYPES))


def test_an_upload_can_be_released(monkeypatch):
    assert {"uploaded_file_mgr", "session_id"} <= ScriptRunContext.__annotations__.keys()
    manager = MemoryUploadedFileManager("/upload")
    for name in ("used", "other"):
        manager.add_file("visit", UploadedFileRec(name, "a.csv", "text/csv", b"1"))
    context = SimpleNamespace(uploaded_file_mgr=manager, session_id="visit")
    monkeypatch.setattr(internals, "get_script_run_ctx", lambda: context)
    internals.release_upload("used")
    assert [file.file_id for file in manager.get_files("visit", ["used", "other"])] == ["other"]


@pytest.mark.parametrize("library", ["streamlit", "plotly"])
def test_the_library_has_an_upper_bound(library):
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    requirement = Requirement(next(line for line in lines if line.startswith(library)))
    assert any(bound.operator == "<" for bound in requirement.specifier)
