"""What has changed in the front matter of an element or a vocabulary."""

from collections.abc import Callable, Hashable, Iterator

from msgspec.structs import replace

from isbdm_lint.changes.model import Change, Form
from isbdm_lint.changes.pairing import pair_by
from isbdm_lint.reading.page import dotted
from isbdm_lint.reading.records import CONCEPT_URI_KEY, DEFINITION_KEY, SCOPE_NOTE_KEY, TERM_KEY, Element, Field
from isbdm_lint.site.concept_files import NOTES
from isbdm_lint.site.concepts import Concept, by_language
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, tidy

Relatives = Callable[[Field], dict[str, str]]
"""Gives the elements that a key names: the title of each, under something that outlasts a rename."""

_NOTES_IN_WORDS: dict[str, tuple[str, Form]] = {
    "altLabel": ("Alternative label", "value"),
    "notation": ("Notation", "value"),
    "example": ("Example", "wording"),
    "changeNote": ("Change note", "wording"),
    "historyNote": ("History note", "wording"),
    "editorialNote": ("Editorial note", "wording"),
}


def _change_of_field(subject: Change, field: str, in_words: str, form: Form) -> Change:
    return replace(subject, field=field, field_in_words=in_words, form=form)


def _change_if_texts_differ(about: Change, old: str, new: str) -> Iterator[Change]:
    if comparable(old) != comparable(new):
        yield replace(about, old=tidy(old), new=tidy(new))


def _field_changes(subject: Change, old: Field, new: Field, in_words: str, form: Form = "value") -> Iterator[Change]:
    return _change_if_texts_differ(_change_of_field(subject, new.name, in_words, form), old.text, new.text)


def _changes_by_language(about: Change, old: dict[str, str], new: dict[str, str]) -> Iterator[Change]:
    for language in new | old:
        yield from _change_if_texts_differ(
            replace(about, language=language), old.get(language, ""), new.get(language, "")
        )


def title_changes(subject: Change, old: Page, new: Page) -> Iterator[Change]:
    """Compare the title that Docusaurus shows for a page."""
    return _change_if_texts_differ(
        _change_of_field(subject, new.element.title.name, "Title", "name"), old.title, new.title
    )


def element_text_changes(subject: Change, old_page: Page, new_page: Page) -> Iterator[Change]:
    """Compare what a translator translates: an element's title, label, definition and scope note."""
    old = old_page.element
    new = new_page.element
    yield from title_changes(subject, old_page, new_page)
    if _has_other_label(old_page) or _has_other_label(new_page):
        yield from _field_changes(subject, old.own_label, new.own_label, "RDF label", "wording")
    yield from _field_changes(subject, old.definition, new.definition, "Definition", "wording")
    yield from _field_changes(subject, old.scope_note, new.scope_note, "Scope note", "wording")


def _has_other_label(page: Page) -> bool:
    return page.element.own_label.text not in ("", page.title)


def element_value_changes(subject: Change, old: Element, new: Element) -> Iterator[Change]:
    """Compare the single values that say what an element is, such as its number and its range."""
    yield from _field_changes(subject, old.id, new.id, "Number")
    yield from _field_changes(subject, old.uri, new.uri, "URI")
    yield from _field_changes(subject, old.type, new.type, "Type")
    yield from _field_changes(subject, old.domain, new.domain, "Domain")
    yield from _field_changes(subject, old.range, new.range, "Range")
    yield from _field_changes(subject, old.is_defined_by, new.is_defined_by, "Defining vocabulary")


def relation_changes(
    subject: Change, old: Element, new: Element, *, old_relatives: Relatives, new_relatives: Relatives
) -> Iterator[Change]:
    """Compare the other elements that an element names. Its sub-types are left to their own pages."""
    relations: list[tuple[Field, Field, str, Form]] = [
        (old.super_types, new.super_types, "Super-type", "hierarchy"),
        (old.sub_property_of, new.sub_property_of, "Printed super-type", "value"),
        (old.inverse_of, new.inverse_of, "Inverse", "value"),
        (old.equivalent_property, new.equivalent_property, "Equivalent property", "value"),
    ]
    for old_field, new_field, in_words, form in relations:
        before = old_relatives(old_field)
        after = new_relatives(new_field)
        if before.keys() != after.keys():
            about = _change_of_field(subject, new_field.name, in_words, form)
            yield replace(about, old="; ".join(before.values()), new="; ".join(after.values()))


