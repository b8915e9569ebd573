"""How much the series moves with other columns."""

from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.sums import Regression
from tsboot_core.reading import likely_drivers
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.options import Number, Several, Switch
from tsboot_ui.questions.question import Asked, Chart, Table, WayOut

SOURCES = r"""
The model is $y(t) = a + \sum_j \beta_j x_j(t) + \text{noise}(t)$, fitted by least squares. A row with a
missing cell is left out, and the others keep their place in time. With lags, the headline gives their total:
what follows a lasting rise of one unit. Series that wander often seem related when they are not (Granger and
Newbold, 1974), which draws a warning.
"""
_IN_HEADLINE, _MOST_CHARTS, _MOST_LAGS = 3, 6, 24


class WhatDrivesIt(fitted.Fitted):
    key, title, icon = "regression", "Regression", "scatter_plot"
    asks = "What drives it?"
    sketch = (
        "M8 28h1M13 35h1M17 23h1M24 30h1M29 15h1M35 25h1M40 10h1M46 19h1M50 5h1M55 14h1M21 18h1M42 23h1",
        "M4 34L57 8",
    )
    sources = SOURCES + fitted.INFERENCE
    example = (("on", ("other", "actual")), ("lags", 1))
    options = (
        Several(
            "on",
            "Explain it by",
            choices=lambda asked: companions.others(asked.analysis),
            default=lambda asked: likely_drivers(companions.others(asked.analysis)),
            prompt="Choose the columns that may explain the series.",
        ),
        Switch("trend", "Allow for a trend", help="Two series that both rise can seem related."),
        Switch("season", "Allow for a season", help="So can two that follow the same season."),
        Number(
            "lags",
            "Earlier values too",
            default=0,
            low=0,
            high=_MOST_LAGS,
            help="How many steps back each column may act. The headline gives the total.",
            more=True,
        ),
        fitted.PERIOD,
    )

    def refusal(self, analysis: Analysis) -> str:
        if reason := super().refusal(analysis):
            return reason
        lacking = "A regression needs a file with a second column of numbers, to explain the first by."
        return "" if companions.others(analysis) else lacking

    def likelihood(self, analysis: Analysis) -> float:
        return 0.4

    def compute(self, asked: Asked) -> Regression:
        names = asked["on"]
        y, *columns = companions.read(asked, [companions.own(asked.analysis), *names])
        code = ", ".join(f"{name!r}: {asked.code(x)}" for name, x in zip(names, columns, strict=True))
        return asked.call(
            tb.regression,
            y,
            on=asked.variable(f"{{{code}}}", dict(zip(names, columns, strict=True)), []),
            lags=asked["lags"] or None,
            trend=asked["trend"] or None,
            season=fitted.season_argument(asked) or None,
            scheme=asked.scheme,
        )

    def is_about_one_series(self, asked: Asked) -> bool:
        return False

    def ways_out(
        self, asked: Asked, result: Regression, caution: tb.Caution, usual: list[WayOut]
    ) -> list[WayOut]:
        if caution.kind in ("trend", "season"):
            return [WayOut(f"Allow for a {caution.kind}", options={caution.kind: True})]
        return usual

    def headline(self, asked: Asked, result: Regression) -> str:
        name, unit = quantity.series_title(asked.analysis)
        unit, drivers = wording.spread_unit(unit), list(_drivers(asked, result).items())
        caveat = (
            " These series wander, so they may only seem related."
            if fitted.warns_of(result, "wander")
            else ""
        )
        lasting = "lasting " if asked["lags"] else ""
        if len(drivers) == 1:
            column, effect = drivers[0]
            size = wording.movement(effect, "rises by", "falls by", unit)
            if fitted.is_unclear(effect):
                return f"There is no clear link with {column}: for a {lasting}rise of 1 in it, {name} {size}."
            return f"For each {lasting}rise of 1 in {column}, {name} {size}.{caveat}"
        clear = [pair for pair in drivers if wording.is_clear(pair[1])]
        shown = (clear or drivers)[:_IN_HEADLINE]
        effects = sentences.listed(
            f"{wording.movement(effect, 'rises by', 'falls by', unit)} per {lasting}unit of {column}"
            for column, effect in shown
        )
        if not clear:
            return f"No column has a clear link with {name}. With the rest held steady, it {effects}."
        return f"With the rest held steady, {name} {effects}.{_not_shown(drivers, len(clear))}{caveat}"

    def detail(self, asked: Asked, result: Regression) -> str:
        return f"{super().detail(asked, result)}{fitted.left_out(result)} A link is not proof of a cause."

    def chart(self, asked: Asked, result: Regression) -> Chart:
        effects = [result[name] for name in result.drivers]
        return _picture(asked, result, next((i for i, one in enumerate(effects) if wording.is_clear(one)), 0))

    def more(self, asked: Asked, result: Regression) -> list[Chart | Table]:
        main = self.chart(asked, result).name
        pictures = [_picture(asked, result, place) for place in range(min(len(result.drivers), _MOST_CHARTS))]
        rows = [(row.name, *sentences.rounded(row.estimate, row.low, row.high)) for row in result.estimates]
        cells = pd.DataFrame(rows, columns=["Term", "Coefficient", "From", "To"])
        return [
            *(picture for picture in pictures if picture.name != main),
            Table(cells, "coefficients", "Every coefficient"),
            _unexplained(result),
        ]

    def reading(self, asked: Asked, result: Regression) -> list[str]:
        return [
            "A link is not proof of a cause: it may run the other way, or come from something that is not "
            "among the columns.",
            *super().reading(asked, result),
        ]

    def record(self, asked: Asked, result: Regression) -> dict[str, Any]:
        return super().record(asked, result) | {"r_squared": result.r_squared}


