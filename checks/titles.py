"""A page's id and title against their copies on the page itself."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Finding, Related
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.elements import by_id, has_own_id
from isbdm_lint.site.labels import OWN_HEADING, copy_title, former_titles, heading_forms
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
    own, home = page.head.text("id"), site.homes[page.path]
    if page.kind != "element" or not own or original_of(site, home):
        return
    holders = by_id(site, scope_of(home)).get(own, [page])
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
    examples. Where a heading is cut and its rest stands on the next lines, `--fix` joins them.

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
    related = Related(page.path, page.head.span("title"), "the title")
    label = page.head.text("sidebar_label")
    if page.kind == "element" and label and comparable(label) != comparable(title):
        fix = copy_title(site, page, page.head.slot("sidebar_label"), page)
        message = f"The sidebar label {quoted(label)} differs from the title"
        span = page.head.span("sidebar_label")
        yield Finding(span, message, f"Change it to {quoted(title)}.", f"sidebar_label {title}", fix, related)
    heading = page.top_heading
    if not heading or not heading.title or comparable(heading.title.text) == comparable(title):
        return
    message, help = (
        f"The heading {quoted(heading.title.text)} differs from the title",
        f"Change it to {quoted(title)}.",
    )
    end = _end_of_heading(site, page, comparable(title))
    if end != heading.title.slot.end:
        message = "The heading is cut: its rest stands on the next line, and shows as a paragraph"
        help = f"Put the whole title on the heading's line: {quoted(title)}."
    fix = copy_title(site, page, replace(heading.title.slot, end=end), page) if end else None
    yield Finding(heading.title.slot.span, message, help, f"heading {title}", fix, related)


def _end_of_heading(site: Site, page: Page, title: str) -> int | None:
    """Return where the heading ends with all its lines, or None if the next line may or may not be part of it."""
    (text, end), *longer = heading_forms(page)
    if not longer:
        return end
    former = former_titles(site, page)
    for form, form_end in longer:
        if form == title or former.get(form, OWN_HEADING) != OWN_HEADING:
            # Between the heading and its rest there may be an anchor, which must not be lost.
            return form_end if not page.text[end : page.text.index("\n", end)].strip() else None
    is_indented = page.text.startswith((" ", "\t"), page.text.index("\n", end) + 1)
    return None if is_indented or text.count("(") > text.count(")") else end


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
