"""Differences from many pages and formats, reduced to findings that a person can act on."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.finding import Finding, Related, Span
from isbdm_lint.rdf.differences import Difference, differences
from isbdm_lint.rdf.published import Serialization
from isbdm_lint.rdf.terms import FORMAT_NAMES, RDF, Description, Format, Term, short
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.site.pages import Page
from isbdm_lint.text import counted, listed

_MANY = 3
_JSON_NAMES = {"comment": ("description", "definition"), "prefLabel": ("label", "value")}


class Fault(Struct, frozen=True):
    page: Page
    key: Key
    description: Description
    format: Format | None
    topic: str
    """What is wrong, in a stable word or two. Faults of one topic may have one cause."""
    problem: str
    """Ends a sentence that begins with the formats."""
    help: str
    in_general: str = ""
    """The same for many resources, or nothing if it cannot be the generator's doing."""
    cause: str = ""
    among: str = ""
    """Under which topic its chances are counted, if not its own."""


class Tally:
    def __init__(self, origin: str, advice: str) -> None:
        self.origin = origin
        self.files: dict[Format, str] = {}
        """What to call the files of each format. A build has none."""
        self.former_uris: dict[str, str] = {}
        """By what URI an older baseline may name a concept."""
        self.advice = advice
        self.faults: list[Fault] = []
        self.chances: Counter[tuple[str, Format | None, str]] = Counter()
        """How many resources could have had a fault, by noun, format and topic. No topic counts them all."""

    def count(self, description: Description, format: Format | None, *topics: str) -> None:
        self.chances.update((description.noun, format, topic) for topic in topics)

    def compare(self, description: Description, pages: dict[Term, Page], page: Page, found: Serialization) -> None:
        """Compare one resource. `pages` has the page behind each value that a translation gives."""
        self.count(description, found.format, "", *{f"no {s.predicate}" for s in description.statements})
        types = (s.object for s in description.statements if s.predicate == f"{RDF}type")
        self.count(description, found.format, *(f"other {type}" for type in types))
        for difference in differences(description, found.triples[description.uri]):
            first = difference.missing[0] if difference.missing else None
            meant = [s for s in description.statements if s.predicate == difference.predicate]
            key = first.key if first else meant[0].key if meant else description.key
            source = pages.get(first.object, page) if first else page
            self.faults.append(self._fault(source, key, description, found, difference, bool(meant)))

    def _fault(
        self,
        page: Page,
        key: Key,
        description: Description,
        found: Serialization,
        difference: Difference,
        is_meant: bool,
    ) -> Fault:
        predicate = difference.predicate
        name, cause, in_general = short(predicate), "", ""
        expected, extra = (listed(str(s.object) for s in difference.missing), listed(map(str, difference.extra)))
        among = ""
        if difference.stand_in:
            topic, problem = f"no {predicate}", f"{name} {expected} is given as {short(difference.stand_in)}"
            in_general = f"have {short(difference.stand_in)} in place of {name}"
        elif expected and extra:
            topic, problem = f"other {predicate}", f"{name} should be {expected}, but is {extra}"
            if predicate == f"{RDF}type":
                among, in_general = f"other {expected}", f"of the type {expected} are given another, such as {extra}"
        elif expected:
            topic, problem = f"no {predicate}", f"{name} {expected} is missing"
            if difference.is_lost:
                in_general, cause = f"lose {name} (`{dotted(key, False)}`)", _dropped_keys(predicate, found)
        else:
            topic, problem = f"added {predicate}", f"{name} {extra} is there, but not in the front matter"
            in_general = "" if is_meant else f"gain {name}, which is not in their front matter"
        if description.noun == "concept":
            problem += f" (for <{description.uri}>)"
        return Fault(page, key, description, found.format, topic, problem, self.advice, in_general, cause, among)

    def findings(self, site_path: str, site_span: Span) -> Iterator[Finding]:
        groups = defaultdict(list)
        for fault in self.faults:
            groups[fault.description.noun, fault.format, fault.topic, fault.among, bool(fault.in_general)].append(fault)
        general: dict[tuple[str, str], list[Fault]] = defaultdict(list)
        particular = defaultdict(list)
        for (noun, format, topic, among, can_be_general), faults in groups.items():
            compared = self.chances[noun, format, ""]
            chances = self.chances[noun, format, among or topic] or compared
            if can_be_general and len(faults) >= min(_MANY, max(chances, 2)) and 2 * len(faults) > chances:
                general[noun, topic] += faults
            else:
                for fault in faults:
                    particular[fault.page.path, fault.description.uri, topic, fault.problem].append(fault)
        for faults in general.values():
            yield self._general(faults, site_path, site_span)
        for faults in particular.values():
            first = faults[0]
            message = f"In {self._where(faults)}, {first.problem}{_cause(faults)}"
            subject = self._subject(faults, first.description.uri)
            help = "Define such keys in the @context." if _cause(faults) else first.help
            former = self.former_uris.get(first.description.uri)
            former_subjects = (self._subject(faults, former),) if former else ()
            span = first.page.head.span(*first.key)
            yield Finding(span, message, help, subject, path=first.page.path, former_subjects=former_subjects)

    def _general(self, faults: list[Fault], path: str, span: Span) -> Finding:
        first, noun = faults[0], faults[0].description.noun
        number = counted(len({f.description.uri for f in faults}), noun, "vocabularies" if noun == "vocabulary" else "")
        if len({fault.description.uri for fault in faults}) == 1:
            number = f"the pages of {number}"
        examples = listed(list(dict.fromkeys(fault.page.path for fault in faults))[:3])
        help = "Mend what generates the RDF, not the pages."
        if all(fault.cause for fault in faults):
            help = "Define the key in the @context that the generator writes."
        finding = Finding(
            span,
            f"In {self._where(faults)}, {number} {first.in_general}{_cause(faults)}. Examples: {examples}",
            help if first.format else first.help,
            self._subject(faults, noun),
            related=Related(first.page.path, first.page.head.span(*first.key), f"for example, {first.problem}"),
            path=path,
        )
        if not first.among:
            return finding
        # Baselines may list this fault page by page, so it stands at the first of those pages.
        own = self._subject([f for f in faults if f.description is first.description], first.description.uri)
        at = {"path": first.page.path, "span": first.page.head.span(*first.key), "related": None}
        return replace(finding, **at, cause=finding.subject, former_subjects=(own,))

    def _where(self, faults: list[Fault]) -> str:
        formats = {fault.format for fault in faults}
        names = {format: name for format, name in FORMAT_NAMES.items() if format in formats}
        if self.files:
            return listed(f"{self.files[format]} ({name})" for format, name in names.items())
        return f"the build's {listed(names.values())}" if names else "the build"

    def _subject(self, faults: list[Fault], about: str) -> str:
        formats = ",".join(sorted({fault.format or "html" for fault in faults}))
        return f"{self.origin} {formats} {about} {faults[0].topic}"


def _cause(faults: list[Fault]) -> str:
    return next((f": {fault.cause}" for fault in faults if fault.cause), "")


def _dropped_keys(predicate: str, found: Serialization) -> str:
    """Name the undefined JSON-LD key that was meant to carry a predicate."""
    name = predicate.replace("#", "/").rpartition("/")[2]
    meant = {word.lower() for word in (name, *_JSON_NAMES.get(name, ()))}
    keys = [f'"{key}"' for key in found.undefined_keys if key.lower() in meant]
    return f"the JSON-LD key {listed(keys)} is not defined in its @context, so it is dropped" if keys else ""
