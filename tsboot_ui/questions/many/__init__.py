"""An interval for every column or group of a file, and which of them are best."""

from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.many import can_be_ranked
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import quantity, sentences, wording
from tsboot_ui.questions import members, script
from tsboot_ui.questions.many import figures
from tsboot_ui.questions.options import Choice, Several
from tsboot_ui.questions.question import Asked, Chart, Question, Table

SOURCES = r"""
Look at twenty 95% intervals, and one of them will probably be wrong. So each of $k$ intervals is made at the
level $0.95^{1/k}$ (Šidák, 1967), and all then hold together, however the series are correlated.

The best are the **model confidence set** of Hansen, Lunde and Nason (2011). While the largest
$|\hat\theta_i - \hat\theta_j| / s_{ij}$ among the remaining series is more than chance allows, the one that
is furthest behind is dropped. All series are resampled at the same times, so ups and downs that they share
cancel. That is why a series can be ruled out although its interval overlaps the leader's.
"""
_UNSTEADY = {"trend", "wander", "shift"}
_LIMITS = ["estimate", "low", "high", "low_alone", "high_alone"]
_ORDERS = {"value": "Value", "name": "Name", "width": "Width of the interval", "file": "Order in the file"}


def _goals(asked: Asked) -> dict[str, str]:
    ranked = (
        {"highest": "The highest", "lowest": "The lowest"} if can_be_ranked(asked.analysis.statistic) else {}
    )
    return {"none": "Do not ask", **ranked, "forecast": "The closest forecasts"}


def _of_forecasts(asked: Asked) -> bool:
    return asked["best"] == "forecast"


def _direction(asked: Asked) -> str | None:
    return {"none": None, "forecast": "lowest"}.get(asked["best"], asked["best"])


class Many(Question):
    key, title, icon = "many", "Compare", "sort"
    saved_as = "many_series"
    asks = "How do all the series rank?"
    sketch = "M8 23h22M14 30h14M2 37h20", "M38 4h20M48 1v6M28 14h24M40 11v6"
    sources = SOURCES
    better_for = ("left_out",)
    works = (
        (
            "Šidák 1967",
            "Šidák, Z. (1967). Rectangular confidence regions for the means of multivariate normal "
            "distributions. Journal of the American Statistical Association 62, 626–633.",
        ),
        (
            "Hansen, Lunde and Nason 2011",
            "Hansen, P. R., Lunde, A. and Nason, J. M. (2011). The model confidence set. Econometrica 79, "
            "453–497.",
        ),
    )
    example = (("best", "highest"),)
    options = (
        Choice(
            "by",
            "An interval for",
            choices=lambda asked: {kind: f"Every {kind}" for kind in members.kinds(asked.analysis)},
            help="Every column or every group, where the file has both.",
            note=members.fixed,
            shown=members.has_choice,
        ),
        Choice(
            "best",
            "Which are best?",
            choices=_goals,
            help="Finds those that cannot be ruled out as the highest, the lowest or the closest forecast.",
        ),
        Choice(
            "actual",
            "What happened",
            choices=members.names,
            prompt="Choose the series that the others tried to forecast.",
            shown=_of_forecasts,
        ),
        Choice("loss", "Errors", choices={"squared": "Squared", "absolute": "Absolute"}, shown=_of_forecasts),
        Choice("sort", "Sort by", choices=_ORDERS),
        Several(
            "only", "Only these", choices=members.names, help="Left empty, it takes them all.", more=True
        ),
    )

    def refusal(self, analysis: Analysis) -> str:
        if members.kinds(analysis):
            return ""
        return (
            "This question needs several series. Open a file with a column for each, or with a group column."
        )

    def likelihood(self, analysis: Analysis) -> float:
        reading = analysis.read()
        return 0.45 if max(len(reading.groups), len(reading.value_columns)) > 4 else 0.1

    def scope(self, analysis: Analysis) -> str:
        return members.scope(self, analysis)

    def settings(self, asked: Asked) -> tuple[str, ...]:
        return ("scheme", "interval") if _of_forecasts(asked) else ("statistic", "scheme", "interval")

    def schemes(self, analysis: Analysis) -> list[str]:
        return catalog.schemes_for(analysis.statistic, analysis.series)

    def compute(self, asked: Asked) -> tb.ManySeries:
        analysis = asked.analysis
        forecasts = {"actual": asked["actual"], "loss": asked["loss"]} if _of_forecasts(asked) else {}
        each, lines = members.chosen(asked, also=[asked["actual"]] if forecasts else [])
        steps = None
        if analysis.steps:
            steps = asked.variable(
                "steps", list(analysis.steps), [f"steps = {script.steps_argument(analysis)}"]
            )
        return asked.call(
            tb.bootstrap_each,
            asked.variable("each", each, lines),
            tb.Mean() if forecasts else analysis.statistic,
            best=_direction(asked),
            steps=steps,
            **forecasts,
            **analysis.method,
        )

    def headline(self, asked: Asked, result: tb.ManySeries) -> str:
        measure, rows = _measure(asked), _rows(asked, result).dropna(subset="estimate")
        among, direction = sentences.count(len(rows), asked["by"]), _direction(asked)
        lowest, highest = rows.estimate.idxmin(), rows.estimate.idxmax()

        def size(name: Any) -> str:
            estimate, low, high = rows.loc[name, _LIMITS[:3]]
            return wording.size(estimate, low, high, measure.unit, per=measure.per)

        leader = lowest if direction == "lowest" else highest
        if len(rows) == 1:
            text = f"The {measure.name} for “{leader}” is {size(leader)}."
        elif direction is None:
            text = (
                f"Over {among}, the {measure.name} runs from {size(lowest)} for “{lowest}” to "
                f"{size(highest)} for “{highest}”."
            )
        elif len(result.best) == 1:
            text = f"Of {among}, “{leader}” clearly has the {direction} {measure.name}: {size(leader)}."
        else:
            rivals = [name for name in result.best if name != leader]
            who = wording.some(rivals) if len(rivals) <= 4 else f"{len(rivals):,} others"
            text = (
                f"Of {among}, “{leader}” shows the {direction} {measure.name}, {size(leader)}, but "
                f"{who} cannot be ruled out."
            )
        if _UNSTEADY & {warning.kind for warning in result.warnings}:
            text += " Not all are steady, so take this with care."
        return text

    def detail(self, asked: Asked, result: tb.ManySeries) -> str:
        text = [
            f"All the intervals hold together with {sentences.percent(result.confidence_level)} confidence."
        ]
        if asked["only"]:
            text.append(
                f"These are {len(result.names):,} of the file's {len(members.names(asked)):,} {asked['by']}s."
            )
        if result.left_out:
            text.append(f"There is none for {wording.some(list(result.left_out))}.")
        return " ".join(text)

    def chart(self, asked: Asked, result: tb.ManySeries) -> Chart:
        rows, measure = _rows(asked, result), _measure(asked)
        drawn = rows.dropna(subset="estimate")
        figure = figures.forest(drawn, measure.titled(measure.name), upright=len(drawn) > figures.MOST_ROWS)
        caption = "Thin lines allow for looking at many series. The thick part is for one chosen beforehand."
        return Chart(figure, caption, "many series", numbers=rows.reset_index())

    def more(self, asked: Asked, result: tb.ManySeries) -> list[Chart | Table]:
        rows, measure = _rows(asked, result), _measure(asked)
        drawn, kind = rows.dropna(subset="estimate"), asked["by"]
        parts: list[Chart | Table] = [Table(_table(drawn, kind, measure), "table", "The numbers")]
        if result.left_out:
            reasons = pd.DataFrame(result.left_out.items(), columns=[sentences.capital(kind), "Reason"])
            parts.append(Table(reasons, "reasons", "Left out"))
        if len(drawn) > figures.MOST_ROWS:
            figure = figures.forest(drawn, measure.titled(measure.name))
            caption = "The same intervals, each with its name."
            parts.append(
                Chart(figure, caption, "forest", "The chart as a long list", rows.reset_index(), True)
            )
        return parts

    def reading(self, asked: Asked, result: tb.ManySeries) -> list[str]:
        odds = wording.odds(result.confidence_level)
        return [
            "Among many series, some come out high or low by luck. The intervals are widened for that: the "
            f"method is designed so that all of them hold their true values about {odds}.",
            f"Likewise the true best should be among those that are not ruled out at least {odds}. A series "
            "can be ruled out although its interval overlaps the leader's, if the two move together."
            if result.best
            else "",
        ]

    def facts(self, asked: Asked, result: tb.ManySeries) -> dict[str, str]:
        facts = {}
        for row in _rows(asked, result).itertuples():
            text = row.left_out or "{}, from {} to {}".format(*sentences.exact(row))
            facts[f"“{row.Index}”"] = f"{text}; could be the best" if row.Index in result.best else text
        return facts

    def record(self, asked: Asked, result: tb.ManySeries) -> dict[str, Any]:
        frame = result.to_frame().reset_index().astype(object)
        return {
            "best": result.best if result.best else None,
            "left_out": dict(result.left_out),
            "series": frame.where(frame.notna(), None).to_dict("records"),
        }

    def printing(self, asked: Asked, result: tb.ManySeries) -> list[str]:
        return ["print(many.to_frame().to_string())"]


