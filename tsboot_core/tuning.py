"""The constants that simulation set, and no formula or paper gives, each under the benchmark that set it.

Changing one changes coverage, so run its benchmark again. ``tests/core/test_tuning.py`` notices each.
"""

# The verdict on a unit root: the rows on random walks of benchmarks.sums.
UNIT_ROOT_LIMIT_PER_VALUE = 0.35  # caps the critical value, or no short series could count as stationary
AUGMENTED_DISCOUNT = 1.5  # the augmented statistic is noisier, so it counts only when so many times larger
OVERRULING_RATIO = 2.0  # critical values, at which a fitted step or curve overrules a series' unit root
WANDERING_LIMIT_PER_VALUE = 0.2  # above this a series is only too short to rule one out: benchmarks.warnings
# A trend or a shift, where there is no unit root: benchmarks.flaws.
KPSS_LIMIT = 1.3  # its 1% point is 0.74 for independent values
STRAYING_RATIO = 0.7  # of the critical value about the mean, in a short series

# The p-values at which a season is kept: the seasonal rows of benchmarks.sums.
CALENDAR_SEASON_P = 0.01
SEARCHED_SEASON_P = 1e-7  # the period was searched for, and a noisy cycle can pass for a season

# The share of futures that carry on a series' changes: benchmarks.coverage_futures.
EVEN_ODDS_TAU = 3.2  # half do at this Dickey–Fuller −τ, whose 5% point is 2.86
TAU_SPREAD = 0.5
FOLLOWED_BEND = 0.7  # of a trend's bend on average, and as much again or less from path to path

# Slow variation beyond this multiple of the extrapolated power is trend: benchmarks.questions trend.
MOST_SLOW_POWER = 5.0

# The default for one statistic: benchmarks.coverage
# The share of the orders' weights that an influence series takes from the series itself.
BORROWED_ORDER_WEIGHT = 1 / 3

# One-sided limits and statistics that depend on the length: benchmarks.coverage_functions
# A limit misses in just those series that show too little skewness, so what they show is multiplied.
UNSEEN_SKEWNESS = 3.5
# The data's mean is itself uncertain, so each resample's mean is moved this much further from it. Without
# that, a drawdown is held only about 91% of the time; with twice the variance, it is needlessly wide.
FURTHER_FROM_THE_MEAN = 0.25

# The allowance for long memory: benchmarks.records, benchmarks.coverage_drift
LONG_MEMORY_ODDS = 0.6  # before the data are seen
ODDS_FOR_A_SPREAD = 2.25  # calm and stormy spells are that much commoner than a drifting level
ODDS_FOR_AN_AUTOCORRELATION = 0.75  # drift biases it more than it scatters it, and the bias is put back
ODDS_FOR_NO_ALLOWANCE = 0.5  # from these odds…
ODDS_FOR_ALL_ALLOWANCE = 1.25  # …to these, memory="auto" moves from none of it to all
SPELLS_UNSEEN = 0.8  # added to the variance of a heavy-tailed spread that surely drifts
HIDDEN_BY_DRIFT = 7.0  # times the variance that drift adds to the mean
STORMS_UNSEEN = 1.1  # of the variance of 120 returns; of more, less by the root of their number

# The variance of a weighted sum: benchmarks.sums
ORDER_WEIGHTS_FLATTER = 1.25  # than Akaike's, which are too sure of an order when none is the true one
# Too low an order leaves a spectrum too flat, so what memory does to the log of a variance is stretched.
STRETCH = 0.75  # divided by √n
MOST_STRETCH = 0.08

# Limits that hold for many series together: benchmarks.many
# The intervals that miss are those that seemed sure, so a far tail gets this share of their degrees.
SHARE_OF_DEGREES_IN_A_FAR_TAIL = 0.5
FEWEST_DEGREES_IN_A_FAR_TAIL = 6.0  # fewer give absurd widths, and no more coverage
# Each error is divided by its own standard error, and so shares less than the errors do.
POWER_OF_CORRELATIONS = 3
EVIDENCE_A_SERIES = 0.45  # a mean log Bayes factor; from this to twice as much, all come to be allowed drift

# The expected baseline of a change: benchmarks.panels
ODDS_OF_A_SLOPE = 0.05  # for each kind of slope, against none
ODDS_OF_A_FIXED_LEVEL = 2.0  # against each speed of wandering
DEGREES_OF_A_REAL_FUTURE = 12.0  # real futures hold shocks that no normal model of their past does
SPREAD_OF_A_CONTROLS_COEFFICIENT = 0.2  # about 1, before the data are seen
RIDGE_FOR_CONTROLS = 10.0
CYCLES_TO_CARRY_ON = 1.5  # of a season, before the date
STEADY_ENOUGH = 0.3  # the probability of a steady level from which baseline="auto" takes the average

# The search for several steps: benchmarks.sums search
PRICE_OF_A_STEP = 2.5  # times log n, against minus twice the log likelihood
PRICE_OF_A_SURE_STEP = 4.0  # one whose date is so plain that looking for it did not inflate it
