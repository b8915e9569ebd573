"""An analysis of a sample as a page address, and back. docs/reports.md lists the parameters."""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any
from urllib.parse import urlencode

from tsboot_core import InputError
from tsboot_core.series.prepare import step_from_dict, step_to_dict
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings

VIEW = "view"
_SETTINGS = {
    "statistic": "statistic",
    "scheme": "scheme",
    "length": "length",
    "interval": "interval",
    "level": "confidence_level",
    "resamples": "n_resamples",
    "seed": "seed",
    "memory": "memory",
}


def link(address: str, analysis: Analysis) -> str:
    """It names its sample, since a bare address would open whatever the browser was working on."""
    query = to_query(analysis)
    if isinstance(analysis.source, SampleSeries) and not names_data(query):
        query = {"sample": analysis.source.key, **query}
    return f"{address}?{urlencode(query)}" if query else address


def names_data(query: Iterable[str]) -> bool:
    """Whether an address is about a sample. That of a user's own file holds only the view and the lesson."""
    return any(name != VIEW and not name.startswith("lessons.") for name in query)


def to_query(analysis: Analysis, *, presenting: bool = False) -> dict[str, str]:
    """What differs from the defaults. Of an analysis of a file, only the lessons' own choices."""
    source, own_data = analysis.source, isinstance(analysis.source, File)
    values: dict[str, Any] = {}
    if isinstance(source, SampleSeries):
        values |= _differences(
            source, SampleSeries(), {"sample": "key", "sample.n": "n", "sample.draw": "draw"}
        )
        values |= _prefixed("sample", source.parameters) | _prefixed("reading", analysis.reading)
        if analysis.steps:
            values["steps"] = [step_to_dict(step) for step in analysis.steps]
        values |= _differences(analysis.settings, Settings(), _SETTINGS)
        values |= _prefixed("statistic", analysis.settings.statistic_options)
        values |= _prefixed("scheme", analysis.settings.scheme_options)
    for page, options in analysis.options.items():
        if page == "lessons" or not own_data:
            values |= _prefixed(page, options)
    if presenting:
        values[VIEW] = "presentation"
    return {name: _encoded(value) for name, value in values.items()}


def from_query(query: Mapping[str, str], pages: Collection[str]) -> tuple[Analysis, list[str]]:
    """The analysis that an address describes, and a notice for each parameter that had to be left out.

    ``pages`` are the names under which options may stand.
    """
    analysis, notices = Analysis(), []
    # The sample, statistic and scheme come before their own options, and the steps after the sample's.
    for name in sorted(query, key=lambda name: (name != "sample", name == "steps", "." in name)):
        try:
            analysis = _with_parameter(analysis, name, _decoded(query[name]), pages)
        except InputError as error:
            notices.append(f"The link's “{name[:40]}” cannot be used, so the default applies. {error}")
    return analysis, notices


def _with_parameter(analysis: Analysis, name: str, value: Any, pages: Collection[str]) -> Analysis:
    group, _, option = name.partition(".")
    sample: Any = analysis.source
    if name in _SETTINGS:
        return analysis.with_settings(**{_SETTINGS[name]: value})
    if name == "sample":
        return replace(analysis, source=SampleSeries(value))
    if group == "sample":
        changes = (
            {option: value}
            if option in ("n", "draw")
            else {"parameters": {**sample.parameters, option: value}}
        )
        return replace(analysis, source=replace(sample, **changes))
    if group in ("statistic", "scheme"):
        options = getattr(analysis.settings, f"{group}_options")
        return analysis.with_settings(**{f"{group}_options": {**options, option: value}})
    if group in pages and option:
        return analysis.with_options(group, **{option: value})
    if name == VIEW and value == "presentation":
        return analysis
    if group == "reading" and option:
        analysis = replace(analysis, reading={**analysis.reading, option: value})
    elif name == "steps" and isinstance(value, list):
        analysis = replace(analysis, steps=tuple(step_from_dict(step) for step in value))
    else:
        raise InputError("It is not a setting that tsboot knows.")
    analysis.series  # noqa: B018 (reading it is the check)
    return analysis


def _differences(chosen: Any, default: Any, names: Mapping[str, str]) -> dict[str, Any]:
    values, usual = asdict(chosen), asdict(default)
    return {name: values[field] for name, field in names.items() if values[field] != usual[field]}


def _prefixed(prefix: str, values: Mapping[str, Any]) -> dict[str, Any]:
    return {f"{prefix}.{name}": value for name, value in values.items()}


def _encoded(value: Any) -> str:
    """Words stand bare, unless they would be read back as something else."""
    if isinstance(value, str) and _decoded(value) == value:
        return value
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False)


def _decoded(text: str) -> Any:
    try:
        value = json.loads(text)
        json.dumps(value, ensure_ascii=False, allow_nan=False).encode()  # NaN and half characters stay words
        return value
    except (ValueError, RecursionError):
        return text
