"""How the file was read: its first lines, the reader's notes, and a control to overrule each decision."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_core.reading import NONE, SEPARATORS, Options, Reading, preview
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import controls, state
from tsboot_ui.shell.rereading import AUTOMATIC, overrule, readable

_PREVIEW_LINES = 100
_SEPARATORS = {name: name.capitalize() for name in SEPARATORS} | {"space": "Spaces", NONE: "None: one column"}
_DECIMALS = {".": "Point, as in 1.5", ",": "Comma, as in 1,5"}
_DATE_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
_LAYOUTS = {
    "columns": "Series in columns",
    "rows": "Series in rows",
    "calendar": "Years by months",
    "wrapped": "Wrapped over lines",
}
_GAPS = {"close": "Close them", "interpolate": "Interpolate"}
_BELOW_LIMIT = {"half": "Half the limit", "zero": "Zero", "limit": "The limit", "missing": "Missing"}
_SPELLINGS = {"merge": "Merge them", "keep": "Keep them apart"}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "koi8_r": "Cyrillic, KOI8",
    "cp866": "Cyrillic, DOS",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
    "mac_roman": "Macintosh",
    "cp850": "Western European, DOS",
}
_DURATIONS = {"hours": "Hours and minutes", "minutes": "Minutes and seconds"}


def second_column(analysis: Analysis, read: Reading) -> None:
    given = analysis.reading.get("second_column", AUTOMATIC)
    others = [name for name in read.value_columns if name != read.used.column]
    if given == AUTOMATIC and (not others or read.series.is_categorical):
        return
    controls.bound(
        st.selectbox,
        "Second column",
        given,
        overrule("second_column"),
        key="reading.second_column",
        options=list(dict.fromkeys([AUTOMATIC, *others, given])),
        format_func=lambda name: "None" if name == AUTOMATIC else str(name),
        help="Adds the correlation and the ratio of means as statistics, and the cross-spectrum to Bands.",
    )


def show(analysis: Analysis) -> None:
    if not isinstance(file := analysis.source, File):
        return
    read = readable(analysis)
    used = read.used if read else Options.checked(analysis.reading)
    st.subheader("How the file was read", anchor=False)
    lines, notes = st.columns([1.4, 1], gap="medium")
    with lines:
        _first_lines(file, used)
    with notes:
        if read and read.series.notes:
            st.markdown("\n".join(f"- {escaping.markdown(note)}" for note in read.series.notes))
        elif read:
            st.markdown("Nothing had to be skipped or guessed.")
    with st.expander("Read it another way", expanded=read is None, icon=":material/tune:"):
        _options(analysis, read, used)


def _first_lines(file: File, used: Options) -> None:
    def first_lines() -> dict[int, str]:
        return preview(file.content, _PREVIEW_LINES, used.sheet, used.encoding)

    try:
        lines = file.cache.get(digest("preview", used.sheet, used.encoding), first_lines)
    except InputError:
        st.caption("This file has no lines to show.")
        return
    text = "\n".join(f"{number or '':>3}  {line}" for number, line in lines.items())
    st.code(text, language=None, height=min(240, 40 + 21 * len(lines)))


def _options(analysis: Analysis, read: Reading | None, used: Options) -> None:
    columns = {name: name for name in read.columns} if read else {}
    separator = next((name for name, mark in SEPARATORS.items() if mark == used.separator), used.separator)
    cells = (cell for _ in count() for cell in st.columns(4))

    def choice(name: str, label: str, choices: Mapping[str, str], found: Any, absent: str = "") -> None:
        given = analysis.reading.get(name, AUTOMATIC)
        shown = choices.get(found, found or absent)
        automatic = f"Auto: {shown}" if given == AUTOMATIC and read and shown else "Auto"
        labels = {AUTOMATIC: automatic, **choices}
        labels.setdefault(given, str(given))
        with next(cells):
            # The browser keeps a box's text while its key stays the same, so the key follows what was found.
            key = f"reading.{name}" + (f".{digest(automatic)[:8]}" if given == AUTOMATIC and found else "")
            controls.bound(st.selectbox, label, given, overrule(name), key=key, options=labels)

    if not read or used.header_row is not None:
        with next(cells):
            _header_row(analysis.reading.get("header_row"), used.header_row)
    if not read or used.separator is not None:
        choice("separator", "Separator", _SEPARATORS, separator)
    if not read or analysis.reading.get("separator", NONE) not in SEPARATORS:
        with next(cells):
            _other_separator(analysis.reading.get("separator"))
    choice("layout", "Layout", _LAYOUTS, used.layout)
    choice("column", "Value column", columns, used.column)
    choice(
        "time_column",
        "Time column",
        {NONE: "None: keep the file's order", **columns},
        used.time_column,
        "None",
    )
    grouped = used.group_column or (
        ("Runs" if read.holds_runs else "Several columns") if read and read.groups else None
    )
    choice("group_column", "Group column", {NONE: "None: use every row", **columns}, grouped, "None")
    choice("decimal", "Decimal mark", _DECIMALS, used.decimal)
    choice("date_order", "Date order", _DATE_ORDERS, used.date_order)
    with next(cells):
        _missing_codes(analysis.reading.get("missing"))
    choice("gaps", "Gaps", _GAPS, used.gaps)
    if used.below_limit:
        choice("below_limit", "Values such as <1", _BELOW_LIMIT, used.below_limit)
    if used.durations:
        choice("durations", "Times such as 5:38", _DURATIONS, used.durations)
    if used.spellings:
        choice("spellings", "Labels typed differently", _SPELLINGS, used.spellings)
    if not read or used.encoding is not None:
        choice("encoding", "Encoding", _ENCODINGS, used.encoding)
    if analysis.reading:
        st.button(
            "Let the reader decide again",
            icon=":material/restart_alt:",
            on_click=lambda: state.reread(replace(state.current(), reading={})),
        )


def _header_row(given: int | None, found: int | None) -> None:
    controls.bound(
        st.number_input,
        "Header row",
        given,
        overrule("header_row"),
        key="reading.header_row",
        value=None,  # only then can the box be emptied again
        min_value=0,
        step=1,
        placeholder="Auto" if found is None else f"Auto: {found or 'none'}",
        help="The number of the line that names the columns, or 0 if none does.",
    )


def _other_separator(given: str | None) -> None:
    shown = "" if given is None or given in SEPARATORS else given
    key = "reading.other_separator"
    controls.bound(st.text_input, "Or another separator", shown, overrule("separator"), key=key, max_chars=1)


def _missing_codes(given: Any) -> None:
    def store(text: str) -> None:
        codes = [code for code in re.split(r"[;\s]+|,(?!\d)", text.strip()) if code]
        overrule("missing")([] if codes == [NONE] else codes or None)

    codes = given if isinstance(given, list | tuple) else [given]
    controls.bound(
        st.text_input,
        "Missing codes",
        "" if given is None else " ".join(map(str, codes)) or NONE,
        store,
        key="reading.missing",
        placeholder="Such as 0 or -99",
        help="Values that mean “no value”, with spaces between. Type *none* to keep even −9999.",
    )
