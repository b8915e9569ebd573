"""What the slope, the change, the regression and the paired comparison share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.dependence import series_cautions
from tsboot_core.questions.sums import is_logged as holds_logarithms
from tsboot_core.types import Array
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions.options import Choice, Number
from tsboot_ui.questions.question import Asked, Question

INFERENCE = r"""
The estimate is a weighted sum of the data, $\sum_t w_t y_t$, so its variance is the spectrum of the weights
times that of the noise. The noise's is an average of Burg's autoregressions of the residuals, with the memory
that fitting removed put back, and scaled where the spread follows the weights. The interval is Student's,
with Satterthwaite's (1946) degrees of freedom. A named block scheme resamples the weighted residuals instead,
and the sieve draws new ones.
"""
JUDGED = {"auto": "Judge", "yes": "Yes", "no": "No"}
AS_ARGUMENT = {"auto": None, "yes": True, "no": False}
SEASON = Choice(
    "season", "Allow for a season", choices=JUDGED, help="Judge: if the data show one.", more=True
)
PERIOD = Number(
    "period",
    "Values in a season",
    low=2,
    high=lambda asked: len(asked.series) // 2,
    shown=lambda asked: asked["season"] in ("yes", True),
    more=True,
)
_FAINT_SEASON = 0.15  # of the spread: the two lines would lie on each other
_FEW_POINTS = 60  # up to this many, each value is marked


class Fitted(Question):
    """A question whose answer is fitted by least squares."""

    def settings(self, asked: Asked) -> tuple[str, ...]:
        return ("scheme",)

    def record(self, asked: Asked, result: Any) -> dict[str, Any]:
        return {"n_used": result.n, "n_dropped": result.n_dropped, "season": result.season}


def season_argument(asked: Asked) -> bool | int | None:
    wanted = AS_ARGUMENT.get(asked["season"], asked["season"])
    return (wanted and asked["period"]) or wanted


def unsteadiness(analysis: Analysis) -> set[str]:
    """The kinds of warning that the series draws before any question is asked."""
    return {caution.kind for caution in cached(series_cautions, analysis.series)}


def warns_of(result: Any, kind: str) -> bool:
    return any(caution.kind == kind for caution in result.warnings)


def is_unclear(found: wording.Bounded) -> bool:
    """Whether the interval holds zero. One with no width is clear unless it is zero."""
    return found.low <= 0 <= found.high


def left_out(result: Any) -> str:
    """A sentence, with its leading space, if rows were dropped."""
    if not result.n_dropped:
        return ""
    return f" It rests on {result.n:,} rows, leaving out {result.n_dropped:,} with a missing cell."


def times(series: tb.Series, rows: Array) -> Array:
    """Where these rows stand on a chart's time axis."""
    return thinning.times_between(series, np.asarray(rows))


def data_trace(
    series: tb.Series, values: Array, name: str, colour: str = theme.MUTED, opacity: float = 0.8
) -> marks.Part:
    """Values at the times of the series, thinned, as a backdrop for what was fitted."""
    kept = thinning.peak_positions(values)
    trace = marks.curve(times(series, kept), values[kept], name, theme.translucent(colour, opacity), 1.2)
    return trace | {"mode": "lines+markers", "marker": {"size": 5}} if len(kept) <= _FEW_POINTS else trace


def series_figure(
    asked: Asked, traces: list[marks.Part], y_axis: marks.Part | None = None, **layout: Any
) -> Any:
    """A main chart over the series' time, in its units unless ``y_axis`` says otherwise."""
    y_axis = marks.value_axis(*quantity.series_title(asked.analysis)) | (y_axis or {})
    return marks.figure(traces, sentences.time_title(asked.series), "", height=340, yaxis=y_axis, **layout)


def data_traces(result: Any) -> Sequence[marks.Part]:
    """The data and, over them, what is left once a fitted season is taken out."""
    series = result.series
    if not result.season or np.std(series.values - result.adjusted) < _FAINT_SEASON * series.values.std():
        return [data_trace(series, series.values, "Data")]
    return [
        data_trace(series, series.values, "Data", opacity=0.3),
        data_trace(series, result.adjusted, "Without the season", opacity=0.95),
    ]


def over_time(series: tb.Series, columns: Mapping[str, Array]) -> pd.DataFrame:
    """A chart's numbers, in full."""
    return pd.DataFrame({"time": thinning.times_at(series, np.arange(len(series))), **columns})


def is_logged(analysis: Analysis) -> bool:
    return holds_logarithms(analysis.series)


def unlogged(analysis: Analysis) -> Analysis:
    """Without its last step to logarithms, if the values still are those, for an answer in per cent."""
    if not is_logged(analysis):
        return analysis
    last = max(place for place, step in enumerate(analysis.steps) if isinstance(step, tb.Log))
    return replace(analysis, steps=analysis.steps[:last] + analysis.steps[last + 1 :])


def unlogged_name(analysis: Analysis) -> str:
    return quantity.series_title(unlogged(analysis))[0]
