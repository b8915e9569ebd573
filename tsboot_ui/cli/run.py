"""``tsboot run``: the dashboard's analysis without a browser."""

from __future__ import annotations

import argparse
import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from tsboot_ui.cli.progress import progress_bar
from tsboot_ui.cli.run_arguments import add_arguments

if TYPE_CHECKING:
    from tsboot_core import BootstrapResult
    from tsboot_ui.model.analysis import Analysis

__all__ = ["add_arguments", "run"]


def run(args: argparse.Namespace) -> int:
    from tsboot_ui.cli import executors
    from tsboot_ui.cli.run_analysis import analysis_from

    if args.report:
        _check_report_path(Path(args.report), Path(args.file))
    analysis = analysis_from(args)
    with executors.executor(args) as pool, progress_bar("Resampling") as progress:
        result = analysis.result(progress, pool)
    if args.report:
        _write_report(analysis, Path(args.report))
    # Only now, so that a failure is the one message on standard error.
    _print([f"note: {note}" for note in analysis.series.notes], sys.stderr)
    _print([f"warning: {warning}" for warning in _warnings(analysis, result)], sys.stderr)
    if args.json:
        print(json.dumps(_record(analysis, result), indent=2))
    else:
        _print(_summary(analysis, result), sys.stdout)
    return 0


def _check_report_path(path: Path, data: Path) -> None:
    from tsboot_core import InputError

    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"The report cannot be written to {path}. Name a file in a folder that exists.")
    if path.exists() and data.exists() and path.samefile(data):
        raise InputError("The report would overwrite the data. Give it another name.")


def _write_report(analysis: Analysis, path: Path) -> None:
    from tsboot_core import InputError
    from tsboot_ui.report import render_report

    with progress_bar("Writing the report") as progress:
        page = render_report(analysis, progress)
    try:
        path.write_text(page, encoding="utf-8")
    except OSError as error:
        raise InputError(
            f"The report cannot be written to {path}: {error.strerror}. Choose another place."
        ) from error


def _warnings(analysis: Analysis, result: BootstrapResult) -> list[str]:
    from tsboot_ui.model import derived

    return [*result.warnings, *derived.step_warnings(analysis)]


def _record(analysis: Analysis, result: BootstrapResult) -> dict[str, Any]:
    from tsboot_ui.model import catalog

    series, settings = analysis.series, analysis.settings
    numbers = {name: getattr(result, name) for name in ("estimate", "low", "high", "standard_error", "bias")}
    length = getattr(result.scheme, "block_length", None)
    return {
        **{name: float(value) if math.isfinite(value) else None for name, value in numbers.items()},
        "confidence_level": result.confidence_level,
        "statistic": settings.statistic,
        "statistic_options": dict(settings.statistic_options),
        "scheme": catalog.key_of(result.scheme),
        "block_length": length if length is None or isinstance(length, int) else float(length),
        "interval": result.interval,
        "n_resamples": len(result.replicates),
        "seed": settings.seed,
        "column": series.name,
        "n": len(series),
        "n_missing": series.n_missing,
        "steps": list(series.steps),
        "explanation": result.explanation,
        "notes": list(series.notes),
        "warnings": _warnings(analysis, result),
    }


def _summary(analysis: Analysis, result: BootstrapResult) -> list[str]:
    from tsboot_ui.model import catalog
    from tsboot_ui.presentation import sentences

    series = analysis.series
    # Enough digits to tell the limits apart, however far they lie from zero.
    size, width = max(abs(result.low), abs(result.high)), result.high - result.low
    digits = min(17, max(6, 4 + int(math.log10(size / width)))) if 0 < width < math.inf else 6
    interval = catalog.INTERVALS.get(result.interval)
    rows = {
        "Estimate": f"{result.estimate:.{digits}g}",
        f"{sentences.percent(result.confidence_level)} interval": (
            f"{result.low:.{digits}g} to {result.high:.{digits}g}"
        ),
        "Standard error": f"{result.standard_error:.4g}",
        "Series": sentences.extent(series) + f"; {series.n_missing:,} missing" * bool(series.n_missing),
        "Prepared": "; ".join(series.steps),
        "Method": sentences.method(result.scheme),
        "Interval": interval.label if interval else result.interval,
        "Resamples": f"{len(result.replicates):,}, seed {analysis.settings.seed}",
    }
    return [
        sentences.finding(result, series),
        "",
        *(f"{name:<17}{text}" for name, text in rows.items() if text),
    ]


def _print(lines: list[str], stream: TextIO) -> None:
    """A column's name must not steer the terminal."""
    for line in lines:
        text = "".join(letter if letter.isprintable() else " " for letter in line.replace("−", "-"))
        print(text, file=stream)
