"""A statistic against a target: a limit on one side or on both, and the p-value that agrees with it."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

import tsboot_core as tb
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, marks, sentences, theme
from tsboot_ui.presentation.quantity import quantity_of
from tsboot_ui.questions.options import Option
from tsboot_ui.questions.question import Asked, Chart, Lead, Question, Unasked
from tsboot_ui.questions.target import judging
from tsboot_ui.questions.target.judging import Judged

SOURCES = r"""
The p-value of a target is 1 less the confidence level at which the interval just reaches it, so the two
always agree. It stops at about 1 ÷ resamples, beyond which they tell nothing.

A two-sided interval need only get the sum of its two tails right. One limit alone must allow for skewness, so
it comes from the studentised error with its sign (Hall 1992), and the automatic method makes more of the
skewness than the data show, since a limit fails in just the series that show too little.
"""
_POINTS = 161
_CAPTIONS = {
    "two-sided": "The lower the curve, the more these data speak against that value.",
    "greater": "The lower the curve, the surer it is that the truth lies above that value.",
    "less": "The lower the curve, the surer it is that the truth lies below that value.",
}


class Target(Question):
    key, title, icon = "target", "Bootstrap", "flag"
    saved_as = "target"
    asks = "Is it above or below a target?"
    sources = SOURCES
    options: ClassVar[tuple[Option, ...]] = judging.OPTIONS
    example: ClassVar[tuple[tuple[str, Any], ...]] = (("null", 24.5), ("alternative", "greater"))

    def refusal(self, analysis: Analysis) -> str:
        return ""

    def settings(self, asked: Asked) -> tuple[str, ...]:
        return "statistic", "scheme", "interval"

    def schemes(self, analysis: Analysis) -> list[str]:
        return catalog.schemes_for(analysis.statistic, analysis.series)

    def data(self, asked: Asked) -> tb.Series | tb.Runs:
        if asked["alternative"] == "two-sided" and asked["null"] is None:
            raise Unasked("Choose a target, or else a side for a limit alone.", self.options[0])
        return asked.series

    def judged(self, asked: Asked, result: tb.BootstrapResult) -> Judged:
        return Judged.of(result, quantity_of(asked.analysis), asked["null"])

    def compute(self, asked: Asked) -> tb.BootstrapResult:
        analysis, side = asked.analysis, None if asked["alternative"] == "two-sided" else asked["alternative"]
        result = asked.call(
            tb.bootstrap, self.data(asked), analysis.statistic, **analysis.method, alternative=side
        )
        self.judged(asked, result).p_value  # noqa: B018 (refuses an impossible target)
        return result

    def lead(self, asked: Asked, result: tb.BootstrapResult) -> Lead:
        return replace(self._decisive(asked, result).lead(), title=self.judged(asked, result).lead().title)

    def _decisive(self, asked: Asked, result: tb.BootstrapResult) -> Judged:
        """The limit that was asked for cannot show that a target is missed, so the other one is shown."""
        judged, analysis = self.judged(asked, result), asked.analysis
        if not judged.is_missed:
            return judged
        side = {"alternative": "less" if result.alternative == "greater" else "greater"}
        settings = analysis.method | analysis.settings.resampling | side
        data = self.data(Asked(self, analysis))  # asked afresh, so that the script stays as it is
        return replace(judged, result=cached(tb.bootstrap, data, analysis.statistic, **settings))

    def headline(self, asked: Asked, result: tb.BootstrapResult) -> str:
        return sentences.capital(self.judged(asked, result).finding())

    def detail(self, asked: Asked, result: tb.BootstrapResult) -> str:
        return self.judged(asked, result).detail()

    def chart(self, asked: Asked, result: tb.BootstrapResult) -> Chart:
        return _p_values(self._decisive(asked, result))

    def reading(self, asked: Asked, result: tb.BootstrapResult) -> list[str]:
        judged = self.judged(asked, result)
        return [*([] if judged.one_sided else super().reading(asked, result)), *judged.reading()]

    def facts(self, asked: Asked, result: tb.BootstrapResult) -> dict[str, str]:
        """On the scale of the result."""
        judged, side = self.judged(asked, result), result.alternative
        low, high = -np.inf if side == "less" else result.low, np.inf if side == "greater" else result.high
        shown = tb.Estimate("", result.estimate, low, high)
        return {
            "Estimate": sentences.exact(result)[0],
            f"{sentences.percent(result.confidence_level)} interval": sentences.exact_limits(shown),
            "Standard error": f"{result.standard_error:.4g}",
            "p-value": "" if judged.target is None else f"{judged.p_value:.4g}, against {judged.null:.12g}",
        }

    def record(self, asked: Asked, result: tb.BootstrapResult) -> dict[str, Any]:
        judged = self.judged(asked, result)
        null = None if judged.target is None else judged.null
        return {"alternative": result.alternative, "null": null, "p_value": judged.p_value}

    def printing(self, asked: Asked, result: tb.BootstrapResult) -> list[str]:
        name, judged = self.key, self.judged(asked, result)
        lines = [f"print({name}.estimate, {name}.low, {name}.high)"]
        return lines if judged.target is None else [*lines, f'print("p =", {name}.p_value({judged.null!r}))']


def _values_to_show(judged: Judged) -> Any:
    """On the scale of the result: round the interval, and out to the target."""
    result = judged.result
    limits = {"two-sided": [result.low, result.high], "greater": [result.low], "less": [result.high]}
    finite = [limit for limit in limits[result.alternative] if np.isfinite(limit)]
    half_width = max((abs(limit - result.estimate) for limit in finite), default=result.standard_error) or 1.0
    near = np.linspace(result.estimate - 1.7 * half_width, result.estimate + 1.7 * half_width, _POINTS)
    target = [] if judged.target is None else judged.null + half_width * np.array([-0.2, 0, 0.2])
    return np.unique(np.clip([*near, *finite, *target], *result.statistic.bounds))


def _p_values(judged: Judged) -> Chart:
    """Each value's p-value. Those above the level's line make up the interval."""
    result, quantity, values = judged.result, judged.quantity, _values_to_show(judged)
    p_values, x = np.array([result.p_value(value) for value in values]), quantity.conversion.apply(values)
    inside, level = (values >= result.low) & (values <= result.high), result.confidence_level
    name = f"Not ruled out: the {sentences.percent(level)} interval"
    hint: marks.Part = {"hovertemplate": "%{x:.4~g}: p = %{y:.3f}<extra></extra>", "showlegend": False}
    traces = [
        marks.area(x[inside], 0, p_values[inside], name, theme.PRIMARY, 0.25),
        marks.curve(x, p_values, "p-value", **hint),
        marks.curve(
            x[[0, -1]],
            [1 - level] * 2,
            f"Ruled out below {1 - level:.4g}",
            theme.MUTED,
            1.5,
            "dot",
            hoverinfo="skip",
        ),
    ]
    if judged.target is not None:
        label = escaping.plotly(f"Target: {judged.mark}")
        traces.append(
            marks.curve([judged.target] * 2, [0, 1], label, theme.CONTRAST, 2, "dash", hoverinfo="skip")
        )
    axes: dict[str, Any] = {"xaxis": {"separatethousands": True}, "yaxis": {"range": [0, 1.04]}}
    figure = marks.figure(traces, quantity.titled(quantity.term), "p-value", **axes)
    return Chart(figure, _CAPTIONS[result.alternative], "target")


QUESTION = Target()
