"""The ids by which sidebars, menus and front matter name pages, and the files that hold them."""

import posixpath
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from isbdm_lint.advice.lost import advice_on_file
from isbdm_lint.advice.vocabularies import vocabulary_duplicates
from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.finding import Finding, Related
from isbdm_lint.nearest import closest_word, is_slip
from isbdm_lint.rules.registry import page_rule, site_rule
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import without_number
from isbdm_lint.targets.mentions import Named, data_files, docs_by_id, mentions_in, mentions_outside, names_of
from isbdm_lint.text import clipped, listed

_NOUNS = {
    "doc": "page",
    "local-doc": "page",
    "next-doc": "page",
    "sidebar": "sidebar",
    "tag": "tag",
    "author": "author",
}


def _unknown(site: Site, mentions: Iterable[Named]) -> Iterator[Finding]:
    for named in mentions:
        mention, collection, draft = named.mention, named.collection, named.target.doc
        if not collection or named.target.state != "missing":
            continue
        noun, value, fix = _NOUNS[mention.meaning], clipped(mention.value), None
        message, help = f"No {noun} has the id `{value}`", "Correct it, or remove the entry."
        if noun == "page":
            sure, likely = _pages_for(site, named)
        else:
            locale = site.docs[named.path].locale if named.path in site.docs else site.default_locale
            known = names_of(site, collection, mention.meaning, locale) or []
            sure = [name for name in known if is_slip(mention.value, name)]
            likely = sure or list(filter(None, [closest_word(mention.value, known)]))
            if noun != "sidebar":
                file = collection.content.tags_file if noun == "tag" else collection.content.authors_map_path
                message, help = f"The {noun} `{value}` is not in {file}", f"Correct it, or add the {noun} there."
        if draft:
            message = f"`{value}` is a draft, which is not published"
            help = f"Remove this key, or `draft: true` from {draft.page.path}."
        elif noun == "page" and (advice := _lost(site, named)):
            help = advice
        elif len(sure) == 1:
            help = f"Change it to `{sure[0]}`."
            fix = rewrite(mention.slot, sure[0], site.text_of(named.path), safe=False)
        elif likely:
            names = listed((f"`{name}`" for name in likely[:3]), "or")
            help = f"Did you mean {names}? If not, {help[0].lower()}{help[1:]}"
        yield Finding(mention.slot.span, message, help, f"{noun} {mention.value}", fix, path=named.path)


def _lost(site: Site, named: Named) -> str:
    assert named.collection
    paths = (join(named.collection.folder, named.mention.value + ending) for ending in MARKDOWN)
    return next(filter(None, (advice_on_file(site, path) for path in paths)), "")


def _pages_for(site: Site, named: Named) -> tuple[list[str], list[str]]:
    """Return the ids that are surely meant, and those that may be."""
    assert named.collection
    index, value = docs_by_id(site, named.collection), named.mention.value
    # A page that the same file names already is not the one that is missing.
    taken = {other.target.doc for other in mentions_outside(site) if other.path == named.path}
    ids = [id for id, docs in index.items() if docs[0] not in taken and docs[0].page.path != named.path]
    forms = {id: {_plain(id), _plain(index[id][0].source.name)} for id in ids}
    same = [id for id in ids if _plain(value) in forms[id]] or [id for id in ids if is_slip(value, id)]
    moved = [id for id in ids if posixpath.basename(id) == posixpath.basename(_plain(value))]
    return same, same or moved or list(filter(None, [closest_word(value, ids, 0.8)]))


def _plain(id: str) -> str:
    """Drop what editors put into an id by mistake: capitals, a file's ending and number, slashes at its ends."""
    steps = id.lower().removesuffix(".mdx").removesuffix(".md").strip("./").split("/")
    return "/".join(map(without_number, steps))


@page_rule("error", "unsafe", beyond_pages=lambda site: _unknown(site, mentions_outside(site)))
def unknown_id(site: Site, page: Page) -> Iterator[Finding]:
    """A page, sidebar, blog author or tag that is named and does not exist.

    The build stops at such a name in the sidebars, a `_category_` file, the navbar or front matter. A page's
    id is its folder and its `id`, or else its file's name without number and ending. Tags count only under
    `onInlineTags: 'throw'`. What code computes is left alone.

    Wrong, in `sidebars.js`:

        main: ['intro/01-scope.mdx'],

    Right:

        main: ['intro/scope'],
    """
    return _unknown(site, mentions_in(site, page))


@site_rule("error")
def duplicate_id(site: Site) -> Iterator[Finding]:
    """Two pages with one id, or two vocabularies with one `uri` or `vocabularyId`.

    Every sidebar entry for that id leads to one of the two pages, and from Docusaurus 3.9 on the build stops.
    Two vocabularies would give their concepts the same URIs. Elements are left to `element-id`.

    Wrong: `second.md` with `id: guide`, beside `guide.mdx`.

    Right: `second.md` with `id: second`, or with none.
    """
    yield from vocabulary_duplicates(site)
    for collection in (c for c in site.collections if c.content.plugin == "docs"):
        for id, docs in docs_by_id(site, collection).items():
            if len(published := [doc for doc in docs if doc.is_published]) < 2:
                continue
            first, *others = sorted(published, key=lambda doc: bool(doc.page.head.text("id")))
            # With one route too, the pair has its `duplicate-route`.
            for page in (doc.page for doc in others if doc.route != first.route and doc.page.kind != "element"):
                if not page.fault:
                    message = f"This page's id, `{id}`, is also that of {first.page.path}"
                    related = Related(first.page.path, first.page.head.span("id"), "the other page")
                    help = "Give one of them another `id`, and use that in the sidebars."
                    yield Finding(page.head.span("id"), message, help, id, related=related, path=page.path)


@site_rule("error")
def config_syntax(site: Site) -> Iterator[Finding]:
    """A configuration, sidebars, category, versions, tags or authors file that does not parse.

    The build stops there. Until it is mended, what the file says is not known, and links that depend on it
    are not judged. A key or a `type` that Docusaurus refuses is reported too.

    Wrong:

        main: ['intro' 'scope'],

    Right:

        main: ['intro', 'scope'],
    """
    faults = {path: [file.fault, *file.refused] for path, file in data_files(site).items()}
    faults[site.configuration.path] = [site.configuration.fault, *site.configuration.refused]
    return (replace(fault, path=path) for path, own in faults.items() for fault in own if fault)
