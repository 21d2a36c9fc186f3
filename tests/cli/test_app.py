import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from caparse.cli.app import app


def test_help_spells_out_every_option_and_summary():
    assert "--dividend-disadvantage " in CliRunner().invoke(app, ["adjust", "-h"]).stdout
    assert "..." not in CliRunner().invoke(app, ["-h"]).stdout.partition("Commands:")[2]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("command", ["schema", "--version"])
def test_a_full_disk_behind_standard_output_is_named(command):
    with Path("/dev/full").open("w") as full:
        call = [sys.executable, "-m", "caparse", command]
        done = subprocess.run(call, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, done.stderr) == (2, "caparse: [Errno 28] No space left on device\n")
