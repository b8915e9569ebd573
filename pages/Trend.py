"""The Trend page: do the mean and the spread change, or only wander?"""

from tsboot_ui import frame
from tsboot_ui.panels import folds, trend

with frame.page("Trend") as analysis:
    trend.show(analysis)
    folds.sources("trend", trend.SOURCES)
