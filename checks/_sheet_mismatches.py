"""Spreadsheets against the site: which rows are there, missing or of no page."""

from collections import Counter
from collections.abc import Iterator

from isbdm_lint.finding import Finding
from isbdm_lint.rdf.graph import resources_of, undescribed, vocabulary_of
from isbdm_lint.reading.sheets import SheetRow
from isbdm_lint.relations.elements import file_id
from isbdm_lint.sheets.cells import cell_findings
from isbdm_lint.sheets.names import ResourceNames, local_part
from isbdm_lint.sheets.rows import Sheet
from isbdm_lint.sheets.workbooks import Workbook
from isbdm_lint.site.model import Site
from isbdm_lint.text import counted, listed, quoted

_MOST_STRANGERS = 10


def sheet_findings(site: Site, books: list[Workbook]) -> Iterator[Finding]:
    names = ResourceNames(site, resources_of(site))
    present: set[str] = set()
    for book in books:
        if book.problem:
            yield Finding((0, 0), f"This sheet {book.problem}", book.help, "rdf unreadable", path=book.name)
        for table in book.tables:
            yield from _table_findings(Sheet(site, names, book, table), present)
    if not any(book.problem for book in books):
        yield from _absent(site, names, present, listed(book.name.rpartition("/")[2] for book in books))


def _absent(site: Site, names: ResourceNames, present: set[str], where: str) -> Iterator[Finding]:
    """A row is missing only from sheets that have most of its vocabulary."""
    members = {uri: vocabulary_of(site, r) for uri, r in names.resources.items() if r.noun != "vocabulary"}
    sizes, found = Counter(members.values()), Counter(members[uri] for uri in present if uri in members)
    for uri, vocabulary in members.items():
        page = names.resources[uri].page
        description = names.resources[uri].description
        if uri not in present and 2 * found[vocabulary] > sizes[vocabulary] and not page.fault:
            message = f"In {where}, no row describes this {description.noun} (<{uri}>)"
            span = page.head.span(*description.key)
            yield Finding(span, message, "Add its row to the sheet.", f"rdf sheet {uri} absent", path=page.path)


def _table_findings(sheet: Sheet, present: set[str]) -> Iterator[Finding]:
    """Compare a table's rows, and add to `present` what they describe. If that is in doubt, none is missing."""
    rows: dict[str, SheetRow] = {}
    strangers, ambiguous, width = [], [], len(sheet.table.head.cells)
    unread = {file_id(page) for page in undescribed(sheet.site)}
    for row in sheet.table.rows:
        uris, name = sheet.subjects(row), sheet.id_of(row)
        present.update(uris)
        if any(row.cells[width:]):
            help = "Put each cell that holds the separator in quotation marks, or add the missing header."
            yield sheet.fault(row, "has more cells than there are headers", help, f"long {name}")
        elif len(uris) > 1:
            ambiguous.append(row)
        elif uris and uris[0] in rows:
            message = f"describes {quoted(name)} again, after row {rows[uris[0]].number}"
            yield sheet.fault(row, message, "Merge the two rows.", f"twice {name}")
        elif uris:
            rows[uris[0]] = row
            yield from cell_findings(sheet, uris[0], row)
        elif not sheet.is_heading(row) and not unread & {local_part(name), local_part(name)[1:]}:
            strangers.append(row)
    if ambiguous:
        present.update(sheet.names.resources)
        row = ambiguous[0]
        meanings = listed((f"<{uri}>" for uri in sheet.subjects(row)), "or", 3)
        message = f"has the id {quoted(sheet.id_of(row))}, which may mean {meanings}{_more(ambiguous)}"
        yield sheet.fault(row, message, "Write the whole URI, or add a column `skos:inScheme`.", "ambiguous")
    for group in [strangers] if len(strangers) > _MOST_STRANGERS else [[row] for row in strangers]:
        name = sheet.id_of(group[0])
        message = f"describes {quoted(name)}, which no page defines" if name else "has no URI or id"
        help = "Add the page, correct the id, or delete the row."
        yield sheet.fault(group[0], message + _more(group), help, f"stranger {name}")
    for place, (_, language) in sheet.table.header.columns.items():
        if language not in sheet.names.languages and any(row.cell(place) for row in sheet.table.rows):
            message = f"has the header {quoted(sheet.table.head.cell(place))}, but no page has a text in that language"
            yield sheet.fault(sheet.table.head, message, "Add the translations, or delete the column.", f"@{language}")
    if not sheet.table.rows:
        yield sheet.fault(sheet.table.head, "has the headers, but no row follows it", "Add the rows.", "empty")


def _more(rows: list[SheetRow]) -> str:
    return f"; likewise {counted(len(rows) - 1, 'more row')}" if rows[1:] else ""
