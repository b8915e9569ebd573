"""What a question is, and the answer that every surface lays out."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import tsboot_core as tb
from tsboot_core.series.prepare import Step
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences, wording
from tsboot_ui.presentation.leads import Lead
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import naming
from tsboot_ui.questions.asked import Asked, Unasked
from tsboot_ui.questions.options import Option

__all__ = ["Answer", "Asked", "Chart", "Lead", "Question", "Table", "Unasked", "WayOut"]

_MOST_FACTS = 20


@dataclass(frozen=True)
class WayOut:
    """A warning's button. It adds a ``step``, sets ``options``, or goes ``to`` another question.

    There the ``options`` are that question's. A step and a link have a label of their own.
    """

    label: str = ""
    step: Step | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    to: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)


class Question(ABC):
    """Give the attributes, ``compute``, ``headline`` and ``chart``; the rest has defaults.

    All text is plain, but for ``sources``. The methods are called only when a surface shows their part.
    """

    key: ClassVar[str]  # its module's name, in KEYS
    title: ClassVar[str]  # of its page, which is pages/Its_title.py; the forms of one question share it
    saved_as: ClassVar[str] = ""  # see ``page``
    asks: ClassVar[str]  # in a newcomer's words, for Start, links and the report
    icon: ClassVar[str] = "help"  # a Material symbol
    # Two SVG paths in a box of 60 × 40, for Start: the data in grey, then the answer in blue.
    sketch: ClassVar[tuple[str, str]] = ("M2 26l8-12 8 14 8-16 8 18 8-14 8 10 8-12", "")
    options: ClassVar[tuple[Option, ...]] = ()
    takes_files: ClassVar[bool] = False  # whether it can be about the files of ``added_files``
    better_for: ClassVar[tuple[str, ...]] = ()  # kinds of warning that link here
    undoes: ClassVar[tuple[type, ...]] = ()  # preparing steps that such a link takes back
    sources: ClassVar[str] = ""  # formulas and references, in Markdown, folded away on the page
    works: ClassVar[tuple[tuple[str, str], ...]] = ()  # an "Author year" of ``method``, and the work in full
    on_its_chart: ClassVar[str] = ""  # what a click or a drag does, if it has ``from_chart``
    example: ClassVar[tuple[tuple[str, Any], ...]] = ()  # options and values, for the test of every question

    @property
    def page(self) -> str:
        """The name under which its options are saved and linked, which never changes."""
        return self.saved_as or self.title.lower().replace(" ", "_")

    def title_for(self, analysis: Analysis) -> str:
        """The page that shows it, as its options stand."""
        return self.title

    def successor(self, analysis: Analysis) -> tuple[str, Analysis]:
        """The key of the form that the dashboard shows in its place, and the options as that one has them."""
        return self.key, analysis

    def refusal(self, analysis: Analysis) -> str:
        """Why these data cannot answer it, with a remedy; empty if they can. It must be quick."""
        if analysis.series.is_categorical:
            return "This question needs numbers, and this is a series of categories."
        return ""

    def likelihood(self, analysis: Analysis) -> float:
        """How likely it is to be what these data were brought for. The plain interval has 0.5."""
        return 0.0

    def uses_the_series(self, analysis: Analysis) -> bool:
        """False while it is about data of its own."""
        return True

    def scope(self, analysis: Analysis) -> str:
        """If it is about several of the file's series, which, as in "34 groups"; else empty."""
        return ""

    def settings(self, asked: Asked) -> tuple[str, ...]:
        """Which of "statistic", "scheme", "interval", "second_column" and "threshold" it takes.

        These get their controls, and the command line refuses the others. A statistic brings its columns.
        """
        return ()

    def schemes(self, analysis: Analysis) -> list[str]:
        """The keys of the schemes that it can use. For any other, ``asked.scheme`` is the automatic one."""
        return catalog.schemes_for(tb.Mean(), analysis.series)

    def allows_long_memory(self, asked: Asked) -> bool:
        """Whether the memory setting plays a part, as it does wherever the automatic method runs."""
        settings, chosen = self.settings(asked), asked.analysis.settings
        if "interval" in settings and chosen.interval:
            return False
        return "scheme" in settings and asked.named_scheme is None

    @abstractmethod
    def compute(self, asked: Asked) -> Any:
        """The core's ``Result``, through ``asked.call``."""

    @abstractmethod
    def headline(self, asked: Asked, result: Any) -> str:
        """What was measured, with direction, size, unit and interval. Never a p-value."""

    @abstractmethod
    def chart(self, asked: Asked, result: Any) -> Chart:
        """The one picture that goes with the headline."""

    def lead(self, asked: Asked, result: Any) -> Lead | None:
        """The number in large type above the headline, made by ``presentation.leads``."""
        return None

    def detail(self, asked: Asked, result: Any) -> str:
        """A line in smaller type under the headline. A lead says what the interval is."""
        if self.lead(asked, result):
            return ""
        return (
            f"The range in brackets is the {sentences.percent(result.confidence_level)} confidence interval."
        )

    def more(self, asked: Asked, result: Any) -> Sequence[Chart | Table]:
        """Further charts and tables, each with a heading."""
        return ()

    def reading(self, asked: Asked, result: Any) -> Sequence[str]:
        """Paragraphs on how to read the answer, for people who do no statistics."""
        return (
            "Another stretch of the same series would give a somewhat different figure, and the interval "
            "allows for that. It comes from a method designed to capture the true value about "
            f"{wording.odds(result.confidence_level)}. It does not allow for faults in how the data were "
            "collected.",
        )

    def method(self, asked: Asked, result: Any) -> str:
        """For the specialist. A report lists in full each work that this names as "Author year"."""
        return result.explanation

    def facts(self, asked: Asked, result: Any) -> dict[str, str]:
        """The numbers, with more digits than a headline has, for the terminal and the report's methods."""
        return stated(result.estimates[:_MOST_FACTS])

    def record(self, asked: Asked, result: Any) -> dict[str, Any]:
        """Keys for the JSON, beyond those that every question has."""
        return {}

    def printing(self, asked: Asked, result: Any) -> Sequence[str]:
        """The script's last lines. The result is in a variable named as the key."""
        return f"for row in {self.key}.estimates:", "    print(row.name, row.estimate, row.low, row.high)"

    def ways_out(
        self, asked: Asked, result: Any, caution: tb.Caution, usual: list[WayOut]
    ) -> Sequence[WayOut]:
        """A warning's buttons. Each must end at an answer about the same quantity.

        The ``usual`` ones are links to the questions that are ``better_for`` its kind, and its remedy.
        """
        return usual

    def has_verdict(self, asked: Asked, result: Any) -> bool:
        """False while the answer only stands in for one, so that it cannot be pinned."""
        return True

    def on_arrival(self, analysis: Analysis, caution: tb.Caution) -> dict[str, Any]:
        """The options that it takes from a warning which links here, so that it has an answer at once."""
        return {}

    def from_chart(self, asked: Asked, first: int, last: int) -> dict[str, Any]:
        """The options that a drag over these rows sets. For a click, the two are the same."""
        return {}

    def for_a_statistic(self) -> dict[str, Any]:
        """The options that a statistic on the command line implies."""
        return {}

    def later_warnings(self, asked: Asked, result: Any) -> Sequence[tb.Caution]:
        """Those that take time, which a page adds once its first screen is drawn."""
        return ()

    def is_about_one_series(self, asked: Asked) -> bool:
        """False if the answer rests on several columns, groups or runs."""
        paired = "statistic" in self.settings(asked) and asked.analysis.statistic.n_columns > 1
        return self.uses_the_series(asked.analysis) and not self.scope(asked.analysis) and not paired

    def as_section(self, analysis: Analysis) -> Analysis:
        """The analysis to answer from, in a report that another question leads."""
        return analysis

    def objections(self, asked: Asked, result: Any) -> Sequence[tb.Caution]:
        """What such a section finds against the plain interval."""
        return ()

    def answer(self, analysis: Analysis, progress: Any = None, executor: Any = None) -> Answer:
        """Raises ``InputError``; ``Unasked`` if the user has yet to choose something."""
        if reason := self.refusal(analysis):
            raise tb.InputError(reason)
        asked = Asked(self, naming.as_heard_by(self, analysis), progress, executor)
        for option in self.options:
            if option.prompt and asked.shows(option) and asked[option.name] in (None, []):
                raise Unasked(option.prompt, option)
        return Answer(self, asked, self.compute(asked))


