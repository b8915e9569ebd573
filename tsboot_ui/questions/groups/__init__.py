"""Whether a statistic differs between groups of independent recordings."""

from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core.questions import rejects
from tsboot_core.questions.groups import GroupComparison, GroupTest
from tsboot_core.statistics import LOG
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences, wording
from tsboot_ui.questions.groups import figures, recordings, words
from tsboot_ui.questions.options import Choice, Switch, Time
from tsboot_ui.questions.question import Asked, Chart, Question, Table

SOURCES = r"""
Each recording is bootstrapped on its own (Peifer and others, 2005, section 7). With its estimate $y_i$ and
standard error $s_i$, on the log scale for a spread and on Fisher's $z$ for a correlation, a test compares
$\sum_i (y_i - \bar y)^2 / s_i^2$ with a $\chi^2$ distribution: over all recordings, over the groups' means,
and within the groups. The last test is the ordinary analysis of variance, which needs no $s_i$, and is the
one to trust when the repeats disagree.

The paper takes $s_i$ from a $\chi^2$ fitted to the resampled variances, and treats it as exact. **On short
recordings that rejects a true hypothesis too often**, so here the tests are Welch's, with the degrees of
freedom that the width of each studentised 95% interval implies. The interval for a difference or a ratio adds
the two groups' margins in quadrature.
"""
_UNSTEADY = ("trend", "wander", "shift", "season")
_OF_TREMOR = ("variance", "standard_deviation", "mean")
_INDEPENDENCE = {
    "tremor": "These series are simulated: four times of day, three repeats, 30,000 values each.",
    "cut": "Here they are two stretches of one series. That is nearly so if they are long, and if the date "
    "was not picked by looking at the data.",
    "columns": "Columns measured at the same times often are not: then compare them as a pair instead.",
    "groups": "Groups measured at the same times often are not: then analyse their difference instead.",
    "files": "",
}


def _names(asked: Asked) -> list[str]:
    return list(recordings.groups(asked.analysis))


def _statistic(asked: Asked) -> Any:
    tremor = asked["source"] == "tremor"
    return catalog.make_statistic(asked["statistic"]) if tremor else asked.analysis.statistic


def _lacks_a_date(asked: Asked) -> bool:
    return asked["source"] == "cut" and asked["cut"] is None


def _has_pair(asked: Asked) -> bool:
    return not (_lacks_a_date(asked) or recordings.lacks_files(asked.analysis))


