"""Intervals, bands and tests."""

from tsboot_core.inference.calibration import Calibration
