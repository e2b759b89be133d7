"""When a label or a cell was written, against when the title that it copies was."""

import re

from isbdm_lint.labels.evidence import by_other_name, other_names, pages_with_label
from isbdm_lint.labels.titles import title_of
from isbdm_lint.reading.page import Written
from isbdm_lint.site.model import Site, derived, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import is_in_git, past_of, steps_in_full, texts_of
from isbdm_lint.text import comparable


@derived
def put_back(site: Site, page: Page, label: str, target: Page) -> str:
    """Return the doubt about a former title that an editor has written in place of the present one, if there is any."""
    name = other_names(site, target).get(label)
    if not name or name.lost is None:
        return ""
    finish = f"To give the page that title again, change `title` in {target.path}."
    if (is_newer := _replaced_the_title(site, page, label, target)) is None:
        return f"Git cannot tell if the label or the title is newer. {finish}"
    return f"Git shows that it was written here in place of the present title. {finish}" if is_newer else ""


def respelt(site: Site, label: str, target: Page) -> str:
    """Return the doubt about a label that looks like a slip. A hand does not slip over the title twice alike."""
    pages = pages_with_label(site, label) if is_in_git(site, target) else []
    if len(pages) < 2 or sum(bool(_replaced_the_title(site, page, label, target)) for page in pages) < 2:
        return ""
    return (
        "Git shows that it was written in place of the title in several files. "
        f"To rename the page, change `title` in {target.path}, and stage that too."
    )


def _replaced_the_title(site: Site, page: Page, label: str, target: Page) -> bool | None:
    """Whether a text has taken the place of the target's present title on a page. None if git cannot answer."""
    theirs = past_of(site, target)
    title_age = theirs.title_age if theirs else None
    steps = [step for step in steps_in_full(site, page) if step.before and step.age < title_age] if title_age else []
    if (texts := texts_of(site, page, steps) if steps else []) is None:
        return None
    title = title_of(site, target)
    either = re.compile("|".join(map(re.escape, sorted([label, title], key=len, reverse=True))))
    found = ([either.findall(comparable(text)) for text in pair] for pair in texts)
    return any(new.count(label) > old.count(label) and new.count(title) < old.count(title) for old, new in found)


def earlier_owner_of_title(site: Site, page: Page, cell: Written, element: Page) -> Page | None:
    """Return the element that had a cell's text as its title when the row was written, if that was another."""
    if not other_names(site, element) and _is_no_older(site, page, element):
        return None  # The usual case, which needs no look at every other page.
    text = comparable(cell.text)
    others = by_other_name(site, scope_of(site.docs[page.path])).get(text, ())
    for other, name in others:
        if other.kind != "element" or other is element or not name.was_title:
            continue
        if name.lost is not None:
            if _is_older(site, page, cell, element, other):
                return other
        elif not is_in_git(site, other) and other_names(site, element):
            return other  # Both have just been retitled, as their headings show.
    return None


def _is_no_older(site: Site, page: Page, element: Page) -> bool:
    """Whether git shows that an element had its title by the time that a page was added."""
    own, theirs = past_of(site, page), past_of(site, element)
    if not own or not theirs or own.steps[-1].before or (taken := theirs.title_age) is None:
        return False
    return own.steps[-1].age <= taken


def _is_older(site: Site, page: Page, cell: Written, element: Page, other: Page) -> bool:
    """Whether a row stood there just before `element` took its title, and has not followed `other` to a new one."""
    theirs = past_of(site, element)
    if not theirs or (taken := theirs.title_age) is None:
        return False
    since = [step for step in steps_in_full(site, page) if step.age <= taken]
    if not since or not since[-1].before or not (texts := texts_of(site, page, since[-1:])):
        return False
    end = page.text.find("\n", cell.slot.end)
    rest = _cells(page.text[cell.slot.end : end if end >= 0 else None])
    row, followed = (_cells(title) + rest for title in (page.text[slice(*cell.slot.span)], title_of(site, other)))
    then, now = ([_cells(line) for line in text.split("\n") if "|" in line] for text in (texts[0][0], page.text))
    return row in then and followed not in now


def _cells(line: str) -> list[str]:
    return [text for cell in line.split("|") if (text := comparable(cell).strip("*_> "))]
