import pytest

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
