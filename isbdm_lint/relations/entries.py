"""Sub-type and super-type entries: their age, and adding or removing one in the layout that the page has."""

from itertools import pairwise
from typing import Literal

from isbdm_lint.edits.yaml_edits import add_item, remove_item
from isbdm_lint.finding import Fix
from isbdm_lint.history.revisions import entry_name
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.reading.page import Key
from isbdm_lint.reading.records import RELATIONS, Field, Relation, new_uri_entry, read_element
from isbdm_lint.relations.elements import Reference, element_url, has_own_id, reference_uri
from isbdm_lint.site.copies import whole_past
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import quoted, tidy


def age_of_entry(site: Site, page: Page, reference: Reference) -> int | None:
    """Return the age of the step at which an entry's `uri` was written, if git knows."""
    name = entry_name(reference.relation, "uri", reference.uri)
    past = whole_past(site, page)
    return past.age(lambda revision: name in revision.entries) if past else None


def newer_half(site: Site, page: Page, reference: Reference) -> Literal["uri", "url", "neither", "unknown"]:
    """Return which of an entry's `uri` and `url` was changed without the other, as far as git shows."""
    uri = entry_name(reference.relation, "uri", reference.uri)
    url = entry_name(reference.relation, "url", reference.entry_on(page).url.text)
    past = whole_past(site, page)
    # Another entry may well have the same `url`, so it counts when the two came to stand together.
    step = past.step_that_made(lambda revision: (uri, url) in pairwise(revision.entries)) if past else None
    if not step:
        return "unknown"
    before = step.before.entries if step.before else ()
    if uri in before and before.count(uri) >= step.after.entries.count(uri):
        return "url"
    return "uri" if url in before else "neither"


def removal_of_entry(site: Site, page: Page, relation: Relation, element: Page) -> int | None:
    """Return the age of the step at which a page stopped listing an element, if git knows of one."""
    past = whole_past(site, page)
    if not past:
        return None
    name = entry_name(relation, "uri", reference_uri(site, element))
    for step in past.steps:
        if step.before and name in step.before.entries and name not in step.after.entries:
            return step.age
    return None


def without_entry(page: Page, key: Key) -> Fix | None:
    """Return the fix that removes an entry, if the layout allows one."""
    edits = remove_item(Field(page.head, key), page.text)
    return Fix(edits, title="Remove this entry") if edits else None


def entry_for(site: Site, page: Page, relation: Relation, element: Page) -> Fix | None:
    """Return the fix that lists `element` under one of `page`'s relations, if the layout allows one."""
    own = read_element(page.head)
    if not has_own_id(element) or misspelt_key(relation, own.rdf.value):
        return None
    entry = new_uri_entry(uri=reference_uri(site, element), url=element_url(site, element), label=tidy(element.title))
    edits = add_item(own.relatives(relation), entry, page.text)
    title = f"Add this element as a {RELATIONS[relation]} of {quoted(page.title)}"
    return Fix(edits, safe=False, path=page.path, title=title) if edits else None
