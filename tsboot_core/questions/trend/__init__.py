"""Is the mean constant, and is the spread?"""

from tsboot_core.questions.trend.constancy import (
    FEWEST_VALUES,
    WIDEST_BANDWIDTH,
    ConstancyTest,
    TrendTest,
    default_bandwidth,
    narrowest_bandwidth,
    trend_test,
)
