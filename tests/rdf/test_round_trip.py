import pytest

from tests.support import PARENT

DEFINITION = "Relates a manifestation to how it is made."


@pytest.mark.parametrize(
    ("definition", "formats"),
    [
        ('A "so-called" part.', "Turtle"),
        ("A path like a\\tb.", "Turtle"),
        (">\n    Two\n    lines.", "Turtle"),
        ("Cost & terms.", "RDF/XML"),
        ("Cost &amp; terms.", "RDF/XML"),
        ("Some <b>markup</b>.", "RDF/XML"),
        ('A < "b".', "Turtle and RDF/XML"),
        ("An éditeur's “том” > 图书馆 📚; a {b}#c.", None),
        (">-\n    Two\n    lines.", None),
    ],
)
def test_what_the_site_does_not_escape(site, definition, formats):
    found = [
        (f["line"], f"spoils the {formats} that" in f["message"])
        for f in site.edit(PARENT, DEFINITION, definition).findings()
    ]
    assert found == [(7, True)] * bool(formats)


def test_an_entity_with_a_space_cannot_be_a_domain(site):
    site.edit(PARENT, "domain: Manifestation", "domain: Collective Agent")
    assert "`RDF.domain` has a space" in site.only("--select", "rdf-round-trip")["message"]


def test_a_class_needs_no_domain(site):
    site.edit(PARENT, "DatatypeProperty\n  domain: Manifestation\n  range: Literal", "Class")
    assert site.findings(PARENT, "--select", "rdf-round-trip,front-matter-schema") == []
    assert "<https://example.org/ns/C1> a rdfs:Class" in site.run("--export-rdf", "turtle").out
