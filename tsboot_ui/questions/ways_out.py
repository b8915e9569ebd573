"""The buttons under a warning, each as the analysis that pressing it gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import tsboot_core as tb
from tsboot_core.dependence import moves_like_prices
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import actions
from tsboot_ui.questions.question import Answer, Question, WayOut

_OF_A_NAMED_SCHEME = (
    "too_narrow",
    "dependence_ignored",
    "poor_fit",
    "order_broken",
    "spectrum_only",
    "few_blocks",
)
_AUTOMATIC = {"scheme": "auto", "length": None, "interval": None}
_NEED_THE_LEVEL = (tb.RatioOfMeans, tb.ShareAbove, tb.SharpeRatio, tb.MaxDrawdown)
_ALIKE = ((tb.Difference, tb.Returns), (tb.Log, tb.BoxCox))


@dataclass(frozen=True)
class Button:
    """``question`` is what is asked afterwards; None on a page that asks none. A ``link`` opens its page."""

    label: str
    analysis: Analysis
    question: Question | None
    link: bool


def buttons(
    cautions: Sequence[tb.Caution], analysis: Analysis, answer: Answer | None = None
) -> list[list[Button]]:
    """For each warning. No button comes twice, nor one that would fail or change nothing."""
    asking, found = answer.question if answer else None, []
    seen: set[str] = set()
    for caution in cautions:
        ways = usual(caution, analysis, answer)
        if answer:
            ways = list(answer.question.ways_out(answer.asked, answer.result, caution, ways))
        own = {one.label: one for way in ways if (one := _button(way, caution, analysis, asking))}
        found.append([one for label, one in own.items() if label not in seen])
        seen |= own.keys()
    return found


def usual(caution: tb.Caution, analysis: Analysis, answer: Answer | None = None) -> list[WayOut]:
    """The questions that suit the data better, then the step or the setting that cures it.

    Those questions are about the one series, so an answer about anything else does not link to them.
    """
    kind, better = caution.kind, questions.better_for(caution.kind, analysis)
    if answer and not answer.question.is_about_one_series(answer.asked):
        better = [one for one in better if one.takes_files]
    ways = [WayOut(to=one.key) for one in better if not answer or one is not answer.question]
    if (
        answer
        and answer.question in better
        and kind == "wander"
        and cached(moves_like_prices, analysis.series)
    ):
        ways.append(
            WayOut("Take returns", tb.Returns(), to=questions.KEYS[0], settings={"statistic": "mean"})
        )
    if caution.remedy and not (answer and _erases(caution, answer)):
        ways.append(WayOut(step=caution.remedy))
    if answer and kind in _OF_A_NAMED_SCHEME and answer.asked.named_scheme is not None:
        ways.append(WayOut("Use the automatic method", settings=dict(_AUTOMATIC)))
    return ways


def _erases(caution: tb.Caution, answer: Answer) -> bool:
    """Whether the remedy takes away the level that the answer is about. Differences never mend a shift."""
    if not isinstance(caution.remedy, tb.Detrend | tb.Difference):
        return False
    statistic = answer.asked.analysis.statistic
    needs_level = statistic.is_level or isinstance(statistic, _NEED_THE_LEVEL)
    return caution.kind == "shift" or (needs_level and "statistic" in answer.question.settings(answer.asked))


def _button(way: WayOut, caution: tb.Caution, analysis: Analysis, asking: Question | None) -> Button | None:
    question, changed = questions.named(way.to) if way.to else asking, analysis
    if way.step:
        if _repeats(way.step, analysis.steps):
            return None
        changed = replace(changed, steps=(*changed.steps, way.step))
    options = dict(way.options)
    if question and way.to:
        changed = replace(
            changed, steps=tuple(one for one in changed.steps if not isinstance(one, question.undoes))
        )
        options = question.on_arrival(changed, caution) | options
    if question:
        changed = changed.with_options(question.page, **options)
    changed = changed.with_settings(**way.settings)
    try:
        changed.series  # noqa: B018 (tries the steps)
        if question and question.refusal(changed):
            return None
    except tb.InputError:
        return None
    if question and way.to:
        label = way.label or f"{question.title_for(changed)}: {question.asks}"
        return Button(label, changed, question, link=True)
    label = way.label or (actions.cure(way.step, caution.kind) if way.step else "")
    return None if changed == analysis else Button(label, changed, question, link=False)


def _repeats(step: object, steps: Iterable[object]) -> bool:
    """Nothing is differenced twice by a button, nor logged twice."""
    alike = next((kinds for kinds in _ALIKE if isinstance(step, kinds)), ())
    return any(one == step or isinstance(one, alike) for one in steps)
