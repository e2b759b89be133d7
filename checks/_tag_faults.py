"""The words of `component-props` for a tag on which rendering fails, and for an entry with the wrong keys."""

import json
import re
from collections.abc import Iterator

from isbdm_lint.finding import Edit, Finding, Fix, unsafe_fix, unsafe_replacement
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.dialect import ADDRESS_PROPS, Component
from isbdm_lint.reading.markup_faults import RefusedTag, StyleAsText, TagFault, UnknownDefaultTab, UnusualEntry
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.text import listed

_CSS_DECLARATION = r"\s*+([-\w]++)\s*+:\s*+((?:[^;('\"]|\([^()]*+\)|'[^']*+'|\"[^\"]*+\")++)(?:;|$)"


def findings_of_tag(fault: TagFault, components: dict[str, Component], source: str) -> Iterator[Finding]:
    """Word a fault of a tag in the page whose text is `source`."""
    match fault:
        case RefusedTag():
            yield _refused_tag(fault, source)
        case StyleAsText():
            yield _style_as_text(fault)
        case UnknownDefaultTab():
            yield _unknown_default_tab(fault)
        case UnusualEntry():
            yield from _unusual_entry(fault, components[fault.name])


def _refused_tag(fault: RefusedTag, source: str) -> Finding:
    name = fault.name
    fix = None
    match fault.problem:
        case "children of a void tag":
            message = f"<{name}> cannot hold anything, and here it does{STOPS}"
            help = f"Write <{name} /> alone, and put the text beside it."
            subject = f"{name} children"
            fix = _closing_at_once(fault, source)
        case "impossible name":
            message = f"<{name}> cannot be the name of a tag{STOPS}"
            help = "To show the brackets, write \\< for the first."
            subject = name
            fix = _showing_the_tag(fault)
        case "raw HTML":
            message = f"React refuses this raw HTML{STOPS}"
            help = 'Write dangerouslySetInnerHTML={{__html: "…"}}, on a tag that holds nothing else.'
            subject = f"{name} dangerouslySetInnerHTML"
        case "object":
            message = f"Double braces make an object, and a page cannot show one{STOPS}"
            help = "To show the braces, write \\{ and \\}."
            subject = "object"
            fix = _showing_the_braces(fault, source)
        case "unreadable prop":
            example = "frontMatter" if fault.prop == "frontMatter" else "[{…}, {…}]"
            message = f"<{name}> cannot read such a value of `{fault.prop}`"
            help = f"Write {fault.prop}={{{example}}}."
            subject = f"{name} {fault.prop}"
            fix = _passing_the_front_matter(fault, source)
        case "tab outside tabs":
            message = f"<TabItem> stands outside <Tabs>{STOPS}"
            help = "Put <Tabs> around it."
            subject = name
        case "tag among tabs":
            message = f"<{name}> stands among tabs without a `value`{STOPS}"
            help = 'Each tag directly inside must be a <TabItem value="…">.'
            subject = "Tabs value"
        case "text among tabs" | "space among tabs":
            what = "Text" if fault.problem == "text among tabs" else "White space"
            message = f"{what} stands between the tabs{STOPS}"
            help = "Move it into a <TabItem>, and put each tag of the tabs on a line of its own."
            subject = "Tabs children"
        case "repeated tab":
            message = f"Two tabs have the value `{fault.prop}`{STOPS}"
            help = "Give each tab a value of its own."
            subject = f"Tabs {fault.prop}"
        case "no tab":
            message = f"<{name}> has no tab{STOPS}"
            help = 'Put a <TabItem value="…"> inside it, or delete it.'
            subject = "Tabs children"
        case "unnamed query string":
            message = f"`queryString` has no name to use{STOPS}"
            help = 'Add a `groupId`, or name the parameter: queryString="tab".'
            subject = "Tabs queryString"
    return Finding(fault.span, message, help=help, subject=subject, fix=fix)


def _closing_at_once(fault: RefusedTag, source: str) -> Fix | None:
    """Return the fix that makes `<br />text` of `<br>text</br>`."""
    if not fault.content:
        return None
    start, end = fault.content
    end_of_closing_tag = source.index(">", end) + 1
    edits = [Edit(start - len(">"), start, " />"), Edit(end, end_of_closing_tag, "")]
    return unsafe_fix(f"Put the text after <{fault.name} />", edits)


