import random

import pytest

from tests.support.answers import answer_for, samples
from tests.support.mutations import MUTATIONS, verdict

GOOD = [path for path in samples("notices") if path.suffix == ".txt" and answer_for(path)["status"] == ["ok"]]


@pytest.mark.parametrize("path", GOOD, ids=lambda path: path.stem)
def test_one_change_is_followed_harmless_or_flagged(path):
    text, rng = path.read_text("utf-8"), random.Random(path.name)
    mutants = [(mutation, mutation(text, rng)) for mutation in MUTATIONS for _ in range(2)]
    misread = [
        (mutation.__name__, mutant.line, mutant.new)
        for mutation, mutant in mutants
        if mutant and verdict(mutation, text, mutant) == "misread"
    ]
    assert misread == []
