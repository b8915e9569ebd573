"""From the options of ``tsboot run`` to the same ``Analysis`` that the dashboard holds."""

import argparse
import sys
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from tsboot_core import InputError
from tsboot_core.reading import load_bytes
from tsboot_core.series.prepare import STEPS, Divide, Step, Window, step_from_dict
from tsboot_ui import questions
from tsboot_ui.cli import output
from tsboot_ui.cli.run_arguments import READING, REPORT, flag
from tsboot_ui.cli.run_question import typed_option, with_question
from tsboot_ui.model import added_files, catalog, saving
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.settings import commonest
from tsboot_ui.questions import members, naming, saved
from tsboot_ui.questions.options import typed


def analysis_from(args: argparse.Namespace) -> Analysis:
    """Options given with a saved analysis change it; its own steps come first."""
    report = {name: value for name in REPORT if (value := getattr(args, name)) is not None}
    words = {name: report.pop(name) for name in ("subject", "units") if name in report}
    if report and not (args.report or args.slides):
        raise InputError(
            f"{flag(next(iter(report)))} belongs to a report. Add --report OUT.html, or --slides OUT.pptx."
        )
    steps = [_step(key, text) for key, text in args.steps]
    paths = [args.file, *args.more_files]
    opened = open_file(args.file, paths)
    for name, text in words.items():
        if opened.pins:
            opened = questions.worded(opened, name, text)
        else:  # for whichever question is asked
            opened = naming.named(opened, name, text, for_one=False)
    analysis = opened.with_reading(**_reading(args)).with_options("report", **report)
    analysis = replace(analysis, steps=(*analysis.steps, *steps)).with_settings(**settings_from(args))
    if args.memory:
        analysis = analysis.with_settings(memory=_key(args.memory))
    if args.block_length and not catalog.SCHEMES[analysis.settings.scheme].takes_length:
        raise InputError(f"The scheme {analysis.settings.scheme} has no blocks. Leave out --block-length.")
    if args.more_files:
        analysis = _with_files(analysis, [_file(path, paths) for path in args.more_files])
    if args.question in ("many", "compare"):
        analysis = members.on_a_usable_one(analysis, typed_option(args, "by"))
    analysis = with_question(_with_pattern(analysis, chosen=args.statistic is not None), args)
    if args.more_files and not _uses_files(analysis, args):
        raise InputError(
            "Only the first file would be used. Name one file, or take each as a series with "
            "--question compare or --question runs."
        )
    # What the flags ask must not be missing from a report that holds pinned findings.
    asked = questions.snapshot(analysis)
    if (
        analysis.pins
        and (args.question or asked != questions.snapshot(opened))
        and asked not in analysis.pins
    ):
        return replace(analysis, pins=(asked, *analysis.pins))
    return analysis


def open_file(path: str, among: Sequence[str] = ()) -> Analysis:
    file = _file(path, among)
    if not saving.is_saved_analysis(file.content):
        return Analysis(file)
    opened = saving.read(file.content)
    output.print_lines([f"warning: {text}" for text in saved.warnings(opened)], sys.stderr)
    return opened.analysis


def _file(path: str, among: Sequence[str]) -> File:
    """Files of one name, such as run1/out.csv and run2/out.csv, are told apart by their folders."""
    if path != "-":
        own = Path(path)
        shared = any(Path(other).name == own.name and Path(other) != own for other in among)
        return File(f"{own.resolve().parent.name}_{own.name}" if shared else own.name, load_bytes(own))
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("Nothing is piped to standard input. Name a file, or pipe one in.")
    return File("standard input", load_bytes(getattr(sys.stdin, "buffer", sys.stdin)))


