"""Bands for spectra and cross-spectra, and what they show."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.results import Estimate, Result, along
from tsboot_core.schemes import Scheme
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class SpectrumBand(Result):
    """A band for the spectral density as a window of this length sees it, at all frequencies together.

    Attributes
    ----------
    {frequencies}
    estimate, low, high
        The density and its band. White noise has the density variance / 2π.
    {confidence_level}
    window, n_windows
        The length of the half-overlapping windows, and their number.
    scheme
        What ran. Its block length counts windows.
    {explanation, warnings}
    """

    frequencies: Array
    estimate: Array
    low: Array
    high: Array
    confidence_level: float
    window: int
    n_windows: int
    scheme: Scheme
    warnings: tuple[Caution, ...]
    explanation: str

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The spectral density at each frequency."""
        return along("frequency {:.6g}", self.frequencies, self.estimate, self.low, self.high)

    @property
    def shape(self) -> str:
        """What the band shows.

        "flat" if a flat spectrum fits inside it, or "unclear" if only because it is so wide. "peak" if it is
        clearly lower on both sides of its top, and "hump" if the estimate alone is. Otherwise "slow" or
        "quick", for the end that is highest.
        """
        if self.low.max() <= self.high.min():
            return "unclear" if self.estimate.max() > 20 * self.estimate.min() else "flat"
        top = int(self.estimate.argmax())
        lower = self.high < self.low[top]
        if lower[:top].any() and lower[top:].any():
            return "peak"
        if self.estimate[top] > 2 * self.estimate[[0, -1]].max():
            return "hump"
        return "slow" if self.frequencies[top] < 0.25 else "quick"

    @property
    def peak_frequency(self) -> float:
        """The top of the parabola through the highest estimate and its neighbours, on the log scale."""
        top = int(self.estimate.argmax())
        if not 0 < top < len(self.frequencies) - 1:
            return float(self.frequencies[top])
        before, at, after = np.log(self.estimate[top - 1 : top + 2])
        step = self.frequencies[1] - self.frequencies[0]
        return float(self.frequencies[top] + step * (after - before) / (2 * (2 * at - before - after)))


@dataclass(frozen=True, eq=False)
class Curve:
    """An estimate at each frequency, with its band."""

    estimate: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class CrossSpectrumBand(Result):
    """Bands for how two columns move together, at all frequencies together.

    Attributes
    ----------
    {frequencies}
    estimate, radius
        The complex cross-spectrum lies within ``radius`` of ``estimate``.
    amplitude
        Its modulus.
    coherence, phase
        From one region of their own. The coherence is squared, from 0 to 1. The phase is in radians, and
        positive where the first column leads. Where the coherence may be zero its band is a whole turn.
    {confidence_level}
    window, n_windows
        The length of the half-overlapping windows, and their number.
    scheme
        What ran. Its block length counts windows.
    {explanation, warnings}
    """

    frequencies: Array
    estimate: Array
    radius: Array
    amplitude: Curve
    coherence: Curve
    phase: Curve
    confidence_level: float
    window: int
    n_windows: int
    scheme: Scheme
    warnings: tuple[Caution, ...]
    explanation: str

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The coherence, then the phase, then the amplitude, at each frequency."""
        curves = {"coherence": self.coherence, "phase": self.phase, "amplitude": self.amplitude}
        return tuple(
            row
            for name, curve in curves.items()
            for row in along(name + " at {:.6g}", self.frequencies, curve.estimate, curve.low, curve.high)
        )

    @property
    def clearest(self) -> int | None:
        """The index of the frequency at which the columns are most clearly related; None if at none."""
        return int(self.coherence.low.argmax()) if (self.coherence.low > 0).any() else None

    @property
    def timing(self) -> str | None:
        """At that frequency: "in_step" or "opposite" if the band allows it, or else "leads" or "lags"."""
        if (at := self.clearest) is None:
            return None
        phase, half_width = self.phase.estimate[at], self.phase.high[at] - self.phase.estimate[at]
        if abs(phase) <= half_width:
            return "in_step"
        return "opposite" if abs(phase) + half_width >= np.pi else "leads" if phase > 0 else "lags"
