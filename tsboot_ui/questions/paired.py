"""Two series compared time by time: two measurements, or two forecasts of a third."""

import re
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.questions.sums import LOSSES, PairedComparison
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, marks, quantity, sentences, theme, wording
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.options import Choice
from tsboot_ui.questions.question import Asked, Chart

SOURCES = r"""
The estimate is the mean of $a_t - b_t$, so whatever the two share cancels, however it wanders. For forecasts
it is the mean of $L(a_t - y_t) - L(b_t - y_t)$, where the loss $L$ is the square or the size of an error
(Diebold and Mariano, 1995). The ratio of the two means has Fieller's (1954) limits.
"""
_HOLDINGS = {"values": "Measurements", "forecasts": "Forecasts", "errors": "Errors of forecasts"}
# The names only set the defaults, and the headline says how they were taken.
_ACTUAL = re.compile(r"actual|observ|\bobs\b|truth|\btrue\b|outcome|outturn|reali[sz]ed|target")
_FORECAST = re.compile(r"forecast|fcst|\bfc\b|predict|\bpred\b|model|\by ?hat\b|naive|arima|prophet")
_ERROR = re.compile(r"\berr|error|\bresid")


def _names(analysis: Analysis) -> list[str]:
    return [companions.own(analysis), *companions.others(analysis)]


def _called(analysis: Analysis, pattern: re.Pattern[str]) -> list[str]:
    return [name for name in _names(analysis) if pattern.search(re.sub(r"[\W\d_]", " ", name.lower()))]


def _likely_actual(analysis: Analysis) -> str | None:
    """The column that is called so, or else the first that is no forecast where two others are."""
    forecasts, errors = _called(analysis, _FORECAST), _called(analysis, _ERROR)
    rest = [name for name in _names(analysis) if name not in forecasts + errors]
    found = [name for name in _called(analysis, _ACTUAL) if name in rest]
    if len(_names(analysis)) - len(errors) < 3 or not (found or len(forecasts) > 1):
        return None
    return next(iter(found or rest), None)


def _likely_holding(asked: Asked) -> str:
    if "forecasts" in _holdings(asked) and (asked.chosen("actual") or _likely_actual(asked.analysis)):
        return "forecasts"
    return "errors" if asked.chosen("loss") or len(_called(asked.analysis, _ERROR)) > 1 else "values"


def _holdings(asked: Asked) -> dict[str, str]:
    few = len(_names(asked.analysis)) < 3
    return {key: label for key, label in _HOLDINGS.items() if not (few and key == "forecasts")}


def _candidates(asked: Asked) -> list[str]:
    """The series that can be compared, the likeliest first."""
    holding = asked["holding"]
    likely = _called(asked.analysis, {"forecasts": _FORECAST, "errors": _ERROR}.get(holding, re.compile("")))
    actual = asked["actual"] if holding == "forecasts" else None
    return [name for name in dict.fromkeys([*likely, *_names(asked.analysis)]) if name != actual]


def _likely_first(asked: Asked) -> str:
    candidates, own = _candidates(asked), companions.own(asked.analysis)
    chose_it = own in candidates and {"column", "group"} & set(asked.analysis.reading)
    first = own if chose_it else candidates[0]
    return next(name for name in (first, *candidates) if name != asked.chosen("second"))


