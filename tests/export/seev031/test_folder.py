from pathlib import Path

import pytest

from caparse.export.seev031.folder import write_folder
from caparse.export.seev031.messages import messages_for
from tests.support.tracked import OLD, tracked


def write_messages(actions, folder):
    return write_folder((message for action in actions for message in messages_for(action)), folder)


def tree(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*"))


@pytest.fixture
def earlier(tmp_path):
    write_messages([tracked(id="earlier")], tmp_path / "out")
    return tree(tmp_path)


def test_each_message_is_a_file(tmp_path):
    assert write_messages([tracked(id="b")], tmp_path / "out") == 1
    assert tree(tmp_path) == ["out", f"out/b-DVCA-{OLD}.xml"]


def test_an_earlier_export_is_replaced(tmp_path, earlier):
    write_messages([tracked(id="later")], tmp_path / "out")
    assert tree(tmp_path) == ["out", f"out/later-DVCA-{OLD}.xml"]


def test_an_interruption_leaves_the_earlier_export(tmp_path, earlier):
    def interrupted():
        yield tracked()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_messages(interrupted(), tmp_path / "out")
    assert tree(tmp_path) == earlier


def test_a_failed_swap_puts_the_earlier_export_back(tmp_path, earlier, monkeypatch):
    rename = Path.rename

    def failing(path, target):
        if path.name == "new":
            raise OSError("disk gone")
        return rename(path, target)

    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises(OSError, match="disk gone"):
        write_messages([tracked()], tmp_path / "out")
    assert tree(tmp_path) == earlier


def test_other_files_are_never_destroyed(tmp_path, earlier):
    def arriving():
        yield tracked()
        (tmp_path / "out" / "mine.xml").touch()

    with pytest.raises(OSError, match=r"mine\.xml"):
        write_messages(arriving(), tmp_path / "out")
    assert tree(tmp_path) == [*earlier, "out/mine.xml"]


def test_the_current_folder_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(OSError, match="current"):
        write_messages([], Path())
