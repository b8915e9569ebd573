"""Every public name explains itself."""

import inspect
import re
import sys
from pathlib import Path

import pytest

import tsboot_core as tb

PUBLIC = {
    f"{prefix}{name}": thing
    for prefix, module in (("", tb), ("processes.", tb.processes))
    for name in module.__all__
    if callable(thing := getattr(module, name))
}
MAIN = ["bootstrap", "acf_band", "spectrum_band", "lag_band", "trend_test", "compare_groups"]
MAIN += ["slope", "change", "regression", "compare_paired", "select_block_length", "bootstrap_each"]


def explained(doc):
    """The names that head an entry in a NumPy-style section."""
    heads = re.findall(r"^([\w, *]+?)(?: :.*)?\n    \S", doc, re.MULTILINE)
    return {name.strip(" *") for head in heads for name in head.split(",")}


def arguments(thing):
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return set()
    return {name for name in inspect.signature(thing).parameters if not name.startswith("_")}


@pytest.mark.parametrize("name", PUBLIC)
def test_each_argument_and_the_result_are_explained(name):
    thing = PUBLIC[name]
    doc = inspect.cleandoc(thing.__doc__ or "")
    assert doc and not doc.startswith(f"{thing.__name__}(")
    # A subclass need not repeat what an exported base class explains.
    bases = [base for base in getattr(thing, "__mro__", ())[1:] if base in PUBLIC.values()]
    assert (
        arguments(thing).difference(explained(doc), *(explained(inspect.getdoc(b)) for b in bases)) == set()
    )
    assert inspect.isclass(thing) or "Returns\n-------" in doc


@pytest.mark.parametrize("name", MAIN)
def test_main_functions_have_a_formula_a_reference_and_an_example(name):
    doc = inspect.getdoc(PUBLIC[name])
    assert "References\n---" in doc and ">>>" in doc
    assert re.search("[Σ√±−]| = ", doc.split("Examples\n")[0])


def test_the_types_that_functions_return_are_exported():
    missing = set()
    for function in filter(inspect.isfunction, PUBLIC.values()):
        written = str(function.__annotations__["return"])
        for word in re.findall(r"\w+", written):
            kind = getattr(sys.modules[function.__module__], word, None)
            ours = inspect.isclass(kind) and kind.__module__.startswith("tsboot_core")
            missing |= {word} if ours and kind not in PUBLIC.values() else set()
    assert missing == set()
    assert Path(tb.__file__).with_name("py.typed").exists()


def test_shared_help_is_written_out_everywhere():
    assert "\nrng\n    A seed or a NumPy generator." in inspect.getdoc(tb.acf_band)
    modules = [module for name, module in sys.modules.items() if name.startswith("tsboot_core")]
    docs = {str(thing.__doc__) for module in modules for thing in vars(module).values() if callable(thing)}
    assert [doc for doc in docs if re.search(r"^ *\{[\w./, ]+\}$", doc, re.MULTILINE)] == []
