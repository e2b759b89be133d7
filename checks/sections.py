"""The sections of an element's page."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import included
from isbdm_lint.site.sections import Section, name_in_locale, sections_of
from isbdm_lint.text import listed


@page_rule("error")
def missing_section(site: Site, page: Page) -> Iterator[Finding]:
    """An element's page without *Element Reference* and its component, or without *Stipulations*.

    The first shows the definition and the RDF, and the second says how the element is recorded. A heading
    of any level will do, but the section must not be empty. `[sections]` in `isbdm-lint.toml` sets other
    names, also for each locale.

    Wrong:

        ## Stipulations

    Right:

        ## Stipulations

        Record a value that appears in the manifestation.
    """
    if page.kind != "element":
        return
    settings, partials = site.settings.sections, included(site, page, True)
    if any(partial.fault for partial in partials):
        return
    elsewhere = {section.name for partial in partials for section in sections_of(site, partial)}
    for name in (name for name in settings.required if name not in elsewhere):
        shown = name_in_locale(site, page, name)
        found = [section for section in sections_of(site, page) if section.name == name]
        is_reference = name == settings.reference
        content = "<ElementReference frontMatter={frontMatter} />" if is_reference else "its text"
        if not found:
            help = f"Add the heading `## {shown}`, with {content} below it."
            if (locale := site.docs[page.path].locale) != site.default_locale and shown == name:
                help += f" If it is translated, give its name under [sections.names.{locale}] in isbdm-lint.toml."
            titles = {heading.title.text: heading.span for heading in page.body.headings if heading.title}
            if slip := misspelt_key(shown, titles):
                help = f'Correct this heading to "{shown}".'
            span = titles[slip] if slip else page.title_span
            yield Finding(span, f'The element has no section "{shown}"', help, name)
        elif is_reference and not any(_holds_component(page, section, partials) for section in found):
            message = f'The section "{shown}" does not hold <ElementReference>'
            yield Finding(found[0].span, message, f"Put {content} below this heading.", name)
        elif not any(section.is_filled for section in found):
            yield Finding(found[0].span, f'The section "{shown}" is empty', "Write its text below this heading.", name)


def _holds_component(page: Page, section: Section, partials: list[Page]) -> bool:
    names = {"ElementReference"}
    if any(partial.body.use_of("ElementReference") for partial in partials):
        names |= {statement.name for statement in page.body.imports}
    return any(use.name in names and section.span[0] < use.span[0] < section.end for use in page.body.uses)


@page_rule("warning")
def section_order(site: Site, page: Page) -> Iterator[Finding]:
    """An element's sections in another order than on the other pages.

    The order is Element Reference, Additional information, Element values, Stipulations. The middle two
    are optional.

    Wrong:

        ## Stipulations
        ## Element values

    Right:

        ## Element values
        ## Stipulations
    """
    order = site.settings.sections.order
    firsts: dict[str, Section] = {}
    for section in sections_of(site, page) if page.kind == "element" else ():
        if section.name in firsts or section.name not in order:
            continue
        later = next((s for s in firsts.values() if order.index(s.name) > order.index(section.name)), None)
        if later:
            this, that = (name_in_locale(site, page, s.name) for s in (section, later))
            help = f"Keep the order {listed((name_in_locale(site, page, name) for name in order), 'then')}."
            related = Related(page.path, later.span, "it belongs above this one")
            yield Finding(
                section.span, f'The section "{this}" stands after "{that}"', help, section.name, related=related
            )
            return
        firsts[section.name] = section


@page_rule("warning")
def duplicate_section(site: Site, page: Page) -> Iterator[Finding]:
    """One of an element's standard sections, twice.

    A reader who follows the table of contents sees only one of the two.

    Wrong:

        ## Element values
        ## Element values

    Right: one such heading, with the text of both.
    """
    firsts: dict[str, Section] = {}
    for section in sections_of(site, page) if page.kind == "element" else ():
        if (first := firsts.setdefault(section.name, section)) is not section:
            message = f'The section "{name_in_locale(site, page, section.name)}" appears again'
            related = Related(page.path, first.span, "the first one")
            yield Finding(section.span, message, "Merge the two, or rename one.", section.name, related=related)
