"""What else a page is called, and whether that is older than its title. A safe fix needs it to be.

All the evidence is weighed here: git, the page's own heading and sidebar label, its original, the releases,
the earlier passes of `--fix`, and the files that `--tracked` hides.
"""

from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.labels.wordings import (
    HEADING,
    SIDEBAR_LABEL,
    OwnCopy,
    differing_own_copies,
    heading_forms,
    heading_line,
    pages_with_label,
)
from isbdm_lint.site.copies import in_releases, whole_past
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Scope, Site, derived, docs_in, original_of, scope_of, titles_before_fixing
from isbdm_lint.site.pages import Page
from isbdm_lint.site.past import ANCIENT, Past, is_in_git, is_known_in_full
from isbdm_lint.site.untracked import hidden_pages
from isbdm_lint.text import comparable, folded, quoted


class Ground(StrEnum):
    """What shows that a text is an old copy of a page's title."""

    GIT = "git"
    HEADING = "heading"
    SIDEBAR_LABEL = "sidebar label"
    ORIGINAL = "original"
    RELEASE = "release"
    SLIP = "slip"
    FIX = "fix"

    def reason(self, subject: str) -> str:
        """Say it as the end of a sentence about `subject`, such as "the label"."""
        reasons = {
            Ground.GIT: f"{subject} is the page's old title in git",
            Ground.HEADING: "the page's heading still reads so",
            Ground.SIDEBAR_LABEL: "the page's `sidebar_label` still reads so",
            Ground.ORIGINAL: f"{subject} is the page's title before translation",
            Ground.RELEASE: f"{subject} is the page's title in a release",
            Ground.SLIP: "it differs from the title by a small edit",
            Ground.FIX: f"{subject} was the page's title before a fix corrected that",
        }
        return reasons[self]


class OtherName(Struct, frozen=True):
    """What is known of a text that stands for a page's title, and differs from it."""

    ground: Ground | None = None
    """None where nothing shows that it was the title."""
    lost: int | None = None
    """Where git says that it was the title: the age of the step at which it stopped being so."""
    why_no_fix: str = ""
    """Why it may be newer than the title, and what to do then."""
    is_translated: bool = False
    """Whether a translator wrote it, while the page's `title` is not translated. Nothing may replace it."""

    @property
    def is_surely_older(self) -> bool:
        return self.ground is not None and not self.why_no_fix


@derived
def other_names(site: Site, page: Page) -> dict[str, OtherName]:
    """Map each text that a page is or was called, other than its title, to what is known of it."""
    if page.fault or not (is_compared(site, page) or site.has_terms):
        return {}
    names = _names_from_original(site, page)
    for text, name in _own_former_titles(site, page).items():
        names[text] = _translator_s_wording(page) if _is_translator_s(site, page, [text]) else name
    if is_compared(site, page):
        for place, texts in differing_own_copies(page).items():
            own = weigh_own_copy(site, page, place)
            for text in texts:
                known = names.get(text, own)
                names[text] = replace(known, why_no_fix=known.why_no_fix or own.why_no_fix)
    if names:
        for path, hidden in hidden_pages(site).items():
            if hidden.title in names:
                why = f"It is also the title of {path}, which git does not track: run `git add` on that first."
                names[hidden.title] = replace(names[hidden.title], why_no_fix=why)
    return {text: name for text, name in names.items() if text not in ("", comparable(page.title))}


def is_compared(site: Site, page: Page) -> bool:
    """Whether a page is of a kind whose title must be copied exactly, by labels or by `Property` cells."""
    return page.kind in (*site.settings.labelled_kinds, "element")


@indexed(docs_in)
def by_other_name(site: Site, doc: Doc) -> list[tuple[str, tuple[Page, OtherName]]]:
    """Map each text to the pages of a scope that are or were called so, though it is not their title."""
    names = other_names(site, doc.page) if is_compared(site, doc.page) else {}
    return [(text, (doc.page, name)) for text, name in names.items()]


