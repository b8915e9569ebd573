"""The workbook inside a chart, which opens when a presenter edits its data."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from pptx.chart.data import XyChartData
from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs

from tsboot_ui.report.slides.drawing import Mark, Subplot
from tsboot_ui.report.slides.text import clean


class ChartTable(XyChartData):
    """Two columns a series. python-pptx's own workbook would run a name such as "=1+1" as a formula."""

    def __init__(self, panel: Subplot, marks: Sequence[Mark]) -> None:
        super().__init__()
        self._panel = panel
        longest = max((len(mark.x) for mark in marks), default=0)
        for mark in marks:
            series = self.add_series(clean(mark.name))
            drawn = np.isfinite(mark.x) & np.isfinite(mark.y)
            for x, y, shown in zip(mark.x.tolist(), mark.y.tolist(), drawn, strict=True):
                series.add_data_point(*((x, y) if shown else (None, None)))
            for _ in range(longest - len(mark.x)):  # LibreOffice loses a series that follows a shorter one
                series.add_data_point(None, None)

    def series_name_ref(self, series: Any) -> str:
        return _cells(0, 0, 2 * series.index + 1)

    def x_values_ref(self, series: Any) -> str:
        return _cells(1, len(series), 2 * series.index)

    def y_values_ref(self, series: Any) -> str:
        return _cells(1, len(series), 2 * series.index + 1)

    @property
    def xlsx_blob(self) -> bytes:
        file, along = io.BytesIO(), self._panel.x
        with Workbook(file, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            times = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}) if "mm" in along.format else None
            sheet.set_column(0, 2 * len(self), 20)
            for number, series in enumerate(self):
                sheet.write_string(0, 2 * number, clean(along.title) or "x")
                sheet.write_string(0, 2 * number + 1, series.name)
                sheet.write_column(1, 2 * number, series.x_values, times)
                sheet.write_column(1, 2 * number + 1, series.y_values)
        return file.getvalue()


def _cells(first: int, last: int, column: int) -> str:
    return "Sheet1!" + xl_range_abs(first, column, last, column)
