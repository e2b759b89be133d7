"""Which page's title a label copies. Such a label follows its title, and is no wording of the page that holds it."""

from collections.abc import Mapping

from isbdm_lint.changes.blocks import Block, without_title
from isbdm_lint.labels.titles import by_title, is_labelled, title_of
from isbdm_lint.relations.links import page_meant
from isbdm_lint.site.counterparts import released_from
from isbdm_lint.site.model import Scope, Site, derived, docs_in, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import past_of
from isbdm_lint.targets.resolution import resolve
from isbdm_lint.text import comparable


class TitleCopies:
    """Reads the labels in any revision of one page. `renames` has former titles that git may not know of."""

    def __init__(self, site: Site, page: Page, renames: Mapping[str, Page] | None = None) -> None:
        self.site = site
        self.page = page
        self._doc = site.docs[page.path]
        self._renames = renames or {}

    def page_named(self, label: str, url: str) -> Page | None:
        """Return the page whose title a label is, or once was. A label that is no title names its link's target."""
        site = self.site
        target = self._target(url)
        if target and self._is_or_was_title(target, label):
            return target
        locale, version = scope_of(self._doc)
        # An untranslated label has the original's title.
        scopes = dict.fromkeys([(locale, version), (site.default_locale, version)])
        for scope in scopes:
            if holders := by_title(site, scope).get(label):
                return holders[0].page
        if label in self._renames:
            return self._renames[label]
        for scope in scopes:
            if former_holder := _by_former_title(site, scope).get(label):
                return former_holder
        return target if target and is_labelled(site, target) else None

    def present_title(self, label: str, url: str) -> str:
        """Return a label as it reads once it has followed its title."""
        page = self.page_named(label, url)
        return title_of(self.site, page) if page else label

    def lasting_name(self, label: str, url: str) -> str:
        """Return for a label something that no rename, move or translation of a title changes."""
        page = self.page_named(label, url)
        if not page:
            return label
        return f"<{page.element.id.text}>" if page.kind == "element" else "<>"

    def without_own_title(self, blocks: list[Block]) -> list[Block]:
        """Leave out the level-1 heading, unless it says something else than the page's title."""
        shorter = without_title(blocks, lambda text: self._is_or_was_title(self.page, text))
        if len(shorter) == len(blocks) and is_labelled(self.site, self.page):
            # Here it must be the title, and `title-mismatch` reports one that is not.
            headings = [comparable(block.text) for block in blocks if block.level == 1]
            return without_title(blocks, lambda text: text == headings[0])
        return shorter

    def _is_or_was_title(self, page: Page, text: str) -> bool:
        if text == title_of(self.site, page) or self._renames.get(text) is page:
            return True
        return text in _former_titles(self.site, page)

    def _target(self, url: str) -> Page | None:
        """Return the page to which an address leads, unless it leads to a place on that page."""
        if not url or "#" in url:
            return None
        doc = self._doc
        # A passage does not say which kind of link it has, and an address is seldom good as both.
        target = resolve(self.site, doc, doc.source, "component", url)
        meant = page_meant(self.site, doc, target)
        if not meant:
            meant = page_meant(self.site, doc, resolve(self.site, doc, doc.source, "markdown", url))
        return meant.page if meant else None


@derived
def _former_titles(site: Site, page: Page) -> list[str]:
    past = past_of(site, page)
    titles = list(past.titles()) if past else []
    if source := released_from(site, page):
        titles += _former_titles(site, source)
    return titles


@derived
def _by_former_title(site: Site, scope: Scope) -> dict[str, Page]:
    return {title: doc.page for doc in docs_in(site, scope) for title in _former_titles(site, doc.page)}
