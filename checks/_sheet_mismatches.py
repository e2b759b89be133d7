"""For `rdf-mismatch`: A differing cell is reported at its page, the rest at the sheet."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Finding, Related
from isbdm_lint.rdf.graph import languages_of, vocabulary_of
from isbdm_lint.reading.sheets import SheetRow, column_name
from isbdm_lint.sheets.cells import CellDifference, SheetCell, cell_differences
from isbdm_lint.sheets.columns import LABELS, REFERENCES
from isbdm_lint.sheets.guarding import is_error_value
from isbdm_lint.sheets.names import ResourceNames, prefix_of
from isbdm_lint.sheets.rows import Outcome, RowMatch, match_rows
from isbdm_lint.sheets.tables import NO_STORED_VALUE, SheetTable, Workbook, Worksheet
from isbdm_lint.sheets.workbooks import HEADER_HELP
from isbdm_lint.site.model import Site
from isbdm_lint.text import clipped, counted, is_invisible, listed, named_character, quoted

from ._contrast import from_near_difference, unseen_difference
from ._rdf_tally import FEWEST_UNTRANSLATED
from ._uncompared import uncompared_page

_MOST_LISTED = 10
"""More rows than this that no page defines are one finding."""


def sheet_findings(site: Site, books: list[Workbook]) -> Iterator[Finding]:
    """Compare each spreadsheet's rows with their pages, and then look for the pages that have no row in any."""
    names = ResourceNames(site)
    all_matches = []
    for book in books:
        if book.problem:
            message = f"This sheet {book.problem}"
            yield Finding((0, 0), message, help=book.help, subject="rdf unreadable", path=book.name)
            continue
        matches = {table: match_rows(table, names) for table in book.tables}
        yield from _WorkbookFindings(book, names).of(matches)
        all_matches += [match for own in matches.values() for match in own]
    is_whole = not any(book.problem for book in books)
    if is_whole and not any(match.outcome in ("ambiguous", "error") for match in all_matches):
        yield from _absent_rows(names, all_matches, listed(book.file_name for book in books))


def _absent_rows(names: ResourceNames, matches: list[RowMatch], file_names: str) -> Iterator[Finding]:
    """Yield the elements and concepts that have no row, in sheets that have most of their vocabulary."""
    present = {resource.uri for match in matches if match.outcome != "foreign" for resource in match.resources}
    members = [resource for resource in names.resources.values() if resource.noun != "vocabulary"]
    vocabularies = {resource.uri: vocabulary_of(names.site, resource) for resource in members}
    sizes = Counter(vocabularies.values())
    found = Counter(vocabulary for uri, vocabulary in vocabularies.items() if uri in present)
    for resource in members:
        vocabulary = vocabularies[resource.uri]
        has_most = 2 * found[vocabulary] > sizes[vocabulary]
        if has_most and resource.uri not in present and not resource.page.fault:
            yield Finding(
                resource.page.head.span(*resource.description.key),
                f"In {file_names}, no row describes this {resource.noun} (<{resource.uri}>)",
                help="Add its row to the sheet.",
                subject=f"rdf sheet {resource.uri} absent",
                path=resource.page.path,
            )


