"""``tsboot run``: the dashboard's analysis without a browser."""

from __future__ import annotations

import argparse
import json
import math
import sys
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tsboot_ui import questions
from tsboot_ui.cli.progress import progress_bar
from tsboot_ui.cli.run_arguments import add_arguments, flag

if TYPE_CHECKING:
    from tsboot_ui.model.analysis import Analysis
    from tsboot_ui.questions.question import Answer

__all__ = ["add_arguments", "run"]

_SAVED_WITH_SHORT_MEMORY = (
    "This analysis was saved with no allowance for slow drift, and keeps its numbers. For the default, which "
    "judges drift from the data, add --memory auto."
)


def run(args: argparse.Namespace) -> int:
    from tsboot_core import InputError
    from tsboot_core.series.prepare import event_steps
    from tsboot_ui.cli import executors
    from tsboot_ui.cli.output import print_lines
    from tsboot_ui.cli.run_analysis import analysis_from
    from tsboot_ui.questions import more_data
    from tsboot_ui.questions.asked import Unasked

    files = {kind: Path(name) for kind in ("report", "slides", "table") if (name := getattr(args, kind))}
    for name in (args.file, *args.more_files):
        _check_paths(files, Path(name))
    analysis = analysis_from(args)
    question = questions.last_asked(analysis)
    if args.margin is not None and question.key not in more_data.FORMS:
        raise InputError("--margin plays no part in this question. It is for the bootstrap of one series.")
    if args.margin is not None and not 0 < args.margin < math.inf:
        raise InputError(f"--margin is {args.margin:g}. Give a number above 0, in the headline's units.")
    try:
        with executors.executor(args) as pool, progress_bar("Resampling") as progress:
            answer = question.answer(analysis, progress, pool)
    except Unasked as unasked:
        option = unasked.option and args.flags.get(unasked.option.name)
        otherwise = "Name them after the first." if question.takes_files else "Do that in the dashboard."
        raise InputError(f"{unasked} " + (f"Give it with {option}." if option else otherwise)) from None
    _write(answer, analysis, files)
    # Only now, so that a failure is the one message on standard error.
    print_lines([f"note: {note}" for note in analysis.series.notes], sys.stderr)
    for step in event_steps(analysis.series)[:1]:
        offer = f"If each row is an event, such as an order, add --aggregate {step.period},{step.how}."
        print_lines([f"note: {offer}"], sys.stderr)
    if analysis.settings.memory == "short" and not args.memory and question.allows_long_memory(answer.asked):
        print_lines([f"note: {_SAVED_WITH_SHORT_MEMORY}"], sys.stderr)
    print_lines([f"{one.severity}: {one}" for one in answer.cautions], sys.stderr)
    plan = {} if args.margin is None else _plan(answer, args.margin)
    if args.json:
        print(json.dumps(_plain(_record(answer) | plan), indent=2))
    else:
        print_lines(_summary(answer) + (["", plan["more_data"]] if plan else []), sys.stdout)
    return 0


def _plan(answer: Answer, margin: float) -> dict[str, Any]:
    from tsboot_core import InputError
    from tsboot_ui.questions import more_data

    needed = None
    with suppress(InputError):  # the sentence says why
        needed = more_data.values_needed(answer, margin)
    return {"margin": margin, "values_needed": needed, "more_data": more_data.sentence(answer, margin)}


def _check_paths(files: dict[str, Path], data: Path) -> None:
    from tsboot_core import InputError
    from tsboot_ui.cli import output

    for kind, path in files.items():
        output.check_writable(path)
        if path.exists() and data.exists() and path.samefile(data):
            raise InputError(f"The {kind} would overwrite the data. Give it another name.")
    if len({path.resolve() for path in files.values()}) < len(files):
        raise InputError("One of the files to write would overwrite another. Give each its own name.")


def _write(answer: Answer, analysis: Analysis, files: dict[str, Path]) -> None:
    from tsboot_ui.cli import output
    from tsboot_ui.presentation.exports import csv_bytes

    makers = {"table": lambda: csv_bytes(answer.result.to_frame().reset_index())}
    if files.keys() - {"table"}:
        from tsboot_ui.report import build_report, to_html, to_slides

        with progress_bar("Writing the report") as progress:
            report = build_report(analysis, progress)
        makers |= {"report": lambda: to_html(report).encode(), "slides": lambda: to_slides(report)}
    for kind, path in files.items():
        output.write(path, makers[kind]())


def _record(answer: Answer) -> dict[str, Any]:
    asked, result = answer.asked, answer.result
    analysis, series = asked.analysis, asked.series
    numbers = ("estimate", "low", "high", "standard_error", "degrees_of_freedom")
    estimates = [{name: getattr(row, name) for name in ("name", *numbers)} for row in result.estimates]
    for record, row in zip(estimates, result.estimates, strict=True):
        record["drift"] = row.drift and {**asdict(row.drift), "matters": row.drift.matters}
    return {
        "question": answer.question.key,
        "headline": answer.headline(),
        **{name: estimates[0][name] for name in (*numbers, "drift")},
        "memory": analysis.settings.memory if answer.question.allows_long_memory(asked) else None,
        "confidence_level": result.confidence_level,
        "n_resamples": analysis.settings.n_resamples,
        "seed": analysis.settings.seed,
        "options": {one.name: asked[one.name] for one in answer.question.options if asked.shows(one)},
        **answer.record(),
        "estimates": estimates,
        "column": series.name,
        "unit": series.unit,
        "group": analysis.read().used.group,
        "n": len(series),
        "n_missing": series.n_missing,
        "steps": series.steps,
        "explanation": result.explanation,
        "notes": series.notes,
        "warnings": answer.cautions,
        "warning_kinds": [caution.kind for caution in answer.cautions],
        "warning_severities": [caution.severity for caution in answer.cautions],
    }


def _plain(value: Any) -> Any:
    """As JSON can hold it: NumPy's numbers as Python's, and null for one that is not finite."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _summary(answer: Answer) -> list[str]:
    from tsboot_ui.presentation import sentences
    from tsboot_ui.questions import long_memory

    series, settings = answer.asked.series, answer.asked.analysis.settings
    extent = sentences.extent(series) + (f"; {series.n_missing:,} missing" if series.n_missing else "")
    reading, guesses = answer.asked.analysis.read(), []
    for guess in reading.guesses:
        ((name, value),) = guess.figures["instead"].items()
        guesses.append(f"Is this right? {guess.cause} If not, add {flag(name)} {''.join(value)}")
    rows = answer.facts() | {
        "Series": answer.question.scope(answer.asked.analysis) or extent,
        "Sheet": reading.used.sheet if len(reading.sheets) > 1 else "",
        "Prepared": "; ".join(series.steps),
        "Resamples": f"{answer.record().get('n_resamples', settings.n_resamples):,}, seed {settings.seed}",
    }
    width = max(15, *map(len, rows)) + 2
    lines = [f"{name:<{width}}{text}" for name, text in rows.items() if text]
    if both := long_memory.both_answers(answer):
        lines += ["", *(line for one in both for line in (one.assumption, f"  {one.headline}"))]
    return [
        *filter(None, (str(answer.lead() or ""), answer.headline(), answer.detail())),
        *guesses,
        "",
        *lines,
    ]
