"""The options of ``tsboot run``. Nothing here imports the numerical libraries, so help is quick."""

import argparse
from typing import Any, NoReturn

from tsboot_ui import questions
from tsboot_ui.cli import executors

STATISTICS = (
    "mean, median, quantile:Q, trimmed_mean:SHARE, standard_deviation, variance, skewness, "
    "share_above:THRESHOLD, sharpe_ratio:RISK_FREE,PERIODS_PER_YEAR, max_drawdown:OF, "
    "expected_shortfall:SHARE,TAIL, autocorrelation:LAG, "
    "autocovariance:LAG, ar_coefficient:ORDER,INDEX, spectral_density:FREQUENCY, correlation, "
    "ratio_of_means, proportion:CATEGORY,..."
)
SCHEMES = (
    "auto, moving, circular, nonoverlapping, stationary, tapered, correlated_weights, dependent_wild, "
    "matched_blocks, subsampling, jackknife, ar_sieve:ORDER, post_blackened, arma_residual:P,Q, "
    "nonlinear_ar:ORDER, markov_local:ORDER, var_sieve:ORDER, frequency_domain, gaussian_process, "
    "vlmc_sieve:CUTOFF, iid"
)
INTERVALS = "symmetric_t, studentized, bca, percentile, basic, normal, log_normal, calibrated"
SELECTORS = "buhlmann_kunsch, politis_white, envelope, hall_horowitz_jing, nppi, politis, cube_root"

READING = {
    "column": ("NAME", "the column of values, by name or by position from 0"),
    "second_column": ("NAME", "a companion column, for a correlation or a ratio"),
    "time_column": ("NAME", "the column of times, or none"),
    "group": ("NAME", "the one series to read from a long table, or the number of a run"),
    "group_column": ("NAME", "the column that names the groups, or none"),
    "sheet": ("NAME", "the sheet of a workbook, by name or by position from 0"),
    "header_row": ("LINE", "the line that names the columns, from 1; 0 if none does"),
    "separator": ("MARK", "comma, semicolon, tab, pipe, space, none, or one character"),
    "decimal": ("MARK", "the decimal mark: . or ,"),
    "date_order": ("ORDER", "dmy, mdy or ymd"),
    "missing": ("CODE", "a value that means missing; repeat for several; none keeps even -9999"),
    "layout": ("LAYOUT", "columns, rows, calendar (years down, months across) or wrapped"),
    "gaps": ("WAY", "close (the default) or interpolate"),
    "encoding": ("NAME", "such as utf-8 or cp1252"),
    "below_limit": ("WAY", "what <1 stands for: half (the default), zero, limit or missing"),
    "spellings": ("WAY", "merge (the default) or keep labels that were typed differently"),
    "durations": ("UNIT", "hours or minutes: what the 5 of a length of time such as 5:38 counts"),
}
# The number of arguments that each step's flag takes, their name, and its help.
STEPS: dict[str, tuple[Any, str | None, str]] = {
    "window": (None, "START..END", "keep these times, as 1990..2000-06; either end may be left out"),
    "fill_gaps": ("?", "WAY", "put values at missing times: interpolate (the default), previous or zero"),
    "aggregate": (
        None,
        "PERIOD[,HOW]",
        "one value a minute, hour, day, week, month, quarter, year or N values; "
        "HOW is mean (the default), sum, last, min, max, or count for the number of rows",
    ),
    "divide": (None, "COLUMN", "divide by another column, such as orders by visits"),
    "log": (0, None, "take logarithms"),
    "box_cox": ("?", "POWER", "apply the Box-Cox transform (default: the likeliest power)"),
    "difference": ("?", "LAG", "take differences (default: lag 1)"),
    "returns": ("?", "KIND", "take returns: simple (the default) or log"),
    "detrend": ("?", "DEGREE", "remove a polynomial trend (default: a straight line)"),
    "remove_season": (
        "?",
        "PERIOD[,WAY]",
        "remove a season (default: the one found) by means (default) or stl",
    ),
}
REPORT: dict[str, dict[str, Any]] = {
    "title": {"help": "its title"},
    "subject": {"help": "what was measured, in place of the column's name"},
    "units": {"help": "the units of the values"},
    "notes": {"help": "a paragraph of your own"},
    "threshold": {"type": float, "metavar": "VALUE", "help": "a value to compare the interval with"},
    "sections": {"nargs": "*", "metavar": "NAME", "help": "the sections to include, after the finding"},
}


class _AddStep(argparse.Action):
    """Steps apply in the order in which they are given, so all their flags fill one list."""

    def __call__(self, parser: Any, namespace: Any, values: Any, flag: str | None = None) -> None:
        namespace.steps = [*namespace.steps, (self.dest, values or "")]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def one_message(message: str) -> NoReturn:
        parser.exit(2, f"tsboot: {message}. See `tsboot run --help`.\n")

    parser.error = one_message  # type: ignore[method-assign]
    parser.usage = "tsboot run FILE [FILE ...] [options]"
    parser.add_argument(
        "file", metavar="FILE", help="a file of data or a saved analysis; - is standard input"
    )
    parser.add_argument(
        "more_files", nargs="*", metavar="FILE", help="further files, one series each, to compare or to pool"
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--table", metavar="OUT.csv", help="also write every estimate and its limits")

    parser.add_argument(
        "--question",
        choices=list(dict.fromkeys([*questions.FORMS, *questions.KEYS])),
        metavar="NAME",
        help=f"{', '.join(questions.FORMS)}; with --help, lists that question's own options "
        "(default: bootstrap, or what a saved analysis asked last). trend tests for a constant mean and "
        "spread; slope gives the rate. One form of a question: "
        + ", ".join(key for key in questions.KEYS if key not in questions.FORMS),
    )

    group = parser.add_argument_group("what to estimate (anything left out is chosen for you)")
    group.add_argument("--statistic", metavar="NAME", help=STATISTICS)
    group.add_argument("--scheme", metavar="NAME", help=SCHEMES)
    group.add_argument("--block-length", metavar="LENGTH", help=f"a number, or a selector: {SELECTORS}")
    group.add_argument("--interval", metavar="NAME", help=INTERVALS)
    group.add_argument(
        "--memory",
        metavar="NAME",
        help="allow for slow drift: auto (judge from the data; the default), long (yes) or short (no)",
    )
    group.add_argument("--level", help="the confidence level, as 0.95 or 95%% (default: 0.95)")
    group.add_argument(
        "--margin",
        type=float,
        metavar="SIZE",
        help="also say how much more data would give this plus or minus",
    )
    group.add_argument("--resamples", type=int, metavar="N", help="default: 2000")
    group.add_argument("--seed", type=int, metavar="N", help="default: 0, so a second run prints the same")

    group = parser.add_argument_group("reading (each overrules what the reader would decide)")
    for name, (metavar, text) in READING.items():
        group.add_argument(
            flag(name),
            metavar=metavar,
            help=text,
            type=int if name == "header_row" else str,
            action="append" if name == "missing" else "store",
        )

    group = parser.add_argument_group("preparing (applied in the order given)")
    parser.set_defaults(steps=[])
    for name, (count, argument, text) in STEPS.items():
        group.add_argument(flag(name), action=_AddStep, nargs=count, metavar=argument, help=text)

    group = parser.add_argument_group("report and slides")
    group.add_argument("--report", metavar="OUT.html", help="also write a report, as one HTML file")
    group.add_argument("--slides", metavar="OUT.pptx", help="also write PowerPoint slides, one a finding")
    for name, details in REPORT.items():
        group.add_argument(flag(name), **{"metavar": "TEXT", **details})
    executors.add_arguments(parser)
