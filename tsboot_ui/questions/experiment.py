"""The effect of something that was switched on and off: a form of Compare."""

from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.questions.sums import Experiment
from tsboot_core.reading import NONE
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, leads, marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.options import Choice, Number
from tsboot_ui.questions.question import Asked, Chart, Lead, WayOut

SOURCES = r"""
The model is $y(t) = \text{level}(t) + \text{season}(t) + \beta\,\text{on}(t) + \text{noise}(t)$, where the
level is a random walk with a drift (Harvey, 1989). Generalised least squares then compares each time with its
neighbours. The per cent is $\beta$ over what the average would have been with everything off.
"""


def _arms(asked: Asked) -> list[str]:
    return list(asked.analysis.read().switches)


def _labels(asked: Asked) -> tuple[str, ...]:
    """The one that means on comes first."""
    return asked.analysis.read().switches.get(asked["arm"], ())[::-1]


class OnAndOff(fitted.Fitted):
    key, title, icon = "experiment", "Compare", "toggle_on"
    saved_as = "experiment"
    asks = "What does switching it on do?"
    sources = SOURCES + fitted.INFERENCE
    example = (("arm", "arm"), ("on", "B"))
    options = (
        Choice("arm", "Switched by", choices=_arms, help="The column that says which times were on."),
        Choice("on", "On is", choices=_labels, help="The effect is this label minus the other."),
        Number(
            "washout",
            "Values to skip after a switch",
            default=0,
            low=0,
            high=lambda asked: len(asked.series) // 4,
            help="For an effect that lingers.",
            more=True,
        ),
        fitted.SEASON,
        fitted.PERIOD,
    )

    def refusal(self, analysis: Analysis) -> str:
        if reason := super().refusal(analysis):
            return reason
        lacking = (
            "An experiment needs a column with exactly two labels, such as on and off, that says which times "
            "were which. Add one to the file. For three or more, use Regression with a moving baseline."
        )
        return "" if analysis.read().switches else lacking

    def likelihood(self, analysis: Analysis) -> float:
        return 0.9 if analysis.read().is_experiment else 0.0

    def is_about_one_series(self, asked: Asked) -> bool:
        return False

    def scope(self, analysis: Analysis) -> str:
        return "both groups" if _parts_the_rows(Asked(self, analysis)) else ""

    def compute(self, asked: Asked) -> Experiment:
        arm, on = asked["arm"], asked["on"]
        if _parts_the_rows(asked):
            column = asked.analysis.read().used.column
            asked.analysis = asked.analysis.with_reading(column=column, group_column=NONE, group=None)
            asked.series = asked.analysis.series
        names = [str(asked.analysis.read().used.column), arm]
        y, labels = companions.columns(asked, names, asked.analysis.steps, as_written=[arm])
        return asked.call(
            tb.experiment,
            y,
            labels,
            on=on,
            washout=asked["washout"] or None,
            season=fitted.season_argument(asked),
            scheme=asked.scheme,
        )

    def lead(self, asked: Asked, result: Experiment) -> Lead:
        return _effect(asked, result).lead(result.confidence_level)

    def headline(self, asked: Asked, result: Experiment) -> str:
        effect = _effect(asked, result)
        if effect.found is result.estimates[0] and result.relative is not None:
            share = result.estimates[1]
            if effect.is_clear:
                size = wording.movement(share, "by", "by", "%", times=100)
                return f"{effect.sentence[:-1].removesuffix(f' {effect.when}')}, or {size}, {effect.when}."
            either = wording.either_way(share, "{} lower", "{} higher", "%", times=100)
            return f"{effect.sentence} That is {either}."
        return effect.sentence

    def detail(self, asked: Asked, result: Experiment) -> str:
        on = int(result.is_on.sum())
        return (
            f"“{result.on}” ({sentences.count(on, 'value')}) minus “{result.off}” ({result.n - on:,}), over "
            f"{result.n_switches:,} switches. Each value is compared with its neighbours"
            f"{f', allowing for {result.season}' if result.season else ''}.{fitted.left_out(result)}"
        )

    def chart(self, asked: Asked, result: Experiment) -> Chart:
        series, gaps = result.series, result.series.values - result.baseline
        ends, level = fitted.times(series, np.array([0, result.n - 1])), result.confidence_level
        traces = [
            *_points(result, gaps),
            marks.area(
                ends, result.low, result.high, f"{sentences.percent(level)} interval", theme.PRIMARY, 0.3
            ),
            marks.curve(ends, [result.estimate] * 2, "Effect", width=3),
            marks.reference(ends, 0, "No effect", 1.5, hoverinfo="skip"),
        ]
        axis = marks.value_axis("Above or below the baseline", quantity.series_title(asked.analysis)[1])
        caption = (
            "Each point is a value, less what the season and the earlier values foretold with everything "
            f"off. The line is how far the points for “{result.on}” lie from the others."
        )
        columns = {"value": series.values, "on": result.is_on, "baseline": result.baseline}
        figure = fitted.series_figure(asked, traces, axis)
        return Chart(figure, caption, "experiment", numbers=lambda: fitted.over_time(series, columns))

    def more(self, asked: Asked, result: Experiment) -> list[Chart]:
        values = result.series.values
        traces = [fitted.data_trace(result.series, values, "Data", opacity=0.35), *_points(result, values)]
        caption = "The swings that both arms share are what a plain comparison of two groups takes for noise."
        return [Chart(fitted.series_figure(asked, traces), caption, "arms", "The values as measured")]

    def reading(self, asked: Asked, result: Experiment) -> list[str]:
        return [
            "If chance decided when to switch, the effect was caused by the switch. If someone chose the "
            "times, whatever led them to choose may be in the figure too.",
            *super().reading(asked, result),
        ]

    def ways_out(self, asked: Asked, result: Any, caution: tb.Caution, usual: list[WayOut]) -> list[WayOut]:
        if count := caution.figures.get("washout"):
            label = f"Skip {sentences.count(count, 'value')} after each switch"
            return [WayOut(label, options={"washout": count})]
        return usual

    def record(self, asked: Asked, result: Experiment) -> dict[str, Any]:
        return super().record(asked, result) | {
            "on": result.on,
            "off": result.off,
            "n_switches": result.n_switches,
            "p_value": result.p_value(0),
        }


