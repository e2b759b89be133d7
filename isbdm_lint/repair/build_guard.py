"""Whether an edit would give a site a new error of a kind that can stop its build.

The rules are asked directly: an error stops the build though the run, a comment or the baseline turns it off.
"""

from collections import Counter

from msgspec.structs import replace

from isbdm_lint.engine.engine import Engine
from isbdm_lint.finding import Finding
from isbdm_lint.rules.registry import FrontMatter, all_rules
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.targets.anchors import anchors_of

_PAGE_RULES = ("broken-anchor", "broken-link", "component-props", "undefined-name", "unknown-id")
_SITE_RULES = ("config-syntax", "duplicate-id", "duplicate-route")
_SCHEMA_RULE = "front-matter-schema"


class BuildGuard:
    """Compares the site as it is now with the site after edits to one file."""

    def __init__(self, engine: Engine, path: str) -> None:
        self.engine = engine
        self.path = path
        self.content = engine.files.read(path)
        self.site = engine.site
        self.page = self.site.pages.get(path)
        if self.page:
            self.head = self.page.head
            self.text = self.page.text
            self.anchors = anchors_of(self.site, self.page)
            self.errors = _errors_on(self.site, self.page)
        self.was_unreadable = bool(self.page and self.page.fault)

    def allows(self, content: bytes) -> bool:
        """Whether a new content brings no such error, in its file or another. The caller puts the old one back."""
        if self.was_unreadable:
            return True  # It stops the build as it is, and nothing else is known of it.
        site = self._site_with(content)
        page = site.pages.get(self.path)
        if page and self._breaks_the_schema(site, page):
            return False
        if page and self._concerns_no_other_file(site, page):
            return not _are_worse(self.errors, _errors_on(site, page), self.path)
        after = _all_errors(site)
        return not _are_worse(_all_errors(self._site_with(self.content)), after, self.path)

    def _site_with(self, content: bytes) -> Site:
        self.engine.files.put(self.path, content)
        self.engine.update([self.path])
        return self.engine.site

    def _breaks_the_schema(self, site: Site, page: Page) -> bool:
        doc = site.docs[page.path]
        if not doc.source.kind or page.fault or page.head.data == self.head.data:
            return False
        schemas = site.configuration.schemas
        matter = FrontMatter(
            page.head, page.text, page.kind, locale=doc.locale, settings=site.settings, schemas=schemas
        )
        check = all_rules()[_SCHEMA_RULE].check
        breaches = list(check(matter))
        return bool(breaches) and len(breaches) > len(list(check(replace(matter, head=self.head, text=self.text))))

    def _concerns_no_other_file(self, site: Site, page: Page) -> bool:
        """Whether an edited page keeps its route, id and anchors, and is shown in no other page."""
        if site is not self.site or not _keeps_anchors(self.anchors, anchors_of(site, page)):
            return False
        return all(doc.page is page for doc in docs_showing(site).get(page.path, ()))


def _keeps_anchors(before: dict[str, str] | None, after: dict[str, str] | None) -> bool:
    if before is None or after is None:
        return before is after
    return before.keys() <= after.keys()


def _are_worse(before: list[Finding], after: list[Finding], edited: str) -> bool:
    """Whether any file has more errors of some rule than it had."""
    earlier_rules = {error.rule for error in before if error.path == edited}
    spare = Counter((error.path, error.rule) for error in before)
    for error in after:
        if error.path != edited or not _was_only_hidden(error, earlier_rules):
            spare[error.path, error.rule] -= 1
    return any(count < 0 for count in spare.values())


def _was_only_hidden(error: Finding, earlier_rules: set[str]) -> bool:
    """Whether a new error in the edited file may just have come to light, now that another one there is mended."""
    if error.rule == "undefined-name":
        return False
    # A page with an undefined name is not rendered at all. An error with a fix is one more step of the same repair.
    return "undefined-name" in earlier_rules or bool(earlier_rules and error.fix)


def _all_errors(site: Site) -> list[Finding]:
    errors = [error for page in site.pages.values() for error in _errors_on(site, page)]
    for name in (*_SITE_RULES, *_PAGE_RULES):
        rule = all_rules()[name]
        check = rule.check if name in _SITE_RULES else rule.beyond_pages
        if check:
            errors += (replace(error, rule=name) for error in check(site))
    return errors


@derived
def _errors_on(site: Site, page: Page) -> list[Finding]:
    if page.fault:
        return [replace(page.fault, path=page.path)]
    errors: list[Finding] = []
    for name in _PAGE_RULES:
        errors += (replace(error, rule=name, path=page.path) for error in all_rules()[name].check(site, page))
    return errors
