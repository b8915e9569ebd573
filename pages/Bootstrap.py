"""The Bootstrap page: the interval and the resamples behind it, against a target, or pooled over runs."""

from tsboot_ui.explore.panels import bootstrap

bootstrap.show()
