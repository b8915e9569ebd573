"""What every simulated process offers: settings, series, and the true values behind them."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from dataclasses import Field, dataclass, field, fields
from functools import lru_cache
from numbers import Integral, Real
from typing import Any, ClassVar

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.types import Array, Seed

_TRUTH_SEED = 1991


@dataclass(frozen=True)
class Parameter:
    """One setting of a process, with all that a slider needs.

    Attributes
    ----------
    name, label
        Its keyword, and its name for a reader.
    default, low, high, step
        Its usual value, its range, and a slider's step.
    """

    name: str
    label: str
    default: float
    low: float
    high: float
    step: float


def setting(default: float, label: str, low: float, high: float, step: float) -> Any:
    """A dataclass field that is checked against its range and listed by ``Process.parameters``."""
    return field(default=default, metadata={"label": label, "low": low, "high": high, "step": step})


@dataclass(frozen=True)
class Process(ABC):
    """A stationary process. Its fields are its settings; change them with ``dataclasses.replace``.

    The true values come from one long seeded simulation unless a subclass knows a closed form.
    """

    key: ClassVar[str]
    label: ClassVar[str]
    description: ClassVar[str]
    max_length: ClassVar[int] = MAX_VALUES
    symmetric: ClassVar[bool] = False  # about zero, which is then the mean and the median
    long_run_shape: ClassVar[tuple[int, int]] = (256, 8192)
    memory: ClassVar[int] = 100  # simulated autocovariances are faded out from this lag to twice this lag

    def __init_subclass__(cls) -> None:
        """Write the docstring from the description and the settings, so that ``help`` shows them."""
        if "description" not in vars(cls):
            return
        settings = {found.name: found for found in fields(cls)}
        settings |= {name: found for name, found in vars(cls).items() if isinstance(found, Field)}
        entries = [
            "{name}\n    {label}: from {low:g} to {high:g}.".format(name=name, **found.metadata)
            for name, found in settings.items()
            if found.metadata
        ]
        listed = "\n".join(["Parameters", "----------", *entries]) if entries else ""
        cls.__doc__ = "\n\n".join(
            filter(None, [cls.description, inspect.cleandoc(cls.__doc__ or ""), listed])
        )

    def __post_init__(self) -> None:
        for parameter in self.parameters():
            value = getattr(self, parameter.name)
            if not isinstance(value, Real) or not parameter.low <= float(value) <= parameter.high:
                raise InputError(
                    f"{self.label}: {parameter.name} is {value!r}. "
                    f"Choose a number from {parameter.low:g} to {parameter.high:g}."
                )

    @classmethod
    def parameters(cls) -> tuple[Parameter, ...]:
        """The settings, with their ranges."""
        return tuple(Parameter(f.name, default=getattr(cls, f.name), **f.metadata) for f in fields(cls))

    def simulate(self, n: int, *, rng: Seed = None, size: int | None = None) -> Array:
        """A series of ``n`` values in its steady state, or ``size`` independent ones as rows."""
        if not isinstance(n, Integral) or not 1 <= n <= self.max_length:
            raise InputError(
                f"{self.label} cannot be simulated with {n!r} values. "
                f"Choose a whole number from 1 to {self.max_length:,}."
            )
        if size is not None and (not isinstance(size, Integral) or size < 1):
            raise InputError(f"The number of runs is {size!r}. Choose a whole number, 1 or more.")
        runs = np.ascontiguousarray(self._draw(int(size or 1), int(n), np.random.default_rng(rng)))
        return runs[0] if size is None else runs

    @abstractmethod
    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array: ...

    def long_run(self) -> Array:
        """Independent long series as read-only rows, always the same ones."""
        return _long_run(self)

    def mean(self) -> float:
        return 0.0 if self.symmetric else float(self.long_run().mean())

    def variance(self) -> float:
        return float(self.autocovariances(0)[0])

    def quantile(self, q: float) -> float:
        if not 0 < q < 1:
            raise InputError(f"The quantile is {q!r}. Choose a share between 0 and 1.")
        return 0.0 if self.symmetric and q == 0.5 else float(self._quantile(q))

    def _quantile(self, q: float) -> float:
        return float(np.quantile(self.long_run(), q))

    def autocovariances(self, max_lag: int) -> Array:
        """The autocovariances at lags 0 to ``max_lag``."""
        known = self._autocovariances()[: max_lag + 1]
        return np.pad(known, (0, max_lag + 1 - len(known)))

    def _autocovariances(self) -> Array:
        """From lag 0 to the last lag that matters."""
        return _simulated_autocovariances(self)

    def autocorrelations(self, max_lag: int) -> Array:
        """The autocorrelations at lags 0 to ``max_lag``."""
        return self.autocovariances(max_lag) / self.variance()

    def variance_of_mean(self, n: int) -> float:
        """The variance of √n × the mean of ``n`` values."""
        gamma = self._autocovariances()[:n]
        return float(2 * gamma @ (1 - np.arange(len(gamma)) / n) - gamma[0])


def lagged_products(rows: Array, max_lag: int) -> Array:
    """Σₜ x[t] x[t + k] along the last axis, for k from 0 to ``max_lag``."""
    size = 1 << (rows.shape[-1] + max_lag).bit_length()
    return np.fft.irfft(np.abs(np.fft.rfft(rows, size)) ** 2, size)[..., : max_lag + 1]


@lru_cache(maxsize=4)
def _long_run(process: Process) -> Array:
    size, n = process.long_run_shape
    runs = process.simulate(n, rng=_TRUTH_SEED, size=size)
    runs.flags.writeable = False
    return runs


@lru_cache(maxsize=64)
def _simulated_autocovariances(process: Process) -> Array:
    runs = process.long_run() - process.mean()
    lags = np.arange(2 * process.memory)
    gamma = sum(lagged_products(run, len(lags) - 1) for run in runs) / (len(runs) * (runs.shape[1] - lags))
    # A sudden cut would leak an oscillation's power into the variance of the mean.
    return gamma * np.minimum(1, 2 - lags / process.memory)
