"""What a translation must leave as it is."""

import posixpath
from collections.abc import Iterator

from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import concepts_of, has_known_concepts
from isbdm_lint.site.element_keys import uris_in
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import counted, listed

_VALUES: list[Key] = [("id",), ("RDF", "type"), ("RDF", "domain"), ("RDF", "range"), ("RDF", "uri")]
_RELATIVES = ("elementSubType", "elementSuperType", "equivalentProperty", "inverseOf", "subPropertyOf")


@page_rule("warning", formerly=("translation-mismatch",))
def unused_translation(site: Site, page: Page) -> Iterator[Finding]:
    """A translation without an original, which is not published.

    Docusaurus lists the originals, and looks for a translation of each under exactly the same name. One that
    was left behind when its original moved is lost without a word, and readers get the original's text.

    Wrong: `i18n/fr/…/current/accords.md`, where the original is `docs/chords.md`.

    Right: `i18n/fr/…/current/chords.md`.
    """
    source = site.docs[page.path].source
    collection = source.collection
    original = join(collection.folder, source.name)
    originals = collection.files[collection.folder]
    # Where no original at all is there, something else writes them or has yet to check them out.
    if not source.kind or original == page.path or not originals or site.files.is_file(original):
        return
    stem, name = posixpath.splitext(source.name)[0], posixpath.basename(source.name)
    likely = [stem + ending for ending in MARKDOWN if stem + ending in originals]
    likely = likely or [other for other in originals if posixpath.basename(other) == name]
    help = "Give it the folder and name of its original, or delete it."
    if len(likely) == 1:
        help = f"If it translates {join(collection.folder, likely[0])}, give it that folder and name."
    message = f"This translation is not published, because there is no {original}"
    yield Finding(page.title_span, message, help)


@page_rule("error")
def translation_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A translated element whose id, type, domain, range or relatives differ from the original's.

    A translation describes the same URI, so only its texts may differ. The names of entities are not
    translated. A translated vocabulary must keep its `uri`, its number of concepts and their own URIs.

    Wrong, in the French page of an element whose domain is Item:

        domain: Work

    Right:

        domain: Item
    """
    original = original_of(site, site.docs[page.path])
    if not original or original.fault:
        return
    ours, theirs = _facts(site, page, original), _facts(site, original, original)
    for key in (key for key in theirs if ours.get(key, theirs[key]) != theirs[key]):
        message = f"`{dotted(key)}` is {ours[key] or 'empty'} here, but {theirs[key] or 'empty'} in the original"
        related = Related(original.path, original.head.span(*key), "the original")
        help = "Copy it from the original. A translation changes only texts."
        yield Finding(page.head.span(*key), message, help, dotted(key), related=related)


def _facts(site: Site, page: Page, original: Page) -> dict[Key, str]:
    head = page.head
    if original.kind == "element":
        facts = {key: head.text(*key) for key in _VALUES}
        for name in _RELATIVES:
            uris = sorted({uri for _, uri in uris_in(head, name)})
            facts["RDF", name] = listed(uris, most=len(uris))
        return facts
    if original.kind == "vocabulary" and original.head.text("uri"):
        facts = {("uri",): head.text("uri"), ("startCounter",): head.text("startCounter")}
        if has_known_concepts(site, page):
            concepts = concepts_of(site, page)
            facts["concepts",] = counted(len(concepts), "concept")
            if len(concepts) == len(concepts_of(site, original)):
                own = [concept.uri if concept.has_own_uri else "" for concept in concepts]
                # Concepts with their own URIs may stand in the order of the translation's alphabet.
                facts["concepts", "uri"] = listed(sorted(filter(None, own)), most=len(own))
        return facts
    return {}
