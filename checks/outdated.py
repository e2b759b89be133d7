"""Translations that have fallen behind their originals."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from isbdm_lint.files.cache import digest
from isbdm_lint.finding import Finding, Related
from isbdm_lint.labels.evidence import is_untranslated
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import has_several_languages
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import listed, quoted

if TYPE_CHECKING:
    from isbdm_lint.changes.block_changes import BlockChange
    from isbdm_lint.changes.outdated import OutdatedPart

_SHOWN = 3
_ACCEPT = (
    "If it is still right, accept this with the editor's quick fix or in the baseline: "
    "it returns with the original's next change."
)


@page_rule("warning")
def outdated_translation(site: Site, page: Page) -> Iterator[Finding]:
    """A part of a translation whose original has since been reworded in git.

    The finding shows the old and new words, and goes when you reword that title, definition, scope note, concept or
    section. Layout and copies of titles do not count.

    Wrong, where "the pitch" has since become "the lowest pitch":

        definition: Relie une manifestation au diapason.

    Right:

        definition: Relie une manifestation au diapason le plus bas.
    """
    # A vocabulary may also have all its languages in its own front matter, or in one `csvFile`. An original that
    # did not parse when it was translated counts as it was once mended.
    if original := original_of(site, site.docs[page.path]):
        from isbdm_lint.changes.outdated import outdated_parts

        for outdated in outdated_parts(site, page):
            if not _has_its_own_rule(site, page, original, outdated):
                yield _outdated_finding(site, page, original, outdated)
    elif has_several_languages(site, page):
        from isbdm_lint.changes.outdated_in_file import outdated_in_file

        for outdated in outdated_in_file(site, page):
            yield _outdated_finding(site, page, page, outdated)


def _outdated_finding(site: Site, page: Page, original: Page, outdated: "OutdatedPart") -> Finding:
    translated = outdated.translated
    span = translated.blocks[0].span if translated and translated.blocks else page.title_span
    related = _place_in_original(original, outdated)
    is_same_place = original is page and related.span == span
    return Finding(
        span,
        _message(outdated),
        help=_help(outdated),
        subject=_subject(site, original, outdated),
        related=None if is_same_place else related,
    )


def _has_its_own_rule(site: Site, page: Page, original: Page, outdated: "OutdatedPart") -> bool:
    """Whether this is a copied `title`, which `--fix` brings along, or a concept that is a `translation-mismatch`."""
    part = outdated.part
    if part.kind == "title":
        return page.element.title.is_written and is_untranslated(site, page)
    is_added_or_removed = not (outdated.now and outdated.then)
    return part.kind == "concept" and is_added_or_removed and bool(original.vocabulary.uri.text)


def _message(outdated: "OutdatedPart") -> str:
    name = outdated.part.in_words
    changes = outdated.changes
    if not outdated.now:
        return f"The original no longer has the {name}"
    if not outdated.then:
        # The first block of a concept or a section is its name.
        blocks = outdated.now.blocks[1:] if outdated.now.name else outdated.now.blocks
        words = f": {quoted(' '.join(block.text for block in blocks))}" if blocks else ""
        return f"The original has a new {name}{words}"
    described = [_change_in_words(change) for change in changes[:_SHOWN]]
    if len(changes) > _SHOWN:
        described.append(f"{len(changes) - _SHOWN:,} more")
    if outdated.is_by_date:
        return f"The original's {name} has changed since the date of the translation's commit: {listed(described)}"
    since = "copied" if outdated.is_copy else "translated"
    if outdated.language:
        since += f" into `{outdated.language}`"
    return f"The original's {name} has changed since it was {since}: {listed(described)}"


def _change_in_words(change: "BlockChange") -> str:
    from isbdm_lint.changes.marking import as_two_texts, compare_words

    if change.old and change.new:
        old, new = as_two_texts(compare_words(change.old.text, change.new.text))
        return f'"{old}" is now "{new}"'
    if change.new:
        return f"{quoted(change.new.text)} is new"
    assert change.old
    return f"{quoted(change.old.text)} is gone"


def _help(outdated: "OutdatedPart") -> str:
    if outdated.is_by_date:
        return f"Compare the two: the translation's commit was rebased or amended after that change. {_ACCEPT}"
    if not outdated.now:
        return "Remove it from the translation too."
    if outdated.is_copy:
        return "Translate the new words, or copy them from the original."
    if not outdated.then:
        return "Add it to the translation."
    return f"Bring the translation up to date. {_ACCEPT}"


def _subject(site: Site, original: Page, outdated: "OutdatedPart") -> str:
    """Name the original's present wording, so that the next change is another finding, and a rename is not."""
    from isbdm_lint.changes.title_copies import TitleCopies

    part = outdated.part
    title_copies = TitleCopies(site, original)
    wording = " ".join(block.wording(title_copies.lasting_name) for block in part.blocks)
    state = "now" if outdated.now else "gone"
    return f"{part.kind} {state} {digest([wording]).hex()[:12]} {outdated.language}".rstrip()


def _place_in_original(original: Page, outdated: "OutdatedPart") -> Related:
    changed = [change.new for change in outdated.changes if change.new]
    blocks = changed or (outdated.now.blocks if outdated.now else [])
    return Related(original.path, blocks[0].span if blocks else original.title_span, "the original")
