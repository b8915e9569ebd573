"""``tsboot serve``: start the dashboard."""

import argparse
import os
import runpy
import socket
import sys
from functools import cache

from tsboot_ui import dashboard_folder

_LOOPBACK = ("localhost", "127.0.0.1", "::1")
_EVERYWHERE = ("0.0.0.0", "::")


@cache
def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, help="default: 8501, or the next free one")
    parser.add_argument(
        "--address", help="where to listen; default: localhost. 0.0.0.0 lets in everyone on your network"
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a further name by which visitors reach the dashboard, such as a proxy's; may be repeated",
    )
    parser.add_argument(
        "--keep-hours",
        type=_hours,
        metavar="H",
        help="how long uploads stay in memory to outlast a reload; default: 8. 0 keeps nothing",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.epilog = "Streamlit's own STREAMLIT_SERVER_* environment variables apply too."


def run(args: argparse.Namespace) -> int:
    if args.keep_hours is not None:
        from tsboot_ui.model.keeping import HOURS_VARIABLE

        os.environ[HOURS_VARIABLE] = str(args.keep_hours)
    from tsboot_ui.shell import internals

    internals.guard_the_server()
    internals.run_as_a_plain_script()
    os.environ.setdefault("STREAMLIT_LOGGER_HIDE_WELCOME_MESSAGE", "false")
    sys.argv = ["streamlit", "run", str(dashboard_folder() / "app.py"), *streamlit_flags(args)]
    runpy.run_module("streamlit", run_name="__main__")  # as python -m streamlit, in this process
    return 0


def streamlit_flags(args: argparse.Namespace) -> list[str]:
    """Only what was asked for: the defaults are in config.toml, where the environment can override them."""
    flags = {
        "server.port": args.port,
        "server.address": args.address,
        "server.headless": "true" if args.no_browser else None,
    }
    address = args.address or os.environ.get("STREAMLIT_SERVER_ADDRESS")
    if address in _EVERYWHERE and "STREAMLIT_BROWSER_SERVER_ADDRESS" not in os.environ:
        flags["browser.serverAddress"] = socket.gethostname()  # the address to print
    hosts = [f"--server.allowedHosts={host}" for host in _allowed_hosts(address, args.allow_host)]
    return [f"--{name}={value}" for name, value in flags.items() if value is not None] + hosts


def _allowed_hosts(address: str | None, asked: list[str]) -> list[str]:
    """Empty where config.toml or the environment decides. A network gets this machine's own names."""
    hosts = os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS", "").split()
    if not hosts and address and address not in _LOOPBACK:
        name = socket.gethostname()
        hosts = [name, f"{name}.local", *(_own_addresses() if address in _EVERYWHERE else [address])]
        hosts += os.environ.get("STREAMLIT_BROWSER_SERVER_ADDRESS", "").split()
    elif not asked:
        return []
    return list(dict.fromkeys([*_LOOPBACK, *hosts, *asked]))


def _own_addresses() -> list[str]:
    import psutil

    found = (entry for entries in psutil.net_if_addrs().values() for entry in entries)
    return [e.address.partition("%")[0] for e in found if e.family in (socket.AF_INET, socket.AF_INET6)]


def _hours(text: str) -> float:
    from tsboot_ui.model.keeping import MOST_HOURS

    if not (text.replace(".", "", 1).isdecimal() and float(text) <= MOST_HOURS):
        raise argparse.ArgumentTypeError(f"give a number of hours from 0 to {MOST_HOURS}")
    return float(text)


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError("a port is a whole number from 1 to 65535")
    return int(text)
