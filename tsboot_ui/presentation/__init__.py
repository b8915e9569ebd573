"""Charts, the theme, number formats and escaping. Plotly alone, so that pages and the report share them."""
