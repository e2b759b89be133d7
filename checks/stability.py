"""URIs against an earlier revision."""

from collections import Counter
from collections.abc import Iterator

from isbdm_lint.finding import Finding
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import input_rule
from isbdm_lint.site.concepts import (
    Concept,
    as_in_baselines,
    concept_entries,
    concepts_of,
    has_known_concepts,
    is_numbered,
)
from isbdm_lint.site.element_keys import is_deprecated, published_uri
from isbdm_lint.site.model import Site, docs_in
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, counted, listed, quoted

_SHOWN = 3


@input_rule("error", needs=("since",))
def uri_changed(site: Site, inputs: Inputs) -> Iterator[Finding]:
    """A URI that is gone, or means something else than it did at the revision given to `--since`.

    Other systems store these URIs. An element must be deprecated before it is removed, and keep its id. A
    concept's URI comes from its position, unless it has a `uri` of its own, so inserting, removing or moving one
    gives every later URI another meaning. Appending a concept is fine, and so is correcting one in place. The
    page shows such a URI with the `vocabularyId` in it, so that must stay too.

    Wrong, where the list was `chart`, `map`:

        - value: chart
        - value: icon
        - value: map

    Right:

        - value: chart
        - value: map
        - value: icon
    """
    earlier, since = inputs.earlier, inputs.since
    assert earlier
    yield from _elements(site, earlier, since)
    now = _published(site, "vocabulary")
    for old in _published(earlier, "vocabulary"):
        uri = old.head.text("uri")
        publishes = uri or any(concept.uri for concept in concepts_of(earlier, old))
        if publishes and not old.head.fault and not _is_unreadable(site, old):
            yield from _vocabulary(site, earlier, since, old, _successor(old, now))


def _successor(old: Page, now: list[Page]) -> Page | None:
    """Find a vocabulary again by its URI, or else its file, or else its id."""
    uri, name = old.head.text("uri"), old.head.text("vocabularyId")
    same = (
        [page for page in now if uri and page.head.text("uri") == uri]
        or [page for page in now if page.path == old.path]
        or [page for page in now if not uri and page.head.text("vocabularyId") == name]
    )
    return min(same, key=lambda page: page.path != old.path, default=None)


def _published(site: Site, kind: str) -> list[Page]:
    docs = docs_in(site, (site.default_locale, site.latest_version))
    return [doc.page for doc in docs if doc.page.kind == kind and doc.is_published]


def _is_unreadable(site: Site, old: Page) -> bool:
    return old.path in site.pages and site.pages[old.path].head.fault is not None


def _elements(site: Site, earlier: Site, since: str) -> Iterator[Finding]:
    namespaces = site.settings.namespaces
    now = {published_uri(page.head, namespaces): page for page in _published(site, "element")}
    # A new namespace changes every URI for one reason, so the rest is compared as if it had stayed.
    before = {
        published_uri(page.head, namespaces): page for page in _published(earlier, "element") if page.head.text("id")
    }
    moved = [uri for uri, page in before.items() if published_uri(page.head, earlier.settings.namespaces) != uri]
    if moved and "namespaces.published" not in (*site.settings.unknown, *earlier.settings.unknown):
        was = published_uri(before[moved[0]].head, earlier.settings.namespaces)
        message = f"Since {since}, the settings moved {counted(len(moved), 'URI')}: {was} is now {moved[0]}"
        yield Finding((0, 0), message, "Restore `elementDefaults`.", "namespace", path=site.configuration.path)
    by_name = {_name(page): page for uri, page in now.items() if uri not in before or _name(before[uri]) != _name(page)}
    for uri, old in before.items():
        if old.head.fault or _is_unreadable(site, old) or (uri in now and _name(now[uri]) == _name(old)):
            continue
        same_file = site.pages.get(old.path)
        successor = by_name.get(_name(old))
        if uri in now:
            # Its title alone may have passed to another element; with its definition too, the element has.
            if successor and _definition(successor) != _definition(old):
                successor = None
        elif not successor and same_file and same_file.kind == "element" and not same_file.head.flag("draft"):
            successor = same_file
        if successor and successor is not now.get(uri):
            current = published_uri(successor.head, namespaces)
            message = f"{quoted(old.title)} was {uri} at {since}, and is now {current}"
            help = f"Restore the id {old.head.text('id')}. To replace an element, deprecate it and add a new one."
            yield Finding(successor.head.span("id"), message, help, uri, path=successor.path)
        elif uri not in now and not is_deprecated(old.head):
            message = f"{quoted(old.title)} ({uri}) is no longer published, and was not deprecated at {since}"
            help = "Restore the page with `deprecated: true`, and remove it in a later release."
            yield Finding((0, 0), message, help, uri, path=old.path)


