"""The context tree of a series of categories."""

import streamlit as st

import tsboot_core as tb
from tsboot_core import VLMC
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import context_tree, spectra
from tsboot_ui.shell import charts, controls, folds, frame

SOURCES = r"""
A variable length Markov chain remembers a long past only where that helps. A past $wu$ is kept beside the
shorter $w$ if $\sum_x N(wu, x) \log \big(\hat P(x \mid wu) / \hat P(x \mid w)\big)$ exceeds
the cut-off, by default half the 95% point of $\chi^2$ (Bühlmann, 2002, section 5). Predictions use the
longest past in the tree.
"""


def show(analysis: Analysis) -> None:
    """The tree as a tab of the Dependence page."""
    main, side = frame.columns()
    with side:
        rule = controls.option(
            "dependence",
            "pruning",
            "standard",
            st.segmented_control,
            "Pruning",
            options={"standard": "Standard", "aic": "By AIC"},
            width="stretch",
            help="A longer past is kept only if it predicts enough better. AIC chooses what is enough.",
        )
    with main:
        with st.spinner("Growing the tree…"):
            model = cached(tb.fit_vlmc, analysis.series, "aic" if rule == "aic" else None)
        with side:
            most = pasts_shown("dependence", model)
            st.caption("Each branch looks one step further back, at the category in bold.")
        tree(model, most)
    folds.sources("chain", SOURCES)


def pasts_shown(page: str, model: VLMC) -> int:
    if len(model.counts) <= context_tree.ROWS + 1:
        return context_tree.ROWS
    return controls.option(
        page, "pasts", context_tree.ROWS, st.select_slider, "Pasts shown", options=[10, 20, 40, 80, 160]
    )


def tree(model: VLMC, most: int) -> None:
    charts.chart(
        context_tree.tree(model, most),
        captions.chain(model, most),
        name="context tree",
        table=lambda: context_tree.table(model),
    )
    frame.note(
        f"Order {model.order}, {sentences.count(len(model.contexts), 'context')}, "
        f"cut-off {sentences.number(model.cutoff)}. The CSV lists every past."
    )
    if model.aic_curve is not None:
        cutoffs, aic = model.aic_curve.T
        charts.chart(
            spectra.criterion(cutoffs, aic, model.cutoff, "Pruning cut-off"),
            f"AIC is least at a cut-off of {sentences.number(model.cutoff)}.",
            name="cut-off criterion",
        )
