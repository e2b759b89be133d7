import pytest
from hypothesis import given
from hypothesis import strategies as st

from isbdm_lint.changes.alignment import align, in_order
from isbdm_lint.changes.marking import as_one_text, as_two_texts, compare_words

SIGNS = {"kept": "{}", "removed": "[-{}-]", "added": "[+{}+]"}
TEXTS = st.lists(st.sampled_from(["a", "of", "term", "term.", "(x)", "书"]), max_size=12).map(" ".join)


def in_one(old, new):
    return "".join(SIGNS[mark].format(text) for mark, text in as_one_text(compare_words(old, new)))


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("Record a term.", "Do not record a term.", "[-Record-] [+Do not record+] a term."),
        ("Record a term", "Record a term twice", "Record a term [+twice+]"),
        ("Record a short term", "Record a term", "Record a [-short-] term"),
        ("Use title of work here", "Use name of agent here", "Use [-title of work-] [+name of agent+] here"),
        ("a well-known name", "a well-liked name", "a [-well-known-] [+well-liked+] name"),
        ("Give a ratio, or none.", "Give a ratio if known, or none.", "Give a ratio [+if known+], or none."),
        ("Give a ratio", "Give a ratio.", "Give a [-ratio-] [+ratio.+]"),
        ("Tides : tables", "Tides: tables", "[-Tides :-] [+Tides:+] tables"),
        ("以线装订。", "以绳装订。", "以[-线-][+绳+]装订。"),
        ("नियम लिखें", "नियमों लिखें", "[-नियम-] [+नियमों+] लिखें"),
        ("caf\u00e9 noir", "cafe\u0301 blanc", "cafe\u0301 [-noir-] [+blanc+]"),
    ],
)
def test_whole_words_are_marked(old, new, shown):
    assert in_one(old, new) == shown


@given(TEXTS, TEXTS)
def test_the_runs_are_both_texts(old, new):
    runs = compare_words(old, new)
    assert ("".join(s.old for s in runs), "".join(s.new for s in runs)) == (old, new)
    assert all(s.old.split() == s.new.split() for s in runs if not s.is_altered)
    assert any(s.is_altered for s in runs) == (old != new)


def test_one_word_of_a_huge_text_is_found_and_the_rest_is_cut_between_words():
    words = [f"word{number}" for number in range(20_000)]
    edited = ["First", *words[1:9000], "other", *words[9001:-1], "last"]
    old, new = as_two_texts(compare_words(" ".join(words), " ".join(edited)))
    assert "⋯ word8996 word8997 word8998 word8999 ⟦word9000⟧ word9001 word9002 word9003 word9004 ⋯" in old
    assert (new.count("⟦"), len(new) < 300) == (3, True)


def test_a_huge_text_that_only_repeats_itself_is_replaced_as_a_whole():
    assert [run.is_altered for run in compare_words("a x " * 20_000, "a y " * 20_000)] == [False, True]


@given(st.lists(st.integers(0, 400), max_size=300), st.randoms(use_true_random=False))
def test_aligned_items_are_equal_and_in_order(tail, random):
    old = [*range(250), *tail]
    new = random.sample(old, 240)
    pairs = align(old, new)
    assert pairs and pairs == in_order(pairs)
    assert all(old[before] == new[after] for before, after in pairs)
