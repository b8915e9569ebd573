import argparse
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
