"""What tsboot uses of Streamlit and Plotly that they do not promise to keep.

requirements.txt bounds both, and tests/ui/shell/test_internals.py fails when one of these has gone.
"""

from typing import Any

from streamlit.runtime.scriptrunner import get_script_run_ctx


def release_upload(file_id: str) -> None:
    """Streamlit would hold every upload until the session ends, and has no public way to drop one."""
    context: Any = get_script_run_ctx()
    context.uploaded_file_mgr.remove_file(session_id=context.session_id, file_id=file_id)
