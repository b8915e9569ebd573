"""How long values stay related, and how sure that pattern is."""

from collections.abc import Sequence

import numpy as np

from tsboot_core import ACFBand, ErrorByLength, Series
from tsboot_core.dependence import FEWEST_TO_SHOW_MEMORY, Envelope, Spectrum, noise_limit
from tsboot_core.types import Array
from tsboot_ui.presentation import sentences

_MOST_RUNS = 6
_ALTERNATING = 2.75  # a shorter cycle is no more than up, down, up


def memory(fit: Envelope, series: Series, subject: str = "Values") -> str:
    """As in "Values stay related for about 20 years, in a cycle of about 9.6 years"."""
    cycle = ""
    if fit.oscillating and fit.period:
        length = sentences.span(series, fit.period)
        cycle = (
            ", going up and down in turn" if fit.period < _ALTERNATING else f", in a cycle of about {length}"
        )
    question = f"how long {subject[0].lower() + subject[1:]} stay related"
    if fit.relation == "hidden":
        return f"One wild value, or a few, hide {question}."
    if fit.relation == "unknown":
        return f"{len(series):,} values are too few to tell {question}."
    if fit.relation == "lasting":
        lasting = f"{subject} stay related for over {sentences.span(series, len(series) // 2)}{cycle}."
        return f"{lasting} That is rough: the series is too short to show where the memory ends."
    if fit.relation == "fading":
        return f"{subject} stay related for about {sentences.span(series, round(fit.memory))}{cycle}."
    if fit.relation == "brief":
        lag = fit.strongest_lag
        relation = "are alike" if fit.acf[lag] > 0 else "tend to be opposite"
        return f"{subject} {sentences.span(series, lag)} apart {relation}, but there is no lasting memory."
    return f"{subject} show little or no relation to those before them."


def worth(effective: float, n: int, purpose: str = "mean", *, hidden: bool = False) -> str:
    if hidden:
        return "With its wild values the series cannot show how many independent ones it is worth."
    if n < FEWEST_TO_SHOW_MEMORY:
        return "So short a series cannot show how many independent values it is worth."
    start = f"For estimating the {purpose}, the {n:,} values are worth"
    if abs(effective / n - 1) < 0.1:
        return f"{start} about as much as independent ones."
    if effective < 2:
        return f"{start} hardly more than a single one."
    reason = ", because their ups and downs partly cancel" if effective > n else ""
    rough = (
        " In so short a series that figure is rough, and the default interval allows for it."
        if n < 200
        else ""
    )
    # Rounded down, so that it agrees with a warning of "fewer than 10".
    count = int(effective) if effective < 10 else round(effective)
    return f"{start} about {sentences.number(count, 2)} independent ones{reason}.{rough}"


def error_by_length(curve: ErrorByLength, series: Series, *, hidden: bool = False) -> tuple[str, str]:
    """The finding, and how to read the chart."""
    error, ratio = sentences.number(curve.standard_error, 2), curve.standard_error / curve.independent_error
    finding = f"The mean of all {curve.n:,} values has a standard error of {error}"
    if len(series) < FEWEST_TO_SHOW_MEMORY:
        finding = f"{curve.n} values are too few to tell how the error of a mean falls."
    elif abs(ratio - 1) < 0.1:
        finding += ", much as independent values would give."
    else:
        size = (
            f"{sentences.number(ratio, 2)} times" if ratio > 1 else f"only {sentences.percent(ratio, 0)} of"
        )
        finding += f", {size} what independent values would give."
    if curve.drifts:
        reading = "The series seems to drift slowly: a longer stretch helps less than it should."
    else:
        reading = "Once stretches outlast the memory, the curve runs parallel to the dotted line."
    return finding, (
        f"Each dot is how much the means of stretches of that length differ. {reading} "
        f"{worth(curve.effective_sample_size, curve.n, hidden=hidden)}"
    )


