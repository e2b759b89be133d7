"""The configuration, and the small files beside the pages."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Finding
from isbdm_lint.nearest import closest_word
from isbdm_lint.reading.configuration.refusals import (
    MissingKey,
    MisspeltPackage,
    ObjectKind,
    ObjectName,
    Refusal,
    RefusedValue,
    UnknownKey,
)
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.model import Site
from isbdm_lint.targets.mentions import data_files
from isbdm_lint.text import clipped, listed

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


@site_rule("error")
def config_syntax(site: Site) -> Iterator[Finding]:
    """A configuration, sidebars, category, versions, tags or authors file that does not parse.

    The build stops there. Until it is mended, what the file says is not known, and links that depend on it
    are not judged. A key or a `type` that Docusaurus refuses is reported too.

    Wrong:

        main: ['intro' 'scope'],

    Right:

        main: ['intro', 'scope'],
    """
    for path, file in data_files(site).items():
        yield from _findings_in(path, file.fault, file.refused)
    configuration = site.configuration
    yield from _findings_in(configuration.path, configuration.fault, configuration.refused)


def _findings_in(path: str, syntax_fault: Finding | None, refused: list[Refusal]) -> Iterator[Finding]:
    if syntax_fault:
        yield replace(syntax_fault, path=path)
    for refusal in refused:
        yield replace(_finding_of(refusal), path=path)


def _finding_of(refusal: Refusal) -> Finding:
    match refusal:
        case UnknownKey(span, owner, key, meant, known):
            message = f"{_named(owner)} takes no `{clipped(key, 60)}`{STOPS}"
            help = f"Did you mean `{meant}`?" if meant else f"It takes {listed(known)}."
            return Finding(span, message, help=help, subject=f"{_named(owner)} {key}")
        case MissingKey(span, owner, choices):
            keys = listed((f"`{key}`" for key in choices), "or")
            message = f"{_named(owner)} lacks {keys}{STOPS}"
            return Finding(span, message, help=f"Add {keys}.", subject=f"{_named(owner)} {choices[0]}")
        case RefusedValue(span, key, value, allowed):
            meant = closest_word(value, allowed)
            help = f"Did you mean `{meant}`?" if meant else f"Write {listed(allowed, 'or')}."
            message = f"`{key}` cannot be `{clipped(value, 60)}`{STOPS}"
            return Finding(span, message, help=help, subject=f"{key} {value}")
        case MisspeltPackage(span, name, meant):
            return Finding(span, f"There is no `{name}`{STOPS}", help=f"Did you mean `{meant}`?", subject=name)


def _named(owner: ObjectName) -> str:
    return _OBJECTS[owner.kind].format(owner.name)
