"""How much the series moves with other columns."""

from dataclasses import replace
from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.sums import Regression
from tsboot_core.reading import likely_drivers
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.options import Choice, Number, Several, Switch
from tsboot_ui.questions.question import Asked, Chart, Lead, Table, WayOut
from tsboot_ui.questions.regression import effects, figures

SOURCES = r"""
The model is $y(t) = a + \sum_j \beta_j x_j(t) + \text{noise}(t)$, fitted by least squares. A moving baseline
makes $a$ a random walk with a drift and a season (Harvey, 1989), and the fit is generalised least squares. A
curve is a natural cubic spline. A row with a missing cell is left out, and the others keep their place in
time. With lags, the headline gives their total: what follows a lasting rise of one unit. Series that wander
often seem related when they are not (Granger and Newbold, 1974), which draws a warning.
"""
_ASSUMES = (
    "A moving baseline learns from quick changes. It assumes that they act as slow ones do, that the columns "
    "have little measurement error, and that they do not react to the series."
)
_MOST_CHARTS, _MOST_LAGS = 6, 24
_WAYS_OUT = {
    "trend": WayOut("Allow for a trend", options={"trend": True}),
    "season": WayOut("Allow for a season", options={"season": True}),
    "curved": WayOut("Fit a curve", options={"curve": True}),
    "wander": WayOut("Let the baseline move", options={"baseline": "moving"}),
}


def _is_fixed(asked: Asked) -> bool:
    return asked["baseline"] == "fixed"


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
        Choice(
            "baseline",
            "Baseline",
            choices={"fixed": "Fixed", "moving": "Moving"},
            help=f"Fixed is least squares. Moving follows the level, trend and season by itself. {_ASSUMES}",
        ),
        Switch(
            "trend", "Allow for a trend", help="Two series that both rise can seem related.", shown=_is_fixed
        ),
        Switch(
            "season", "Allow for a season", help="So can two that follow the same season.", shown=_is_fixed
        ),
        Switch(
            "curve", "Fit a curve", help="For the columns whose link bends, or for all if none plainly does."
        ),
        Switch(
            "log",
            "Effects in per cent",
            help="Fits the logarithms of the series. It needs positive values.",
            shown=lambda asked: not fitted.is_logged(asked.analysis),
            more=True,
        ),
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
        lacking = "A regression needs a file with a second column, to explain the first by."
        return "" if companions.others(analysis) else lacking

    def likelihood(self, analysis: Analysis) -> float:
        return 0.4

    def is_about_one_series(self, asked: Asked) -> bool:
        return False

    def compute(self, asked: Asked) -> Regression:
        names = asked["on"]
        y, *columns = companions.read(asked, [companions.own(asked.analysis), *names])
        code = ", ".join(f"{name!r}: {asked.code(x)}" for name, x in zip(names, columns, strict=True))
        return asked.call(
            tb.regression,
            y,
            on=asked.variable(f"{{{code}}}", dict(zip(names, columns, strict=True)), []),
            lags=asked["lags"] or None,
            trend=(asked["trend"] and _is_fixed(asked)) or None,
            season=(_is_fixed(asked) and fitted.season_argument(asked)) or None,
            baseline=None if _is_fixed(asked) else "moving",
            curve=asked["curve"] or None,
            log=(asked["log"] and not fitted.is_logged(asked.analysis)) or None,
            scheme=asked.scheme,
        )

    def lead(self, asked: Asked, result: Regression) -> Lead:
        main = effects.main(effects.effects(asked, result))
        lead = main.change.lead(result.confidence_level)
        if not main.change.is_clear:
            link = "curved" if fitted.warns_of(result, "curved") else "no clear"
            others = main.title if len(result.columns) == 1 else "the columns"
            title = f"{'a ' * (link == 'curved')}{link} link between {main.change.name} and {others}"
            lead = replace(lead, title=sentences.capital(title))
        return replace(lead, unit=f"{lead.unit} {main.change.when}".strip())

    def headline(self, asked: Asked, result: Regression) -> str:
        return effects.headline(asked, result)

    def detail(self, asked: Asked, result: Regression) -> str:
        moves = result.baseline == "moving"
        level = "a moving baseline" if moves else "a trend" if result.per else ""
        added = " and ".join(filter(None, [level, result.season]))
        allowed = f"The fit allows for {added}." if added else ""
        return (
            f"{allowed}{fitted.left_out(result)} {_ASSUMES if moves else 'A link is not proof of a cause.'}"
        )

    def chart(self, asked: Asked, result: Regression) -> Chart:
        return figures.of_column(asked, result, effects.main(effects.effects(asked, result)).column)

    def more(self, asked: Asked, result: Regression) -> list[Chart | Table]:
        main = effects.main(effects.effects(asked, result)).column
        others = [column for column in list(result.columns)[:_MOST_CHARTS] if column != main]
        rows = [(row.name, *sentences.rounded(row.estimate, row.low, row.high)) for row in result.estimates]
        heading = "Coefficient, for the logarithm" if result.relative else "Coefficient"
        cells = pd.DataFrame(rows, columns=["Term", heading, "From", "To"])
        return [
            *(figures.of_column(asked, result, column) for column in others),
            Table(cells, "coefficients", "Every coefficient"),
            figures.unexplained(result),
        ]

    def ways_out(self, asked: Asked, result: Any, caution: tb.Caution, usual: list[WayOut]) -> list[WayOut]:
        if caution.kind == "baselines_disagree":
            fixed = {"baseline": "fixed", "trend": True, "season": bool(result.season)}
            return [WayOut("Use a fixed trend", options=fixed)]
        own = _WAYS_OUT.get(caution.kind)
        return [own, *usual] if own else usual

    def reading(self, asked: Asked, result: Regression) -> list[str]:
        return [
            "A link is not proof of a cause: it may run the other way, or come from something that is not "
            "among the columns.",
            *super().reading(asked, result),
        ]

    def record(self, asked: Asked, result: Regression) -> dict[str, Any]:
        return super().record(asked, result) | {
            "r_squared": result.r_squared,
            "baseline": result.baseline,
            "references": result.references,
            "leads": result.leads,
            "bends": {name: curve.bend for name, curve in result.curves.items()},
            "relative": {
                name: {"estimate": row.estimate, "low": row.low, "high": row.high}
                for name, row in result.relative.items()
            },
        }


QUESTION = WhatDrivesIt()
