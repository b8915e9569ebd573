"""The analysis, its settings, saving and links. Nothing here imports Streamlit or Plotly."""
