"""The RDF that is printed or published, against the front matter."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from msgspec.structs import replace

from isbdm_lint.edits.yaml_edits import set_key
from isbdm_lint.finding import Finding, Fix, Related
from isbdm_lint.labels.evidence import is_untranslated
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.rdf.meaning import describe_element
from isbdm_lint.rdf.terms import FORMAT_NAMES, Description, Format
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.reading.records import read_element
from isbdm_lint.relations.elements import element_named, elements_in, identity
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import FrontMatter, front_matter_rule, input_rule, site_rule
from isbdm_lint.site.element_keys import language_of, other_super_types, published_uri, uris_in
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.text import counted, listed

if TYPE_CHECKING:
    from isbdm_lint.rdf.printed import Printout
    from isbdm_lint.rdf.published import Triples

_PRINTED: tuple[Format, ...] = ("turtle", "xml")
_NO_LANGUAGE = "RDF.language missing"
_CURES = {
    '"': ("a straight quotation mark", "Use curly quotation marks: “…”."),
    "\n": ("a line break", "Write it on one line, or begin a block of text with `>-`."),
    "\\": ("a backslash", "Reword it without the backslash."),
    "&": ("an &", 'Write "and".'),
    "<": ("a <", "Write it in words."),
}


def _is_untranslated(site: Site, page: Page, finding: Finding) -> bool:
    """A copy that is not translated yet has the original's language, whatever its folder says."""
    return finding.subject == _NO_LANGUAGE and is_untranslated(site, page)


@front_matter_rule("error", "safe", unless=_is_untranslated)
def rdf_round_trip(matter: FrontMatter) -> Iterator[Finding]:
    """An element whose Turtle or RDF/XML, as the site prints it, does not say what the front matter says.

    The site pastes the label, definition, domain, super-types, status and deprecation into both without
    escaping them. This rule writes them the same way, parses them, and compares. On a page with no
    `deprecated` key the site prints `undefined` for the URI and the label; `--fix` adds the key, empty.
    Without `RDF.language` it marks every text as English; `--fix` adds the page's locale. It prints
    `RDF.subPropertyOf` in place of the super-types, so that list must name them too.

    Wrong:

        definition: Relates a manifestation to a "so-called" title.

    Right:

        definition: Relates a manifestation to a “so-called” title.
    """
    from isbdm_lint.rdf.printed import fills_defaults, printout

    head, settings = matter.head, matter.settings
    meaning = describe_element(head, matter.locale, settings) if matter.kind == "element" else None
    if not meaning:
        return
    if not fills_defaults(head):
        if _failures(printout(head, matter.locale, settings.namespaces), meaning):
            yield _missing_key(matter)
        head = replace(head, data={**head.data, "deprecated": None})
    if not head.get("RDF", "language") and language_of(head, matter.locale).partition("-")[0].lower() != "en":
        yield _missing_language(matter)
    for key, uri in other_super_types(head, settings.namespaces) if head.get("RDF", "subPropertyOf") else ():
        message = "The site prints `RDF.subPropertyOf` in place of the super-types, so its RDF lacks this one"
        yield Finding(head.key_span(*key), message, f"Add {uri} under `subPropertyOf`.", f"unprinted {uri}")
    printed = printout(head, matter.locale, settings.namespaces)
    # What the schema refuses has its finding already.
    is_known = head.text("RDF", "domain") in settings.entities
    meant = {statement.key for statement in meaning.statements} - (set() if is_known else {("RDF", "domain")})
    printed = printed._replace(lines=[line for line in printed.lines if line.key in meant])
    if not _failures(printed, meaning):
        return
    # Print each line alone, to find the ones at fault.
    bare = _failures(printed._replace(lines=[]), meaning)
    alone = {line.key: _failures(printed._replace(lines=[line]), meaning) for line in printed.lines if not bare}
    culprits = {key: formats for key, formats in alone.items() if formats}
    subject_key = ("RDF", "uri") if head.text("RDF", "uri") else ("id",)
    for key, formats in (culprits or {subject_key: _failures(printed, meaning)}).items():
        value = head.text(*key) or head.text(*key, "uri")
        cures = [cure for character, cure in _CURES.items() if character in value]
        if not cures:
            is_name = " " in value and key == ("RDF", "domain")
            help = (
                "The site's ElementReference must take the space out of the name."
                if is_name
                else "Remove unusual characters."
            )
            cures = [("a space" if is_name else "a character that needs escaping", help)]
        what = listed(name for name, _ in cures)
        message = f"`{dotted(key)}` has {what}, which spoils the {listed(formats)} that the site prints"
        yield Finding(head.span(*key), message, " ".join(cure for _, cure in cures), dotted(key, False))


def _failures(printed: "Printout", meaning: Description) -> list[str]:
    """Name the formats that do not parse back to the statements of the printed lines."""
    from isbdm_lint.rdf.differences import differences

    keys = {("RDF", "type"), *(line.key for line in printed.lines)}
    expected = replace(meaning, statements=tuple(s for s in meaning.statements if s.key in keys))
    failed = []
    for format in _PRINTED:
        triples = printed.plain_triples() or _parsed(printed, format)
        if triples.keys() != {meaning.uri} or any(differences(expected, triples[meaning.uri])):
            failed.append(FORMAT_NAMES[format])
    return failed


