"""The flags of a question's own options. They are known only once ``--question`` has named it."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING, Any

from tsboot_ui import questions
from tsboot_ui.cli.run_arguments import flag

if TYPE_CHECKING:
    from tsboot_ui.model.analysis import Analysis
    from tsboot_ui.questions.options import Option
    from tsboot_ui.questions.question import Asked, Question

_PREFIX = "option."
_ASK_FOR_TARGET = ("--null", "--alternative")
_SHARED = ("statistic", "scheme", "block_length", "interval", "memory", "second_column", "threshold")


def add_arguments(parser: argparse.ArgumentParser, words: list[str]) -> None:
    """An option's flag is its name, led by the question's if ``tsboot run`` already has such a flag."""
    early = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    early.add_argument("--question", nargs="?")
    name = early.parse_known_args(words)[0].question
    if name is None and any(word.partition("=")[0] in _ASK_FOR_TARGET for word in words):
        parser.set_defaults(question=(name := "target"), question_is_implied=True)
    flags: dict[str, str] = {}
    for question in _forms(name):
        group = parser.add_argument_group(f"{question.key}: {question.asks}")
        for option in (one for one in question.options if one.name not in flags):
            word, details = option.name.replace("_", "-"), _details(option)
            try:
                added = group.add_argument(f"--{word}", **details)
            except argparse.ArgumentError:
                added = group.add_argument(f"--{question.key}-{word}", **details)
            flags[option.name] = added.option_strings[0]
    parser.set_defaults(flags=flags)


def _forms(name: str | None) -> list[Question]:
    """A key names one form, even where a page has the same name."""
    keys = [name] if name in questions.KEYS else questions.FORMS.get(name or "", ())
    keys = [*keys, "experiment"] if name == "compare" else keys  # but Compare picks its own design
    return [questions.named(key) for key in keys]


def _details(option: Option) -> dict[str, Any]:
    from tsboot_ui.questions.options import Choice, Several, Switch, Time

    details: dict[str, Any] = {"metavar": "TIME" if isinstance(option, Time) else "NUMBER"}
    text = f"{option.label}. {option.help}".strip()
    if isinstance(option, Switch):
        details = {"action": argparse.BooleanOptionalAction}
    elif isinstance(option, Choice):
        details = {"metavar": "NAME", "action": "append" if isinstance(option, Several) else "store"}
        text += " Repeat it for several." if isinstance(option, Several) else ""
        text += "" if callable(option.choices) else f" One of: {', '.join(option.choices)}."
    return details | {"dest": _PREFIX + option.name, "help": text.replace("%", "%%")}


def typed_option(args: argparse.Namespace, name: str) -> Any:
    return getattr(args, _PREFIX + name, None)


def with_question(analysis: Analysis, args: argparse.Namespace) -> Analysis:
    """Nothing that was typed is ignored: an option that does not suit, or plays no part, is refused."""
    from tsboot_core import InputError
    from tsboot_ui.questions.asked import Asked

    given = {name for name in args.flags if typed_option(args, name) is not None}
    question, forms = questions.last_asked(analysis), _forms(args.question)
    if "question_is_implied" in args:
        forms.insert(0, question)
    if forms:
        forms = [form for form in forms if form.takes_files or not args.more_files] or forms
        if args.question == "compare":
            forms.sort(key=lambda form: -form.likelihood(analysis))
        question = min(forms, key=lambda form: len(given - {option.name for option in form.options}))
        analysis = questions.asking(analysis, question.key)
    if reason := question.refusal(analysis):
        raise InputError(reason)
    own, typed = {option.name: option for option in question.options}, {}
    for name in given & own.keys():
        value = typed_option(args, name)
        typed[name] = own[name].from_text(value) if isinstance(value, str) else value
    implied = {} if args.statistic is None or args.sections else question.for_a_statistic()
    asked = Asked(question, analysis.with_options(question.page, **implied | typed))
    for name in (name for name in args.flags if name in given):
        if name not in own or not asked.shows(own[name]):
            raise InputError(f"{args.flags[name]} plays no part with these options. {_see(question)}")
        own[name].checked(typed[name], asked)
    sections = [Asked(one, asked.analysis) for one in questions.listed() if one.key in (args.sections or ())]
    for name in _SHARED:
        if getattr(args, name) is not None:
            reasons = [_why_unused(name, one) for one in (asked, *sections)]
            if all(reasons):
                raise InputError(reasons[0])
    return asked.analysis


def _why_unused(name: str, asked: Asked) -> str:
    """Empty if the question uses this flag of ``_SHARED``."""
    question, analysis = asked.question, asked.analysis
    used = set(question.settings(asked))
    if "scheme" in used:
        used.add("block_length")
        if name == "scheme" and analysis.settings.scheme not in (allowed := question.schemes(analysis)):
            return (
                f"This question cannot use the scheme {analysis.settings.scheme}. "
                f"Choose from {', '.join(allowed)}."
            )
    if question.allows_long_memory(asked):
        used.add("memory")
    if "statistic" in used and name == "second_column":
        remedy = "Add --statistic correlation or ratio_of_means, or leave it out."
        paired = analysis.statistic.n_columns > 1
        return "" if paired else f"--second-column plays no part in this statistic. {remedy}"
    return "" if name in used else f"{flag(name)} plays no part in this question. {_see(question)}"


def _see(question: Question) -> str:
    return f"See `tsboot run --question {question.key} --help`."
