"""For `rdf-mismatch`: differences from many pages and formats, reduced to findings that a person can act on."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.finding import Finding, Related, Span
from isbdm_lint.rdf.differences import Difference, differences
from isbdm_lint.rdf.graph import Resource
from isbdm_lint.rdf.published import Serialization
from isbdm_lint.rdf.terms import FORMAT_NAMES, RDF, Description, Format, last_step, shown_uri
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.site.pages import Page
from isbdm_lint.text import counted, listed

from ._contrast import from_near_difference, unseen_difference

_JSON_NAMES = {"comment": ("description", "definition"), "prefLabel": ("label", "value")}
"""Keys that JSON-LD may use for a predicate, besides its own name."""
FEWEST_UNTRANSLATED = 3
"""From this many resources on, texts in a language that their pages lack are one finding."""


class Wording(Struct, frozen=True):
    """What to say of a mismatch."""

    topic: str
    """What is wrong, in a word or two that baselines store. Mismatches of one topic may have one cause."""
    problem: str
    """Ends a sentence that begins with the formats."""
    help: str = ""
    """Empty for the tally's own advice."""
    in_general: str = ""
    """The problem for many resources, or nothing if it cannot be the generator's doing."""
    cause: str = ""
    among: str = ""
    """Under which topic its chances are counted, if not its own."""
    languages: tuple[str, ...] = ()
    """Those of the added texts, where all that is wrong is that the page is not translated into them."""


class Mismatch(Struct, frozen=True):
    """One thing that is wrong with one resource, in one format or with its whole built page."""

    page: Page
    key: Key
    description: Description
    format: Format | None
    wording: Wording

    @property
    def span(self) -> Span:
        return self.page.head.span(*self.key)


