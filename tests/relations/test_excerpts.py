import pytest

from isbdm_lint.relations.excerpts import is_excerpt
from tests.support import CHILD, EXAMPLE, FRENCH, PAGE

CITED = (
    "\n| Property | Value |\n|---|---|\n| %s |\n\n*[Full example: [Tide tables (1950; volume)](/docs/fullex/fx1).]*\n"
)


@pytest.mark.parametrize(
    ("excerpt", "fits"),
    [
        ('"Tides of the north … 1950"', True),
        ("… the north ...", True),
        ('"Tides […] 1950"', True),
        ('"the north …"', False),
        ('"… 1950 … Tides …"', False),
        ('"Tides of the north"', False),
        ('"Tides of the north … 1950 … 1950"', False),
    ],
)
def test_an_ellipsis_stands_for_any_text(excerpt, fits):
    assert is_excerpt(excerpt, '"Tides of the north … 1950"') == fits


@pytest.mark.parametrize(
    ("excerpt", "full", "shown"),
    [
        ("… revue et corrigé", "édition revue et corrigée", ("… revue et ⟦corrigé⟧", "édition revue et ⟦corrigée⟧")),
        ("Ana (1549-1611)", "Ana 1549-18/01/1611", ("Ana ⟦(1549-1611)⟧", "Ana ⟦1549-18/01/1611⟧")),
    ],
)
def test_the_words_that_differ_are_marked(site, excerpt, full, shown):
    site.edit(EXAMPLE, "sewn", full).append(PAGE, CITED % f'has binding style | "{excerpt}"')
    assert site.only()["message"] == 'The excerpt has "{}", but the full example has "{}"'.format(*shown)


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ('has binding style | "sown"', "excerpt-mismatch"),
        ('has no such name | "sown"', "unknown-element"),
        ('has binding style | "so | wn"', "misread-markup"),
    ],
)
def test_a_row_has_one_finding(site, row, rule):
    assert site.append(PAGE, CITED % row).found() == [(rule, PAGE)]


@pytest.mark.parametrize(
    ("old", "new", "rules"),
    [
        ('"sewn"', '"glued"', ["excerpt-mismatch"]),
        ('"sewn"', '"\\"sewn\\"\\n  "', []),
        ('"sewn"', "<i>glued</i>", []),
        ('"sewn"},', '"glued"}, ...(props.more ?? [])', []),
        ("has binding style", "has bindng style", ["stale-label"]),
        ("]} />", "]}", ["mdx-syntax"]),
    ],
)
def test_an_edit_to_the_example(site, old, new, rules):
    assert site.append(PAGE, CITED % 'has binding style | "sewn"').found() == []
    assert [rule for rule, _ in site.edit(EXAMPLE, old, new).found()] == rules


@pytest.mark.parametrize("example_has_addresses", [True, False])
def test_a_translated_row_agrees_with_an_untranslated_example(site, example_has_addresses):
    if not example_has_addresses:
        site.write({EXAMPLE: '# Tides\n\n| Property | Value |\n|---|---|\n| has binding style | "sewn" |\n'})
    french = site.read(CHILD).replace("has binding style", "a pour reliure") + CITED % 'a pour reliure | "sewn"'
    site.with_french().write({f"{FRENCH}/a/2.mdx": french})
    assert site.found("--select", "excerpt-mismatch") == []