class WhichIsBetter(fitted.Fitted):
    key, title, icon = "paired", "Compare", "balance"
    saved_as = "paired_comparison"
    asks = "Which of two is better, or higher?"
    sketch = "M2 34l9-10 9 6 9-12 9 8 10-10 10 6", "M2 24l9-10 9 6 9-13 9 9 10-11 10 6"
    sources = SOURCES + fitted.INFERENCE
    example = (("loss", "absolute"),)
    works = (
        (
            "Diebold and Mariano 1995",
            "Diebold, F. X. and Mariano, R. S. (1995). Comparing predictive accuracy. Journal of Business "
            "and Economic Statistics 13, 253–263.",
        ),
    )
    options = (
        Choice("first", "Compare", choices=_candidates, default=_likely_first),
        Choice(
            "second",
            "With",
            choices=lambda asked: [name for name in _candidates(asked) if name != asked["first"]],
        ),
        Choice("holding", "They are", choices=_holdings, default=_likely_holding),
        Choice(
            "actual",
            "Of",
            choices=lambda asked: _names(asked.analysis),
            default=lambda asked: _likely_actual(asked.analysis),
            help="What really happened.",
            prompt="Choose the column that the two forecasts were of.",
            shown=lambda asked: asked["holding"] == "forecasts",
        ),
        Choice(
            "loss",
            "Judge errors as",
            choices={loss: loss.capitalize() for loss in LOSSES},
            help="Squaring makes a few large errors count for more than many small ones.",
            shown=lambda asked: asked["holding"] != "values",
        ),
    )

    def refusal(self, analysis: Analysis) -> str:
        if reason := super().refusal(analysis):
            return reason
        lacking = "A paired comparison needs a file with two columns of numbers, measured at the same times."
        return "" if companions.others(analysis) else lacking

    def likelihood(self, analysis: Analysis) -> float:
        named = max(len(_called(analysis, pattern)) for pattern in (_FORECAST, _ERROR))
        return 0.9 if named > 1 or _likely_actual(analysis) else 0.38

    def compute(self, asked: Asked) -> PairedComparison:
        holding, names = asked["holding"], [asked["first"], asked["second"]]
        first, second, *actual = companions.read(
            asked, [*names, asked["actual"]] if holding == "forecasts" else names
        )
        return asked.call(
            tb.compare_paired,
            first,
            second,
            actual=actual[0] if actual else None,
            loss=None if holding == "values" else asked["loss"],
            scheme=asked.scheme,
        )

    def headline(self, asked: Asked, result: PairedComparison) -> str:
        analysis = asked.analysis
        first, second = (companions.title(analysis, asked[name]) for name in ("first", "second"))
        group, size = companions.for_group(analysis), _size(analysis, result)
        if not result.loss:
            if fitted.is_unclear(result):
                return (
                    f"There is no clear difference between {first} and {second}{group}: the first is {size}."
                )
            return f"Compared with {second}{group}, {first} is on average {size}."
        verdict = "better" if result.estimate < 0 else "worse"
        verdict = "not clearly better or worse" if fitted.is_unclear(result) else verdict
        if asked["holding"] == "errors":
            return f"The forecast behind {first}{group} is {verdict} than that behind {second}: its {size}."
        actual = companions.title(analysis, asked["actual"])
        return f"As a forecast of {actual}{group}, {first} is {verdict} than {second}: its {size}."

    def detail(self, asked: Asked, result: PairedComparison) -> str:
        text = [super().detail(asked, result)]
        if result.ratio is not None:
            ratio = result.estimates[1]
            text.append(f"The ratio is {wording.size(ratio.estimate, ratio.low, ratio.high, beside=1.0)}.")
        if not result.loss and {asked["first"], asked["second"]} & set(_called(asked.analysis, _FORECAST)):
            text.append(
                "This compares levels, not accuracy, which takes two forecasts and the actual values."
            )
        share, word = sentences.percent(result.share_lower, 0), "closer" if result.loss else "lower"
        return " ".join([*text, f"At {share} of the {result.n:,} times, {asked['first']} was the {word}."])

    def chart(self, asked: Asked, result: PairedComparison) -> Chart:
        series, first, second = result.series, asked["first"], asked["second"]
        gaps, x = series.columns[0] - series.columns[1], fitted.times(series, np.array([0, result.n - 1]))
        interval = f"{sentences.percent(result.confidence_level)} interval"
        traces = [
            fitted.data_trace(series, gaps, "Difference"),
            marks.curve(x, [0, 0], "No difference", theme.TRUTH.line(1.5), hoverinfo="skip"),
            marks.curve(x, [result.estimate] * 2, "Average", {"color": theme.PRIMARY, "width": 3}),
            marks.area(x, result.low, result.high, interval, theme.PRIMARY, 0.25),
        ]
        y_axis = marks.value_axis(
            f"Difference in {result.loss} error" if result.loss else f"{first} − {second}"
        )
        figure = marks.figure(traces, sentences.time_title(series), "", height=340, yaxis=y_axis)
        above = f"{second} was the closer" if result.loss else f"{first} was the higher"
        columns = {"first": series.columns[0], "second": series.columns[1], "difference": gaps}
        caption = f"Above the dotted line, {above}. The band is for the average, not for single times."
        return Chart(figure, caption, "paired", numbers=lambda: fitted.over_time(series, columns))

    def more(self, asked: Asked, result: PairedComparison) -> list[Chart]:
        series, names = result.series, (asked["first"], asked["second"])
        traces = [
            fitted.data_trace(series, values, escaping.plotly(name), colour)
            for values, name, colour in zip(series.columns, names, theme.PALETTE, strict=False)
        ]
        what = f"{result.loss} error" if result.loss else "value"
        means = (
            f"{sentences.number(mean, 4)} for {name}" for mean, name in zip(result.means, names, strict=True)
        )
        figure = marks.figure(traces, sentences.time_title(series), what.capitalize(), height=300)
        return [
            Chart(figure, f"The mean {what} is {sentences.listed(means)}.", "both", "The two side by side")
        ]

    def reading(self, asked: Asked, result: PairedComparison) -> list[str]:
        return [
            "The two are compared time by time, so the ups and downs that they share do not blur the answer.",
            *super().reading(asked, result),
        ]

    def record(self, asked: Asked, result: PairedComparison) -> dict[str, Any]:
        own = {"loss": result.loss, "share_lower": result.share_lower, "p_value": result.p_value(0)}
        return super().record(asked, result) | {"first": asked["first"], "second": asked["second"]} | own


def _size(analysis: Analysis, result: PairedComparison) -> str:
    """As in "higher by 1.2 (0.9 to 1.5)". A loss is named, and is given in per cent too."""
    unit = "" if result.loss == "squared" else wording.spread_unit(quantity.series_title(analysis)[1])
    size = wording.movement(result, "higher by", "lower by", unit)
    if not result.loss:
        return size
    if result.ratio is not None:
        ratio = result.estimates[1]
        excess = tb.Estimate("excess", ratio.estimate - 1, ratio.low - 1, ratio.high - 1)
        share = wording.movement(excess, "higher by", "lower by", "%", times=100)
        size = f"{share}, or {wording.movement(result, 'by', 'by', unit)}"
    return f"mean {result.loss} error is {size}"


QUESTION = WhichIsBetter()
