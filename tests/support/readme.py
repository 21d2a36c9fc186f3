"""Runs the README's commands in the current folder, and checks that they print what it shows.

It needs only the standard library, so that it can try an installed wheel: python tests/support/readme.py
"""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parents[2]
# What `ingest` prints when it exits with 1.
NEEDS_A_PERSON = "To review"


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)


def steps():
    """Each command as a list of words, with the lines shown under it. There, "..." stands for any text."""
    for block in blocks("console"):
        for step in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
            command, *shown = step.splitlines()
            yield shlex.split(command), shown


def run(command):
    """The exit status, and all that was printed. `caparse review` is stopped once its link has answered."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("CAPARSE_")}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=environment | {"COLUMNS": "80"}, **pipes) as process:
        link = ""
        if command[1] == "review" and (link := process.stdout.readline()):
            try:
                with build_opener(ProxyHandler({})).open(link.strip(), timeout=60) as response:
                    assert b"<html" in response.read()
            finally:
                process.terminate()
        data, messages = process.communicate()
    return process.returncode, link + data + messages


def follow_the_readme():
    """Returns the names of the commands that were run."""
    shutil.copytree(ROOT / "fixtures", "fixtures")
    names = []
    for command, shown in steps():
        status, printed = run(command)
        assert status == any(line.startswith(NEEDS_A_PERSON) for line in shown), (command, status, printed)
        assert all(len(line) <= 80 or len(line.split()) == 1 for line in printed.splitlines()), printed
        for part in (part for line in shown for part in line.split("...")):
            assert " ".join(part.split()) in " ".join(printed.split()), (command, part, printed)
        names.append(command[1])
    return names


if __name__ == "__main__":
    print("The README's commands work:", *follow_the_readme())
