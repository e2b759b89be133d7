"""What else a page is called, and whether that is older than its title. A safe fix needs it to be."""

from msgspec import Struct

from isbdm_lint.labels.titles import heading_forms, title_of
from isbdm_lint.reading.records import RELATIONS
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site, derived, docs_in, original_of, titles_before_fixing
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.past import ANCIENT, Past, is_in_git, past_of
from isbdm_lint.site.untracked import hidden_pages
from isbdm_lint.text import comparable

HEADING, SIDEBAR_LABEL = "heading", "`sidebar_label`"
_OWN_HEADING = f"the page's {HEADING} still reads so"


class OtherName(Struct, frozen=True):
    was_title: bool
    reason: str = ""
    lost: int | None = None
    """Where git says that it was the title: the age of the step at which it stopped being so."""
    why_no_fix: str = ""
    """Why it may be newer than the title, and what to do then."""


def _heading_texts(page: Page) -> list[str]:
    return [text for text, _ in heading_forms(page)]


@summary
def _heading_line(page: Page) -> str:
    heading = page.top_heading
    line = page.text[heading.span[0] : heading.span[1]].strip() if heading else ""
    return comparable(line.split("\n")[-2] if "\n" in line else line.removeprefix("#"))


@summary
def _label_texts(page: Page) -> list[str]:
    written = (*(link.label for link in page.body.links), *page.body.property_cells)
    entries = (e for relation in RELATIONS if isinstance(own := page.head.get("RDF", relation), list) for e in own)
    labels = (entry.get("label") for entry in entries if isinstance(entry, dict))
    return sorted({comparable(t) for t in (*(w.text for w in written if w), *labels) if isinstance(t, str)})


@summary
def _own_copies(page: Page) -> dict[str, list[str]]:
    """Return how the heading and the sidebar label read, where that is not as the title does."""
    copies = {SIDEBAR_LABEL: [comparable(page.head.text("sidebar_label"))], HEADING: _heading_texts(page)}
    return {place: texts for place, texts in copies.items() if any(texts) and comparable(page.title) not in texts}


@derived
def is_untranslated(site: Site, page: Page) -> bool:
    """Whether a translation's title is still the original's, of today or of the day on which it was copied."""
    original, title = original_of(site, site.docs[page.path]), title_of(site, page)
    return bool(original and (title == title_of(site, original) or title in former_titles(site, original)))


def own_name(site: Site, page: Page, place: str) -> OtherName:
    """Judge a heading or a sidebar label that differs from the page's title."""
    texts, past = _own_copies(page).get(place, []), past_of(site, page)
    reason, finish = f"the page's {place} still reads so", f"To rename the page, change `title` in {page.path}."
    original = original_of(site, site.docs[page.path])
    # Such a title only follows the original's, so its age says nothing about a translator's wording.
    if original and is_untranslated(site, page):
        known = {title_of(site, original), *other_names(site, original), *(past.titles() if past else ())}
        if known.isdisjoint(texts):
            return OtherName(False, why_no_fix=f"The `title` in {page.path} is not translated yet: translate it too.")
    if past:
        age, title_age = _age_of_copy(page, past, place), past.title_age
        if age is not None and title_age is not None and not age == title_age == ANCIENT:
            if age > title_age:
                return OtherName(True, reason)
            if age < title_age:
                return OtherName(
                    False, why_no_fix=f"Git shows that the page's {place} is newer than its title. {finish}"
                )
            if _are_both_new(site, page, past, texts):
                return OtherName(
                    False, why_no_fix=f"The page's {place} and its title were changed at the same time. {finish}"
                )
        else:
            past = None
    if not past and is_in_git(site, page):
        return OtherName(
            True, reason, why_no_fix=f"Git cannot tell if the page's {place} or its title is newer. {finish}"
        )
    return OtherName(True, reason)


def _age_of_copy(page: Page, past: Past, place: str) -> int | None:
    if place == HEADING:
        line = _heading_line(page)
        # A revision has the whole line, with any closing marks.
        line = next((whole for whole in past.now.headings if whole.startswith(line)), line)
        return past.age(lambda revision: line in revision.headings)
    return past.age(lambda revision: revision.sidebar_label == past.now.sidebar_label)


def _are_both_new(site: Site, page: Page, past: Past, texts: list[str]) -> bool:
    """Whether one step gave the title and its copy two new wordings, and nothing shows that the copy's came first.

    A title that is changed, spread and changed again between two commits leaves its wording in other places too.
    """
    if not next(step.before for step in past.steps if step.age == past.title_age):
        return False
    if not set(texts).isdisjoint([*past.titles(), *titles_before_fixing(site, "").get(page.path, ())]):
        return False
    if page.kind == "element" and page.head.text("sidebar_label") and _heading_texts(page):
        return sum(not set(own).isdisjoint(texts) for own in _own_copies(page).values()) < 2
    return not any(pages_with_label(site, text) for text in texts)


def pages_with_label(site: Site, text: str) -> list[Page]:
    return [page for page in site.pages.values() if text in _label_texts(page)]


@derived
def other_names(site: Site, page: Page) -> dict[str, OtherName]:
    if page.fault or page.kind not in (*site.settings.labelled_kinds, "element"):
        return {}
    names = {
        text: OtherName(True, reason) for text, reason in titles_before_fixing(site, "").get(page.path, {}).items()
    }
    if original := original_of(site, site.docs[page.path]):
        names[title_of(site, original)] = OtherName(True, "the label is the page's title before translation")
    past = past_of(site, page)
    for text, age in past.titles().items() if past else ():
        names[text] = OtherName(True, "the label is the page's old title in git", age)
    for place, texts in _own_copies(page).items():
        own = own_name(site, page, place)
        for text in texts:
            known = names.get(text, own)
            names[text] = OtherName(known.was_title, known.reason, known.lost, known.why_no_fix or own.why_no_fix)
    for path, hidden in hidden_pages(site).items() if names else ():
        if name := names.get(hidden.title):
            why_no_fix = f"It is also the title of {path}, which git does not track: run `git add` on that first."
            names[hidden.title] = OtherName(name.was_title, name.reason, name.lost, why_no_fix)
    return {text: name for text, name in names.items() if text not in ("", title_of(site, page))}


def former_titles(site: Site, page: Page) -> dict[str, str]:
    """Map each text that was a page's title, and may be replaced by the present one, to the evidence for that."""
    return {
        text: name.reason for text, name in other_names(site, page).items() if name.was_title and not name.why_no_fix
    }


def end_of_heading(site: Site, page: Page, title: str) -> int | None:
    """Return where the heading ends with all its lines, or None if the next line may or may not be part of it."""
    (text, end), *longer = heading_forms(page)
    if not longer:
        return end
    former = former_titles(site, page)
    for form, form_end in longer:
        if form == title or former.get(form, _OWN_HEADING) != _OWN_HEADING:
            # Between the heading and its rest there may be an anchor, which must not be lost.
            return form_end if not page.text[end : page.text.index("\n", end)].strip() else None
    is_indented = page.text.startswith((" ", "\t"), page.text.index("\n", end) + 1)
    return None if is_indented or text.count("(") > text.count(")") else end


@indexed(docs_in)
def by_other_name(site: Site, doc: Doc) -> list[tuple[str, tuple[Page, OtherName]]]:
    return [(text, (doc.page, name)) for text, name in other_names(site, doc.page).items()]
