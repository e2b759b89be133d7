"""What a translation must leave as it is."""

import posixpath
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.yaml_edits import add_item, copy_value, remove_item
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.finding import Finding, Fix, Related, as_choices, unsafe_fix
from isbdm_lint.labels.titles import title_to_copy
from isbdm_lint.reading.records import SUB_TYPE, Element, Field, UriEntry, new_uri_entry, uri_entries
from isbdm_lint.relations.elements import element_named
from isbdm_lint.relations.translated_concepts import concept_pairs
from isbdm_lint.rules.registry import page_rule, site_rule
from isbdm_lint.site.concepts import Concept, concepts_of, has_known_anchors, has_known_concepts, is_numbered
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.unpublished import lacks_original
from isbdm_lint.text import counted, listed, quoted

_COPY_IT = "Copy it from the original. A translation changes only texts."


@site_rule("warning", formerly=("translation-mismatch",))
def unused_translation(site: Site) -> Iterator[Finding]:
    """A translation without an original, which is not published.

    Docusaurus looks for a translation under exactly the original's name. If the original has moved, readers get its
    text instead.

    Wrong: `i18n/fr/…/current/accords.md`, where the original is `docs/chords.md`.

    Right: `i18n/fr/…/current/chords.md`.
    """
    # Nothing else is reported on such a file, since the build does not read it.
    for page in site.pages.values():
        if lacks_original(site, page):
            yield _no_original_finding(site, page)


def _no_original_finding(site: Site, page: Page) -> Finding:
    source = site.docs[page.path].source
    collection = source.collection
    original = join(collection.folder, source.name)
    originals = collection.files[collection.folder]
    stem = posixpath.splitext(source.name)[0]
    likely = [stem + ending for ending in MARKDOWN if stem + ending in originals]
    if not likely:
        likely = [other for other in originals if posixpath.basename(other) == posixpath.basename(source.name)]
    help = "Give it the folder and name of its original, or delete it."
    if len(likely) == 1:
        help = f"If it translates {join(collection.folder, likely[0])}, give it that folder and name."
    message = f"This translation is not published, because there is no {original}"
    return Finding(page.title_span, message, help=help, path=page.path)


