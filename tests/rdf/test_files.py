import json
import os
import re
import socket
import subprocess
import sys

import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

from tests.rdf.baselines import accepting
from tests.support import CHILD, FRENCH, NS, PARENT, TERMS, element

NAMES = {"turtle": "all.ttl", "json-ld": "all.jsonld", "xml": "all.rdf", "nt": "all.nt"}
each_format = pytest.mark.parametrize("format", NAMES)
RDFS = "http://www.w3.org/2000/01/rdf-schema#"


@pytest.fixture(autouse=True)
def no_network(monkeypatch):
    attempts = []
    monkeypatch.setattr(socket, "getaddrinfo", lambda *address: attempts.append(address) or [])
    yield
    assert attempts == []


def export(site, format="nt"):
    return site.run("--export-rdf", format).out


def mismatches(site, **files):
    files = {name.replace("_", "."): content for name, content in files.items()}
    return site.write(files).findings("--select", "rdf-mismatch", "--rdf", *files)


def test_the_mapping(site):
    more = "  scopeNote: A note.\n  status: Draft\n"
    more += "  equivalentProperty: [https://example.com/e]\n  inverseOf: ['urn:i']\n"
    site.edit(CHILD, "  range: Literal\n", f"  range: Collective Agent\n{more}")
    site.edit(CHILD, "deprecated:", "deprecated: true\ndeprecatedInVersion: '1.0'").edit(
        TERMS, "glued", "{en: glued, fr: collé}"
    )
    turtle = export(site, "turtle")
    expected = (
        turtle[: turtle.index("\n\n")]
        + f"""
        <{NS}P2> a rdf:Property, owl:DatatypeProperty; rdfs:label "has binding style"@en;
            rdfs:comment "Relates a manifestation to how its leaves are held."@en; skos:scopeNote "A note."@en;
            rdfs:domain <{NS}Manifestation>; rdfs:range <{NS}CollectiveAgent>; rdfs:subPropertyOf <{NS}P1>;
            owl:equivalentProperty <https://example.com/e>; owl:inverseOf <urn:i>; dcterms:status "Draft";
            rdfs:isDefinedBy <{NS}>; owl:deprecated true; ifla:deprecatedInVersion "1.0" .
        <https://example.org/terms> a skos:ConceptScheme; dcterms:title "Binding terms"@en .
        <https://example.org/terms#t1001> a skos:Concept; skos:inScheme <https://example.org/terms>;
            skos:prefLabel "glued"@en, "collé"@fr; skos:definition "Held by adhesive."@en ."""
    )
    lines = [
        line
        for line in export(site).splitlines()
        if not line.startswith((f"<{NS}P1>", "<https://example.org/terms#t1000"))
    ]
    assert isomorphic(Graph().parse(data="\n".join(lines), format="nt"), Graph().parse(data=expected, format="turtle"))


@each_format
def test_the_export_matches_and_any_triple_removed_from_it_is_found(site, format):
    site.edit(PARENT, "how it is made.", '"a" & <b> \\ é.').with_french()
    site.write({f"{FRENCH}/a/2.mdx": site.read(CHILD).replace("has binding style", "a pour reliure")})
    assert mismatches(site, **{NAMES[format]: export(site, format)}) == []
    lines = export(site).splitlines()
    for removed in lines[list(NAMES).index(format) :: 4]:
        graph = Graph().parse(data="\n".join(line for line in lines if line != removed), format="nt")
        assert len(mismatches(site, **{NAMES[format]: graph.serialize(format=format)})) == 1, removed


def test_the_export_has_a_stable_order(site):
    script = f"import isbdm_lint\nfor format in {[*NAMES]}: assert not isbdm_lint.main(['--export-rdf', format])"
    command, seeds = [sys.executable, "-c", script], (os.environ | {"PYTHONHASHSEED": seed} for seed in "12")
    assert len({subprocess.check_output(command, cwd=site.root, env=seed) for seed in seeds}) == 1


def test_a_concept_that_was_accepted_as_missing_under_its_position_stays_accepted(site):
    site.edit(TERMS, "value: sewn", "value: sewn\n  uri: https://example.org/own")
    lines = export(site).splitlines(keepends=True)
    text = "".join(line for line in lines if "https://example.org/own" not in line)
    assert "/own> is missing" in mismatches(site, a_nt=text)[0]["message"]
    former = re.search(r"<(\S+#t100)1>", text)[1] + "0"
    assert mismatches(accepting(site, TERMS, "rdf-mismatch", f"rdf nt {former} absent"), a_nt=text) == []


