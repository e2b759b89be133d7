"""A site with several times the pages and findings of another."""

import re
from pathlib import Path

from isbdm_lint.edits.splicing import splice
from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import Slot
from isbdm_lint.relations.elements import references_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from tools.sites import load_site


def further_copies(root: Path, times: int) -> dict[str, str]:
    """Copy `docs/` into folders of its own, each with its own ids, titles and links, so that none clash."""
    site = load_site(root)
    pages = [page for page in site.pages.values() if page.path.startswith("docs/") and not page.fault]
    ids = {page.head.text("id") for page in pages if page.kind == "element"}
    files = {}
    for copy in range(1, times):

        def moved(text: str, copy: int = copy) -> str:
            """Give a text the ids and the folder of this copy."""
            text = re.sub(r"(?:(?<=[/P'])|(?<=id: ))\d+", lambda m: f"{copy}{m[0]}" if m[0] in ids else m[0], text)
            return re.sub(r"/docs/|^slug: /", rf"\g<0>copy{copy}/", text, flags=re.M)

        for page in pages:
            files[moved(f"/{page.path}")[1:]] = moved(_prefixed(site, page, f"Copy{copy}"))
    return files


def with_titles_prefixed(root: Path, word: str) -> dict[str, str]:
    """Return the pages of `docs/` by name, with a word before each title, label and definition, as if translated."""
    site = load_site(root)
    pages = [page for page in site.pages.values() if page.path.startswith("docs/") and not page.fault]
    return {page.path.removeprefix("docs/"): _prefixed(site, page, word) for page in pages}


def _prefixed(site: Site, page: Page, word: str) -> str:
    edits = [Edit(at, at, f"{word} ") for at in _title_starts(site, page)]
    return splice(page.text.encode(), edits).decode()


def _title_starts(site: Site, page: Page) -> set[int]:
    """Return where each title, copy of a title and definition begins."""
    keys = [
        ("title",),
        ("sidebar_label",),
        page.element.definition.key,
        *((*r.key, "label") for r in references_of(site, page)),
    ]
    slots: list[Slot] = [page.head.slot(*key) for key in keys if page.head.text(*key)]
    heading = page.top_heading.title if page.top_heading else None
    slots += [
        text.slot for text in (heading, *page.body.property_cells, *(link.label for link in page.body.links)) if text
    ]
    plain = (slot for slot in slots if slot.style not in ("fixed", "shortcut", "yaml-block"))
    return {slot.start + (len(slot.quote) if slot.style.startswith("yaml") else 0) for slot in plain}
