"""What every design of comparison gives, and the wording, chart and table that they share."""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import cached_property
from typing import Any

import pandas as pd

from tsboot_core.questions.comparing import Gap
from tsboot_ui.presentation import leads, sentences, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import script
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare import figures
from tsboot_ui.questions.compare.selection import Selection, fault

LIMITS = ["estimate", "low", "high", "low_alone", "high_alone"]
_MOST_REASONS = 2


class Design(ABC):
    """One way to compare, with its result. A new one goes into ``DESIGNS``, and the selection names it."""

    def __init__(self, chosen: Selection, result: Any) -> None:
        self.chosen, self.result, self.level = chosen, result, result.confidence_level
        self.measure = chosen.measure
        self.subject = self.measure.name.removeprefix("long-run ")
        self.noun = (
            chosen.by if chosen.by in ("column", "file") and chosen.design != "independent" else "group"
        )

    @staticmethod
    @abstractmethod
    def compute(asked: Asked, chosen: Selection) -> Any:
        """The core's result, through ``asked.call``."""

    @abstractmethod
    def headline(self) -> str: ...

    @abstractmethod
    def how(self) -> str:
        """Which design this is and why, and what else the reader needs beside the headline."""

    @abstractmethod
    def reading(self) -> list[str]: ...

    @abstractmethod
    def record(self) -> dict[str, Any]: ...

    @abstractmethod
    def chart(self) -> Chart: ...

    @abstractmethod
    def more(self) -> list[Chart | Table]: ...

    @abstractmethod
    def find_gap(self) -> Gap | None:
        """The gap that the headline quotes, if it quotes one."""

    @cached_property
    def gap(self) -> Gap | None:
        return self.find_gap()

    def facts(self, usual: dict[str, str]) -> dict[str, str]:
        return usual

    def printing(self, name: str) -> list[str]:
        return [f"for row in {name}.estimates:", "    print(row.name, row.estimate, row.low, row.high)"]

    @cached_property
    def left_out(self) -> dict[str, str]:
        """Each series that is not compared, with the reason."""
        chosen = self.chosen
        unusable = {name: one for name, one in chosen.prepared.items() if name not in chosen.usable}
        return {name: fault(one, chosen.statistic) for name, one in unusable.items()}

    def absence(self) -> str:
        by_reason: dict[str, list[str]] = {}
        for name, reason in self.left_out.items():
            by_reason.setdefault(reason, []).append(name)
        if not by_reason:
            return ""
        causes = [f"{wording.some(names)}: {reason}" for reason, names in by_reason.items()]
        causes = causes if len(causes) <= _MOST_REASONS else ["The table has the reasons."]
        return " ".join([f"Left out {len(self.left_out):,} of {len(self.chosen.names):,}.", *causes])

    @property
    def base(self) -> float:
        """The value of the gap's second member."""
        raise NotImplementedError

    def lead(self) -> leads.Lead | None:
        if (gap := self.gap) is None:
            return None
        first, second = f"“{gap.first}”", f"“{gap.second}”"
        unclear = f"No clear difference between {first} and {second}"
        if gap.kind == "ratio":
            shown = leads.lead(gap, self.level, "", "times", beside=1.0)
            title = f"{first} has {shown.amount} the {self.measure.term} of {second}"
        else:
            steps, unit = self.measure.gap(gap, self.base)
            shown = leads.lead(steps, self.level, "", unit, per=self.measure.per, signed=True)
            title = f"{first} is {shown.size} {'higher' if steps.estimate > 0 else 'lower'} than {second}"
            if not self.chosen.statistic.is_level or self.chosen.loss:
                title += f" in {self.measure.term}"
        return replace(shown, title=title if gap.is_clear else unclear)

    def gap_in_words(self, count: int, *, overall: bool | None = None) -> str:
        """``overall`` is a test's verdict that some of ``count`` differ."""
        gap, per = self.gap, self.measure.per
        assert gap is not None
        first, second = f"“{gap.first}”", f"“{gap.second}”"
        if gap.kind == "ratio":
            size = wording.size(gap.estimate, gap.low, gap.high, "times", beside=1.0)
            words = f"is {size} as high for {first} as for {second}"
        elif gap.is_clear:
            steps, unit = self.measure.gap(gap, self.base)
            up, down = (f"is {word} for {first} than for {second} by" for word in ("higher", "lower"))
            words = wording.movement(steps, up, down, unit, per=per)
        else:
            steps, unit = self.measure.gap(gap, self.base)
            size = wording.either_way(steps, "{} lower", "{} higher", unit, per=per)
            words = f"could be {size} for {first} than for {second}"
        among = f"among the {count:,} {self.noun}s"
        is_widest = gap.n_pairs > 1 and self.chosen.pair == (None, None)
        overall = overall if count == 2 or is_widest else None
        if is_widest and not gap.is_widest and overall is not False:
            return f"The {self.subject} {words}. The widest gap {among} is another, too uncertain to call."
        if overall is not None and overall != gap.is_clear:
            verdict = f"It is a close call whether the {self.subject} differs"
            verdict = f"The {self.subject} differs" if overall and is_widest else verdict
        elif gap.is_clear:
            return f"The {self.subject} {words}{f', the widest gap {among}' * is_widest}."
        else:
            verdict = f"There is no clear difference in the {self.subject}"
        where = "At the widest gap" if gap.is_widest else "In one pair"
        return f"{verdict} {among}. {where}, it {words}." if is_widest else f"{verdict}: it {words}."

    def widening(self) -> str:
        n_pairs = self.gap.n_pairs if self.gap else 1
        return f"The interval is widened for picking one of {n_pairs:,} pairs." * (n_pairs > 1)

    def interval_chart(self, rows: pd.DataFrame, caption: str) -> Chart:
        """``rows`` are as ``ManySeries.to_frame`` gives them, in the reader's units and order."""
        drawn = rows.dropna(subset="estimate")
        figure = figures.forest(
            drawn, self.measure.titled(self.subject), upright=len(drawn) > figures.MOST_ROWS
        )
        caption += " An arrow marks a line that runs off the chart." * figures.cuts_a_line(drawn)
        return Chart(figure, caption, "intervals", numbers=rows.reset_index())

    def table(self, rows: pd.DataFrame) -> list[Chart | Table]:
        """Every series has a row. Numbers stay numbers, so that a click on a heading sorts them."""
        numbers = [sentences.rounded_numbers(*limits) for limits in rows[LIMITS[:3]].to_numpy(float)]
        cells = pd.DataFrame(numbers, rows.index, [self.measure.titled("estimate"), "From", "To"])
        if "group" in rows:
            cells.insert(0, "Group", rows.group)
        if "among_best" in rows:
            cells["Could be the best"] = rows.among_best.map({True: "Yes", False: "No"})
        cells["Values"] = rows.n.astype("Int64")
        texts = {"Warnings": rows.warnings.str.replace("_", " "), "Why it is left out": rows.left_out}
        cells = cells.assign(**{heading: column for heading, column in texts.items() if column.any()})
        parts: list[Chart | Table] = [Table(cells.reset_index(names="Series"), "table", "The numbers")]
        if len(drawn := rows.dropna(subset="estimate")) > figures.MOST_ROWS:
            figure = figures.forest(drawn, self.measure.titled(self.subject))
            caption, heading = "The same intervals, each with its name.", "The chart as a long list"
            parts.append(Chart(figure, caption, "forest", heading, rows.reset_index(), technical=True))
        return parts


def prepared_lines(chosen: Selection, names: list[str]) -> list[str]:
    """The script that leaves these series, prepared, in ``each``."""
    lines = chosen.source()[1]
    if chosen.steps:
        steps = script.steps_argument(chosen.applied[0])
        lines.append(f"each = {{name: tb.prepare(each[name], {steps}) for name in {names!r}}}")
    return lines
