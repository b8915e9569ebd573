"""Groups of independent recordings (Peifer and others 2005, section 7)."""

from functools import cached_property
from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.questions import rejects
from tsboot_core.questions.comparing import Gap, group_gap
from tsboot_core.questions.groups import GroupTest
from tsboot_ui.presentation import quantity, sentences, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare import figures
from tsboot_ui.questions.compare.design import LIMITS, Design, prepared_lines
from tsboot_ui.questions.compare.selection import Selection, fault

_AS_PUBLISHED = {"scheme": tb.NonOverlapping("envelope"), "interval": "studentized", "as_published": True}
_WHY_INDEPENDENT = {
    "tremor": "These series are simulated: four times of day, three repeats, 30,000 values each.",
    "cut": "Here they are two stretches of one series. That is nearly so if they are long, and if the date "
    "was not picked by looking at the data.",
}


class Independent(Design):
    @staticmethod
    def compute(asked: Asked, chosen: Selection) -> tb.GroupComparison:
        labels = {name: group for name, group in chosen.labels.items() if group}
        groups = {
            group: {name: chosen.usable[name] for name in labels if labels[name] == group}
            for group in chosen.rivals
        }
        lines = [*prepared_lines(chosen, list(labels)), "recordings = {"]
        for group, members in groups.items():
            lines.append(f"    {group!r}: {{name: each[name] for name in {list(members)!r}}},")
        method = {"scheme": asked.scheme} if chosen.by == "tremor" else chosen.analysis.method
        recordings = asked.variable("recordings", groups, [*lines, "}"])
        method = _AS_PUBLISHED if chosen["as_published"] else method
        return asked.call(tb.compare_groups, recordings, chosen.statistic, **method)

    def find_gap(self) -> Gap | None:
        chosen = self.chosen
        if chosen.lacks_a_date:
            return None
        return group_gap(self.result, *chosen.pair, ratio=chosen["contrast"] == "ratio")

    @cached_property
    def left_out(self) -> dict[str, str]:
        chosen = self.chosen
        unlabelled = "It has no group. Give it one, or make a ranking, which takes any number."
        absent = {name: one for name, one in chosen.prepared.items() if not chosen.labels.get(name)}
        return {name: fault(one, chosen.statistic) or unlabelled for name, one in absent.items()}

    @property
    def base(self) -> float:
        return self.result.groups[self.gap.second].estimate if self.gap else 0.0

    def headline(self) -> str:
        result, gap = self.result, self.gap
        if gap is None:
            return f"There is no verdict until you choose a date. Here is the {self.subject} in each half."
        if gap.kind == "ratio" and self.measure.conversion in (quantity.FROM_LOG, quantity.GROWTH):
            self.subject = (
                f"{result.statistic.describe()} of the logarithms"  # their ratio is not the values'
            )
        differ = rejects(result.verdict.p_value, self.level)
        return self.gap_in_words(len(result.groups), overall=differ)

    def how(self) -> str:
        chosen, result = self.chosen, self.result
        if self.gap is None:
            return ""
        text = [
            "They are taken to be independent, although they share their times."
            if chosen.shared
            else "They share no times, so they are taken to be independent.",
            self.widening(),
            wording.about_tests(
                f"For no difference at all, {wording.p_text(result.verdict.p_value, self.level)}."
            ),
        ]
        if result.repeats:
            p = wording.p_aside(result.repeats.p_value, self.level)
            text.append(
                f"The repeats disagree{p}, so their scatter is the yardstick; the interval leaves it out."
                if result.repeats_disagree
                else f"The repeats are consistent{p}."
            )
        if self.gap.kind != chosen["contrast"]:
            text.append("A ratio needs both intervals to lie above zero, so this is the difference.")
        return " ".join(filter(None, [*text, self.absence()]))

    @cached_property
    def rows(self) -> pd.DataFrame:
        """A row for each recording, group by group, and then for each that is left out."""
        result, rows = self.result, {}
        for one in result.recordings:
            own, kinds = one.result, dict.fromkeys(warning.kind for warning in one.result.warnings)
            limits = self.measure.limits(own)
            rows[one.name if result.repeats else one.group] = (
                one.group,
                *limits,
                *limits[1:],
                own.n,
                ", ".join(kinds),
            )
        frame = pd.DataFrame.from_dict(rows, "index", columns=["group", *LIMITS, "n", "warnings"])
        frame = frame.assign(left_out="").drop(columns=[] if result.repeats else ["group"])
        if self.left_out:
            frame = pd.concat([frame, pd.DataFrame({"left_out": self.left_out, "warnings": ""})])
        return frame.rename_axis("name")

    def chart(self) -> Chart:
        return self.interval_chart(
            self.rows, f"Each line is one series' own {sentences.percent(self.level)} interval."
        )

    def more(self) -> list[Chart | Table]:
        if self.gap is None:
            return []
        rows = [
            (
                question,
                "Yes" if rejects(test.p_value, self.level) else "No clear sign",
                wording.p_number(test.p_value, self.level),
                _test_text(test),
            )
            for question, test in self._tests().items()
        ]
        tests = Table(
            pd.DataFrame(rows, columns=["Question", "Answer", "p-value", "Test"]), "tests", "The tests"
        )
        parts = [tests, *self.table(self.rows)]
        if fitted := [(one.fit, one.name) for one in self.result.recordings if one.fit]:
            fit, name = max(fitted, key=lambda pair: pair[0].distance)
            caption = (
                f"The worst fit is for {name}: a χ² with {sentences.number(fit.degrees_of_freedom)} degrees "
                f"of freedom, nowhere further than {sentences.percent(fit.distance, 1)} from the resamples."
            )
            heading = "How well a χ² fits the resampled variances"
            parts.append(Chart(figures.chi_square(fit), caption, "chi-square fit", heading, technical=True))
        return parts

    def reading(self) -> list[str]:
        why = "Series measured at the same times often are not." * self.chosen.shared
        why = _WHY_INDEPENDENT.get(self.chosen.by, why)
        return [
            f"The comparison assumes that the series are independent of one another. {why}".strip(),
            wording.p_meaning("the groups were alike", self.level),
        ]

    def facts(self, usual: dict[str, str]) -> dict[str, str]:
        tests = self._tests() if self.gap else {}
        return usual | {
            question: f"{wording.p_text(test.p_value, self.level)}, {_test_text(test)}"
            for question, test in tests.items()
        }

    def record(self) -> dict[str, Any]:
        verdict = self.gap and self.result.verdict
        return {"p_value": verdict and verdict.p_value, "test": verdict and verdict.name}

    def printing(self, name: str) -> list[str]:
        tests = (
            ("between_groups", "repeats", "against_repeats") if self.result.repeats else ("between_groups",)
        )
        pair = ", ".join(map(repr, self.chosen.pair))
        return [
            *super().printing(name),
            f"print({', '.join(f'{name}.{test}.p_value' for test in tests)})",
            "from tsboot_core.questions.comparing import group_gap",
            f"gap = group_gap({name}, {pair}, ratio={self.chosen['contrast'] == 'ratio'})",
            "print(gap.estimate, gap.low, gap.high)",
        ]

    def _tests(self) -> dict[str, GroupTest]:
        result = self.result
        tests = {
            "Do any two series differ?": result.any_effect if result.repeats else None,
            "Do the groups differ?": result.between_groups,
            "Do the repeats disagree?": result.repeats,
            "Do groups differ more than repeats?": result.against_repeats,
        }
        return {question: test for question, test in tests.items() if test}


def _test_text(test: GroupTest) -> str:
    freedoms = ", ".join(f"{freedom:.0f}" for freedom in test.degrees_of_freedom)
    return f"{test.name}({freedoms}) = {sentences.number(test.statistic)}"
