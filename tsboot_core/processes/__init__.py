"""Simulated series whose true mean, variance, quantiles and autocovariances are known.

>>> process = DampedAR2(tau=10, period=5)
>>> process.simulate(200, rng=0, size=3).shape
(3, 200)
>>> [parameter.name for parameter in PROCESSES["damped_ar2"].parameters()]
['tau', 'period']
"""

from tsboot_core.processes.base import Parameter, Process
from tsboot_core.processes.drifting import FractionalNoise
from tsboot_core.processes.linear import (
    AR1,
    MA2,
    BuhlmannKunschM1,
    BuhlmannKunschM2,
    BuhlmannKunschM3,
    ChiSquareMA,
    DampedAR2,
    WhiteNoise,
    ZigzagARMA,
)
from tsboot_core.processes.nonlinear import (
    Bilinear,
    BinaryAR,
    CoinBilinear,
    ExponentialAR,
    SignedSquareARMA,
    VanDerPol,
)

__all__ = [
    "AR1",
    "MA2",
    "PROCESSES",
    "SUITE",
    "Bilinear",
    "BinaryAR",
    "BuhlmannKunschM1",
    "BuhlmannKunschM2",
    "BuhlmannKunschM3",
    "ChiSquareMA",
    "CoinBilinear",
    "DampedAR2",
    "ExponentialAR",
    "FractionalNoise",
    "Parameter",
    "Process",
    "SignedSquareARMA",
    "VanDerPol",
    "WhiteNoise",
    "ZigzagARMA",
]

# The ten processes of the coverage suite.
SUITE: tuple[Process, ...] = (
    WhiteNoise(),
    MA2(),
    BuhlmannKunschM1(),
    BuhlmannKunschM2(),
    BuhlmannKunschM3(),
    ZigzagARMA(),
    ExponentialAR(),
    Bilinear(),
    ChiSquareMA(),
    SignedSquareARMA(),
)

# Every process at its default settings, by a key that never changes.
PROCESSES: dict[str, Process] = {
    process.key: process
    for process in (AR1(), DampedAR2(), VanDerPol(), *SUITE, CoinBilinear(), BinaryAR(), FractionalNoise())
}
