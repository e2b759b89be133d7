"""One label or definition for two things."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.page import Key
from isbdm_lint.relations.elements import has_own_id
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.element_keys import label_key, language_of
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted

_Entries = Iterator[tuple[tuple[object, str, str], tuple[Page, Key, str, str]]]


@site_rule("error")
def duplicate_label(site: Site) -> Iterator[Finding]:
    """Two elements, or two concepts of one vocabulary, with the same label in one language.

    Example tables and cataloguers name them by label alone, and cannot tell them apart. Case is ignored.

    Wrong:

        - value: score
        - value: Score

    Right:

        - value: score
        - value: vocal score
    """
    return _duplicates(site, "label")


@site_rule("warning")
def duplicate_definition(site: Site) -> Iterator[Finding]:
    """Two elements, or two concepts of one vocabulary, with the same definition in one language.

    Either they mean the same, or one was copied from the other and never reworded.

    Wrong:

        - value: score
          definition: Notated music.
        - value: part
          definition: Notated music.

    Right:

        - value: score
          definition: Notated music for all the performers.
        - value: part
          definition: Notated music for one performer.
    """
    return _duplicates(site, "definition")


def _duplicates(site: Site, what: str) -> Iterator[Finding]:
    for (_, language, _), holders in (_labels if what == "label" else _definitions)(site).items():
        if len(holders) == 1:
            continue
        (other, other_key, _, other_name), *later = sorted(holders, key=lambda holder: not has_own_id(holder[0]))
        for page, key, text, name in later:
            owner = "another concept" if other is page else other.path
            if what == "label":
                message = f"{quoted(text)} is also the label of {owner}"
            else:
                message = f"{quoted(name or page.title)} has the same definition as {quoted(other_name or other.title)}"
            related = Related(other.path, other.head.span(*other_key), f"the same {what}")
            help = f"Reword one {what} so that it says how the two differ."
            span, holder = (page.head.span(*key), page.head.key_span(*_entry(key))[0] if other is page else None)
            subject = f"{language} {name}" if other is page else ""
            yield Finding(span, message, help, subject, None, related, holder, page.path)


@indexed(lambda site: site.pages.values())
def _labels(site: Site, page: Page) -> _Entries:
    return _forms(site, page, "label")


@indexed(lambda site: site.pages.values())
def _definitions(site: Site, page: Page) -> _Entries:
    return _forms(site, page, "definition")


def _forms(site: Site, page: Page, what: str) -> _Entries:
    for group, language, text, key, name in () if page.fault else _texts(site, page, what):
        if form := comparable(text).casefold():
            yield (group, language, form), (page, key, text, name)


def _entry(key: Key) -> Key:
    """Return the key of the concept that holds a text."""
    return key[: next(place for place, step in enumerate(key) if isinstance(step, int)) + 1]


def _texts(site: Site, page: Page, what: str) -> Iterator[tuple[object, str, str, Key, str]]:
    """Yield each text with the group in which it must be unique, its language, its key and its concept's name."""
    own_doc = site.docs[page.path]
    if page.kind == "element":
        key = label_key(page.head) if what == "label" else ("RDF", "definition")
        yield scope_of(own_doc), language_of(page.head, own_doc.locale), page.head.text(*key), key, ""
    for concept in concepts_of(site, page) if page.kind == "vocabulary" else ():
        name, texts = ("value", concept.value) if what == "label" else ("definition", concept.definition)
        for language, text in texts.items():
            key = (*concept.key, name)
            is_map = isinstance(page.head.get(*key), dict)
            yield page, language, text, (*key, language) if is_map else key, concept.name
