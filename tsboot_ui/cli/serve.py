"""``tsboot serve``: start the dashboard."""

import argparse
import os
import socket
from functools import cache
from pathlib import Path


@cache
def dashboard_folder() -> Path:
    """Where app.py, pages/ and .streamlit/ are: the checkout, or their folder in an installed wheel."""
    root = Path(__file__).resolve().parents[2]
    # Beside this code and not by import, which would find the stale copy that an editable install leaves.
    installed = root / "tsboot_dashboard"
    return installed if (installed / "app.py").is_file() else root


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, help="default: 8501, or the next free one")
    parser.add_argument(
        "--address", help="where to listen; default: localhost. 0.0.0.0 lets in everyone on your network"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.epilog = "Streamlit's own STREAMLIT_SERVER_* environment variables apply too."


def run(args: argparse.Namespace) -> int:
    from streamlit.web.cli import main as streamlit

    streamlit(["run", str(dashboard_folder() / "app.py"), *streamlit_flags(args)], prog_name="streamlit")
    return 0


def streamlit_flags(args: argparse.Namespace) -> list[str]:
    """Only what was asked for: the defaults are in config.toml, where the environment can override them."""
    flags = {
        "server.port": args.port,
        "server.address": args.address,
        "server.headless": "true" if args.no_browser else None,
    }
    everywhere = (args.address or os.environ.get("STREAMLIT_SERVER_ADDRESS")) in ("0.0.0.0", "::")
    if everywhere and "STREAMLIT_BROWSER_SERVER_ADDRESS" not in os.environ:
        # With no name to print, Streamlit would ask a service on the internet for this machine's address.
        flags["browser.serverAddress"] = socket.gethostname()
    return [f"--{name}={value}" for name, value in flags.items() if value is not None]


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError("a port is a whole number from 1 to 65535")
    return int(text)
