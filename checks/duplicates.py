"""One label or definition for two things."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.page import Key
from isbdm_lint.relations.elements import has_own_id
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Scope, Site, derived, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.publishing import published_language
from isbdm_lint.text import comparable, quoted

_Role = Literal["label", "definition"]


class _Wording(NamedTuple):
    """What no two elements of a locale and version may share, nor two concepts of a vocabulary."""

    vocabulary: Page | None
    """None for an element."""
    language: str
    form: str


class _Holder(NamedTuple):
    """An element or a concept, and the place of its label or its definition."""

    page: Page
    key: Key
    text: str
    concept_key: Key = ()
    concept_name: str = ""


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
    for scope in _pages_by_scope(site):
        yield from _duplicate_findings(site, scope, "label")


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
    for scope in _pages_by_scope(site):
        yield from _duplicate_findings(site, scope, "definition")


@derived
def _pages_by_scope(site: Site) -> dict[Scope, list[Page]]:
    """Group the pages by locale and version, so that an edit to one group does not cost a look at all."""
    pages = defaultdict(list)
    for doc in site.docs.values():
        pages[scope_of(doc)].append(doc.page)
    return dict(pages)


@derived
def _duplicate_findings(site: Site, scope: Scope, role: _Role) -> list[Finding]:
    """Report each label or definition that an earlier element or concept of the scope has too."""
    index = _holders_by_label(site, scope) if role == "label" else _holders_by_definition(site, scope)
    findings = []
    for wording, holders in index.items():
        if len(holders) > 1:
            first, *later = sorted(holders, key=lambda holder: not has_own_id(holder.page))
            findings += [_duplicate_finding(site, holder, first, role, wording.language) for holder in later]
    return findings


def _duplicate_finding(site: Site, holder: _Holder, first: _Holder, role: _Role, language: str) -> Finding:
    page = holder.page
    is_concept = bool(holder.concept_key)
    if role == "label":
        message = f"{quoted(holder.text)} is also the label of {'another concept' if is_concept else first.page.path}"
    else:
        own_name = quoted(holder.concept_name or page.title)
        message = f"{own_name} has the same definition as {quoted(first.concept_name or first.page.title)}"
    # A locale's copy has the original's texts under its own language, and the baseline has them under the original's.
    is_in_locale = is_concept and site.docs[page.path].source.is_in_translations
    return Finding(
        page.head.span(*holder.key),
        message,
        help=f"Reword one {role} so that it says how the two differ.",
        subject=f"{language} {holder.concept_name}" if is_concept else "",
        former_subjects=(f"{site.default_locale} {holder.concept_name}",) if is_in_locale else (),
        related=Related(first.page.path, first.page.head.span(*first.key), f"the same {role}"),
        holder=page.head.key_span(*holder.concept_key)[0] if is_concept else None,
        path=page.path,
    )


@indexed(lambda site, scope: _pages_by_scope(site)[scope])
def _holders_by_label(site: Site, page: Page) -> Iterator[tuple[_Wording, _Holder]]:
    """Index each element and concept under its label."""
    return _wordings(site, page, "label")


@indexed(lambda site, scope: _pages_by_scope(site)[scope])
def _holders_by_definition(site: Site, page: Page) -> Iterator[tuple[_Wording, _Holder]]:
    """Index each element and concept under its definition."""
    return _wordings(site, page, "definition")


def _wordings(site: Site, page: Page, role: _Role) -> Iterator[tuple[_Wording, _Holder]]:
    """Yield the label or the definition of an element, or those of a vocabulary's concepts in each language."""
    if page.fault:
        return
    if page.kind == "element":
        element = page.element
        field = element.label if role == "label" else element.definition
        if form := comparable(field.text).casefold():
            language = published_language(element, site.docs[page.path].locale)
            yield _Wording(None, language, form), _Holder(page, field.key, field.text)
    elif page.kind == "vocabulary":
        for concept in concepts_of(site, page):
            fields = concept.fields_on(page)
            field = fields.term if role == "label" else fields.definition
            texts = concept.value if role == "label" else concept.definition
            for language, text in texts.items():
                key = field.inner(language).key if isinstance(field.value, dict) else field.key
                if form := comparable(text).casefold():
                    yield _Wording(page, language, form), _Holder(page, key, text, concept.key, concept.name)
