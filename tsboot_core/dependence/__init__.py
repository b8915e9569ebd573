"""How the values of a series depend on their past."""

from tsboot_core.dependence.autocorrelation_time import FEWEST_TO_SHOW_MEMORY
from tsboot_core.dependence.autoregression import ARFit, fit_ar, pacf
from tsboot_core.dependence.cautions import moves_like_prices, series_cautions
from tsboot_core.dependence.correlation import acf, autocovariance, noise_limit
from tsboot_core.dependence.decay import Envelope, envelope, full_envelope, oscillation_period
from tsboot_core.dependence.long_memory import MEMORIES
from tsboot_core.dependence.residuals import ResidualCheck
from tsboot_core.dependence.spectrum import Spectrum, periodogram, smoothed_spectrum
from tsboot_core.dependence.stationarity import has_season
from tsboot_core.dependence.stationarity_verdict import Problem, Stationarity, check_stationarity
from tsboot_core.dependence.vlmc import VLMC, Past, fit_vlmc
