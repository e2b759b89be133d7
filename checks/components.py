"""Components and partials."""

import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit, Finding, Fix, Related
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.dialect import ADDRESS_PROPS, COMPONENTS, Component
from isbdm_lint.reading.needs import STOPS, Failure, NeededValue
from isbdm_lint.reading.page import Use
from isbdm_lint.reading.rendering.exported import Value
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import is_imported
from isbdm_lint.targets.imports import module_at
from isbdm_lint.targets.provided import PROVIDER, module_of, provided
from isbdm_lint.text import listed

from .tag_faults import findings_of_tag

_REACT_PROPS = ("key", "children")
_DATE = r"\d{4}-\d\d-\d\d|\d{4}-\d\d?-\d\d?(?:[Tt]|[ \t]+)\d\d?:\d\d:\d\d(?:\.\d*)?(?:[ \t]*(?:Z|[-+]\d\d?(?::\d\d)?))?"


@page_rule("error", "unsafe")
def component_props(site: Site, page: Page) -> Iterator[Finding]:
    """A tag that lacks a prop it needs, has one that it ignores, or has one on which rendering fails.

    React says nothing of the first two: the link is drawn, and leads nowhere. The same goes for the keys of an
    example's entries. The build stops at `style="…"`, at text inside `<br>`, at `<Tabs>` whose values do not fit,
    and at a date or a mapping that is shown as text. The repair renames a prop where one name fits, and writes
    a style as an object.

    Wrong:

        <InLink to="/docs/intro">Introduction</InLink>

    Right:

        <InLink href="/docs/intro">Introduction</InLink>
    """
    for use in page.body.uses:
        component = site.settings.components.get(use.name)
        if component and tuple(use.props) != component.required and not _is_namesake(site, page, use.name):
            yield from _props(use, component)
    for failure in page.body.rendering.failures:
        if not failure.tag or _is_real(site, page, failure):
            yield from findings_of_tag(failure.fault, site.settings.components)
    for read in page.body.rendering.reads:
        yield from _unshowable(page, read) if read.is_shown else ()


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
        return module_of(site, page.path, Value(binding.source, binding.export)) == failure.module
    offered = provided(site).values.get(failure.tag)
    return offered is not None and module_of(site, *offered) == failure.module


def _unshowable(page: Page, read: NeededValue) -> Iterator[Finding]:
    key = read.key
    value, name = page.head.get(*key), ".".join(key)
    if isinstance(value, dict) or (isinstance(value, list) and any(isinstance(item, dict) for item in value)):
        message = f"`{name}` has keys of its own, and a page cannot show such a value{STOPS}"
        yield Finding(read.span, message, "Show one of its values.", f"frontMatter.{name}")
    elif isinstance(value, str) and re.fullmatch(_DATE, page.text[slice(*page.head.slot(*key).span)]):
        message = f"YAML reads `{name}` as a date, and a page cannot show one{STOPS}"
        help, related = "Put the date in quotes.", Related(page.path, page.head.span(*key), "the date")
        fix = Fix((Edit(*related.span, f"'{value}'"),), safe=False)
        yield Finding(read.span, message, help, f"frontMatter.{name}", fix, related)


def _props(use: Use, component: Component) -> Iterator[Finding]:
    missing = [name for name in component.required if name not in use.props and not use.spread]
    if use.has_children and component.entries in missing:
        missing.remove(component.entries)
    # With `entries`, the links are keys of each entry and not props of the tag.
    own = (component.entries,) if component.entries else component.links
    takes_any = component.optional == "any"
    known = (*component.required, *own, *(() if takes_any else component.optional))
    for name, span in () if takes_any else use.props.items():
        if name in known or name in _REACT_PROPS or name == component.label:
            continue
        free = [other for other in known if other not in use.props]
        meant = "className" if name == "class" and "className" in free else closest_word(name, free, 0.75)
        if name in ADDRESS_PROPS:
            meant = next((other for other in missing if other in component.links), meant)
        message, fix = f"<{use.name}> ignores `{name}`", None
        help = f"Rename or delete it: <{use.name}> takes {listed(dict.fromkeys(known))}."
        if meant:
            help, fix = f"Rename it to `{meant}`.", Fix((Edit(*span, meant),), safe=False)
            known = tuple(other for other in known if other != meant)
        if meant in missing:
            missing.remove(meant)
            message += f", and needs `{meant}`"
        yield Finding(span, message, help, f"{use.name} {name}", fix, holder=use.span[0])
    for name in missing:
        example = "frontMatter={frontMatter}" if name == "frontMatter" else f"`{name}`"
        yield Finding(use.span, f"<{use.name}> needs `{name}`", f"Add {example}.", f"{use.name} {name}")


@page_rule("warning")
def unused_partial(site: Site, page: Page) -> Iterator[Finding]:
    """A file whose name or folder begins with `_`, and that no page imports.

    Such a file has no route, so nothing in it is published. An editor who corrects it corrects nothing.
    Its absolute links are still checked.

    Wrong: `_units.mdx`, which nothing mentions.

    Right, in a page:

        import Units from './_units.mdx';

        <Units />
    """
    if site.docs[page.path].source.kind is None and not is_imported(site, page):
        help = "Import it where it belongs, or delete it. To make it a page, drop the _ from its name."
        yield Finding((0, 0), "No page imports this partial, so it is not published", help)
