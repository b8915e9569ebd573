"""Statistics of serial dependence. Their rows are windows of the series, so that no join breaks a pair.

These are the "blocks of blocks" of Politis (1991): row i covers ``window`` values from position
i × ``step``, and a block length counts rows.
"""

from tsboot_core.statistics.serial.ar_coefficient import ARCoefficient
from tsboot_core.statistics.serial.correlations import Autocorrelation, Autocorrelations, Autocovariance
from tsboot_core.statistics.serial.spectral_density import SpectralDensity
from tsboot_core.statistics.serial.windows import WindowStatistic
