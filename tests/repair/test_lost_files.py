"""Repairs of other rules, after ordinary edits that git can explain."""

from tests.repair.test_accidents import unfixed
from tests.support import CHILD, FRENCH, PAGE


def test_an_id_or_an_import_of_a_deleted_file_is_not_sent_to_a_near_one(site):
    site.write({f"docs/{name}.md": "" for name in ("part-a", "part-b", "_note-a", "_note-b")})
    site.edit(PAGE, "title:", "pagination_next: part-a\ntitle:").append(PAGE, "\nimport A from './_note-a.md';\n")
    site.commit().git("rm", "-q", "docs/part-a.md", "docs/_note-a.md")
    assert ["was deleted" in finding["help"] for finding in unfixed(site) if finding["path"] == PAGE] == [True, True]


def test_a_copy_that_is_not_translated_gets_no_language_when_its_original_is_retitled(site):
    copy = site.read(CHILD)
    site.with_french().write({f"{FRENCH}/a/2.mdx": copy}).commit()
    site.edit(CHILD, "title: has binding style", "title: has fastening").run("--fix")
    assert "language:" not in site.read(f"{FRENCH}/a/2.mdx")
