"""Copies in a locale, and releases, in the list of changes."""

import shutil

import pytest

from tests.support import CHILD, FRENCH, PAGE, PARENT, TERMS


@pytest.fixture
def site(site):
    return site.with_french().append(PAGE, "\nSee [has binding style](/docs/a/2).\n").commit()


def copy_to_french(site):
    shutil.copytree(site.root / "docs", site.root / FRENCH)
    return site


def changes(site):
    found = site.report("--since", "HEAD", "--select", "uri-changed")["changes"]
    return [(change["language"], change["new"] or change["change"]) for change in found]


def test_to_copy_the_pages_and_to_delete_the_copies_is_no_change(site):
    assert changes(copy_to_french(site)) == []
    site.commit().edit(PARENT, "Record a", "Omit a").commit()
    shutil.rmtree(site.root / FRENCH)
    assert changes(site) == []


def test_a_copy_of_an_earlier_text_is_no_change(site):
    earlier = site.read(PARENT)
    site.edit(PARENT, "Record a", "Omit a").edit(PARENT, "is made", "was made").commit()
    assert changes(site.write({f"{FRENCH}/a/1.mdx": earlier})) == []


def test_a_copy_that_follows_its_original_is_no_change_of_its_own(site):
    copy_to_french(site).commit().run("--rename", CHILD, "has sewing")
    site.edit(PARENT, "Record a", "Omit a").edit(TERMS, "thread.", "cord.\n  altLabel: stitched")
    site.write({f"{FRENCH}/a/1.mdx": site.read(PARENT), f"{FRENCH}/terms.mdx": site.read(TERMS)})
    assert changes(site) == [("en", new) for new in ("Omit a feature.", "has sewing", "Held by cord.", "stitched")]


def test_what_is_translated_is_a_change(site):
    copy_to_french(site).run("--rename", f"{FRENCH}/a/2.mdx", "a pour reliure")
    assert changes(site) == [("fr", "added")]
    site.commit().edit(f"{FRENCH}/a/1.mdx", "Record a feature", "Noter un trait")
    assert changes(site) == [("fr", "Noter un trait.")]


def test_a_new_release_is_no_change_and_a_rename_after_it_is_one(site):
    shutil.copytree(site.root / "docs", site.root / "versioned_docs/version-1.0")
    assert changes(site.write({"versions.json": '["1.0"]'})) == []
    site.edit(CHILD, "title: has binding style", "title: has sewing").edit(PAGE, "has binding style", "has sewing")
    assert changes(site) == [("en", "has sewing")]
