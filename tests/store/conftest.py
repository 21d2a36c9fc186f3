import itertools

import pytest

from tests.support.records import add


@pytest.fixture
def joined(store):
    """The actions that the records make, which must be the same in whatever order they come."""

    def join(*records):
        outcomes = []
        for order in itertools.islice(itertools.permutations(records), 24):
            for table in ("action", "join_key", "statement", "file", "document", "original"):
                store.db.execute(f"DELETE FROM {table}")
            outcomes.append(add(store, *order))
            assert outcomes[-1] == outcomes[0]
        return outcomes[0]

    return join
