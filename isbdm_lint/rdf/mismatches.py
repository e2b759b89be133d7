"""A build, or a set of RDF files, against the graph that the front matter means."""

from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.errors import UsageError
from isbdm_lint.finding import Finding
from isbdm_lint.rdf.graph import descriptions_of, resources_of, site_graph, vocabulary_of
from isbdm_lint.rdf.meaning import entity_uri
from isbdm_lint.rdf.published import BuiltPage, Serialization, Triples
from isbdm_lint.rdf.tally import Fault, Tally
from isbdm_lint.rdf.terms import FORMAT_NAMES, Description, Format
from isbdm_lint.relations.elements import file_id
from isbdm_lint.site.concepts import as_in_baselines, concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import clipped, counted, listed

_PRINTED: tuple[Format, ...] = ("json-ld", "turtle", "xml")
_REBUILD = "Build the site again. If the difference stays, look for a `rdf-round-trip` finding on this page."
_MOST_STRANGERS = 10


def compare_build(site: Site, built: dict[str, BuiltPage]) -> Tally:
    tally = Tally("build", _REBUILD)
    _require_namespace(site, [block for page in built.values() for block in (page.blocks or {}).values()])
    for path, result in built.items():
        page = site.pages[path]
        for description in () if page.fault else descriptions_of(site, page):
            _compare_page(tally, page, description, result)
    return tally


def _require_namespace(site: Site, texts: list[Serialization]) -> None:
    """Where code computes the namespace, elements under another than ours are no fault, and cannot be compared."""
    if "namespaces.published" in site.settings.unknown:
        ours = {description.uri for _, description in site_graph(site) if description.noun == "element"}
        subjects = {subject for text in texts for subject in text.triples}
        if not ours & subjects and set(map(_last_step, ours)) & set(map(_last_step, subjects)):
            raise UsageError(
                "the elements' namespace cannot be read from the site's configuration, so they cannot be compared. "
                f"Set `published` under [namespaces] in {site.configuration.own_name}."
            )


def _last_step(uri: str) -> str:
    return uri.replace("#", "/").rpartition("/")[2]


def _compare_page(tally: Tally, page: Page, description: Description, built: BuiltPage) -> None:
    def report(format: Format | None, topic: str, problem: str, help: str = "", in_general: str = "") -> None:
        tally.faults.append(Fault(page, ("id",), description, format, topic, problem, help or _REBUILD, in_general))

    tally.count(description, None, "")
    if built.blocks is None:
        help = "Build the site again, and give --build the folder that `docusaurus build` wrote."
        report(None, "no page", f"this element's page, {built.name}, is missing", help, "have no page")
        return
    for format in _PRINTED:
        tally.count(description, format, "no block", "unreadable")
        block = built.blocks.get(format)
        if not block:
            help = "Build the site again, and check that the page shows <ElementReference>."
            report(format, "no block", f"{built.name} has no such code block", help, "have no code block")
        elif block.problem:
            in_general = f"have a code block that {block.problem}" if block.help else ""
            report(format, "unreadable", f"the code block {block.problem}", block.help, in_general)
        elif description.uri not in block.triples:
            instead = listed(f"<{s}>" for s in sorted(block.triples) if s[:2] != "_:") or "nothing with a URI"
            in_general = f"are not described under their URIs (such as <{description.uri}>)"
            report(format, "no subject", f"the code block describes {instead}, not <{description.uri}>", "", in_general)
        else:
            for name in block.invalid_names:
                report(format, "invalid", f"the code block has `{clipped(name)}`, which is no valid IRI")
            tally.compare(description, {}, page, block)
            if others := sorted(block.triples.keys() - {description.uri, _defining_vocabulary(description)}):
                report(format, "other subject", f"the code block also describes {listed(f'<{s}>' for s in others)}")


def _defining_vocabulary(description: Description) -> str:
    """Return the vocabulary that defines an element: a page may say what that is called."""
    return next(s.object.value for s in description.statements if s.predicate.endswith("isDefinedBy"))


def compare_files(site: Site, files: list[Serialization]) -> Tally:
    """Compare each format on its own, so that one cannot hide what another has lost."""
    tally = Tally("rdf", "Generate the file again, or correct the front matter.")
    _require_namespace(site, files)
    for page in (page for page, description in site_graph(site) if description.noun == "vocabulary"):
        pairs = zip(concepts_of(site, page), as_in_baselines(site, page), strict=True)
        tally.former_uris |= {now.uri: was.uri for now, was in pairs if now.uri != was.uri}
    for format in FORMAT_NAMES:
        if parsed := [file for file in files if file.format == format and not file.problem]:
            tally.files[format] = counted(len(parsed), "file") if parsed[1:] else parsed[0].name.rpartition("/")[2]
            is_whole = not any(file.problem for file in files if file.format == format)
            _compare_set(site, tally, _united(parsed), is_whole)
    return tally


