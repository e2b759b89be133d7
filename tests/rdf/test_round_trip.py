import pytest

from tests.support import CHILD, FRENCH, NS, PARENT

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
        for f in site.edit(PARENT, DEFINITION, definition).findings("--ignore", "stray-text")
    ]
    assert found == [(7, True)] * bool(formats)


def test_an_entity_with_a_space_cannot_be_a_domain(site):
    site.edit(PARENT, "domain: Manifestation", "domain: Collective Agent")
    assert "`RDF.domain` has a space" in site.only("--select", "rdf-round-trip")["message"]


def test_a_class_needs_no_domain(site):
    site.edit(PARENT, "DatatypeProperty\n  domain: Manifestation\n  range: Literal", "Class")
    assert site.findings(PARENT, "--select", "rdf-round-trip,front-matter-schema") == []
    assert "<https://example.org/ns/C1> a rdfs:Class" in site.run("--export-rdf", "turtle").out


def french(site, title="a pour reliure", language=""):
    text = site.read(CHILD).replace("has binding style", title).replace("  type:", f"{language}  type:")
    return site.with_french().write({f"{FRENCH}/a/2.mdx": text})


@pytest.mark.parametrize("language", ["", "  language:\n", "  language: ''\n", "  language: null # to do\n"])
def test_a_translation_needs_its_language(site, language):
    only = ("--select", "rdf-round-trip")
    assert "(@en), not as @fr" in french(site, language=language).only(*only)["message"]
    site.run("--fix", *only)
    assert (site.read(f"{FRENCH}/a/2.mdx").count("\n  language: fr"), site.findings(*only)) == (1, [])


def test_a_copy_that_is_not_translated_yet_is_rightly_english(site):
    assert french(site, "has binding style").findings("--select", "rdf-round-trip") == []


def test_a_misspelt_language_key_is_not_doubled(site):
    finding = french(site, language="  langauge: fr\n").only("--select", "rdf-round-trip")
    assert (finding["fix"], finding["help"]) == (None, "Rename `langauge` to `language`.")


def test_sub_property_of_is_printed_in_place_of_the_super_types(site):
    site.edit(CHILD, "  type:", "  subPropertyOf: [https://example.com/P7]\n  type:")
    assert site.only()["help"] == f"Add {NS}P1 under `subPropertyOf`."
    assert site.edit(CHILD, "P7]", f"P7, {NS}P1]").findings() == []
    assert f"subPropertyOf <https://example.com/P7>,\n        <{NS}P1>" in site.run("--export-rdf", "turtle").out
