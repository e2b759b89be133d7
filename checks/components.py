"""Components and partials."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Edit, Finding, Related, as_choices, unsafe_fix
from isbdm_lint.nearest import closest_word, meant_by
from isbdm_lint.reading.configuration.exported import ExportedValue
from isbdm_lint.reading.dialect import ADDRESS_PROPS, COMPONENTS, Component
from isbdm_lint.reading.needs import STOPS, Failure, NeededValue
from isbdm_lint.reading.page import Use
from isbdm_lint.reading.records import Field
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import is_imported
from isbdm_lint.targets.imports import module_at
from isbdm_lint.targets.provided import PROVIDER, module_of, provided
from isbdm_lint.text import listed

from ._tag_faults import findings_of_tag

_REACT_PROPS = ("key", "children")
_DATE = r"\d{4}-\d\d-\d\d|\d{4}-\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?"


@page_rule("error", "unsafe")
def component_props(site: Site, page: Page) -> Iterator[Finding]:
    """A tag that lacks a prop it needs, has one that it ignores, or has one on which rendering fails.

    A link with a wrong prop, or an example's entry with a wrong key, is drawn and leads nowhere. `style="…"` stops
    the build. The repair makes the change that the help names, such as renaming a prop.

    Wrong:

        <InLink to="/docs/intro">Introduction</InLink>

    Right:

        <InLink href="/docs/intro">Introduction</InLink>
    """
    # The build also stops at text inside `<br>`, at `<Tabs>` whose values do not fit, and at a date or a mapping
    # that is shown as text. A prop is renamed only where one name fits.
    for use in page.body.uses:
        component = site.settings.components.get(use.name)
        if component and tuple(use.props) != component.required and not _is_namesake(site, page, use.name):
            yield from _props(use, component)
    for failure in page.body.rendering.failures:
        if not failure.tag or _is_real(site, page, failure):
            yield from findings_of_tag(failure.fault, site.settings.components, page.text)
    for read in page.body.rendering.reads:
        if read.is_shown:
            yield from _unshowable(page, read)


def _is_namesake(site: Site, page: Page, name: str) -> bool:
    """Whether a component only shares its name with one of ISBDM's: it is the page's own, or another site's."""
    binding = page.body.rendering.bindings.get(name)
    if binding and not binding.source:
        return True
    if site.settings.components[name] != COMPONENTS.get(name) or site.has_terms:
        return False
    return bool(binding or module_at(site, PROVIDER))


def _is_real(site: Site, page: Page, failure: Failure) -> bool:
    """Whether the tag is the component that the reader took it for. A partial may be shown among tabs."""
    if not failure.module:
        return not _is_namesake(site, page, failure.tag)
    if failure.tag == "TabItem" and site.docs[page.path].source.kind is None:
        return False
    if binding := page.body.rendering.bindings.get(failure.tag):
        return module_of(site, page.path, ExportedValue(binding.source, binding.export)) == failure.module
    offered = provided(site).values.get(failure.tag)
    return offered is not None and module_of(site, *offered) == failure.module


def _unshowable(page: Page, read: NeededValue) -> Iterator[Finding]:
    """Report a value of the front matter that the page prints, and that React refuses to."""
    field = Field(page.head, read.key)
    name = ".".join(read.key)
    subject = f"frontMatter.{name}"
    if isinstance(field.value, dict) or any(isinstance(item.value, dict) for item in field.items()):
        message = f"`{name}` has keys of its own, and a page cannot show such a value{STOPS}"
        yield Finding(read.span, message, help="Show one of its values.", subject=subject)
    elif isinstance(field.value, str) and re.fullmatch(_DATE, page.text[field.slot.start : field.slot.end]):
        yield Finding(
            read.span,
            f"YAML reads `{name}` as a date, and a page cannot show one{STOPS}",
            help="Put the date in quotes.",
            subject=subject,
            fix=unsafe_fix("Put the date in quotes", [Edit(*field.span, f"'{field.value}'")]),
            related=Related(page.path, field.span, "the date"),
        )


def _props(use: Use, component: Component) -> Iterator[Finding]:
    """Report the props of a tag that the component ignores, and those that it needs and lacks."""
    missing = [] if use.spread else [name for name in component.required if name not in use.props]
    if use.has_children and component.entries in missing:
        missing.remove(component.entries)
    known = _known_props(component)
    for name in _ignored_props(use, component):
        meant = _props_meant(name, [other for other in known if other not in use.props], component, missing)
        fixes = [unsafe_fix(f"Rename `{name}` to `{other}`", [Edit(*use.props[name], other)]) for other in meant]
        finding = Finding(
            use.props[name],
            f"<{use.name}> ignores `{name}`",
            help=f"Rename or delete it: <{use.name}> takes {listed(known)}.",
            subject=f"{use.name} {name}",
            holder=use.span[0],
        )
        if len(meant) != 1:
            yield replace(finding, choices=as_choices(*fixes))
            continue
        known.remove(meant[0])
        if meant[0] in missing:
            missing.remove(meant[0])
            finding = replace(finding, message=f"{finding.message}, and needs `{meant[0]}`")
        yield replace(finding, help=f"Rename it to `{meant[0]}`.", fix=fixes[0])
    yield from (_missing_prop(use, name) for name in missing)


def _known_props(component: Component) -> list[str]:
    # With `entries`, the links are keys of each entry and not props of the tag.
    own = (component.entries,) if component.entries else component.links
    optional = () if component.optional == "any" else component.optional
    return list(dict.fromkeys([*component.required, *own, *optional]))


def _ignored_props(use: Use, component: Component) -> list[str]:
    if component.optional == "any":
        return []
    read = {*_known_props(component), *_REACT_PROPS, component.label}
    return [name for name in use.props if name not in read]


def _props_meant(typed: str, free: list[str], component: Component, missing: list[str]) -> list[str]:
    """Return the props, among those that a tag does not have yet, for which an unknown one may stand."""
    missing_addresses = [name for name in missing if name in component.links]
    if typed in ADDRESS_PROPS and missing_addresses:
        return missing_addresses[:1]
    if typed == "class" and "className" in free:
        return ["className"]
    if slip := meant_by(typed, free):
        return [slip]
    return [name for name in free if closest_word(typed, [name], 0.75)]


def _missing_prop(use: Use, name: str) -> Finding:
    finding = Finding(use.span, f"<{use.name}> needs `{name}`", help=f"Add `{name}`.", subject=f"{use.name} {name}")
    if name != "frontMatter":
        return finding
    prop = "frontMatter={frontMatter}"
    after_name = use.span[0] + len(f"<{use.name}")
    return replace(
        finding, help=f"Add {prop}.", fix=unsafe_fix(f"Add {prop}", [Edit(after_name, after_name, f" {prop}")])
    )


@page_rule("warning")
def unused_partial(site: Site, page: Page) -> Iterator[Finding]:
    """A file whose name or folder begins with `_`, and that no page imports.

    Nothing in such a file is published. Its absolute links are still checked.

    Wrong: `_units.mdx`, which nothing mentions.

    Right, in a page:

        import Units from './_units.mdx';

        <Units />
    """
    if site.docs[page.path].source.kind is None and not is_imported(site, page):
        help = "Import it where it belongs, or delete it. To make it a page, drop the _ from its name."
        yield Finding((0, 0), "No page imports this partial, so it is not published", help=help)
