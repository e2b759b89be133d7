"""The sections of an element's page."""

from collections.abc import Iterator

from isbdm_lint.edits.escaping import unsafe_rewrite
from isbdm_lint.finding import Edit, Finding, Fix, Related, unsafe_fix
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import partials_shown
from isbdm_lint.site.sections import Section, name_in_locale, sections_of
from isbdm_lint.text import folded, listed

_COMPONENT = "<ElementReference frontMatter={frontMatter} />"


@page_rule("error", "unsafe")
def missing_section(site: Site, page: Page) -> Iterator[Finding]:
    """An element's page without *Element Reference* and its component, or without *Stipulations*.

    The first shows the definition and the RDF, and the second says how the element is recorded. Neither may be
    empty. `[sections]` in `isbdm-lint.toml` sets other names.

    Wrong:

        ## Stipulations

    Right:

        ## Stipulations

        Record a value that appears in the manifestation.
    """
    # A heading of any level will do.
    if page.kind != "element":
        return
    partials = partials_shown(site, page)
    if any(partial.fault for partial in partials):
        return
    settings = site.settings.sections
    in_partials = {section.name for partial in partials for section in sections_of(site, partial)}
    for name in settings.required:
        if name in in_partials:
            continue
        shown = name_in_locale(site, page, name)
        found = [section for section in sections_of(site, page) if section.name == name]
        if not found:
            yield _absent_section(site, page, name)
        elif name == settings.reference and not any(_holds_component(page, section, partials) for section in found):
            message = f'The section "{shown}" does not hold <ElementReference>'
            help = f"Put {_COMPONENT} below this heading."
            yield Finding(found[0].span, message, help=help, subject=name, fix=_adding_component(page, found[0]))
        elif not any(section.is_filled for section in found):
            message = f'The section "{shown}" is empty'
            yield Finding(found[0].span, message, help="Write its text below this heading.", subject=name)


def _absent_section(site: Site, page: Page, name: str) -> Finding:
    shown = name_in_locale(site, page, name)
    message = f'The element has no section "{shown}"'
    headings = {heading.title.text: heading for heading in page.body.headings if heading.title}
    if slip := misspelt_key(shown, headings):
        heading = headings[slip]
        assert heading.title
        fix = unsafe_rewrite(f'Correct the heading to "{shown}"', heading.title.slot, shown, page.text)
        return Finding(heading.span, message, help=f'Correct this heading to "{shown}".', subject=name, fix=fix)
    content = _COMPONENT if name == site.settings.sections.reference else "its text"
    help = f"Add the heading `## {shown}`, with {content} below it."
    locale = site.docs[page.path].locale
    if locale != site.default_locale and shown == name:
        help += f" If it is translated, give its name under [sections.names.{locale}] in isbdm-lint.toml."
    return Finding(page.title_span, message, help=help, subject=name)


def _adding_component(page: Page, section: Section) -> Fix | None:
    """Return the fix that puts the component into its section, if that is empty and the page has it nowhere else."""
    if section.is_filled or page.body.use_of("ElementReference"):
        return None
    end = len(page.text[: section.span[1]].rstrip())
    after = "" if page.text.startswith("\n\n", end) else "\n"
    return unsafe_fix("Add <ElementReference>", [Edit(end, end, f"\n\n{_COMPONENT}{after}")])


def _holds_component(page: Page, section: Section, partials: list[Page]) -> bool:
    """Whether `<ElementReference>`, or a partial that may show it, stands within a section."""
    names = {"ElementReference"}
    if any(partial.body.use_of("ElementReference") for partial in partials):
        names |= {statement.name for statement in page.body.imports}
    return any(use.name in names and section.span[0] < use.span[0] < section.end for use in page.body.uses)


@page_rule("warning", "unsafe")
def section_order(site: Site, page: Page) -> Iterator[Finding]:
    """An element's sections in another order than on the other pages.

    The order is Element Reference, Additional information, Element values, Stipulations. The middle two
    are optional. The repair moves a section, if the two headings are of one level.

    Wrong:

        ## Stipulations
        ## Element values

    Right:

        ## Element values
        ## Stipulations
    """
    if page.kind != "element":
        return
    order = site.settings.sections.order
    firsts: dict[str, Section] = {}
    for section in sections_of(site, page):
        if section.name in firsts or section.name not in order:
            continue
        too_early = [above for above in firsts.values() if order.index(above.name) > order.index(section.name)]
        if too_early:
            shown = {name: name_in_locale(site, page, name) for name in order}
            yield Finding(
                section.span,
                f'The section "{shown[section.name]}" stands after "{shown[too_early[0].name]}"',
                help=f"Keep the order {listed(shown.values(), 'then')}.",
                subject=section.name,
                fix=_moving_above(site, page, section, too_early[0]),
                related=Related(page.path, too_early[0].span, "it belongs above this one"),
            )
            return
        firsts[section.name] = section


def _moving_above(site: Site, page: Page, section: Section, above: Section) -> Fix | None:
    """Return the fix that moves a section, with all that it holds, to just before an earlier one."""
    headings = {heading.span: heading for heading in page.body.headings}
    heading = headings[section.span]
    name = name_in_locale(site, page, section.name)
    # A translated heading may be known only by its position, which a move would change.
    if not heading.title or folded(heading.title.text) != folded(name):
        return None
    text = page.text
    start = section.span[0]
    place = above.span[0]
    # What stands right above a heading, such as a comment or an anchor, may belong to it.
    stand_alone = all(offset == len(text) or text.endswith("\n\n", 0, offset) for offset in (place, start, section.end))
    if heading.level != headings[above.span].level or not stand_alone:
        return None
    moved = text[start : section.end].rstrip()
    end_of_previous = len(text[:start].rstrip())
    edits = [Edit(place, place, f"{moved}\n\n"), Edit(end_of_previous, start + len(moved), "")]
    return unsafe_fix(f'Move "{name}" above "{name_in_locale(site, page, above.name)}"', edits)


@page_rule("warning")
def duplicate_section(site: Site, page: Page) -> Iterator[Finding]:
    """One of an element's standard sections, twice.

    A reader who follows the table of contents sees only one of the two.

    Wrong:

        ## Element values
        ## Element values

    Right: one such heading, with the text of both.
    """
    if page.kind != "element":
        return
    firsts: dict[str, Section] = {}
    for section in sections_of(site, page):
        first = firsts.setdefault(section.name, section)
        if first is not section:
            yield Finding(
                section.span,
                f'The section "{name_in_locale(site, page, section.name)}" appears again',
                help="Merge the two, or rename one.",
                subject=section.name,
                related=Related(page.path, first.span, "the first one"),
            )
