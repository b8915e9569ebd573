"""The numbers behind the lessons."""

from tsboot_core.teaching.bands import MOST_LAGS, TwoBands, most_lags, two_bands
from tsboot_core.teaching.behind import Behind, resample_behind
from tsboot_core.teaching.intervals import (
    LEVEL,
    HitsAndMisses,
    UnitAR1,
    error_of_mean,
    hundred_intervals,
    independent_equivalent,
    ordinary_coverage,
)
from tsboot_core.teaching.lengths import Sweep, TradeOff, sweep, trade_off, typical_series
from tsboot_core.teaching.memory import Fading, fading, simulated_fading
from tsboot_core.teaching.resampling import (
    RESAMPLES,
    Rebuilt,
    SchemeHabits,
    as_numbers,
    length_chances,
    rebuild,
    scheme_habits,
    with_unusual_ends,
)
from tsboot_core.teaching.unrelated import UnrelatedPairs, unrelated_pairs

__all__ = [
    "LEVEL",
    "MOST_LAGS",
    "RESAMPLES",
    "Behind",
    "Fading",
    "HitsAndMisses",
    "Rebuilt",
    "SchemeHabits",
    "Sweep",
    "TradeOff",
    "TwoBands",
    "UnitAR1",
    "UnrelatedPairs",
    "as_numbers",
    "error_of_mean",
    "fading",
    "hundred_intervals",
    "independent_equivalent",
    "length_chances",
    "most_lags",
    "ordinary_coverage",
    "rebuild",
    "resample_behind",
    "scheme_habits",
    "simulated_fading",
    "sweep",
    "trade_off",
    "two_bands",
    "typical_series",
    "unrelated_pairs",
    "with_unusual_ends",
]
