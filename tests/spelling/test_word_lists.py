import gzip
import json
from importlib.resources import files

import pytest

from isbdm_lint.spelling import english, word_lists
from isbdm_lint.spelling.word_lists import LANGUAGES, word_list


@pytest.mark.parametrize("language", LANGUAGES)
def test_searching_a_list_gives_what_parsing_it_would(language):
    parsed = json.loads(gzip.decompress((files("spellchecker") / f"resources/{language}.json.gz").read_bytes()))
    words = list(parsed)
    sample = [*words[::97], words[-1]]
    listed = word_list(language, uses_cache=False)
    assert [listed.frequency(word) for word in sample] == [parsed[word] for word in sample]
    assert not any(word in listed for word in ("", "qqqq", "\U0001f600"))


def test_a_damaged_copy_in_the_cache_folder_is_replaced(tmp_path, monkeypatch):
    monkeypatch.setenv("ISBDM_LINT_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(word_lists, "_opened", {})
    word_list("en", uses_cache=True)
    (copy,) = tmp_path.iterdir()
    whole = copy.read_bytes()
    copy.unlink()
    copy.write_bytes(whole.replace(b'"title"', b'"titel"'))
    monkeypatch.setattr(word_lists, "_opened", {})
    assert "title" in word_list("en", uses_cache=True)
    assert copy.read_bytes() == whole


@pytest.mark.parametrize("word", ["colours", "digitised", "analyse", "centres", "labelled", "programmes", "metadata"])
def test_british_and_modern_words_are_english(word):
    assert english.is_english(word, word_list("en", uses_cache=False))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("teh", "the"),
        ("wich", "which"),
        ("recieve", "receive"),
        ("seperate", "separate"),
        ("occured", "occurred"),
        ("accomodate", "accommodate"),
        ("neccessary", "necessary"),
        ("definately", "definitely"),
        ("existance", "existence"),
        ("publically", "publicly"),
        ("untill", "until"),
        ("goverment", "government"),
        ("springback", ""),
    ],
)
def test_well_known_misspellings_follow_from_how_words_are_confused(typed, meant):
    listed = word_list("en", uses_cache=False)
    assert not english.is_english(typed, listed)
    assert english.usual_misspelling_of(typed, listed) == meant