def stated(rows: Iterable[tb.Estimate]) -> dict[str, str]:
    return {sentences.capital(row.name): sentences.in_full(row) for row in rows}


@dataclass(frozen=True, eq=False)
class Answer:
    """A question, answered. Each method is the question's own; a chart is made afresh, and may be changed."""

    question: Question
    asked: Asked
    result: Any

    @property
    def cautions(self) -> tuple[tb.Caution, ...]:
        return tuple(self.result.warnings)

    def lead(self) -> Lead | None:
        return self.question.lead(self.asked, self.result)

    def headline(self) -> str:
        return self.question.headline(self.asked, self.result)

    def detail(self) -> str:
        text, main = self.question.detail(self.asked, self.result), self.result.estimates[0]
        warned = any(caution.kind == "slow_drift" for caution in self.cautions)
        if main.drift and main.drift.matters and not warned:
            return f"{text} The interval allows for possible slow drift.".strip()
        return text.strip()

    def chart(self) -> Chart:
        return self.question.chart(self.asked, self.result)

    def more(self) -> tuple[Chart | Table, ...]:
        return tuple(self.question.more(self.asked, self.result))

    def reading(self) -> tuple[str, ...]:
        return tuple(filter(None, self.question.reading(self.asked, self.result)))

    def method(self) -> str:
        return self.question.method(self.asked, self.result)

    def facts(self) -> dict[str, str]:
        return self.question.facts(self.asked, self.result)

    def record(self) -> dict[str, Any]:
        return self.question.record(self.asked, self.result)

    def objections(self) -> tuple[tb.Caution, ...]:
        return tuple(self.question.objections(self.asked, self.result))

    def script_lines(self) -> list[str]:
        return [*self.asked.lines, *self.question.printing(self.asked, self.result)]
