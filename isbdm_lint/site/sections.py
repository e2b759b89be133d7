"""The standard sections that a page has."""

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.nearest import is_slip
from isbdm_lint.site.model import Site, derived, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import folded


class Section(Struct, frozen=True):
    name: str
    """As the settings have it, whatever the page's language."""
    span: Span
    end: int
    is_filled: bool


def name_in_locale(site: Site, page: Page, name: str) -> str:
    """Return the heading that a standard section has in a page's locale."""
    return site.settings.sections.names.get(site.docs[page.path].locale, {}).get(name, name)


@derived
def _standard_names(site: Site, locale: str) -> dict[str, str]:
    """Map each heading that a locale may use, folded, to its section's name in the settings."""
    sections = site.settings.sections
    names = {folded(name): name for name in (*sections.order, *sections.required)}
    return names | {folded(local): name for name, local in sections.names.get(locale, {}).items()}


def _section_of_each_heading(site: Site, page: Page) -> list[str | None]:
    """Return the standard section that each of a page's headings begins, or None for any other heading."""
    own_doc = site.docs[page.path]
    standard = _standard_names(site, own_doc.locale)
    headings = page.body.headings
    names = [standard.get(folded(heading.title.text)) if heading.title else None for heading in headings]
    original = original_of(site, own_doc)
    if not original or own_doc.locale in site.settings.sections.names:
        return names
    # With no names set for its locale, a translation is matched with its original by anchor or position.
    by_position = _sections_by_position(site, page, original, names)
    by_anchor = [standard.get(folded(heading.anchor)) for heading in headings]
    return [name or anchored or placed for name, anchored, placed in zip(names, by_anchor, by_position, strict=True)]


def _sections_by_position(site: Site, page: Page, original: Page, names: list[str | None]) -> list[str | None]:
    """Give a translation's headings the sections of its original's, if they are parallel as far as `names` shows."""
    headings = page.body.headings
    unknown: list[str | None] = [None] * len(headings)
    if [heading.level for heading in headings] != [heading.level for heading in original.body.headings]:
        return unknown
    placed = _section_of_each_heading(site, original)
    for heading, name, in_original in zip(headings, names, placed, strict=True):
        if name and name != in_original:
            return unknown
        # Among headings that are not translated, a near miss is a slip.
        if not name and in_original and any(names) and heading.title and is_slip(heading.title.text, in_original):
            return unknown
    return placed


@derived
def sections_of(site: Site, page: Page) -> list[Section]:
    """Return a page's standard sections. Each runs to the next heading that is as high, or is a standard one."""
    headings = page.body.headings
    names = _section_of_each_heading(site, page)
    sections = []
    for first, name in enumerate(names):
        if not name:
            continue
        after = first + 1
        while after < len(headings) and not names[after] and headings[after].level > headings[first].level:
            after += 1
        end = headings[after].span[0] if after < len(headings) else len(page.text)
        is_filled = any(heading.filled for heading in headings[first:after])
        sections.append(Section(name, headings[first].span, end=end, is_filled=is_filled))
    return sections
