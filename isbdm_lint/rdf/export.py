"""The site's graph as text, in an order that depends on nothing but its content."""

import json
from itertools import groupby
from typing import Any
from xml.etree import ElementTree

from rdflib import Graph, Literal, URIRef

from isbdm_lint.rdf.graph import site_graph
from isbdm_lint.rdf.meaning import prefixes_for
from isbdm_lint.rdf.terms import Term, prefixed
from isbdm_lint.site.model import Site

_Triple = tuple[str, str, Term]


def export_graph(site: Site, format: str) -> str:
    """Write all that the front matter means, in one of the formats of RDF."""
    triples = _sorted_triples(site)
    prefixes = prefixes_for(site.settings.namespaces)
    if format == "xml":
        return _as_xml(triples, prefixes)
    graph = _as_graph(triples, prefixes)
    if format == "json-ld":
        document = json.loads(graph.serialize(format="json-ld", context=prefixes))
        return json.dumps(_with_sorted_lists(document), indent=2, sort_keys=True, ensure_ascii=False) + "\n"
    text = graph.serialize(format=format)
    if format == "nt":
        return "".join(f"{line}\n" for line in sorted(text.split("\n")) if line)
    return text


def _sorted_triples(site: Site) -> list[_Triple]:
    triples = set()
    for _, description in site_graph(site):
        for statement in description.statements:
            triples.add((description.uri, statement.predicate, statement.object))
    return sorted(triples)


def _as_graph(triples: list[_Triple], prefixes: dict[str, str]) -> Graph:
    graph = Graph(bind_namespaces="none")
    for prefix, namespace in prefixes.items():
        graph.bind(prefix, namespace)
    for subject, predicate, term in triples:
        graph.add((URIRef(subject), URIRef(predicate), _as_node(term)))
    return graph


def _as_node(term: Term) -> Literal | URIRef:
    if term.is_literal:
        return Literal(term.value, lang=term.language or None, datatype=term.datatype or None)
    return URIRef(term.value)


def _with_sorted_lists(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_sorted_lists(item) for key, item in value.items()}
    if isinstance(value, list):
        return sorted(map(_with_sorted_lists, value), key=lambda item: json.dumps(item, sort_keys=True))
    return value


def _as_xml(triples: list[_Triple], prefixes: dict[str, str]) -> str:
    """Write RDF/XML directly: the order of rdflib's changes from one run to the next."""
    root = ElementTree.Element("rdf:RDF", {f"xmlns:{prefix}": uri for prefix, uri in prefixes.items()})
    for subject, own_triples in groupby(triples, key=lambda triple: triple[0]):
        description = ElementTree.SubElement(root, "rdf:Description", {"rdf:about": subject})
        for _, predicate, term in own_triples:
            element = ElementTree.SubElement(description, prefixed(predicate, prefixes))
            if term.is_literal:
                element.text = term.value
            else:
                element.set("rdf:resource", term.value)
            if term.language:
                element.set("xml:lang", term.language)
            if term.datatype:
                element.set("rdf:datatype", term.datatype)
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode").replace("\r", "&#13;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
