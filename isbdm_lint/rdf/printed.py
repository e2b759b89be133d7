"""An element's Turtle and RDF/XML as the site's `ElementReference` prints them: pasted in, and not escaped.

Two slips that it makes on every page concerned are left to `--build`, and are not copied here: its Turtle calls each
property a DatatypeProperty, and it puts a class's super-types under `rdfs:subPropertyOf`.
"""

from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.rdf.terms import PREFIXES, XSD, Format
from isbdm_lint.reading.page import Head, Key
from isbdm_lint.settings.model import Namespaces
from isbdm_lint.site.element_keys import VERSION_KEYS, is_class, label_key, language_of, published_uri, uris_in


class Line(NamedTuple):
    """One property, in both forms."""

    predicate: str
    key: Key
    turtle: str
    xml: str


class Printout(NamedTuple):
    subject: str
    type: str
    lines: list[Line]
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


def fills_defaults(head: Head) -> bool:
    """The component takes front matter with no `deprecated` key to be complete already."""
    return "deprecated" in head.data


def printout(head: Head, locale: str, namespaces: Namespaces) -> Printout:
    subject = published_uri(head, namespaces) if fills_defaults(head) else head.text("RDF", "uri") or "undefined"
    prefixes = {**PREFIXES, "isbdm": namespaces.reference, "ifla": namespaces.terms}
    del prefixes["skos"]
    return Printout(subject, head.text("RDF", "type"), list(_lines(head, locale, namespaces)), prefixes)


def _lines(head: Head, locale: str, namespaces: Namespaces) -> Iterator[Line]:
    filled, language = fills_defaults(head), language_of(head, locale)
    label = head.text(*label_key(head)) if filled else head.text("RDF", "label") or "undefined"
    yield _text("rdfs:label", label_key(head), label, language)
    yield _text("rdfs:comment", ("RDF", "definition"), head.text("RDF", "definition"), language)
    if domain := head.text("RDF", "domain"):
        yield _resource("rdfs:domain", ("RDF", "domain"), namespaces.reference + domain)._replace(
            turtle=f"isbdm:{domain}"
        )
    for key, uri in list(uris_in(head, "subPropertyOf")) or uris_in(head, "elementSuperType"):
        yield _resource("rdfs:subClassOf" if is_class(head) else "rdfs:subPropertyOf", key, uri)
    if defined_by := head.text("RDF", "isDefinedBy") or (namespaces.elements if filled else ""):
        yield _resource("rdfs:isDefinedBy", ("RDF", "isDefinedBy"), defined_by)
    if status := head.text("RDF", "status") or ("Published" if filled else ""):
        yield _text("dcterms:status", ("RDF", "status"), status)
    if head.flag("deprecated"):
        yield Line("owl:deprecated", ("deprecated",), "true", f' rdf:datatype="{XSD}boolean">true')
        yield from (_text(f"ifla:{name}", (name,), head.text(name)) for name in VERSION_KEYS if head.text(name))


def _text(predicate: str, key: Key, text: str, language: str = "") -> Line:
    if language:
        return Line(predicate, key, f'"{text}"@{language}', f' xml:lang="{language}">{text}')
    return Line(predicate, key, f'"{text}"', f">{text}")


def _resource(predicate: str, key: Key, uri: str) -> Line:
    return Line(predicate, key, f"<{uri}>", f' rdf:resource="{uri}">')
