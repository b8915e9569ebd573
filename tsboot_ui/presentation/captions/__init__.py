"""The sentence under each chart, computed from the data. Plain text, and no streamlit."""
