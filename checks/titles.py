"""A page's id and title against their copies on the page itself."""

import posixpath
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.escaping import rewrite, unsafe_rewrite
from isbdm_lint.finding import Finding, Related, as_choices, unsafe_fix
from isbdm_lint.labels.evidence import end_of_heading, has_former_title_in_sidebar, outdated_title, weigh_own_copy
from isbdm_lint.labels.titles import by_title, copy_title, right_labels, title_of, title_to_copy
from isbdm_lint.labels.wordings import HEADING, SIDEBAR_LABEL, OwnCopy, heading_forms
from isbdm_lint.relations.elements import elements_with_id, has_own_id
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site, original_of, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import comparable, quoted, tidy


@page_rule("error")
def element_id(site: Site, page: Page) -> Iterator[Finding]:
    """An element whose `id` differs from its file's name, or is used twice.

    The id ends the element's URI and its route. A copied page often keeps the old one.

    Wrong, in `1029.mdx`:

        id: 1028

    Right:

        id: 1029
    """
    if page.kind != "element":
        return
    own_id = page.element.id
    own_doc = site.docs[page.path]
    if not own_id.text or original_of(site, own_doc):
        return
    holders = elements_with_id(site, page, own_id.text) or [page]
    first = next((holder for holder in holders if has_own_id(holder)), holders[0])
    related = Related(first.path, first.element.id.span, "this element has that id") if first is not page else None
    if not has_own_id(page):
        message = f"The id is {own_id.text}, but the file is named {posixpath.basename(page.path)}"
        help = "Make the two agree. An element that is already published must keep its id."
    elif related:
        message = f"The id {own_id.text} is also that of {first.path}, so two elements have one URI"
        help = "Give the newer one another id and file name."
    else:
        return
    yield Finding(own_id.span, message, help=help, subject=own_id.text, related=related)


@page_rule("warning", "safe")
def title_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A level-1 heading, or an element's `sidebar_label`, that differs from `title`.

    `title` is the source of every other copy. `--fix` also joins a heading that is cut over several lines. There is
    no fix if the heading or label may be newer than the title.

    Wrong:

        title: has binding
        ---
        # has type of binding

    Right:

        title: has binding
        ---
        # has binding
    """
    # The heading is checked on elements, vocabularies and examples. The last two may have a shorter
    # `sidebar_label`, so theirs is reported only if git shows that it was the title. An untranslated page in
    # another locale is reported if it has a former title of its original.
    if not comparable(page.element.title.text):
        return
    findings = [_title_behind_original(site, page)]
    if page.kind in ("element", "vocabulary", "example"):
        findings += [_differing_sidebar_label(site, page), _differing_heading(site, page)]
    yield from filter(None, findings)


def _title_behind_original(site: Site, page: Page) -> Finding | None:
    original = original_of(site, site.docs[page.path])
    outdated = outdated_title(site, page)
    if not original or not outdated or not outdated.is_surely_older:
        return None
    title = page.element.title
    return Finding(
        title.span,
        f"The title {quoted(title.text)} is not translated, and the original no longer has it",
        help=f"Translate the original's title, or change this to it: {quoted(original.title)}.",
        subject=f"title {tidy(title.text)}",
        fix=rewrite(title.slot, tidy(original.title), page.text),
        related=Related(original.path, original.title_span, "the original's title"),
    )


def _differing_sidebar_label(site: Site, page: Page) -> Finding | None:
    label = page.element.sidebar_label
    if not label.text or comparable(label.text) in right_labels(site, page):
        return None
    if page.kind != "element" and not has_former_title_in_sidebar(site, page):
        return None
    finding = Finding(
        label.span,
        f"The sidebar label {quoted(label.text)} differs from the title",
        help=f"Change it to {quoted(title_to_copy(site, page))}.",
        subject=f"sidebar_label {tidy(page.title)}",
        fix=copy_title(site, page, label.slot, page),
        related=Related(page.path, page.title_span, "the title"),
    )
    return _unless_newer(site, page, SIDEBAR_LABEL, label.text, finding)


def _differing_heading(site: Site, page: Page) -> Finding | None:
    heading = page.top_heading.title if page.top_heading else None
    if not heading or comparable(heading.text) in right_labels(site, page):
        return None
    title = title_to_copy(site, page)
    end = end_of_heading(site, page, title_of(site, page))
    if end == heading.slot.end:
        message = f"The heading {quoted(heading.text)} differs from the title"
        help = f"Change it to {quoted(title)}."
    else:
        message = "The heading is cut: its rest stands on the next line, and shows as a paragraph"
        help = f"Put the whole title on the heading's line: {quoted(title)}."
    finding = Finding(
        heading.slot.span,
        message,
        help=help,
        subject=f"heading {tidy(page.title)}",
        fix=copy_title(site, page, replace(heading.slot, end=end), page) if end else None,
        related=Related(page.path, page.title_span, "the title"),
    )
    is_only_cut = any(form == title_of(site, page) for form, _ in heading_forms(page))
    return finding if is_only_cut else _unless_newer(site, page, HEADING, heading.text, finding)


def _unless_newer(site: Site, page: Page, place: OwnCopy, text: str, finding: Finding) -> Finding:
    """Leave the choice to the editor where the copy may be what is meant."""
    name = weigh_own_copy(site, page, place)
    why_no_fix = name.why_no_fix
    if not why_no_fix and _is_fresh_copy(site, page):
        why_no_fix = f"Another page has this title. To rename this one, change `title` in {page.path}."
    if not why_no_fix:
        return finding
    ways = [unsafe_rewrite(f"Change `title` to {quoted(text)}", page.element.title.slot, tidy(text), page.text)]
    help = why_no_fix
    if not name.is_translated:
        title = quoted(title_to_copy(site, page))
        ways.append(finding.fix and unsafe_fix(f"Change the {place} to {title}", finding.fix.edits))
        help += f" Otherwise change this to {title}."
    return replace(finding, help=help, fix=None, choices=as_choices(*ways))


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
    title = page.element.title
    tidied = tidy(title.text)
    if tidied and tidied != title.text:
        what = "a line break" if "\n" in title.text or "\r" in title.text else "stray spaces"
        fix = rewrite(title.slot, tidied, page.text)
        yield Finding(title.span, f"The title has {what}", help=f"Write it as {quoted(tidied)}.", fix=fix)
