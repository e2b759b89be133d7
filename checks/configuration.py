"""The configuration, and the small files beside the pages."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Edit, Finding, as_choices, unsafe_fix
from isbdm_lint.nearest import closest_word, is_slip
from isbdm_lint.reading.configuration.refusals import (
    EmptyCategory,
    MissingKey,
    MisspeltPackage,
    ObjectKind,
    ObjectName,
    Refusal,
    RefusedPath,
    RefusedValue,
    UnknownKey,
)
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.urls import unfit_in_path
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.model import Site
from isbdm_lint.targets.mentions import data_files
from isbdm_lint.text import clipped, listed, quoted

# Baselines store these words in the findings' subjects.
_OBJECTS: dict[ObjectKind, str] = {
    "configuration": "The configuration",
    "preset": "The preset",
    "preset's plugin": "The preset's `{}`",
    "plugin": "The plugin",
    "redirect": "A redirect",
    "navbar": "The navbar",
    "navbar item": "An item of the navbar",
    "footer": "The footer",
    "footer link": "A link of the footer",
    "sidebar item": "An item of type `{}`",
    "untyped item": "An item",
    "category": "A category",
    "category link": "A category's link",
    "author": "The author `{}`",
}


@site_rule("error", "unsafe")
def config_syntax(site: Site) -> Iterator[Finding]:
    """A configuration, sidebars, category, versions, tags or authors file that does not parse.

    The build stops there. It also stops at an empty category, and at a key, `type` or path that Docusaurus refuses.

    Wrong:

        main: ['intro' 'scope'],

    Right:

        main: ['intro', 'scope'],
    """
    for path, file in data_files(site).items():
        yield from _findings_in(site, path, file.fault, file.refused)
    configuration = site.configuration
    yield from _findings_in(site, configuration.path, configuration.fault, configuration.refused)


def _findings_in(site: Site, path: str, syntax_fault: Finding | None, refused: list[Refusal]) -> Iterator[Finding]:
    if syntax_fault:
        yield replace(syntax_fault, path=path)
    for refusal in refused:
        yield replace(_finding_of(refusal, site.text_of(path)), path=path)


def _finding_of(refusal: Refusal, source: str) -> Finding:
    match refusal:
        case UnknownKey(span, owner, key, meant, known):
            message = f"{_object_in_words(owner)} takes no `{clipped(key, 60)}`{STOPS}"
            finding = Finding(
                span, message, help=f"It takes {listed(known)}.", subject=f"{_object_in_words(owner)} {key}"
            )
            return _with_word_meant(finding, key, meant, source)
        case MissingKey(span, owner, choices):
            keys = listed((f"`{key}`" for key in choices), "or")
            message = f"{_object_in_words(owner)} lacks {keys}{STOPS}"
            return Finding(span, message, help=f"Add {keys}.", subject=f"{_object_in_words(owner)} {choices[0]}")
        case RefusedValue(span, key, value, allowed):
            message = f"`{key}` cannot be `{clipped(value, 60)}`{STOPS}"
            finding = Finding(span, message, help=f"Write {listed(allowed, 'or')}.", subject=f"{key} {value}")
            return _with_word_meant(finding, value, closest_word(value, allowed), source)
        case RefusedPath(span, key, value):
            message = f"`{key}` cannot be `{clipped(value, 60)}`{STOPS}" if value else f"`{key}` is empty{STOPS}"
            return Finding(span, message, help=_help_for_path(key, value), subject=f"{key} {value}")
        case EmptyCategory(span, label):
            message = f"The category {quoted(label)} has no item and no link{STOPS}"
            return Finding(span, message, help="Give it a page, or remove it.", subject=f"empty category {label}")
        case MisspeltPackage(span, name, meant):
            finding = Finding(span, f"There is no `{name}`{STOPS}", help="Correct its name.", subject=name)
            return _with_word_meant(finding, name, meant, source)


def _with_word_meant(finding: Finding, typed: str, meant: str | None, source: str) -> Finding:
    """Advise another word for one that stands at a finding's place or, as a value does, later on its line."""
    if not meant:
        return finding
    finding = replace(finding, help=f"Did you mean `{meant}`?")
    start = finding.span[0]
    rest_of_line = source[start:].partition("\n")[0]
    word = re.search(rf"(?<![\w-]){re.escape(typed)}(?![\w-])", rest_of_line)
    if not word:
        return finding
    fix = unsafe_fix(f"Change `{typed}` to `{meant}`", [Edit(start + word.start(), start + word.end(), meant)])
    return replace(finding, fix=fix) if is_slip(typed, meant) else replace(finding, choices=as_choices(fix))


def _help_for_path(key: str, value: str) -> str:
    if key == "dirName":
        return "Write the folder from the top of the docs, with no slash before or after it; `.` is the top."
    if key.endswith("Extensions"):
        return "Write the ending alone, such as `html`."
    if key == "to":
        return "Write the page's new address, such as /docs/intro."
    if value.startswith("/") and not value.startswith("//"):
        return f"Write only the path of the old address, without `{unfit_in_path(value)}`."
    return "Write the old address from its first slash, without the host and the base URL, such as /docs/old."


def _object_in_words(owner: ObjectName) -> str:
    return _OBJECTS[owner.kind].format(owner.name)
