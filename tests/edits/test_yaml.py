"""Edits to front matter keep its layout."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isbdm_lint.edits.escaping import replacement
from isbdm_lint.edits.splicing import splice
from isbdm_lint.edits.yaml_edits import add_item, move_key, remove_item, rename_key, set_key
from isbdm_lint.reading.front_matter import read_head
from isbdm_lint.reading.records import Field

WRAPPED = [
    "has form of\n    the voice",
    "'has form of\n    the voice'",
    '"has form of\n    the voice"',
    ">-\n    has form of\n    the voice",
    ">\n    has form\n\n      of\n    the voice",
    ">2+\n    has form of\n    the voice",
    "|\n    has form of the voice",
]
PIECES = [*"#:-'\"\\[{,>|&*!%?", " ", " ", " ", "has", "form", "of", "the", "voice", "---", "é"]
texts = st.lists(st.sampled_from(PIECES), min_size=1).map(lambda pieces: " ".join("".join(pieces).split()))


def edited(yaml, make_edits):
    """Return front matter after the edits that a function makes of its top level and its text."""
    source = f"---\n{yaml}\n---\n"
    edits = make_edits(Field(read_head(source), ()), source)
    return splice(source.encode(), edits).decode().removeprefix("---\n").removesuffix("\n---\n")


def relabelled(value, text):
    return edited(
        f"a:\n  label: {value}\n  b: c",
        lambda top, source: [replacement(top.inner("a").inner("label").slot, text, source)],
    )


@pytest.mark.parametrize("value", WRAPPED[:4])
@pytest.mark.parametrize(("old", "new"), [("form", "manner"), ("of", "for"), ("the ", ""), ("voice", "human voice")])
def test_a_wrapped_value_keeps_its_lines(value, old, new):
    text = "has form of the voice".replace(old, new)
    assert relabelled(value, text) == f"a:\n  label: {value.replace(old, new)}\n  b: c"


@given(st.sampled_from(WRAPPED), texts)
def test_a_wrapped_value_reads_as_any_new_text(value, text):
    assert read_head(f"---\n{relabelled(value, text)}\n---\n").data == {"a": {"label": text, "b": "c"}}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a:\n    c: d", "a:\n    b: x\n    c: d"),
        ("a:\n  b: # none\n  c: d", "a:\n  b: x # none\n  c: d"),
        ("a: {c: d}", "a: {c: d}"),
        ("a: &shared\n  c: d", "a: &shared\n  c: d"),
    ],
)
def test_a_key_is_set(before, after):
    assert edited(before, lambda top, source: set_key(top.inner("a").inner("b"), "x", source)) == after


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("b: c", "b: c\na:\n- x"),
        ("a: []", "a:\n- x"),
        ("a:\n  - w # first", "a:\n  - w # first\n  - x"),
        ("a: [w]", "a: [w]"),
    ],
)
def test_an_item_is_added(before, after):
    assert edited(before, lambda top, source: add_item(top.inner("a"), "x", source)) == after


@pytest.mark.parametrize(
    ("before", "after"), [("a:\n- b: c\n  d: e\n- f", "a:\n- f"), ("a:\n- b # why", "a:\n- b # why")]
)
def test_an_item_is_removed_unless_it_has_a_comment(before, after):
    assert edited(before, lambda top, source: remove_item(top.inner("a").inner(0), source)) == after


@pytest.mark.parametrize(("before", "after"), [("a: 1", "b: 1"), ("a: 1\nb:", "a: 1\nb:")])
def test_a_key_is_renamed_unless_the_name_is_taken(before, after):
    assert edited(before, lambda top, _: rename_key(top.inner("a"), "b")) == after


def test_a_key_is_moved_with_all_its_lines():
    def indent(top, source):
        return move_key(top.inner("b"), top.inner("a").inner("b"), source)

    assert edited("a:\n  c: d\nb: >-\n  x\n  y # z\ne: f", indent) == "a:\n  b: >-\n    x\n    y # z\n  c: d\ne: f"
