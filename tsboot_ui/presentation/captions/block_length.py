"""What the block length does, and why each selector chose as it did."""

from collections.abc import Sequence

import numpy as np

from tsboot_core import BootstrapResult, Envelope, Selection, Series, VarianceCurve
from tsboot_core.block_length import (
    EquationEvidence,
    ErrorCurve,
    FlatTopEvidence,
    LengthAdvice,
    NPPIEvidence,
    PlugInEvidence,
    SubsampleEvidence,
)
from tsboot_ui.presentation import sentences


def answer(advice: LengthAdvice, series: Series) -> str:
    start = "If you must, use" if advice.memory_outlasts else "Use"
    length = sentences.length_and_span(series, advice.selection.length)
    return f"{start} blocks of about {length}, by Bühlmann and Künsch's rule."


def levelling(advice: LengthAdvice) -> str:
    if advice.plateau:
        first, last = advice.plateau
        if first == advice.selection.length:
            return f"The curve levels off, so any length from {first:,} to {last:,} will do."
        return f"The curve levels off only later, near {first:,} to {last:,}, so the length matters."
    if advice.memory_outlasts:
        return (
            "The curve does not level off before the blocks grow too few, so no length will do: the memory "
            "outlasts them. The automatic method is safer."
        )
    return "The curve does not level off, so the length decides the answer. The automatic method needs none."


def effect(curve: VarianceCurve, series: Series, subject: str) -> str:
    """The standard error at the curve's last length."""
    blocks = sentences.length_and_span(series, int(curve.block_lengths[-1]))
    error = sentences.number(curve.standard_errors[-1])
    return f"Blocks of {blocks} give the {subject} a standard error of {error}."


def stakes(curve: VarianceCurve, selections: Sequence[Selection]) -> str:
    """How much it matters which rule is followed. The curve starts at length 1."""
    errors = np.interp([s.length for s in selections], curve.block_lengths, curve.standard_errors)
    single, low, high = map(sentences.number, (curve.standard_errors[0], errors.min(), errors.max()))
    return f"Single values give {single}, and the rules' lengths {low} to {high}."


def automatic(result: BootstrapResult) -> str:
    """Why the standard error on the other pages is not on the curve."""
    error = sentences.number(result.standard_error)
    return (
        f"The automatic method is in use, and finds a standard error of {error}. "
        "It models the memory instead of relying on blocks to hold it, so it need not lie on this curve."
    )


def stationary(curve: VarianceCurve) -> str:
    low, high = (sentences.number(error) for error in np.quantile(curve.standard_errors, [0, 1]))
    return f"Random lengths smooth the curve. Standard errors run from {low} to {high}."


def trade_off(errors: ErrorCurve, series: Series) -> str:
    best = errors.best_length
    if errors.overshoots:
        shape = "Blocks that cut an up from its down give too much, so a short length can be right by luck."
    elif best == 1:
        shape = "There is too little memory for blocks to help, and long ones only add scatter."
    else:
        shape = "Short blocks give too little, and long ones are erratic."
    trend = "still falling" if best == errors.block_lengths[-1] else "least"
    return (
        f"{shape} By a model fitted to the series, the error is {trend} at "
        f"{sentences.length_and_span(series, best)}."
    )


def evidence(selection: Selection, series: Series) -> str:
    """The selector's reasoning in one sentence. ``series`` is the influence series."""
    match found := selection.evidence:
        case Envelope():
            what = "envelope of the autocorrelations" if found.oscillating else "autocorrelation"
            reason = f"The {what} keeps {sentences.percent(found.decay, 0)} of its size at each lag"
        case PlugInEvidence():
            reason = "Each round estimates the spectrum with the last round's length, and improves on it"
        case NPPIEvidence():
            reason = f"The bias and the noise were measured with blocks of {found.pilot:,}, then balanced"
        case FlatTopEvidence() if found.quiet_lag is None:
            reason = f"The autocorrelations never settle within the noise, so all {found.cutoff:,} lags count"
        case FlatTopEvidence():
            quiet = sentences.span(series, found.quiet_lag or 0)
            reason = f"The autocorrelations settle within the noise after {quiet}"
        case SubsampleEvidence():
            best = found.block_lengths[np.argmin(found.errors)]
            reason = f"Blocks of {best:,} do best in stretches of {found.subsample_size:,}, and are scaled up"
        case EquationEvidence() if not found.block_lengths[0] <= selection.raw <= found.block_lengths[-1]:
            reason = "Bias and noise are in balance where the two curves would meet, outside the chart"
        case EquationEvidence():
            reason = "Bias and noise are in balance where the two curves meet"
        case _ if selection.selector == "cube_root":
            reason = f"This rule takes the cube root of {len(series):,} and never looks at the values"
        case _:
            reason = "No value moves the statistic more than another"
    capped = f"more than the cap of {selection.cap:,}, " if round(selection.raw) > selection.cap else ""
    return (
        f"{reason}. That gives {sentences.number(round(selection.raw, 2))}, {capped}"
        f"and so blocks of {sentences.length_and_span(series, selection.length)}."
    )
