"""A page's id and title against their copies on the page itself."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Finding, Fix, Related, choices_of
from isbdm_lint.labels.evidence import HEADING, SIDEBAR_LABEL, end_of_heading, own_name
from isbdm_lint.labels.titles import by_title, copy_title, heading_forms, title_of
from isbdm_lint.relations.elements import by_id, has_own_id
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted, tidy


@page_rule("error")
def element_id(site: Site, page: Page) -> Iterator[Finding]:
    """An element whose `id` differs from its file's name, or is used twice.

    The id is the end of the element's URI and of its route. A page that was copied from another often
    keeps the other's.

    Wrong, in `1029.mdx`:

        id: 1028

    Right:

        id: 1029
    """
    own, own_doc = page.head.text("id"), site.docs[page.path]
    if page.kind != "element" or not own or original_of(site, own_doc):
        return
    holders = by_id(site, scope_of(own_doc)).get(own, [page])
    first = next((holder for holder in holders if has_own_id(holder)), holders[0])
    related = Related(first.path, first.head.span("id"), "this element has that id") if first is not page else None
    if not has_own_id(page):
        message = f"The id is {own}, but the file is named {page.path.rpartition('/')[2]}"
        help = "Make the two agree. An element that is already published must keep its id."
        yield Finding(page.head.span("id"), message, help, own, related=related)
    elif related:
        message = f"The id {own} is also that of {first.path}, so two elements have one URI"
        yield Finding(
            page.head.span("id"), message, "Give the newer one another id and file name.", own, related=related
        )


@page_rule("warning", "safe")
def title_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A level-1 heading, or an element's `sidebar_label`, that differs from `title`.

    `title` is the source of every other copy. The heading is checked on elements, vocabularies and
    examples. Where a heading is cut and its rest stands on the next lines, `--fix` joins them. There is no fix
    where git shows the heading or the label to be newer than the title, or cannot tell.

    Wrong:

        title: has binding
        ---
        # has type of binding

    Right:

        title: has binding
        ---
        # has binding
    """
    title = tidy(page.head.text("title"))
    if page.kind not in ("element", "vocabulary", "example") or not comparable(title):
        return
    related, help = Related(page.path, page.head.span("title"), "the title"), f"Change it to {quoted(title)}."
    label = page.head.text("sidebar_label")
    if page.kind == "element" and label and comparable(label) != comparable(title):
        fix = copy_title(site, page, page.head.slot("sidebar_label"), page)
        message = f"The sidebar label {quoted(label)} differs from the title"
        finding = Finding(page.head.span("sidebar_label"), message, help, f"sidebar_label {title}", fix, related)
        yield _unless_newer(site, page, SIDEBAR_LABEL, label, finding)
    heading = page.top_heading
    if not heading or not heading.title or comparable(heading.title.text) == comparable(title):
        return
    message = f"The heading {quoted(heading.title.text)} differs from the title"
    end = end_of_heading(site, page, comparable(title))
    if end != heading.title.slot.end:
        message = "The heading is cut: its rest stands on the next line, and shows as a paragraph"
        help = f"Put the whole title on the heading's line: {quoted(title)}."
    fix = copy_title(site, page, replace(heading.title.slot, end=end), page) if end else None
    finding = Finding(heading.title.slot.span, message, help, f"heading {title}", fix, related)
    is_only_cut = any(form == comparable(title) for form, _ in heading_forms(page))
    yield finding if is_only_cut else _unless_newer(site, page, HEADING, heading.title.text, finding)


def _unless_newer(site: Site, page: Page, place: str, text: str, finding: Finding) -> Finding:
    """Leave the choice to the editor where the copy may be what is meant."""
    why_no_fix = own_name(site, page, place).why_no_fix
    if not why_no_fix and _is_fresh_copy(site, page):
        why_no_fix = f"Another page has this title. To rename this one, change `title` in {page.path}."
    if not why_no_fix:
        return finding
    ways: dict[str, Fix | None] = {
        f"Change `title` to {quoted(text)}": rewrite(page.head.slot("title"), tidy(text), page.text),
        f"Change the {place} to {quoted(page.title)}": finding.fix,
    }
    choices = choices_of(ways)
    return replace(
        finding, help=f"{why_no_fix} Otherwise change this to {quoted(page.title)}.", fix=None, choices=choices
    )


def _is_fresh_copy(site: Site, page: Page) -> bool:
    """Whether a page may have been copied from another, and all but its `title` been changed."""
    holders = by_title(site, scope_of(site.docs[page.path])).get(title_of(site, page), ())
    return any(doc.page is not page and doc.page.kind == page.kind for doc in holders)


@page_rule("warning", "safe")
def title_whitespace(site: Site, page: Page) -> Iterator[Finding]:
    r"""A line break or stray spaces in `title`.

    A browser hides them, but they go into the RDF and into every comparison of labels.

    Wrong:

        title: "Emma (2014; Borough Press;\n      volume)"

    Right:

        title: "Emma (2014; Borough Press; volume)"
    """
    title = page.head.text("title")
    if title != tidy(title) and tidy(title):
        what = "a line break" if "\n" in title or "\r" in title else "stray spaces"
        fix = rewrite(page.head.slot("title"), tidy(title), page.text)
        yield Finding(page.head.span("title"), f"The title has {what}", f"Write it as {quoted(title)}.", fix=fix)
