"""What tsboot uses of Streamlit and Plotly that they do not promise to keep.

Besides what stands here, our styles and scripts select Streamlit's test ids and element classes.
tests/ui/shell/test_internals.py finds those by itself, and fails when one of them, or of these, has gone from
the installed library. requirements.txt bounds both libraries.
"""

from typing import Any

from streamlit import cli_util, config, net_util
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.web.server import app_discovery, server_util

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


def clear_session() -> None:
    """``st.session_state.clear`` leaves the old controls' callbacks, which hold data and could still fire."""
    context: Any = get_script_run_ctx()
    context.session_state._state.clear()
    context.session_state._state._new_widget_state.widget_metadata.clear()


def guard_the_server() -> None:
    """Call this before the server listens.

    On refusing a page's Origin, Streamlit would ask a service on the internet for this machine's address. It
    also keeps its list of origins apart from that of hosts, though behind a proxy only Origin has the name.
    """
    listed = server_util.allowlisted_origins
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    server_util.allowlisted_origins = lambda: listed() | set(config.get_option("server.allowedHosts"))


def run_as_a_plain_script() -> None:
    """For `tsboot`, which guards the server itself and so needs nothing of the ``st.App`` in app.py."""
    plain = app_discovery.AppDiscoveryResult(is_asgi_app=False, app_name=None, import_string=None)
    app_discovery.discover_asgi_app = lambda *_, **__: plain


def welcome() -> None:
    """Print the address and open it, as Streamlit does for a plain script."""
    named = config.is_manually_set("browser.serverAddress")
    address = config.get_option("browser.serverAddress" if named else "server.address") or "localhost"
    url = server_util.get_url(server_util.get_display_address(address))
    cli_util.print_to_cli(f"\n  URL: {url}\n", bold=True)
    if not config.get_option("server.headless"):
        cli_util.open_browser(url)
