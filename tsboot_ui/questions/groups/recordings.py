"""Where the recordings of a comparison come from, and which group each belongs to."""

import base64
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core import InputError, Series, Statistic, Step, tremor_study
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.groups import MAX_RECORDINGS
from tsboot_core.reading import read_file
from tsboot_core.series.prepare import keep_rows, prepare
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation.wording import moment, some
from tsboot_ui.questions import script
from tsboot_ui.questions.asked import Unasked
from tsboot_ui.questions.options import axis

PAGE = "compare_groups"
SOURCES = {
    "cut": "Before and after",
    "groups": "The file's groups",
    "columns": "The file's columns",
    "files": "Several files",
    "tremor": "Tremor study (simulated)",
}
MAX_ADDED_BYTES = 30_000_000  # added files travel inside the saved analysis
_MOST_REASONS = 3
_REPEAT_NUMBER = re.compile(r"[\s_,.#-]*\(?\d{1,2}\)?$")

Groups = dict[str, dict[str, Series]]


def sources(analysis: Analysis) -> list[str]:
    """Those that these data allow."""
    reading, own = analysis.read(), isinstance(analysis.source, File)
    lacking = {"groups": len(reading.groups) < 2, "columns": not own or len(reading.value_columns) < 2}
    return [key for key in SOURCES if not lacking.get(key)]


def default_source(analysis: Analysis) -> str:
    if not isinstance(analysis.source, File):
        return "tremor" if analysis.source.key == "lynx" and not analysis.steps else "cut"
    return "groups" if "groups" in sources(analysis) else "cut"


def source(analysis: Analysis) -> str:
    chosen = analysis.option(PAGE, "source", "")
    return chosen if chosen in sources(analysis) else default_source(analysis)


def groups(analysis: Analysis) -> Groups:
    kind = source(analysis)
    if kind == "tremor":
        return _tremor()
    if kind == "cut":
        return cached(_halves, analysis.series, cut_position(analysis))
    if lacks_files(analysis):
        own = isinstance(analysis.source, File)
        raise Unasked(
            f"Add the files to compare with {analysis.source.name}, one series each."
            if own
            else "Add two or more files, one series each. The first replaces the sample on every page."
        )
    found, grouped = prepared(analysis), dict[str, dict[str, Series]]()
    for name, group in labels(analysis).items():
        if group and isinstance(series := found[name], Series):
            grouped.setdefault(group, {})[name] = series
    if len(grouped) < 2:
        raise InputError(
            "A comparison needs at least two groups. Add a file, or give the groups different names. "
            + absence(analysis)
        )
    return grouped


def prepared(analysis: Analysis) -> dict[str, Series | InputError]:
    """Each recording as it is compared, or why it cannot be."""
    return {
        name: cached(_usable, series, analysis.steps, analysis.statistic)
        if isinstance(series, Series)
        else series
        for name, series in named(analysis).items()
    }


def _usable(series: Series, steps: tuple[Step, ...], statistic: Statistic) -> Series | InputError:
    try:
        series = prepare(series, steps)
        statistic.value(series)
    except InputError as error:
        return error
    return series


def left_out(analysis: Analysis) -> dict[str, str]:
    """Each recording that is not compared, with the reason."""
    if source(analysis) in ("tremor", "cut") or lacks_files(analysis):
        return {}
    chosen, given = analysis.option(PAGE, "labels", {}), labels(analysis)
    reasons = {}
    for name, found in prepared(analysis).items():
        if isinstance(found, InputError):
            reasons[name] = str(found)
        elif not given[name]:
            beyond = f"Only the first {_most(analysis)} are compared. The Many series page takes them all."
            reasons[name] = "It has no group." if name in chosen else beyond
    return reasons


def absence(analysis: Analysis) -> str:
    """Which recordings are left out and why, in sentences; empty if none is."""
    reasons, by_reason = left_out(analysis), dict[str, list[str]]()
    if not reasons:
        return ""
    for name, reason in reasons.items():
        by_reason.setdefault(reason, []).append(name)
    causes = [f"{some(names)}: {reason}" for reason, names in by_reason.items()]
    return " ".join([f"Left out {len(reasons):,} of {len(named(analysis)):,}.", *causes[:_MOST_REASONS]])


@cache
def _tremor() -> Groups:
    return {
        time: {f"{time}, repeat {number}": series for number, series in enumerate(repeats, 1)}
        for time, repeats in tremor_study().items()
    }


def lacks_files(analysis: Analysis) -> bool:
    return source(analysis) == "files" and not added(analysis)


def cut_position(analysis: Analysis) -> int:
    """Where "after" begins: at the saved time, or else in the middle."""
    series, times, cut = analysis.series, axis(analysis.series), analysis.option(PAGE, "cut")
    if len(times) < 2 * MIN_VALUES:
        raise InputError(f"Cutting needs at least {2 * MIN_VALUES} values. Use a longer series.")
    if cut is None:
        return len(times) // 2
    try:
        position = int(np.argmax(np.r_[times >= _as_time(cut, times), True]))
    except (TypeError, ValueError, OverflowError):
        return len(times) // 2
    if not MIN_VALUES <= position <= len(times) - MIN_VALUES:
        raise InputError(
            f"Cutting at {cut} leaves fewer than {MIN_VALUES} values on one side. Choose a time from "
            f"{moment(series, MIN_VALUES)} to {moment(series, len(times) - MIN_VALUES)}."
        )
    return position


