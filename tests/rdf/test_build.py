import json
from html import escape

import pytest
from rdflib import Graph

from tests.rdf.baselines import accepting
from tests.support import CHILD, FRENCH, NS, PAGE, element

BUILD = ("--build", "build", "--select", "rdf-mismatch")
LANGUAGES = {"json-ld": "json", "turtle": "turtle", "xml": "xml"}


def block(language, text, line='<span class=token-line><span class="token plain">{}</span><br></span>'):
    lines = "".join(line.format(escape(part)) for part in text.split("\n"))
    return f'<div role=tabpanel><pre class="prism-code language-{language}"><code>{lines}</code></pre></div>'


def build(site, name="{}/index.html", change=lambda format, text: text, **layout):
    """Write a build whose generator is faultless, unless `change` spoils it."""
    triples = site.run("--export-rdf", "nt").out.splitlines()
    for id in (1, 2, 3, 4):
        graph = Graph().parse(data="\n".join(line for line in triples if line.startswith(f"<{NS}P{id}>")), format="nt")
        blocks = (block(LANGUAGES[f], change(f, graph.serialize(format=f)), **layout) for f in LANGUAGES)
        quoted = "<pre class=language-xml><code>&lt;example/></code></pre>"
        site.write({f"build/docs/a/{name.format(id)}": f"<!doctype html><p>{quoted}{''.join(blocks)}"})
    return site


@pytest.fixture
def site(site):
    return site.write({f"docs/a/{id}.mdx": element(id, f"has {id}") for id in (3, 4)})


@pytest.mark.parametrize("layout", [{}, {"name": "{}.html"}, {"line": '<div class="token-line">{}</div>'}])
def test_a_faithful_build_has_no_findings(site, layout):
    assert build(site, **layout).findings(*BUILD) == []


@pytest.mark.parametrize("language", ["markup", "text", "json"])
def test_a_block_s_format_is_told_by_its_content(site, language, monkeypatch):
    monkeypatch.setitem(LANGUAGES, "xml", language)
    finding = build(site).edit(CHILD, "leaves are held", "pages are held").only(*BUILD)
    assert "JSON-LD, Turtle and RDF/XML" in finding["message"]


def test_one_wrong_type_on_every_such_page_is_one_finding_that_an_older_baseline_accepts(site):
    site.write({f"docs/a/{id}.mdx": element(id, f"has {id}", range="Agent", type="ObjectProperty") for id in (3, 4)})
    build(site, change=lambda format, text: text.replace("ObjectP", "DatatypeP") if format == "turtle" else text)
    assert "2 elements of the type owl:ObjectProperty are given another" in site.only(*BUILD)["message"]
    subject = f"build turtle {NS}P3 other http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
    assert accepting(site, "docs/a/3.mdx", "rdf-mismatch", subject).findings(*BUILD) == []


def test_a_class_under_the_wrong_predicate_is_one_finding(site):
    above = f"  subPropertyOf: [{NS}C9]\n  uri: {NS}P3\n"
    site.write({"docs/a/3.mdx": element(3, "Globe", above, type="Class")})
    finding = build(site, change=lambda _, text: text.replace("subClassOf", "subPropertyOf")).only(*BUILD)
    assert f"rdfs:subClassOf <{NS}C9> is given as rdfs:subPropertyOf" in finding["message"]


def test_a_change_on_one_page_is_one_finding_at_its_key(site):
    finding = build(site).edit(CHILD, "leaves are held", "pages are held").only(*BUILD)
    assert (finding["path"], finding["line"]) == (CHILD, 8)
    assert all(
        text in finding["message"] for text in ("JSON-LD, Turtle and RDF/XML", "pages are held", "leaves are held")
    )


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("@prefix", "no RDF", "no such code block"),
        ("@prefix", "@prefx", "does not parse"),
        ("P2&gt; a", "P7&gt; a", "P7>, not"),
    ],
)
def test_a_spoilt_block_is_one_finding_at_its_page(site, old, new, expected):
    finding = build(site).edit("build/docs/a/2/index.html", old, new).only(*BUILD)
    assert (finding["path"], expected in finding["message"]) == (CHILD, True)


def test_a_missing_page_is_a_finding_and_a_wrong_folder_is_just_one(site):
    (build(site).root / "build/docs/a/2/index.html").unlink()
    assert site.only(*BUILD)["path"] == CHILD
    assert "4 elements have no page" in site.only("--build", "static")["message"]


def test_a_loss_on_every_page_is_one_finding_that_names_the_undefined_key(site):
    def undefine(format, text):
        return (
            text.replace(json.dumps("http://www.w3.org/2000/01/rdf-schema#label"), '"label"')
            if format == "json-ld"
            else text
        )

    finding = build(site, change=undefine).only(*BUILD)
    assert finding["path"] == "docusaurus.config.js"
    assert '4 elements lose rdfs:label (`title`): the JSON-LD key "label" is not defined' in finding["message"]


def test_a_computed_namespace_is_asked_for_and_not_guessed(site):
    build(site).edit("docusaurus.config.js", "'https://example.org/ns'", "namespaceOf('lib')")
    assert site.findings("--select", "rdf-namespace") == []
    assert "Set `published` under [namespaces]" in site.refusal(*BUILD)


def test_element_defaults_where_the_component_does_not_look(site):
    site.edit("docusaurus.config.js", "{elementDefaults:", "{vocabularyDefaults: {elementDefaults:")
    finding = site.edit("docusaurus.config.js", "/ns'}}", "/ns'}}}").only()
    assert "but their pages print https://www.iflastandards.info/ISBDM/elements" in finding["message"]


def test_a_page_that_cannot_be_described_does_not_pass_though_its_own_fault_is_accepted(site):
    build(site).edit(CHILD, "type: DatatypeProperty", "type: rdf:Property").run("--write-baseline")
    finding = site.only("--build", "build")
    assert (finding["path"], "was not compared" in finding["message"]) == (CHILD, True)


def test_a_loss_on_every_page_is_shown_when_only_one_of_them_is_asked_for(site):
    assert "4 elements have no page" in site.only(CHILD, "--build", "static")["message"]
    assert site.findings(PAGE, "--build", "static") == []


def test_a_locale_is_sought_under_its_own_base_url(site):
    site.with_french().configure("site.locale-base-urls.fr = '/lib/french/'")
    site.write({f"{FRENCH}/a/2.mdx": site.read(CHILD)})
    assert "no `fr` folder" in build(site).run(*BUILD).err
    assert "french/docs/a/2/index.html, is missing" in site.write({"build/french/index.html": ""}).run(*BUILD).out
