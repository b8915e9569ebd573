"""Did it change, and did it work?

``question`` picks the baseline: the ``average`` before the date, or what was ``expected`` from the past and
from ``controls``. ``measures`` turns any statistic into a series for those two. ``search`` finds dates.
"""

from tsboot_core.questions.changes.question import BASELINES, change
from tsboot_core.questions.changes.result import Change, Placebo, Shift

__all__ = ["BASELINES", "Change", "Placebo", "Shift", "change"]
