"""The RDF that is printed or published, against the front matter."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from msgspec.structs import replace

from isbdm_lint.edits.escaping import unsafe_rewrite
from isbdm_lint.edits.yaml_edits import add_item, set_key
from isbdm_lint.finding import Finding, Fix, Related, as_choices, unsafe_fix
from isbdm_lint.labels.evidence import is_untranslated
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.rdf.terms import FORMAT_NAMES, Description, Format
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.reading.records import Element, Field, read_element, uri_entries, uri_entry
from isbdm_lint.relations.elements import element_named, elements_in, uri_front_matter
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import FrontMatter, front_matter_rule, input_rule, site_rule
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.publishing import other_super_types, published_language, published_uri
from isbdm_lint.text import counted, listed, tidy

if TYPE_CHECKING:
    from isbdm_lint.rdf.printed import Printout

_QUOTED = re.compile(r'(?<!\w)"([^"\s](?:[^"]*[^"\s])?)"(?!\w)')
_NO_LANGUAGE = "RDF.language missing"
_CURES = {
    '"': ("a straight quotation mark", "Use curly quotation marks: “…”."),
    "\n": ("a line break", "Write it on one line, or begin a block of text with `>-`."),
    "\\": ("a backslash", "Reword it without the backslash."),
    "&": ("an &", 'Write "and".'),
    "<": ("a <", "Write it in words."),
}


def _is_language_of_a_copy(site: Site, page: Page, finding: Finding) -> bool:
    """Whether a finding asks for `language` on a copy that is not translated yet, and so needs none."""
    return finding.subject == _NO_LANGUAGE and is_untranslated(site, page)


@front_matter_rule("error", "safe", unless=_is_language_of_a_copy)
def rdf_round_trip(matter: FrontMatter) -> Iterator[Finding]:
    """An element whose Turtle or RDF/XML, as the site prints it, does not say what the front matter says.

    The site pastes values into both without escaping them. It prints `undefined` on a page with no `deprecated`
    key, and marks all text as English without `RDF.language`. `--fix` adds those keys.

    Wrong:

        definition: Relates a manifestation to a "so-called" title.

    Right:

        definition: Relates a manifestation to a “so-called” title.
    """
    # The label, definition, domain, super-types, status and deprecation are written as the site writes them,
    # parsed, and compared. `deprecated` is added empty, and `RDF.language` with the page's locale.
    from isbdm_lint.rdf.meaning import describe_element
    from isbdm_lint.rdf.printed import printout

    if matter.kind != "element":
        return
    element = read_element(matter.head)
    namespaces = matter.settings.namespaces
    meaning = describe_element(element, matter.locale, namespaces)
    if not meaning:
        return
    if not element.deprecated.is_written:
        unfilled = printout(element, matter.locale, namespaces, fills_defaults=False)
        if unfilled.spoilt_formats(meaning):
            yield _missing_deprecated(element, matter)
    language = published_language(element, matter.locale)
    is_english = language.partition("-")[0].lower() == "en"
    if not element.language.value and not is_english:
        yield _missing_language(element, language, matter)
    if element.sub_property_of.value:
        for entry in other_super_types(element, namespaces):
            yield Finding(
                entry.item.key_span,
                "The site prints `RDF.subPropertyOf` in place of the super-types, so its RDF lacks this one",
                help=f"Add {entry.uri.text} under `subPropertyOf`.",
                subject=f"unprinted {entry.uri.text}",
                fix=unsafe_fix(
                    "Add it under `subPropertyOf`", add_item(element.sub_property_of, entry.uri.text, matter.text)
                ),
            )
    printed = printout(element, matter.locale, namespaces)
    # What the schema refuses has its finding already.
    meant = {statement.key for statement in meaning.statements}
    if element.domain.text not in matter.settings.entities:
        meant.discard(element.domain.key)
    printed = printed.with_lines([line for line in printed.lines if line.field.key in meant])
    for field, formats in _spoiling_fields(element, printed, meaning):
        yield _needs_escaping(element, field, formats, matter.text)


def _spoiling_fields(element: Element, printed: "Printout", meaning: Description) -> list[tuple[Field, list[Format]]]:
    """Return the values that spoil what is printed, each with the formats that it spoils."""
    spoilt = printed.spoilt_formats(meaning)
    if not spoilt:
        return []
    culprits = []
    has_sound_uri = not printed.with_lines([]).spoilt_formats(meaning)
    if has_sound_uri:
        for line in printed.lines:
            if formats := printed.with_lines([line]).spoilt_formats(meaning):
                culprits.append((line.field, formats))
    source_of_uri = element.uri if element.uri.text else element.id
    return culprits or [(source_of_uri, spoilt)]


def _needs_escaping(element: Element, field: Field, formats: list[Format], source: str) -> Finding:
    value = uri_entry(field).uri.text
    cures = [cure for character, cure in _CURES.items() if character in value]
    if cures:
        what = listed(name for name, _ in cures)
        help = " ".join(advice for _, advice in cures)
    elif " " in value and field.key == element.domain.key:
        what = "a space"
        help = "The site's ElementReference must take the space out of the name."
    else:
        what = "a character that needs escaping"
        help = "Remove unusual characters."
    spoilt = listed(FORMAT_NAMES[format] for format in formats)
    message = f"`{field.name}` has {what}, which spoils the {spoilt} that the site prints"
    finding = Finding(field.span, message, help=help, subject=dotted(field.key, with_positions=False))
    is_prose = field.key in (element.label.key, element.definition.key)
    return _with_rewording(finding, field, source) if is_prose else finding


def _with_rewording(finding: Finding, field: Field, source: str) -> Finding:
    """Add the fix that writes a text so that it needs no escaping, if one says the same."""
    reworded = tidy(_QUOTED.sub(r"“\1”", field.text))
    if reworded != field.text and not any(character in reworded for character in _CURES):
        title = "Use curly quotation marks" if '"' in field.text else "Leave out the line break"
        return replace(finding, fix=unsafe_rewrite(title, field.slot, reworded, source))
    # "and" is a word of one language, and `&` may be part of a name.
    if " & " in reworded:
        with_and = unsafe_rewrite('Write "and"', field.slot, reworded.replace(" & ", " and "), source)
        return replace(finding, choices=as_choices(with_and))
    return finding


def _missing_deprecated(element: Element, matter: FrontMatter) -> Finding:
    help = "Add the line `deprecated:` to the front matter. It may stay empty."
    edits = set_key(element.deprecated, "", matter.text)
    if slip := misspelt_key("deprecated", matter.head.data):
        help = f"Rename `{slip}` to `deprecated`."
        edits = ()
    elif element.rdf.inner(element.deprecated.own_name).is_written:
        help = "Write `deprecated` at the margin, without indentation."
        edits = ()
    return Finding(
        element.rdf.key_span,
        "Without a `deprecated` key, the site prints `undefined` for this element's URI and label",
        help=help,
        subject="deprecated",
        fix=Fix(edits, title="Add an empty `deprecated` key") if edits else None,
    )


def _missing_language(element: Element, language: str, matter: FrontMatter) -> Finding:
    help = f"Add `language: {language}` under `RDF`."
    edits = set_key(element.language, language, matter.text)
    if slip := misspelt_key("language", element.rdf.value):
        help = f"Rename `{slip}` to `language`."
        edits = ()
    return Finding(
        element.language.key_span,
        f"Without `RDF.language`, the site prints this element's texts as English (@en), not as @{language}",
        help=help,
        subject=_NO_LANGUAGE,
        fix=Fix(edits, title=f"Add `language: {language}`") if edits else None,
    )


@input_rule("error", needs=("build", "rdf"))
def rdf_mismatch(site: Site, inputs: Inputs) -> Iterator[Finding]:
    """Triples that are missing from, added to or changed in the generated RDF.

    Other systems read the RDF, so it must say what the front matter says. What should have been compared and could
    not be, such as a spreadsheet's column under a misspelt header, is a finding too.

    Wrong, in JSON-LD whose context does not define `label`:

        "label": {"en": "has binding"}

    Right:

        "rdfs:label": {"@value": "has binding", "@language": "en"}
    """
    # A loss that the generator causes on most pages is one finding, at the site's configuration.
    # Few runs need these, and every run imports this module.
    from isbdm_lint.rdf.published import Serialization
    from isbdm_lint.sheets.tables import Workbook

    from ._rdf_mismatches import build_findings, file_findings
    from ._sheet_mismatches import sheet_findings

    if inputs.built is not None:
        yield from build_findings(site, inputs.built)
    if files := [file for file in inputs.rdf_files if isinstance(file, Serialization)]:
        yield from file_findings(site, files)
    if books := [file for file in inputs.rdf_files if isinstance(file, Workbook)]:
        yield from sheet_findings(site, books)


@site_rule("warning")
def rdf_namespace(site: Site) -> Iterator[Finding]:
    """References between elements, or the URIs that their pages print, in another namespace than the published one.

    To a machine, that is another resource, which nothing defines. Pages take their namespace from
    `customFields.elementDefaults` alone, or else print ISBDM's. The whole site gets one finding.

    Wrong, where elements are published under `https://www.iflastandards.info/ISBDM/elements/`:

        - uri: http://iflastandards.info/ns/isbdm/elements/P1025

    Right: the same namespace in `elementDefaults.uri` and in the references.
    """
    namespaces = site.settings.namespaces
    configuration = site.configuration
    elements = elements_in(site, (site.default_locale, site.latest_version))
    if not elements or "namespaces.published" in site.settings.unknown:
        return
    start = configuration.text.find(namespaces.published)
    span = (start, start + len(namespaces.published)) if start >= 0 else (0, 0)
    is_printed = namespaces.printed.rstrip("/") in ("", namespaces.published.rstrip("/"))
    if not is_printed and not all(map(_has_own_uri, elements)):
        yield Finding(
            span,
            f"Elements are meant to be published under {namespaces.published}, "
            f"but their pages print {namespaces.printed}",
            help="Give it as `uri` in `elementDefaults`, directly under `customFields`: "
            "the component looks nowhere else.",
            subject="printed",
            path=configuration.path,
        )
    if astray := _references_astray(site):
        page, key = astray[0]
        yield Finding(
            span,
            f"Elements are published under {namespaces.elements}, but {counted(len(astray), 'reference')} "
            f"between them use {namespaces.reference} and so point at nothing defined",
            help="Choose one namespace: change `elementDefaults.uri`, or the references and `namespaces.reference`.",
            related=Related(page.path, uri_entry(Field(page.head, key)).uri.span, "one such reference"),
            path=configuration.path,
        )


@summary
def _has_own_uri(page: Page) -> bool:
    return bool(page.element.uri.text)


@derived
def _references_astray(site: Site) -> list[tuple[Page, Key]]:
    """Return the place of each reference that names an element by another URI than its published one."""
    astray = []
    for page in elements_in(site, (site.default_locale, site.latest_version)):
        for key, uri in _printed_references(page):
            other = element_named(site, page, uri)
            if not other or other.fault:
                continue
            if uri != published_uri(read_element(uri_front_matter(other)), site.settings.namespaces):
                astray.append((page, key))
    return astray


@summary
def _printed_references(page: Page) -> list[tuple[Key, str]]:
    """Return the place and the URI of each reference that becomes a triple."""
    element = page.element
    fields = (element.super_types, element.sub_property_of, element.equivalent_property, element.inverse_of)
    return [(entry.item.key, entry.uri.text) for field in fields for entry in uri_entries(field)]
