"""A short, seeded stretch of `python -m tools.fuzz`."""

import random

import pytest

from tools.fuzz import READERS, seeds, variation


@pytest.mark.parametrize("reader", READERS)
def test_no_input_crashes_a_reader(reader):
    chance, texts = random.Random(0), seeds(reader)
    failures = []
    for text in (variation(texts, reader, chance) for _ in range(300)):
        try:
            READERS[reader](text)
        except Exception as error:
            failures.append((text, error))
    assert failures == []