class _WorkbookFindings:
    """Words what is wrong in one spreadsheet's file."""

    def __init__(self, book: Workbook, names: ResourceNames) -> None:
        self.book = book
        self.names = names
        self.site = names.site

    def of(self, matches: dict[SheetTable, list[RowMatch]]) -> Iterator[Finding]:
        """Yield every finding about the workbook, given what each of its rows was matched with."""
        foreign = []
        differences = []
        for table, own in matches.items():
            foreign += _with_outcome(own, "foreign")
            is_of_another_standard = {match.outcome for match in own} - {"passed over"} == {"foreign"}
            if not is_of_another_standard:
                yield from self._header_faults(table)
                yield from self._row_faults(table, own)
                differences += cell_differences(own, self.names)
        if foreign:
            yield self._another_standard(foreign)
        yield from self._cell_findings(differences)
        for worksheet in self.book.other_worksheets:
            if head := worksheet.head_without_ids():
                message = f"{_row_name(worksheet, head)} has no header for the ids, so its rows were not compared"
                yield self._finding((head.start, head.start), message, HEADER_HELP, f"no ids {worksheet.title}")

    def _finding(self, span: tuple[int, int], message: str, help: str, topic: str) -> Finding:
        """Make a finding at the sheet. Its message may begin with a row's name, in lower case."""
        sentence = message[0].upper() + message[1:]
        return Finding(span, sentence, help=help, subject=f"rdf sheet {topic}", path=self.book.name)

    def _finding_at_cell(self, cell: SheetCell, problem: str, help: str, topic: str) -> Finding:
        """Make a finding whose message is the name of a cell's row, and then the problem."""
        message = f"{_row_name(cell.table.worksheet, cell.row)} {problem}"
        return self._finding(self.book.span(cell.row, cell.column), message, help, topic)

    def _at_rows(self, matches: list[RowMatch], problem: str, help: str, topic: str) -> Finding:
        """Make one finding at the id of the first of some rows that have the same problem."""
        return self._finding_at_cell(_id_cell(matches[0]), problem + _mention_of_more_rows(len(matches)), help, topic)

    def _header_faults(self, table: SheetTable) -> Iterator[Finding]:
        for place, header in enumerate(table.head.cells):
            cell = SheetCell(table, table.head, place)
            if is_error_value(header):
                yield self._error_cells([cell])
            elif meant := table.header.misspelt.get(place):
                yield self._finding_at_cell(
                    cell,
                    f"has the unknown header {quoted(header)}, so column {column_name(place)} was not compared",
                    help=f"Did you mean `{meant}`? A language follows after `@`, and a position in square brackets.",
                    topic=f"header {header}",
                )

    def _row_faults(self, table: SheetTable, matches: list[RowMatch]) -> Iterator[Finding]:
        """Yield what keeps rows from being compared."""
        if all(match.outcome == "passed over" for match in matches):
            head = SheetCell(table, table.head, table.header.ids[0])
            follows = "no row of an element or a concept follows it" if table.rows else "no row follows it"
            yield self._finding_at_cell(head, f"has the headers, but {follows}", help="Add the rows.", topic="empty")
        for match in _with_outcome(matches, "too long"):
            help = "Put each cell that holds the separator in quotation marks, or add the missing header."
            yield self._at_rows([match], "has more cells than there are headers", help, f"long {match.id}")
        for match in _with_outcome(matches, "repeated"):
            assert match.first_row
            problem = f"describes {quoted(match.id)} again, after row {match.first_row.number}"
            yield self._at_rows([match], problem, "Merge the two rows.", f"twice {match.id}")
        if errors := _with_outcome(matches, "error"):
            yield self._error_cells([_id_cell(match) for match in errors])
        if ambiguous := _with_outcome(matches, "ambiguous"):
            meanings = listed((f"<{resource.uri}>" for resource in ambiguous[0].resources), "or", most=3)
            problem = f"has the id {quoted(ambiguous[0].id)}, which may mean {meanings}"
            help = "Write the whole URI, or add a column `skos:inScheme`."
            yield self._at_rows(ambiguous, problem, help, "ambiguous")
        yield from self._invisible_characters(matches)
        yield from self._faulty_pages(matches)
        yield from self._unknown_rows(matches)

    def _invisible_characters(self, matches: list[RowMatch]) -> Iterator[Finding]:
        for match in matches:
            written = _id_cell(match).text
            invisible = [character for character in written if is_invisible(character)]
            if invisible and match.outcome != "foreign":
                problem = f"has an invisible character, {named_character(invisible[0])}, in the id {quoted(match.id)}"
                finding = self._at_rows([match], problem, "Type the id again.", f"invisible {match.id}")
                yield replace(finding, former_subjects=(f"rdf sheet stranger {written}",))

    def _faulty_pages(self, matches: list[RowMatch]) -> Iterator[Finding]:
        by_page = defaultdict(list)
        for match in matches:
            if match.faulty_page:
                by_page[match.faulty_page].append(match)
        for page, own in by_page.items():
            first = own[0]
            row = _row_name(first.table.worksheet, first.row)
            what = f"{row[0].upper()}{row[1:]} ({quoted(first.id)})"
            if len(own) > 1:
                what += f", like {counted(len(own) - 1, 'more row')},"
            finding = uncompared_page(self.site, page, what, option="rdf")
            span = self.book.span(first.row, _id_cell(first).column)
            yield replace(finding, path=self.book.name, span=span, former_subjects=(f"rdf sheet stranger {first.id}",))

    def _unknown_rows(self, matches: list[RowMatch]) -> Iterator[Finding]:
        unknown = _with_outcome(matches, "unknown")
        has_known = any(match.resources for match in matches)
        if len(unknown) > _MOST_LISTED or (unknown and not has_known):
            groups = [unknown]
        else:
            groups = [[match] for match in unknown]
        for group in groups:
            id = group[0].id
            problem = f"describes {quoted(id)}, which no page defines" if id else "has no URI or id"
            if strange := _letter_of_another_script(id):
                problem += f": it has {named_character(strange)}"
            help = "Add the page, or publish it if it is a draft. Or else correct the id, or delete the row."
            yield self._at_rows(group, problem, help, f"stranger {id}")

    def _another_standard(self, matches: list[RowMatch]) -> Finding:
        id = matches[0].id
        help = "Compare such rows with the site of their own standard."
        if "://" in id:
            problem = f"describes {quoted(id)}, which is in none of this site's namespaces"
            help += f" Here, elements are published under {self.site.settings.namespaces.elements}."
        elif prefix := prefix_of(id):
            problem = f"describes {quoted(id)}, which seems to be of another standard"
            help += f" If `{prefix}:` stands for this one, set `prefix` under [namespaces]."
        else:
            problem = f"describes {quoted(id)}, but seems to be of another standard, as few labels are like the pages'"
            help += (
                " If they are of this one, write whole URIs, or give the labels' language after `@` in their header."
            )
        finding = self._at_rows(matches, problem, help, f"stranger {id}")
        as_if_ours = [match._replace(outcome="described") for match in matches if len(match.resources) == 1]
        differences = cell_differences(as_if_ours, self.names)
        labels = [difference for difference in differences if difference.column.name in LABELS and difference.in_page]
        return replace(finding, stands_for=_on_pages(labels))

    def _cell_findings(self, differences: list[CellDifference]) -> Iterator[Finding]:
        errors = defaultdict(list)
        untranslated = defaultdict(list)
        for difference in differences:
            cell = difference.cell
            language = difference.column.language
            if is_error_value(cell.text):
                errors[cell.table, cell.column, cell.text == NO_STORED_VALUE].append(difference)
            elif difference.resource.lacks_language(language):
                untranslated[language].append(difference)
            else:
                yield self._finding_at_page(difference)
        for group in errors.values():
            finding = self._error_cells([difference.cell for difference in group])
            yield replace(finding, stands_for=_on_pages(group))
        for language, group in untranslated.items():
            yield from self._untranslated(language, group)

    def _error_cells(self, cells: list[SheetCell]) -> Finding:
        """Make one finding for the cells of a column that hold no value to compare."""
        first = cells[0]
        if first.text == NO_STORED_VALUE:
            content = "a formula with no stored value"
            help = "Open the workbook in Excel or LibreOffice, which works out its formulas, and save it."
        else:
            content = f"the error {first.text}"
            help = "Mend the formula, or type the value in its place."
        problem = f"has {content} in {_column_name(first)}, so that was not compared{_mention_of_more_rows(len(cells))}"
        return self._finding_at_cell(first, problem, help, f"error {first.header}")

    def _untranslated(self, language: str, differences: list[CellDifference]) -> Iterator[Finding]:
        """Yield the texts in a language that their pages lack. A few, on a site that has it, are at those pages."""
        first = differences[0].cell
        pages = len({difference.resource.uri for difference in differences})
        if language not in languages_of(self.site):
            lack = "no page has a text in that language"
        elif pages >= FEWEST_UNTRANSLATED:
            lack = f"the pages of {counted(pages, 'row')} are not translated into that language"
        else:
            yield from map(self._finding_at_page, differences)
            return
        finding = self._finding_at_cell(
            first._replace(row=first.table.head),
            f"has the header {quoted(first.header)}, but {lack}",
            help="Add the translations, or delete the columns in that language.",
            topic=f"@{language}",
        )
        yield replace(finding, stands_for=_on_pages(differences))

    def _finding_at_page(self, difference: CellDifference) -> Finding:
        cell = difference.cell
        cell_name = f"{_row_name(cell.table.worksheet, cell.row)}, {_column_name(cell)}"
        theirs, ours, remark = self._both_sides(difference)
        content = f"has {theirs}" if theirs else "is empty"
        return Finding(
            difference.page.head.span(*difference.key),
            f"In {self.book.file_name}, {cell_name} {content}, but the page has {ours or 'none'}{remark}",
            help="Correct the page or the sheet, whichever is out of date.",
            subject=_baseline_subject(difference),
            related=Related(self.book.name, self.book.span(cell.row, cell.column), cell_name),
            path=difference.page.path,
        )

    def _both_sides(self, difference: CellDifference) -> tuple[str, str, str]:
        """Return the sheet's and the page's values as a message shows them, and a remark if they look the same."""
        is_reference = difference.column.name in REFERENCES
        show = self.names.shown if is_reference else quoted
        all_theirs = listed(map(show, difference.in_sheet))
        all_ours = listed(map(show, difference.in_page))
        only_theirs = [value for value in difference.in_sheet if value not in difference.in_page]
        only_ours = [value for value in difference.in_page if value not in difference.in_sheet]
        if not only_theirs or not only_ours:
            return all_theirs, all_ours, ""
        theirs = only_theirs[0]
        ours = only_ours[0]
        is_one_text = not is_reference and len(difference.in_sheet) == len(difference.in_page) == 1
        read_the_same = show(theirs) == show(ours) or all_theirs == all_ours
        if not is_one_text and not read_the_same:
            return all_theirs, all_ours, unseen_difference(show(theirs), show(ours))
        theirs, ours = from_near_difference(theirs, ours)
        return quoted(theirs), quoted(ours), unseen_difference(theirs, ours)


