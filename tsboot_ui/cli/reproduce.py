"""``tsboot reproduce``: the papers' tables and figures beside ours."""

import argparse
import textwrap
from pathlib import Path

from tsboot_core.series import one_of
from tsboot_core.studies.papers import EXHIBITS, PAPERS, Reproduction, reproduce
from tsboot_ui.cli import executors, output, progress
from tsboot_ui.learn.papers import tables

_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "names",
        nargs="*",
        metavar="NAME",
        help=f"a paper ({', '.join(PAPERS)}) or a name from --list (default: all)",
    )
    parser.add_argument("--list", action="store_true", help="list the tables and figures, and exit")
    parser.add_argument(
        "--full", action="store_true", help="simulate at least as much as the papers did (minutes)"
    )
    parser.add_argument("--runs", type=int, metavar="N", help="simulate this many series instead")
    parser.add_argument(
        "--seed", type=int, default=0, metavar="N", help="the random seed (default: 0, as on the page)"
    )
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write every comparison, unrounded")
    parser.add_argument("--html", type=Path, metavar="FILE", help="write the comparisons with the figures")
    executors.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    keys, size = _keys(args.names), "full" if args.full else "quick"
    if args.list:
        print(output.aligned([(key, tables.heading(key)) for key in keys]))
        return 0
    for path in filter(None, (args.csv, args.html)):
        output.check_writable(path)
    results = {}
    with executors.executor(args) as pool:
        for key in keys:
            with progress.progress_bar(key) as report:
                results[key] = reproduce(
                    key, size=size, runs=args.runs, rng=args.seed, progress=report, executor=pool
                )
            print(_text(key, results[key]), end="\n\n", flush=True)
    papers = dict.fromkeys(PAPERS[EXHIBITS[key].paper] for key in keys)
    closing = [f"{paper.name}: {paper.left_out}" for paper in papers if paper.left_out]
    closing.append(
        tables.RULE + ("" if args.full or args.runs else f" {tables.QUICK} Add --full to narrow them.")
    )
    closing.append(tables.summary(check for result in results.values() for check in result.checks))
    print("\n".join(textwrap.fill(text, _WIDTH) for text in closing))
    if args.csv:
        from tsboot_ui.presentation.exports import csv_bytes

        output.write(args.csv, csv_bytes(tables.numbers(results)))
    if args.html:
        from tsboot_ui.learn.papers.document import to_html

        output.write(args.html, to_html(results, size, args.seed).encode())
    return 0


def _keys(names: list[str]) -> list[str]:
    for name in names:
        one_of(name, "paper, table or figure", [*PAPERS, *EXHIBITS])
    return [key for key, exhibit in EXHIBITS.items() if not names or key in names or exhibit.paper in names]


def _text(key: str, result: Reproduction) -> str:
    remarks = [f"({number}) {remark}" for number, remark in enumerate(tables.remarks(result.checks), 1)]
    return "\n".join(
        [
            f"{tables.heading(key)} [{key}]",
            f"From {result.size}.",
            "",
            output.aligned([tables.HEADINGS, *tables.rows(result.checks)]),
            "",
            *(textwrap.fill(text, _WIDTH) for text in (*remarks, *result.notes)),
        ]
    ).rstrip()
