"""What each row of a table describes: one of the site's resources, or why it cannot be compared with any."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from isbdm_lint.rdf.coverage import is_in_doubt
from isbdm_lint.rdf.graph import Resource, vocabulary_of
from isbdm_lint.rdf.terms import DCTERMS, RDFS, SKOS
from isbdm_lint.reading.sheets import SheetRow
from isbdm_lint.sheets.columns import DEFINITIONS, LABELS
from isbdm_lint.sheets.guarding import is_error_value
from isbdm_lint.sheets.names import ResourceNames, prefix_of
from isbdm_lint.sheets.tables import SheetTable
from isbdm_lint.site.pages import Page
from isbdm_lint.text import folded, is_invisible

Outcome = Literal[
    "described", "continued", "repeated", "too long", "error", "ambiguous", "faulty page", "unknown", "foreign",
    "passed over",
]  # fmt: skip
"""Only the first two are compared. A row that is `continued` shares a merged id with the one above it. One that is
`foreign` is of another standard, and one that is `passed over` is of something that no front matter describes."""

_REGISTRY_STATUS = re.compile(r"(?:^|/)RegStatus[:/](\d+)$", re.I)
"""The Open Metadata Registry adds a row for each status that a vocabulary uses."""
_LABEL_PREDICATES = (f"{RDFS}label", f"{SKOS}prefLabel", f"{DCTERMS}title")
_FEWEST_BARE_IDS = 3
"""With fewer rows than this, other labels under the site's ids are no sign of another standard."""


class RowMatch(NamedTuple):
    table: SheetTable
    row: SheetRow
    id: str
    """As it reads, without any invisible character."""
    outcome: Outcome
    resources: list[Resource]
    """All that the id may mean."""
    first_row: SheetRow | None = None
    """The earlier row that it continues or repeats."""
    faulty_page: Page | None = None


def registry_status(name: str) -> str:
    """Return the number of one of the Open Metadata Registry's statuses, or an empty text for any other name."""
    status = _REGISTRY_STATUS.search(name)
    return status[1] if status else ""


def match_rows(table: SheetTable, names: ResourceNames) -> list[RowMatch]:
    """Tell what each row describes. Titles and remarks are left out."""
    matches = list(_matches_by_id(table, names))
    foreign_prefixes = _foreign_prefixes(matches, names)
    first_rows: dict[str, SheetRow] = {}
    for index, match in enumerate(matches):
        if match.outcome in ("error", "passed over", "too long"):
            continue
        page = _faulty_page_of(match, names)
        if _is_foreign(match, foreign_prefixes, names):
            matches[index] = match._replace(outcome="foreign")
        elif page:
            matches[index] = match._replace(outcome="faulty page", faulty_page=page)
        elif match.outcome == "described":
            first = first_rows.setdefault(match.resources[0].uri, match.row)
            if first is not match.row:
                outcome: Outcome = "continued" if table.continues(match.row, first) else "repeated"
                matches[index] = match._replace(outcome=outcome, first_row=first)
    return matches


def _matches_by_id(table: SheetTable, names: ResourceNames) -> Iterator[RowMatch]:
    """Match each row on its own, as if every prefix were the site's."""
    width = len(table.head.cells)
    for row in table.rows:
        id = "".join(character for character in table.id_of(row) if not is_invisible(character)).strip()
        resources = _narrowed(names.subjects(id), table, row, names)
        if _is_remark(table, row, names_a_resource=bool(resources)):
            continue
        outcome: Outcome
        if any(row.cells[width:]):
            outcome = "too long"
        elif is_error_value(id):
            outcome = "error"
        elif registry_status(id) or (not resources and names.has_no_page(id)):
            outcome = "passed over"
            resources = []
        elif len(resources) > 1:
            outcome = "ambiguous"
        else:
            outcome = "described" if resources else "unknown"
        yield RowMatch(table, row, id=id, outcome=outcome, resources=resources)


def _is_remark(table: SheetTable, row: SheetRow, names_a_resource: bool) -> bool:
    """Whether a row is a title or a remark. Above the headers every row is, unless it has a known id and more."""
    if row.number < table.head.number:
        texts = set(row.cells) - {""}
        return not names_a_resource or len(texts) == 1
    return not names_a_resource and table.is_heading(row)


