import pytest
from hypothesis import given
from hypothesis import strategies as st

from isbdm_lint import nearest
from isbdm_lint.nearest import Index, distance

texts = st.text("ab c", max_size=24)


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [("title", "titel", 1), ("title", "tile", 1), ("sub", "super", 3), ("", "ab", 2), ("abcde", "v", 4)],
)
def test_distance(a, b, expected):
    assert distance(a, b, 3) == distance(b, a, 3) == expected


@given(st.lists(texts, unique=True), texts, st.integers(0, 3))
def test_the_index_misses_nothing_within_reach(known, query, most):
    known = list({*known, query[1:], query[:3] + "c" + query[4:], query[:2] + query[3:1:-1] + query[4:]})
    assert Index(known).within(query, most) == sorted(text for text in known if distance(query, text, most) <= most)


def test_a_query_is_not_compared_with_every_text(monkeypatch):
    index = Index(f"has note number {n * 7919:08} on manifestation {n * 104729:x}" for n in range(3000))
    compared = set()
    monkeypatch.setattr(nearest, "distance", lambda a, b, most: compared.add(b) or 0)
    index.within("has note number 00791900 on manifestaton 9fcdc4", 1)
    assert 0 < len(compared) < 100
