import numpy as np
import pytest


@pytest.mark.tour
def test_several_files_are_compared_and_one_is_tested_for_a_trend(dashboard):
    dashboard.open("Compare groups", {"compare_groups.source": "files", "resamples": 200})
    noise, files = np.random.default_rng(0).normal(size=(4, 200)), []
    levels = {"rest_1": np.linspace(-3, 3, 200), "rest_2": 0, "run_1": 9, "run_2": 9}
    for (name, level), values in zip(levels.items(), noise, strict=True):
        content = "pulse\n" + "\n".join(f"{value:.3f}" for value in values + level)
        files.append({"name": f"{name}.csv", "mimeType": "text/csv", "buffer": content.encode()})
    dashboard.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(files)
    dashboard.page.get_by_text("4 of 4 in use").wait_for()
    assert "the widest gap among the 4 groups" in dashboard.wait().text
    assert "files" not in dashboard.page.url
    assert dashboard.download("Download the tests")[1].count(b"\n") == 2

    assert "The level of pulse really changes" in dashboard.go("Trend").text
    assert dashboard.page.get_by_test_id("stPlotlyChart").count() == 1
    assert "4 of 4 in use" in dashboard.go("Compare").text


@pytest.mark.tour
def test_a_new_page_starts_at_its_headline(dashboard):
    main = dashboard.open("Block length").page.get_by_test_id("stMain")
    assert main.evaluate("main => (main.scrollTo(0, 400), main.scrollTop)") == 400
    dashboard.go("Bootstrap")
    assert main.evaluate("main => main.scrollTop") == 0
