"""The resampled curves behind the trend tests, for a series of mean 0 and variance 1."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tsboot_core.batches import Batch, child_seed, run_batches
from tsboot_core.questions.trend.noise import SlowNoise, Smoother
from tsboot_core.schemes import Scheme
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Sample
from tsboot_core.types import Array, Progress

EXAMPLES = 19  # Brillinger's rule: the most extreme of twenty curves is significant at 5%
# A smoothed scale is skewed. This power, the cube root of the variance, evens out its two tails.
_SCALE_POWER = 2 / 3
_SMALLEST_SCALE = 0.1  # of the mean scale, so that a flat stretch is not blown up

# From resampled noise to its curves' errors, one array for each kind of error.
FindErrors = Callable[[Array], list[Array]]


@dataclass(frozen=True, eq=False)
class Errors:
    """Each resampled curve's largest error, as a multiple of ``shape``."""

    shape: Array
    largest: Array

    def half_width(self, level: float) -> Array:
        """A curve goes beyond this just when its p-value is at most 1 − level."""
        beyond = int((1 - level) * (len(self.largest) + 1) + 1e-9)
        return self.shape * np.sort(self.largest)[-max(beyond, 1)]


@dataclass(frozen=True, eq=False)
class SmoothedCurve:
    """On the scale on which deviations are measured; ``back`` leads to that of the data."""

    estimate: Array
    constant: float
    errors: Errors
    examples: Array
    scheme: Scheme
    back: Callable[[Array], Array] = np.asarray


@dataclass(frozen=True, eq=False)
class Run:
    """The settings of one test. On a long series each row is the mean of ``width`` values."""

    smoother: Smoother
    width: int
    scheme: Scheme
    n_resamples: int
    seed: np.random.SeedSequence
    progress: Progress | None

    @property
    def positions(self) -> Array:
        return (self.smoother.places + 0.5) * self.width - 0.5

    def pooled(self, values: Array) -> Array:
        """The last row also takes the values left over."""
        starts = self.width * np.arange(self.smoother.n)
        return np.add.reduceat(values, starts) / np.diff(starts, append=len(values))

    def resample(
        self, stage: int, noise: Array, shapes: list[Array], errors: FindErrors
    ) -> tuple[list[Errors], Array, Scheme]:
        """For each kind of error that ``errors`` finds in resampled noise, the largest in every resample.

        Also returns examples of the first kind, and the scheme as it was fitted.
        """
        scheme = self.scheme
        if isinstance(scheme, LengthScheme) and scheme.has_length and self.width > 1:
            scheme = replace(scheme, block_length=max(1, round(scheme.length / self.width)))
        noise = noise - noise.mean()
        if np.ptp(noise) < 1e-12:  # nothing to resample, and no model to fit
            nothing = [Errors(shape, np.zeros(self.n_resamples)) for shape in shapes]
            return nothing, np.zeros((EXAMPLES, len(shapes[0]))), self._in_values(scheme)
        resampler = scheme.fit(Sample(Series(noise), Mean(), noise))

        def work(batch: Batch) -> tuple[Array, Array]:
            found = errors(resampler.series(batch))
            largest = [np.abs(kind / shape).max(axis=1) for kind, shape in zip(found, shapes, strict=True)]
            return np.array(largest), found[0][: max(0, EXAMPLES - batch.first)].copy()

        def report(share: float) -> None:
            if self.progress:
                self.progress((stage + share) / 2)

        parts = run_batches(work, child_seed(self.seed, stage), self.n_resamples, len(noise), progress=report)
        largest = np.concatenate([part[0] for part in parts], axis=1)
        found = [Errors(shape, row) for shape, row in zip(shapes, largest, strict=True)]
        return found, np.concatenate([part[1] for part in parts]), self._in_values(resampler.scheme)

    def _in_values(self, scheme: Scheme) -> Scheme:
        if isinstance(scheme, LengthScheme) and scheme.has_length:
            return replace(scheme, block_length=scheme.length * self.width)
        return scheme


def studentised_curves(values: Array, run: Run) -> tuple[SmoothedCurve, SmoothedCurve, Errors]:
    """The mean, the scale, and the errors of the smoothed mean. Each is divided by its own slow noise."""
    smoother, pooled = run.smoother, run.pooled(values)
    slow = SlowNoise(smoother.n, smoother.bandwidth)
    # The kernel is biased at the ends of a slope, which would pass for a larger scale there.
    line = np.linspace(-1, 1, smoother.n)
    line *= line @ pooled / (line @ line)
    trend = line + smoother.everywhere(pooled - line)
    mean, band = _mean(pooled, np.abs(pooled - trend), slow, run)
    middles = (np.arange(smoother.n) + 0.5) * run.width - 0.5
    return mean, _scale(values - np.interp(np.arange(len(values)), middles, trend), slow, run), band


