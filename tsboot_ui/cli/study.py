"""``tsboot study``: how often each method's interval covers a known truth."""

import argparse
import sys
import textwrap
from pathlib import Path
from typing import Any

from tsboot_core import CoverageStudy, FittedProcess, InputError, StudyResult, fit_process
from tsboot_core.dependence import MEMORIES
from tsboot_core.processes import PROCESSES, Process
from tsboot_core.studies import MODELS, Method
from tsboot_ui.cli import executors, output, progress
from tsboot_ui.cli.run_analysis import open_file, settings_from
from tsboot_ui.cli.run_arguments import STATISTICS
from tsboot_ui.learn import studies
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis, SampleSeries
from tsboot_ui.presentation import exports, sentences

_USUAL_N = 200
_LONGEST_USUAL_N = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Example: tsboot study --process ar1 --set phi=0.8 --block-length 5 20 --out a.csv"
    source = parser.add_argument_group("what to simulate (a FILE or a --process)")
    source.add_argument(
        "file", nargs="?", metavar="FILE", help="data, or a saved analysis, to fit a model to"
    )
    source.add_argument("--column", metavar="NAME", help="the file's column")
    source.add_argument("--model", choices=MODELS, help="the model (default: ar, or markov for categories)")
    source.add_argument("--process", choices=PROCESSES, metavar="NAME", help=", ".join(PROCESSES))
    source.add_argument(
        "--set", nargs="+", action="extend", default=[], metavar="NAME=VALUE", help="the process's settings"
    )
    source.add_argument(
        "--n", type=int, metavar="N", help=f"values in each series (default: as in the file, or {_USUAL_N})"
    )

    tried = parser.add_argument_group("what to try (every pairing of scheme, length and interval)")
    tried.add_argument("--statistic", metavar="NAME", help=STATISTICS.replace(" correlation,", ""))
    several: dict[str, Any] = {"nargs": "+", "action": "extend"}
    usual = " ".join(studies.USUAL_SCHEMES)
    tried.add_argument(
        "--scheme",
        choices=catalog.SCHEMES,
        metavar="NAME",
        help=f"{', '.join(catalog.SCHEMES)} (default: {usual})",
        **several,
    )
    tried.add_argument(
        "--block-length",
        help=f"numbers, auto (the default), or {', '.join(catalog.SELECTORS)}",
        metavar="LENGTH",
        **several,
    )
    tried.add_argument(
        "--interval", choices=catalog.INTERVALS, metavar="NAME", help=", ".join(catalog.INTERVALS), **several
    )
    tried.add_argument(
        "--memory", choices=MEMORIES, metavar="NAME", help="for the scheme auto: auto, short, long", **several
    )
    tried.add_argument("--level", help="the confidence level, as 0.95 or 95%% (default: 0.95)")
    tried.add_argument(
        "--resamples", type=int, default=500, metavar="N", help="for each interval (default: 500)"
    )

    parser.add_argument(
        "--runs", type=int, default=1000, metavar="N", help="series to simulate (default: 1000)"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="the random seed (default: 0)")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="CSV",
        help="write the table; the same command resumes an interrupted study",
    )
    executors.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    study, journal = _study(args), _journal_beside(args.out) if args.out else None
    if journal and journal.exists():
        print(f"tsboot: found the journal {journal}", file=sys.stderr)
    try:
        with executors.executor(args) as pool, progress.progress_bar("Simulating") as report:
            result = study.run(executor=pool, progress=report, journal=journal)
    except KeyboardInterrupt:
        advice = "Run the same command again to resume." if journal else "With --out, a study can be resumed."
        print(f"tsboot: interrupted. {advice}", file=sys.stderr)
        return 130
    if args.out:
        remedy = "Mend that and run the same command again: the runs are saved."
        output.write(args.out, exports.csv_bytes(result.table()), remedy)
    print(_text(result))
    return 0


