"""When a label or a cell was written, against when the title that it copies was."""

import re

from isbdm_lint.history.lineage import Step
from isbdm_lint.labels.evidence import by_other_name, other_names
from isbdm_lint.labels.titles import title_of
from isbdm_lint.labels.wordings import pages_with_label
from isbdm_lint.reading.page import Written
from isbdm_lint.site.copies import whole_past
from isbdm_lint.site.model import Site, derived, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import depend_on_every_commit, is_in_git, is_on_another_branch, texts_of
from isbdm_lint.text import comparable


@derived
def why_former_title_may_be_meant(site: Site, page: Page, label: str, target: Page) -> str:
    """Return why a former title on a page gets no fix: an editor may have put it back. Empty if it is just stale."""
    name = other_names(site, target).get(label)
    if not name or name.lost is None:
        return ""
    finish = f"To give the page that title again, change `title` in {target.path}."
    is_newer = _has_replaced_the_title(site, page, label, target)
    if is_newer is None:
        return f"Git cannot tell if the label or the title is newer. {finish}"
    if is_newer:
        return f"Git shows that it was written here in place of the present title. {finish}"
    return ""


def why_slip_may_be_meant(site: Site, label: str, target: Page) -> str:
    """Return why a label that looks like a slip may be an editor's new wording, or else an empty text."""
    if not is_in_git(site, target):
        return ""
    pages = pages_with_label(site, label, beside=target)
    if len(pages) < 2:
        return ""
    reworded = [page for page in pages if _has_replaced_the_title(site, page, label, target)]
    if len(reworded) < 2:
        return ""
    return (
        "Git shows that it was written in place of the title in several files. "
        f"To rename the page, change `title` in {target.path}, and stage that too."
    )


def _steps_of(site: Site, page: Page) -> list[Step]:
    """Return a page's steps, for a question to which edits of its running text matter too."""
    depend_on_every_commit(site, page)
    past = whole_past(site, page)
    return past.steps if past else []


def _title_age(site: Site, page: Page) -> int | None:
    past = whole_past(site, page)
    return past.title_age if past else None


def _has_replaced_the_title(site: Site, page: Page, label: str, target: Page) -> bool | None:
    """Whether a text has taken the place of the target's present title on a page. None if git cannot answer."""
    title_age = _title_age(site, target)
    if not title_age:
        return False
    later_steps = [step for step in _steps_of(site, page) if step.before and step.age < title_age]
    if not later_steps:
        return False
    texts = texts_of(site, page, later_steps)
    if texts is None:
        return None
    title = title_of(site, target)
    longer_first = sorted([label, title], key=len, reverse=True)
    either = re.compile("|".join(map(re.escape, longer_first)))
    for before, after in texts:
        old = either.findall(comparable(before))
        new = either.findall(comparable(after))
        if new.count(label) > old.count(label) and new.count(title) < old.count(title):
            return True
    return False


def earlier_owner_of_title(site: Site, page: Page, cell: Written, element: Page) -> Page | None:
    """Return the element that had a cell's text as its title when the row was written, if that was another."""
    if not other_names(site, element) and _began_together(site, page, element):
        return None  # The usual case, which needs no look at every other page.
    for other, name in by_other_name(site, scope_of(site.docs[page.path])).get(comparable(cell.text), ()):
        if other.kind != "element" or other is element or not name.ground:
            continue
        if name.lost is not None:
            if _row_predates_title(site, page, cell, element, other):
                return other
        elif not is_in_git(site, other) and other_names(site, element):
            return other  # Both have just been retitled, as their headings show.
    return None


def _began_together(site: Site, page: Page, element: Page) -> bool:
    """Whether git shows that a page was added in the very step in which an element got its title."""
    past = whole_past(site, page)
    return bool(past and not past.steps[-1].before and past.steps[-1].age == _title_age(site, element))


def _row_predates_title(site: Site, page: Page, cell: Written, element: Page, other: Page) -> bool:
    """Whether a row was written before `element` took its title, and has not followed `other` to a new one.

    A row from another branch predates the title whatever its date, if that branch had not yet been given it.
    """
    element_past = whole_past(site, element)
    if not element_past:
        return False
    titling = element_past.step_that_made(lambda revision: revision.title == element_past.now.title)
    if not titling:
        return False
    rest_of_row = _cells(page.text[cell.slot.end :].partition("\n")[0])
    row = _cells(page.text[cell.slot.start : cell.slot.end]) + rest_of_row
    if _cells(title_of(site, other)) + rest_of_row in _table_rows(page.text):
        return False
    steps = [step for step in _steps_of(site, page) if step.age <= titling.age]
    texts = texts_of(site, page, steps)
    if not texts:
        return False
    oldest_text, _ = texts[-1]
    if row in _table_rows(oldest_text):
        return True
    for step, (before, after) in zip(steps, texts, strict=True):
        if row in _table_rows(after) and row not in _table_rows(before):
            return is_on_another_branch(site, page, step, titling)
    return False


def _table_rows(text: str) -> list[list[str]]:
    return [_cells(line) for line in text.split("\n") if "|" in line]


def _cells(line: str) -> list[str]:
    """Return the texts between the bars of a line, without emphasis."""
    texts = (comparable(cell).strip("*_> ") for cell in line.split("|"))
    return [text for text in texts if text]
