"""The Change page: the change in the level at a date, or in any other statistic."""

from tsboot_ui.explore.panels import change

change.show()
