"""Whether the mean and the spread change, or only wander (Bühlmann 2002, Figures 2 to 4)."""

import math
from dataclasses import replace
from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.dependence import has_season
from tsboot_core.questions.trend import (
    WIDEST_BANDWIDTH,
    ConstancyTest,
    TrendTest,
    default_bandwidth,
    narrowest_bandwidth,
)
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import leads, marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.options import Choice, Number, Switch
from tsboot_ui.questions.question import Asked, Chart, Question

SOURCES = r"""
The model is $X_t = m(t/n) + s(t/n)\,Z_t$ with $Z$ stationary (Bühlmann, 2002, section 4.1). A Gaussian kernel
estimates the mean $m$ and the spread $s$. The standardised series is resampled as if one of them were
constant, and the p-value is the share of resampled curves whose largest deviation is as large as the data's.
The most extreme of twenty curves is significant at 5%.

**As published, these tests reject a true hypothesis far too often**, because smoothing removes from the
residuals just the slow noise that imitates a trend. Here the resampled series keeps that noise, and every
curve is divided by its own noise level, extrapolated from faster frequencies. For the spread the residuals'
sizes are smoothed and resampled, which keeps clusters of large values.

The band is for the true mean *after the same smoothing*, so it rounds off a sudden step. The automatic
bandwidth is $0.2\,n^{-1/5}$ of the series. Trying bandwidths until a test rejects makes its p-value too
small.
"""


def _width(asked: Asked) -> str:
    return sentences.span(asked.series, asked["bandwidth"] * len(asked.series))


