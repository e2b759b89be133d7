"""The site's graph as text, in an order that depends on nothing but its content."""

import json
from itertools import groupby
from typing import Any
from xml.etree import ElementTree

from rdflib import Graph, Literal, URIRef

from isbdm_lint.rdf.graph import site_graph
from isbdm_lint.rdf.sheet_export import export_sheet
from isbdm_lint.rdf.terms import PREFIXES, Term
from isbdm_lint.site.model import Site


def export(site: Site, format: str) -> str:
    if format == "csv":
        return export_sheet(site)
    triples = sorted({(d.uri, s.predicate, s.object) for _, d in site_graph(site) for s in d.statements})
    prefixes = {**PREFIXES, "ifla": site.settings.namespaces.terms}
    if format == "xml":
        return _xml(triples, prefixes)
    graph = Graph(bind_namespaces="none")
    for prefix, namespace in prefixes.items():
        graph.bind(prefix, namespace)
    for subject, predicate, term in triples:
        value = (
            Literal(term.value, term.language or None, term.datatype or None) if term.is_literal else URIRef(term.value)
        )
        graph.add((URIRef(subject), URIRef(predicate), value))
    if format == "json-ld":
        document = json.loads(graph.serialize(format="json-ld", context=prefixes))
        return json.dumps(_sorted(document), indent=2, sort_keys=True, ensure_ascii=False) + "\n"
    text = graph.serialize(format=format)
    return "".join(f"{line}\n" for line in sorted(text.split("\n")) if line) if format == "nt" else text


def _sorted(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _sorted(item) for key, item in value.items()}
    if isinstance(value, list):
        return sorted(map(_sorted, value), key=lambda item: json.dumps(item, sort_keys=True))
    return value


def _xml(triples: list[tuple[str, str, Term]], prefixes: dict[str, str]) -> str:
    """Write RDF/XML directly: the order of rdflib's changes from one run to the next."""
    root = ElementTree.Element("rdf:RDF", {f"xmlns:{prefix}": uri for prefix, uri in prefixes.items()})
    for subject, own in groupby(triples, key=lambda triple: triple[0]):
        description = ElementTree.SubElement(root, "rdf:Description", {"rdf:about": subject})
        for _, predicate, term in own:
            name = next(
                f"{p}:{predicate.removeprefix(uri)}" for p, uri in prefixes.items() if predicate.startswith(uri)
            )
            attributes = {"xml:lang": term.language, "rdf:datatype": term.datatype}
            if not term.is_literal:
                attributes = {"rdf:resource": term.value}
            element = ElementTree.SubElement(description, name, {k: v for k, v in attributes.items() if v})
            element.text = term.value if term.is_literal else None
    ElementTree.indent(root)
    text = ElementTree.tostring(root, encoding="unicode").replace("\r", "&#13;")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
