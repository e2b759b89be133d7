"""The standard sections that a page has."""

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.reading.page import Heading
from isbdm_lint.site.model import Site, derived, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import folded


class Section(Struct, frozen=True):
    name: str
    """As the settings have it, whatever the page's language."""
    span: Span
    end: int
    is_filled: bool


def local_name(site: Site, page: Page, name: str) -> str:
    return site.settings.sections.names.get(site.docs[page.path].locale, {}).get(name, name)


@derived
def _names(site: Site, locale: str) -> dict[str, str]:
    sections = site.settings.sections
    names = {folded(name): name for name in (*sections.order, *sections.required)}
    return names | {folded(local): name for name, local in sections.names.get(locale, {}).items()}


def _name_each(site: Site, page: Page) -> list[str | None]:
    own_doc = site.docs[page.path]
    known, headings = _names(site, own_doc.locale), page.body.headings
    names = [known.get(folded(heading.title.text)) if heading.title else None for heading in headings]
    original = original_of(site, own_doc)
    if original and own_doc.locale not in site.settings.sections.names:
        # With no names set for its locale, a translation is matched with its original by anchor or position.
        is_parallel = [h.level for h in headings] == [h.level for h in original.body.headings]
        twins = _name_each(site, original) if is_parallel and not any(names) else [None] * len(names)
        names = [
            name or known.get(folded(h.anchor)) or twin for name, h, twin in zip(names, headings, twins, strict=True)
        ]
    return names


@derived
def sections_of(site: Site, page: Page) -> list[Section]:
    """A section runs to the next heading that is as high, or is a standard section's."""
    groups: list[tuple[str | None, list[Heading]]] = []
    for name, heading in zip(_name_each(site, page), page.body.headings, strict=True):
        if not name and groups and groups[-1][0] and heading.level > groups[-1][1][0].level:
            groups[-1][1].append(heading)
        else:
            groups.append((name, [heading]))
    ends = [headings[0].span[0] for _, headings in groups[1:]] + [len(page.text)]
    return [
        Section(name, headings[0].span, end, any(heading.filled for heading in headings))
        for (name, headings), end in zip(groups, ends, strict=False)
        if name
    ]
