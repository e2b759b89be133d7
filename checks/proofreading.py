"""Slips in the text. Most are found as a page is read, in `reading/proofreading/`, and are only worded here."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import groupby

from msgspec.structs import replace

from isbdm_lint.finding import Finding, Related, as_choices
from isbdm_lint.labels.evidence import has_former_title_in_sidebar
from isbdm_lint.labels.titles import by_title, labels_of
from isbdm_lint.labels.verdicts import differing_labels
from isbdm_lint.nearest import distance, is_slip
from isbdm_lint.reading.page import Proof, Slip, SlipKind, Slot
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule, site_rule
from isbdm_lint.site.indexes import indexed
from isbdm_lint.site.model import Site, cached_derived, derived, readable_pages, scope_of
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.spelling.accepting import accepting_fix
from isbdm_lint.spelling.concept_text import concept_file_of, concept_files, proof_of_concepts
from isbdm_lint.spelling.own_text import is_in_spans, is_proofread, spans_of_other_rules
from isbdm_lint.spelling.page_words import MOST_UNKNOWN, Unlisted, WordPlace, page_language
from isbdm_lint.spelling.site_words import misspelt_words, unchecked_pages, words_by_file
from isbdm_lint.spelling.untranslated import copies_of_word, is_untranslated_at
from isbdm_lint.text import comparable, counted, listed, quoted, script_of

from ._slip_fixes import Correction, with_fix

_WORDING: dict[SlipKind, tuple[str, str]] = {
    "unclosed bracket": ("This {text} is never closed", "Close it where the aside ends, or delete it."),
    "unopened bracket": ("This {text} closes nothing", "Delete it, or add the bracket that it closes."),
    "wrong bracket": ("This {text} closes another kind of bracket", "Change it to {meant}, or change the opening one."),
    "lone quotation mark": ("This {text} has no partner", "Delete it, or add the other quotation mark."),
    "reference": ("{quoted} is what remains of a character reference", "Type the character itself."),
    "escape": ("The page shows the escape {text} as it is", "Type the character itself."),
    "misread bytes": ("{quoted} is what remains of a character in another encoding", "Type the character itself."),
    "accented capital": ("The capital {text} stands inside a word", "Change it to {meant}."),
    "tag": ("The page shows {quoted} as text, though it is markup", "Delete it, or mend the tag."),
    "placeholder": ("{quoted} looks like a placeholder", "Put the real text in its place."),
    "empty value": ("The example's {passage} is empty", "Fill it in, or delete it."),
    "doubled word": ("The word {quoted} is doubled", "Delete one of the two."),
    "doubled stop": ("{quoted} is one mark too many", "Delete one of the two."),
    "space before": ("A space stands before {quoted}", "Delete the space."),
    "space in bracket": ("A space stands inside the bracket {quoted}", "Delete the space."),
    "no space after": ("No space follows {quoted}", "Add a space."),
    "space in value": ("A space stands inside the value's quotation marks", "Delete the space."),
    "no final stop": ("The {passage} lacks its final stop", "End it with a full stop."),
    "ISBN digit": ("The check digit of ISBN {text} does not fit", "{compare}"),
    "ISSN digit": ("The check digit of ISSN {text} does not fit", "{compare}"),
    "ISBN length": ("ISBN {text} has {digits} digits, and not 10 or 13", "{compare}"),
    "ISSN length": ("ISSN {text} has {digits} digits, and not 8", "{compare}"),
    "article": ('The next word takes "{meant}", and not {quoted}', 'Change it to "{meant}".'),
}
"""The message and the help for each kind of slip."""

_FIX_TITLES: dict[SlipKind, str] = {
    "tag": "Delete the markup",
    "doubled word": "Delete the second word",
    "doubled stop": "Delete the second mark",
    "space before": "Delete the space before the mark",
    "space in bracket": "Delete the space",
    "space in value": "Delete the space",
    "no space after": "Add a space",
    "no final stop": "Add the full stop",
}

_COMPARE = "Compare it with the publication. If that has the misprint, accept this finding."

_RIGHT_TWICE = {
    "en": ("had", "that"),
    "fr": ("nous", "vous", "faire", "en", "très"),
    "es": ("que", "como", "muy", "para"),
    "de": ("der", "die", "das", "den", "dem", "sie", "ist", "ihr", "haben", "werden", "sein"),
}
"""The words that may stand twice in a row. Other languages may repeat any word, for all that is known here."""


@page_rule("warning", beyond_pages=lambda site: _in_concept_files(site, _unbalanced_marks))
def unbalanced_mark(site: Site, page: Page) -> Iterator[Finding]:
    """A bracket or a quotation mark without its partner in its passage.

    A reader cannot tell where the aside or the quotation ends. Single quotation marks are not counted, since they
    are also apostrophes.

    Wrong:

        Record the place (if it is known.

    Right:

        Record the place (if it is known).
    """
    yield from _unbalanced_marks(site, page, _own_slips(site, page))


def _unbalanced_marks(site: Site, page: Page, slips: list[Slip]) -> Iterator[Finding]:
    # The brackets of `a) … b)`, the sign for inches, and a mark that is only quoted, as in `" ("`, need no partner.
    for slip in _of_kinds(slips, "unclosed bracket", "unopened bracket", "wrong bracket", "lone quotation mark"):
        yield _slip_finding(slip)


@page_rule("warning", "unsafe", beyond_pages=lambda site: _in_concept_files(site, _stray_texts))
def stray_text(site: Site, page: Page) -> Iterator[Finding]:
    """The remains of a character reference or a tag, a placeholder, an empty value, or a doubled word in prose.

    Conversions and templates leave these behind, and the page prints them. To show a reference or a tag on
    purpose, put it between backticks.

    Wrong:

        Record the the date 7hellip; in XXX.

    Right:

        Record the date … in numerals.
    """
    yield from _stray_texts(site, page, _own_slips(site, page))


def _stray_texts(site: Site, page: Page, slips: list[Slip]) -> Iterator[Finding]:
    kinds: tuple[SlipKind, ...] = ("reference", "escape", "misread bytes", "accented capital", "tag", "placeholder")
    for slip in _of_kinds(slips, *kinds, "empty value"):
        yield _with_its_fix(site, page, slip)
    for slip in _of_kinds(slips, "doubled word"):
        right_twice = _RIGHT_TWICE.get(page_language(site, page, slip.language))
        if right_twice and slip.text.strip() not in right_twice:
            yield _with_its_fix(site, page, slip)


@page_rule("warning", "unsafe", beyond_pages=lambda site: _in_concept_files(site, _wrong_stops))
def punctuation(site: Site, page: Page) -> Iterator[Finding]:
    """A doubled stop, a space on the wrong side of a mark, or a definition or note without its final stop.

    An example's punctuation is part of what it teaches, and definitions go into the RDF as they are. Spaces before
    `:`, `;` and `/` are right in ISBD and in French.

    Wrong:

        Record the name ,if it is known..

    Right:

        Record the name, if it is known.
    """
    yield from _wrong_stops(site, page, _own_slips(site, page))


def _wrong_stops(site: Site, page: Page, slips: list[Slip]) -> Iterator[Finding]:
    # The notes are scope notes, an example's `detail`, a paragraph in square brackets, and the value of an element
    # whose name has "note". Where most of a kind on the site have no final stop, none needs one.
    kinds: tuple[SlipKind, ...] = ("doubled stop", "space before", "space in bracket", "no space after")
    for slip in _of_kinds(slips, *kinds, "space in value"):
        yield _with_its_fix(site, page, slip)
    for slip in _of_kinds(slips, "no final stop"):
        if sum(_stop_margins(site).get(slip.passage_kind, ())) >= 0:
            # A stop after a link does not belong in its label.
            yield _slip_finding(slip) if slip.label else _with_its_fix(site, page, slip)


@indexed(readable_pages)
def _stop_margins(site: Site, page: Page) -> Iterator[tuple[str, int]]:
    yield from _stop_margins_on(page).items()
    if path := concept_file_of(site, page):
        yield from _stop_margins_in([proof_of_concepts(site, path)]).items()


@summary
def _stop_margins_on(page: Page) -> dict[str, int]:
    return _stop_margins_in([page.head.proof, page.body.proof])


def _stop_margins_in(proofs: list[Proof]) -> dict[str, int]:
    """Count, for each kind of passage, how many more have a final stop than lack it."""
    margins: Counter[str] = Counter()
    for proof in proofs:
        margins.update(proof.final_stops)
        margins.subtract(slip.passage_kind for slip in proof.slips if slip.kind == "no final stop")
    return dict(margins)


@page_rule("warning", "unsafe", beyond_pages=lambda site: _in_concept_files(site, _mixed_words))
def mixed_script(site: Site, page: Page) -> Iterator[Finding]:
    """A letter of another script that only looks right in its word.

    Latin, Cyrillic and Greek share some shapes. The difference is invisible, but it defeats a search or a screen
    reader.

    Wrong, with a Latin `a` at its end:

        Книгa

    Right:

        Книга
    """
    yield from _mixed_words(site, page, _own_slips(site, page))


def _mixed_words(site: Site, page: Page, slips: list[Slip]) -> Iterator[Finding]:
    # A text that was typed on the wrong keyboard has the fault in every other word, so a passage has one finding.
    for _, in_passage in groupby(_of_kinds(slips, "mixed script"), key=lambda slip: slip.passage_start):
        first, *others = in_passage
        wrong, right = next(pair for pair in zip(first.text, first.meant or "", strict=True) if pair[0] != pair[1])
        script = script_of(right)
        message = f"{quoted(first.text)} has a {script_of(wrong)} {wrong} among {script} letters"
        help = f"Type the {script} {right} (U+{ord(right):04X})."
        if others:
            message += f". This passage has {counted(len(others), 'more such word')}"
            help += f" See also {listed((quoted(slip.text) for slip in others), most=5)}."
        finding = Finding(first.slot.span, message, help=help, subject=first.text)
        corrections = [Correction(slip.slot, slip.text, slip.meant or "") for slip in (first, *others)]
        yield with_fix(site, page, finding, "Write each word in one script", corrections)


@page_rule("warning", beyond_pages=lambda site: _in_concept_files(site, _faulty_numbers))
def check_digit(site: Site, page: Page) -> Iterator[Finding]:
    """An ISBN or an ISSN of the wrong length, or whose check digit does not fit.

    The last digit is worked out from the others, so a mistyped one shows. A number followed by "invalid" or "[sic]"
    is not checked.

    Wrong:

        ISSN 2049-3603

    Right:

        ISSN 2049-3630
    """
    yield from _faulty_numbers(site, page, _own_slips(site, page))


def _faulty_numbers(site: Site, page: Page, slips: list[Slip]) -> Iterator[Finding]:
    # A number is checked after its name, and where it is a whole value that begins with 978 or 979.
    for slip in _of_kinds(slips, "ISBN digit", "ISSN digit", "ISBN length", "ISSN length"):
        yield _slip_finding(slip)


@site_rule("warning", "unsafe")
def misspelling(site: Site) -> Iterator[Finding]:
    """An unknown word in prose that is close to one that the site uses, or is a well-known misspelling.

    Other unknown words pass, since most are names or terms of the trade. In English, "a" and "an" are checked too.
    To accept a word, add it to `words` under `[spelling]` in `isbdm-lint.toml`.

    Wrong:

        Record the title of the manifestaton.

    Right:

        Record the title of the manifestation.
    """
    if not is_proofread(site):
        return
    for page, word, meant in misspelt_words(site):
        yield from _misspellings_of(site, page, word, meant)
    for page in unchecked_pages(site):
        yield Finding(
            page.title_span,
            f"The page has more than {MOST_UNKNOWN:,} unknown words, so its spelling is not checked",
            help='If it is in another language, say so with <div lang="…">, or turn this rule off for the page.',
            subject="not checked",
            path=page.path,
        )
    for findings in _wrong_articles_by_page(site).values():
        yield from findings
    yield from _in_concept_files(site, _wrong_articles)


@cached_derived
def _misspellings_of(site: Site, page: Page, word: Unlisted, meant: str) -> list[Finding]:
    findings = []
    for path, words in words_by_file(site, page):
        for place in words.unknown:
            if place.word != word:
                continue
            if path != page.path:
                findings.append(replace(_misspelling_finding(site, page, place, meant), path=path))
            elif _is_own_word(site, page, place):
                findings.append(_misspelling_finding(site, page, place, meant))
                for copy, slot in copies_of_word(site, page, place):
                    findings.append(_misspelling_finding(site, copy, replace(place, slot=slot), meant))
    return findings


def _is_own_word(site: Site, page: Page, word: WordPlace) -> bool:
    """Whether a page answers for a word's spelling. In a label that is compared with a title, it does not."""
    if is_untranslated_at(site, page, word.slot.start):
        return False
    if not word.label:
        return True
    is_compared = any(label.text == comparable(word.label) for label in labels_of(site, page))
    return not is_compared and not _copies_title(site, page, word.label)


def _misspelling_finding(site: Site, page: Page, word: WordPlace, meant: str) -> Finding:
    if word.text[0].isupper():
        meant = meant.capitalize()
    finding = Finding(
        word.slot.span,
        f"{quoted(word.text)} looks like a misspelling of {quoted(meant)}",
        help=f"Change it to {quoted(meant)}. If it is right, add it to `words` under [spelling] in isbdm-lint.toml.",
        subject=word.text.lower(),
        path=page.path,
        choices=as_choices(accepting_fix(site, word.text.lower())),
    )
    return with_fix(site, page, finding, f"Change to {quoted(meant)}", [Correction(word.slot, word.text, meant)])


def _copies_title(site: Site, page: Page, label: str) -> bool:
    """Whether a label is a copy of a title. A slip in it is then reported at the title, or as a `stale-label`."""
    if not label:
        return False
    return _is_title(site, page, label) or comparable(label) in _stale_or_unjudged_labels(site, page)


@derived
def _stale_or_unjudged_labels(site: Site, page: Page) -> set[str]:
    """Return the stale labels, and those whose targets' titles cannot be read.

    The label of a `label-conflict` may be the half that is right, so a mark or a doubled word in it is a fault of
    its own. Its spelling is not checked: see `_is_own_word`.
    """
    labels = {comparable(label.written.text) for label in differing_labels(site, page) if label.verdict.is_stale}
    for resolved in links_of(site, page):
        link = resolved.link
        if link.label and "#" not in link.url and resolved.meant and resolved.meant.page.fault:
            labels.add(comparable(link.label.text))
    return labels


@indexed(readable_pages)
def _wrong_articles_by_page(site: Site, page: Page) -> Iterator[tuple[str, Finding]]:
    if _has_wrong_article(page):
        for finding in _wrong_articles(site, page, _own_slips(site, page)):
            yield page.path, replace(finding, path=page.path)


def _wrong_articles(site: Site, page: Page, slips: list[Slip]) -> Iterator[Finding]:
    for slip in _of_kinds(slips, "article"):
        if page_language(site, page, slip.language) == "en":
            yield _with_its_fix(site, page, slip)


@summary
def _has_wrong_article(page: Page) -> bool:
    return any(slip.kind == "article" for slip in (*page.head.proof.slips, *page.body.proof.slips))


def _of_kinds(slips: list[Slip], *kinds: SlipKind) -> list[Slip]:
    return [slip for slip in slips if slip.kind in kinds]


def _in_concept_files(site: Site, check: Callable[[Site, Page, list[Slip]], Iterator[Finding]]) -> Iterator[Finding]:
    """Yield what a rule makes of the slips in each `csvFile`."""
    if is_proofread(site):
        for path, page in concept_files(site).items():
            for finding in check(site, page, list(proof_of_concepts(site, path).slips)):
                yield replace(finding, path=path)


@derived
def _own_slips(site: Site, page: Page) -> list[Slip]:
    """Return a page's slips, but for those in copies of titles and those that follow from another rule's fault."""
    slips = [*page.head.proof.slips, *page.body.proof.slips]
    if not slips or not is_proofread(site):
        return []
    elsewhere = spans_of_other_rules(page)
    slips = [slip for slip in slips if not is_in_spans(slip.slot.start, elsewhere)]
    # A final stop is lacking after a label, and not in it.
    slips = [slip for slip in slips if slip.kind == "no final stop" or not _copies_title(site, page, slip.label)]
    return [_with_its_language(site, page, slip) for slip in slips]


def _with_its_language(site: Site, page: Page, slip: Slip) -> Slip:
    """Give the original's language to a slip that depends on it, in a passage that is not translated."""
    if slip.kind in ("doubled word", "article") and is_untranslated_at(site, page, slip.slot.start):
        return replace(slip, language=slip.language or site.default_locale)
    return slip


def _is_title(site: Site, page: Page, label: str) -> bool:
    return comparable(label) in by_title(site, scope_of(site.docs[page.path]))


def _with_its_fix(site: Site, page: Page, slip: Slip) -> Finding:
    if slip.meant is None:
        return _slip_finding(slip)
    title = _FIX_TITLES.get(slip.kind, f'Change to "{slip.meant}"')
    return with_fix(site, page, _slip_finding(slip), title, [Correction(slip.slot, slip.text, slip.meant)])


def _slip_finding(slip: Slip) -> Finding:
    is_note = slip.kind == "no final stop" and slip.passage_kind in ("value", "paragraph")
    words = {
        "text": slip.text,
        "quoted": quoted(slip.text),
        "meant": slip.meant,
        "passage": "note" if is_note else slip.passage_kind,
        "digits": sum(character.isalnum() for character in slip.text),
        "compare": _COMPARE,
    }
    message, help = (template.format_map(words) for template in _WORDING[slip.kind])
    return Finding(slip.slot.span, message, help=help, subject=f"{slip.kind} {slip.text}")


@page_rule("warning")
def title_variant(site: Site, page: Page) -> Iterator[Finding]:
    """A vocabulary's or example's `sidebar_label`, or an example's own value, that is a slip away from its `title`.

    An example's title is typed again in the sidebar label and in a value. There is no fix, since either may be
    right.

    Wrong:

        title: Tide tables (1950; volume)
        sidebar_label: Tide tables (1950, volume)

    Right:

        title: Tide tables (1950; volume)
        sidebar_label: Tide tables (1950; volume)
    """
    # A label that is shortened, or a value that names another edition, differs by more than a slip.
    title = comparable(page.head.text("title"))
    if page.kind not in ("example", "vocabulary") or not title or not is_proofread(site):
        return
    label = comparable(page.head.text("sidebar_label"))
    # In a label even another number is a slip: it names no other thing, as a value may.
    is_near = label not in ("", title) and (is_slip(label, title) or _differs_in_a_digit(label, title))
    if is_near and not has_former_title_in_sidebar(site, page):  # That is a `title-mismatch`.
        yield _title_variant_finding(page, "sidebar label", label, page.head.slot("sidebar_label"))
    if page.kind != "example":
        return
    rows = [*page.body.entries, *(row for table in page.body.tables for row in table.rows)]
    values = [(comparable(row.value.text).strip('"“” '), row.value.slot) for row in rows if row.value]
    if any(value == title.strip('"“” ') for value, _ in values):
        return  # The title has its value, so one that is near it is a variant on purpose.
    for value, slot in values:
        if not is_slip(value, title) or distance(value, title, 2) > 2 or _is_title(site, page, value):
            continue
        is_reported = any(slot.start <= slip.slot.start <= slot.end for slip in page.body.proof.slips)
        if not is_reported:
            yield _title_variant_finding(page, "value", value, slot)


def _differs_in_a_digit(label: str, title: str) -> bool:
    return len(title) >= 10 and distance(label, title, 1) == 1


def _title_variant_finding(page: Page, place: str, text: str, slot: Slot) -> Finding:
    return Finding(
        slot.span,
        f"The {place} {quoted(text)} is nearly the title, {quoted(page.title)}",
        help="Make the two agree. Either may be the one that is right.",
        subject=f"{place} {text}",
        related=Related(page.path, page.head.span("title"), "the title"),
    )
