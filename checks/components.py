"""Components and partials."""

from collections.abc import Iterator

from isbdm_lint.finding import Edit, Finding, Fix
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.dialect import Component
from isbdm_lint.reading.page import Use
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import is_imported
from isbdm_lint.text import listed

_REACT_PROPS = ("key", "children")
_ADDRESS_PROPS = ("to", "href", "url", "link", "src")


@page_rule("error", "unsafe")
def component_props(site: Site, page: Page) -> Iterator[Finding]:
    """A component that lacks a prop it needs, or has one that it ignores.

    React says nothing of either: the link is drawn, and leads nowhere. The repair renames a prop where one
    name fits. A known component in the wrong letter case is reported too.

    Wrong:

        <InLink to="/docs/intro">Introduction</InLink>

    Right:

        <InLink href="/docs/intro">Introduction</InLink>
    """
    for use in page.body.uses:
        component = site.settings.components.get(use.name)
        if component and tuple(use.props) != component.required:
            yield from _props(use, component)
        elif not component and not any(statement.name == use.name for statement in page.body.imports):
            for name in site.settings.components:
                if name[0].isupper() and name.lower() == use.name.lower():
                    yield Finding(use.span, f"There is no <{use.name}>", f"Write <{name}>: case matters.", use.name)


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
        if name in _ADDRESS_PROPS:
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
    if site.homes[page.path].source.kind is None and not is_imported(site, page):
        help = "Import it where it belongs, or delete it. To make it a page, drop the _ from its name."
        yield Finding((0, 0), "No page imports this partial, so it is not published", help)
