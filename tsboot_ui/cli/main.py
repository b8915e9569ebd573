"""Parse the command line and hand over to one subcommand."""

import argparse
import codecs
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {
    "serve": "start the dashboard (the default)",
    "run": "analyse a file, or a saved analysis, without a browser",
    "study": "measure how often each method's interval covers a known truth",
    "reproduce": "recompute the tables and figures of the papers",
}
_PLAIN = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "“": '"', "”": '"', "’": "'", "…": "...", "×": "x", "÷": "/", "±": "+/-"}
    | {"≤": "<=", "≥": ">=", "≈": "~", "→": "->", "√": "sqrt ", "∞": "infinity", "²": "^2", "ℓ": "l"}
    | {"χ": "chi", "φ": "phi", "ρ": "rho", "σ": "sigma", "τ": "tau", "θ": "theta", "μ": "mu", "π": "pi"}
    | {"\N{NO-BREAK SPACE}": " ", "\N{NARROW NO-BREAK SPACE}": " ", "\N{THIN SPACE}": " "}
)


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _run(list(sys.argv[1:] if argv is None else argv))
    except BaseException as error:
        if not _interrupted(error):
            raise
        print("tsboot: interrupted", file=sys.stderr)
        return 130


def _interrupted(error: BaseException | None) -> bool:
    """Ctrl+C during an import can surface as an error of the library that was loading."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None


def _run(words: list[str]) -> int:
    _survive_narrow_encodings()
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    if words[0] == "--version":
        from importlib.metadata import version

        print(f"tsboot {version('tsboot')}")
        return 0
    args = _parser(words).parse_args(words)

    from tsboot_core import InputError

    try:
        return import_module(f"tsboot_ui.cli.{args.command}").run(args)
    except InputError as error:
        print(f"tsboot: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _survive_narrow_encodings() -> None:
    """A Windows pipe has a code page without the minus sign, Greek letters or most alphabets."""
    codecs.register_error("tsboot", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="tsboot")


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    """A sign must never become a question mark. Anything else is escaped, so that nothing is lost."""
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end].translate(_PLAIN)
    return text.encode("ascii", "backslashreplace").decode(), error.end


def _parser(words: list[str]) -> argparse.ArgumentParser:
    """Only the chosen subcommand is imported, so that help answers at once."""
    parser = argparse.ArgumentParser(
        prog="tsboot",
        description="Honest error bars for time series. With no command, tsboot opens the dashboard.",
        epilog="`tsboot COMMAND --help` lists the options of a command.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        description = f"{summary[0].upper()}{summary[1:]}."
        command = commands.add_parser(
            name, help=summary, description=description, allow_abbrev=False, add_help=False
        )
        command.add_argument("--help", "-h", action="help", help="show this help and exit")
        if name == words[0]:
            import_module(f"tsboot_ui.cli.{name}").add_arguments(command)
        if name == words[0] == "run":
            import_module("tsboot_ui.cli.run_question").add_arguments(command, words)
            parser.error = command.error  # type: ignore[method-assign]
    return parser


if __name__ == "__main__":
    sys.exit(main())
