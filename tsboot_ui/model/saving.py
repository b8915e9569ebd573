"""An analysis as one JSON file, as docs/reports.md describes. Files of every version must keep opening."""

import base64
import json
import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from tsboot_core import InputError, __version__
from tsboot_core.reading import Options
from tsboot_core.series import is_number
from tsboot_core.series.prepare import Difference, Returns, step_from_dict, step_to_dict
from tsboot_ui.model import added_files
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.model.pins import MOST_PINS

FORMAT = "tsboot-analysis"
VERSION = 3
_MARK = re.compile(rb'"format"\s*:\s*"tsboot-analysis"')
_RECORDINGS_IN_FORMAT_1 = 12
_BEFORE_ONE_COMPARE = "tsboot 0.1.0"
_ENDS = 4096  # a tool that sorts keys moves the mark from the start to near the end


@dataclass(frozen=True)
class Shown:
    """An answer as it was on the screen. A row is a name, an estimate and its limits, None if not finite."""

    headline: str
    estimates: list[list[Any]]


@dataclass(frozen=True)
class Opened:
    analysis: Analysis
    version: int
    saved_by: str
    shown: list[Shown | None]  # for the analysis, then for each of its pins


def is_saved_analysis(content: bytes) -> bool:
    """Whether a file claims to be a saved analysis, damaged or not, and so is not data."""
    opens_an_object = content[:_ENDS].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")
    return opens_an_object and bool(_MARK.search(content[:_ENDS]) or _MARK.search(content[-_ENDS:]))


def dumps(analysis: Analysis, shown: Callable[[Analysis], Shown | None] = lambda _: None) -> bytes:
    """``shown`` gives the answer of the analysis, and of each pin. ``questions.saved.save`` supplies it."""
    saved: dict[str, Any] = {"format": FORMAT, "version": VERSION, "saved_by": f"tsboot {__version__}"}
    saved |= _written(analysis, [], shown(analysis))
    if analysis.pins:
        sources = [one.source for one in (analysis, *analysis.pins)]
        saved["pins"] = [_written(pin, sources[: at + 1], shown(pin)) for at, pin in enumerate(analysis.pins)]
    return json.dumps(saved, indent=2).encode() + b"\n"


def _written(analysis: Analysis, earlier: list[File | SampleSeries], shown: Shown | None) -> dict[str, Any]:
    source = analysis.source
    return {
        "settings": asdict(analysis.settings),
        "reading": dict(analysis.reading),
        "steps": [step_to_dict(step) for step in analysis.steps],
        "options": analysis.options,
        **({"shown": asdict(shown)} if shown else {}),
        "data": {"same_as": earlier.index(source)} if source in earlier else _data(source),
    }


def loads(content: bytes) -> Analysis:
    """The analysis in a saved file, checked as far as its series; else ``InputError``."""
    return read(content).analysis


def read(content: bytes) -> Opened:
    """As ``loads``, with what else the file records."""
    try:
        saved = json.loads(content)
        # Python's reader lets in NaN and half characters, which no page can show.
        json.dumps(saved, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError):
        raise _damaged("It is cut short, or is not JSON.") from None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError("This file is not a saved analysis. Choose one that “Save this analysis” wrote.")
    version = saved.get("version")
    if type(version) is not int or version < 1:
        raise _damaged("Its format version is missing.")
    if version > VERSION:
        raise InputError(
            f"This analysis was saved by a newer tsboot, in format {version}; this one reads up to format "
            f"{VERSION}. Upgrade tsboot to open it."
        )
    try:
        analysis = _with_pins(_from_format_1(saved) if version == 1 else saved)
        for one in (analysis, *analysis.pins):
            one.series  # noqa: B018 (reading it is the check)
        shown = [_shown(part) for part in (saved, *saved.get("pins", ()))]
    except InputError as error:
        raise _damaged(str(error)) from error
    if saved.get("saved_by") == _BEFORE_ONE_COMPARE or version == 1:
        analysis = _each(analysis, _with_old_groups)
    if version == 1:
        analysis = _with_first_recordings(_with_first_column(analysis))
    if version <= 2:
        analysis = _each(analysis, _from_format_2)
    return Opened(analysis, version, str(saved.get("saved_by", "tsboot"))[:40], shown)


def _each(analysis: Analysis, migrate: Callable[[Analysis], Analysis]) -> Analysis:
    return migrate(replace(analysis, pins=tuple(map(migrate, analysis.pins))))


def _from_format_2(analysis: Analysis) -> Analysis:
    """Names the choices that formats 1 and 2 left to a default which has since changed."""
    if "change" in analysis.options:
        analysis = analysis.with_options("change", baseline="average")
    # A change from one row to the next reached across gaps. At a longer lag that was simply wrong.
    steps = (
        replace(step, across_gaps=True)
        if isinstance(step, Difference | Returns) and getattr(step, "lag", 1) == 1
        else step
        for step in analysis.steps
    )
    return replace(analysis, steps=tuple(steps))


