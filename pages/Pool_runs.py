"""The Pool runs page: one statistic from all the runs of a process, and whether they agree."""

from tsboot_ui.shell import question_page

question_page.show("runs")
