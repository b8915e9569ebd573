"""The One slider page."""

from tsboot_ui.learn.one_slider import page
from tsboot_ui.shell import frame

with frame.page("One slider", status=False) as analysis:
    page.show(analysis)
