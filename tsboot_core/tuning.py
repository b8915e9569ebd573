"""The constants that simulation set, and no formula or paper gives, each under the benchmark that set it.

Changing one changes coverage, so run its benchmark again. ``tests/core/test_tuning.py`` notices each.
"""

# The verdict on a unit root: the rows on random walks of benchmarks/sums.py.
UNIT_ROOT_LIMIT_PER_VALUE = 0.35  # caps the critical value, or no short series could count as stationary
AUGMENTED_DISCOUNT = 1.5  # the augmented statistic is noisier, so it counts only when so many times larger