def _mean(values: Array, sizes: Array, slow: SlowNoise, run: Run) -> tuple[SmoothedCurve, Errors]:
    smoother = run.smoother
    scale = Smoother(smoother.n, 2 * smoother.bandwidth).everywhere(sizes + 1e-12)
    scale = np.maximum(scale / scale.mean(), _SMALLEST_SCALE)
    standardised = (values - np.average(values, weights=scale**-2)) / scale
    level = slow.level(standardised)

    def errors(noise: Array) -> list[Array]:
        noise = noise * scale * (level / slow.level(noise))[:, None]
        curves = smoother.curve(noise)
        return [curves - noise.mean(axis=1, keepdims=True), curves]

    shapes = [np.sqrt((smoother.weights - centring) ** 2 @ scale**2) for centring in (1 / smoother.n, 0)]
    (from_constant, band), examples, scheme = run.resample(0, slow.tamed(standardised), shapes, errors)
    constant = float(values.mean())
    return SmoothedCurve(smoother.curve(values), constant, from_constant, constant + examples, scheme), band


def _scale(residuals: Array, slow: SlowNoise, run: Run) -> SmoothedCurve:
    """The sizes of the residuals are resampled themselves, which keeps any clustering of large ones."""
    # With skewed noise, an error in the trend moves the plain |residual|; this tilt cancels that.
    sizes = run.pooled(np.abs(residuals) - np.sign(residuals).mean() * residuals) + 1e-12
    smoother, relative = run.smoother, sizes / sizes.mean() - 1
    level, spread = slow.level(relative), float(np.sqrt(np.mean(residuals**2)))

    def forward(curves: Array) -> Array:
        return np.maximum(1 + curves, 0) ** _SCALE_POWER

    def back(curves: Array) -> Array:
        return spread * np.maximum(curves, 0) ** (1 / _SCALE_POWER)

    def errors(noise: Array) -> list[Array]:
        curves = smoother.curve(noise - noise.mean(axis=1, keepdims=True))
        return [forward(curves * (level / slow.level(noise))[:, None]) - 1]

    shape = np.linalg.norm(smoother.weights - 1 / smoother.n, axis=1)
    (found,), examples, scheme = run.resample(1, slow.tamed(relative), [shape], errors)
    return SmoothedCurve(forward(smoother.curve(relative)), 1.0, found, 1 + examples, scheme, back)


def published_curves(values: Array, run: Run) -> tuple[SmoothedCurve, SmoothedCurve, Errors]:
    """Equations (4.1) and (4.2): both curves are estimated again on series built under each hypothesis."""
    smoother, pooled = run.smoother, run.pooled(values)
    trend = smoother.everywhere(pooled)
    scale, estimate = _log_scale(pooled - trend, smoother)
    noise, flat = (pooled - trend) / scale, [np.ones(len(smoother.places))]
    mean, spread = float(pooled.mean()), float(np.sqrt(np.mean((pooled - trend) ** 2)))

    def mean_errors(noise: Array) -> list[Array]:
        curves = smoother.curve(scale * noise)
        return [curves - (scale * noise).mean(axis=1, keepdims=True), curves]

    def scale_errors(noise: Array) -> list[Array]:
        series = trend + spread * noise
        left = series - smoother.everywhere(series)
        return [_log_scale(left, smoother)[1] - np.sqrt(np.mean(left**2, axis=1, keepdims=True))]

    (errors, band), examples, scheme = run.resample(0, noise, flat * 2, mean_errors)
    means = SmoothedCurve(smoother.curve(pooled), mean, errors, mean + examples, scheme)
    (errors,), examples, scheme = run.resample(1, noise, flat, scale_errors)
    return (
        means,
        SmoothedCurve(estimate, spread, errors, spread + examples, scheme, partial(np.maximum, 0)),
        band,
    )


def _log_scale(residuals: Array, smoother: Smoother) -> tuple[Array, Array]:
    """The scale from smoothed log squares, at every time and at the smoother's places."""
    logs = np.log(residuals**2 + 1e-24)
    smooth = smoother.everywhere(logs)
    correction = np.mean(np.exp(logs - smooth), axis=-1, keepdims=True)
    return np.sqrt(np.exp(smooth) * correction), np.sqrt(np.exp(smoother.curve(logs)) * correction)
