"""One statistic from all the runs of a process: chains, repeats or simulations."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.reading import looks_like_runs, named_as_runs
from tsboot_ui.model import added_files
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning, wording
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.questions import members, script
from tsboot_ui.questions.asked import Unasked
from tsboot_ui.questions.options import Choice, Several
from tsboot_ui.questions.question import Asked, Chart
from tsboot_ui.questions.target import Target, judging
from tsboot_ui.questions.target.judging import Judged

SOURCES = r"""
The statistic is computed on the values of all runs together, and no block or lagged pair crosses from one
run into the next. If the runs differ by more than their own memory explains, the automatic method widens the
interval by that difference. A statistic that depends on the length, such as a worst drawdown, is averaged
over the runs.

Disagreement is tested on the statistic itself, and on the ranks of the values and of their distances from the
median, as in the $\hat R$ of Vehtari and others (2021).
"""
_MOST_DRAWN = 8


def _usual_runs(asked: Asked) -> list[str]:
    """Empty where every one is a run, or none is known to be."""
    names = members.names(asked)
    runs = named_as_runs(names) if asked["by"] == "column" else []
    return runs if len(runs) < len(names) else []


_ONLY = Several(
    "only",
    "Runs to pool",
    choices=members.names,
    default=_usual_runs,
    empty="All",
    help="Left empty, it takes every file or group, or the columns that are named as runs: chain1, chain2.",
)


class Pooled(Target):
    key, title, icon = "runs", "Bootstrap", "merge"
    saved_as = "pool_runs"
    asks = "What do the runs say together?"
    sources = SOURCES
    takes_files = True
    example = (("by", "column"), ("only", ("level", "other")))
    options = (
        Choice(
            "by",
            "A run is",
            choices=lambda asked: {kind: f"Each {kind}" for kind in members.kinds(asked.analysis)},
            help="Each file, each group or each column.",
            note=members.fixed,
            shown=members.has_choice,
        ),
        _ONLY,
        judging.OPTIONS[0],
        replace(judging.OPTIONS[1], more=True),
    )

    def refusal(self, analysis: Analysis) -> str:
        if members.kinds(analysis):
            return ""
        return "Pooling needs several runs. Give a file or a column for each, or a file with a run column."

    def likelihood(self, analysis: Analysis) -> float:
        files = [analysis.source.name, *added_files.added(analysis)]
        return 0.9 if looks_like_runs(analysis.read()) or named_as_runs(files) else 0.0

    def scope(self, analysis: Analysis) -> str:
        return members.scope(self, analysis)

    def data(self, asked: Asked) -> tb.Runs:
        runs, lines = _runs(asked), members.chosen(asked)[1]
        if asked.analysis.steps:
            steps = script.steps_argument(asked.analysis)
            lines.append(f"each = {{name: tb.prepare(run, {steps}) for name, run in each.items()}}")
        return asked.variable("all_runs", runs, [*lines, "all_runs = tb.Runs(each)"])

    def judged(self, asked: Asked, result: tb.BootstrapResult) -> Judged:
        return Judged.of(result, members.measure(asked), asked["null"])

    def headline(self, asked: Asked, result: tb.BootstrapResult) -> str:
        names = _pooled_names(asked, result)
        over = sentences.count(len(names), "run") if all(map(_is_numbered, names)) else wording.some(names)
        text = f"Pooled over {over}, {self.judged(asked, result).finding()}"
        if any(warning.kind == "runs_disagree" for warning in result.warnings):
            text += " But the runs disagree, so take this with care."
        return text

    def chart(self, asked: Asked, result: tb.BootstrapResult) -> Chart:
        judged, analysis, runs = self.judged(asked, result), asked.analysis, _runs(asked)
        quantity, rows = judged.quantity, []

        def row(label: str, data: tb.Series | tb.Runs, style: theme.Style) -> intervals.Row:
            found = result
            if data is not runs or judged.one_sided:
                found = cached(
                    tb.bootstrap, data, result.statistic, **analysis.method, **analysis.settings.resampling
                )
            return intervals.Row(label, *quantity.limits(found), style)

        for label, run in _drawn(runs).items():
            with suppress(tb.InputError):
                rows.append(row(label, run, theme.Style(theme.MUTED, "solid", "circle")))
        caption = "Each grey bar is one run by itself, and the blue one is all of them together."
        if len(rows) < len(runs.names):
            caption += f" Of the {len(runs.names):,} runs, {len(rows)} are drawn."
        if judged.one_sided:
            caption += " These intervals have both limits."
        rows.insert(0, row("All together", runs, theme.nth_style(0)))
        title = quantity.titled(quantity.term)
        figure = intervals.forest(rows, title, reference=judged.target, reference_label=judged.mark)
        return Chart(figure, caption, "runs")

    def more(self, asked: Asked, result: tb.BootstrapResult) -> list[Chart]:
        drawn = _drawn(_runs(asked))
        if asked.series.is_categorical:
            return []
        traces = []
        for place, (label, run) in enumerate(drawn.items()):
            x, y = thinning.thin(np.arange(1, len(run) + 1), run.values, thinning.MAX_POINTS // len(drawn))
            traces.append(
                marks.curve(x, y, escaping.plotly(label), theme.nth_style(place).colour, 1, opacity=0.75)
            )
        figure = marks.figure(traces, "Step within the run", "Value", height=300)
        caption = "Runs of one process that have settled wander over the same range."
        return [Chart(figure, caption, "traces", "The runs, one over another")]

    def reading(self, asked: Asked, result: tb.BootstrapResult) -> list[str]:
        return [
            "Pooling takes the runs to be independent repeats of one process. If they stand for different "
            "things, such as sites or products, compare them instead.",
            *self.judged(asked, result).reading(),
        ]

    def facts(self, asked: Asked, result: tb.BootstrapResult) -> dict[str, str]:
        pooled = f"{sentences.count(len(_pooled_names(asked, result)), 'run')}, {result.n:,} values in all"
        return {**super().facts(asked, result), "Pooled": pooled}

    def record(self, asked: Asked, result: tb.BootstrapResult) -> dict[str, Any]:
        runs = _runs(asked)
        lengths = dict(zip(runs.names, map(len, runs.series), strict=True))
        return {**super().record(asked, result), "runs": lengths}


def _pooled_names(asked: Asked, result: tb.BootstrapResult) -> list[str]:
    copies = [name for one in result.warnings if one.kind == "repeated_run" for name in one.subjects]
    return [name for name in _runs(asked).names if name not in copies]


def _runs(asked: Asked) -> tb.Runs:
    each = members.chosen(asked)[0]
    if asked["by"] == "column" and not asked["only"] and named_as_runs(list(each)) != list(each):
        raise Unasked(
            "These columns may measure different things. Choose those that are runs of one process.", _ONLY
        )
    if len(each) < 2:
        raise Unasked("Pooling needs two runs or more. Choose another.", _ONLY)
    runs = tb.Runs(each)
    return cached(_prepared, runs, asked.analysis.steps) if asked.analysis.steps else runs


def _prepared(runs: tb.Runs, steps: Any) -> tb.Runs:
    prepared = {}
    for name, run in zip(runs.names, runs.series, strict=True):
        try:
            prepared[name] = tb.prepare(run, steps)
        except tb.InputError as error:
            raise tb.InputError(f"In “{name}”: {error}") from error
    return tb.Runs(prepared)


def _is_numbered(name: str) -> bool:
    return name.removeprefix("run ").isdigit()


def _drawn(runs: tb.Runs) -> dict[str, tb.Series]:
    """The first few, by their labels."""
    named = list(zip(runs.names, runs.series, strict=True))[:_MOST_DRAWN]
    return {f"run {name}" if name.isdigit() else name: run for name, run in named}


QUESTION = Pooled()
