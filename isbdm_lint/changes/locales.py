"""How far each locale's translation has come."""

from typing import Literal, NamedTuple

from isbdm_lint.changes.copied_texts import OriginalTexts
from isbdm_lint.changes.outdated import outdated_parts
from isbdm_lint.changes.parts import PagePart
from isbdm_lint.site.counterparts import translations_of
from isbdm_lint.site.model import Site, docs_in
from isbdm_lint.site.pages import Page

TranslationState = Literal["translated", "outdated", "copied", "absent"]
"""A page counts as translated once any of its text is. A copy has only the original's words, of today or earlier."""

STATES: tuple[TranslationState, ...] = ("translated", "outdated", "copied", "absent")


class PageInLocale(NamedTuple):
    original: Page
    translation: Page | None
    behind: list[PagePart]
    """The original's parts that it has not kept up with."""


def translation_progress(site: Site) -> dict[str, dict[TranslationState, list[PageInLocale]]]:
    """Sort the pages that are being edited by their state in each locale but the default one."""
    progress: dict[str, dict[TranslationState, list[PageInLocale]]] = {}
    for locale in site.editions:
        if locale != site.default_locale:
            progress[locale] = {state: [] for state in STATES}
    if not progress:
        return progress
    for doc in docs_in(site, (site.default_locale, site.latest_version)):
        if not doc.is_published:
            continue
        original_texts = OriginalTexts([(site, doc.page)])
        translations = translations_of(site, doc.page)
        for locale, pages in progress.items():
            translation = translations.get(locale)
            behind = [outdated.part for outdated in outdated_parts(site, translation)] if translation else []
            state: TranslationState = "translated"
            if not translation:
                state = "absent"
            elif original_texts.has_page(site, translation):
                state = "copied"
            elif behind:
                state = "outdated"
            pages[state].append(PageInLocale(doc.page, translation, behind))
    return progress
