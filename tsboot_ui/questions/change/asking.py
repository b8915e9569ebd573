"""Change's options, and the call into the core that they make."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.changes import Change
from tsboot_ui.model import samples
from tsboot_ui.model.analysis import Analysis, SampleSeries
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.options import Choice, Several, Switch, Time, typed
from tsboot_ui.questions.question import Asked

# By key: its name in a sentence, and the statistic.
MEASURES = {
    "median": ("median", tb.Median()),
    "spread": ("spread", tb.StandardDeviation()),
    "p99": ("99th percentile", tb.Quantile(0.99)),
    "p90": ("90th percentile", tb.Quantile(0.9)),
    "p10": ("10th percentile", tb.Quantile(0.1)),
    "p1": ("1st percentile", tb.Quantile(0.01)),
}
_KEEP_AMOUNTS = (tb.Window, tb.Aggregate, tb.FillGaps)  # a ratio of logarithms or of changes is no rate
_BASELINES = {"auto": "Chosen for you", "expected": "What was expected", "average": "The average before"}


@dataclass(frozen=True, kw_only=True)
class _Start(Time):
    """It may be typed with its end, as in 2025-06-10..2025-06-23."""

    def checked(self, value: Any, asked: Asked) -> Any:
        first, *_ = (Time.checked(self, part, asked) for part in _ends(value))
        return first


def _ends(value: Any) -> list[Any]:
    if not isinstance(value, str) or ".." not in value:
        return [value]
    first, _, last = map(str.strip, value.partition(".."))
    return [typed(first), typed(last)] if last else [typed(first)]


def _typed_end(asked: Asked) -> Any:
    return next(iter(_ends(asked.chosen("at"))[1:]), None) if asked["at"] is not None else None


def known_date(analysis: Analysis) -> str | None:
    """That of the event which a sample is known for."""
    is_dated = isinstance(analysis.source, SampleSeries) and isinstance(
        analysis.series.time, pd.DatetimeIndex
    )
    return samples.EVENTS.get(getattr(analysis.source, "key", "")) if is_dated else None


def _is_searched(asked: Asked) -> bool:
    return getattr(asked.analysis.source, "key", "") in samples.SEARCHED and asked.chosen("at") is None


def _measures(asked: Asked) -> dict[str, str]:
    rate = {"rate": "A rate of two columns"} if asked.other_columns else {}
    named = {key: f"The {name}" for key, (name, _) in MEASURES.items()}
    return {"level": "The level", **rate, **named, "statistic": "Another statistic"}


def _columns(asked: Asked) -> list[str]:
    return [str(asked.analysis.read().used.column), *asked.other_columns]


def _counted(asked: Asked) -> str:
    """A rate is most often the smaller of two columns over the larger."""
    columns = [name for name in _columns(asked) if name != asked.chosen("per")]
    if asked.chosen("per") is not None or len(columns) < 2:
        return columns[0]
    return str(asked.analysis.table(columns[:2]).abs().mean().idxmin())


def _is_a_rate(asked: Asked) -> bool:
    return asked["measure"] == "rate"


def _controls(asked: Asked) -> list[str]:
    in_use = (asked["of"], asked["per"]) if _is_a_rate(asked) else ()
    return [name for name in companions.others(asked.analysis) if name not in in_use]


OPTIONS = (
    _Start(
        "at",
        "Date of the change",
        default=lambda asked: known_date(asked.analysis),
        help="The first time after it. With no times, the number of the first value after it.",
        prompt="There is no verdict without a date. Give the date of the change, or have it found.",
        shown=lambda asked: not asked["find"],
    ),
    Time(
        "until",
        "Until, if it ended",
        default=_typed_end,
        help="The last time that counts, such as the last day of a promotion. You then get the total too.",
        shown=lambda asked: not asked["find"],
    ),
    Switch(
        "find",
        "Find the date",
        default=_is_searched,
        help="Looks for one step or several, and allows for having searched.",
    ),
    Several(
        "controls",
        "Control series",
        choices=_controls,
        empty="None",
        help="Series that move with this one, and that the change did not touch. They narrow the interval.",
        shown=lambda asked: bool(_controls(asked)),
    ),
    Choice(
        "measure",
        "What changed?",
        choices=_measures,
        default=lambda asked: "rate" if asked.other_columns and asked.chosen("per") else "level",
        help="The level, a rate, the median, the spread, a percentile (p99, p90, p10, p1) or any statistic.",
    ),
    Choice("of", "The rate of", choices=_columns, default=_counted, shown=_is_a_rate),
    Choice(
        "per",
        "Divided by",
        choices=lambda asked: [name for name in _columns(asked) if name != asked["of"]],
        shown=_is_a_rate,
    ),
    Choice(
        "baseline",
        "Measure it against",
        choices=lambda asked: {
            key: label for key, label in _BASELINES.items() if key != "average" or not asked["controls"]
        },
        help="What was expected (expected) follows a level that moves. The average before (average) is "
        "narrower, and is chosen for you (auto) if the level was steady.",
        more=True,
    ),
    Choice(
        "trend",
        "Allow for a trend",
        choices=fitted.JUDGED,
        help="So that a steady rise is not taken for a step. Judge: if the data plainly show one.",
        more=True,
    ),
    fitted.SEASON,
    fitted.PERIOD,
)


def statistic(asked: Asked) -> Any:
    """None for the level."""
    if (key := asked["measure"]) == "statistic":
        return None if asked.analysis.statistic == tb.Mean() else asked.analysis.statistic
    return tb.RatioOfMeans() if key == "rate" else MEASURES[key][1] if key in MEASURES else None


def has_end(asked: Asked) -> bool:
    return not asked["find"] and asked["until"] is not None


def measured(asked: Asked) -> Any:
    """The series, or the two columns of a rate."""
    if not _is_a_rate(asked):
        return asked.series
    steps = tuple(step for step in asked.analysis.steps if isinstance(step, _KEEP_AMOUNTS))
    pair = companions.columns(asked, [asked["of"], asked["per"]], steps)
    return asked.variable(f"[{', '.join(map(asked.code, pair))}]", pair, [])


def call(asked: Asked) -> Change:
    if has_end(asked) and _typed_end(asked) not in (None, asked["until"]):
        raise tb.InputError("The date has an end of its own. Give one date, or leave out the other end.")
    y, controls = measured(asked), None
    if names := asked["controls"]:
        series = companions.read(asked, names)
        code = ", ".join(f"{name!r}: {asked.code(one)}" for name, one in zip(names, series, strict=True))
        controls = asked.variable(f"{{{code}}}", dict(zip(names, series, strict=True)), [])
    return asked.call(
        tb.change,
        y,
        at="find" if asked["find"] else _for_the_core(asked.series, asked["at"], math.ceil),
        until=_for_the_core(asked.series, asked["until"], math.floor) if has_end(asked) else None,
        controls=controls,
        baseline=None if asked["baseline"] == "auto" else asked["baseline"],
        statistic=statistic(asked),
        trend=fitted.AS_ARGUMENT[asked["trend"]],
        season=fitted.season_argument(asked),
        scheme=asked.scheme,
    )


def _for_the_core(series: tb.Series, time: Any, whole: Any) -> Any:
    """Pages number a series with no times from 1, with its gaps closed. The core counts its places from 0."""
    if series.time is not None:
        return time
    row = whole(time) - 1
    if series.positions is None:
        return row
    inside = min(max(row, 0), len(series) - 1)
    return int(series.positions[inside]) + row - inside