class Trend(Question):
    key, title, icon = "trend", "Trend", "show_chart"
    asks = "Is it really changing, or only wandering?"
    sources = SOURCES
    options = (
        Number(
            "bandwidth",
            "Smoothing",
            default=lambda asked: default_bandwidth(len(asked.series)),
            low=lambda asked: math.ceil(narrowest_bandwidth(len(asked.series)) * 1000) / 1000,
            high=WIDEST_BANDWIDTH,
            step=0.001,
            slider=True,
            format="percent",
            help="The kernel's bandwidth, as a share of the series. Quicker changes are smoothed away.",
            note=lambda asked: f"About {_width(asked)} to either side.",
        ),
        Switch(
            "season",
            "Remove the season first",
            default=lambda asked: bool(cached(has_season, asked.series)),
        ),
        replace(fitted.PERIOD, more=False),
        Choice(
            "method",
            "Resample with",
            choices={"sieve": "AR sieve", "blocks": "Blocks"},
            help="The sieve holds its level best. Blocks assume less, and make a good second opinion.",
            more=True,
        ),
        Number(
            "order",
            "Order of the sieve",
            low=0,
            high=lambda asked: min(len(asked.series) // 4, 100),
            shown=lambda asked: asked["method"] == "sieve",
            more=True,
        ),
        Number(
            "block_length",
            "Block length",
            low=1,
            high=lambda asked: len(asked.series) // 4,
            shown=lambda asked: asked["method"] == "blocks",
            more=True,
        ),
        Switch("as_published", "As published", help="Finds changes far too often.", more=True),
    )

    def refusal(self, analysis: Analysis) -> str:
        if not analysis.series.is_categorical:
            return ""
        return (
            "A series of categories has no level or spread to smooth. To see whether a category has become "
            "more common, compare before and after a date on the Change page."
        )

    def likelihood(self, analysis: Analysis) -> float:
        return 0.3

    def compute(self, asked: Asked) -> TrendTest:
        blocks, season = asked["method"] == "blocks", asked["season"]
        return asked.call(
            tb.trend_test,
            asked.series,
            bandwidth=None if asked.chosen("bandwidth") is None else asked["bandwidth"],
            remove_season=(season and asked["period"])
            or (None if asked.chosen("season") is None else season),
            scheme=tb.Circular(asked["block_length"]) if blocks else tb.ARSieve(asked["order"]),
            as_published=asked["as_published"] or None,
        )

    def lead(self, asked: Asked, result: TrendTest) -> leads.Lead:
        swing = _swing(asked, result)
        verdict = "really changes" if result.mean.rejected else "shows no clear change"
        title = f"The level of {swing.name} {verdict}"
        return replace(swing.lead(result.confidence_level), title=title)

    def headline(self, asked: Asked, result: TrendTest) -> str:
        swing = _swing(asked, result)
        verdict = f"Chance alone could explain the ups and downs of {swing.name}"
        if result.mean.rejected:
            verdict = f"The level of {swing.name} really changes"
            verdict += "" if swing.is_clear else ", by an uncertain amount"
        size = f"Smoothed, it {swing.size} {swing.when}"
        if not swing.is_clear:
            size = f"Its widest swing, {swing.when}, could be {swing.size}"
        return f"{verdict}. {size}.{' Its spread really changes.' * result.scale.rejected}"

    def detail(self, asked: Asked, result: TrendTest) -> str:
        level = result.confidence_level
        mean, scale = (wording.p_text(test.p_value, level) for test in (result.mean, result.scale))
        tests = wording.about_tests(f" For a constant level {mean}, and for a constant spread {scale}.")
        return super().detail(asked, result) + tests

    def chart(self, asked: Asked, result: TrendTest) -> Chart:
        series, measure = asked.series, quantity.level_of(asked.analysis)
        kept, x = thinning.peak_positions(result.values), thinning.times_between(series, result.positions)
        curves = (result.values[kept], result.mean.estimate, result.low, result.high, result.mean.constant)
        values, mean, low, high, overall = map(measure.conversion.apply, curves)
        traces = [
            marks.curve(
                thinning.times_between(series, kept), values, "Series", theme.translucent(theme.MUTED, 0.7), 1
            ),
            marks.area(
                x, low, high, f"{sentences.percent(result.confidence_level)} band", theme.PRIMARY, 0.25
            ),
            marks.curve(x, mean, "Smoothed mean", width=3),
            marks.reference(x[[0, -1]], overall, "Overall mean", 1.5),
        ]
        name = f"{measure.measured}, less its season" if result.season_removed else measure.measured
        figure = fitted.series_figure(asked, traces, marks.value_axis(name, measure.unit))
        caption = (
            "The thick line is the smoothed mean"
            + ("" if result.mean.rejected else ", and it could wander this much even if nothing changed")
            + ". Its band is designed to capture the whole of the true smoothed mean about "
            f"{wording.odds(result.confidence_level)}."
        )
        table = pd.DataFrame({"time": x, "mean": mean, "low": low, "high": high})
        if measure.conversion is quantity.AS_IS:
            table["spread"] = result.scale.estimate
        return Chart(figure, caption, "trend", numbers=table)

    def more(self, asked: Asked, result: TrendTest) -> list[Chart]:
        tests = {"mean": result.mean, "spread": result.scale}
        return [_among_resamples(asked.series, result, test, word) for word, test in tests.items()]

    def reading(self, asked: Asked, result: TrendTest) -> list[str]:
        return [
            "Values that follow one another in time can drift for a long while by chance. The test asks "
            "whether the smoothed curve strays further than that. "
            + wording.p_meaning("nothing changed", result.confidence_level)
        ]

    def method(self, asked: Asked, result: TrendTest) -> str:
        return f"{result.explanation} The tests follow Bühlmann 2002."

    def facts(self, asked: Asked, result: TrendTest) -> dict[str, str]:
        level = result.confidence_level
        return {
            "Largest swing": sentences.in_full(result.estimates[0]),
            "Constant mean": wording.p_text(result.mean.p_value, level),
            "Constant spread": wording.p_text(result.scale.p_value, level),
        }

    def record(self, asked: Asked, result: TrendTest) -> dict[str, Any]:
        return {"p_value": result.mean.p_value, "p_value_of_spread": result.scale.p_value}

    def printing(self, asked: Asked, result: TrendTest) -> list[str]:
        return [
            "swing = trend.estimates[0]",
            "print(swing.estimate, swing.low, swing.high)",
            "print(trend.mean.p_value, trend.scale.p_value)",
        ]

    def objections(self, asked: Asked, result: TrendTest) -> list[tb.Caution]:
        text = (
            "The trend test finds that the level of the series changes over time. The finding assumes a "
            "steady level, so it may describe no one period well."
        )
        return [tb.Caution(text, "trend")] if result.mean.rejected else []


def in_brief(result: TrendTest) -> str:
    mean, scale = (
        f"{'really changes' if test.rejected else 'could be constant'}"
        + wording.p_aside(test.p_value, result.confidence_level)
        for test in (result.mean, result.scale)
    )
    return f"By the curve's test, the level {mean}, and the spread {scale}."


def _among_resamples(series: tb.Series, result: TrendTest, test: ConstancyTest, word: str) -> Chart:
    x = thinning.times_between(series, result.positions)
    resamples = f"{len(test.null_curves)} resamples, if constant"
    limits = f"{sentences.percent(result.confidence_level)} limits"
    traces = [
        marks.bundle(x, test.null_curves, resamples, theme.translucent(theme.MUTED, 0.6), 1),
        marks.bundle(x, [test.null_low, test.null_high], limits, theme.CONTRAST, 1.5, "dash"),
        marks.curve(x, test.estimate, "The data", width=4, legendrank=1),
    ]
    verdict = f"strays no further than a constant {word} allows"
    if test.rejected:
        side = "above" if test.estimate[test.furthest] > test.constant else "below"
        where = wording.moment(series, round(result.positions[test.furthest]))
        verdict = f"strays further than a constant {word} allows, most clearly {side} it around {where}"
    return Chart(
        marks.figure(traces, sentences.time_title(series), f"Smoothed {word}", height=320),
        f"The data's curve {verdict}{wording.p_aside(test.p_value, result.confidence_level)}.",
        f"{word} among resamples",
        f"Is the {word} constant?",
    )


def _swing(asked: Asked, result: TrendTest) -> leads.Change:
    level, first = quantity.level_of(asked.analysis), result.swing_between[0]
    start, end = (wording.moment(asked.series, round(result.positions[at])) for at in result.swing_between)
    gap, unit = level.gap(result.estimates[0], result.mean.estimate[first])
    return leads.Change(gap, level.measured, unit, when=f"between {start} and {end}")


QUESTION = Trend()
