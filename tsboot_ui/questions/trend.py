"""Whether the mean and the spread change: the saved choices, the test, its charts and its sentences."""

from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core import InputError, Series
from tsboot_core.data.season import strongest_season
from tsboot_core.questions.trend import ConstancyTest, TrendTest, trend_test
from tsboot_core.types import Progress
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.figures import trend as figures
from tsboot_ui.questions.answer import Answer, Exhibit, p_text, rejects

PAGE = "trend"
METHODS = {"sieve": "AR sieve", "blocks": "Blocks"}
CATEGORIES = (
    "A series of categories has no level or spread to smooth. To see whether a category has become more "
    "common, compare before and after a date on the Compare groups page."
)
AS_PUBLISHED = (
    "As published, the smoother takes the slow noise out of the residuals before they are resampled, so the "
    "tests find changes far too often and the band is too narrow."
)
_STRONG_SEASON = 0.3


def has_season(series: Series) -> bool:
    """Whether the calendar's season is strong enough to be removed unasked."""
    season = cached(strongest_season, series)
    return bool(season and season.in_calendar and season.strength > _STRONG_SEASON)


def arguments(analysis: Analysis) -> dict[str, Any]:
    """The keywords of ``trend_test`` that the analysis asks for."""
    if analysis.series.is_categorical:
        raise InputError(CATEGORIES)
    settings = analysis.settings
    scheme: tb.Scheme = tb.ARSieve(analysis.option(PAGE, "order"))
    if analysis.option(PAGE, "method", "sieve") == "blocks":
        scheme = tb.Circular(analysis.option(PAGE, "block_length"))
    season = analysis.option(PAGE, "season", has_season(analysis.series))
    return {
        "bandwidth": analysis.option(PAGE, "bandwidth"),
        "remove_season": (season and analysis.option(PAGE, "period", 0)) or season,
        "scheme": scheme,
        "as_published": analysis.option(PAGE, "as_published", False),
        "confidence_level": settings.confidence_level,
        "n_resamples": settings.n_resamples,
        "rng": settings.seed,
    }


def answer(analysis: Analysis, progress: Progress | None = None) -> Answer:
    series, asked = analysis.series, arguments(analysis)
    result: TrendTest = cached(trend_test, series, **asked, progress=progress)
    name = series.name + ", less its season" * bool(asked["remove_season"])
    exhibits = (
        Exhibit("trend", figures.with_band(series, result, name), _band_sentence(series, result)),
        *(
            Exhibit(
                f"{word} among resamples",
                figures.among_resamples(series, result, test, f"Smoothed {word}"),
                _test_sentence(series, result, test, word),
            )
            for word, test in (("mean", result.mean), ("spread", result.scale))
        ),
    )
    return Answer(result, _finding(result), exhibits, _method(series, result), result.warnings)


def table(series: Series, result: TrendTest) -> pd.DataFrame:
    columns = {"mean": result.mean.estimate, "low": result.low, "high": result.high}
    return pd.DataFrame(
        {"time": figures.times(series, result.positions), **columns, "spread": result.scale.estimate}
    )


def moment(series: Series, position: int) -> str:
    """A place in the series, as "1904", "Mar 1992" or "value 57"."""
    unit = sentences.time_unit(series)[1]
    if series.time is None or unit == "step":
        return f"value {position + 1:,}"
    time = series.time[position]
    if not isinstance(time, pd.Timestamp):
        return f"{time:g}" if unit in ("year", "quarter", "month") else f"{unit} {time:g}"
    forms = {"year": "%Y", "quarter": "%b %Y", "month": "%b %Y"}
    form = forms.get(unit, "%d %b %Y" if unit.endswith(("week", "day")) else "%d %b %Y %H:%M")
    return time.strftime(form).lstrip("0")


def _finding(result: TrendTest) -> str:
    mean, scale = result.mean, result.scale
    level = "The mean really changes" if rejects(mean.p_value, result.confidence_level) else ""
    spread = "the spread really changes" if rejects(scale.p_value, result.confidence_level) else ""
    first = level or "Wandering alone could explain the changes in the mean"
    second = spread or "there is no clear sign that the spread changes"
    return f"{first} ({p_text(mean.p_value)}). {sentences.capital(second)} ({p_text(scale.p_value)})."


def _band_sentence(series: Series, result: TrendTest) -> str:
    curve = result.mean.estimate
    low, high = int(curve.argmin()), int(curve.argmax())
    ends = sorted((low, high))
    reach = float(np.median(result.high - curve))
    first, last = (sentences.rounded(curve[i], curve[i] - reach, curve[i] + reach)[0] for i in ends)
    start, end = (moment(series, round(result.positions[i])) for i in ends)
    level = sentences.percent(result.confidence_level)
    one, other = ("lowest", "highest") if low < high else ("highest", "lowest")
    return (
        f"The smoothed mean is {one} around {start} ({first}) and {other} around {end} ({last}). "
        f"With {level} confidence the band holds all of the true mean, smoothed in the same way."
    )


def _test_sentence(series: Series, result: TrendTest, test: ConstancyTest, word: str) -> str:
    where = moment(series, round(result.positions[test.furthest]))
    if rejects(test.p_value, result.confidence_level):
        side = "above" if test.estimate[test.furthest] > test.constant else "below"
        verdict = f"strays further than a constant {word} allows, most clearly {side} it around {where}"
    else:
        verdict = f"strays no further than a constant {word} allows"
    return f"The data's curve {verdict} ({p_text(test.p_value)})."


def _method(series: Series, result: TrendTest) -> str:
    width = sentences.span(series, result.bandwidth * len(series))
    season = "".join(f"{step}. " for step in result.steps[len(series.steps) :])
    return (
        f"{season}A Gaussian kernel with a standard deviation of {width} smoothed the series. Its residuals "
        f"were resampled {result.n_resamples:,} times, with {result.mean.scheme.describe()} for the mean and "
        f"{result.scale.scheme.describe()} for the spread."
    )
