"""The report: one HTML file, or slides, for people who do no statistics. Nothing here imports Streamlit."""

from tsboot_ui.report.choices import DEFAULT_SECTIONS, sections
from tsboot_ui.report.contents import build_report
from tsboot_ui.report.document import render_report, to_html, to_slides

__all__ = ["DEFAULT_SECTIONS", "build_report", "render_report", "sections", "to_html", "to_slides"]
