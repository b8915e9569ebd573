"""Plotly figures, one module a subject. They use plotly alone, so that pages and the report share them."""
