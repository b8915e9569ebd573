"""Whether a series changed at a date, and by how much."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import tsboot_core as tb
from tsboot_core.questions.changes import Change
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.change import asking
from tsboot_ui.questions.change.finding import Finding
from tsboot_ui.questions.change.pictures import Pictures, on_axis
from tsboot_ui.questions.options import time_of
from tsboot_ui.questions.question import Asked, Chart, Lead, Table, WayOut, stated

SOURCES = r"""
**Against what was expected,** the model is $y(t) = \text{level}(t) + \text{season}(t) + \sum_j w_j x_j(t) +
\text{noise}(t)$, with a level that may wander and controls $x_j$. It is fitted before the date and carried
on, and the change is the average gap from it (Harvey and Durbin, 1986).

**Against the average,** it is $y(t) = a + \delta\,[t \ge \text{date}] + \text{season}(t) + \text{noise}(t)$,
with a line in time if the data plainly show a trend. If the slope changes too, the earlier trend is carried
on. The per cent change has Fieller's (1954) limits. A date that was searched for gets an interval that holds
at every date tried (Miller and Siegmund, 1982).
"""
_MOST_CONTROLS = 10


class DidItChange(fitted.Fitted):
    key, title, icon = "change", "Change", "stairs"
    asks = "Did it change, and did it work?"
    sketch = "M2 32l5-8 6 9 6-8 6 6 5-4M30 2v36M30 14l5-8 6 10 6-9 6 8 5-6", "M2 29h28M30 11h28"
    better_for = ("shift",)
    undoes = (tb.Difference, tb.Returns, tb.Detrend)
    sources = SOURCES + fitted.INFERENCE
    example = (("at", "2006-01-01"),)
    works = (
        (
            "Miller and Siegmund 1982",
            "Miller, R. and Siegmund, D. (1982). Maximally selected chi square statistics. Biometrics 38, "
            "1011–1016.",
        ),
        (
            "Harvey 1989",
            "Harvey, A. C. (1989). Forecasting, Structural Time Series Models and the Kalman Filter. "
            "Cambridge University Press.",
        ),
        (
            "Bai 1997",
            "Bai, J. (1997). Estimation of a change point in multiple regression models. Review of Economics "
            "and Statistics 79, 551–563.",
        ),
        (
            "Bai and Perron 1998",
            "Bai, J. and Perron, P. (1998). Estimating and testing linear models with multiple structural "
            "changes. Econometrica 66, 47–78.",
        ),
    )
    options = asking.OPTIONS
    on_its_chart = "Click to set the date, or drag from a start to an end."

    def likelihood(self, analysis: Analysis) -> float:
        if asking.known_date(analysis):
            return 1.0
        return 0.7 if "shift" in fitted.unsteadiness(analysis) else 0.32

    def settings(self, asked: Asked) -> tuple[str, ...]:
        return ("scheme", "statistic") if asked["measure"] == "statistic" else ("scheme",)

    def schemes(self, analysis: Analysis) -> list[str]:
        """What was expected is not resampled."""
        forecasts = (
            analysis.option(self.page, "controls") or analysis.option(self.page, "baseline") == "expected"
        )
        return ["auto"] if forecasts else super().schemes(analysis)

    def for_a_statistic(self) -> dict[str, Any]:
        return {"measure": "statistic"}

    def from_chart(self, asked: Asked, first: int, last: int) -> dict[str, Any]:
        until = time_of(asked.series, last) if first < last < len(asked.series) - 1 else None
        return {"at": time_of(asked.series, first), "until": until, "find": None}

    def is_about_one_series(self, asked: Asked) -> bool:
        return asked["measure"] == "level" and not asked["controls"]

    def on_arrival(self, analysis: Analysis, caution: tb.Caution) -> dict[str, Any]:
        """The warning's date was found by looking, so the interval must allow for the search."""
        return {"find": True}

    def compute(self, asked: Asked) -> Change:
        return asking.call(asked)

    def lead(self, asked: Asked, result: Change) -> Lead:
        return Finding(asked, result).sizes[0].lead(result.confidence_level)

    def headline(self, asked: Asked, result: Change) -> str:
        return Finding(asked, result).headline()

    def detail(self, asked: Asked, result: Change) -> str:
        return Finding(asked, result).detail()

    def chart(self, asked: Asked, result: Change) -> Chart:
        return Pictures(Finding(asked, result)).main()

    def more(self, asked: Asked, result: Change) -> Sequence[Chart | Table]:
        return [*Pictures(Finding(asked, result)).more()]

    def later_warnings(self, asked: Asked, result: Change) -> Sequence[tb.Caution]:
        return () if len(result.steps) > 1 else result.placebo.warnings

    def ways_out(
        self, asked: Asked, result: Change, caution: tb.Caution, usual: list[WayOut]
    ) -> Sequence[WayOut]:
        steps = [way for way in usual if not way.to and not isinstance(way.step, self.undoes)]
        match caution.kind:
            case "other_measure":
                name = caution.figures["measure"]
                key = next(key for key, (known, _) in asking.MEASURES.items() if known == name)
                return [WayOut(f"Ask about the {name}", options={"measure": key})]
            case "control_jumps":
                kept = [name for name in asked["controls"] if name not in caution.subjects]
                return [WayOut(f"Leave out {wording.some(caution.subjects)}", options={"controls": kept})]
            case "trend" if not result.trend:
                return [WayOut("Allow for a trend", options={"trend": "yes"}), *steps]
            case "shift":
                return [WayOut("Find the dates", options={"find": True})]
            case "trend" | "wander" | "may_wander" if result.method == "average":
                return [
                    WayOut("Measure it against what was expected", options={"baseline": "expected"}),
                    *steps,
                ]
        return steps

    def reading(self, asked: Asked, result: Change) -> list[str]:
        picked = (
            "The date was found by trying them all, and the interval allows for that."
            if asked["find"]
            else "The interval takes the date as known beforehand. If it was picked by looking at the chart, "
            "have it found instead, which allows for looking."
        )
        return [
            "A change at a date is not proof of its cause: something else may have changed then too.",
            picked,
            *super().reading(asked, result),
        ]

    def facts(self, asked: Asked, result: Change) -> dict[str, str]:
        finding = Finding(asked, result)
        steps = [replace(one.change, name=f"step at {finding.moment(one.at)}") for one in finding.steps]
        facts = stated([*result.estimates, *steps]) | {
            "Plain value after less that before"
            if result.statistic
            else "Plain mean after less mean before": f"{result.raw:.6g}",
            "Values before and after": f"{finding.rows(result.at):,} and {result.n_after:,}",
        }
        if result.controls:
            shares = (f"{name} {abs(share):.0%}" for name, share in result.controls.items())
            facts["Movement that the controls explain"] = ", ".join(islice(shares, _MOST_CONTROLS))
        return facts if steps else facts | {"Placebo check": finding.placebo()}

    def record(self, asked: Asked, result: Change) -> dict[str, Any]:
        finding = Finding(asked, result)

        def dated(time: Any, found: tb.Estimate, **more: Any) -> dict[str, Any]:
            return {"at": when(time), **more, **_limits(found)}

        def when(time: Any) -> Any:
            return on_axis(asked.series, finding.rows(time))

        placebo = None
        if not finding.steps:
            trials = result.placebo
            placebo = {
                "false_alarms": trials.false_alarms,
                "trials": [*map(dated, trials.at, trials.estimates)],
                "warnings": [*map(str, trials.warnings)],
            }
        total = result.total_estimate
        return super().record(asked, result) | {
            "at": when(result.at),
            "until": on_axis(asked.series, finding.last_row),
            "baseline": result.method,
            "trend": result.trend,
            "raw": result.raw,
            "p_value": result.p_value(0),
            "total": total and _limits(total),
            "controls": dict(result.controls),
            "steps_found": [
                dated(one.at, one.change, likely_dates=[*map(when, one.likely_dates)]) for one in result.steps
            ],
            "placebo": placebo,
        }


def _limits(found: tb.Estimate) -> dict[str, float | None]:
    numbers = {name: getattr(found, name) for name in ("estimate", "low", "high")}
    return {name: float(value) if math.isfinite(value) else None for name, value in numbers.items()}


QUESTION = DidItChange()
