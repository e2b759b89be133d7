"""URIs against an earlier revision."""

from collections import Counter
from collections.abc import Iterator

from isbdm_lint.edits.yaml_edits import copy_value
from isbdm_lint.finding import Finding, Fix, unsafe_fix
from isbdm_lint.reading.page import Kind
from isbdm_lint.reading.records import Field
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import input_rule
from isbdm_lint.site.concepts import (
    Concept,
    as_in_baselines,
    concept_entries,
    concept_file,
    concepts_of,
    has_known_concepts,
    is_numbered,
)
from isbdm_lint.site.model import Site, docs_in
from isbdm_lint.site.pages import Page, comparable_title
from isbdm_lint.site.publishing import published_uri
from isbdm_lint.text import comparable, counted, listed, quoted

_SHOWN = 3

_Text = tuple[str, str]
"""A language, and a term or a definition in it."""


@input_rule("error", "unsafe", needs=("since",))
def uri_changed(site: Site, inputs: Inputs) -> Iterator[Finding]:
    """A URI that is gone, or means something else than it did at the revision given to `--since`.

    Other systems store these URIs. An element must keep its id, and be deprecated before it is removed. A
    vocabulary must keep its `vocabularyId`. A concept without a `uri` gets one from its position, so add concepts
    at the end, and correct them in place. The repair restores an `id`, a `vocabularyId` or a vocabulary's `uri`.

    Wrong, where the list was `chart`, `map`:

        - value: chart
        - value: icon
        - value: map

    Right:

        - value: chart
        - value: map
        - value: icon
    """
    # The page shows a concept's URI with the `vocabularyId` in it, which is why that must stay.
    earlier = inputs.earlier
    assert earlier
    since = inputs.since_name
    yield from _check_namespace(site, earlier, since)
    yield from _check_elements(site, earlier, since)
    yield from _check_vocabularies(site, earlier, since)


def _published(site: Site, kind: Kind) -> list[Page]:
    """Return the original pages of one kind in the version that is being edited, without the drafts."""
    docs = docs_in(site, (site.default_locale, site.latest_version))
    return [doc.page for doc in docs if doc.page.kind == kind and doc.is_published]


def _cannot_be_compared(site: Site, old: Page) -> bool:
    """Whether a page's front matter could not be read at the earlier revision, or cannot be now."""
    now = site.pages.get(old.path)
    return bool(old.head.fault or (now and now.head.fault))


def _earlier_elements(site: Site, earlier: Site) -> dict[str, Page]:
    """Map the earlier elements by the URIs that they would have in today's namespace.

    A new namespace changes every URI for one reason, so the rest is compared as if it had stayed.
    """
    pages = [page for page in _published(earlier, "element") if page.element.id.text]
    return {published_uri(page.element, site.settings.namespaces): page for page in pages}


def _check_namespace(site: Site, earlier: Site, since: str) -> Iterator[Finding]:
    """Report URIs that have changed because the settings now give another namespace."""
    if "namespaces.published" in (*site.settings.unknown, *earlier.settings.unknown):
        return
    moves = []
    for uri, page in _earlier_elements(site, earlier).items():
        old_uri = published_uri(page.element, earlier.settings.namespaces)
        if old_uri != uri:
            moves.append(f"{old_uri} is now {uri}")
    if moves:
        message = f"Since {since}, the settings moved {counted(len(moves), 'URI')}: {moves[0]}"
        help = "Restore `elementDefaults`."
        yield Finding((0, 0), message, help=help, subject="namespace", path=site.configuration.path)


