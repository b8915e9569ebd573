"""The Compare groups page: does a statistic differ between groups of recordings?"""

from tsboot_ui.explore.panels import recordings
from tsboot_ui.shell import question_page

question_page.show("groups", beside=recordings.files, below=recordings.membership)
