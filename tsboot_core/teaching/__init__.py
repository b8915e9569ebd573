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
from tsboot_core.teaching.lengths import TradeOff, trade_off, typical_series
from tsboot_core.teaching.memory import Fading, fading, simulated_fading, unsteadiness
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
from tsboot_core.teaching.sweeps import AtLength, Sweep, sweep
from tsboot_core.teaching.unrelated import UnrelatedPairs, unrelated_pairs