def former_titles(site: Site, page: Page) -> dict[str, str]:
    """Map each text that was a page's title, and may be replaced by the present one, to its `Ground`."""
    return {text: str(name.ground) for text, name in other_names(site, page).items() if name.is_surely_older}


def _own_former_titles(site: Site, page: Page) -> dict[str, OtherName]:
    remembered = titles_before_fixing(site, "").get(page.path, {})
    names = {text: OtherName(Ground(ground)) for text, ground in remembered.items()}
    if past := whole_past(site, page):
        names |= {text: OtherName(Ground.GIT, lost=age) for text, age in past.titles().items()}
    return names


@derived
def _earlier_wordings_of_original(site: Site, page: Page) -> dict[str, OtherName]:
    """Return all that the original of a locale's page has been called, other than its present title."""
    original = original_of(site, site.docs[page.path])
    if not original or original.fault or not site.has_terms:
        return {}
    names = {comparable(released.title): OtherName(Ground.RELEASE) for released in in_releases(site, original)}
    names |= other_names(site, original)
    return {text: name for text, name in names.items() if text not in ("", comparable(original.title))}


def outdated_title(site: Site, page: Page) -> OtherName | None:
    """If a locale's page has a title that its original no longer has, return what is known of that title."""
    original = original_of(site, site.docs[page.path])
    if not original or comparable(page.title) == comparable(original.title):
        return None
    return _earlier_wordings_of_original(site, page).get(comparable(page.title))


@derived
def is_untranslated(site: Site, page: Page) -> bool:
    """Whether the title of a locale's page is a copy: the original's, of today or of an earlier day."""
    original = original_of(site, site.docs[page.path])
    if not original:
        return False
    return comparable(page.title) == comparable(original.title) or outdated_title(site, page) is not None


def _names_from_original(site: Site, page: Page) -> dict[str, OtherName]:
    """Return the original's titles, which the labels in a locale began as."""
    original = original_of(site, site.docs[page.path])
    if not original or original.fault:
        return {}
    earlier = _earlier_wordings_of_original(site, page)
    if is_untranslated(site, page):
        return dict(earlier)
    names = {text: OtherName(Ground.ORIGINAL) for text, name in earlier.items() if name.is_surely_older}
    why_no_fix = ""
    if _may_be_an_outdated_copy(site, page, original):
        why_no_fix = (
            f"Without git's whole history, the `title` in {page.path} may be one that its original has given up. "
            f"If so, change that to {quoted(original.title)}."
        )
    names[comparable(original.title)] = OtherName(Ground.ORIGINAL, why_no_fix=why_no_fix)
    return names


def _may_be_an_outdated_copy(site: Site, page: Page, original: Page) -> bool:
    """Whether a title that is not known as the original's may still have been, since most of its words are."""
    if is_known_in_full(site) or differing_own_copies(page):
        return False
    words = [word for word in folded(page.title).split() if len(word) > 2]
    known = _words_of_titles(site, scope_of(site.docs[original.path])) | set(folded(original.text).split())
    return 2 * sum(word in known for word in words) > len(words)


@derived
def _words_of_titles(site: Site, scope: Scope) -> set[str]:
    return {word for doc in docs_in(site, scope) for word in folded(doc.page.title).split()}


def _is_translator_s(site: Site, page: Page, texts: list[str]) -> bool:
    """Whether a wording, in any of its forms, is ahead of a `title` that is still the original's."""
    original = original_of(site, site.docs[page.path])
    if not original or not is_untranslated(site, page):
        return False
    copies = {comparable(original.title), *_earlier_wordings_of_original(site, page)}
    return copies.isdisjoint(texts)


def _translator_s_wording(page: Page) -> OtherName:
    return OtherName(
        why_no_fix=f"The `title` in {page.path} is not translated yet: translate it too.", is_translated=True
    )


