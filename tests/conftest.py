import compileall
from pathlib import Path

import pytest
from hypothesis import settings

from caparse.store import StoreConnection

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_configure():
    # Many tests start the command, and under PYTHONDONTWRITEBYTECODE each start would compile it anew.
    compileall.compile_dir(ROOT / "caparse", quiet=1)


@pytest.fixture(scope="session")
def fixtures():
    return ROOT / "fixtures"


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "score.py").exists():
        pytest.skip("the reference material in ../shared is absent")
    return folder


@pytest.fixture
def store(tmp_path):
    with StoreConnection.open(tmp_path / "store.db", create=True) as opened:
        opened.db.execute("PRAGMA synchronous = OFF")
        yield opened
