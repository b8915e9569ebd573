"""The comparisons in words and rows."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping

import pandas as pd

from tsboot_core.studies.papers import (
    AGREES,
    DIFFERS,
    EXHIBITS,
    PAPERS,
    UNDECIDED,
    UNPUBLISHED,
    Check,
    Claim,
    PaperNumber,
    Reproduction,
)
from tsboot_ui.presentation import sentences

HEADINGS = ("What", "The paper", "Ours", "Our estimate of the paper's error", "Verdict")
RULE = (
    "± is one Monte Carlo standard error. The papers print none: every ± is ours, and we work a paper's out "
    "from its number of runs. A number agrees if it is within three errors of the paper's, both errors "
    "combined, plus the paper's rounding. A claim is settled when its measure is two errors from zero."
)
QUICK = "At the quick size our errors are wide, so a small difference can pass unseen."
_NO_CAUSE = "We have found no cause for this difference."
_COLUMNS = (
    "exhibit",
    "size",
    "what",
    "measure",
    "paper",
    "paper_error",
    "ours",
    "our_error",
    "verdict",
    "note",
)


def heading(key: str) -> str:
    return f"{PAPERS[EXHIBITS[key].paper].name}, {EXHIBITS[key].title}"


def summary(checks: Iterable[Check]) -> str:
    """For example "11 of 13 results agree with the paper; 1 differs, and 1 is too close to call." """
    counts = Counter(check.verdict for check in checks)
    agree, differ, open_ = counts[AGREES], counts[DIFFERS], counts[UNDECIDED]
    total = agree + differ + open_
    if agree == total:
        return f"{'Both' if total == 2 else f'All {total}'} results agree with what was published."
    rest = [f"{differ} {'differs' if differ == 1 else 'differ'}"] if differ else []
    rest += [f"{open_} {'is' if open_ == 1 else 'are'} too close to call at this size"] if open_ else []
    verb = "agrees" if agree == 1 else "agree"
    return f"{agree} of {total} results {verb} with what was published; {sentences.listed(rest)}."


def _remark(check: Check) -> str:
    if check.verdict in (AGREES, UNPUBLISHED):
        return ""
    return check.note or (_NO_CAUSE if check.verdict == DIFFERS else "")


def remarks(checks: Iterable[Check]) -> list[str]:
    """What there is to say of the results that do not agree. ``rows`` refers to them by number."""
    return list(dict.fromkeys(filter(None, map(_remark, checks))))


def rows(checks: tuple[Check, ...]) -> list[tuple[str, ...]]:
    """Text for each of ``HEADINGS``."""
    numbers = {remark: f" ({number})" for number, remark in enumerate(remarks(checks), 1)}
    return [
        (check.label, *_cells(check), check.verdict + numbers.get(_remark(check), "")) for check in checks
    ]


def _cells(check: Check) -> tuple[str, str, str]:
    ours = check.ours
    if isinstance(check, Claim):
        return "says so", f"{_with_error(ours.value, ours.error, _places(ours.error))} ({check.measure})", ""
    if check.paper is None or check.decimals is None:
        return "–", _with_error(ours.value, ours.error, _places(ours.error)), ""
    paper, _, error = _with_error(check.paper, check.paper_error, check.decimals).partition(" ")
    places = max(check.decimals, _places(ours.error))
    if not ours.error and abs(ours.value) < 100 and ours.value != round(ours.value):
        places = max(places, 2)
    return paper, _with_error(ours.value, ours.error, places), error


def _places(error: float) -> int:
    """Decimals enough to show an error's first digit, or its first two if it starts with 1."""
    return max(0, -math.floor(math.log10(error / 2))) if error > 0 else 0


def _with_error(value: float, error: float, places: int) -> str:
    text = f"{round(value, places) + 0.0:,.{places}f}".replace("-", "−")
    return f"{text} ± {error:,.{max(places, _places(error))}f}" if error else text


def numbers(results: Mapping[str, Reproduction]) -> pd.DataFrame:
    """Every comparison, unrounded."""
    records = [
        (
            key,
            result.size,
            check.label,
            *(
                ("", check.paper, check.paper_error)
                if isinstance(check, PaperNumber)
                else (check.measure, None, None)
            ),
            check.ours.value,
            check.ours.error,
            check.verdict,
            _remark(check),
        )
        for key, result in results.items()
        for check in result.checks
    ]
    return pd.DataFrame(records, columns=_COLUMNS)


def scoreboard(results: Mapping[str, Reproduction]) -> pd.DataFrame:
    """How many results of each exhibit have each verdict."""
    counts = {
        heading(key): Counter(check.verdict for check in result.checks) for key, result in results.items()
    }
    records = [(name, count[AGREES], count[DIFFERS], count[UNDECIDED]) for name, count in counts.items()]
    return pd.DataFrame(records, columns=["Table or figure", "Agree", "Differ", "Too close to call"])
