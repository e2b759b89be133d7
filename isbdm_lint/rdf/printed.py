"""An element's Turtle and RDF/XML as the site's `ElementReference` prints them: pasted in, and not escaped.

Two slips that it makes on every page concerned are left to `--build`, and are not copied here: its Turtle calls each
property a DatatypeProperty, and it puts a class's super-types under `rdfs:subPropertyOf`.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.rdf.differences import differences
from isbdm_lint.rdf.meaning import DEFAULT_STATUS, TYPES, prefixes_for
from isbdm_lint.rdf.published import Triples
from isbdm_lint.rdf.terms import OWL, RDF, XSD, Description, Format, Term, literal
from isbdm_lint.reading.records import Element, Field, uri_entries
from isbdm_lint.settings.model import Namespaces
from isbdm_lint.site.publishing import published_language, published_uri

_PLAIN_URI = re.compile(r"https?://[a-z0-9.-]+(?:/[A-Za-z0-9][A-Za-z0-9._-]*)*/?(?:#[A-Za-z0-9]+)?")
_FORMATS: tuple[Format, ...] = ("turtle", "xml")


class PrintedLine(NamedTuple):
    """One property, in both forms."""

    predicate: str
    field: Field
    turtle: str
    xml: str
    plain: Term | None
    """What both forms say, if nothing in the value could need escaping."""


class Printout(NamedTuple):
    """All that the component prints for one element."""

    subject: str
    type: Field
    lines: list[PrintedLine]
    namespaces: Namespaces

    @property
    def prefixes(self) -> dict[str, str]:
        return prefixes_for(self.namespaces)

    def with_lines(self, lines: list[PrintedLine]) -> "Printout":
        return self._replace(lines=lines)

    def text(self, format: Format) -> str:
        """Return the Turtle, or else the RDF/XML."""
        outer = "rdfs:Class" if self.type.text == "Class" else "rdf:Property"
        if format == "turtle":
            head = "".join(f"@prefix {prefix}: <{uri}> .\n" for prefix, uri in self.prefixes.items())
            body = "".join(f" ;\n  {line.predicate} {line.turtle}" for line in self.lines)
            head += f"@prefix : <{self.namespaces.reference}> .\n"
            return f"{head}\n<{self.subject}> a {outer}, owl:{self.type.text}{body} .\n"
        head = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in self.prefixes.items())
        body = "".join(f"\n<{line.predicate}{line.xml}</{line.predicate}>" for line in self.lines)
        kind = f'<rdf:type rdf:resource="{OWL}{self.type.text}"/>'
        return f'<rdf:RDF{head}>\n<{outer} rdf:about="{self.subject}">\n{kind}{body}\n</{outer}>\n</rdf:RDF>\n'

    def plain_triples(self) -> Triples | None:
        """Return what a parser would read, where that is beyond doubt. Most pages then need none."""
        uris = (self.subject, self.namespaces.reference, self.namespaces.terms)
        if not all(map(_PLAIN_URI.fullmatch, uris)):
            return None
        prefixes = self.prefixes
        pairs = {(f"{RDF}type", Term(type)) for type in TYPES[self.type.text]}
        for line in self.lines:
            if not line.plain:
                return None
            prefix, _, name = line.predicate.partition(":")
            pairs.add((prefixes[prefix] + name, line.plain))
        return {self.subject: pairs}

    def spoilt_formats(self, meaning: Description) -> list[Format]:
        """Return the formats that do not parse back to what the printed lines mean."""
        keys = {self.type.key, *(line.field.key for line in self.lines)}
        printed = tuple(statement for statement in meaning.statements if statement.key in keys)
        expected = replace(meaning, statements=printed)
        plain = self.plain_triples()
        spoilt = []
        for format in _FORMATS:
            triples = plain or self._parsed(format)
            if triples.keys() != {meaning.uri} or any(differences(expected, triples[meaning.uri])):
                spoilt.append(format)
        return spoilt

    def _parsed(self, format: Format) -> Triples:
        from isbdm_lint.rdf.parsing import parse_rdf

        return parse_rdf(self.text(format), format).triples


def printout(element: Element, locale: str, namespaces: Namespaces, fills_defaults: bool = True) -> Printout:
    """Print an element. The component fills in no defaults on a page that has no `deprecated` key."""
    if fills_defaults:
        subject = published_uri(element, namespaces)
        label = element.label.text
        defined_by = element.is_defined_by.text or namespaces.elements
        status = element.status.text or DEFAULT_STATUS
    else:
        subject = element.uri.text or "undefined"
        label = element.own_label.text or "undefined"
        defined_by = element.is_defined_by.text
        status = element.status.text
    language = published_language(element, locale)
    lines = [
        _text_line("rdfs:label", element.label, label, language),
        _text_line("rdfs:comment", element.definition, element.definition.text, language),
    ]
    if element.domain.text:
        lines.append(_domain_line(element.domain, namespaces))
    lines += _super_type_lines(element)
    if defined_by:
        lines.append(_uri_line("rdfs:isDefinedBy", element.is_defined_by, defined_by))
    if status:
        lines.append(_text_line("dcterms:status", element.status, status))
    if element.deprecated.is_true:
        lines += _deprecation_lines(element)
    return Printout(subject, element.type, lines=lines, namespaces=namespaces)


def _domain_line(domain: Field, namespaces: Namespaces) -> PrintedLine:
    """Return the line that the site prints for an element's domain.

    The Turtle has the entity's name after a prefix, where only letters and hyphens are sure to do.
    """
    line = _uri_line("rdfs:domain", domain, namespaces.reference + domain.text)
    is_plain = domain.text.replace("-", "").isalpha()
    return line._replace(turtle=f":{domain.text}", plain=line.plain if is_plain else None)


def _super_type_lines(element: Element) -> Iterator[PrintedLine]:
    predicate = "rdfs:subClassOf" if element.is_class else "rdfs:subPropertyOf"
    for entry in uri_entries(element.sub_property_of) or uri_entries(element.super_types):
        yield _uri_line(predicate, entry.item, entry.uri.text)


def _deprecation_lines(element: Element) -> Iterator[PrintedLine]:
    xml = f' rdf:datatype="{XSD}boolean">true'
    yield PrintedLine("owl:deprecated", element.deprecated, turtle="true", xml=xml, plain=None)
    for version in element.deprecation_versions:
        if version.text:
            yield _text_line(f"ifla:{version.own_name}", version, version.text)


def _text_line(predicate: str, field: Field, text: str, language: str = "") -> PrintedLine:
    is_plain = text.isprintable() and not any(character in text for character in '"\\<>&')
    plain = literal(text, language) if is_plain else None
    if language:
        xml = f' xml:lang="{language}">{text}'
        return PrintedLine(predicate, field, turtle=f'"{text}"@{language}', xml=xml, plain=plain)
    return PrintedLine(predicate, field, turtle=f'"{text}"', xml=f">{text}", plain=plain)


def _uri_line(predicate: str, field: Field, uri: str) -> PrintedLine:
    plain = Term(uri) if _PLAIN_URI.fullmatch(uri) else None
    return PrintedLine(predicate, field, turtle=f"<{uri}>", xml=f' rdf:resource="{uri}">', plain=plain)
