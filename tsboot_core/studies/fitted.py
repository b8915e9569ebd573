"""A model fitted to a series, as a process whose truth is known. It is only a stand-in for the real one."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.dependence.autoregression import yule_walker
from tsboot_core.dependence.recursion import noise_length
from tsboot_core.dependence.threshold import fit_threshold
from tsboot_core.dependence.vlmc import fit_vlmc
from tsboot_core.errors import InputError
from tsboot_core.processes import Parameter, Process
from tsboot_core.processes.linear import Linear
from tsboot_core.series.checks import numeric_values, one_of, usable_series
from tsboot_core.series.prepare import Difference
from tsboot_core.types import Array

MODELS = ("ar", "threshold", "markov")
_LONGEST_BURN_IN = 20_000


@dataclass(frozen=True)
class FittedProcess(Process):
    """A model of a series, which can be simulated and whose true values are known.

    Attributes
    ----------
    digest
        Of the model's name and the data. Two processes are equal if it is.
    fit
        The model, with its coefficients and residuals or its counts.
    """

    digest: str
    fit: Any = field(compare=False, repr=False)

    @classmethod
    def parameters(cls) -> tuple[Parameter, ...]:
        return ()

    def describe(self) -> str:
        """The model as it stands in a sentence."""
        return f"an autoregression of order {self.fit.order}"


@dataclass(frozen=True)
class FittedAR(FittedProcess, Linear):
    key = "fitted_ar"
    label = "Fitted autoregression"
    description = "Keeps the series' autocorrelations and reuses its residuals, in random order."
    symmetric = False

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return self.fit.coefficients.tolist(), (1.0,)

    def _noise(self, shape: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.choice(self.fit.residuals, shape)

    def _noise_variance(self) -> float:
        return float(self.fit.residuals.var())

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return self.fit.mean + Linear._draw(self, size, n, rng)

    def mean(self) -> float:
        return self.fit.mean


@dataclass(frozen=True)
class FittedThreshold(FittedProcess):
    key = "fitted_threshold"
    label = "Fitted threshold autoregression"
    description = "One autoregression for high values and one for low, so rises and falls may differ."

    def describe(self) -> str:
        return f"a threshold autoregression of order {self.fit.order}"

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return self.fit.simulate(rng.choice(self.fit.residuals, (size, noise_length(n))), n)


@dataclass(frozen=True)
class FittedChain(FittedProcess):
    key = "fitted_markov"
    label = "Fitted Markov chain"
    description = "Draws each category by what followed the same recent past in the series."

    def describe(self) -> str:
        return f"a variable length Markov chain of order {self.fit.order}"

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return self.fit.categories[self.fit.simulate_codes(rng.random((size, noise_length(n))), n)]


def fit_process(x: Any, model: str | None = None) -> FittedProcess:
    """A process that resembles a series.

    Parameters
    ----------
    {x}
    model
        "ar" (the default) or "threshold" for numbers, "markov" for categories.

    Returns
    -------
    FittedProcess
        It can ``simulate`` and knows its own true values, so a ``CoverageStudy`` takes it.

    Examples
    --------
    >>> process = fit_process(np.sin(np.arange(100.0)) + 5)
    >>> round(process.mean()), process.simulate(30, rng=0).shape
    (5, (30,))
    """
    series = usable_series(x)
    model = one_of(("markov" if series.is_categorical else "ar") if model is None else model, "model", MODELS)
    content = series.values.astype(str if series.is_categorical else float).tobytes()
    digest = hashlib.sha256(model.encode() + content).hexdigest()
    if model == "markov":
        return FittedChain(digest, fit_vlmc(series))
    if model == "threshold":
        return FittedThreshold(digest, fit_threshold(numeric_values(series), None))
    process = FittedAR(digest, yule_walker(numeric_values(series)))
    if process._burn_in() > _LONGEST_BURN_IN:
        raise InputError(
            "The series hardly forgets its past, so no steady model can stand in for it. "
            "Remove its trend or season, take differences, or aggregate it.",
            remedy=Difference(),
        )
    return process