def _check_elements(site: Site, earlier: Site, since: str) -> Iterator[Finding]:
    """Report the elements that have been removed or renumbered since the earlier revision."""
    namespaces = site.settings.namespaces
    before = _earlier_elements(site, earlier)
    now = {published_uri(page.element, namespaces): page for page in _published(site, "element")}
    unchanged = {
        uri for uri in before.keys() & now.keys() if comparable_title(before[uri]) == comparable_title(now[uri])
    }
    others_by_title = {comparable_title(page): page for uri, page in now.items() if uri not in unchanged}
    for uri, old in before.items():
        if uri in unchanged or _cannot_be_compared(site, old):
            continue
        successor = others_by_title.get(comparable_title(old))
        if uri not in now:
            successor = successor or _element_in_file(site, old.path)
        elif successor and _comparable_definition(successor) != _comparable_definition(old):
            # Its title alone may have passed to another element; with its definition too, the element has.
            successor = None
        if successor and successor is not now.get(uri):
            new_uri = published_uri(successor.element, namespaces)
            message = f"{quoted(old.title)} was {uri} at {since}, and is now {new_uri}"
            help = f"Restore the id {old.element.id.text}. To replace an element, deprecate it and add a new one."
            is_same_element = successor.path == old.path and comparable_title(successor) == comparable_title(old)
            fix = _restoring(old, old.element.id, successor) if is_same_element and uri not in now else None
            yield Finding(successor.element.id.span, message, help=help, subject=uri, fix=fix, path=successor.path)
        elif uri not in now and not old.element.is_deprecated:
            message = f"{quoted(old.title)} ({uri}) is no longer published, and was not deprecated at {since}"
            help = "Restore the page with `deprecated: true`, and remove it in a later release."
            yield Finding((0, 0), message, help=help, subject=uri, path=old.path)


def _restoring(old: Page, field: Field, new: Page) -> Fix | None:
    """Return the fix that gives a page the value which a key had in its earlier revision."""
    present = Field(new.head, field.key)
    if not field.text or present.text == field.text:
        return None
    return unsafe_fix(f"Restore `{field.name}` to {field.text}", copy_value(field, old.text, present, new.text))


def _element_in_file(site: Site, path: str) -> Page | None:
    """Return the page at a path, if it is an element and no draft."""
    page = site.pages.get(path)
    if page and page.kind == "element" and not page.head.flag("draft"):
        return page
    return None


def _comparable_definition(page: Page) -> str:
    return comparable(page.element.definition.text)


def _check_vocabularies(site: Site, earlier: Site, since: str) -> Iterator[Finding]:
    """Report the vocabularies, and their concepts, whose URIs are gone or have changed."""
    vocabularies = _published(site, "vocabulary")
    for old in _published(earlier, "vocabulary"):
        uri = old.vocabulary.uri.text
        published_uris = uri or any(concept.uri for concept in concepts_of(earlier, old))
        if not published_uris or _cannot_be_compared(site, old):
            continue
        new = _same_vocabulary(old, vocabularies)
        if not new or (uri and new.vocabulary.uri.text != uri):
            yield _lost_vocabulary(old, new, since)
            continue
        yield from _check_vocabulary_id(earlier, old, new, since)
        if has_known_concepts(site, new):
            yield from _check_concepts(site, earlier, old=old, new=new, since=since)


def _same_vocabulary(old: Page, vocabularies: list[Page]) -> Page | None:
    """Find a vocabulary again by its URI, or else its file, or else its id."""
    uri = old.vocabulary.uri.text
    in_same_file = [page for page in vocabularies if page.path == old.path]
    if uri:
        candidates = [page for page in vocabularies if page.vocabulary.uri.text == uri] or in_same_file
    else:
        candidates = in_same_file or [
            page for page in vocabularies if page.vocabulary.id.text == old.vocabulary.id.text
        ]
    return min(candidates, key=lambda page: page.path != old.path, default=None)


def _lost_vocabulary(old: Page, new: Page | None, since: str) -> Finding:
    """Report a vocabulary that is gone, or has another URI."""
    uri = old.vocabulary.uri.text
    was = f"The vocabulary {quoted(old.title)} was {uri or 'there'} at {since}"
    help = "Restore it: other systems store its URIs."
    if not new:
        return Finding((0, 0), f"{was}, and is no longer published", help=help, subject=uri, path=old.path)
    message = f"{was}, and is now {new.vocabulary.uri.text or 'without a URI'}"
    # With another title too, the file may now hold another vocabulary.
    fix = _restoring(old, old.vocabulary.uri, new) if comparable_title(new) == comparable_title(old) else None
    return Finding(new.vocabulary.uri.span, message, help=help, subject=uri, fix=fix, path=new.path)


def _check_vocabulary_id(earlier: Site, old: Page, new: Page, since: str) -> Iterator[Finding]:
    old_id = old.vocabulary.id.text
    new_id = new.vocabulary.id
    if not old_id or old_id == new_id.text:
        return
    if any(concept.uri and not concept.has_own_uri for concept in concepts_of(earlier, old)):
        message = f"`{new_id.name}` was {quoted(old_id)} at {since}, and the page shows it in each concept's URI"
        fix = _restoring(old, old.vocabulary.id, new)
        yield Finding(new_id.span, message, help="Restore it.", subject=new_id.name, fix=fix, path=new.path)


