"""Ways to resample a series."""

from tsboot_core.schemes.base import Scheme
from tsboot_core.schemes.blocks import IID, Circular, Moving, NonOverlapping, Stationary
from tsboot_core.schemes.frequency import FrequencyDomain
from tsboot_core.schemes.gaussian import GaussianProcess
from tsboot_core.schemes.linear import ARMAResidual, ARSieve, PostBlackened
from tsboot_core.schemes.markov import MarkovLocal
from tsboot_core.schemes.matched import MatchedBlocks
from tsboot_core.schemes.nonlinear import NonlinearAR, VLMCSieve
from tsboot_core.schemes.subseries import BlockJackknife, Subsampling
from tsboot_core.schemes.var import VARSieve
from tsboot_core.schemes.weights import CorrelatedWeights, Tapered
from tsboot_core.schemes.wild import DependentWild