class Tally:
    """Gathers the mismatches of a build or of a set of files, and tells the generator's from those of single pages."""

    def __init__(self, option: str, advice: str) -> None:
        self.option = option
        """`build` or `rdf`."""
        self.advice = advice
        self.files: dict[Format, str] = {}
        """What to call the files of each format. A build has none."""
        self.former_uris: dict[str, list[str]] = defaultdict(list)
        """By what URIs older baselines may name a concept."""
        self.mismatches: list[Mismatch] = []
        self._chances: Counter[tuple[str, Format | None, str]] = Counter()
        """How many resources could have had a mismatch, by noun, format and topic. No topic counts them all."""

    def count_chance(self, description: Description, format: Format | None, topic: str = "") -> None:
        """Note that a resource was looked at for one topic, or at all."""
        self._chances[description.noun, format, topic] += 1

    def compare(self, resource: Resource, found: Serialization) -> None:
        """Note each way in which a text's triples for a resource differ from the front matter."""
        description = resource.description
        self.count_chance(description, found.format)
        for predicate in {statement.predicate for statement in description.statements}:
            self.count_chance(description, found.format, f"no {predicate}")
        for statement in description.statements_of(f"{RDF}type"):
            self.count_chance(description, found.format, f"other {statement.object}")
        for difference in differences(description, found.triples[description.uri]):
            page, key = _place_of(difference, resource)
            wording = _word_difference(difference, description, key, found)
            languages = sorted({term.language for term in difference.extra})
            if not difference.missing and all(map(resource.lacks_language, languages)):
                wording = replace(wording, languages=tuple(languages))
            if description.noun == "concept":
                wording = replace(wording, problem=f"{wording.problem} (for <{description.uri}>)")
            self.mismatches.append(Mismatch(page, key, description=description, format=found.format, wording=wording))

    def findings(self, configuration_path: str) -> Iterator[Finding]:
        """Yield one finding for each fault of the generator, and one for each other fault in all its formats."""
        mismatches = self.mismatches
        untranslated = [mismatch for mismatch in mismatches if mismatch.wording.languages]
        if len({mismatch.description.uri for mismatch in untranslated}) >= FEWEST_UNTRANSLATED:
            yield self._untranslated_finding(untranslated, configuration_path)
            mismatches = [mismatch for mismatch in mismatches if not mismatch.wording.languages]
        alike = defaultdict(list)
        for mismatch in mismatches:
            wording = mismatch.wording
            kind = (wording.topic, wording.among, bool(wording.in_general))
            alike[mismatch.description.noun, mismatch.format, kind].append(mismatch)
        general: dict[tuple[str, str], list[Mismatch]] = defaultdict(list)
        particular = []
        for group in alike.values():
            if self._is_general(group):
                general[group[0].description.noun, group[0].wording.topic] += group
            else:
                particular += group
        for group in general.values():
            yield replace(self._general_finding(group, configuration_path), stands_for=self._on_pages(group))
        yield from self._particular_findings(particular)

    def _is_general(self, group: list[Mismatch]) -> bool:
        """Whether a mismatch is on most of the resources that could have it: at least three, or both of two."""
        first = group[0]
        if not first.wording.in_general:
            return False
        noun = first.description.noun
        topic = first.wording.among or first.wording.topic
        chances = self._chances[noun, first.format, topic] or self._chances[noun, first.format, ""]
        least = 2 if chances <= 2 else 3
        return len(group) >= least and 2 * len(group) > chances

    def _particular_findings(self, mismatches: list[Mismatch]) -> list[Finding]:
        """Make a finding at its page of each mismatch, and join those that differ only in their format."""
        groups = defaultdict(list)
        for mismatch in mismatches:
            wording = mismatch.wording
            groups[mismatch.page.path, mismatch.description.uri, wording.topic, wording.problem].append(mismatch)
        return [self._particular_finding(group) for group in groups.values()]

    def _on_pages(self, mismatches: list[Mismatch]) -> tuple[tuple[str, str], ...]:
        """Return the path and the subject that each mismatch would have as a finding of its own."""
        return tuple((finding.path, finding.subject) for finding in self._particular_findings(mismatches))

    def _untranslated_finding(self, group: list[Mismatch], configuration_path: str) -> Finding:
        """Report at once all texts that are in languages into which their pages are not translated."""
        first = group[0]
        tags = sorted({f"@{language}" for mismatch in group for language in mismatch.wording.languages})
        number = len({mismatch.description.uri for mismatch in group})
        return Finding(
            (0, 0),
            f"In {self._sources_in_words(group)}, {number:,} resources have texts in {listed(tags)}, "
            "into which their pages are not translated",
            help="Add the translations, or compare a file without those languages.",
            subject=f"{self.option} {' '.join(tags)}",
            related=Related(first.page.path, first.span, f"for example, {first.wording.problem}"),
            path=configuration_path,
            stands_for=self._on_pages(group),
        )

    def _particular_finding(self, group: list[Mismatch]) -> Finding:
        first = group[0]
        uri = first.description.uri
        cause = _cause(group)
        help = first.wording.help or self.advice
        if cause:
            help = "Define such keys in the @context."
        return Finding(
            first.span,
            f"In {self._sources_in_words(group)}, {first.wording.problem}{cause}",
            help=help,
            subject=self._baseline_subject(group, uri),
            path=first.page.path,
            former_subjects=tuple(self._baseline_subject(group, former) for former in self.former_uris[uri]),
        )

    def _general_finding(self, group: list[Mismatch], configuration_path: str) -> Finding:
        first = group[0]
        if not first.format:
            help = first.wording.help
        elif all(mismatch.wording.cause for mismatch in group):
            help = "Define the key in the @context that the generator writes."
        else:
            help = "Mend what generates the RDF, not the pages."
        paths = list(dict.fromkeys(mismatch.page.path for mismatch in group))
        problem = f"{_how_many(group)} {first.wording.in_general}{_cause(group)}"
        message = f"In {self._sources_in_words(group)}, {problem}. Examples: {listed(paths[:3])}"
        subject = self._baseline_subject(group, first.description.noun)
        if not first.wording.among:
            example = Related(first.page.path, first.span, f"for example, {first.wording.problem}")
            return Finding((0, 0), message, help=help, subject=subject, related=example, path=configuration_path)
        # Baselines may list this fault page by page, so it stands at the first of those pages.
        on_first_page = [mismatch for mismatch in group if mismatch.description is first.description]
        return Finding(
            first.span,
            message,
            help=help,
            subject=subject,
            path=first.page.path,
            cause=subject,
            former_subjects=(self._baseline_subject(on_first_page, first.description.uri),),
        )

    def _sources_in_words(self, group: list[Mismatch]) -> str:
        """Name the files, or the formats of the build, in which the mismatches were found."""
        formats = {mismatch.format for mismatch in group}
        names = {format: name for format, name in FORMAT_NAMES.items() if format in formats}
        if self.files:
            return listed(f"{self.files[format]} ({name})" for format, name in names.items())
        return f"the build's {listed(names.values())}" if names else "the build"

    def _baseline_subject(self, group: list[Mismatch], about: str) -> str:
        formats = ",".join(sorted({mismatch.format or "html" for mismatch in group}))
        return f"{self.option} {formats} {about} {group[0].wording.topic}"


