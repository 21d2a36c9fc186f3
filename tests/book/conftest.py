import pytest

from tests.support.books import Desk


@pytest.fixture
def desk(store, tmp_path):
    return Desk(store, tmp_path)
