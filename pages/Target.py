"""The Target page: a one-sided limit, and the p-value of a target."""

from tsboot_ui.shell import question_page

question_page.show("target")
