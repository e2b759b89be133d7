"""What became of a term that a vocabulary no longer has, says git."""

from typing import NamedTuple

from isbdm_lint.history.revisions import ConceptTerm
from isbdm_lint.site.copies import whole_past
from isbdm_lint.site.model import Site, derived
from isbdm_lint.site.pages import Page
from isbdm_lint.text import folded


class NewTerm(NamedTuple):
    text: str
    is_sure: bool
    """Whether it is the same concept in other words. If not, it has only taken the old one's position."""


@derived
def lost_terms(site: Site, vocabulary: Page) -> dict[str, NewTerm | None]:
    """Map each term that a vocabulary has lost at some step to the one that took its place, if any did."""
    past = whole_past(site, vocabulary)
    lost: dict[str, NewTerm | None] = {}
    for step in reversed(past.steps if past else []):
        if not step.before:
            continue
        gone = _only_in(step.before.terms, step.after.terms)
        new = _only_in(step.after.terms, step.before.terms)
        successors = {old.text: _successor(old, gone, new) for old in gone}
        # A term that took another's place may be reworded in its turn.
        for earlier, between in lost.items():
            if between and between.text in successors:
                latest = successors[between.text]
                lost[earlier] = latest and NewTerm(latest.text, is_sure=latest.is_sure and between.is_sure)
        lost |= successors
    return lost


def _only_in(terms: tuple[ConceptTerm, ...], others: tuple[ConceptTerm, ...]) -> list[ConceptTerm]:
    texts = {other.text for other in others}
    return [term for term in terms if term.text not in texts]


def _successor(old: ConceptTerm, gone: list[ConceptTerm], new: list[ConceptTerm]) -> NewTerm | None:
    """Return which of the terms that one step has added stands for one that it has taken away."""
    if sum(term.text == old.text for term in gone) > 1:
        return None  # Two concepts or two languages shared it.
    candidates = [term for term in new if term.language == old.language]
    same_definition = [term for term in candidates if old.definition and term.definition == old.definition]
    if len(same_definition) == 1:
        return NewTerm(same_definition[0].text, is_sure=True)
    for term in candidates:
        if term.position == old.position:
            return NewTerm(term.text, is_sure=_are_defined_alike(old, term))
    return None


def _are_defined_alike(old: ConceptTerm, new: ConceptTerm) -> bool:
    """Whether two definitions share most of their words, leaving out those of the terms themselves."""
    own_words = set(folded(f"{old.text} {new.text}").split())
    old_words = set(folded(old.definition).split()) - own_words
    new_words = set(folded(new.definition).split()) - own_words
    return 3 * len(old_words & new_words) >= 2 * len(old_words | new_words)