def _parts_the_rows(asked: Asked) -> bool:
    """Whether the arm was read as the file's groups."""
    reading = asked.analysis.read()
    return len(reading.groups) > 1 and asked["arm"] == reading.used.group_column


def _effect(asked: Asked, result: Experiment) -> leads.Change:
    name, unit = quantity.series_title(asked.analysis)
    words: dict[str, Any] = {
        "when": f"when {asked['arm']} is “{result.on}”",
        "up": "is higher by",
        "down": "is lower by",
        "nothing": "no clear difference in",
    }
    if fitted.is_logged(asked.analysis):
        return leads.Change(
            result.estimates[1], fitted.unlogged_name(asked.analysis), "%", times=100, **words
        )
    return leads.Change(result.estimates[0], name, wording.spread_unit(unit), **words)


def _points(result: Experiment, values: Any) -> list[marks.Part]:
    arms = (result.off, ~result.is_on, theme.MUTED, "x"), (result.on, result.is_on, theme.PRIMARY, "")
    traces = []
    for label, chosen, colour, symbol in arms:
        rows = np.flatnonzero(chosen)[thinning.even_positions(int(chosen.sum()))]
        x, name = fitted.times(result.series, rows), escaping.plotly(f"“{label}”")
        traces.append(marks.points(x, values[rows], name, theme.translucent(colour, 0.7), 6, symbol))
    return traces


QUESTION = OnAndOff()
