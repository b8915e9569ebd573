"""Simulation studies, built on the rest of the core."""

from tsboot_core.studies.fitted import MODELS, FittedAR, FittedChain, FittedThreshold
from tsboot_core.studies.outcomes import Coverage, Method, Run
from tsboot_core.studies.stretches import stretch_lengths
from tsboot_core.studies.truth import true_value, true_variance