class Groups(Question):
    key, title, icon = "groups", "Compare", "compare_arrows"
    saved_as = "compare_groups"
    asks = "Which is higher, or better?"
    sketch = "M30 2v36", "M6 8h16M14 5v6M18 20h18M27 17v6M38 32h18M47 29v6"
    sources = SOURCES
    better_for = ("runs_disagree",)
    example = (("cut", "2006-01-01"),)
    options = (
        Choice(
            "source",
            "Compare",
            choices=lambda asked: {
                key: recordings.SOURCES[key] for key in recordings.sources(asked.analysis)
            },
            default=lambda asked: recordings.default_source(asked.analysis),
            help="A file with several columns, or with a group column, offers those too.",
        ),
        Choice(
            "statistic",
            "Statistic",
            choices={key: catalog.STATISTICS[key].label for key in _OF_TREMOR},
            help="For the tremor study.",
            shown=lambda asked: asked["source"] == "tremor",
        ),
        Time("cut", "The second part starts at", shown=lambda asked: asked["source"] == "cut"),
        Choice(
            "group",
            "Set this group",
            choices=lambda asked: [name for name in _names(asked) if name != asked["against"]],
            shown=lambda asked: _has_pair(asked) and len(_names(asked)) > 2,
        ),
        Choice("against", "Against", choices=_names, shown=_has_pair),
        Choice(
            "contrast",
            "As a",
            choices={"difference": "Difference", "ratio": "Ratio"},
            default=lambda asked: "ratio" if _statistic(asked).scale is LOG else "difference",
            shown=_has_pair,
        ),
        Switch(
            "as_published",
            "As published",
            help="Studentised non-overlapping blocks of the envelope's length, and χ² tests.",
            more=True,
        ),
    )

    def title_for(self, analysis: Analysis) -> str:
        return "Change" if recordings.source(analysis) == "cut" else self.title

    def refusal(self, analysis: Analysis) -> str:
        return ""

    def likelihood(self, analysis: Analysis) -> float:
        return 0.4 if len(analysis.read().groups) > 1 else 0.1

    def uses_the_series(self, analysis: Analysis) -> bool:
        return recordings.source(analysis) != "tremor"

    def settings(self, asked: Asked) -> tuple[str, ...]:
        if asked["source"] == "tremor":
            return ()
        return ("statistic",) if asked["as_published"] else ("statistic", "scheme", "interval")

    def allows_for_drift(self, asked: Asked) -> bool:
        return not asked["as_published"] and (asked["source"] == "tremor" or super().allows_for_drift(asked))

    def schemes(self, analysis: Analysis) -> list[str]:
        return catalog.schemes_for(analysis.statistic, analysis.series)

    def compute(self, asked: Asked) -> GroupComparison:
        analysis = asked.analysis
        method = analysis.method
        if asked["as_published"]:
            method = {
                "scheme": tb.NonOverlapping("envelope"),
                "interval": "studentized",
                "as_published": True,
            }
        elif asked["source"] == "tremor":
            method = {"scheme": asked.scheme}
        found = asked.variable("recordings", recordings.groups(analysis), recordings.script_lines(analysis))
        return asked.call(tb.compare_groups, found, _statistic(asked), **method)

    def headline(self, asked: Asked, result: GroupComparison) -> str:
        if _lacks_a_date(asked):
            subject = words.as_computed(asked, result)
            return (
                f"There is no verdict until you choose a date. For now, here is the {subject} in each half."
            )
        subject, count = words.subject(asked, result), len(result.groups)
        between = "between the two groups" if count == 2 else f"among the {count} groups"
        verdict = f"There is no clear sign that the {subject} differs"
        if words.is_close_call(asked, result):
            verdict = f"It is a close call whether the {subject} differs"
        elif rejects(result.verdict.p_value, result.confidence_level):
            verdict = f"The {subject} really differs"
        if any(caution.kind in _UNSTEADY for caution in result.warnings):
            verdict = f"The data are not steady within every group, so take this with care. {verdict}"
        joint = ":" if count == 2 else ". For one pair,"
        return f"{verdict} {between}{joint} {words.contrast_in_words(asked, result)}."

    def detail(self, asked: Asked, result: GroupComparison) -> str:
        if _lacks_a_date(asked):
            return ""
        level = result.confidence_level
        text = [
            super().detail(asked, result),
            f"For no difference, {wording.p_text(result.verdict.p_value, level)}.",
        ]
        if result.repeats:
            p, disagree = wording.p_text(result.repeats.p_value, level), result.repeats_disagree
            text.append(
                f"The repeats disagree ({p}), so their scatter is the yardstick; the interval leaves it out."
                if disagree
                else f"The repeats are consistent ({p})."
            )
        elif words.is_close_call(asked, result):
            text.append("The test and the interval fall on different sides.")
        return " ".join([*text, recordings.absence(asked.analysis)]).strip()

    def chart(self, asked: Asked, result: GroupComparison) -> Chart:
        ranked = sorted(result.groups.items(), key=lambda item: item[1].estimate)
        lowest, highest = (
            f"“{name}” ({sentences.rounded(group.estimate, group.low, group.high)[0]})"
            for name, group in (ranked[0], ranked[-1])
        )
        caption = (
            f"Each line shows one {sentences.percent(result.confidence_level)} interval. The lowest group is "
            f"{lowest}, the highest {highest}."
            + (" Values are fractions: 0.01 is 1%." if words.in_fractions(asked) else "")
        )
        rows = [
            (one.group, one.name, one.result.n, one.result.estimate, one.result.low, one.result.high)
            for one in result.recordings
        ]
        numbers = pd.DataFrame(rows, columns=["group", "recording", "n", "estimate", "low", "high"])
        figure = figures.forest(result, sentences.capital(words.as_computed(asked, result)))
        return Chart(figure, caption, "groups", numbers=numbers)

    def more(self, asked: Asked, result: GroupComparison) -> list[Chart | Table]:
        if _lacks_a_date(asked):
            return []
        kind, contrast = words.chosen_contrast(asked, result)
        neutral, sign = (1.0, "÷") if kind == "ratio" else (0.0, "−")
        caption = (
            f"The interval {'excludes' if wording.is_clear(contrast, neutral) else 'includes'} {neutral:g}."
        )
        if kind != asked["contrast"]:
            caption = f"A ratio needs both intervals to lie above zero, so this is the difference. {caption}"
        figure = figures.contrast(contrast, f"{asked['group']} {sign} {asked['against']}", neutral)
        rows = [
            (
                question,
                "Yes" if rejects(test.p_value, result.confidence_level) else "No clear sign",
                wording.p_number(test.p_value, result.confidence_level),
                _test_text(test),
            )
            for question, test in _tests(result).items()
        ]
        tests = pd.DataFrame(rows, columns=["Question", "Answer", "p-value", "Test"])
        parts: list[Chart | Table] = [
            Chart(figure, caption, kind, "By how much?"),
            Table(tests, "tests", "The tests"),
        ]
        if absent := recordings.left_out(asked.analysis):
            cells = pd.DataFrame(absent.items(), columns=["Series", "Reason"])
            parts.append(Table(cells, "recordings left out", "Left out"))
        if fitted := [(recording.fit, recording.name) for recording in result.recordings if recording.fit]:
            fit, name = max(fitted, key=lambda pair: pair[0].distance)
            caption = (
                f"The worst fit is for {name}: a χ² with {sentences.number(fit.degrees_of_freedom)} degrees "
                f"of freedom, nowhere further than {sentences.percent(fit.distance, 1)} from the resamples."
            )
            heading = "How well a χ² fits the resampled variances"
            parts.append(Chart(figures.chi_square(fit), caption, "chi-square fit", heading, technical=True))
        return parts

    def reading(self, asked: Asked, result: GroupComparison) -> list[str]:
        return [
            "The comparison assumes that the series are independent of one another. "
            + _INDEPENDENCE[asked["source"]],
            wording.p_meaning("the groups were alike", result.confidence_level),
        ]

    def method(self, asked: Asked, result: GroupComparison) -> str:
        return f"{result.explanation} The comparison follows Peifer and others 2005."

    def facts(self, asked: Asked, result: GroupComparison) -> dict[str, str]:
        tests = {} if _lacks_a_date(asked) else _tests(result)
        return super().facts(asked, result) | {
            question: f"{wording.p_text(test.p_value, result.confidence_level)}, {_test_text(test)}"
            for question, test in tests.items()
        }

    def record(self, asked: Asked, result: GroupComparison) -> dict[str, Any]:
        if _lacks_a_date(asked):
            return {"p_value": None, "test": None, "contrast": None}
        kind, contrast = words.chosen_contrast(asked, result)
        numbers = {name: getattr(contrast, name) for name in ("estimate", "low", "high")}
        pair = {"kind": kind, "group": asked["group"], "against": asked["against"], **numbers}
        test = {"p_value": result.verdict.p_value, "test": result.verdict.name}
        return {**test, "contrast": pair, "left_out": recordings.left_out(asked.analysis)}

    def printing(self, asked: Asked, result: GroupComparison) -> list[str]:
        tests = ("between_groups", "repeats", "against_repeats") if result.repeats else ("between_groups",)
        kind = words.chosen_contrast(asked, result)[0]
        return [
            *super().printing(asked, result),
            f"print({', '.join(f'groups.{test}.p_value' for test in tests)})",
            f"pair = groups.{kind}({asked['group']!r}, {asked['against']!r})",
            "print(pair.estimate, pair.low, pair.high)",
        ]

    def as_section(self, analysis: Analysis) -> Analysis:
        """About the series unless the tremor study was asked for, and about its halves unless it was cut."""
        if recordings.source(analysis) == "tremor" and analysis.option(self.page, "source") != "tremor":
            analysis = analysis.with_options(self.page, source="cut")
        return recordings.cut_in_half(analysis) if _lacks_a_date(Asked(self, analysis)) else analysis


def _tests(result: GroupComparison) -> dict[str, GroupTest]:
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


QUESTION = Groups()
