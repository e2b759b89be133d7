import json

import pytest
from jsonschema import Draft202012Validator

from isbdm_lint.history.revisions import revision_of
from isbdm_lint.reading.front_matter import read_head, readable_head
from tests.support import PAGE, PARENT, REPOSITORY, TERMS


def test_every_key_and_value_has_its_place():
    text = "---\n📚: é\nRDF:\n  list:\n  - {a: 'b c'}\n  - >-\n    d\n\n  e: 1 # f\n---\n"
    head = read_head(text)
    keys = [("📚",), ("RDF", "list", 0, "a"), ("RDF", "list", 1), ("RDF", "e")]
    assert [text[slice(*head.span(*key))] for key in keys] == ["é", "'b c'", ">-\n    d", "1"]
    assert text[slice(*head.key_span("RDF", "absent"))] == "RDF"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("id:a", "id: a"),
        ("id:a\ntitle:B\nslug: c", "id: a\ntitle: B\nslug: c"),
        ("title: B\nid:a # c", "title: B\nid: a # c"),
        ("id:a\ndescription: |\n  see:this", "id: a\ndescription: |\n  see:this"),
        ("id:a\nkeywords:\n- urn:x", "id: a\nkeywords:\n- urn:x"),
        ("id:a\ndescription: one\n  see:this", "id: a\ndescription: one\n  see:this"),
        ("id:a\ntitle: 'B", None),
    ],
)
def test_a_space_is_added_only_where_yaml_needs_it(site, before, after):
    assert "space" in site.write({PAGE: f"---\n{before}\n---\n"}).only()["message"]
    site.run("--fix")
    assert site.read(PAGE) == f"---\n{after or before}\n---\n"


@pytest.mark.parametrize(
    ("path", "old", "new", "line", "expected"),
    [
        (PARENT, "sidebar_position: 1\n", "", 1, "`sidebar_position` is missing"),
        (PARENT, "  domain: Manifestation\n", "", 6, "`RDF.domain` is missing"),
        (PARENT, "domain: Manifestation", "domain:", 9, "`RDF.domain` is empty"),
        (PARENT, "domain: Manifestation", "domain: Collective agent", 9, "`Collective Agent`"),
        (PARENT, "type: DatatypeProperty", "type: Datatype", 8, "`DatatypeProperty`"),
        (PARENT, "sidebar_level: 1", "sidebar_level: top", 5, "a whole number"),
        (PARENT, "deprecated:", "deprecated: yes", 15, "true or false"),
        (PARENT, "    label: has binding style\n", "", 12, "`RDF.elementSubType[1].label` is missing"),
        (TERMS, "  definition: Held by adhesive.\n", "", 8, "`concepts[2].definition` is missing"),
        (PAGE, "Guidance", "[Guidance]", 2, "put it in quotes"),
    ],
)
def test_a_breach_of_the_schema_is_one_finding_at_its_key(site, path, old, new, line, expected):
    finding = site.edit(path, old, new).only()
    assert (finding["rule"], finding["line"]) == ("front-matter-schema", line)
    assert expected in finding["message"] + finding["help"]


@pytest.mark.parametrize("empty", ["", "''", "[]"])
def test_optional_keys_may_be_empty(site, empty):
    names, flag = "scopeNote elementSuperType equivalentProperty inverseOf", ""
    if empty != "[]":  # Which is true in JavaScript, and would take the place of these keys' defaults.
        names, flag = f"{names} uri label language status isDefinedBy", empty
    site.edit(PARENT, "  range: Literal\n", "".join(f"  {name}: {empty}\n" for name in ["range", *names.split()]))
    site.edit(PARENT, "deprecated:", f"deprecated: {flag}\ndeprecatedInVersion: {empty}\ncustomProps: {empty}")
    assert site.findings() == []


def test_the_component_alone_makes_a_page_an_element(site):
    site.append(PAGE, "\n<ElementReference frontMatter={frontMatter} />\n")
    assert any("`RDF` is missing" in finding["message"] for finding in site.findings())


def test_a_key_at_the_wrong_depth(site):
    assert (
        site.edit(PARENT, "deprecated:", "scopeNote: A note.\ndeprecated:").only()["help"] == "Indent it under `RDF`."
    )


@pytest.mark.parametrize("path", sorted(REPOSITORY.glob("schemas/*.json")), ids=lambda path: path.name)
def test_a_schema_is_valid_and_describes_its_keys(path):
    schema = json.loads(path.read_text(encoding="utf-8"))
    Draft202012Validator.check_schema(schema)
    assert all({"description", "$ref"} & set(key) for key in schema["properties"].values())


@pytest.mark.parametrize(
    ("yaml", "expected"),
    [
        ("id:7\ntitle: Note: general", {"id": 7, "title": "Note: general"}),
        ('title: "Airs\nslug: "a"', {"title": "Airs", "slug": "a"}),
        ("id: 1\n\tid: 2\n\ttitle: A", {"id": 1, "title": "A"}),
        (
            "RDF:\n  type: Class\n  half typ\n  domain: Item\nid: 1",
            {"RDF": {"type": "Class", "domain": "Item"}, "id": 1},
        ),
        ("just words", {}),
    ],
)
def test_a_faulty_line_costs_no_other(yaml, expected):
    assert readable_head(f"---\n{yaml}\n---\n").data == expected


def test_what_is_readable_keeps_its_place():
    text = "---\nid:7\nRDF:\n  half typ: a: b\n  domain: Item\n---\n"
    head = readable_head(text)
    assert [text[slice(*head.span(*key))] for key in [("id",), ("RDF", "domain")]] == ["7", "Item"]


def test_a_revision_is_read_as_the_site_reads_it():
    text = (
        "---\ntitle: >-\n  Two\n  lines\ndescription: |\n  title: not this\n  value: nor this\n"
        'concepts:\n- {definition: "value: no", value: "a, b"}\n- value: &same {en: c, fr: "\\u00e9"}\n---\n'
    )
    revision = revision_of(text)
    assert (revision.title, revision.concepts) == ("Two lines", ("a, b", "c", "é"))