def weigh_own_copy(site: Site, page: Page, place: OwnCopy) -> OtherName:
    """Say whether a heading or a sidebar label that differs from the page's title is the older of the two."""
    texts = differing_own_copies(page).get(place, [])
    if _is_translator_s(site, page, texts):
        return _translator_s_wording(page)
    remembered = titles_before_fixing(site, "").get(page.path, {})
    if any(remembered.get(text) == Ground.FIX for text in texts):
        return OtherName(Ground.FIX)
    # A title that only follows the original's has no age of its own.
    if is_untranslated(site, page):
        earlier = _earlier_wordings_of_original(site, page)
        for text in texts:
            if text in earlier:
                return earlier[text]
    ground = Ground.HEADING if place == HEADING else Ground.SIDEBAR_LABEL
    if not is_in_git(site, page):
        return OtherName(ground)
    finish = f"To rename the page, change `title` in {page.path}."
    past = whole_past(site, page)
    age = _age_of_own_copy(page, past, place) if past else None
    title_age = past.title_age if past else None
    if not past or age is None or title_age is None or age == title_age == ANCIENT:
        return OtherName(ground, why_no_fix=f"Git cannot tell if the page's {place} or its title is newer. {finish}")
    if age < title_age:
        return OtherName(why_no_fix=f"Git shows that the page's {place} is newer than its title. {finish}")
    if age == title_age and _are_both_new(site, page, past, texts):
        return OtherName(why_no_fix=f"The page's {place} and its title were changed at the same time. {finish}")
    return OtherName(ground)


def has_former_title_in_sidebar(site: Site, page: Page) -> bool:
    """Whether a page's `sidebar_label` was its title, says git, and was left behind when the title changed."""
    if SIDEBAR_LABEL not in differing_own_copies(page):
        return False
    label = comparable(page.element.sidebar_label.text)
    name = other_names(site, page).get(label)
    if not name or not name.is_surely_older:
        return False
    # An editor who lengthens a title may choose the old one for the sidebar. It was then never both at once.
    for owner in (page, original_of(site, site.docs[page.path])):
        past = whole_past(site, owner) if owner else None
        if past and past.age(lambda revision: revision.title == revision.sidebar_label == label) is not None:
            return True
    return False


def _age_of_own_copy(page: Page, past: Past, place: OwnCopy) -> int | None:
    if place == HEADING:
        line = heading_line(page)
        # A revision has the whole line, with any closing marks.
        line = next((whole for whole in past.now.headings if whole.startswith(line)), line)
        return past.age(lambda revision: line in revision.headings)
    return past.age(lambda revision: revision.sidebar_label == past.now.sidebar_label)


def _are_both_new(site: Site, page: Page, past: Past, texts: list[str]) -> bool:
    """Whether one step gave the title and its copy two new wordings, and nothing shows that the copy's came first.

    A title that is changed, spread and changed again between two commits leaves its wording in other places too.
    """
    titling = past.step_that_made(lambda revision: revision.title == past.now.title)
    if not titling or not titling.before:
        return False
    if not set(texts).isdisjoint(_own_former_titles(site, page)):
        return False
    has_two_copies = page.kind == "element" and page.element.sidebar_label.text and any(heading_forms(page))
    if has_two_copies:
        alike = [own for own in differing_own_copies(page).values() if not set(own).isdisjoint(texts)]
        return len(alike) < 2
    return not any(pages_with_label(site, text, beside=page) for text in texts)


def end_of_heading(site: Site, page: Page, title: str) -> int | None:
    """Return where the heading ends with all its lines, or None if the next line may or may not be part of it."""
    (first_line, end), *longer_forms = heading_forms(page)
    if not longer_forms:
        return end
    line_end = page.text.index("\n", end)
    names = other_names(site, page)
    for form, form_end in longer_forms:
        # That the heading reads so is no sign of how far the heading goes.
        name = names.get(form)
        was_title = name is not None and name.is_surely_older and name.ground != Ground.HEADING
        if form == title or was_title:
            # Between the heading and its rest there may be an anchor, which must not be lost.
            has_anchor = bool(page.text[end:line_end].strip())
            return None if has_anchor else form_end
    is_indented = page.text.startswith((" ", "\t"), line_end + 1)
    has_open_bracket = first_line.count("(") > first_line.count(")")
    return None if is_indented or has_open_bracket else end
