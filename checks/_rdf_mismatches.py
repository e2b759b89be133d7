"""For `rdf-mismatch`: a build, or a set of RDF files, against the graph that the front matter means."""

from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.errors import UsageError
from isbdm_lint.finding import Finding, Span
from isbdm_lint.rdf.coverage import (
    FaultyPages,
    expected_resources,
    has_elements_elsewhere,
    is_in_doubt,
    known_subjects,
    own_namespaces,
    united,
)
from isbdm_lint.rdf.graph import Resource, descriptions_of, site_graph
from isbdm_lint.rdf.published import BLANK_NODE, BuiltPage, Serialization
from isbdm_lint.rdf.terms import FORMAT_NAMES, RDFS, Description, Format, last_step
from isbdm_lint.site.concepts import as_in_baselines, concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.text import clipped, counted, listed

from ._rdf_tally import Mismatch, Tally, Wording
from ._uncompared import uncompared_page

_PRINTED: tuple[Format, ...] = ("json-ld", "turtle", "xml")
_MOST_LISTED = 10
"""More subjects than this that no page defines are one finding."""


def build_findings(site: Site, built: dict[str, BuiltPage]) -> Iterator[Finding]:
    """Compare the code blocks of each element's built page with its front matter."""
    advice = "Build the site again. If the difference stays, look for a `rdf-round-trip` finding on this page."
    tally = Tally("build", advice)
    _require_namespace(site, [block for page in built.values() if page.blocks for block in page.blocks.values()])
    for path, built_page in built.items():
        page = site.pages[path]
        descriptions = descriptions_of(site, page)
        if descriptions:
            _compare_built_page(tally, Resource(page, descriptions[0]), built_page)
        else:
            yield uncompared_page(site, page, f"The build's {built_page.name}", option="build")
    yield from tally.findings(site.configuration.path)


def _require_namespace(site: Site, texts: list[Serialization]) -> None:
    """Raise a UsageError if the elements cannot be compared, because code computes their namespace."""
    if "namespaces.published" in site.settings.unknown and has_elements_elsewhere(site, texts):
        raise UsageError(
            "the elements' namespace cannot be read from the site's configuration, so they cannot be compared. "
            f"Set `published` under [namespaces] in {site.configuration.own_name}."
        )


def _note(tally: Tally, resource: Resource, format: Format | None, wording: Wording) -> None:
    """Note a mismatch of a resource as a whole."""
    description = resource.description
    mismatch = Mismatch(resource.page, description.key, description=description, format=format, wording=wording)
    tally.mismatches.append(mismatch)


def _compare_built_page(tally: Tally, element: Resource, built: BuiltPage) -> None:
    """Note in the tally how the RDF on an element's built page differs from its front matter."""
    description = element.description
    tally.count_chance(description, None)
    if built.blocks is None:
        problem = f"this element's page, {built.name}, is missing"
        help = "Build the site again, and give --build the folder that `docusaurus build` wrote."
        _note(tally, element, None, Wording("no page", problem, help=help, in_general="have no page"))
        return
    for format in _PRINTED:
        tally.count_chance(description, format, "no block")
        tally.count_chance(description, format, "unreadable")
        block = built.blocks.get(format)
        if obstacle := _obstacle(block, element.uri, built.name):
            _note(tally, element, format, obstacle)
        elif block:
            _compare_block(tally, element, block)


def _obstacle(block: Serialization | None, uri: str, page_name: str) -> Wording | None:
    """Say why a code block cannot be compared with an element, if it cannot."""
    if not block:
        help = "Build the site again, and check that the page shows <ElementReference>."
        return Wording("no block", f"{page_name} has no such code block", help=help, in_general="have no code block")
    if block.problem:
        in_general = f"have a code block that {block.problem}" if block.help else ""
        return Wording("unreadable", f"the code block {block.problem}", help=block.help, in_general=in_general)
    if uri not in block.triples:
        instead = listed(f"<{subject}>" for subject in sorted(block.triples) if subject != BLANK_NODE)
        problem = f"the code block describes {instead or 'nothing with a URI'}, not <{uri}>"
        return Wording("no subject", problem, in_general=f"are not described under their URIs (such as <{uri}>)")
    return None


def _compare_block(tally: Tally, element: Resource, block: Serialization) -> None:
    for name in block.invalid_names:
        problem = f"the code block has `{clipped(name)}`, which is no valid IRI"
        _note(tally, element, block.format, Wording("invalid", problem))
    tally.compare(element, block)
    others = sorted(block.triples.keys() - {element.uri, _defining_vocabulary(element.description)})
    if others:
        problem = f"the code block also describes {listed(f'<{subject}>' for subject in others)}"
        _note(tally, element, block.format, Wording("other subject", problem))


def _defining_vocabulary(description: Description) -> str:
    """Return the vocabulary that defines an element: a page may say what that is called."""
    return description.statements_of(f"{RDFS}isDefinedBy")[0].object.value


def file_findings(site: Site, files: list[Serialization]) -> Iterator[Finding]:
    """Compare RDF files with the site: each format on its own, so that one cannot hide what another has lost."""
    _require_namespace(site, files)
    tally = Tally("rdf", "Generate the file again, or correct the front matter.")
    _note_former_uris(site, tally)
    for format in FORMAT_NAMES:
        _compare_format(site, tally, [file for file in files if file.format == format])
    yield from tally.findings(site.configuration.path)
    known = known_subjects(site)
    for file in files:
        yield from _invalid_names(file)
        yield from _unknown_subjects(site, file, known)
    yield from _nothing_compared(site, files, known)


