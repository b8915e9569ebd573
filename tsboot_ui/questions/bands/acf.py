"""The autocorrelations with their confidence band."""

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core import ACFBand
from tsboot_core.questions.bands import MAX_BAND_LAG
from tsboot_core.statistics import Autocorrelations
from tsboot_ui.model import catalog, derived
from tsboot_ui.presentation import leads, quantity, sentences, wording
from tsboot_ui.presentation.captions import dependence as captions
from tsboot_ui.presentation.figures import correlogram, replicates
from tsboot_ui.presentation.parts import Bars
from tsboot_ui.questions import script
from tsboot_ui.questions.options import Choice, Number, Switch
from tsboot_ui.questions.question import Asked, Chart

SOURCES = r"""
Rows of lagged products are resampled in blocks, so that no join breaks a pair. Each autocorrelation is moved
to Fisher's scale, $z = \tanh^{-1} \hat\rho$, where its error depends less on its size. With $x$ the upper
$\alpha/2$ point of $\max_k \sqrt n\,(z^*_k - z_k)$ and $y$ the lower one of the minimum, the band runs from
$z_k - x/\sqrt n$ to $z_k - y/\sqrt n$, and $\tanh$ maps it back. The symmetric band uses
$\max_k \sqrt n\,|z^*_k - z_k|$ (Politis, 1991, section 3 and Figures 11 to 13).

That is the band for a method that you choose. The automatic one also studentises each lag and corrects its
bias, which holds the level on shorter series.

The lines at $\pm 1.96/\sqrt n$ are no confidence band: they say where one estimate would fall if the values
were independent.
"""
_KINDS = {
    "equal_tailed": "All lags at once",
    "symmetric": "All lags at once, symmetric",
    "pointwise": "Each lag on its own",
}


def _is_open(asked: Asked) -> bool:
    return asked["tab"] == "acf"


def _most_lags(asked: Asked) -> int:
    return max(2, min(len(derived.numbers(asked.analysis)) // 4, MAX_BAND_LAG // 2))


OPTIONS = (
    Number(
        "max_lag",
        "Lags",
        default=lambda asked: min(10, _most_lags(asked)),
        low=1,
        high=_most_lags,
        slider=True,
        shown=_is_open,
    ),
    Choice("kind", "The band holds", choices=_KINDS, shown=_is_open),
    Switch(
        "fisher",
        "Fisher's z scale",
        help="Draws the Fisher-z band on the scale where it is built, which stretches the ends near ±1.",
        shown=_is_open,
    ),
    Switch("test_band", "Usual test band", default=True, shown=_is_open, more=True),
)


def schemes() -> list[str]:
    """The jackknife gives only a standard error, subsamples are too short, and a chain gives categories."""
    allowed = catalog.schemes_for(Autocorrelations(1))
    return [key for key in allowed if key not in ("jackknife", "subsampling")]


def unfit_scheme(asked: Asked) -> str:
    key = asked.analysis.settings.scheme
    return f"“{catalog.SCHEMES[key].label}” does not suit a band. " if key not in schemes() else ""


def compute(asked: Asked) -> ACFBand:
    series = asked.series
    if series.is_categorical:
        line = f"occurs = {script.literal(asked.analysis.statistic)}.influence(series)"
        series = asked.variable("occurs", derived.numbers(asked.analysis), [line])
    return asked.call(tb.acf_band, series, max_lag=asked["max_lag"], scheme=asked.scheme, kind=asked["kind"])


def _strongest(band: ACFBand) -> int:
    return int(np.argmax(np.abs(band.estimate) + 2 * band.excludes_zero))


def lead(asked: Asked, band: ACFBand) -> leads.Lead:
    at, name = _strongest(band), quantity.series_title(asked.analysis)[0]
    apart, found = (
        sentences.span(asked.series, band.lags[at]),
        tb.Estimate("", band.estimate[at], band.low[at], band.high[at]),
    )
    title = f"Values of {name} {apart} apart are {'alike' if found.estimate > 0 else 'opposite'}"
    title = title if band.excludes_zero.any() else f"No clear pattern in {name}"
    return leads.lead(found, band.confidence_level, title, "correlation", signed=True, kind="band")


def headline(asked: Asked, band: ACFBand) -> str:
    clear, at = band.excludes_zero, _strongest(band)
    name, apart = quantity.series_title(asked.analysis)[0], sentences.span(asked.series, band.lags[at])
    size = wording.size(band.estimate[at], band.low[at], band.high[at])
    if not clear.any():
        strongest = f"The strongest correlation, {apart} apart, is {size}."
        return f"No link between values of {name} is clear. {strongest}"
    relation = "alike" if band.estimate[at] > 0 else "opposite"
    return f"Values of {name} that lie {apart} apart tend to be {relation}, with a correlation of {size}."


def detail(asked: Asked, band: ACFBand) -> str:
    return captions.band(band, asked.series)


def chart(asked: Asked, band: ACFBand) -> Chart:
    process, test_band = asked.analysis.process, asked["test_band"]
    truth = process.autocorrelations(len(band.lags))[1:] if process else None
    figure = correlogram.confidence_band(
        band,
        sentences.lag_title(asked.series),
        fisher=asked["fisher"],
        test_band=test_band,
        truth=truth,
        height=340,
    )
    numbers = pd.DataFrame({"lag": band.lags, "estimate": band.estimate, "low": band.low, "high": band.high})
    caption = captions.band_reading(band, test_band=test_band, truth=truth)
    if asked.series.is_categorical:
        caption += f" They are those of whether “{', '.join(asked.analysis.statistic.pattern)}” occurs."
    return Chart(figure, caption, "autocorrelation band", numbers=numbers)


def largest_errors(asked: Asked, band: ACFBand) -> Chart:
    errors, critical = band.max_modulus / band.n**0.5, band.critical_modulus / band.n**0.5
    edges = replicates.bin_edges(errors)

    def resample(number: int) -> Chart:
        figure = correlogram.resampled(band, number, sentences.lag_title(asked.series))
        error = sentences.number(errors[number], 2)
        return Chart(figure, f"Its largest error is {error} on Fisher's scale.", "one resample")

    return Chart(
        correlogram.largest_errors(errors, edges, critical, band.confidence_level),
        captions.max_modulus(band),
        "largest errors",
        "Each resample's largest error",
        technical=True,
        bars=Bars(errors, edges, resample),
    )


def reading(band: ACFBand) -> str:
    scope = "at each lag taken alone" if band.kind == "pointwise" else "at all these lags at once"
    return (
        "The correlation between values a given time apart (a lag) runs from −1, opposite, to 1, in step. "
        "Where the band includes zero, there may be no relation. It comes from a method designed to capture "
        f"the true correlation {scope}, about {wording.odds(band.confidence_level)}."
    )
