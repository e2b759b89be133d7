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


class Difference(Struct, frozen=True):
    predicate: str
    missing: list[Statement]
    extra: list[Term]
    is_lost: bool
    """Whether the predicate has no value at all."""
    stand_in: str = ""
    """The predicate under which the missing values are given instead."""


def differences(description: Description, triples: Iterable[tuple[str, Term]]) -> Iterator[Difference]:
    expected: dict[str, list[Statement]] = defaultdict(list)
    found: dict[str, set[Term]] = defaultdict(set)
    for statement in description.statements:
        expected[statement.predicate].append(statement)
    for predicate, term in triples:
        # To say that an element is not deprecated is to say nothing.
        if (predicate, term.value) != (f"{OWL}deprecated", "false"):
            found[_SYNONYMS[description.noun].get(predicate, predicate)].add(term)
    above, wrong = f"{RDFS}subClassOf", f"{RDFS}subPropertyOf"
    if above in expected and above not in found and found.get(wrong) == {s.object for s in expected[above]}:
        del found[wrong]
        yield Difference(above, expected.pop(above), [], True, wrong)
    for predicate in dict.fromkeys([*expected, *sorted(found)]):
        missing = [statement for statement in expected[predicate] if statement.object not in found[predicate]]
        extra = sorted(found[predicate] - {statement.object for statement in expected[predicate]})
        if missing or extra:
            yield Difference(predicate, missing, extra, not found[predicate])
