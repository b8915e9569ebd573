import argparse
import io
import socket
import sys
import tomllib
from pathlib import Path

import pytest

import tsboot_core as tb
from tsboot_ui.cli import serve
from tsboot_ui.cli.main import main

ROOT = Path(__file__).resolve().parents[3]


def flags(*words):
    parser = argparse.ArgumentParser()
    serve.add_arguments(parser)
    return serve.streamlit_flags(parser.parse_args(words))


def test_a_checkout_serves_itself_and_not_an_installed_copy():
    assert serve.dashboard_folder() == ROOT


def test_only_what_is_asked_for_overrides_the_environment(monkeypatch):
    monkeypatch.delenv("STREAMLIT_SERVER_ADDRESS", raising=False)
    assert flags() == []
    assert flags("--port", "9000", "--no-browser") == ["--server.port=9000", "--server.headless=true"]


def test_serving_a_network_names_this_machine_without_asking_the_internet():
    assert any(flag.startswith("--browser.serverAddress=") for flag in flags("--address", "0.0.0.0"))


def test_the_defaults_are_private():
    config = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())
    assert config["server"]["address"] == "localhost"
    assert config["server"]["showEmailPrompt"] is config["browser"]["gatherUsageStats"] is False


def test_version_and_a_bad_port(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"tsboot {tb.__version__}\n"
    with pytest.raises(SystemExit):
        main(["--port", "70000"])
    assert "from 1 to 65535" in capsys.readouterr().err


def test_serving_a_network_admits_this_machines_names_and_those_asked_for(monkeypatch):
    def hosts(*words):
        return {flag.partition("=")[2] for flag in flags(*words) if flag.startswith("--server.allowedHosts=")}

    monkeypatch.delenv("STREAMLIT_SERVER_ALLOWED_HOSTS", raising=False)
    assert hosts("--address", "127.0.0.1") == set()
    assert hosts("--allow-host", "proxy.example") == {"localhost", "127.0.0.1", "::1", "proxy.example"}
    assert {socket.gethostname(), "localhost"} < hosts("--address", "0.0.0.0")
    assert "*" not in hosts("--address", "0.0.0.0")
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "mine.example")
    assert hosts("--address", "0.0.0.0") == set()
    assert {"mine.example", "proxy.example"} < hosts("--allow-host", "proxy.example")


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_a_narrow_code_page_keeps_the_signs_and_loses_no_name(encoding, tmp_path, monkeypatch):
    file = tmp_path / "cold.csv"
    values = tb.processes.AR1(0.3).simulate(60, rng=0) - 20
    file.write_text("\n".join(["Мороз", *map(str, values)]), encoding="utf-8")
    pipe = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, "stdout", pipe)
    assert main(["run", str(file)]) == 0
    text = pipe.buffer.getvalue().decode(encoding)
    assert f"-{-values.mean():.4f}"[:4] in text
    assert "Мороз".encode("ascii", "backslashreplace").decode() in text
