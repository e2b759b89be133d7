"""Copies and translations. A text in a locale is a copy if it is the original's, or once was."""

import re

from msgspec.structs import replace

from isbdm_lint.history.lineage import Step
from isbdm_lint.site.counterparts import copied_from, counterpart_in, versions_of
from isbdm_lint.site.model import Site, derived, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import Past, depend_on_every_commit, past_of, texts_of


@derived
def whole_past(site: Site, page: Page) -> Past | None:
    """Return a page's past and, if it began as a copy in a locale or a release, that of its source until then.

    Git sees a copy as a new file, all of whose lines are equally old. Its source shows which were written last.
    """
    past = past_of(site, page)
    if not past or past.steps[-1].before:
        return past
    *later_steps, copying = past.steps
    for path in copied_from(site, page.path):
        source = whole_past(site, site.pages[path]) if path in site.pages else None
        if source and source.repository == past.repository and (inherited := _steps_up_to(source, copying)):
            change = replace(copying.change, before=copying.change.after)
            return replace(
                past, steps=[*later_steps, replace(copying, before=copying.after, change=change), *inherited]
            )
    return past


def _steps_up_to(source: Past, copying: Step) -> list[Step]:
    """Return the steps that made a page what it was when it was copied. There are none if it never was so."""
    for position, step in enumerate(source.steps):
        if step.age >= copying.age and step.after == copying.after:
            return source.steps[position:]
    return []


def in_releases(site: Site, page: Page) -> list[Page]:
    """Return a page as the older releases have it. They show some of its past where git does not."""
    doc = site.docs[page.path]
    versions = versions_of(site, doc.source.collection)
    older = versions[versions.index(doc.source.collection) + 1 :]
    counterparts = (counterpart_in(site, doc, version) for version in older)
    return [counterpart.page for counterpart in counterparts if counterpart]


@derived
def former_texts(site: Site, page: Page) -> list[str]:
    """Return the whole texts that a page has had, by git and the releases. This starts git, so ask only at need."""
    texts = [released.text for released in in_releases(site, page)]
    if past := whole_past(site, page):
        depend_on_every_commit(site, page)
        for before, after in texts_of(site, page, past.steps) or ():
            texts += [after, before]
    return [text for text in dict.fromkeys(texts) if text not in ("", page.text)]


def is_copied_text(site: Site, page: Page, text: str) -> bool:
    """Whether a label, a cell or another short text of a locale's page stands in the original, or once did."""
    original = original_of(site, site.docs[page.path])
    if not original:
        return False
    # The text must stand alone: between brackets, quotes, tags or bars, or as the value of a key.
    words = r"\s+".join(map(re.escape, text.split()))
    alone = re.compile(rf"""[\["'>|:*_#]\s*{words}\s*(?:[\]"'<|*_,}}]|$)""", re.MULTILINE)
    if alone.search(original.text):
        return True
    return any(alone.search(former) for former in former_texts(site, original))
