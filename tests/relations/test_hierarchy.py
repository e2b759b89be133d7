import pytest

from tests.support import CHILD, FRENCH, NS, PARENT, element, relative


def test_every_element_of_a_cycle_is_reported_and_none_below_it(site):
    for id, parent in ((3, 4), (4, 5), (5, 3), (6, 5)):
        site.write(
            {f"docs/a/{id}.mdx": element(id, f"has {id}", relative("elementSuperType", parent, f"has {parent}"))}
        )
    messages = [finding["message"][-25:] for finding in site.findings("--select", "hierarchy-cycle")]
    assert messages == ["3 under 4 under 5 under 3", "4 under 5 under 3 under 4", "5 under 3 under 4 under 5"]


def test_no_entry_is_added_that_would_make_a_cycle(site):
    site.edit(CHILD, "deprecated:", relative("elementSubType", 1, "has physical feature") + "deprecated:")
    assert (site.only()["rule"], site.only()["fix"]) == ("one-sided-hierarchy", None)


def test_a_range_is_inherited_through_a_super_type_that_has_none(site):
    site.edit(CHILD, "range: Literal", "range: ''")
    site.write(
        {"docs/a/3.mdx": element(3, "has binder", relative("elementSuperType", 2, "has binding style"), range="Person")}
    )
    assert site.only("--select", "range-conflict")["related"][0]["path"] == PARENT


def test_a_super_type_in_another_folder_does_not_count_for_the_level(site):
    site.write(
        {"docs/b/3.mdx": element(3, "has size", relative("elementSuperType", 1, "has physical feature"), level=2)}
    )
    assert "is 1" in site.only("--select", "sidebar-level")["message"]


def test_a_wrong_level_in_a_copy_is_reported_once_the_original_is_right(site):
    site.edit(CHILD, "sidebar_level: 2", "sidebar_level: 3").copy_to_french("a/2.mdx")
    assert site.found() == [("sidebar-level", CHILD)]
    assert site.edit(CHILD, "sidebar_level: 3", "sidebar_level: 2").found() == [("sidebar-level", f"{FRENCH}/a/2.mdx")]
    assert site.found("--fix", "--unsafe-fixes") == []
    assert site.read(f"{FRENCH}/a/2.mdx") == site.read(CHILD)


@pytest.mark.parametrize(
    ("uri", "range", "expected"),
    [
        (f"{NS}P9", "Manifestation", "No element"),
        (f"{NS}P4", "Item", "relates Manifestation to Item"),
        ("https://example.com/p", "Item", None),
    ],
)
def test_inverses(site, uri, range, expected):
    site.write(
        {"docs/a/3.mdx": element(3, "has part", f"  inverseOf:\n  - {uri}\n", range=range, type="ObjectProperty")}
    )
    site.write(
        {
            "docs/a/4.mdx": element(
                4, "is part", f"  inverseOf: [{NS}P3]\n", range="Manifestation", type="ObjectProperty"
            )
        }
    )
    assert [expected in finding["message"] for finding in site.findings("docs/a/3.mdx")] == [True] * bool(expected)


@pytest.mark.parametrize(("since", "until"), [("2.0.0", "1.10.0"), ("1.2", "1.2.0")])
def test_removal_comes_after_deprecation(site, since, until):
    versions = f'deprecated: true\ndeprecatedInVersion: "{since}"\nwillBeRemovedInVersion: "{until}"'
    assert (
        "not after"
        in site.write({"docs/a/3.mdx": element(3, "has size").replace("deprecated:", versions)}).only()["message"]
    )


@pytest.mark.parametrize(
    ("written", "read_as"), [("1.10", "1.1"), ("2.0 # soon", "2"), ("1.2", ""), ("'1.10'", ""), ("1.10.0", "")]
)
def test_a_version_that_loses_digits_without_quotes(site, written, read_as):
    site.write({"docs/a/3.mdx": element(3, "has size")})
    site.edit("docs/a/3.mdx", "deprecated:", f"deprecated: true\ndeprecatedInVersion: {written}")
    endings = [finding["message"].rpartition(" as the number ")[2] for finding in site.findings()]
    assert endings == ([read_as] if read_as else [])


def test_a_copy_with_its_own_id_does_not_blame_the_entries_that_name_its_source(site):
    site.write({"docs/a/9.mdx": site.read(PARENT).replace("id: 1", "id: 9")})
    finding = site.only("--select", "one-sided-hierarchy")
    assert finding["path"] == "docs/a/9.mdx" and "remove this entry" in finding["help"]
    before = site.snapshot()
    site.run("--select", "one-sided-hierarchy", "--fix", "--unsafe-fixes")
    assert site.snapshot() == before


def test_an_entry_under_a_former_number_is_to_be_corrected(site):
    site.edit(
        CHILD,
        relative("elementSuperType", 1, "has physical feature"),
        relative("elementSuperType", 8, "has physical feature"),
    )
    assert "correct its `uri` and `url`" in site.only("--select", "one-sided-hierarchy")["help"]
