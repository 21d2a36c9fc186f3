import json
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from caparse.cli.app import app


def test_help_spells_out_every_option_and_summary():
    assert "--dividend-disadvantage " in CliRunner().invoke(app, ["adjust", "-h"]).stdout
    for group in ([], ["harmless"]):
        assert "..." not in CliRunner().invoke(app, [*group, "-h"]).stdout.partition("Commands:")[2]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("command", ["schema", "--version"])
def test_a_full_disk_behind_standard_output_is_named(command):
    with Path("/dev/full").open("w") as full:
        call = [sys.executable, "-m", "caparse", command]
        done = subprocess.run(call, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr) == (2, "caparse: [Errno 28] No space left on device\n")


# Sends the process a Ctrl-C at the moment when it first imports a module.
INTERRUPTED_AT = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, about: (event, *about[:1]) == ("import", {!r}) and signal.raise_signal(2))
from caparse.__main__ import main
main()
"""


@pytest.mark.parametrize("module", ["typer", "caparse.ingest.walk", "lark"])
def test_ctrl_c_at_start_up_gives_one_line(fixtures, module):
    call = [sys.executable, "-c", INTERRUPTED_AT.format(module), "parse", fixtures / "demo" / "circular.pdf"]
    done = subprocess.run(call, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr) == (130, "", "caparse: interrupted\n")


@pytest.mark.parametrize("arguments", [["--verbose", "parse"], ["parse", "--verbose"]])
def test_verbose_logs_each_file_on_standard_error(tmp_path, arguments):
    (tmp_path / "menu").write_text("Soup of the day")
    call = [sys.executable, "-m", "caparse", *arguments, "--json", tmp_path / "menu"]
    done = subprocess.run(call, capture_output=True, text=True, check=False)
    assert done.stderr.endswith("menu: rejected\n")
    assert json.loads(done.stdout)["status"] == "rejected"