def _parsed(printed: "Printout", format: Format) -> "Triples":
    from isbdm_lint.rdf.parsing import parse

    return parse(printed.text(format), format).triples


def _missing_key(matter: FrontMatter) -> Finding:
    head = matter.head
    edits = set_key(read_element(head).deprecated, "", matter.text)
    fix = Fix(edits) if edits else None
    message = "Without a `deprecated` key, the site prints `undefined` for this element's URI and label"
    help = "Add the line `deprecated:` to the front matter. It may stay empty."
    if slip := misspelt_key("deprecated", head.data):
        help, fix = f"Rename `{slip}` to `deprecated`.", None
    return Finding(head.key_span("RDF"), message, help, "deprecated", fix)


def _missing_language(matter: FrontMatter) -> Finding:
    element = read_element(matter.head)
    language = language_of(matter.head, matter.locale)
    help = f"Add `language: {language}` under `RDF`."
    edits = set_key(element.language, language, matter.text)
    if slip := misspelt_key("language", element.rdf.value):
        help = f"Rename `{slip}` to `language`."
        edits = ()
    message = f"Without `RDF.language`, the site prints this element's texts as English (@en), not as @{language}"
    return Finding(element.language.key_span, message, help, _NO_LANGUAGE, Fix(edits) if edits else None)


@input_rule("error", needs=("build", "rdf"))
def rdf_mismatch(site: Site, inputs: Inputs) -> Iterator[Finding]:
    """Triples that are missing from, added to or changed in the generated RDF.

    `--build` reads the JSON-LD, Turtle and RDF/XML on each element's built page, and `--rdf` reads files.
    Each format is compared on its own. A loss that the generator causes on most pages is one finding, at
    the site's configuration. `--rdf` also reads spreadsheets, and compares the columns that they have.

    Wrong, in JSON-LD whose context does not define `label`:

        "label": {"en": "has binding"}

    Right:

        "rdfs:label": {"@value": "has binding", "@language": "en"}
    """
    from isbdm_lint.rdf.mismatches import compare_build, compare_files, file_findings
    from isbdm_lint.rdf.published import Workbook
    from isbdm_lint.rdf.sheet_mismatches import sheet_findings

    path = site.configuration.path
    if inputs.built is not None:
        yield from compare_build(site, inputs.built).findings(path, (0, 0))
    if files := [file for file in inputs.rdf_files if not isinstance(file, Workbook)]:
        yield from compare_files(site, files).findings(path, (0, 0))
        yield from file_findings(site, files)
    if books := [file for file in inputs.rdf_files if isinstance(file, Workbook)]:
        yield from sheet_findings(site, books)


@site_rule("warning")
def rdf_namespace(site: Site) -> Iterator[Finding]:
    """References between elements, or the URIs that their pages print, in another namespace than the published one.

    To a machine, a super-type under another namespace is another resource, which nothing defines. This is
    one decision for the whole site, so it is one finding. The pages take their namespace from
    `customFields.elementDefaults` alone, and print ISBDM's if that key is absent or stands anywhere else.

    Wrong, where elements are published under `https://www.iflastandards.info/ISBDM/elements/`:

        - uri: http://iflastandards.info/ns/isbdm/elements/P1025

    Right: the same namespace in `elementDefaults.uri` and in the references.
    """
    namespaces, configuration = site.settings.namespaces, site.configuration
    elements = elements_in(site, (site.default_locale, site.latest_version))
    if not elements or "namespaces.published" in site.settings.unknown:
        return
    at = configuration.text.find(namespaces.published)
    span = (at, at + len(namespaces.published)) if at >= 0 else (0, 0)
    is_printed = namespaces.printed.rstrip("/") in ("", namespaces.published.rstrip("/"))
    if not is_printed and not all(identity(page).text("RDF", "uri") for page in elements):
        yield Finding(
            span,
            f"Elements are meant to be published under {namespaces.published}, "
            f"but their pages print {namespaces.printed}",
            "Give it as `uri` in `elementDefaults`, directly under `customFields`: the component looks nowhere else.",
            "printed",
            path=configuration.path,
        )
    if astray := _astray(site):
        page, key = astray[0]
        yield Finding(
            span,
            f"Elements are published under {namespaces.elements}, but {counted(len(astray), 'reference')} "
            f"between them use {namespaces.reference} and so point at nothing defined",
            "Choose one namespace: change `elementDefaults.uri`, or the references and `namespaces.reference`.",
            related=Related(page.path, page.head.span(*key, "uri"), "one such reference"),
            path=configuration.path,
        )


@derived
def _astray(site: Site) -> list[tuple[Page, Key]]:
    return [
        (page, key)
        for page in elements_in(site, (site.default_locale, site.latest_version))
        for key, uri in _printed_references(page)
        if (other := element_named(site, page, uri))
        and not other.fault
        and uri != published_uri(identity(other), site.settings.namespaces)
    ]


@summary
def _printed_references(page: Page) -> list[tuple[Key, str]]:
    names = ("elementSuperType", "subPropertyOf", "equivalentProperty", "inverseOf")
    return [entry for name in names for entry in uris_in(page.head, name)]
