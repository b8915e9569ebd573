"""The lines that bands, trend and groups add to the report's script."""

from typing import Any

from tsboot_core import Series
from tsboot_core.questions.groups import GroupComparison
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.questions import groups as group_question
from tsboot_ui.questions import recordings
from tsboot_ui.report.script import call, data_argument, keywords, literal, safe_file_name, steps_argument

_SHARED = ("confidence_level", "n_resamples", "rng")


def bands(analysis: Analysis, arguments: dict[str, Any]) -> tuple[str, ...]:
    data = f"{literal(analysis.statistic)}.influence(series)" if analysis.series.is_categorical else "series"
    return "", _call("band", "tb.acf_band", data, arguments), "print(*band.low)", "print(*band.high)"


def trend(arguments: dict[str, Any]) -> tuple[str, ...]:
    return (
        "",
        _call("trend", "tb.trend_test", "series", arguments),
        "print(trend.mean.p_value, trend.scale.p_value)",
    )


def groups(analysis: Analysis, result: GroupComparison, contrast: str) -> tuple[str, ...]:
    first, second = group_question.pair(analysis, list(result.groups))
    tests = ("between_groups", "repeats", "against_repeats") if result.repeats else ("between_groups",)
    return (
        "",
        *_groups(analysis),
        _call("compared", "tb.compare_groups", "groups", group_question.arguments(analysis)),
        f"print({', '.join(f'compared.{test}.p_value' for test in tests)})",
        f"print(compared.{contrast}({first!r}, {second!r}))",
    )


def _call(name: str, function: str, data: str, arguments: dict[str, Any]) -> str:
    own = {key: value for key, value in arguments.items() if key not in _SHARED and value is not False}
    return call(name, function, data, *keywords(**own), "**settings")


def _groups(analysis: Analysis) -> list[str]:
    kind, found = recordings.source(analysis), recordings.groups(analysis)
    if kind == "tremor":
        return ["groups = tb.tremor_study()"]
    if kind == "cut":
        cut, (before, after) = recordings.cut_position(analysis), found
        values = "series" if analysis.process else "series.values"
        if analysis.settings.statistic == "correlation":
            values = "np.column_stack([series.values, series.second])"
        return [f"values = {values}", f"groups = {{{before!r}: values[:{cut}], {after!r}: values[{cut}:]}}"]
    lines = ["groups = {"]
    for group, members in found.items():
        reads = [_read(analysis, kind, name, series) for name, series in members.items()]
        listed = (
            reads[0] if len(reads) == 1 else "[" + "".join(f"\n        {read}," for read in reads) + "\n    ]"
        )
        lines.append(f"    {group!r}: {listed},")
    return [*lines, "}"]


def _read(analysis: Analysis, kind: str, name: str, series: Series) -> str:
    file, options, used = data_argument(analysis), dict(analysis.reading), analysis.read().used
    if kind == "columns":
        options["column"] = name
    elif kind == "groups":
        options |= {"column": used.column, "group": name}
    elif name != analysis.source.name:
        file, first = repr(safe_file_name(name)), analysis.series
        options = {"column": used.column} if series.name == first.name else {}
        options["second_column"] = series.second_name
    read = f"tb.read_series({', '.join([file, *keywords(**options)])})"
    return f"tb.prepare({read}, {steps_argument(analysis)})" if analysis.steps else read
