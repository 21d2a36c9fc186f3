import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
README = (ROOT / "README.md").read_text("utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Hyphenated strings in the source that are no finding codes.
OTHER_WORDS = {"old-share", "remaining-share", "spin-off"}


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", README, re.DOTALL)


@pytest.fixture
def run(tmp_path, fixtures):
    shutil.copytree(fixtures, tmp_path / "fixtures")
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def run(*command):
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )

    return run


def test_the_readmes_commands_print_what_they_show(run):
    steps = [step for block in blocks("console") for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]
    assert len(steps) > 5
    for step in steps:
        command, *shown = step.splitlines()
        done = run("bash", "-c", command)
        assert done.returncode in ((0, 1) if re.match("caparse (ingest|validate)", command) else (0,)), (
            done.stderr
        )
        printed = " ".join((done.stdout + done.stderr).split())
        for line in shown:
            assert all(" ".join(part.split()) in printed for part in line.split("...")), (command, printed)


def test_the_readmes_python_runs(run):
    [code] = blocks("python")
    done = run(sys.executable, "-c", code)
    assert (done.stdout.strip(), done.stderr) == (code.rpartition("# ")[2].strip(), "")


def test_every_finding_code_is_documented():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "caparse").rglob("*.py"))
    codes = set(re.findall(r'"([a-z]+(?:-[a-z]+)+)"', source)) - OTHER_WORDS
    manual = "".join(page.read_text("utf-8") for page in PAGES)
    assert {code for code in codes if f"`{code}`" not in manual} == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