def test_an_export_that_lacks_a_page_fails(site):
    result = site.edit(CHILD, "id: 2", "id: [").run("--export-rdf", "nt")
    assert (result.status, CHILD in result.err, f"<{NS}P1>" in result.out) == (1, True, True)


def test_one_format_does_not_hide_what_another_changed(site):
    (finding,) = mismatches(site, a_ttl=export(site, "turtle"), a_nt=export(site).replace("has binding", "has bound"))
    assert (finding["path"], finding["line"]) == (CHILD, 3)
    assert (
        finding["message"]
        == 'In a.nt (N-Triples), rdfs:label should be "has binding style"@en, but is "has bound style"@en'
    )


def test_skos_definition_is_as_good_as_a_comment(site):
    assert (
        mismatches(site, a_nt=export(site).replace(f"{RDFS}comment", "http://www.w3.org/2004/02/skos/core#definition"))
        == []
    )


def test_an_element_is_missing_only_from_a_set_that_covers_its_vocabulary(site):
    lines = export(site.write({"docs/a/3.mdx": element(3, "has size")})).splitlines(keepends=True)
    one, two = ("".join(line for line in lines if line.startswith(f"<{NS}P{id}>")) for id in (1, 2))
    assert mismatches(site, a_nt=one) == []
    assert [finding["path"] for finding in mismatches(site, a_nt=one, b_nt=two)] == ["docs/a/3.mdx"]


def test_a_subject_of_ours_that_no_page_defines(site):
    extra = "".join(
        f'<{uri}> <{RDFS}label> "x" .\n' for uri in (f"{NS}P9", "https://example.org/terms#t1002", f"{NS}Item", "urn:x")
    )
    assert [finding["path"] for finding in mismatches(site, a_nt=export(site) + extra)] == ["a.nt"] * 2


def test_a_remote_context_is_read_only_from_a_local_file(site):
    document, url = json.loads(export(site, "json-ld")), "https://example.org/context"
    site.write({"context.json": json.dumps({"@context": document["@context"]})})
    for context in (url, [url], {"@import": url}, {"rdfs": {"@id": RDFS, "@context": url}}):
        (finding,) = mismatches(site, a_jsonld=json.dumps(document | {"@context": context}))
        assert f"{url}, which is never fetched" in finding["message"]
    site.configure(f"[json-ld-contexts]\n'{url}' = 'context.json'")
    assert mismatches(site, a_jsonld=json.dumps(document | {"@context": url})) == []


def test_an_external_entity_is_not_read_but_an_internal_one_is(site):
    def with_entity(definition):
        return (
            export(site, "xml")
            .replace("<rdf:RDF", f"<!DOCTYPE r [<!ENTITY e {definition}>]><rdf:RDF")
            .replace(">sewn<", ">&e;<")
        )

    assert mismatches(site, a_rdf=with_entity('"sewn"')) == []
    (finding,) = mismatches(site.write({"word.txt": "sewn"}), a_rdf=with_entity('SYSTEM "word.txt"'))
    assert "never fetched" in finding["message"]


@each_format
@pytest.mark.parametrize("text", ["{ <", ""])
def test_a_file_that_does_not_parse_or_says_nothing_is_a_finding(site, format, text):
    assert [finding["path"] for finding in mismatches(site, **{NAMES[format]: text})] == [NAMES[format]]


@each_format
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows(site, format, encoding):
    text = export(site.edit(TERMS, "glued", "collé"), format).replace("\n", "\r\n")
    assert mismatches(site, **{NAMES[format]: text.encode(encoding)}) == []


def test_a_legacy_encoding_is_read_only_where_it_is_declared(site):
    site.edit(TERMS, "glued", "collé")
    assert mismatches(site, a_rdf=export(site, "xml").replace("UTF-8", "ISO-8859-1").encode("latin-1")) == []
    assert "Windows-1252" in site.write({"a.nt": export(site).encode("cp1252")}).refusal("--rdf", "a.nt")


@pytest.mark.parametrize(
    ("node", "name"),
    [
        ({"@id": f"{NS}P 9", "rdfs:label": "stray"}, f"{NS}P 9"),
        ({"@id": "urn:x", "rdfs:seeAlso": {"@id": "urn:a b"}}, "urn:a b"),
        ({"@context": {"see": {"@id": "rdfs:seeAlso", "@type": "@id"}}, "@id": "urn:x", "see": ["urn:a b"]}, "urn:a b"),
        ({"@context": {"id": "@id"}, "id": "urn:a b", "rdfs:label": "stray"}, "urn:a b"),
        ({"@id": "urn:x", "rdfs:label": {"@value": "a b", "@language": "en GB"}}, "en GB"),
    ],
)
def test_a_name_that_json_ld_would_drop(site, node, name):
    document = json.loads(export(site, "json-ld"))
    document["@graph"].append(node)
    (finding,) = mismatches(site, a_jsonld=json.dumps(document))
    assert (f"`{name}`" in finding["message"], finding["end_column"] - finding["column"]) == (True, len(name))


