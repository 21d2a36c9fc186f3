import shlex
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    "arguments",
    [
        "circulars",
        "circulars --option=--reader=pdfium",
        "faulty",
        "foreign",
        "notices --unattended 0.75",
        "adjustments",
        "traps",
        "wordings",
        "saved",
    ],
)
def test_a_reference_set_meets_its_target(shared, arguments):
    command = shlex.join([sys.executable, "-m", "caparse"])
    score = [sys.executable, shared / "score.py", "-v", "--caparse", command, *arguments.split()]
    run = subprocess.run(score, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
