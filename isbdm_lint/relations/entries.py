"""Sub-type and super-type entries: their age, and adding or removing one in the layout that the page has."""

from isbdm_lint.edits.yaml_edits import add_item, remove_item
from isbdm_lint.finding import Fix
from isbdm_lint.history.revisions import entry_name
from isbdm_lint.nearest import misspelt_key
from isbdm_lint.reading.page import Key
from isbdm_lint.reading.records import Field, Relation, read_element
from isbdm_lint.relations.elements import Reference, element_url, has_own_id, reference_uri
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import past_of
from isbdm_lint.text import tidy


def age_of_entry(site: Site, page: Page, reference: Reference, half: str) -> int | None:
    """Return the step at which an entry's `uri` or `url` was written, if git knows."""
    name, past = entry_name(reference.relation, half, page.head.text(*reference.key, half)), past_of(site, page)
    return past.age(lambda revision: name in revision.entries) if past else None


def removal_of_entry(site: Site, page: Page, relation: Relation, element: Page) -> int | None:
    """Return the step at which a page stopped listing an element, if git knows of one."""
    name, past = entry_name(relation, "uri", reference_uri(site, element)), past_of(site, page)
    steps = past.steps if past else []
    return next((s.age for s in steps if s.before and name in s.before.entries and name not in s.after.entries), None)


def without_entry(page: Page, key: Key) -> Fix | None:
    """Return the fix that removes an entry, if the layout allows one."""
    edits = remove_item(Field(page.head, key), page.text)
    return Fix(edits) if edits else None


def entry_for(site: Site, page: Page, relation: Relation, element: Page) -> Fix | None:
    """Return the fix that lists `element` under one of `page`'s relations, if the layout allows one."""
    own = read_element(page.head)
    if not has_own_id(element) or misspelt_key(relation, own.rdf.value):
        return None
    entry = {"uri": reference_uri(site, element), "url": element_url(site, element), "label": tidy(element.title)}
    edits = add_item(own.relatives(relation), entry, page.text)
    return Fix(edits, safe=False, path=page.path) if edits else None
