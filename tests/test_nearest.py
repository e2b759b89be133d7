import pytest
from hypothesis import given
from hypothesis import strategies as st

from isbdm_lint import nearest
from isbdm_lint.nearest import Index, distance, is_slip, meant_by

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


@pytest.mark.parametrize(
    ("typed", "meant", "expected"),
    [
        ("tabz", "tabs", False),
        ("tbas", "tabs", True),
        ("doc", "docs", True),
        ("Tabs", "tabs", True),
        ("part12", "part13", False),
        ("prat12", "part12", True),
        ("uri", "url", False),
        ("RFD", "RDF", True),
        ("defenetion", "definition", True),
        ("unpublished", "republished", False),
        ("elementSubType", "elementSuperType", False),
    ],
)
def test_what_is_a_slip(typed, meant, expected):
    assert is_slip(typed, meant) == expected


def test_the_nearest_known_name_is_meant_and_a_known_one_is_no_slip():
    assert meant_by("title", ["Titel", "Title"]) == "Title"
    assert meant_by("Title", ["Titel", "Title"]) is None