def partial(values: Array, series: Series) -> tuple[str, str]:
    """The finding, and how to read the chart. ``values`` are partial autocorrelations from lag 0."""
    sizes = np.abs(values[1:])
    lags = 1 + np.flatnonzero(sizes > noise_limit(len(series)))
    reading = "Each stem is the link at one lag, with the values in between held fixed."
    if len(lags):
        reading += f" The grey band is passed at {lag_list(lags)}; one lag in twenty passes it by chance."
    clear = 1 + np.flatnonzero(sizes > noise_limit(len(series), len(sizes)))
    if not len(clear) and len(series) < FEWEST_TO_SHOW_MEMORY:
        return f"{len(series)} values are too few to tell which earlier ones matter.", reading
    if not len(clear):
        return "No earlier value helps to predict the next by more than chance would.", reading
    strongest = 1 + int(np.argmax(sizes))
    finding = f"The strongest direct link reaches back {sentences.span(series, strongest)}"
    if clear[-1] > strongest:
        finding += f", and the furthest clear one {sentences.span(series, int(clear[-1]))}"
    return f"{finding}.", reading


def spectrum(smooth: Spectrum, period: float | None, series: Series) -> str:
    if period is not None and period < _ALTERNATING:
        return "The strongest movement is the quickest: values tend to alternate from one to the next."
    if period is not None:
        return f"The strongest cycle repeats about every {sentences.span(series, period)}."
    if smooth.is_even:
        return "No cycle stands out, and slow and quick movements are about equally strong."
    return (
        f"No single cycle stands out. Swings slower than {sentences.span(series, 10)} make up "
        f"{sentences.percent(smooth.slow_share, 0)} of the variation; among independent values they would "
        "make up 20%."
    )


def lag_list(lags: Sequence[int] | Array) -> str:
    """As in "lags 1, 4 to 6 and 9"."""
    runs = np.split(np.asarray(lags), np.flatnonzero(np.diff(lags) > 1) + 1)
    words: list[str] = []
    for run in runs[:_MOST_RUNS]:
        words += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    if rest := sum(map(len, runs[_MOST_RUNS:])):
        words.append(f"{rest} more")
    return f"lag{'s' if len(lags) > 1 else ''} {sentences.listed(words)}"


def band(found: ACFBand, series: Series) -> str:
    """At which lags the band excludes zero."""
    lags, level = found.lags[found.excludes_zero], sentences.percent(found.confidence_level)
    if not len(lags) and found.looks_related:
        return (
            f"The values look related, but the {level} band is too wide to say at which lag. "
            "Fewer lags, or a longer series, would narrow it."
        )
    if not len(lags):
        return (
            f"The {level} band includes zero at every lag up to {sentences.span(series, found.lags[-1])}: "
            "the values may be uncorrelated."
        )
    last = sentences.span(series, found.lags[-1])
    further = " The relation may reach further." if lags[-1] == found.lags[-1] else ""
    return f"Looking back {last}, the {level} band excludes zero at {lag_list(lags)}.{further}"


def band_reading(found: ACFBand, *, test_band: bool = True, truth: Array | None = None) -> str:
    scope = "each lag taken alone" if found.kind == "pointwise" else "all these lags at once"
    text = f"The shaded band round the estimates should hold the true autocorrelations at {scope}."
    if test_band:
        text += " The dashed lines only test for independence, one lag at a time."
    if truth is not None:
        missed = found.lags[(truth < found.low) | (truth > found.high)]
        text += (
            f" Here it misses the truth at {lag_list(missed)}."
            if len(missed)
            else " Here the band holds the truth."
        )
    return text


def max_modulus(found: ACFBand) -> str:
    half_width = found.critical_modulus / found.n**0.5
    return (
        f"In {sentences.percent(found.confidence_level)} of the resamples no lag is off by more than "
        f"{sentences.number(half_width, 2)} on Fisher's scale."
    )
