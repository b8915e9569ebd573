"""The Trend page: do the mean and the spread change, or only wander?"""

from tsboot_ui.explore.panels import trend
from tsboot_ui.shell import folds, frame

with frame.page("Trend") as analysis:
    trend.show(analysis)
    folds.sources("trend", trend.SOURCES)