def _study(args: argparse.Namespace) -> CoverageStudy:
    if (args.file is None) == (args.process is None):
        raise InputError("Give either a FILE to fit a model to, or a --process such as ar1.")
    if args.file is None and (args.model or args.column):
        raise InputError(
            "--model and --column go with a FILE. Leave them out, or give a file in place of --process."
        )
    if args.file and args.set:
        raise InputError("--set goes with a --process. A fitted model takes its settings from the file.")
    if args.file:
        analysis = open_file(args.file)
        analysis = analysis.with_reading(column=args.column) if args.column else analysis
        process: Process = fit_process(analysis.series, args.model)
        settings, n = (
            analysis.settings.fitted_to(analysis.series)[0],
            min(len(analysis.series), _LONGEST_USUAL_N),
        )
    else:
        process, settings, n = _process(args.process, args.set), Analysis().settings, _USUAL_N
    # The methods are lists here, and the other settings read as they do in `tsboot run`.
    single = argparse.Namespace(
        **vars(args) | dict.fromkeys(("scheme", "block_length", "interval", "resamples"))
    )
    settings = settings.changed(**settings_from(single))
    return CoverageStudy(
        process,
        n if args.n is None else args.n,
        settings.make_statistic(),
        methods=_methods(args),
        n_runs=args.runs,
        confidence_level=settings.confidence_level,
        n_resamples=args.resamples,
        rng=settings.seed,
    )


def _methods(args: argparse.Namespace) -> list[Method]:
    schemes, words = args.scheme or studies.USUAL_SCHEMES, args.block_length or ["auto"]
    if args.block_length and not any(map(studies.has_blocks, schemes)):
        raise InputError("--block-length needs a --scheme with blocks, such as moving or circular.")
    if args.memory and "auto" not in schemes:
        raise InputError("--memory is a setting of the scheme auto. Add that to --scheme.")
    for word in words:
        if not word.isdecimal() and word not in ("auto", *catalog.SELECTORS):
            raise InputError(
                f"--block-length cannot be {word!r}. Give whole numbers, auto, or "
                f"{', '.join(catalog.SELECTORS)}."
            )
    lengths = [None if word == "auto" else int(word) if word.isdecimal() else word for word in words]
    return studies.methods(schemes, lengths, args.interval or (), args.memory or ())


def _process(key: str, assignments: list[str]) -> Process:
    values = {}
    for assignment in assignments:
        name, _, number = assignment.partition("=")
        try:
            values[name] = float(number)
        except ValueError:
            raise InputError(
                f"--set cannot be {assignment!r}. Write a name and a number, as phi=0.8."
            ) from None
    process = SampleSeries(key, values).process
    assert process is not None
    return process


def _journal_beside(out: Path) -> Path:
    if out.is_dir() or not out.name:
        raise InputError(f"{out} is a folder. Name a file, such as {out / 'coverage.csv'}.")
    journal = out.with_name(f"{out.name}.journal")
    if out.exists() and not journal.exists():
        raise InputError(
            f"{out} exists, and has no study's journal beside it. Choose another name, or remove it."
        )
    return journal


def _text(result: StudyResult) -> str:
    level = result.study.confidence_level
    rows = [("Method", "Interval", "Coverage", "Error", "Width", "")]
    rows += [
        (
            studies.name_of(record.method),
            studies.interval_of(record.method),
            f"{record.coverage:.1%}",
            f"±{100 * record.coverage_error:.1f}",
            sentences.number(record.median_width),
            studies.verdict(record, level),
        )
        for record in result.methods
    ]
    table = output.aligned(rows, right=(2, 3, 4))
    notes = [
        studies.finding(result, result.methods),
        "Error is one Monte Carlo standard error, in points. Width is the median.",
    ]
    notes += studies.failures(result.methods)
    if isinstance(result.study.process, FittedProcess):
        notes.append(studies.stand_in(result.study.process))
    return "\n".join([studies.setting(result), "", table, "", *(textwrap.fill(note, 100) for note in notes)])
