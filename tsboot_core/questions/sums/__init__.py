"""The questions whose answer is a weighted sum of the data: slope, regression and paired comparison.

``observations`` lines the data up in time, least squares gives weights and residuals, and the engine turns
those into a sampling distribution. Each question adds only its model and its warnings.
"""

from tsboot_core.questions.sums.answers import Coefficient, is_logged
from tsboot_core.questions.sums.drivers import Regression, narrowing, regression
from tsboot_core.questions.sums.paired import LOSSES, PairedComparison, compare_paired
from tsboot_core.questions.sums.rate import Slope, slope
from tsboot_core.questions.sums.switches import Experiment, experiment
from tsboot_core.questions.sums.time_units import TIME_UNITS
