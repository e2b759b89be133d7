import json

import pytest

from tests.support import PAGE, PARENT, TERMS


@pytest.mark.parametrize(
    "line",
    [
        "inverseOf: urn:x",
        "equivalentProperty: [{uri: 'urn:x'}]",
        "subPropertyOf: urn:x",
        "uri: []",
        "label: []",
        "status: []",
    ],
)
def test_values_on_which_the_page_fails(site, line):
    finding = site.edit(PARENT, "  type:", f"  {line}\n  type:").only()
    assert (finding["rule"], finding["line"]) == ("front-matter-schema", 8)


def test_an_empty_list_is_no_empty_flag(site):
    assert site.edit(PARENT, "deprecated:", "deprecated: []").only()["help"].startswith("Delete the brackets.")


def test_harmless_empty_values(site):
    assert site.edit(PARENT, "  type:", "  inverseOf: ''\n  scopeNote: []\n  uri: ''\n  type:").findings() == []


def test_keys_that_the_table_reads(site):
    site.edit(TERMS, "concepts:", "prefix: b\nshowFilter: false\nconcepts:")
    assert site.edit(TERMS, "sewn\n", "sewn\n  altLabel: [stitched]\n  historyNote: {en: Old.}\n").findings() == []


def test_a_key_is_known_for_as_long_as_the_page_reads_it(site):
    assert site.edit(PAGE, "title:", "seen: Monday\ntitle:").edit(PAGE, "Text.", "{frontMatter.seen}").findings() == []
    assert site.edit(PAGE, "{frontMatter.seen}", "Text.").only()["rule"] == "unknown-key"


def with_format(site, format):
    schema = {"properties": {"title": {}, "source": {"format": format}}}
    return site.write({"own.schema.json": json.dumps(schema)}).configure("schemas.page = 'own.schema.json'")


@pytest.mark.parametrize(
    ("format", "right", "wrong"),
    [
        ("uri", "https://example.org/a%20b", "https://example.org/é"),
        ("iri", "https://example.org/é", "example.org"),
        ("uri-reference", "../a", "a b"),
        ("date", "2024-02-29", "2023-02-29"),
        ("date-time", "2024-02-29T10:00:00Z", "2023-02-29T10:00:00Z"),
        ("hostname", "example.org", "-example.org"),
    ],
)
def test_a_format_is_checked(site, format, right, wrong):
    assert with_format(site, format).edit(PAGE, "title:", f"source: {right}\ntitle:").findings() == []
    assert f"must have the format `{format}`" in site.edit(PAGE, right, wrong).only()["message"]


def test_an_unknown_format_is_refused_before_a_page_uses_it(site):
    assert "the format `isbn` is unknown" in with_format(site, "isbn").refusal()
