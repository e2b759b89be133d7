"""Adding a word to `[spelling]` in `isbdm-lint.toml`, with the file's comments and layout kept."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit, Fix
from isbdm_lint.settings.loading import SETTINGS_FILE
from isbdm_lint.site.model import Site, derived

_WORD = "\ufffc"
"""Stands for the word, in an edit that serves for any."""
_WORDS_KEY = r"""(?m)^[^#\n]*?\bwords["']?[ \t]*=[ \t]*\[(?:[ \t]*(?:#.*)?\n([ \t]*)(?=["']))?"""
_TABLE = r"""(?m)^[ \t]*\[[ \t]*["']?spelling["']?[ \t]*\].*"""


def accepting_fix(site: Site, word: str) -> Fix | None:
    """Return the fix that adds a word of letters alone. None where the settings are not the site's own file."""
    edit = _edit_for_any_word(site)
    if edit is None:
        return None
    own = Edit(edit.start, edit.end, edit.text.replace(_WORD, word))
    return Fix((own,), safe=False, path=SETTINGS_FILE, title=f'Add "{word}" to the words in {SETTINGS_FILE}')


@derived
def _edit_for_any_word(site: Site) -> Edit | None:
    if site.configuration.own_name not in (SETTINGS_FILE, site.files.shown(SETTINGS_FILE)):
        return None
    try:
        text = site.text_of(SETTINGS_FILE) if site.files.is_file(SETTINGS_FILE) else ""
    except OSError:
        return None
    for edit in _ways_to_add(text):
        if not text or _adds_the_word(text[: edit.start] + edit.text + text[edit.end :]):
            return edit
    return None


def _ways_to_add(text: str) -> Iterator[Edit]:
    """Yield the edits that might add a word to `words` in the settings' text, the best first."""
    for key in re.finditer(_WORDS_KEY, text):
        if key[1] is not None:
            yield Edit(key.end(), key.end(), f'"{_WORD}",\n{key[1]}')
        elif text.startswith("]", key.end()):
            yield Edit(key.end(), key.end(), f'"{_WORD}"')
        else:
            yield Edit(key.end(), key.end(), f'"{_WORD}", ')
    if "spelling" in text and (table := re.search(_TABLE, text)):
        yield Edit(table.end(), table.end(), f'\nwords = ["{_WORD}"]')
    gap = ""
    if text:
        gap = "\n" if text.endswith("\n") else "\n\n"
    yield Edit(len(text), len(text), f'{gap}[spelling]\nwords = ["{_WORD}"]\n')


def _adds_the_word(text: str) -> bool:
    import tomllib

    try:
        return _WORD in tomllib.loads(text)["spelling"]["words"]
    except (ValueError, KeyError, TypeError):
        return False
