"""The Trend page: how fast the series rises or falls, and whether its level and spread change at all."""

from tsboot_ui.explore.panels import trend

trend.show()
