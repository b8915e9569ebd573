"""The interval and the band that are used when nothing is chosen; docs/coverage.md gives the reasons."""

from tsboot_core.inference.default.interval import default_bootstrap

__all__ = ["default_bootstrap"]