def _drivers(asked: Asked, result: Regression) -> dict[str, tb.Estimate]:
    """Each column's effect, by its name in words."""
    titles = (companions.title(asked.analysis, name) for name in asked["on"])
    return {title: result[name] for title, name in zip(titles, result.drivers, strict=True)}


def _not_shown(drivers: list[tuple[str, tb.Estimate]], n_clear: int) -> str:
    unclear = [column for column, effect in drivers if not wording.is_clear(effect)]
    if n_clear > _IN_HEADLINE or len(unclear) > _IN_HEADLINE:
        return f" The table has the other {len(drivers) - min(n_clear, _IN_HEADLINE)}."
    return f" There is no clear link with {' or '.join(unclear)}." if unclear else ""


def _picture(asked: Asked, result: Regression, place: int) -> Chart:
    column = asked["on"][place]
    figure, caption = (_by_lag if asked["lags"] else _scatter)(asked, result, column)
    return Chart(figure, caption, f"regression on {column}", f"Against {column}")


def _scatter(asked: Asked, result: Regression, column: str) -> tuple[Any, str]:
    """Component plus residual: the line through these points has the column's own coefficient."""
    x, effect, middle = result.terms[column], result[column], result.series.values.mean()
    y, rows = middle + effect.estimate * (x - x.mean()) + result.residuals, thinning.even_positions(result.n)
    ends = np.array([x.min(), x.mean(), x.max()])
    low, line, high = (middle + b * (ends - x.mean()) for b in (effect.low, effect.estimate, effect.high))
    level = sentences.percent(result.confidence_level)
    traces = [
        marks.points(x[rows], y[rows], "Data", theme.translucent(theme.MUTED, 0.7), 6),
        marks.area(ends, low, high, f"{level} interval of the slope", theme.PRIMARY, 0.25),
        marks.curve(ends, line, "Fitted line", width=3),
    ]
    y_axis = marks.value_axis(*quantity.series_title(asked.analysis))
    figure = marks.figure(traces, companions.title(asked.analysis, column), "", height=340, yaxis=y_axis)
    adjusted = ", less what the rest of the fit explains" if len(result.terms) > 1 or result.season else ""
    return (
        figure,
        f"Each point is one time{adjusted}. The fan shows how much steeper or flatter the line could be.",
    )


def _by_lag(asked: Asked, result: Regression, column: str) -> tuple[Any, str]:
    lags = np.arange(asked["lags"] + 1)
    effects = [result[f"{column} (lag {lag})" if lag else column] for lag in lags]
    bars = {"array": [one.high - one.estimate for one in effects], "color": theme.PRIMARY, "thickness": 2}
    level = sentences.percent(result.confidence_level)
    traces = [
        marks.reference([-0.3, lags[-1] + 0.3], 0, "No effect", 1.5, hoverinfo="skip"),
        marks.points(
            lags, [one.estimate for one in effects], f"Effect, with its {level} interval", error_y=bars
        ),
    ]
    axes = {"xaxis": marks.whole_ticks(lags[-1]), "yaxis": marks.value_axis(f"Effect of {column}")}
    figure = marks.figure(traces, sentences.lag_title(asked.series, "Delay"), "", height=340, **axes)
    return (
        figure,
        f"What follows a passing rise of 1 in {column}, at each delay. The headline gives the total.",
    )


def _unexplained(result: Regression) -> Chart:
    series = result.series
    trace = fitted.data_trace(series, result.residuals, "Unexplained", theme.PRIMARY)
    figure = marks.figure([trace], sentences.time_title(series), "Data less the fit", height=300)
    caption = f"The fit explains {sentences.percent(result.r_squared, 0)} of the variance. This is the rest."
    return Chart(figure, caption, "residuals", "What is left unexplained")


QUESTION = WhatDrivesIt()
