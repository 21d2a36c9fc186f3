"""The manual against the product."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from typer.main import get_command

import caparse
from caparse.cli.app import app
from caparse.model.action import CorporateAction
from caparse.model.codes import Code
from caparse.read.codes import ReadCode
from caparse.store.codes import StoreCode
from tests.support.readme import ROOT, blocks, follow_the_readme

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
HYPHENATED = r"[a-z]+(?:-[a-z]+)+"
# Hyphenated words in backticks that are no finding codes.
OTHER_WORDS = {"no-store", "old-share", "remaining-share", "same-origin"}


def text(page):
    return (ROOT / "docs" / page).read_text("utf-8")


def quoted(markdown):
    return re.findall(r"`([^`\n]+)`", markdown)


def commands(group, prefix=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} ")
        else:
            yield prefix + name, command


def test_the_readmes_commands_print_what_they_show(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    assert set(follow_the_readme()) >= {"ingest", "review", "impact", "restate", "reconcile", "export"}


def test_the_readmes_python_runs():
    [code] = blocks("python")
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=False)
    assert (done.stdout.strip(), done.stderr) == (code.rpartition("# ")[2].strip(), "")


@pytest.mark.parametrize(
    ("codes", "pages"),
    [(Code, ["findings.md"]), (ReadCode, ["reading.md", "store.md"]), (StoreCode, ["store.md"])],
)
def test_every_finding_code_is_documented(codes, pages):
    assert set(codes) - {word for page in pages for word in quoted(text(page))} == set()


def test_every_documented_code_exists():
    words = [word for page in PAGES for word in quoted(page.read_text("utf-8"))]
    documented = {word for word in words if re.fullmatch(HYPHENATED, word)} - OTHER_WORDS
    first_cells = re.findall(r"^\| (`.*?) \|", text("findings.md"), re.MULTILINE)
    assert documented.union(*map(quoted, first_cells)) - {*Code, *ReadCode, *StoreCode} == set()


def test_the_commands_page_has_every_command_and_flag_and_no_other():
    root, page = get_command(app), text("commands.md")
    names = dict(commands(root))
    assert [name for name in names if not re.search(f"`{name}[ `]", page)] == []
    parameters = [parameter for command in (root, *names.values()) for parameter in command.params]
    flags = {flag for each in parameters for flag in (*each.opts, *each.secondary_opts) if flag[:2] == "--"}
    assert set(re.findall(r"--[a-z][a-z-]*", page)) == flags | {"--help"}


def test_the_record_page_has_every_field():
    schema = CorporateAction.model_json_schema()
    fields = {field for model in (schema, *schema["$defs"].values()) for field in model["properties"]}
    assert fields - set(quoted(text("record.md"))) == set()


def test_dir_shows_the_api_and_the_python_page_has_all_of_it():
    assert dir(caparse) == sorted(caparse.__all__)
    assert [name for name in dir(caparse) if not hasattr(caparse, name)] == []
    assert set(dir(caparse)) - set(re.findall(r"\w+", text("python.md"))) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / (file or page.name)
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
