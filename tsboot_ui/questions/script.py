"""A short Python script that gives the same numbers as the dashboard, through public names alone."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from tsboot_ui.model.analysis import Analysis, File, SampleSeries

_WIDTH = 88


def data_file_name(analysis: Analysis) -> str | None:
    """The file that the script expects beside it; None for a sample."""
    return safe_file_name(analysis.source.name) if isinstance(analysis.source, File) else None


def safe_file_name(name: str) -> str:
    name = re.split(r"[/\\]", name)[-1]
    return re.sub(r'[\x00-\x1f<>:"|?*]', "_", name).lstrip("~").strip(". ") or "data.csv"


def script(analysis: Analysis, parts: Iterable[Sequence[str]]) -> str:
    """Lines that read the series and fix the settings, then each part.

    A user's text enters only through ``repr``, so it cannot become code.
    """
    lines = [*series_lines(analysis), call("settings", "dict", **analysis.settings.resampling)]
    lines += [line for part in parts for line in ("", *part)]
    imports = ["import numpy as np"] if any(re.match(r"\w+ = np\.", line) for line in lines) else []
    return "\n".join([*imports, "import tsboot_core as tb", "", *lines, ""])


def keywords(**values: Any) -> list[str]:
    return [f"{key}={literal(value)}" for key, value in values.items() if value is not None]


def call(name: str, function: str, /, *arguments: str, **values: Any) -> str:
    """``name = function(...)``. Arguments are code; keywords are values, left out when None."""
    parts = [*arguments, *keywords(**values)]
    start, joined = f"{name} = {function}(", ", ".join(parts)
    if len(start + joined) < _WIDTH:
        return f"{start}{joined})"
    return (
        f"{start}\n    {joined}\n)"
        if len(joined) + 4 < _WIDTH
        else start + "".join(f"\n    {part}," for part in parts) + "\n)"
    )


def literal(value: Any) -> str:
    """Plain values as they are; the core's statistics, schemes and steps under ``tb``."""
    return f"tb.{value!r}" if type(value).__module__.startswith("tsboot_core") else repr(value)


def data_argument(analysis: Analysis) -> str:
    source = analysis.source
    return (
        f"tb.sample_bytes({source.key!r})"
        if isinstance(source, SampleSeries)
        else repr(data_file_name(analysis))
    )


def steps_argument(analysis: Analysis) -> str:
    return f"[{', '.join(map(literal, analysis.steps))}]"


def series_lines(analysis: Analysis, name: str = "series") -> list[str]:
    source = analysis.source
    if isinstance(source, SampleSeries) and source.process:
        lines = [call(name, f"tb.processes.{source.process!r}.simulate", str(source.n), rng=source.draw)]
    else:
        # A sample may open on a column that the reader would not choose.
        column = {"column": analysis.read().series.name} if isinstance(source, SampleSeries) else {}
        lines = [call(name, "tb.read_series", data_argument(analysis), **{**column, **analysis.reading})]
    if analysis.steps:
        lines.append(call(name, "tb.prepare", name, steps_argument(analysis)))
    return lines
