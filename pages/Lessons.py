"""The Lessons page."""

from tsboot_ui.learn.lessons import view
from tsboot_ui.shell import frame

with frame.page("Lessons", question=view.question(), status=False) as analysis:
    view.teach(analysis)