def _place_of(difference: Difference, resource: Resource) -> tuple[Page, Key]:
    """Return the front matter to point at: the value that is missing, or else the nearest to an added one."""
    if difference.missing:
        return resource.page_of(difference.missing[0]), difference.missing[0].key
    meant = resource.description.statements_of(difference.predicate)
    return resource.page, meant[0].key if meant else resource.description.key


def _word_difference(difference: Difference, description: Description, key: Key, found: Serialization) -> Wording:
    predicate = difference.predicate
    name = shown_uri(predicate)
    missing = listed(str(statement.object) for statement in difference.missing)
    extra = listed(str(term) for term in difference.extra)
    if difference.stand_in:
        stand_in = shown_uri(difference.stand_in)
        problem = f"{name} {missing} is given as {stand_in}"
        return Wording(f"no {predicate}", problem, in_general=f"have {stand_in} in place of {name}")
    if missing and extra:
        wording = Wording(f"other {predicate}", f"{name} {_should_be(difference)}")
        if predicate != f"{RDF}type":
            return wording
        in_general = f"of the type {missing} are given another, such as {extra}"
        return replace(wording, in_general=in_general, among=f"other {missing}")
    if missing:
        wording = Wording(f"no {predicate}", f"{name} {missing} is missing")
        if not difference.is_lost:
            return wording
        in_general = f"lose {name} (`{dotted(key, with_positions=False)}`)"
        return replace(wording, in_general=in_general, cause=_dropped_keys(predicate, found))
    wording = Wording(f"added {predicate}", f"{name} {extra} is there, but not in the front matter")
    if description.statements_of(predicate):
        return wording
    return replace(wording, in_general=f"gain {name}, which is not in their front matter")


def _should_be(difference: Difference) -> str:
    """Say what a predicate should be and what it is, in such a way that the two do not read the same."""
    expected = [statement.object for statement in difference.missing]
    found = difference.extra
    remark = unseen_difference(found[0].value, expected[0].value)
    if str(found[0]) == str(expected[0]):
        found_end, expected_end = from_near_difference(found[0].value, expected[0].value)
        found = [replace(found[0], value=found_end)]
        expected = [replace(expected[0], value=expected_end)]
    return f"should be {listed(map(str, expected))}, but is {listed(map(str, found))}{remark}"


def _how_many(group: list[Mismatch]) -> str:
    """Count the resources, as the subject of a verb in the plural."""
    noun = group[0].description.noun
    number = len({mismatch.description.uri for mismatch in group})
    if number == 1:
        return f"the pages of 1 {noun}"
    return counted(number, noun, "vocabularies" if noun == "vocabulary" else "")


def _cause(group: list[Mismatch]) -> str:
    """Return the first cause that is known, as the end of a message."""
    for mismatch in group:
        if mismatch.wording.cause:
            return f": {mismatch.wording.cause}"
    return ""


def _dropped_keys(predicate: str, found: Serialization) -> str:
    """Name the undefined JSON-LD key that was meant to carry a predicate."""
    name = last_step(predicate)
    meant = {word.lower() for word in (name, *_JSON_NAMES.get(name, ()))}
    keys = [f'"{key}"' for key in found.undefined_keys if key.lower() in meant]
    return f"the JSON-LD key {listed(keys)} is not defined in its @context, so it is dropped" if keys else ""