@page_rule("error", "unsafe")
def translation_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A translated element whose id, type, domain, range, relatives or deprecation differ from the original's.

    A translation describes the same URI, so only its texts may differ. Do not translate the names of entities, and
    keep concepts in the original's order.

    Wrong, in the French page of an element whose domain is Item:

        domain: Work

    Right:

        domain: Item
    """
    original = original_of(site, site.docs[page.path])
    if not original or original.fault:
        return
    if original.kind == "element":
        yield from _element_differences(site, page, original)
    elif original.kind == "vocabulary" and original.vocabulary.uri.text:
        yield from _vocabulary_differences(site, page, original)


def _differing_value(own: Field, theirs: Field, page: Page, original: Page) -> Finding | None:
    if own.text == theirs.text:
        return None
    return Finding(
        own.span,
        f"`{own.name}` is {own.text or 'empty'} here, but {theirs.text or 'empty'} in the original",
        help=_COPY_IT,
        subject=own.name,
        fix=unsafe_fix(f"Copy `{own.name}` from the original", copy_value(theirs, original.text, own, page.text)),
        related=Related(original.path, theirs.span, "the original"),
    )


def _element_differences(site: Site, page: Page, original: Page) -> Iterator[Finding]:
    """Report each fact in which a translated element differs from its original."""
    ours = page.element
    theirs = original.element
    findings = []
    for own, other in zip(_plain_values(ours), _plain_values(theirs), strict=True):
        findings.append(_differing_value(own, other, page, original))
    for own, other in zip(_lists_of_elements(ours), _lists_of_elements(theirs), strict=True):
        findings.append(_differing_entries(site, own, other, page, original))
    if ours.is_deprecated != theirs.is_deprecated:
        findings.append(_differing_deprecation(page, original))
    elif theirs.is_deprecated:
        for own, other in zip(ours.deprecation_versions, theirs.deprecation_versions, strict=True):
            findings.append(_differing_value(own, other, page, original))
    may_be_of_another_element = ours.id.text != theirs.id.text
    for finding in filter(None, findings):
        yield replace(finding, fix=None, choices=as_choices(finding.fix)) if may_be_of_another_element else finding


def _plain_values(element: Element) -> list[Field]:
    return [element.id, element.type, element.domain, element.range, element.uri]


def _lists_of_elements(element: Element) -> list[Field]:
    relatives = [element.sub_types, element.super_types]
    return [*relatives, element.equivalent_property, element.inverse_of, element.sub_property_of]


def _differing_entries(site: Site, own: Field, theirs: Field, page: Page, original: Page) -> Finding | None:
    """Name the entries that only the translation has in a list of elements, and those that only the original has."""
    own_entries = {entry.uri.text: entry for entry in uri_entries(own)}
    their_entries = {entry.uri.text: entry for entry in uri_entries(theirs)}
    extra = [uri for uri in own_entries if uri and uri not in their_entries]
    lacking = [uri for uri in their_entries if uri and uri not in own_entries]
    if not extra and not lacking:
        return None
    extra_names = listed(_element_name(site, uri, original) for uri in extra)
    lacking_names = listed(_element_name(site, uri, original) for uri in lacking)
    if extra and lacking:
        message = f"`{own.name}` has {extra_names} here, but {lacking_names} in the original"
        help = "Copy the `uri` and the `url` from the original. A translation changes only texts."
    elif extra:
        message = f"`{own.name}` has {extra_names}, which the original does not"
        help = "Remove it here, or add it to the original first."
    else:
        message = f"`{own.name}` lacks {lacking_names}, which the original has"
        help = _COPY_IT
    finding = Finding(
        own_entries[extra[0]].uri.span if extra else own.span,
        message,
        help=help,
        subject=own.name,
        related=Related(original.path, their_entries[lacking[0]].uri.span if lacking else theirs.span, "the original"),
        holder=own.key_span[0],
    )
    removed = [own_entries[uri] for uri in extra[:1]]
    fix = _copying_entry(site, page, own, removed=removed, added=[their_entries[uri] for uri in lacking[:1]])
    # An entry that only the translation has may be the newer. A sub-type is no loss, since it makes no RDF.
    if lacking or own.own_name == SUB_TYPE:
        return replace(finding, fix=fix)
    return replace(finding, choices=as_choices(fix))


def _copying_entry(site: Site, page: Page, own: Field, removed: list[UriEntry], added: list[UriEntry]) -> Fix | None:
    """Return the fix that takes at most one entry out of a translation's list, and adds at most one of the original."""
    changes = [remove_item(entry.item, page.text) for entry in removed]
    for entry in added:
        element = element_named(site, page, entry.uri.text)
        label = title_to_copy(site, element) if element else entry.label.text
        item = new_uri_entry(uri=entry.uri.text, url=entry.url.text, label=label)
        changes.append(add_item(own, item if entry.url.text else entry.uri.text, page.text))
    edits = [edit for change in changes for edit in change]
    return unsafe_fix(f"Make `{own.own_name}` follow the original", edits) if all(changes) else None


def _element_name(site: Site, uri: str, beside: Page) -> str:
    element = element_named(site, beside, uri)
    return f"{quoted(element.title)} ({uri})" if element else uri


def _differing_deprecation(page: Page, original: Page) -> Finding:
    ours = page.element
    theirs = original.element
    fix = None
    if theirs.is_deprecated:
        given = [_deprecating_key(theirs), *(field for field in theirs.deprecation_versions if field.text)]
        message = "The original is deprecated, but this translation is not"
        help = f"Copy {listed(f'`{field.name}`' for field in given)} from the original."
        edits = copy_value(given[0], original.text, Field(page.head, given[0].key), page.text)
        fix = unsafe_fix("Deprecate it as the original is", edits)
    else:
        message = "This translation is deprecated, but the original is not"
        help = f"Give `{_deprecating_key(ours).name}` the original's value, or deprecate the original first."
    return Finding(
        _deprecating_key(ours).span,
        message,
        help=help,
        subject=ours.deprecated.name,
        fix=fix,
        related=Related(original.path, _deprecating_key(theirs).span, "the original"),
    )


