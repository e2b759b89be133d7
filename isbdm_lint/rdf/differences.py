"""One resource's triples against what its front matter means."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from msgspec import Struct

from isbdm_lint.rdf.terms import DCTERMS, OWL, RDFS, SKOS, Description, Statement, Term

_SYNONYMS = {
    "element": {f"{SKOS}definition": f"{RDFS}comment"},
    "concept": {f"{RDFS}comment": f"{SKOS}definition"},
    "vocabulary": {
        f"{RDFS}label": f"{DCTERMS}title",
        f"{SKOS}prefLabel": f"{DCTERMS}title",
        f"{RDFS}comment": f"{DCTERMS}description",
    },
}
_SUB_CLASS = f"{RDFS}subClassOf"
_SUB_PROPERTY = f"{RDFS}subPropertyOf"


class Difference(Struct, frozen=True):
    """How the values of one predicate differ from those that are meant."""

    predicate: str
    missing: list[Statement]
    extra: list[Term]
    is_lost: bool
    """Whether the predicate has no value at all."""
    stand_in: str = ""
    """The predicate under which the missing values are given instead."""


def differences(description: Description, triples: Iterable[tuple[str, Term]]) -> Iterator[Difference]:
    """Compare a resource's predicates and objects with what its front matter means."""
    expected: dict[str, list[Statement]] = defaultdict(list)
    for statement in description.statements:
        expected[statement.predicate].append(statement)
    found: dict[str, set[Term]] = defaultdict(set)
    synonyms = _SYNONYMS[description.noun]
    for predicate, term in triples:
        # To say that an element is not deprecated is to say nothing.
        if (predicate, term.value) != (f"{OWL}deprecated", "false"):
            found[synonyms.get(predicate, predicate)].add(term)

    lacks_super_classes = _SUB_CLASS in expected and _SUB_CLASS not in found
    if lacks_super_classes and found.get(_SUB_PROPERTY) == _objects(expected[_SUB_CLASS]):
        del found[_SUB_PROPERTY]
        yield Difference(_SUB_CLASS, missing=expected.pop(_SUB_CLASS), extra=[], is_lost=True, stand_in=_SUB_PROPERTY)

    for predicate in dict.fromkeys([*expected, *sorted(found)]):
        missing = [statement for statement in expected[predicate] if statement.object not in found[predicate]]
        extra = sorted(found[predicate] - _objects(expected[predicate]))
        if missing or extra:
            yield Difference(predicate, missing=missing, extra=extra, is_lost=not found[predicate])


def _objects(statements: list[Statement]) -> set[Term]:
    return {statement.object for statement in statements}
