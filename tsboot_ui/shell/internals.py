"""What tsboot uses of Streamlit and Plotly that they do not promise to keep.

Besides what stands here, our styles and scripts select Streamlit's test ids and element classes.
tests/ui/shell/test_internals.py finds those by itself, and fails when one of them, or of these, has gone from
the installed library. requirements.txt bounds both libraries.
"""

from typing import Any

from streamlit.runtime.scriptrunner import get_script_run_ctx

# The parts of a drawn chart that our scripts and styles select: to animate it, save it, or print it.
PLOTLY_CLASSES = ("js-plotly-plot", "cartesianlayer", "trace", "point", "modebar-container")
# Words that Streamlit puts in the page: before a container's key, and for a script that has finished.
STREAMLIT_WORDS = ("st-key-", "notRunning")
# What st.container and st.columns return, imported elsewhere to annotate them.
STREAMLIT_TYPES = ("streamlit.delta_generator.DeltaGenerator",)


def release_upload(file_id: str) -> None:
    """Streamlit would hold every upload until the session ends, and has no public way to drop one."""
    context: Any = get_script_run_ctx()
    context.uploaded_file_mgr.remove_file(session_id=context.session_id, file_id=file_id)
