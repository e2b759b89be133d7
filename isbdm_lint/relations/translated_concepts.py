"""Which of the original's concepts each concept of a translated vocabulary is. Its position alone does not say."""

from collections import defaultdict
from typing import NamedTuple

from isbdm_lint.history.lineage import Step
from isbdm_lint.site.concepts import Concept, concepts_of
from isbdm_lint.site.copies import whole_past
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import Past
from isbdm_lint.text import comparable, folded


class ConceptPair(NamedTuple):
    translated: Concept
    original: Concept
    is_by_git: bool
    """False where the two still share a text."""


def concept_pairs(site: Site, page: Page, original: Page) -> list[ConceptPair]:
    """Pair a translation's concepts with the original's, as far as their texts or git show which is which."""
    originals = concepts_of(site, original)
    by_text = defaultdict(list)
    for concept in originals:
        for text in _texts(concept):
            by_text[text].append(concept)
    by_term = {comparable(concept.name): concept for concept in originals}
    translated_from = _terms_translated(site, page, original)
    pairs = []
    for concept in concepts_of(site, page):
        sharing = [by_text[text][0] for text in _texts(concept) if len(by_text[text]) == 1]
        by_git = by_term.get(translated_from.get(comparable(concept.name), ""))
        if sharing:
            # Where its texts point to several concepts, the one with its URI has the benefit of the doubt.
            with_its_uri = [other for other in sharing if other.uri == concept.uri]
            pairs.append(ConceptPair(concept, (with_its_uri or sharing)[0], is_by_git=False))
        elif by_git:
            pairs.append(ConceptPair(concept, by_git, is_by_git=True))
    return pairs


def _texts(concept: Concept) -> list[tuple[str, str]]:
    """Return the texts by which a concept may be known again, each with what it is. The surest comes first.

    Case and accents are left out, since they are all that differs between "video" and "Vidéo".
    """
    by_role = {"definition": concept.definition, "scope note": concept.scope_note, "term": concept.value}
    return [(role, folded(text) or text) for role, texts in by_role.items() for text in texts.values()]


def _terms_translated(site: Site, page: Page, original: Page) -> dict[str, str]:
    """Map each term of a translation to the original's present term that it stands for, by their steps in git."""
    own_past = whole_past(site, page)
    original_past = whole_past(site, original)
    if not own_past or not original_past or own_past.repository != original_past.repository:
        return {}
    # A revision lists a concept's terms in all its languages, and then does not show positions.
    if len(own_past.now.concepts) != len(concepts_of(site, page)):
        return {}
    today = _present_terms(original_past)
    meanings: dict[str, str] = {}
    for step in reversed(own_past.steps):
        terms = step.after.concepts
        in_original = _terms_at(original_past, step.age)
        before = step.before.concepts if step.before else ()
        known = {term: meanings.get(term) or today.get(term, "") for term in terms}
        for term, former_term in _kept_definitions(step).items():
            meaning = meanings.get(former_term, "")
            if not known[term] and meaning not in known.values():
                known[term] = meaning
        for position, term in enumerate(terms):
            if known[term]:
                continue
            # A new term stands for the one that it replaces, or else for the original's at its position.
            if len(before) == len(terms) and before[position] not in terms:
                meaning = meanings.get(before[position], "")
            elif len(in_original) == len(terms):
                meaning = today.get(in_original[position], "")
            else:
                meaning = ""
            if meaning not in known.values():
                known[term] = meaning
        meanings = known
    return meanings


def _kept_definitions(step: Step) -> dict[str, str]:
    """Map each term after a step to the one term that had its definition before."""
    holders = defaultdict(list)
    for term in step.before.terms if step.before else ():
        if term.definition:
            holders[term.definition].append(term.text)
    return {term.text: holders[term.definition][0] for term in step.after.terms if len(holders[term.definition]) == 1}


def _present_terms(past: Past) -> dict[str, str]:
    """Map each term that a vocabulary has or had to the one that it has become."""
    today = {term: term for term in past.now.concepts}
    for step in past.steps:
        before = step.before.concepts if step.before else ()
        after = step.after.concepts
        if len(before) != len(after):
            continue
        for old, new in zip(before, after, strict=True):
            if old not in after and new not in before and new in today:
                today.setdefault(old, today[new])
    return today


def _terms_at(past: Past, age: int) -> tuple[str, ...]:
    """Return the terms that a vocabulary had once the step of an age was made."""
    for step in past.steps:
        if step.age >= age:
            return step.after.concepts
    oldest = past.steps[-1].before
    return oldest.concepts if oldest else ()