@pytest.mark.parametrize(("format", "name"), [("turtle", f"{NS}P 1"), ("xml", f" {NS}P1")])
def test_an_invalid_iri_is_quoted_as_the_file_has_it(site, format, name):
    findings = mismatches(site, **{NAMES[format]: export(site, format).replace(f"{NS}P1", name)})
    assert [f"`{name}`" in f["message"] for f in findings if f["path"] == NAMES[format]] == [True]


@pytest.mark.parametrize(("written", "is_right"), [("true", True), ("1", True), ("TRUE", False), ("yes", False)])
def test_a_literal_is_not_mended(site, written, is_right):
    text = export(site.edit(CHILD, "deprecated:", "deprecated: true")).replace('"true"', f'"{written}"')
    assert [f'but is "{written}"' in f["message"] for f in mismatches(site, a_nt=text)] == [True] * (not is_right)


def test_a_file_that_no_rule_compares_is_named(site):
    result = site.write({"a.nt": ""}).run("--ignore", "rdf-mismatch", "--rdf", "a.nt")
    assert "--rdf compared nothing" in result.err


def test_a_file_that_is_named_is_compared_though_the_settings_exclude_it(site):
    assert [finding["path"] for finding in mismatches(site.configure("exclude = ['*.nt']"), a_nt="")] == ["a.nt"]


def test_a_subject_whose_page_cannot_be_described_does_not_pass(site):
    text = export(site)
    site.edit(CHILD, "sidebar_level: 2", "sidebar_level: [")
    (finding,) = mismatches(site, a_nt=text)
    assert (
        finding["message"]
        == f"<{NS}P2> in this N-Triples was not compared with {CHILD}: its front matter cannot be read"
    )


def test_a_page_whose_text_does_not_compile_is_still_compared(site):
    text = export(site).replace("has binding", "has bound")
    assert [finding["path"] for finding in mismatches(site.append(CHILD, "\n<div>\n"), a_nt=text)] == [CHILD]


def test_a_file_that_only_names_the_element_set_passes_only_beside_others(site):
    heading = f'<{NS}> <{RDFS}label> "Elements" .\n'
    assert "describes no element or concept" in mismatches(site, a_nt=heading)[0]["message"]
    assert mismatches(site, a_nt=heading, b_nt=export(site)) == []


def test_subjects_of_other_namespaces_are_named(site):
    site.write({"a.nt": export(site) + f'<https://example.com/P1> <{RDFS}label> "x" .\n'})
    result = site.run("--select", "rdf-mismatch", "--rdf", "a.nt")
    assert (result.status, "not compared: <https://example.com/P1>" in result.err) == (0, True)


def test_languages_that_the_site_lacks_are_one_finding(site):
    lines = export(site).splitlines(keepends=True)
    translated = [line.replace("@en", tag) for line in lines if "@en" in line for tag in ("@es", "@ru")]
    (finding,) = mismatches(site, a_nt="".join(lines + translated))
    assert "5 resources have texts in @es and @ru" in finding["message"]


@pytest.mark.parametrize(
    ("written", "remark"),
    [
        ("has\u00a0binding style", "U+00A0 (no-break space) stands for U+0020"),
        ("has binding style ", "(space) is added"),
    ],
)
def test_a_difference_that_cannot_be_seen_is_named(site, written, remark):
    assert remark in mismatches(site, a_nt=export(site).replace("has binding style", written))[0]["message"]


def test_long_texts_are_shown_where_they_differ(site):
    text = export(site.edit(CHILD, "how its leaves", "word " * 100 + "how its leaves")).replace("leaves", "pages")
    assert all(word in mismatches(site, a_nt=text)[0]["message"] for word in ("leaves", "pages"))


@pytest.mark.parametrize(("option", "value"), [("--rdf", "a.nt"), ("--build", "."), ("--since", "HEAD")])
def test_an_export_does_not_pass_for_a_comparison(site, option, value):
    graph = export(site.commit())
    result = site.write({"a.nt": graph}).run("--export-rdf", "nt", option, value)
    assert (result.status, result.out) == (0, graph)
    assert f"nothing was compared: --export-rdf only exports. Run {option} without it" in result.err
