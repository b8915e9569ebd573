"""The files that commands write, what they say of a saved analysis, and Ctrl+C."""

import errno
import json
import os
import subprocess
import sys

import pytest

from tsboot_ui.cli import output
from tsboot_ui.cli.main import main
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.questions import saved


@pytest.fixture
def lynx(tmp_path):
    (path := tmp_path / "lynx.json").write_bytes(saved.save(Analysis()))
    return path


def test_a_write_that_fails_leaves_the_earlier_file_whole(lynx, tmp_path, monkeypatch, capsys):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (table := tmp_path / "table.csv").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    assert main(["run", str(lynx), "--table", str(table), "--workers", "1"]) == 2
    assert os.strerror(errno.ENOSPC) in capsys.readouterr().err
    assert table.read_text() == "earlier" and set(tmp_path.iterdir()) == {lynx, table}


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and modes")
def test_a_file_that_is_replaced_keeps_its_mode_and_its_links(tmp_path):
    (real := tmp_path / "real").touch(0o600)
    (link := tmp_path / "link").symlink_to(real)
    output.write(link, b"new")
    assert link.is_symlink() and real.read_bytes() == b"new" and real.stat().st_mode & 0o777 == 0o600


def test_the_command_names_a_bad_option_and_gives_both_numbers(lynx, capsys):
    content = json.loads(lynx.read_text()) | {"options": {"slope": {"per": "fortnight"}}}
    content["shown"]["estimates"][0][2] = 123.0
    lynx.write_text(json.dumps(content))
    assert main(["run", str(lynx), "--workers", "1"]) == 0
    error = capsys.readouterr().err
    assert "fortnight" in error and "from 123 to" in error and "differ from those that were saved" in error


@pytest.mark.parametrize("command", ["run", "serve"])
def test_ctrl_c_while_the_command_starts_prints_no_traceback(command, lynx):
    script = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, args):
    if event == "import" and args[0] == "numpy":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(interrupt)
from tsboot_ui.cli.main import main
sys.exit(main())
"""
    words = [command, str(lynx)] if command == "run" else [command, "--no-browser"]
    ended = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (130, "tsboot: interrupted\n")
