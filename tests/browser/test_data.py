"""Files through the real uploader."""

import io
import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tsboot_core import read_series

REAL = Path(__file__).parents[3] / "shared" / "data" / "real"
FORMS = Path(__file__).parents[1] / "core" / "reading" / "forms"


def column(name, values):
    return pd.DataFrame({name: values}).to_csv(index=False).encode()


def downloaded(dashboard):
    return pd.read_csv(io.BytesIO(dashboard.download("CSV")[1]))


@pytest.mark.skipif(not REAL.is_dir(), reason="the published files are not here")
@pytest.mark.tour
def test_files_as_published(dashboard):
    dashboard.open("Data")
    for expected in json.loads((REAL / "expected.json").read_text()):
        name, arguments = expected["file"], expected["arguments"]
        dashboard.upload(name, (REAL / name).read_bytes())
        if "group" in arguments:
            dashboard.choose("Group", arguments["group"])
        if "layout" in arguments:
            dashboard.click("Read as one series")
        if "missing" in arguments:
            dashboard.page.get_by_text("Read it another way").click()
            box = dashboard.page.get_by_role("textbox", name="Missing codes")
            box.fill(" ".join(map(str, arguments["missing"])))
            box.press("Enter")
            dashboard.wait()
        values = downloaded(dashboard).iloc[:, -1].to_numpy()
        assert (len(values), values[0], values[-1]) == (
            expected["count"],
            expected["first"],
            expected["last"],
        )
        assert expected["mean"] is None or values.mean() == pytest.approx(expected["mean"])


@pytest.mark.tour
def test_files_as_tools_write_them(dashboard):
    dashboard.open("Data")
    for expected in json.loads((FORMS / "expected.json").read_text()):
        file = FORMS / expected["file"]
        if file.suffix not in (".xvg", ".rdb") and not os.environ.get("TSBOOT_EVERY_FORM"):
            continue  # the core's tests read them all, and an upload costs a second
        dashboard.upload(file.name, file.read_bytes())
        wanted = read_series(file, **expected["arguments"]).name
        if wanted != read_series(file).name:
            dashboard.choose("Column", wanted)
        values = downloaded(dashboard)[wanted].to_numpy()
        assert [len(values), values[0], values[-1]] == [expected[key] for key in ("count", "first", "last")]
        assert values.mean() == pytest.approx(expected["mean"], abs=1e-8)


@pytest.mark.tour
def test_large_files_that_differ_in_one_value_and_two_visitors_at_once(visitor, server):
    values = np.random.default_rng(0).integers(10, 90, 510_000)
    changed = values.copy()
    changed[345_678] += 5_100_000  # adds ten to the mean
    means = [f"{series.mean():.3f}"[:4] for series in (values, changed)]
    first = visitor(server).open("Data").upload("same.csv", column("mine", values))
    second = visitor(server).open("Data")
    assert "114 values" in second.text
    second.upload("same.csv", column("yours", changed))
    assert means[1] in second.text
    assert "mine" not in second.text
    first.upload("picture.csv", b"\x89PNG\r\n\x1a\n" + bytes(99))
    assert "is a picture" in first.text
    assert means[0] in first.text
    assert "yours" not in first.text
    first.upload("same.csv", column("mine", changed))
    assert means[1] in first.text
    assert means[0] not in first.text


@pytest.mark.tour
def test_a_name_stays_text(dashboard):
    names = ["<b>x</b> *y* $z$", "=1+1"]
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 2)), columns=names)
    page = dashboard.open("Data").upload("names.csv", frame.to_csv(index=False).encode()).page
    assert f"Chose the column “{names[0]}”; the file also has “{names[1]}”." in dashboard.text
    assert page.locator(".ytitle").text_content() == names[0]
    page.evaluate(
        "Plotly.Fx.hover(document.querySelector('.js-plotly-plot'), [{curveNumber: 0, pointNumber: 9}])"
    )
    assert names[0] in page.locator(".hovertext").text_content()
    dashboard.choose("Column", names[1])
    assert list(downloaded(dashboard).columns) == ["'=1+1"]
