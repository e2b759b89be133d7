"""What has changed in the text below the front matter."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.changes.block_changes import BlockChange, WordedBlock, block_changes
from isbdm_lint.changes.blocks import Block, blocks_of
from isbdm_lint.changes.copied_texts import OriginalTexts
from isbdm_lint.changes.model import Change
from isbdm_lint.changes.shown_text import passages_with_partials
from isbdm_lint.changes.title_copies import TitleCopies
from isbdm_lint.labels.titles import title_of
from isbdm_lint.reading.passages import body_passages
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import partials_shown


class TextComparison:
    """Compares the pages of two revisions of a site. `successors` maps each earlier page to what it has become."""

    def __init__(self, earlier: Site, site: Site, successors: dict[Page, Page]) -> None:
        self._earlier = earlier
        self._site = site
        self._successors = successors
        self._renames: dict[str, Page] = {}
        for old, new in successors.items():
            if title_of(earlier, old) != title_of(site, new):
                self._renames.setdefault(title_of(earlier, old), new)

    def changes(self, subject: Change, old: Page, new: Page, original: OriginalTexts | None) -> Iterator[Change]:
        """Yield a change for each passage of a page that was added, removed, reworded or moved.

        For a translation, `original` tells the passages that are mere copies, and these are left out.
        """
        copies_then = TitleCopies(self._earlier, old)
        copies_now = TitleCopies(self._site, new, self._renames)
        if original:
            # In a locale a partial's tag stays, since that is what a copy has in common with its original.
            old_blocks = blocks_of(body_passages(old.body))
            new_blocks = blocks_of(body_passages(new.body))
        else:
            # A partial that the page shows now as it did then is compared on its own, so both sides get today's.
            shown_now = partials_shown(self._site, new)
            kept = {}
            for partial in partials_shown(self._earlier, old):
                if self._successors.get(partial) in shown_now:
                    kept[partial] = self._site, self._successors[partial]
            old_blocks = blocks_of(passages_with_partials(self._earlier, old, in_place_of=kept))
            new_blocks = blocks_of(passages_with_partials(self._site, new, in_place_of={}))
        if [block.text for block in old_blocks] == [block.text for block in new_blocks]:
            return

        def title_today(label: str, url: str) -> str:
            named = copies_then.page_named(label, url)
            if not named:
                return copies_now.present_title(label, "")
            if named in self._successors:
                return title_of(self._site, self._successors[named])
            return title_of(self._earlier, named)

        top_headings = {block.text for block in (*old_blocks, *new_blocks) if block.level == 1}
        # Both are asked of today's page, which knows its former titles.
        old_blocks = copies_now.without_own_title(old_blocks)
        new_blocks = copies_now.without_own_title(new_blocks)
        before = [WordedBlock(block, block.wording(title_today)) for block in old_blocks]
        after = [WordedBlock(block, block.wording(copies_now.present_title)) for block in new_blocks]
        for change in block_changes(before, after):
            sides = [(change.old, copies_then), (change.new, copies_now)]
            is_copy = original and all(original.has_block(block, copies) for block, copies in sides if block)
            if not is_copy:
                yield _as_change(subject, change, top_headings)


def _as_change(subject: Change, block_change: BlockChange, top_headings: set[str]) -> Change:
    def section_of(block: Block) -> str:
        return subject.page_title if block.section in top_headings else block.section

    old = block_change.old
    new = block_change.new
    block = new or old
    assert block
    change = replace(subject, form="text", field="text", section=section_of(block), text_kind=block.kind)
    if not old:
        return replace(change, change="added", new=block.text)
    if not new:
        return replace(change, change="removed", old=block.text)
    change = replace(change, old=old.text if block_change.is_reworded else new.text, new=new.text)
    if not block_change.is_moved:
        return change
    above = block_change.above
    follows = above.text if above and above.kind != "heading" else ""
    return replace(change, moved_from=section_of(old), follows=follows)
