"""The Many series page: an interval for every column or group of a file, and which are best."""

from tsboot_ui.shell import question_page

question_page.show("many")
