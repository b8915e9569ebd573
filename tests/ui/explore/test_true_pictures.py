"""What a page draws and says must be what ran, in words that a manager can read."""

import re
from dataclasses import replace

import numpy as np
import pytest

import tsboot_core as tb
from tests.ui.explore.test_main_pages import NOISE, figures, sample, text, traces, uploaded
from tsboot_ui.explore.panels import one_resample
from tsboot_ui.model import catalog
from tsboot_ui.shell import frame

JARGON = re.compile(r"√n|\bpull|\brecording|chosen blind|\de[−-]\d|10⁻¹[⁰¹²³⁴-⁹]", re.IGNORECASE)


def steps(app):
    return {name: trace["x"][::2] for name, trace in traces(app).items() if "text" in trace}


def test_the_histogram_shows_each_thing_that_widened_the_interval(open_page):
    analysis = sample("fractional_noise", n=100)
    short, result = (
        tb.bootstrap(analysis.series, scheme=tb.Automatic(memory), n_resamples=300, rng=0)
        for memory in ("short", "auto")
    )
    drawn = steps(open_page("Bootstrap", analysis))
    middle, unsure, drift = drawn
    assert np.mean(
        (short.replicates > drawn[middle][0]) & (short.replicates < drawn[middle][1])
    ) == pytest.approx(0.95, abs=0.005)
    assert [*drawn[unsure], *drawn[drift]] == pytest.approx([short.low, short.high, result.low, result.high])
    wider = np.ptp(drawn[unsure]) / np.ptp(drawn[middle]) - 1
    assert f"doubt about their spread: {wider:.0%} wider" in unsure
    assert f"slow drift: {result.drift.widening - 1:.0%} wider" in drift
    assert len(steps(open_page("Bootstrap", sample(scheme="moving", interval="percentile")))) == 1


def test_under_the_default_the_slider_stands_where_plain_blocks_would_and_says_so(open_page):
    analysis = sample("ar1", {"phi": 0.95}, n=2000)
    app = open_page("Bootstrap", analysis)
    assert app.slider(key="length").value == tb.select_block_length(analysis.series).length > 30
    assert "Drag it to use plain blocks" in text(app)


def test_a_click_on_a_bar_shows_a_resample_whose_mean_is_in_that_bar(open_page):
    for analysis in (sample(), sample(scheme="circular", length=6)):
        app = open_page("Bootstrap", analysis)
        bars = traces(app)["Resamples"]
        bar = int(np.flatnonzero(bars["y"])[-2])
        app.session_state["bar-clicked-histogram"] = bar
        shown = [one for one in figures(app.run())[1]["data"] if one["name"] == "Resample"]
        values = [value for one in shown for value in one["y"] if value is not None]
        assert len(values) == 114 and abs(np.mean(values) - bars["x"][bar]) <= bars["width"] / 0.92 / 2
        assert f"The bar holds {bars['y'][bar]} resample" in " ".join(note.value for note in app.caption)


@pytest.mark.parametrize("statistic", catalog.STATISTICS)
def test_every_statistic_has_a_resample_to_show(statistic):
    table = uploaded({"x": 0.05 * NOISE, "y": NOISE[::-1] + 9}).with_reading(column="x", second_column="y")
    for scheme in ("auto", "stationary"):
        analysis = sample("old_faithful") if statistic == "proportion" else table
        analysis = analysis.with_settings(statistic=statistic, scheme=scheme, n_resamples=100)
        analysis = replace(analysis, settings=analysis.settings.fitted_to(analysis.series)[0])
        assert analysis.settings.statistic == statistic
        shown = one_resample.chart(analysis, analysis.result(), 7)
        assert "Resample" in [trace.name for trace in shown.figure.data] and "nan" not in shown.caption


def test_the_labs_header_names_what_it_runs(open_page):
    analysis = sample(scheme="ar_sieve").with_options(
        "coverage_lab", process="ar1", schemes=["iid", "moving"], runs=50
    )
    header = next(
        block.value for block in open_page("Coverage lab", analysis).markdown if "badge" in block.value
    )
    assert (
        "[Ignoring dependence] :gray-badge[Moving blocks]" in header
        and "sieve" not in header
        and "lynx" not in header
    )


def test_the_presentation_view_hides_the_tests(open_page):
    def seen(**query):
        return " ".join(unfolded(open_page("Compare groups", query=query).main))

    tests = re.compile(r"\bp\s\\?[=<]|Welch|p\\?-value|p is how")
    assert len(set(tests.findall(seen()))) >= 4
    shown = seen(view="presentation")
    assert not tests.findall(shown) and "The repeats are consistent" in shown
    for page in ("Trend", "Report"):
        query = {"report.question": "trend"}
        assert tests.findall(" ".join(unfolded(open_page(page, query=query).main)))
        assert not tests.findall(
            " ".join(unfolded(open_page(page, query=query | {"view": "presentation"}).main))
        )


def unfolded(block):
    """The words of a page and of its charts, but for its folds."""
    for child in block.children.values():
        if child.type == "plotly_chart":
            yield from re.findall(
                r'"(?:text|name)": ?"([^"]*)"', child.proto.spec.encode().decode("unicode_escape")
            )
        elif child.type == "table":
            yield child.value.to_string()
        elif hasattr(child, "children"):
            yield from () if child.type in ("expander", "popover", "status") else unfolded(child)
        elif child.type != "html":
            yield str(getattr(child, "label", None) or getattr(child, "value", ""))


@pytest.mark.parametrize("title", frame.PAGES)
def test_no_page_shows_jargon_or_rounding_error(open_page, title):
    centred = uploaded({"x": NOISE + np.arange(200) / 7})
    analysis = replace(centred, steps=(tb.Detrend(),)).with_options("dependence", tab="influence")
    assert 0 < abs(analysis.series.values.mean()) < 1e-12
    words = list(unfolded(open_page(title, analysis.with_options("coverage_lab", lengths=[])).main))
    assert words and [one for one in words if JARGON.search(one)] == []
