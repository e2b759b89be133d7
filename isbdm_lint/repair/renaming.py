"""A new title for a page, with all its copies. The editor has said what is meant, so no evidence is needed."""

import re
import unicodedata
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.labels.evidence import by_other_name, end_of_heading, other_names
from isbdm_lint.labels.rewording import earlier_owner_of_title
from isbdm_lint.labels.titles import by_title, by_words, elements_titled, heading_forms, title_of
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.reading.page import Slot, Written
from isbdm_lint.relations.elements import references_of
from isbdm_lint.relations.links import links_of
from isbdm_lint.repair.plans import Plan
from isbdm_lint.site.model import Site, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, folded, quoted, tidy

_OWN_KEYS = (("sidebar_label",), ("pagination_label",), ("RDF", "label"))


def plan_rename(engine: Engine, path: str, title: str) -> Plan:
    site, plan, title = engine.site, Plan(engine), tidy(title)
    bearers = _bearers(engine, path, title)
    old = title_of(site, bearers[-1])
    for bearer in bearers:
        slot = bearer.head.slot("title") if bearer.head.text("title") else _heading_slot(site, bearer, old)
        if not slot or (tidy(bearer.title) != title and not plan.rewrite(bearer.path, slot, title)):
            raise UsageError(f"{engine.files.shown(bearer.path)}: its title is written so that only you can change it")
    # A label that differs, and that a comment keeps from being reported, is meant to differ.
    reported = {(f.path, f.span[0]) for f in engine.findings() if f.rule in ("stale-label", "label-conflict")}
    for other in site.pages.values():
        for copy in _copies(site, other, bearers, old, reported) if not other.fault else ():
            if comparable(copy.text) != comparable(title):
                plan.rewrite(other.path, copy.slot, title)
    # The old title is how a second run finds the copies, should this one be cut short.
    plan.prepare(last=[bearer.path for bearer in bearers])
    if old != comparable(title):
        _leave_mentions(plan, bearers, old, title)
    return plan


def _bearers(engine: Engine, path: str, title: str) -> list[Page]:
    """Return the translations that still have a page's title, and last the page itself."""
    site, shown = engine.site, engine.files.shown
    if not (page := site.pages.get(path)):
        raise UsageError(f"{shown(path)} is no page of the site")
    if page.fault:
        raise UsageError(f"{shown(path)} cannot be read ({page.fault.message}). Mend that first.")
    if not comparable(title) or any(unicodedata.category(character) in ("Cc", "Cs") for character in title):
        raise UsageError("the new title is empty, or holds a character that cannot be shown")
    if not (old := title_of(site, page)):
        raise UsageError(f"{shown(path)} has no title to change. Give it a `title`.")
    twins = [other for other in site.pages.values() if original_of(site, site.docs[other.path]) is page]
    bearers = [*(twin for twin in twins if not twin.fault and title_of(site, twin) == old), page]
    for scope in {scope_of(site.docs[bearer.path]) for bearer in bearers}:
        for doc in by_words(site, scope).get(folded(title), ()):
            # The labels of two elements may not differ by case alone.
            spell = str.casefold if doc.page.kind == page.kind == "element" else str
            if doc.page not in (page, *twins) and spell(title_of(site, doc.page)) == spell(comparable(title)):
                raise UsageError(f"{quoted(title)} is the title of {shown(doc.page.path)}. Rename that page first.")
    return bearers


def _heading_slot(site: Site, page: Page, title: str) -> Slot | None:
    heading = page.top_heading
    end = end_of_heading(site, page, title) if heading and heading.title else None
    return replace(heading.title.slot, end=end) if heading and heading.title and end else None


def _copies(site: Site, page: Page, bearers: list[Page], old: str, reported: set[tuple[str, int]]) -> Iterator[Written]:
    """Yield the texts on one page that surely stand for the title."""
    if page in bearers:
        yield from _own_copies(site, page, old)
    for resolved in links_of(site, page):
        label, doc = resolved.link.label, resolved.target.doc
        if label and doc and doc.page in bearers and comparable(label.text) == old:
            yield label
    for _, label, target, verdict in differing_labels(site, page):
        # Which of the page's wordings is the newest no longer matters.
        is_copy = verdict.is_stale or comparable(label.text) in other_names(site, target)
        if target in bearers and is_copy and not verdict.other and (page.path, label.slot.start) in reported:
            yield label
    for reference in references_of(site, page):
        text = page.head.text(*reference.key, "label")
        if comparable(text) == old and (reference.by_uri in bearers or reference.by_url in bearers):
            yield Written(text, page.head.slot(*reference.key, "label"))
    for cell in page.body.property_cells:
        if _element_meant(site, page, cell) in bearers:
            yield cell


def _element_meant(site: Site, page: Page, cell: Written) -> Page | None:
    text, scope = comparable(cell.text), scope_of(site.docs[page.path])
    if text in by_title(site, scope):
        elements = elements_titled(site, page, cell.text)
        return elements[0] if len(elements) == 1 and not earlier_owner_of_title(site, page, cell, elements[0]) else None
    elements = [other for other, _ in by_other_name(site, scope).get(text, ()) if other.kind == "element"]
    return elements[0] if len(elements) == 1 else None


def _own_copies(site: Site, page: Page, old: str) -> Iterator[Written]:
    """Where `title-mismatch` holds a text to the title, it is a copy whatever it reads. A translator's is not."""
    must_agree = page.kind in ("element", "vocabulary", "example") and not original_of(site, site.docs[page.path])
    for key in _OWN_KEYS:
        text = page.head.text(*key)
        if comparable(text) == old or (text and must_agree and page.kind == "element" and key == _OWN_KEYS[0]):
            yield Written(text, page.head.slot(*key))
    forms = [text for text, _ in heading_forms(page)]
    if (old in forms or must_agree) and (slot := _heading_slot(site, page, old)):
        yield Written(old if old in forms else forms[0], slot)


def _leave_mentions(plan: Plan, bearers: list[Page], old: str, new: str) -> None:
    site = plan.engine.site
    scope = scope_of(site.docs[bearers[-1].path])
    is_translation = bool(original_of(site, site.docs[bearers[-1].path]))
    # A longer title that holds this one is no mention of it.
    longer = [title for title in (*by_title(site, scope), new) if old.lower() in title.lower() and title != old]
    others = "|".join(_pattern(title) for title in sorted(longer, key=len, reverse=True) if len(title) > len(old))
    pattern = re.compile(rf"(?<![a-z0-9])(?:{others or '(?!)'}|({_pattern(old)}))(?![a-z0-9])", re.I)
    for path, _, text in plan.texts_after():
        own = scope_of(site.docs[path]) if path in site.pages else None
        if own == scope or (not is_translation and (not own or own[1] == scope[1])):
            for match in pattern.finditer(text):
                if match[1] and comparable(match[1]) != comparable(new):
                    plan.leave(path, text, *match.span())


def _pattern(title: str) -> str:
    """Match a text across line breaks, and with its accents in either form."""
    forms = dict.fromkeys(unicodedata.normalize(form, title) for form in ("NFC", "NFD"))
    return "|".join(r"\s+".join(map(re.escape, form.split())) for form in forms)