def cut_in_half(analysis: Analysis) -> Analysis:
    middle = axis(analysis.series)[len(analysis.series) // 2]
    return analysis.with_options(PAGE, cut=str(middle) if isinstance(middle, pd.Timestamp) else float(middle))


def _as_time(cut: Any, times: pd.Index) -> Any:
    return pd.Timestamp(str(cut)) if isinstance(times, pd.DatetimeIndex) else float(cut)


def _halves(series: Series, position: int) -> Groups:
    when = moment(series, position)
    parts = {f"Before {when}": slice(position), f"From {when}": slice(position, None)}
    return {name: {name: keep_rows(series, rows)} for name, rows in parts.items()}


def named(analysis: Analysis) -> Mapping[str, Series | InputError]:
    """Every file, column or group on offer, before any preparing step."""
    kind, file = source(analysis), analysis.source
    if not isinstance(file, File):
        return {}
    if kind != "files":
        return analysis.each("column" if kind == "columns" else "group")
    first, found = analysis.read(), {}
    found[file.name] = first.series
    for name, encoded in added(analysis).items():
        found[name] = cached(_read_added, name, encoded, first.used.column, first.series.second_name)
    return found


def added(analysis: Analysis) -> dict[str, str]:
    """The files beside the analysis's own, in base 64, by name."""
    files = analysis.option(PAGE, "files", {})
    return {name: text for name, text in files.items() if isinstance(text, str)}


def with_files(analysis: Analysis, files: Iterable[File]) -> Analysis:
    """The analysis with more files to compare. The first replaces a sample, so that none goes into a link."""
    for file in files:
        if not isinstance(analysis.source, File):
            analysis = analysis.with_source(file)
            try:
                analysis.read()
            except InputError as error:
                raise InputError(f"In “{file.name}”: {error}") from error
            continue
        present, name = added(analysis), file.name
        encoded = base64.b64encode(file.content).decode()
        if file == analysis.source or present.get(name) == encoded:
            continue
        while name in present or name == analysis.source.name:
            name += " (another)"
        present[name] = encoded
        if len(present) >= MAX_RECORDINGS or sum(map(len, present.values())) * 3 // 4 > MAX_ADDED_BYTES:
            raise InputError(
                f"Up to {MAX_RECORDINGS} files and {MAX_ADDED_BYTES // 10**6} MB can be compared. "
                "Add fewer, or put the series in one file with a group column."
            )
        analysis = analysis.with_options(PAGE, files=present)
    analysis = analysis.with_options(PAGE, source="files")
    named(analysis)
    return analysis


def _read_added(name: str, encoded: str, column: Any, second: str | None) -> Series:
    """The same columns as in the first file, where it has them."""
    try:
        content = base64.b64decode(encoded, validate=True)
        reading = read_file(content)
        wanted = {"column": column, "second_column": second}
        wanted = {key: label for key, label in wanted.items() if label in reading.columns}
        return (
            reading.series
            if wanted == {"column": reading.used.column}
            else read_file(content, **wanted).series
        )
    except ValueError as error:
        raise InputError(f"In “{name}”: {error}") from error


def labels(analysis: Analysis) -> dict[str, str]:
    """The group of each recording that can be compared, or "" if it is left out."""
    chosen: Mapping[str, Any] = analysis.option(PAGE, "labels", {})
    names = [name for name, found in prepared(analysis).items() if isinstance(found, Series)]
    guessed = _guessed(names, _most(analysis), files=source(analysis) == "files")
    return {name: str(chosen.get(name, group)).strip() for name, group in guessed.items()}


def _most(analysis: Analysis) -> int:
    """An analysis that was saved in format 1 took fewer."""
    return min(analysis.option(PAGE, "first", MAX_RECORDINGS), MAX_RECORDINGS)


def _guessed(names: list[str], most: int, *, files: bool) -> dict[str, str]:
    """Names that differ only in a final number are repeats, unless that leaves a single group."""
    stems = [re.sub(r"\.\w{2,7}$", "", name) or name for name in names] if files else names
    stems = stems if len(set(stems)) == len(stems) else names
    shortened = [_REPEAT_NUMBER.sub("", stem) for stem in stems]
    has_repeats = all(shortened) and 1 < len(set(shortened)) < len(names)
    most = MAX_RECORDINGS if files or has_repeats else most
    guesses = shortened if has_repeats else stems
    return {
        name: group if place < most else ""
        for place, (name, group) in enumerate(zip(names, guesses, strict=True))
    }


def script_lines(analysis: Analysis) -> list[str]:
    """Python that leaves what ``groups`` gives in the variable ``recordings``."""
    kind, found = source(analysis), groups(analysis)
    if kind == "tremor":
        return ["recordings = tb.tremor_study()"]
    if kind == "cut":
        cut, (before, after) = cut_position(analysis), found
        values = "series" if analysis.process else "series.to_pandas().iloc"
        if len(analysis.series.columns) > 1 and analysis.statistic.n_columns == 1:
            values = "series.column(0).to_pandas().iloc"
        return [
            f"values = {values}",
            f"recordings = {{{before!r}: values[:{cut}], {after!r}: values[{cut}:]}}",
        ]
    lines = ["recordings = {"]
    for group, members in found.items():
        reads = [f"{name!r}: {_read_line(analysis, name, series)}" for name, series in members.items()]
        lines += [f"    {group!r}: {{", *(f"        {read}," for read in reads), "    },"]
    return [*lines, "}"]


def _read_line(analysis: Analysis, name: str, series: Series) -> str:
    file, options, used = script.data_argument(analysis), dict(analysis.reading), analysis.read().used
    if source(analysis) == "columns":
        options["column"] = name
    elif source(analysis) == "groups":
        options |= {"column": used.column, "group": name}
    elif name != analysis.source.name:
        file = repr(script.safe_file_name(name))
        options = {"column": used.column} if series.name == analysis.series.name else {}
        options["second_column"] = series.second_name
    read = f"tb.read_series({', '.join([file, *script.keywords(**options)])})"
    return f"tb.prepare({read}, {script.steps_argument(analysis)})" if analysis.steps else read