def _with_outcome(matches: list[RowMatch], outcome: Outcome) -> list[RowMatch]:
    return [match for match in matches if match.outcome == outcome]


def _id_cell(match: RowMatch) -> SheetCell:
    return SheetCell(match.table, match.row, match.table.id_column(match.row))


def _row_name(worksheet: Worksheet, row: SheetRow) -> str:
    if not worksheet.title:
        return f"row {row.number}"
    kind = "hidden worksheet" if worksheet.is_hidden else "worksheet"
    return f"{kind} {quoted(worksheet.title)}, row {row.number}"


def _column_name(cell: SheetCell) -> str:
    name = f"column {column_name(cell.column)}"
    return name if cell.row is cell.table.head else f"{name} ({clipped(cell.header, 60)})"


def _mention_of_more_rows(rows: int) -> str:
    return f"; likewise {counted(rows - 1, 'more row')}" if rows > 1 else ""


def _letter_of_another_script(id: str) -> str:
    """Return the one character of an id that is not ASCII, if there is just one: it may look like one that is."""
    others = [character for character in id if not character.isascii()]
    return others[0] if len(others) == 1 else ""


def _baseline_subject(difference: CellDifference) -> str:
    column = difference.column
    return f"rdf sheet {difference.resource.uri} {column.name} {column.language}".strip()


def _on_pages(differences: list[CellDifference]) -> tuple[tuple[str, str], ...]:
    """Return the path and the subject that each difference would have as a finding of its own."""
    return tuple((difference.page.path, _baseline_subject(difference)) for difference in differences)