def _narrowed(resources: list[Resource], table: SheetTable, row: SheetRow, names: ResourceNames) -> list[Resource]:
    """Where an id may mean several resources, keep those that the row's other cells speak for."""
    if len(resources) < 2:
        return resources
    filled = [(column.name, row.cell(place)) for place, column in table.header.columns.items() if row.cell(place)]
    own_prefix = {prefix_of(table.id_of(row))}
    schemes = {names.referent(cell, "vocabulary", own_prefix) for name, cell in filled if name == "skos:inScheme"}
    is_concept = bool(schemes) or any(name == "skos:prefLabel" for name, _ in filled)
    noun = "concept" if is_concept else "element"
    likely = [resource for resource in resources if resource.noun == noun] or resources
    in_scheme = [resource for resource in likely if vocabulary_of(names.site, resource) in schemes]
    return in_scheme or likely


def _is_whole_uri(match: RowMatch) -> bool:
    return "://" in match.id


def _is_foreign(match: RowMatch, foreign_prefixes: set[str], names: ResourceNames) -> bool:
    if _is_whole_uri(match):
        return not match.resources and not names.is_in_own_namespace(match.id.strip("<>"))
    return bool(match.id) and prefix_of(match.id) in foreign_prefixes


def _foreign_prefixes(matches: list[RowMatch], names: ResourceNames) -> set[str]:
    """Return the prefixes whose rows are of another standard. The empty one stands for bare ids.

    A sheet declares no prefixes, and IFLA's standards have the same numbers. So the rows' labels decide.
    """
    by_prefix = defaultdict(list)
    for match in matches:
        prefix = prefix_of(match.id)
        is_known = bool(prefix) and prefix in names.prefixes
        if match.id and not is_known and not _is_whole_uri(match) and match.outcome not in ("passed over", "error"):
            by_prefix[prefix].append(match)
    return {prefix for prefix, own in by_prefix.items() if _are_of_another_standard(own, names)}


def _are_of_another_standard(matches: list[RowMatch], names: ResourceNames) -> bool:
    """Whether fewer than a third of the rows' labels are like those of the resources that their ids would mean."""
    has_prefix = bool(prefix_of(matches[0].id))
    if not has_prefix and len(matches) < _FEWEST_BARE_IDS:
        return False
    labelled = [match for match in matches if match.resources and _labels_in(match)]
    if not labelled:
        return has_prefix and not any(match.resources or _faulty_page_of(match, names) for match in matches)
    alike = [match for match in labelled if _is_like_its_resource(match)]
    return 3 * len(alike) < len(labelled)


def _labels_in(match: RowMatch) -> list[str]:
    """Return a row's labels in the languages that its resources have."""
    languages = {"", *(language for resource in match.resources for language in resource.languages)}
    labels = []
    for place, column in match.table.header.columns.items():
        cell = match.row.cell(place)
        if column.name in LABELS and column.language in languages and cell and not is_error_value(cell):
            labels.append(cell)
    return labels


def _is_like_its_resource(match: RowMatch) -> bool:
    """Whether more than its number shows a row to be ours: its vocabulary's id, its definition or its label."""
    if "#" in match.id:
        return True
    columns = match.table.header.columns
    definitions = {folded(match.row.cell(place)) for place, column in columns.items() if column.name in DEFINITIONS}
    for resource in match.resources:
        if any(folded(statement.object.value) in definitions for statement in resource.description.statements):
            return True
    return _has_like_label(match)


def _has_like_label(match: RowMatch) -> bool:
    """Whether a row's label is its resource's, or near enough to be an older wording of it."""
    for resource in match.resources:
        for statement in resource.description.statements:
            if statement.predicate not in _LABEL_PREDICATES:
                continue
            ours = folded(statement.object.value[:200])
            for label in _labels_in(match):
                if SequenceMatcher(a=ours, b=folded(label[:200])).ratio() >= 0.7:
                    return True
    return False


def _faulty_page_of(match: RowMatch, names: ResourceNames) -> Page | None:
    """Return the page that a row is about, if that is one of those that cannot be compared."""
    if not match.resources:
        return names.faulty_pages.named_by(match.id)
    resource = match.resources[0]
    if len(match.resources) == 1 and is_in_doubt(resource.page, resource.description):
        return resource.page
    return None