def _name(page: Page) -> str:
    return comparable(page.title)


def _definition(page: Page) -> str:
    return comparable(page.head.text("RDF", "definition"))


def _vocabulary(site: Site, earlier: Site, since: str, old: Page, new: Page | None) -> Iterator[Finding]:
    uri = old.head.text("uri")
    if not new or (uri and new.head.text("uri") != uri):
        fate = f"is now {new.head.text('uri') or 'without a URI'}" if new else "is no longer published"
        message = f"The vocabulary {quoted(old.title)} was {uri or 'there'} at {since}, and {fate}"
        span = new.head.span("uri") if new else (0, 0)
        yield Finding(span, message, "Restore it: other systems store its URIs.", uri, path=(new or old).path)
        return
    before = [concept for concept in concepts_of(earlier, old) if concept.uri]
    was_id, now_id = (page.head.text("vocabularyId") for page in (old, new))
    if was_id and was_id != now_id and any(not concept.has_own_uri for concept in before):
        message = f"`vocabularyId` was {quoted(was_id)} at {since}, and the page shows it in each concept's URI"
        yield Finding(new.head.span("vocabularyId"), message, "Restore it.", "vocabularyId", path=new.path)
    now = {concept.uri: concept for concept in concepts_of(site, new)}
    changed = list(_changed(before, now)) if has_known_concepts(site, new) else []
    if not changed:
        return
    meanings = (
        f"{was.uri if was.has_own_uri else f'#{was.anchor}'} was {quoted(was.name)} and is "
        + (f"now {quoted(now[was.uri].name)}" if was.uri in now else "gone")
        for was in changed
    )
    message = f"{counted(len(changed), 'URI')} changed meaning since {since}: {listed(meanings, most=_SHOWN)}"
    help = "Keep each concept in its position, and add new ones at the end of the list."
    first = now.get(changed[0].uri) or next((c for c in now.values() if c.value == changed[0].value), None)
    if changed[0].has_own_uri or (first and first.has_own_uri):
        help = "Give each concept the `uri` that it had."
    elif not is_numbered(site, new):
        help = "Restore the values: under `uriStyle: slug` the URIs are made from them."
    elif now and before[0].anchor != next(iter(now.values())).anchor:
        help = "Restore `startCounter` and `uriStyle`."
    span = new.head.key_span(*(first.key if first else concept_entries(site, new)[0]))
    former = _changed(as_in_baselines(earlier, old), {concept.uri: concept for concept in as_in_baselines(site, new)})
    subject, former_subject = (" ".join(was.anchor for was in concepts) for concepts in (changed, list(former)))
    # An entry for fewer concepts must not accept a change to more.
    former_subjects = (former_subject,) if len(former_subject.split()) >= len(changed) else ()
    yield Finding(span, message, help, subject, path=new.path, former_subjects=former_subjects)


def _changed(before: list[Concept], now: dict[str, Concept]) -> Iterator[Concept]:
    """Yield the concepts whose URI is gone, or has passed to a concept that is known to be another."""
    old_places, new_places = _places(before), _places(list(now.values()))
    for was in before:
        current = now.get(was.uri)
        if not current:
            yield was
        elif not _marks(was.value) & _marks(current.value):
            left = any(new_places.get(mark, was.uri) != was.uri for mark in _marks(was.value) | _marks(was.definition))
            came = any(
                old_places.get(mark, was.uri) != was.uri for mark in _marks(current.value) | _marks(current.definition)
            )
            if left or came:
                yield was


def _marks(texts: dict[str, str]) -> set[tuple[str, str]]:
    return {(language, comparable(text).casefold()) for language, text in texts.items()}


def _places(concepts: list[Concept]) -> dict[tuple[str, str], str]:
    """Map each value and definition that only one concept has to that concept's URI."""
    pairs = [(mark, c.uri) for c in concepts for mark in _marks(c.value) | _marks(c.definition)]
    counts = Counter(mark for mark, _ in pairs)
    return {mark: uri for mark, uri in pairs if counts[mark] == 1}
