import pytest

from tests.support import PAGE

NEXT = "isbdm-lint-disable-next-line"
LINK = "[Soon](/docs/soon)"


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (f"{{/* {NEXT} broken-link */}}\n{LINK}\n{LINK}", [3]),
        (f"<!-- {NEXT} broken-link -- in preparation -->\n\n{LINK}\n{LINK}", [4]),
        (f"{LINK} {{/* isbdm-lint-disable-line broken-link */}}\n{LINK}", [2]),
        (f"{LINK}\n\n{{/* isbdm-lint-disable-file broken-link */}}\n\n{LINK}", []),
        (f"---\n# isbdm-lint-disable-file broken-link,unknown-key\nx: 1\n---\n{LINK}", []),
        (f"---\n# {NEXT} unknown-key\nx: 1\ny: 1\n---\n", [4]),
        (f'{{/* {NEXT} broken-link */}}\n<Figure\n  src="/img/soon.png"\n/>', []),
        (
            f'<ExampleTable entries={{[\n// {NEXT} broken-link\n{{...props,\nelementUrl: "/a"}},\n'
            f'{{...props, elementUrl: "/b"}}]}} />',
            [5],
        ),
        (f"{{/* {NEXT} broken-link */}}\n{{/* {NEXT} broken-anchor */}}\n{LINK} [Up](#up)", []),
        (f"`{{/* {NEXT} broken-link */}}`\n{LINK}", [2]),
        (f"---\ndescription: |\n  # isbdm-lint-disable-file broken-link\n---\n{LINK}", [5]),
    ],
)
def test_a_comment_reaches_what_it_says(site, text, lines):
    assert [finding["line"] for finding in site.write({PAGE: text}).findings()] == lines


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        (f"{NEXT} broken-links", "`broken-link`"),
        ("isbdm-lint-disable-nextline broken-link", f"`{NEXT}`"),
        (NEXT, "rule's name"),
    ],
)
def test_a_misspelt_comment_is_reported_and_hides_nothing(site, comment, expected):
    first, second = site.write({PAGE: f"{{/* {comment} */}}\n{LINK}"}).findings()
    assert (first["rule"], second["rule"]) == ("unused-suppression", "broken-link")
    assert expected in first["help"]


def test_a_comment_for_a_rule_that_did_not_run_is_not_unused(site):
    assert (
        site.write({PAGE: f"{{/* {NEXT} broken-link, uri-changed */}}\nText."}).findings("--ignore", "broken-link")
        == []
    )


def test_what_is_turned_off_is_not_fixed(site):
    text = f"{{/* {NEXT} stale-label */}}\n[has bindng style](/docs/a/2)"
    site.write({PAGE: text}).run("--fix")
    assert site.read(PAGE) == text
