"""Paths that carry on from the end of a series, with prediction intervals."""

from tsboot_core.questions.futures.fan import MAX_LENGTH, default_length, futures
from tsboot_core.questions.futures.result import Futures
from tsboot_core.series.accumulation import accumulation_for, accumulation_of