def _from_format_1(saved: dict[str, Any]) -> dict[str, Any]:
    """Its automatic method took memory to be short, and someone may have presented those numbers."""
    return {**saved, "settings": {"memory": "short", **_part(saved, "settings", dict)}}


def _with_old_groups(analysis: Analysis) -> Analysis:
    """Added files belonged to Compare groups, which took numbered names for repeats without being asked."""
    if "compare_groups" not in analysis.options and analysis.option("report", "question") != "groups":
        return analysis
    if files := analysis.option("compare_groups", "files"):
        analysis = analysis.with_options(added_files.PAGE, added=files)
    return analysis.with_options("compare_groups", files=None, guessed_repeats=True)


def _with_first_column(analysis: Analysis) -> Analysis:
    """Under format 1, the default column could be a counter or a sampler's diagnostic."""
    reading = analysis.read()
    if reading.first_column in (None, reading.used.column):
        return analysis
    return analysis.with_reading(column=reading.first_column)


def _with_first_recordings(analysis: Analysis) -> Analysis:
    """Under format 1, Compare groups took only the first of a file's groups or columns."""
    reading = analysis.read()
    if max(len(reading.groups), len(reading.value_columns)) <= _RECORDINGS_IN_FORMAT_1:
        return analysis
    return analysis.with_options("compare_groups", first=_RECORDINGS_IN_FORMAT_1)


def _damaged(cause: str) -> InputError:
    return InputError(f"This saved analysis is damaged. {cause} Open another copy, or start from the data.")


def _data(source: File | SampleSeries) -> dict[str, Any]:
    if isinstance(source, SampleSeries):
        simulated = (
            {"parameters": asdict(source.process), "n": source.n, "draw": source.draw}
            if source.process
            else {}
        )
        return {"sample": source.key, **simulated}
    try:
        text = source.content.decode()
    except UnicodeDecodeError:
        text = None
    # JSON spends six characters on anything unusual, which could take the file past the upload limit.
    if text is not None and len(json.dumps(text)) < 1.4 * len(source.content) + 100:
        return {"name": source.name, "sha256": source.digest, "text": text}
    return {"name": source.name, "sha256": source.digest, "base64": base64.b64encode(source.content).decode()}


def _with_pins(saved: dict[str, Any]) -> Analysis:
    pinned = _part(saved, "pins", list) if "pins" in saved else []
    if len(pinned) > MOST_PINS or not all(isinstance(pin, dict) for pin in pinned):
        raise InputError(f"The part 'pins' must list at most {MOST_PINS} findings.")
    found: list[Analysis] = []
    for part in (saved, *pinned):
        found.append(_analysis(part, [earlier.source for earlier in found]))
    return replace(found[0], pins=tuple(found[1:]))


def _analysis(saved: dict[str, Any], earlier: list[File | SampleSeries]) -> Analysis:
    settings, reading, options = (_part(saved, name, dict) for name in ("settings", "reading", "options"))
    for name in settings.keys() ^ {field.name for field in fields(Settings)}:
        raise InputError(f"The setting {name[:40]!r} is {'unknown' if name in settings else 'missing'}.")
    Options.checked(reading)
    return Analysis(
        _source(_part(saved, "data", dict), earlier),
        reading,
        tuple(step_from_dict(step) for step in _part(saved, "steps", list)),
        Settings(**settings),
        {page: _part(options, page, dict) for page in options},
    )


def _source(data: dict[str, Any], earlier: list[File | SampleSeries]) -> File | SampleSeries:
    if "same_as" in data:
        if _part(data, "same_as", int) not in range(len(earlier)):
            raise InputError("A pinned finding refers to data that are not there.")
        return earlier[data["same_as"]]
    if "sample" in data:
        return SampleSeries(
            data["sample"], **{name: data[name] for name in ("parameters", "n", "draw") if name in data}
        )
    encoded = _part(data, "text" if "text" in data else "base64", str)
    try:
        content = encoded.encode() if "text" in data else base64.b64decode(encoded, validate=True)
    except ValueError:
        raise InputError("Its data cannot be decoded.") from None
    file = File(_part(data, "name", str), content)
    if file.digest != _part(data, "sha256", str):
        raise InputError("Its data have changed since it was saved.")
    return file


def _shown(saved: dict[str, Any]) -> Shown | None:
    if "shown" not in saved:
        return None
    shown = _part(saved, "shown", dict)
    for row in (rows := _part(shown, "estimates", list)):
        named = isinstance(row, list) and len(row) == 4 and isinstance(row[0], str)
        if not (named and all(value is None or is_number(value) for value in row[1:])):
            raise InputError("Each of the 'estimates' must be a name and three numbers.")
    return Shown(_part(shown, "headline", str), rows)


def _part(saved: dict[str, Any], name: str, kind: type) -> Any:
    if not isinstance(saved.get(name), kind):
        raise InputError(f"The part {name[:40]!r} is missing or of the wrong kind.")
    return saved[name]
