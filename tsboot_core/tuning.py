"""The constants that simulation set, and no formula or paper gives, each under the benchmark that set it.

Changing one changes coverage, so run its benchmark again. ``tests/core/test_tuning.py`` notices each.
"""
