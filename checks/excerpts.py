"""Excerpts of the full examples."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.labels.titles import elements_titled
from isbdm_lint.reading.page import PropertyTable, Written
from isbdm_lint.relations.excerpts import (
    ELLIPSIS,
    ExampleStatement,
    is_about,
    is_excerpt,
    statements_of,
    value_likeness,
    without_quotes,
)
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted

_SAME_VALUE = 0.7
"""Above this likeness, a row of the example is taken for the excerpt's own."""


@page_rule("warning")
def excerpt_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A row of a `Property` table that the full example cited right below it does not have.

    One of the two has changed since the row was copied, and either may be right. An ellipsis in the row stands for
    any text.

    Wrong, where the example says "tablature":

        | has notation form | "tabulature" |

        *[Full example: <InLink href="/docs/fullex/fx1">Airs for the lute</InLink>.]*

    Right: the same value in both.
    """
    if not page.body.tables:
        return
    cited = _links_to_examples(site, page)
    for table in page.body.tables:
        statements = _statements_cited_below(site, table, cited)
        if not statements:
            continue
        for row in table.rows:
            # What is cut, or names no element, is another rule's finding.
            if row.element and row.value and not row.is_cut and elements_titled(site, page, row.element.text):
                yield from _check_row(site, page, row.element, row.value, statements)


def _links_to_examples(site: Site, page: Page) -> list[tuple[int, Page]]:
    """Return where each link to another full example begins, with that example."""
    links = []
    for resolved in links_of(site, page):
        doc = resolved.meant
        if doc and doc.page.kind == "example" and doc.page is not page:
            links.append((resolved.link.start, doc.page))
    return links


def _statements_cited_below(site: Site, table: PropertyTable, cited: list[tuple[int, Page]]) -> list[ExampleStatement]:
    """Return the rows of the examples that are cited right below a table, or none if one of them cannot be read."""
    start, end = table.below
    statements = []
    for position, example in cited:
        if start <= position < end:
            rows = statements_of(site, example)
            if not rows:
                return []
            statements += rows
    return statements


def _check_row(
    site: Site, page: Page, element: Written, cell: Written, statements: list[ExampleStatement]
) -> Iterator[Finding]:
    """Report a row of a `Property` table unless the full example has its element and value."""
    title = comparable(element.text)
    value = comparable(cell.text)
    if any(statement.label == title and statement.value == value for statement in statements):
        return
    with_the_value = [statement for statement in statements if is_excerpt(value, statement.value)]
    if any(is_about(site, statement, title, page) for statement in with_the_value):
        return

    def likeness(statement: ExampleStatement) -> float:
        return value_likeness(value, statement.value or "")

    of_the_element = [statement for statement in statements if is_about(site, statement, title, page)]
    nearest = max(of_the_element, key=likeness, default=None)
    is_near = nearest is not None and likeness(nearest) > _SAME_VALUE
    of_other_elements = [statement for statement in with_the_value if statement.value]
    span = element.slot.span
    help = "Correct whichever of the two is wrong."
    if of_other_elements and not is_near:
        other = of_other_elements[0]
        message = f"The full example has this value for {quoted(other.label)}, not for {quoted(title)}"
        related = Related(other.path, other.span, "the full example")
    elif nearest:
        ours, theirs = _marked(value, nearest.value or "")
        span = cell.slot.span
        message = f'The excerpt has "{ours}", but the full example has "{theirs}"'
        related = Related(nearest.path, nearest.span, "the full example")
    else:
        message = f"The full example has no row for {quoted(title)}"
        help = "Add the row to the example, or correct this one, or cite the example that has it."
        related = Related(statements[0].path, (0, 0), "the full example")
    yield Finding(span, message, help=help, subject=f"{title}: {value}", related=related, holder=element.slot.start)


def _marked(excerpt: str, full: str) -> tuple[str, str]:
    """Return both values with their differing words marked. What an ellipsis stands for is no difference."""
    from isbdm_lint.changes.marking import as_two_texts, compare_words

    runs = []
    for run in compare_words(without_quotes(excerpt), without_quotes(full)):
        is_left_out = ELLIPSIS.fullmatch(run.old)
        runs.append(run._replace(is_altered=False) if is_left_out else run)
    return as_two_texts(runs)