def _note_former_uris(site: Site, tally: Tally) -> None:
    """Note the URIs that older baselines have for concepts, so that their entries still hold."""
    for page, description in site_graph(site):
        if description.noun == "vocabulary":
            for concept, former in zip(concepts_of(site, page), as_in_baselines(site, page), strict=True):
                if former.uri and former.uri != concept.uri:
                    tally.former_uris[concept.uri].append(former.uri)


def _compare_format(site: Site, tally: Tally, files: list[Serialization]) -> None:
    """Compare the files of one format, as if they were one. If one of them does not parse, nothing is missing."""
    parsed = [file for file in files if not file.problem]
    if not parsed:
        return
    found = united(parsed)
    tally.files[found.format] = counted(len(parsed), "file") if len(parsed) > 1 else found.name.rpartition("/")[2]
    for resource in expected_resources(site, found.triples):
        if is_in_doubt(resource.page, resource.description):
            continue
        if resource.uri in found.triples:
            tally.compare(resource, found)
        elif len(parsed) == len(files):
            _note(tally, resource, found.format, Wording("absent", f"the {resource.noun} <{resource.uri}> is missing"))


def _invalid_names(file: Serialization) -> Iterator[Finding]:
    """Report the names in an RDF file that are no valid IRIs."""
    for name in file.invalid_names:
        start = file.text.find(name)
        yield Finding(
            (start, start + len(name)) if start >= 0 else (0, 0),
            f"This {FORMAT_NAMES[file.format]} has `{clipped(name)}`, which other programs drop or alter",
            help='An IRI or a language tag cannot hold a space or any of <>"{}|^`\\. Remove or percent-encode it.',
            subject=f"rdf <{name}>",
            path=file.name,
        )


def _unknown_subjects(site: Site, file: Serialization, known: set[str]) -> Iterator[Finding]:
    """Yield the subjects in the site's namespaces that no page defines, or whose page cannot be compared."""
    namespaces = own_namespaces(site)
    faulty_pages = FaultyPages(site)
    defined = {description.uri for page, description in site_graph(site) if not is_in_doubt(page, description)}
    by_faulty_page = defaultdict(list)
    unknown = []
    for subject in sorted(file.triples.keys() - defined - set(file.invalid_names)):
        if page := faulty_pages.named_by(subject):
            by_faulty_page[page].append(subject)
        elif subject not in known and subject.startswith(namespaces):
            unknown.append(subject)
    for page, subjects in by_faulty_page.items():
        finding = uncompared_page(site, page, f"<{subjects[0]}> in this {FORMAT_NAMES[file.format]}", option="rdf")
        former_subjects = (f"rdf <{subjects[0]}>",)
        yield replace(finding, path=file.name, span=_find(file, subjects[0]), former_subjects=former_subjects)
    if len(unknown) > _MOST_LISTED:
        yield _subjects_without_page(site, file, unknown)
    else:
        yield from (_subjects_without_page(site, file, [subject]) for subject in unknown)


def _nothing_compared(site: Site, files: list[Serialization], known: set[str]) -> Iterator[Finding]:
    """Yield the files that cannot be read, or have none of the site's resources.

    A file that only declares the element set or the entities is in order beside others that describe something.
    """
    namespaces = own_namespaces(site)
    faulty_pages = FaultyPages(site)
    declarations = known - {description.uri for _, description in site_graph(site)}

    def own_subjects(file: Serialization) -> set[str]:
        return {
            subject
            for subject in file.triples.keys() - set(file.invalid_names)
            if subject in known or subject.startswith(namespaces) or faulty_pages.named_by(subject)
        }

    describes_something = any(own_subjects(file) - declarations for file in files)
    for file in files:
        this_file = f"This {FORMAT_NAMES[file.format]}"
        if file.problem:
            help = file.help or "Mend the file, or what generates it."
            yield Finding((0, 0), f"{this_file} {file.problem}", help=help, subject="rdf unreadable", path=file.name)
        elif not own_subjects(file) or not describes_something:
            help = "Check the file's namespace against --show-settings."
            if file.undefined_keys:
                dropped = listed(f'"{key}"' for key in file.undefined_keys)
                help = f"Its @context does not define {dropped}."
            message = f"{this_file} describes no element or concept that the site defines"
            yield Finding((0, 0), message, help=help, subject="rdf foreign", path=file.name)


def _find(file: Serialization, subject: str) -> Span:
    """Return the place where a file seems to name a subject, in full or after a prefix."""
    start = max(file.text.find(subject), file.text.find(last_step(subject)), 0)
    return start, start


def _subjects_without_page(site: Site, file: Serialization, subjects: list[str]) -> Finding:
    first = subjects[0]
    what = f"<{first}>"
    if len(subjects) > 1:
        what += f" and {counted(len(subjects) - 1, 'other subject')}"
    return Finding(
        _find(file, first),
        f"This {FORMAT_NAMES[file.format]} describes {what}, which no page defines",
        help=f"Add the page, or remove the subject. Elements are published under {site.settings.namespaces.elements}.",
        subject=f"rdf {what}",
        path=file.name,
    )
