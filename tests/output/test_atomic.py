import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from caparse.output import locks
from caparse.output.atomic import atomic_path


def test_the_file_is_replaced_only_at_the_end_and_keeps_its_mode(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    path.chmod(0o600)
    with atomic_path(path) as temporary:
        temporary.write_text("new")
        assert path.read_text() == "old"
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)
    assert list(tmp_path.iterdir()) == [path]


def test_a_failure_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), atomic_path(tmp_path / "out.csv") as temporary:
        temporary.write_text("half")
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["absent/out.csv", ""])
def test_an_unwritable_place_is_named(tmp_path, name):
    with pytest.raises(OSError) as caught, atomic_path(tmp_path / name):
        pass
    assert caught.value.filename == str(tmp_path / name)


WRITER = """
import sys
from pathlib import Path
from caparse.output.atomic import atomic_path
with atomic_path(Path(sys.argv[1])) as temporary:
    temporary.write_text("theirs")
    print(temporary, flush=True)
    sys.stdin.read()
"""


@contextmanager
def writer_in_mid_run(path):
    command = [sys.executable, "-c", WRITER, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        yield process, Path(process.stdout.readline().strip())


def write(path):
    with atomic_path(path) as temporary:
        temporary.write_text("ours")


def test_a_later_run_clears_what_a_killed_one_left(tmp_path):
    with writer_in_mid_run(tmp_path / "theirs.csv") as (process, temporary):
        process.kill()
    assert temporary.read_text() == "theirs"
    write(tmp_path / "ours.csv")
    assert list(tmp_path.iterdir()) == [tmp_path / "ours.csv"]


def test_a_live_run_keeps_its_temporary_file(tmp_path):
    with writer_in_mid_run(tmp_path / "theirs.csv"):
        write(tmp_path / "ours.csv")
    assert {path.read_text() for path in tmp_path.iterdir()} == {"ours", "theirs"}


def test_two_files_of_one_run_leave_each_other_alone(tmp_path):
    with atomic_path(tmp_path / "first.csv") as temporary:
        temporary.write_text("first")
        write(tmp_path / "second.csv")
    assert {path.read_text() for path in tmp_path.iterdir()} == {"first", "ours"}


def test_without_locks_files_are_written_and_nothing_is_cleared(tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "_try_lock", lambda descriptor: "unsupported")
    unknown = tmp_path / ".caparse-0123456789ab.tmp"
    unknown.mkdir()
    write(tmp_path / "ours.csv")
    assert sorted(tmp_path.iterdir()) == [unknown, tmp_path / "ours.csv"]


def test_a_folder_that_is_cleared_before_it_is_locked_is_made_again(tmp_path, monkeypatch):
    try_lock = locks._try_lock

    def after_another_run(descriptor):
        monkeypatch.setattr(locks, "_try_lock", try_lock)
        write(tmp_path / "other.csv")
        return try_lock(descriptor)

    monkeypatch.setattr(locks, "_try_lock", after_another_run)
    write(tmp_path / "ours.csv")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["other.csv", "ours.csv"]
