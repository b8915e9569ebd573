"""An interval for each of many series, and the widest gap among them or those that could be the best."""

from functools import cached_property
from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.comparing import Gap, ranked_gap
from tsboot_ui.model.cache import digest, shared
from tsboot_ui.presentation import leads, sentences, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import script
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare.design import LIMITS, Design
from tsboot_ui.questions.compare.selection import Selection


class Ranking(Design):
    @staticmethod
    def compute(asked: Asked, chosen: Selection) -> tb.ManySeries:
        each, steps = asked.variable("each", *chosen.source()), None
        if chosen.steps:
            line = f"steps = {script.steps_argument(chosen.applied[0])}"
            steps = asked.variable("steps", list(chosen.steps), [line])
        options = {"best": _direction(chosen), "steps": steps, "actual": chosen.actual, "loss": chosen.loss}
        return asked.call(tb.bootstrap_each, each, chosen.statistic, **options, **chosen.analysis.method)

    def find_gap(self) -> Gap | None:
        chosen, each = self.chosen, self.chosen.source()[0]
        if _direction(chosen) or len(self.result.together) < 2:
            return None
        options = {**self._gap_options(), "steps": chosen.steps, **chosen.analysis.settings.resampling}
        key = digest(ranked_gap, list(each.items()), chosen.pair, options, chosen.analysis.settings)
        return shared.get(key, lambda: ranked_gap(self.result, each, *chosen.pair, **options))

    def _gap_options(self) -> dict[str, Any]:
        return {"one_table": self.chosen.by == "column", "scheme": self.chosen.analysis.method["scheme"]}

    @cached_property
    def left_out(self) -> dict[str, str]:
        return dict(self.result.left_out)

    @property
    def base(self) -> float:
        return self.result[self.gap.second].estimate if self.gap else 0.0

    @property
    def leader(self) -> str:
        estimates = self.rows.estimate
        return estimates.idxmin() if _direction(self.chosen) == "lowest" else estimates.idxmax()

    def lead(self) -> leads.Lead | None:
        if self.gap:
            return super().lead()
        leader, best = self.leader, f"{_direction(self.chosen) or ''} {self.measure.term}".strip()
        title = (
            f"“{leader}” has the {best}"
            if len(self.result.best) < 2
            else f"No one {self.noun} clearly has the {best}"
        )
        found = tb.Estimate("", *self.rows.loc[leader, LIMITS[:3]])
        return leads.lead(found, self.level, title, self.measure.unit, per=self.measure.per)

    def headline(self) -> str:
        result, direction, rows = self.result, _direction(self.chosen), self.rows.dropna(subset="estimate")
        if self.gap:
            return self.gap_in_words(len(rows))
        leader = self.leader
        estimate, low, high = rows.loc[leader, LIMITS[:3]]
        size = wording.size(estimate, low, high, self.measure.unit, per=self.measure.per)
        among, rivals = (
            sentences.count(len(rows), self.noun),
            [name for name in result.best if name != leader],
        )
        if len(rows) == 1:
            return f"The {self.subject} for “{leader}” is {size}."
        if not rivals:
            return f"Of {among}, “{leader}” clearly has the {direction} {self.subject}: {size}."
        who = wording.some(rivals) if len(rivals) <= 4 else f"{len(rivals):,} others"
        return (
            f"Of {among}, “{leader}” shows the {direction} {self.subject}, {size}, but {who} cannot be ruled "
            f"out."
        )

    def how(self) -> str:
        chosen = self.chosen
        text = [
            "They share their times, so they are ranked, and set against each other time by time."
            if chosen.shared
            else "They share no times, and are ranked by their own intervals.",
            self.widening(),
        ]
        if len(chosen.names) < len(chosen.offered) - bool(chosen.actual):
            text.append(f"These are {len(chosen.names):,} of the {len(chosen.offered):,} {self.noun}s.")
        return " ".join(filter(None, text))

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The result's table in the reader's units and order. Series that have no interval come last."""
        rows = self.result.to_frame().drop(columns=["standard_error", "degrees_of_freedom"])
        rows[LIMITS] = self.measure.conversion.apply(rows[LIMITS])
        keys = {
            "value": rows.estimate if _direction(self.chosen) == "lowest" else -rows.estimate,
            # So that "site 2" comes before "site 10".
            "name": rows.index.str.casefold().str.replace(
                r"\d+", lambda found: found[0].zfill(20), regex=True
            ),
            "width": rows.high - rows.low,
            "file": range(len(rows)),
        }
        ordered = rows.assign(absent=rows.estimate.isna(), key=keys[self.chosen["sort"]])
        return ordered.sort_values(["absent", "key"]).drop(columns=["absent", "key"])

    def chart(self) -> Chart:
        caption = (
            "The thin lines hold for all the series at once. The thick part is for one chosen beforehand."
        )
        return self.interval_chart(self.rows, caption)

    def more(self) -> list[Chart | Table]:
        return self.table(self.rows)

    def reading(self) -> list[str]:
        odds = wording.odds(self.level)
        return [
            "Among many series, some come out high or low by luck. The intervals are widened for that: the "
            f"method is designed so that all of them hold their true values about {odds}.",
            f"Likewise the true best should be among those that are not ruled out at least {odds}."
            * bool(self.result.best),
            "Two that move together can differ clearly although their intervals overlap."
            * self.chosen.shared,
        ]

    def facts(self, usual: dict[str, str]) -> dict[str, str]:
        facts = {}
        for row in self.rows.itertuples():
            text = row.left_out or sentences.in_full(row)
            facts[f"“{row.Index}”"] = f"{text}; could be the best" if row.Index in self.result.best else text
        return facts

    def record(self) -> dict[str, Any]:
        frame = self.result.to_frame().reset_index().astype(object)
        return {
            "best": self.result.best or None,
            "series": frame.where(frame.notna(), None).to_dict("records"),
        }

    def printing(self, name: str) -> list[str]:
        lines = [f"print({name}.to_frame().to_string())"]
        if not self.gap:
            return lines
        steps = ["steps=steps"] if self.chosen.steps else []
        arguments = [
            name,
            "each",
            *map(repr, self.chosen.pair),
            *steps,
            *script.keywords(**self._gap_options()),
        ]
        return [
            *lines,
            "from tsboot_core.questions.comparing import ranked_gap",
            script.call("gap", "ranked_gap", *arguments, "**settings"),
            "print(gap.estimate, gap.low, gap.high)",
        ]


def _direction(chosen: Selection) -> str | None:
    return "lowest" if chosen.loss else None if chosen["best"] == "none" else chosen["best"]
