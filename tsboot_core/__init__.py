"""Honest error bars for time series. The names here are the public interface; submodules may change."""

from tsboot_core.block_length import Selection, VarianceCurve, select_block_length, variance_curve
from tsboot_core.cautions import Caution
from tsboot_core.data import processes
from tsboot_core.data.prepare import (
    Aggregate,
    BoxCox,
    Detrend,
    Difference,
    FillGaps,
    Log,
    RemoveSeason,
    Returns,
    Window,
    prepare,
)
from tsboot_core.data.reading import read_series, read_table
from tsboot_core.data.samples import sample_bytes
from tsboot_core.data.series import Series
from tsboot_core.data.tremor import tremor_study
from tsboot_core.dependence import (
    SlowDrift,
    acf,
    autocovariance,
    envelope,
    fit_ar,
    oscillation_period,
    pacf,
    periodogram,
    smoothed_spectrum,
)
from tsboot_core.dependence.stationarity_verdict import check_stationarity
from tsboot_core.dependence.vlmc import fit_vlmc
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import bootstrap
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.questions.bands import (
    ACFBand,
    CrossSpectrumBand,
    LagBand,
    SpectrumBand,
    acf_band,
    cross_spectrum_band,
    lag_band,
    spectrum_band,
)
from tsboot_core.questions.groups import GroupComparison, GroupTest, compare_groups
from tsboot_core.questions.memory import ErrorByLength, effective_sample_size, error_by_length
from tsboot_core.questions.trend import TrendTest, trend_test
from tsboot_core.results import Estimate, Result
from tsboot_core.schemes import (
    IID,
    ARMAResidual,
    ARSieve,
    BlockJackknife,
    Circular,
    CorrelatedWeights,
    GaussianProcess,
    Moving,
    NonlinearAR,
    NonOverlapping,
    PostBlackened,
    Scheme,
    Stationary,
    Subsampling,
    Tapered,
    VLMCSieve,
    resample,
)
from tsboot_core.statistics import (
    ARCoefficient,
    Autocorrelation,
    Autocovariance,
    Correlation,
    Mean,
    Median,
    Proportion,
    Quantile,
    SpectralDensity,
    StandardDeviation,
    Statistic,
    TrimmedMean,
    Variance,
)
from tsboot_core.studies.coverage import CoverageStudy
from tsboot_core.studies.fitted import fit_process
from tsboot_core.studies.stretches import StretchTest, stretch_test

__version__ = "0.1.0"

__all__ = [
    "IID",
    "ACFBand",
    "ARCoefficient",
    "ARMAResidual",
    "ARSieve",
    "Aggregate",
    "Autocorrelation",
    "Autocovariance",
    "Automatic",
    "BlockJackknife",
    "BootstrapResult",
    "BoxCox",
    "Caution",
    "Circular",
    "CorrelatedWeights",
    "Correlation",
    "CoverageStudy",
    "CrossSpectrumBand",
    "Detrend",
    "Difference",
    "ErrorByLength",
    "Estimate",
    "FillGaps",
    "GaussianProcess",
    "GroupComparison",
    "GroupTest",
    "InputError",
    "LagBand",
    "Log",
    "Mean",
    "Median",
    "Moving",
    "NonOverlapping",
    "NonlinearAR",
    "PostBlackened",
    "Proportion",
    "Quantile",
    "RemoveSeason",
    "Result",
    "Returns",
    "Scheme",
    "Selection",
    "Series",
    "SlowDrift",
    "SpectralDensity",
    "SpectrumBand",
    "StandardDeviation",
    "Stationary",
    "Statistic",
    "StretchTest",
    "Subsampling",
    "Tapered",
    "TrendTest",
    "TrimmedMean",
    "VLMCSieve",
    "Variance",
    "VarianceCurve",
    "Window",
    "acf",
    "acf_band",
    "autocovariance",
    "bootstrap",
    "check_stationarity",
    "compare_groups",
    "cross_spectrum_band",
    "effective_sample_size",
    "envelope",
    "error_by_length",
    "fit_ar",
    "fit_process",
    "fit_vlmc",
    "lag_band",
    "oscillation_period",
    "pacf",
    "periodogram",
    "prepare",
    "processes",
    "read_series",
    "read_table",
    "resample",
    "sample_bytes",
    "select_block_length",
    "smoothed_spectrum",
    "spectrum_band",
    "stretch_test",
    "tremor_study",
    "trend_test",
    "variance_curve",
]
