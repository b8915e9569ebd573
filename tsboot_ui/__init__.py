"""The dashboard's figures, sentences, frame and state, the report and the command line."""

from pathlib import Path


def dashboard_folder() -> Path:
    """Where app.py, pages/ and .streamlit/ are: the checkout, or their folder in an installed wheel."""
    root = Path(__file__).resolve().parents[1]
    # Beside this code and not by import, which would find the stale copy that an editable install leaves.
    installed = root / "tsboot_dashboard"
    return installed if (installed / "app.py").is_file() else root
