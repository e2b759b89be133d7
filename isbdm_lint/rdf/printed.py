"""An element's Turtle and RDF/XML as the site's `ElementReference` prints them: pasted in, and not escaped.

Two slips that it makes on every page concerned are left to `--build`, and are not copied here: its Turtle calls each
property a DatatypeProperty, and it puts a class's super-types under `rdfs:subPropertyOf`.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.rdf.meaning import TYPES
from isbdm_lint.rdf.published import Triples
from isbdm_lint.rdf.terms import PREFIXES, XSD, Format, Term, literal
from isbdm_lint.reading.page import Head, Key
from isbdm_lint.settings.model import Namespaces
from isbdm_lint.site.element_keys import VERSION_KEYS, is_class, label_key, language_of, published_uri, uris_in

_PLAIN_URI = re.compile(r"https?://[a-z0-9.-]+(?:/[A-Za-z0-9][A-Za-z0-9._-]*)*/?(?:#[A-Za-z0-9]+)?")


class PrintedLine(NamedTuple):
    """One property, in both forms."""

    predicate: str
    key: Key
    turtle: str
    xml: str
    plain: Term | None
    """What both forms say, if nothing in the value could need escaping."""


class Printout(NamedTuple):
    subject: str
    type: str
    lines: list[PrintedLine]
    prefixes: dict[str, str]

    def text(self, format: Format) -> str:
        outer = "rdfs:Class" if self.type == "Class" else "rdf:Property"
        if format == "turtle":
            head = "".join(f"@prefix {prefix}: <{uri}> .\n" for prefix, uri in self.prefixes.items())
            body = "".join(f" ;\n  {line.predicate} {line.turtle}" for line in self.lines)
            return f"{head}\n<{self.subject}> a {outer}, owl:{self.type}{body} .\n"
        head = "".join(f' xmlns:{prefix}="{uri}"' for prefix, uri in self.prefixes.items())
        body = "".join(f"\n<{line.predicate}{line.xml}</{line.predicate}>" for line in self.lines)
        kind = f'<rdf:type rdf:resource="{PREFIXES["owl"]}{self.type}"/>'
        return f'<rdf:RDF{head}>\n<{outer} rdf:about="{self.subject}">\n{kind}{body}\n</{outer}>\n</rdf:RDF>\n'

    def plain_triples(self) -> Triples | None:
        """Return what a parser would read, where that is beyond doubt. Most pages then need none."""
        uris = (self.subject, self.prefixes["isbdm"], self.prefixes["ifla"])
        if not all(map(_PLAIN_URI.fullmatch, uris)) or not all(line.plain for line in self.lines):
            return None
        names = ((line.predicate.partition(":"), line.plain) for line in self.lines)
        pairs = {(self.prefixes[prefix] + name, term) for (prefix, _, name), term in names if term}
        return {self.subject: pairs | {(f"{PREFIXES['rdf']}type", Term(type)) for type in TYPES[self.type]}}


def fills_defaults(head: Head) -> bool:
    """The component takes front matter with no `deprecated` key to be complete already."""
    return "deprecated" in head.data


def printout(head: Head, locale: str, namespaces: Namespaces) -> Printout:
    subject = published_uri(head, namespaces) if fills_defaults(head) else head.text("RDF", "uri") or "undefined"
    prefixes = {**PREFIXES, "isbdm": namespaces.reference, "ifla": namespaces.terms}
    del prefixes["skos"]
    return Printout(subject, head.text("RDF", "type"), list(_lines(head, locale, namespaces)), prefixes)


def _lines(head: Head, locale: str, namespaces: Namespaces) -> Iterator[PrintedLine]:
    filled, language = fills_defaults(head), language_of(head, locale)
    label = head.text(*label_key(head)) if filled else head.text("RDF", "label") or "undefined"
    yield _text("rdfs:label", label_key(head), label, language)
    yield _text("rdfs:comment", ("RDF", "definition"), head.text("RDF", "definition"), language)
    if domain := head.text("RDF", "domain"):
        line = _resource("rdfs:domain", ("RDF", "domain"), namespaces.reference + domain)
        yield line._replace(turtle=f"isbdm:{domain}", plain=line.plain if domain.replace("-", "").isalpha() else None)
    for key, uri in list(uris_in(head, "subPropertyOf")) or uris_in(head, "elementSuperType"):
        yield _resource("rdfs:subClassOf" if is_class(head) else "rdfs:subPropertyOf", key, uri)
    if defined_by := head.text("RDF", "isDefinedBy") or (namespaces.elements if filled else ""):
        yield _resource("rdfs:isDefinedBy", ("RDF", "isDefinedBy"), defined_by)
    if status := head.text("RDF", "status") or ("Published" if filled else ""):
        yield _text("dcterms:status", ("RDF", "status"), status)
    if head.flag("deprecated"):
        yield PrintedLine("owl:deprecated", ("deprecated",), "true", f' rdf:datatype="{XSD}boolean">true', None)
        yield from (_text(f"ifla:{name}", (name,), head.text(name)) for name in VERSION_KEYS if head.text(name))


def _text(predicate: str, key: Key, text: str, language: str = "") -> PrintedLine:
    is_plain = text.isprintable() and not any(character in text for character in '"\\<>&')
    plain = literal(text, language) if is_plain else None
    if language:
        return PrintedLine(predicate, key, f'"{text}"@{language}', f' xml:lang="{language}">{text}', plain)
    return PrintedLine(predicate, key, f'"{text}"', f">{text}", plain)


def _resource(predicate: str, key: Key, uri: str) -> PrintedLine:
    return PrintedLine(
        predicate, key, f"<{uri}>", f' rdf:resource="{uri}">', Term(uri) if _PLAIN_URI.fullmatch(uri) else None
    )
