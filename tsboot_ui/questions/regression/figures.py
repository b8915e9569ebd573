"""A regression's pictures: one for each column, and one of what is left."""

from typing import Any

import numpy as np

from tsboot_core.questions.sums import Regression
from tsboot_core.types import Array
from tsboot_ui.presentation import escaping, marks, quantity, sentences, theme, thinning
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.question import Asked, Chart
from tsboot_ui.questions.regression.effects import label_of


def of_column(asked: Asked, result: Regression, column: str) -> Chart:
    if column in result.references:
        draw = _by_label
    else:
        draw = _by_lag if asked["lags"] and column not in result.curves else _scatter
    return Chart(*draw(asked, result, column), f"regression on {column}", f"Against {column}")


def _scatter(asked: Asked, result: Regression, column: str) -> tuple[Any, str]:
    """Component plus residual: the line through these points has the column's own coefficient."""
    x, level = result.terms[column], sentences.percent(result.confidence_level)
    if curve := result.curves.get(column):
        at, low, line, high = curve.x, curve.low, curve.estimate, curve.high
        names, doubt = (f"{level} band", "Fitted curve"), "The band shows how sure the curve's shape is."
    else:
        at, effect = np.array([x.min(), x.mean(), x.max()]), result[column]
        low, line, high = (b * (at - x.mean()) for b in (effect.low, effect.estimate, effect.high))
        names = f"{level} interval of the slope", "Fitted line"
        doubt = "The fan shows how much steeper or flatter the line could be."
    values, rows = result.series.values, thinning.even_positions(result.n)

    on_log_axis = bool(result.relative) and not fitted.is_logged(asked.analysis)

    def shown(about_the_middle: Array) -> Array:
        if on_log_axis:
            return np.exp(np.log(values).mean() + about_the_middle)
        return values.mean() + about_the_middle

    y = shown(np.interp(x[rows], at, line) + result.residuals[rows])
    traces = [
        marks.points(x[rows], y, "Data", theme.translucent(theme.MUTED, 0.7), 6),
        marks.area(at, shown(low), shown(high), names[0], theme.PRIMARY, 0.25),
        marks.curve(at, shown(line), names[1], width=3),
    ]
    y_axis = marks.value_axis(*quantity.series_title(asked.analysis))
    y_axis |= {"type": "log"} if on_log_axis else {}
    figure = marks.figure(traces, companions.title(asked.analysis, column), "", height=340, yaxis=y_axis)
    has_more = len(result.drivers) > len(result.columns[column]) or result.per or result.season
    adjusted = ", less what the rest of the fit explains" * bool(has_more or result.baseline == "moving")
    return figure, f"Each point is one time{adjusted}. {doubt}"


def _effects(
    result: Regression, x: Any, names: list[str], title: str, y_title: str, per_cent: bool, axis: marks.Part
) -> Any:
    """Some coefficients side by side."""
    rows = np.array([(one.estimate, one.low, one.high) for one in map(result.__getitem__, names)]).T
    estimate, low, high = 100 * np.expm1(rows) if per_cent else rows
    label = f"Effect, with its {sentences.percent(result.confidence_level)} interval"
    traces = [
        marks.reference([x[0] - 0.3, x[-1] + 0.3], 0, "No effect", 1.5, hoverinfo="skip"),
        marks.points(x, estimate, label, error_y=marks.error_bars(estimate, low, high, theme.PRIMARY)),
    ]
    return marks.figure(
        traces, title, "", height=340, xaxis=axis, yaxis=marks.value_axis(y_title, "%" * per_cent)
    )


def _by_lag(asked: Asked, result: Regression, column: str) -> tuple[Any, str]:
    lags, logged = np.arange(asked["lags"] + 1), fitted.is_logged(asked.analysis)
    names = [f"{column} (lag {lag})" if lag else column for lag in lags]
    titles = sentences.lag_title(asked.series, "Delay"), f"Effect of {column}"
    figure = _effects(
        result, lags, names, *titles, bool(result.relative) and not logged, marks.whole_ticks(lags[-1])
    )
    rise = f"a passing rise of 1{'%' * logged} in {column}"
    return figure, f"What follows {rise}, at each delay. The headline gives the total."


def _by_label(asked: Asked, result: Regression, column: str) -> tuple[Any, str]:
    names, reference = list(result.columns[column]), result.references[column]
    labels = [escaping.plotly(label_of(name, column, bool(asked["lags"]))) for name in names]
    places = np.arange(len(names))
    axis = {"tickvals": places, "ticktext": labels}
    figure = _effects(result, places, names, column, f"Against “{reference}”", bool(result.relative), axis)
    return figure, f"How far each label of {column} lies from “{reference}”, the rest being equal."


def unexplained(result: Regression) -> Chart:
    series = result.series
    trace = fitted.data_trace(series, result.residuals, "Unexplained", theme.PRIMARY)
    figure = marks.figure([trace], sentences.time_title(series), "Data less the fit", height=300)
    fit = "The fit, with its moving baseline," if result.baseline == "moving" else "The fit"
    caption = f"{fit} explains {sentences.percent(result.r_squared, 0)} of the variance. This is the rest."
    return Chart(figure, caption, "residuals", "What is left unexplained")
