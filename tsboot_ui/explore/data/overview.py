"""The series in a picture, a sentence and a few figures."""

import numpy as np
import pandas as pd
import streamlit as st

from tsboot_core import Series, Window
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.presentation.figures import series as figures
from tsboot_ui.questions.options import time_of
from tsboot_ui.shell import charts, state


def chart(analysis: Analysis) -> None:
    series = analysis.series
    figure = cached(figures.overview, series, analysis.read().series if analysis.steps else None)

    def keep(first: int, last: int) -> None:
        if first < last:
            state.add_step(Window(time_of(series, first), time_of(series, last)))

    # With no times, the series as read and as prepared are numbered differently.
    shares_an_axis = series.time is not None or not analysis.steps
    picking = charts.Picking(series, "Drag across it to keep a window.", keep) if shares_an_axis else None
    sentence = cached(_sentence, series)
    charts.chart(figure, sentence, name=series.name, table=lambda: _table(series), picking=picking)


def summary(series: Series) -> None:
    with st.container(horizontal=True, horizontal_alignment="distribute", key="summary"):
        for label, text in cached(_summary, series).items():
            st.markdown(f":small[:gray[{escaping.markdown(label)}]]  \n**{text}**", width="content")


def _sentence(series: Series) -> str:
    text = sentences.extent(series)
    if sentences.time_unit(series)[1] != "step":
        text += f", one every {sentences.span(series, 1).removeprefix('1 ')}"
    if series.is_categorical:
        return f"{text}, in {sentences.count(len(np.unique(series.values)), 'category', 'categories')}."
    low, high = _in_words(series, np.quantile(series.values, [0.25, 0.75]))
    return f"{text}. Half of them lie between {low} and {high}."


def _in_words(series: Series, numbers: np.ndarray) -> list[str]:
    """With digits enough to show the variation, however far from zero it lies."""
    size, spread = np.abs(series.values).max(), np.ptp(series.values)
    digits = 4 + (min(11, max(0, int(np.log10(size / spread)))) if 0 < spread < np.inf else 0)
    return [sentences.number(float(number), digits, scale=spread) for number in numbers]


def _summary(series: Series) -> dict[str, str]:
    values = series.values
    figures = {"Values": f"{len(series):,}", "Missing": f"{series.n_missing:,}"}
    if series.is_categorical:
        shares = pd.Series(values).value_counts(normalize=True).head(6)
        return figures | {f"“{label}”": sentences.percent(share, 1) for label, share in shares.items()}
    names = ("Lowest", "Median", "Mean", "Highest")
    levels = np.array([values.min(), np.median(values), values.mean(), values.max()])
    figures |= dict(zip(names, _in_words(series, levels), strict=True))
    return figures | {"Standard deviation": sentences.number(float(values.std()), 4)}


def _table(series: Series) -> pd.DataFrame:
    """Every value, not only those drawn."""
    columns = [(series.name, series.values)]
    if series.time is not None:
        columns.insert(0, (sentences.time_title(series), series.time))
    if series.second is not None:
        columns.append((series.second_name or "second column", series.second))
    table = pd.DataFrame(dict(enumerate(values for _, values in columns)))
    return table.set_axis([name for name, _ in columns], axis="columns")