def _with_files(analysis: Analysis, files: list[File]) -> Analysis:
    """Unless a question is named, they are pooled if they are named as runs, and else compared."""
    if not isinstance(analysis.source, File):
        raise InputError("This saved analysis is of a sample, so no file can join it. Name only data files.")
    analysis = added_files.with_files(analysis, files)
    if not added_files.added(analysis):
        raise InputError("These are all the same file. Name different ones, or one alone.")
    if questions.last_asked(analysis).takes_files:
        return analysis
    takers = [question for question in questions.listed() if question.takes_files]
    return questions.asking(analysis, max(takers, key=lambda question: question.likelihood(analysis)).key)


def _uses_files(analysis: Analysis, args: argparse.Namespace) -> bool:
    kinds = {typed_option(args, "by"), typed_option(args, "source")}
    return questions.last_asked(analysis).takes_files and kinds <= {None, "file", "files"}


def _reading(args: argparse.Namespace) -> dict[str, Any]:
    given = {name: value for name in READING if (value := getattr(args, name)) is not None}
    if (divisor := dict(args.steps).get("divide")) and given.setdefault("second_column", divisor) != divisor:
        raise InputError("--divide reads its column as the second one. Leave out --second-column.")
    if given.get("missing") == ["none"]:
        given["missing"] = []
    return given


def settings_from(args: argparse.Namespace) -> dict[str, Any]:
    given = {"n_resamples": args.resamples, "seed": args.seed}
    given = {name: value for name, value in given.items() if value is not None}
    for kind, entries in (("statistic", catalog.STATISTICS), ("scheme", catalog.SCHEMES)):
        if (text := getattr(args, kind)) is not None:
            given[kind], given[f"{kind}_options"] = _entry(text, entries, kind)
    if args.block_length is not None:
        length = typed(args.block_length)
        given["length"] = _key(length) if isinstance(length, str) else length
    if args.interval is not None:
        given["interval"] = _key(args.interval)
    if args.level is not None:
        level = typed(args.level.removesuffix("%"))
        given["confidence_level"] = (
            round(level / 100, 10) if isinstance(level, int | float) and 50 <= level < 100 else level
        )
    return {name: None if value == "auto" and name != "scheme" else value for name, value in given.items()}


def _key(name: str) -> str:
    return name.strip().lower().replace("-", "_")


def _entry(text: str, entries: Mapping[str, catalog.Entry], kind: str) -> tuple[str, dict[str, Any]]:
    name, _, rest = text.partition(":")
    entry = catalog.lookup(entries, key := _key(name), kind)
    if key == "proportion":
        return key, {"pattern": tuple(word.strip() for word in rest.split(",") if word.strip())}
    return key, _named(rest, [parameter.name for parameter in entry.parameters], key)


def _named(text: str, names: Sequence[str], owner: str) -> dict[str, Any]:
    """Settings between commas, in order or as name=value."""
    named = {}
    for position, item in enumerate(text.split(",")):
        name, equals, value = item.strip().rpartition("=")
        if value and not equals and position >= len(names):
            raise InputError(f"{owner} takes {' and '.join(names) or 'no settings'}. Leave out {value!r}.")
        if value:
            named[_key(name) if equals else names[position]] = typed(value)
    return named


def _step(key: str, text: str) -> Step:
    if key == "window":
        start, dots, end = text.partition("..")
        if not dots:
            raise InputError(f"--window cannot be {text!r}. Give START..END, such as 1990..2000-06.")
        return Window(start or None, end or None)
    if key == "divide":
        return Divide(text)
    names = [field.name for field in fields(STEPS[key]) if not field.kw_only]
    return step_from_dict({**_named(text, names, flag(key)), "step": key})


def _with_pattern(analysis: Analysis, chosen: bool) -> Analysis:
    """For categories, as in the dashboard, the share of the commonest unless something else is asked for."""
    settings = analysis.settings
    if not analysis.series.is_categorical or settings.statistic_options.get("pattern"):
        return analysis
    if chosen and settings.statistic != "proportion":
        return analysis
    pattern = commonest(analysis.series)
    return analysis.with_settings(statistic="proportion", statistic_options={"pattern": pattern})