def _deprecating_key(element: Element) -> Field:
    """Return the key that deprecates an element, or that would."""
    return element.status if element.is_deprecated and not element.deprecated.is_true else element.deprecated


def _vocabulary_differences(site: Site, page: Page, original: Page) -> Iterator[Finding]:
    """Report where a translated vocabulary would publish other URIs than its original."""
    ours = page.vocabulary
    theirs = original.vocabulary
    differences = [
        _differing_value(ours.uri, theirs.uri, page, original),
        _differing_value(ours.id, theirs.id, page, original),
        _differing_value(ours.start_counter, theirs.start_counter, page, original),
    ]
    yield from filter(None, differences)
    if not has_known_concepts(site, page) or not has_known_concepts(site, original):
        return
    own_count = len(concepts_of(site, page))
    their_count = len(concepts_of(site, original))
    if own_count != their_count:
        yield _differing_count(site, page, original)
    elif finding := _concepts_with_other_uris(site, page, original, compares_anchors=not any(differences)):
        yield finding


def _differing_count(site: Site, page: Page, original: Page) -> Finding:
    own_concepts = concepts_of(site, page)
    their_concepts = concepts_of(site, original)
    field = page.vocabulary.concepts
    message = (
        f"`{field.name}` has {counted(len(own_concepts), 'concept')} here, "
        f"but {counted(len(their_concepts), 'concept')} in the original"
    )
    pairs = concept_pairs(site, page, original)
    if len(pairs) == len(own_concepts):
        found = [pair.original for pair in pairs]
        if lacking := [quoted(concept.name) for concept in their_concepts if concept not in found]:
            message += f": it lacks {listed(lacking)}"
    return Finding(
        field.span,
        message,
        help="Give it the original's concepts, in the same order. A translation changes only texts.",
        subject=field.name,
        related=Related(original.path, original.vocabulary.concepts.span, "the original"),
    )


def _concepts_with_other_uris(site: Site, page: Page, original: Page, *, compares_anchors: bool) -> Finding | None:
    """Report the first concept whose URI is not the original's, and count the rest.

    Without `compares_anchors` only a concept's own `uri` is compared, since a key that makes the others is reported.
    """
    compares_anchors = compares_anchors and has_known_anchors(site, page) and has_known_anchors(site, original)
    concepts = [concept for concept in concepts_of(site, page) if concept.has_own_uri or compares_anchors]
    their_uris = {concept.uri for concept in concepts_of(site, original)}
    pairs = {pair.translated.key: pair for pair in concept_pairs(site, page, original)}
    wrong = []
    for concept in concepts:
        pair = pairs.get(concept.key)
        if concept.uri not in their_uris or (pair and pair.original.uri != concept.uri):
            wrong.append(concept)
    if not wrong:
        return None
    first = wrong[0]
    message = f"{quoted(first.name)} has the URI {first.uri} here"
    related = Related(original.path, original.vocabulary.concepts.span, "the original")
    if pair := pairs.get(first.key):
        whose = f"{quoted(pair.original.name)}, which git shows that it translates, has" if pair.is_by_git else "it has"
        message += f", but in the original {whose} {pair.original.uri}"
        related = Related(original.path, original.head.key_span(*pair.original.key), "the original")
    else:
        message += ", which no concept of the original has"
    if len(wrong) > 1:
        message += f" (and {counted(len(wrong) - 1, 'more concept')} like it)"
    help = _how_to_keep_uri(site, page, first, is_traded=first.uri in their_uris)
    if pair and pair.is_by_git:
        help += " If it was the earlier order that was wrong, accept this in the baseline."
    return Finding(
        page.head.key_span(*first.key),
        message,
        help=help,
        subject="concepts.uri",
        related=related,
        holder=page.vocabulary.concepts.key_span[0],
    )


def _how_to_keep_uri(site: Site, page: Page, concept: Concept, *, is_traded: bool) -> str:
    if concept.has_own_uri:
        return "Give it the `uri` that it has in the original."
    if not is_numbered(site, page):
        return (
            "Its URI is made from its term. Write `value` as a map, with the original's term beside the translated one."
        )
    if is_traded:
        return "A concept's URI comes from its position: put the concepts in the original's order."
    return "Copy the concept's `uri`, and the table's options, from the original."
