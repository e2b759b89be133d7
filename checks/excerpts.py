"""Excerpts of the full examples."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.labels.titles import elements_titled
from isbdm_lint.reading.page import Written
from isbdm_lint.relations.excerpts import ExampleStatement, is_about, is_excerpt, likeness, marked, statements_of
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted


@page_rule("warning")
def excerpt_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A row of a `Property` table that the full example cited right below it does not have.

    The row was copied from the example, and one of the two has changed. Either may be right, so there is no
    repair. An ellipsis in the row stands for any text. A table that cites no example is no excerpt.

    Wrong, where the example says "tablature":

        | has notation form | "tabulature" |

        *[Full example: <InLink href="/docs/fullex/fx1">Airs for the lute</InLink>.]*

    Right: the same value in both.
    """
    if not page.body.tables:
        return
    docs = ((resolved.link.start, resolved.target.doc) for resolved in links_of(site, page))
    cited = [(start, doc.page) for start, doc in docs if doc and doc.page.kind == "example" and doc.page is not page]
    for table in page.body.tables:
        examples = [statements_of(site, other) for start, other in cited if table.below[0] <= start < table.below[1]]
        statements = [statement for example in examples for statement in example]
        for row in table.rows if examples and all(examples) else ():
            # What is cut, or names no element, is another rule's finding.
            if row.element and row.value and not row.is_cut and elements_titled(site, page, row.element.text):
                yield from _compare(site, row.element, row.value, statements)


def _compare(site: Site, element: Written, cell: Written, statements: list[ExampleStatement]) -> Iterator[Finding]:
    title, value = comparable(element.text), comparable(cell.text)
    if any(statement.label == title and statement.value == value for statement in statements):
        return
    agreeing = [statement for statement in statements if is_excerpt(value, statement.value)]
    if any(is_about(site, statement, title) for statement in agreeing):
        return
    own = [statement for statement in statements if is_about(site, statement, title)]
    nearest = max(own, key=lambda statement: likeness(value, statement.value or ""), default=None)
    other = next((statement for statement in agreeing if statement.value), None)
    span, help = element.slot.span, "Correct whichever of the two is wrong."
    if other and not (nearest and likeness(value, nearest.value or "") > 0.7):
        message, nearest = f"The full example has this value for {quoted(other.label)}, not for {quoted(title)}", other
    elif nearest:
        ours, theirs = marked(value, nearest.value or "")
        span, message = cell.slot.span, f'The excerpt has "{ours}", but the full example has "{theirs}"'
    else:
        message = f"The full example has no row for {quoted(title)}"
        help = "Add the row to the example, or correct this one, or cite the example that has it."
    shown = nearest or statements[0]
    related = Related(shown.path, shown.span if nearest else (0, 0), "the full example")
    yield Finding(span, message, help, f"{title}: {value}", related=related, holder=element.slot.start)