def _check_concepts(site: Site, earlier: Site, *, old: Page, new: Page, since: str) -> Iterator[Finding]:
    """Report, in one finding, a vocabulary's URIs that no longer stand for the same concept."""
    before = [concept for concept in concepts_of(earlier, old) if concept.uri]
    now = _by_uri(concepts_of(site, new))
    displaced = _displaced_concepts(before, now)
    if not displaced:
        return
    meanings = listed((_old_and_new_meaning(concept, now) for concept in displaced), most=_SHOWN)
    message = f"{counted(len(displaced), 'URI')} changed meaning since {since}: {meanings}"
    first = _concept_to_point_at(displaced[0], now)
    if displaced[0].has_own_uri or (first and first.has_own_uri):
        help = "Give each concept the `uri` that it had."
    elif not is_numbered(site, new):
        help = "Restore the values: under `uriStyle: slug` the URIs are made from them."
    elif concept_file(site, new):
        help = "Keep each row of the file in its position, also one without a term, and add new ones at the end."
    elif now and before[0].anchor != next(iter(now.values())).anchor:
        help = "Restore `startCounter` and `uriStyle`."
    else:
        help = "Keep each concept in its position, and add new ones at the end of the list."
    key = first.key if first else concept_entries(site, new)[0]
    in_old_baselines = _displaced_concepts(as_in_baselines(earlier, old), _by_uri(as_in_baselines(site, new)))
    former_subjects = []
    # An entry for fewer concepts must not accept a change to more.
    if len(_joined_anchors(in_old_baselines).split()) >= len(displaced):
        former_subjects.append(_joined_anchors(in_old_baselines))
    yield Finding(
        new.head.key_span(*key),
        message,
        help=help,
        subject=_joined_anchors(displaced),
        path=new.path,
        former_subjects=tuple(former_subjects),
    )


def _by_uri(concepts: list[Concept]) -> dict[str, Concept]:
    return {concept.uri: concept for concept in concepts}


def _joined_anchors(concepts: list[Concept]) -> str:
    return " ".join(concept.anchor for concept in concepts)


def _old_and_new_meaning(old: Concept, now: dict[str, Concept]) -> str:
    name = old.uri if old.has_own_uri else f"#{old.anchor}"
    if old.uri in now:
        return f"{name} was {quoted(old.name)} and is now {quoted(now[old.uri].name)}"
    return f"{name} was {quoted(old.name)} and is gone"


def _concept_to_point_at(old: Concept, now: dict[str, Concept]) -> Concept | None:
    """Return the concept that has an earlier one's URI today, or else its term."""
    if old.uri in now:
        return now[old.uri]
    for concept in now.values():
        if concept.value == old.value:
            return concept
    return None


def _displaced_concepts(before: list[Concept], now: dict[str, Concept]) -> list[Concept]:
    """Return the concepts whose URI is gone, or has passed to a concept that is known to be another."""
    old_uris = _uris_by_text(before)
    new_uris = _uris_by_text(list(now.values()))
    displaced = []
    for old in before:
        new = now.get(old.uri)
        if not new:
            displaced.append(old)
        elif not _comparable_texts(old.value) & _comparable_texts(new.value):
            # Another term alone is a correction in place, unless one of the two is found under another URI.
            has_left = any(new_uris.get(text, old.uri) != old.uri for text in _terms_and_definitions(old))
            has_come = any(old_uris.get(text, old.uri) != old.uri for text in _terms_and_definitions(new))
            if has_left or has_come:
                displaced.append(old)
    return displaced


def _comparable_texts(by_language: dict[str, str]) -> set[_Text]:
    return {(language, comparable(text).casefold()) for language, text in by_language.items()}


def _terms_and_definitions(concept: Concept) -> set[_Text]:
    return _comparable_texts(concept.value) | _comparable_texts(concept.definition)


def _uris_by_text(concepts: list[Concept]) -> dict[_Text, str]:
    """Map each term and definition that only one concept has to that concept's URI."""
    pairs = [(text, concept.uri) for concept in concepts for text in _terms_and_definitions(concept)]
    counts = Counter(text for text, _ in pairs)
    return {text: uri for text, uri in pairs if counts[text] == 1}
