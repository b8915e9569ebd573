"""The flags of a question's own options. They are known only once ``--question`` has named it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from tsboot_ui import questions

if TYPE_CHECKING:
    from tsboot_ui.model.analysis import Analysis
    from tsboot_ui.questions.question import Question

_PREFIX = "option."
_ASK_FOR_TARGET = ("--null", "--alternative")
_SHARED = {"statistic": "statistic", "scheme": "scheme", "block_length": "scheme", "interval": "interval"}


def add_arguments(parser: argparse.ArgumentParser, words: list[str]) -> None:
    """An option's flag is its name, led by the question's if ``tsboot run`` already has such a flag."""
    early = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    early.add_argument("--question", nargs="?")
    key = early.parse_known_args(words)[0].question
    if key is None and any(word.partition("=")[0] in _ASK_FOR_TARGET for word in words):
        parser.set_defaults(question=(key := "target"), question_is_implied=True)
    if key not in questions.KEYS:
        return
    from tsboot_ui.questions.options import Choice, Several, Switch, Time

    question, flags = questions.named(key), {}
    group = parser.add_argument_group(f"{key}: {question.asks}")
    for option in question.options:
        details: dict[str, Any] = {"metavar": "TIME" if isinstance(option, Time) else "NUMBER"}
        text = f"{option.label}. {option.help}".strip()
        if isinstance(option, Switch):
            details = {"action": argparse.BooleanOptionalAction}
        elif isinstance(option, Choice):
            details = {"metavar": "NAME", "action": "append" if isinstance(option, Several) else "store"}
            text += " Repeat it for several." if isinstance(option, Several) else ""
            text += "" if callable(option.choices) else f" One of: {', '.join(option.choices)}."
        details |= {"dest": _PREFIX + option.name, "help": text.replace("%", "%%")}
        name = option.name.replace("_", "-")
        try:
            flags[option.name] = group.add_argument(f"--{name}", **details).option_strings[0]
        except argparse.ArgumentError:
            flags[option.name] = group.add_argument(f"--{key}-{name}", **details).option_strings[0]
    parser.set_defaults(flags=flags)


def typed_option(args: argparse.Namespace, name: str) -> Any:
    return getattr(args, _PREFIX + name, None)


def with_question(analysis: Analysis, args: argparse.Namespace) -> Analysis:
    """Nothing that was typed is ignored: an option that does not suit, or plays no part, is refused."""
    from tsboot_core import InputError
    from tsboot_ui.questions.asked import Asked

    takes_target = any(option.name == "null" for option in questions.last_asked(analysis).options)
    if args.question and not (takes_target and "question_is_implied" in args):
        analysis = questions.asking(analysis, args.question)
    question, typed = questions.last_asked(analysis), {}
    if reason := question.refusal(analysis):
        raise InputError(reason)
    for option in question.options:
        if (value := typed_option(args, option.name)) is not None:
            typed[option.name] = option.from_text(value) if isinstance(value, str) else value
    asked = Asked(question, analysis.with_options(question.page, **typed))
    for option in question.options:
        if option.name in typed:
            if not asked.shows(option):
                raise InputError(
                    f"{args.flags[option.name]} plays no part with these options. {_see(question)}"
                )
            option.checked(typed[option.name], asked)
    if args.sections and "interval" in args.sections:
        return asked.analysis  # that section takes every setting
    settings = question.settings(asked)
    unused = [name for name, setting in _SHARED.items() if getattr(args, name) and setting not in settings]
    if args.memory and not question.allows_for_drift(asked):
        unused.append("memory")
    if args.threshold is not None and question.key != "interval":
        unused.append("threshold")
    if unused:
        raise InputError(f"--{unused[0].replace('_', '-')} plays no part in this question. {_see(question)}")
    if args.scheme and analysis.settings.scheme not in (allowed := question.schemes(analysis)):
        raise InputError(
            f"This question cannot use the scheme {args.scheme}. Choose from {', '.join(allowed)}."
        )
    return asked.analysis


def _see(question: Question) -> str:
    return f"See `tsboot run --question {question.key} --help`."
