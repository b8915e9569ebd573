"""The Compare groups page: does a statistic differ between groups of recordings?"""

from tsboot_ui.explore.panels import groups
from tsboot_ui.shell import folds, frame

# The status line describes one series, and this page may be about others.
with frame.page("Compare groups", status=False) as analysis:
    groups.show(analysis)
    folds.sources("groups", groups.SOURCES)
