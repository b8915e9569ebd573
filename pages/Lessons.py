"""The Lessons page."""

from tsboot_ui import frame
from tsboot_ui.lessons import view

with frame.page("Lessons", status=False) as analysis:
    view.teach(view.choose(), analysis)
