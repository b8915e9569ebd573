import pytest
from streamlit import config
from streamlit.testing.v1 import AppTest

from tsboot_ui.shell import frame, pages


@pytest.fixture(autouse=True)
def no_component_scan(monkeypatch):
    """Every AppTest would search all installed packages for components, which costs more than a page."""
    scan = "streamlit.components.v2.component_manager.BidiComponentManager.discover_and_register_components"
    monkeypatch.setattr(scan, lambda *args, **kwargs: None)


@pytest.fixture
def open_page():
    """``open_page("Block length", analysis, query={...})`` runs a page in a new session."""
    # The frame then lets unexpected errors through to ``app.exception``.
    config.set_option("client.showErrorDetails", "full")

    def run(title="Start", analysis=None, *, query=None):
        app = AppTest.from_file(frame.dashboard_folder() / "app.py", default_timeout=120)
        app.query_params.update(query or {})
        if analysis is not None:
            app.session_state.analysis = analysis
        if title != "Start":
            app.switch_page(pages.script(title))
        app.run()
        assert not app.exception, "\n".join([app.exception[0].message, *app.exception[0].stack_trace])
        return app

    return run
