"""Every scheme's interval side by side, and when to use each."""

import pandas as pd
import streamlit as st

from tsboot_core import BootstrapResult, Series
from tsboot_ui.model import catalog, comparison
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import escaping, quantity, sentences, theme
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.shell import charts, compute, frame


def show(analysis: Analysis) -> None:
    series, job = analysis.series, digest("methods", analysis.series, analysis.settings)
    stages, asked = comparison.stages(analysis), st.session_state.get("stages_compared", {}).get(job, 1)
    keys = [key for key in catalog.SCHEMES if any(key in stage for stage in stages[:asked])]
    try:
        with compute.progress("Trying each method", f"{job}-{asked}") as report:
            found = comparison.compare(analysis, keys, report)
    except compute.Stopped as stopped:
        if asked == 1:
            raise
        # Back to the methods that were already there, with the button to try again.
        compute.resume(stopped.job)
        st.session_state.stages_compared = {job: asked - 1}
        st.rerun()
    own, cautions = comparison.own_key(analysis), found.cautions()
    axis = quantity.ResultAxis.of(analysis)
    scaled = {key: axis.scaled(result) for key, result in found.results.items()}
    rows = [
        intervals.Row.of(
            _label(key, result, key == own) + (" *" if key in cautions else ""),
            result,
            theme.scheme_style(key),
        )
        for key, result in scaled.items()
    ]
    figure = intervals.forest(rows, axis.title, reference=axis.place(analysis.truth), reference_label="Truth")
    charts.chart(
        figure.update_layout(height=110 + 22 * max(len(rows), 6)),
        captions.methods(scaled),
        name="methods",
        keep_height=True,
        table=lambda: results_table(series, list(found.results.values())),
    )
    for slow in stages[asked : asked + 1]:
        st.button(
            f"Add {sentences.count(len(slow), 'slower method')}",
            icon=":material/play_arrow:",
            help=f"{sentences.listed(catalog.SCHEMES[key].label for key in slow)}. You can stop at any time.",
            on_click=st.session_state.__setitem__,
            args=("stages_compared", {job: asked + 1}),
        )
    frame.note(
        "Each method uses your length and kind of interval where it can, and otherwise chooses its own."
        + (" A star marks a method that gave a warning." if cautions else "")
    )
    if cautions:
        with st.expander("The starred methods' warnings"):
            for key, texts in cautions.items():
                st.markdown(f"**{catalog.SCHEMES[key].label}.** {escaping.markdown(' '.join(texts))}")
    for key, reason in found.failures.items():
        frame.note(f"{catalog.SCHEMES[key].label} gave no interval. {reason}")


def guide(analysis: Analysis) -> None:
    """A line on every scheme, with the reason if it does not suit this analysis."""
    lines = ["| Method | When to use it |", "|---|---|"]
    for key, entry in catalog.SCHEMES.items():
        reason = catalog.refusal(key, analysis.statistic, analysis.series)
        why_not = f" *Not offered here. {escaping.markdown(reason)}*" if reason else ""
        lines.append(f"| {entry.label} | {entry.help}{why_not} |")
    st.markdown("\n".join(lines))


def _label(key: str, result: BootstrapResult, in_use: bool) -> str:
    label = "Automatic" if key == "auto" else sentences.method(result.scheme).replace(" length ", " ")
    return f"▶ {label}" if in_use else label


def results_table(series: Series, results: list[BootstrapResult]) -> pd.DataFrame:
    numbers = ("estimate", "low", "high", "standard_error", "bias", "confidence_level", "n")
    return pd.DataFrame(
        {
            "series": series.name,
            "statistic": result.statistic.describe(),
            "method": sentences.method(result.scheme),
            "interval": getattr(catalog.INTERVALS.get(result.interval), "label", result.interval),
            **{name: getattr(result, name) for name in numbers},
            "n_resamples": len(result.replicates),
            "explanation": result.explanation,
            "warnings": " ".join(result.warnings),
        }
        for result in results
    )
