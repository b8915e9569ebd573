"""An answer with and without the allowance for slow drift, in the question's own words."""

from dataclasses import dataclass

from tsboot_core import InputError
from tsboot_core.types import Progress
from tsboot_ui.questions.question import Answer

TITLE = "With and without slow drift"
MEANING = (
    "Many real series wander so slowly that one stretch of them cannot show all of it. Whether this one does "
    "changes how sure one can be."
)
_ALLOWING = "If the series may drift slowly, so that another stretch could behave differently"
_NOT_ALLOWING = "If it forgets its past well within these data"


@dataclass(frozen=True)
class Assuming:
    """A headline, and what it takes for granted."""

    assumption: str
    headline: str


def both_answers(answer: Answer, progress: Progress | None = None) -> tuple[Assuming, ...]:
    """With the allowance, then without; nothing unless they differ enough to matter."""
    asked = answer.asked
    short = asked.analysis.settings.memory == "short"
    if not answer.question.allows_long_memory(asked) or not (short or answer.result.drift_matters):
        return ()
    try:
        other = answer.question.answer(
            asked.analysis.with_settings(memory="auto" if short else "short"), progress
        )
    except InputError:
        return ()
    wide, narrow = (other, answer) if short else (answer, other)
    if not wide.result.drift_matters or wide.headline() == narrow.headline():
        return ()
    return tuple(
        Assuming(f"{assumption} (assumed here):" if one is answer else f"{assumption}:", one.headline())
        for assumption, one in ((_ALLOWING, wide), (_NOT_ALLOWING, narrow))
    )
