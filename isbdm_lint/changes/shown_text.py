"""A page's body with the text of its partials, as a reader sees it."""

from msgspec.structs import replace

from isbdm_lint.reading.passages import Passage, body_passages
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import imported_path

_DEEPEST = 20


def passages_with_partials(site: Site, page: Page, in_place_of: dict[Page, tuple[Site, Page]]) -> list[Passage]:
    """Return the passages of a body, with those of each partial in place of its first tag.

    `in_place_of` gives, for some partials, another revision whose text is to stand for theirs.
    """
    shown = {page}

    def passages_of(site: Site, page: Page, depth: int) -> list[Passage]:
        partials = _partials_by_tag(site, page)
        passages = []
        for passage in body_passages(page.body):
            named = [in_place_of.get(partial, (site, partial)) for partial in _partials_in(passage, partials)]
            if not named or depth == _DEEPEST or any(partial in shown for _, partial in named):
                passages.append(passage)
                continue
            shown.update(partial for _, partial in named)
            for its_site, partial in dict.fromkeys(named):
                for inner in passages_of(its_site, partial, depth + 1):
                    passages.append(replace(inner, section=inner.section or passage.section))
        return passages

    return passages_of(site, page, 0)


def _partials_by_tag(site: Site, page: Page) -> dict[str, Page]:
    """Map each tag that stands for an imported page, such as `<Units>`, to that page."""
    partials = {}
    for statement in page.body.imports:
        path = imported_path(site.files, page.path, statement.source)
        if path in site.pages and not site.pages[path].fault:
            partials[f"<{statement.name}>"] = site.pages[path]
    return partials


def _partials_in(passage: Passage, partials: dict[str, Page]) -> list[Page]:
    """Return the partials of a passage that holds nothing but their tags."""
    if not partials:
        return []
    tags = passage.text.replace("><", "> <").split()
    return [partials[tag] for tag in tags] if all(tag in partials for tag in tags) else []