def status_changes(subject: Change, old: Element, new: Element) -> Iterator[Change]:
    """Compare an element's status. A deprecation is one change, with all the keys that go with it."""
    if old.is_deprecated != new.is_deprecated:
        about = _change_of_field(subject, new.deprecated.name, "Deprecation", "deprecation")
        yield replace(about, old=str(old.is_deprecated).lower(), new=str(new.is_deprecated).lower())
        return
    about = _change_of_field(subject, new.status.name, "Status", "value")
    yield from _change_if_texts_differ(about, old.status.text or "Published", new.status.text or "Published")
    yield from _field_changes(subject, old.deprecated_in_version, new.deprecated_in_version, "Version of deprecation")
    yield from _field_changes(
        subject, old.will_be_removed_in_version, new.will_be_removed_in_version, "Version of removal"
    )


def vocabulary_changes(subject: Change, old_page: Page, new_page: Page) -> Iterator[Change]:
    """Compare what a vocabulary says of itself, apart from its concepts."""
    old = old_page.vocabulary
    new = new_page.vocabulary
    texts: list[tuple[Field, Field, str, Form]] = [
        (old.title, new.title, "Title", "name"),
        (old.description, new.description, "Description", "wording"),
        (old.scope_note, new.scope_note, "Scope note", "wording"),
    ]
    for old_field, new_field, in_words, form in texts:
        before = by_language(old_field.value, subject.language)
        after = by_language(new_field.value, subject.language)
        yield from _changes_by_language(_change_of_field(subject, new_field.name, in_words, form), before, after)
    if not subject.is_translation:
        yield from _field_changes(subject, old.uri, new.uri, "URI")
        yield from _field_changes(subject, old.id, new.id, "Vocabulary id")


def concept_changes(vocabulary: Change, old: list[Concept], new: list[Concept]) -> Iterator[Change]:
    """Compare a vocabulary's concepts."""
    # Texts come before positions, so that an insertion is one change and not a renaming of all that follows.
    traits: list[Callable[[Concept], Hashable]] = [
        lambda concept: concept.has_own_uri and concept.uri,
        lambda concept: comparable(concept.name),
        lambda concept: comparable(_first_definition(concept)),
        lambda concept: not concept.has_own_uri and concept.uri and concept.anchor,
    ]
    for before, after in pair_by(old, new, traits):
        concept = after or before
        assert concept
        subject = replace(vocabulary, noun="concept", uri=concept.uri, label=tidy(concept.name))
        if before and after:
            yield from _changes_to_concept(subject, before, after)
        else:
            yield replace(subject, change="added" if after else "removed", definition=tidy(_first_definition(concept)))


def _first_definition(concept: Concept) -> str:
    return next(iter(concept.definition.values()), "")


def _changes_to_concept(subject: Change, old: Concept, new: Concept) -> Iterator[Change]:
    def change_of_key(name: str, in_words: str, form: Form) -> Change:
        return _change_of_field(subject, dotted((*new.key, name), with_positions=False), in_words, form)

    yield from _changes_by_language(change_of_key(TERM_KEY, "Value", "name"), old.value, new.value)
    for name, in_words in ((DEFINITION_KEY, "Definition"), (SCOPE_NOTE_KEY, "Scope note")):
        yield from _changes_by_language(change_of_key(name, in_words, "wording"), old.in_full(name), new.in_full(name))
    if old.notes != new.notes:
        for name in NOTES:
            yield from _changes_by_language(
                change_of_key(name, *_NOTES_IN_WORDS[name]), notes_by_language(old, name), notes_by_language(new, name)
            )
    if (old.has_own_uri or new.has_own_uri) and not subject.is_translation:
        yield from _change_if_texts_differ(change_of_key(CONCEPT_URI_KEY, "URI", "value"), old.uri, new.uri)


def notes_by_language(concept: Concept, name: str) -> dict[str, str]:
    """Return a concept's notes of one kind, as one text for each language. Their order does not count."""
    texts: dict[str, list[str]] = {}
    for key, language, text in sorted(concept.notes):
        if key == name:
            texts.setdefault(language, []).append(text)
    return {language: "; ".join(notes) for language, notes in texts.items()}
