from hypothesis import example, given
from hypothesis import strategies as st

from isbdm_lint.rdf.parsing import parse_rdf
from isbdm_lint.rdf.printed import printout
from isbdm_lint.reading.page import Head
from isbdm_lint.reading.records import read_element
from isbdm_lint.settings.model import Namespaces

texts = st.text("ab '#@^;.]%{é图📚e\u0301", max_size=8) | st.text(max_size=4)
uris = st.text("aB1/.#-_", max_size=8).map("https://example.org/".__add__)


def printed(title, uri, domain, type):
    rdf = {"definition": title, "type": type, "domain": domain, "elementSuperType": [{"uri": uri}], "language": "fr-CA"}
    head = Head({"id": 7, "title": title, "deprecated": None, "RDF": rdf})
    return printout(read_element(head), "en", Namespaces(published=uri))


@given(texts, uris, st.text("Ab-é.", max_size=4), st.sampled_from(["Class", "ObjectProperty"]))
@example(" a ", "https://example.org/a./b..", "Time-span", "Class")
def test_plain_triples_are_those_that_the_parser_reads(title, uri, domain, type):
    page = printed(title, uri, domain, type)
    for format in ("turtle", "xml"):
        assert page.plain_triples() in (None, parse_rdf(page.text(format), format).triples)


def test_an_ordinary_element_needs_no_parser():
    assert printed(
        "has the author’s name (if any)", "https://example.org/ns/P1", "Time-span", "ObjectProperty"
    ).plain_triples()