def _united(files: list[Serialization]) -> Serialization:
    triples: Triples = defaultdict(set)
    for file in files:
        for subject, pairs in file.triples.items():
            triples[subject] |= pairs
    keys = tuple(dict.fromkeys(key for file in files for key in file.undefined_keys))
    return replace(files[0], triples=dict(triples), undefined_keys=keys)


def _compare_set(site: Site, tally: Tally, found: Serialization, is_whole: bool) -> None:
    # A file for one language need not carry the others.
    languages = {term.language for pairs in found.triples.values() for _, term in pairs} - {""}
    spoken = {s.object.language for _, description in site_graph(site) for s in description.statements}
    resources = resources_of(site, languages & spoken or {site.default_locale.lower()})
    members = defaultdict(list)
    for uri, resource in resources.items():
        members[vocabulary_of(site, resource)].append(uri)
    for vocabulary, uris in members.items():
        present = [uri for uri in uris if uri in found.triples]
        is_covered = is_whole and _covers(vocabulary, uris, present, found)
        for uri in uris:
            page, description, translations = resources[uri]
            if page.fault:
                continue
            if uri in found.triples:
                tally.compare(description, translations, page, found)
            elif is_covered:
                problem = f"the {description.noun} <{uri}> is missing"
                tally.faults.append(
                    Fault(page, description.key, description, found.format, "absent", problem, tally.advice)
                )


def _covers(vocabulary: str, uris: list[str], present: list[str], found: Serialization) -> bool:
    """A set covers a vocabulary if it has most of it, or declares the vocabulary itself by giving it a type."""
    forms = (vocabulary, vocabulary.rstrip("/#"))
    is_declared = any(predicate.endswith("#type") for uri in forms for predicate, _ in found.triples.get(uri, ()))
    return is_declared or 2 * len(present) > len(uris)


def file_findings(site: Site, files: list[Serialization]) -> Iterator[Finding]:
    """Yield what is wrong with the files themselves, at those files."""
    namespaces, graph = site.settings.namespaces, site_graph(site)
    schemes = [description.uri.removesuffix("#") + "#" for _, description in graph if description.noun == "vocabulary"]
    ours = (namespaces.elements, namespaces.reference, *schemes)
    known = {description.uri for _, description in graph} | set(ours)
    known |= {entity_uri(entity, namespaces) for entity in site.settings.entities}
    for page in site.pages.values():
        if page.head.fault and page.kind == "element":
            known |= {
                namespaces.elements + p + file_id(page) for p in (namespaces.property_prefix, namespaces.class_prefix)
            }
    for file in files:
        kind = FORMAT_NAMES[file.format]
        strangers = sorted(subject for subject in file.triples.keys() - known if subject.startswith(ours))
        strangers = [subject for subject in strangers if subject not in file.invalid_names]
        for name in file.invalid_names:
            at = max(file.text.find(name), 0)
            message = f"This {kind} has `{clipped(name)}`, which other programs drop or alter"
            help = 'An IRI or a language tag cannot hold a space or any of <>"{}|^`\\. Remove or percent-encode it.'
            span = (at, at + len(name) * (name in file.text))
            yield Finding(span, message, help, f"rdf <{name}>", path=file.name)
        if file.problem:
            help = file.help or "Mend the file, or what generates it."
            yield Finding((0, 0), f"This {kind} {file.problem}", help, "rdf unreadable", path=file.name)
        elif not strangers and not known & file.triples.keys():
            dropped = listed(f'"{key}"' for key in file.undefined_keys)
            help = (
                f"Its @context does not define {dropped}."
                if dropped
                else "Check the file's namespace against --show-settings."
            )
            yield Finding(
                (0, 0), f"This {kind} describes nothing that the site defines", help, "rdf foreign", path=file.name
            )
        groups = [strangers] if len(strangers) > _MOST_STRANGERS else [[subject] for subject in strangers]
        for group in groups:
            at = max(file.text.find(group[0]), file.text.find(_last_step(group[0])), 0)
            what = f"<{group[0]}>" + (f" and {counted(len(group) - 1, 'other subject')}" if group[1:] else "")
            help = f"Add the page, or remove the subject. Elements are published under {namespaces.elements}."
            yield Finding(
                (at, at), f"This {kind} describes {what}, which no page defines", help, f"rdf {what}", path=file.name
            )