def _showing_the_tag(fault: RefusedTag) -> Fix | None:
    brackets = [fault.span[0]]
    if fault.content:
        brackets.append(fault.content[1])
    return unsafe_fix("Show the tag as text", [Edit(bracket, bracket, "\\") for bracket in brackets])


def _showing_the_braces(fault: RefusedTag, source: str) -> Fix | None:
    braces = [offset for offset in range(*fault.span) if source[offset] in "{}"]
    return unsafe_fix("Show the braces as text", [Edit(brace, brace, "\\") for brace in braces])


def _passing_the_front_matter(fault: RefusedTag, source: str) -> Fix | None:
    """Return the fix for a `frontMatter` prop that is written in quotation marks."""
    written = re.compile(r"""frontMatter=(["']).*?\1""").match(source, fault.span[0])
    if not written:
        return None
    prop = "frontMatter={frontMatter}"
    return unsafe_replacement(f"Write {prop}", written.span(), prop)


def _style_as_text(fault: StyleAsText) -> Finding:
    help = 'Write it as an object: style={{color: "red"}}.'
    fix = None
    if fault.css_span and (style := _style_object(fault.css)):
        help = f"Write style={{{style}}}."
        new = style if fault.is_in_braces else f"{{{style}}}"
        fix = unsafe_replacement("Write the style as an object", fault.css_span, new)
    return Finding(
        fault.span,
        f"`style` is written as in HTML, and not as an object{STOPS}",
        help=help,
        subject=f"{fault.name} style",
        fix=fix,
        holder=fault.tag_start,
    )


def _style_object(css: str) -> str | None:
    """Write CSS declarations as a JavaScript object. None if they cannot be read, or a bar could end a table's cell."""
    members = []
    end = 0
    while declaration := re.compile(_CSS_DECLARATION).match(css, end):
        value = " ".join(declaration[2].split())
        members.append(f"{_style_key(declaration[1])}: {json.dumps(value, ensure_ascii=False)}")
        end = declaration.end()
    if css[end:].strip() or "|" in css:
        return None
    return f"{{{', '.join(members)}}}"


def _style_key(css_name: str) -> str:
    """Return React's name for a CSS property: `fontSize` for `font-size`."""
    if css_name.startswith("--"):
        return json.dumps(css_name)
    name = css_name.lower().replace("-ms-", "ms-", 1)
    return re.sub(r"-(\w)", lambda match: match[1].upper(), name)


def _unknown_default_tab(fault: UnknownDefaultTab) -> Finding:
    meant = closest_word(fault.default, fault.values)
    offered = [meant] if meant else fault.values
    fix = None
    if meant and meant.replace("-", "").isalnum():
        fix = unsafe_replacement(f"Change it to `{meant}`", fault.span, meant)
    return Finding(
        fault.span,
        f"No tab has the value `{fault.default}`{STOPS}",
        help=f"Change it to {listed((f'`{value}`' for value in offered), 'or')}.",
        subject="Tabs defaultValue",
        fix=fix,
        holder=fault.tag_start,
    )


def _unusual_entry(entry: UnusualEntry, component: Component) -> Iterator[Finding]:
    """Report the keys that the component ignores, and then those that the entry still lacks."""
    tag = entry.name
    known = (*component.entry_required, *component.entry_optional)
    missing = [key for key in component.entry_required if key not in entry.keys]
    for key, span in entry.keys.items():
        if key in known:
            continue
        meant = closest_word(key, [other for other in known if other not in entry.keys], 0.7)
        if not meant and key in ADDRESS_PROPS:
            meant = next((other for other in missing if other in component.links), None)
        message = f"<{tag}> ignores an entry's `{key}`"
        help = f"An entry takes {listed(known)}."
        fix = None
        if meant:
            help = f"Rename it to `{meant}`."
            fix = unsafe_replacement(f"Rename it to `{meant}`", span, meant)
        if meant in missing:
            missing.remove(meant)
            message += f", and needs `{meant}`"
        yield Finding(span, message, help=help, subject=f"{tag} entry {key}", fix=fix, holder=entry.span[0])
    for key in missing:
        message = f"This entry of <{tag}> needs `{key}`"
        yield Finding(entry.span, message, help=f"Add `{key}`.", subject=f"{tag} entry {key}")
