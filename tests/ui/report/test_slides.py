import io
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from pptx import Presentation

from tsboot_core import Caution
from tsboot_ui.cli.main import main
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import marks, theme
from tsboot_ui.report import build_report, to_slides
from tsboot_ui.report.slides import drawing, text

LYNX = Analysis().with_settings(n_resamples=200).with_options("report", sections=[])


def slides_of(report):
    return Presentation(io.BytesIO(to_slides(report))).slides


def chart_of(slide):
    (chart,) = [shape.chart for shape in slide.shapes if shape.has_chart]
    return chart


def columns_of(chart):
    book = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob))
    return list(book.active.iter_cols())


def numbers(column):
    return [cell.value for cell in column[1:] if cell.value is not None]


def test_a_slide_has_the_headline_an_editable_chart_and_the_method():
    report, result = build_report(LYNX), LYNX.result()
    (slide,) = slides_of(report)
    assert slide.shapes.title.text == report.lead.lead.title == "The average of lynx is 1,540"
    assert result.explanation in slide.notes_slide.notes_text_frame.text
    chart = chart_of(slide)
    drawn = {series.name: [y for y in series.values if y is not None] for series in chart.plots[0].series}
    assert drawn["lynx"] == list(LYNX.series.values)
    assert drawn["Long-run average"] == pytest.approx([result.estimate] * 2)
    band = drawn["95% confidence interval"]
    assert (min(band), max(band)) == pytest.approx((result.low, result.high))
    in_workbook = {column[0].value: numbers(column) for column in columns_of(chart)[1::2]}
    assert in_workbook == {name: pytest.approx(values) for name, values in drawn.items()}


def test_a_title_gets_a_cover_and_a_further_question_its_own_slide():
    report = build_report(
        LYNX.with_options("report", title="Pelts", notes="For the board", sections=["bands"])
    )
    titles = [slide.shapes.title.text for slide in slides_of(report)]
    assert titles == ["Pelts", report.lead.lead.title, report.further[0].lead.title]


@pytest.mark.parametrize("name", ["=1+1", "{=SUM(A1)}", "http://example.org/", "<b>&amp;\x07</b>"])
def test_a_name_stays_text_on_the_slide_and_in_its_workbook(name):
    content = LYNX.content.replace(b"year,lynx", f'"{name} t","{name}"'.encode())
    (slide,) = slides_of(build_report(replace(LYNX, source=File("a.csv", content))))
    start = name.partition("\x07")[0]
    assert start in slide.shapes.title.text
    chart = chart_of(slide)
    assert any(column[0].value.startswith(start) for column in columns_of(chart))
    assert {column[0].data_type for column in columns_of(chart)} == {"s"}
    with zipfile.ZipFile(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)) as book:
        sheet = book.read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet and b"hyperlink" not in sheet


def test_long_words_stay_on_the_slide_and_whole_in_the_notes():
    report = build_report(LYNX)
    cautions = tuple(Caution(f"Caution {number}. " + "Mind this. " * 40, "trend") for number in range(7))
    entry = replace(
        report.lead, headline="A very long headline " * 40, lead=None, warnings=cautions, source="長" * 300
    )
    (slide,) = slides_of(replace(report, entries=(entry,)))
    boxes = [(one.left, one.top, one.left + one.width, one.top + one.height) for one in slide.shapes]
    for place, (left, top, right, bottom) in enumerate(boxes):
        assert 0 <= left < right <= 12_192_000 and 0 <= top < bottom <= 6_858_000
        for other in boxes[:place]:
            assert min(right - other[0], other[2] - left, bottom - other[1], other[3] - top) <= 1
    for shape in (shape for shape in slide.shapes if shape.has_text_frame):
        frame = shape.text_frame
        size, room = frame.paragraphs[0].runs[0].font.size.pt, shape.width.pt - 2 * frame.margin_left.pt
        assert text.height([one.text for one in frame.paragraphs], size, room) <= shape.height.pt + 0.1
    care = next(shape for shape in slide.shapes if shape.name == "Reasons for care").text
    title = slide.shapes.title.text_frame.paragraphs[0].runs[0]
    assert text.WIDEST_STAND_IN * text.width(title.text, title.font.size.pt) <= slide.shapes.title.width.pt
    assert "Mind this" not in care and "Caution 0." in care and "And 3 more" in care
    assert all(caution in slide.notes_slide.notes_text_frame.text for caution in cautions)


@pytest.mark.parametrize(
    ("start", "step", "first", "form"),
    [
        ("1850-01-01", "YS", 1850, "0"),
        ("2025-01-01", "D", 45658, "d mmm yyyy"),  # as a spreadsheet numbers that day
        ("2025-01-01", "MS", 45658, "mmm yyyy"),
        ("2025-01-01 06:00", "min", 45658.25, "hh:mm"),
    ],
)
def test_times_are_a_spreadsheets_dates_or_else_years(start, step, first, form):
    times = pd.date_range(start, periods=30, freq=step).to_numpy()
    (panel,) = drawing.panels(marks.figure([marks.curve(times, np.arange(30), "y")], "Date", ""))
    assert panel.marks[0].x[0] == pytest.approx(first, abs=0.005)
    assert panel.x.format == form


def test_shading_fills_a_band_and_no_more():
    x = np.linspace(0, 10, 11)
    (panel,) = drawing.panels(marks.figure([marks.area(x, x, 2 * x + 1, "band", theme.PRIMARY)], "", ""))
    at, (low, high) = panel.marks[0].x[::3], panel.marks[0].y.reshape(-1, 3).T[:2]
    assert at.min() < 0.1 and at.max() > 9.9
    assert low == pytest.approx(at) and high == pytest.approx(2 * at + 1)


def test_the_command_writes_slides_and_spares_the_data(tmp_path, capsys):
    data, out = tmp_path / "lynx.csv", tmp_path / "out.pptx"
    data.write_bytes(LYNX.content)
    assert main(["run", str(data), "--resamples", "200", "--slides", str(out), "--units", "pelts"]) == 0
    (slide,) = Presentation(out).slides
    assert slide.shapes.title.text.endswith("1,540 pelts") and capsys.readouterr().out.startswith(
        "1,540 pelts"
    )
    assert main(["run", str(data), "--slides", str(data)]) != 0
    assert "overwrite the data" in capsys.readouterr().err and data.read_bytes() == LYNX.content


@pytest.mark.parametrize(("count", "turned"), [(3, False), (34, True), (300, True)])
def test_names_along_the_bottom_keep_clear_of_one_another(count, turned):
    names = [f"Country {number}" for number in range(count)]
    figure = marks.figure([marks.points(names, np.arange(count), "mean")], "", "")
    report = build_report(LYNX)
    entry = replace(report.lead, chart=replace(report.lead.chart, figure=figure))
    (slide,) = slides_of(replace(report, entries=(entry,)))
    chart = chart_of(slide).element
    assert {body.get("rot") is not None for body in chart.xpath("//c:dLbl//c:rich/a:bodyPr")} == {turned}
    sizes = [int(size) / 100 for size in chart.xpath("//c:dLbl//a:rPr/@sz")]
    assert min(count, 50) <= len(sizes) and sum(sizes) < 880
