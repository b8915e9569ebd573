"""Data for the tests of the four questions."""

import numpy as np
import pandas as pd

import tsboot_core as tb

N = 120
T = np.arange(N, dtype=float)
MONTHS = pd.date_range("2000", periods=N, freq="MS")
DAYS = pd.date_range("2025-01-01", periods=N)
E, F, G = np.random.default_rng(1).normal(size=(3, N))
SHORT = tb.Automatic("short")


def kinds(result):
    return [warning.kind for warning in result.warnings]


def width(found):
    return found.high - found.low


def numbers(found):
    return found.estimate, found.low, found.high