def _measure(asked: Asked) -> quantity.Quantity:
    if _of_forecasts(asked):
        name = f"mean {asked['loss']} error"
        return quantity.Quantity(f"{name} for {asked['actual']}", name, name, "", quantity.AS_IS, "")
    return members.measure(asked)


def _rows(asked: Asked, result: tb.ManySeries) -> pd.DataFrame:
    """The result's table in the reader's units and order. Series that have no interval come last."""
    rows = result.to_frame().drop(columns=["standard_error", "degrees_of_freedom"])
    rows[_LIMITS] = _measure(asked).conversion.apply(rows[_LIMITS])
    keys = {
        "value": rows.estimate if _direction(asked) == "lowest" else -rows.estimate,
        # So that "site 2" comes before "site 10".
        "name": rows.index.str.casefold().str.replace(r"\d+", lambda found: found[0].zfill(20), regex=True),
        "width": rows.high - rows.low,
        "file": range(len(rows)),
    }
    ordered = rows.assign(absent=rows.estimate.isna(), key=keys[asked["sort"]]).sort_values(["absent", "key"])
    return ordered.drop(columns=["absent", "key"])


def _table(rows: pd.DataFrame, kind: str, measure: quantity.Quantity) -> pd.DataFrame:
    """Numbers stay numbers, so that a click on a heading sorts them."""
    numbers = [
        [float(text.replace(",", "").replace("−", "-")) for text in sentences.rounded(*limits)]
        for limits in rows[_LIMITS[:3]].to_numpy()
    ]
    cells = pd.DataFrame(numbers, rows.index, [measure.titled("estimate"), "From", "To"])
    if "among_best" in rows:
        cells["Could be the best"] = rows.among_best.map({True: "Yes", False: "No"})
    cells["Values"] = rows.n
    if rows.warnings.any():
        cells["Warnings"] = rows.warnings.str.replace("_", " ")
    return cells.reset_index(names=sentences.capital(kind))


QUESTION = Many()
