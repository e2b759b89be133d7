"""The ids by which sidebars, menus and front matter name pages, and the files that hold them."""

import posixpath
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from msgspec.structs import replace

from isbdm_lint.edits.escaping import unsafe_rewrite
from isbdm_lint.files.source import MARKDOWN, listings_of
from isbdm_lint.finding import Finding, Related, as_choices
from isbdm_lint.nearest import closest_word, is_slip
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.records import Field
from isbdm_lint.rules.registry import page_rule, site_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site, scope_of
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import without_number
from isbdm_lint.targets.mentions import (
    ResolvedMention,
    docs_by_id,
    emptied_group,
    mentions_in,
    mentions_outside,
    names_of,
)
from isbdm_lint.text import clipped, listed, quoted

from ._link_causes import help_for_lost_file

_NOUNS = {
    "doc": "page",
    "local-doc": "page",
    "next-doc": "page",
    "sidebar": "sidebar",
    "tag": "tag",
    "author": "author",
}


class _Meant(NamedTuple):
    """The names that an unknown one may stand for."""

    names: list[str]
    differ_only_by_a_slip: bool


def _findings_for_missing_targets(site: Site, mentions: Iterable[ResolvedMention]) -> Iterator[Finding]:
    for named in mentions:
        if not named.collection or named.target.state != "missing":
            continue
        if named.mention.meaning == "folder":
            yield _folder_without_pages(site, named, named.collection)
        else:
            yield _unknown_name(site, named, named.collection)


def _folder_without_pages(site: Site, named: ResolvedMention, collection: Collection) -> Finding:
    """Report the `dirName` that leaves a category, or a sidebar of the navbar, with nothing in it."""
    mention = named.mention
    group = emptied_group(site, collection, mention)
    assert group
    what = f"the sidebar `{group.label}`" if group.is_sidebar else f"the category {quoted(group.label)}"
    place = join(collection.folder, mention.value)
    finding = Finding(
        mention.slot.span,
        f"`{clipped(mention.value)}` gives no page, so {what} is empty{STOPS}",
        help=f"Put a page that is no draft into {place}, correct the folder's name, or remove {what}.",
        subject=f"folder {mention.value}",
        path=named.path,
    )
    docs = (doc for docs in docs_by_id(site, collection).values() for doc in docs if doc.is_published)
    folders = listings_of(doc.source.name for doc in docs)
    typed = _loose_id(mention.value.removeprefix(f"{collection.folder}/"))
    meant = [folder for folder in folders if typed == _loose_id(folder) or is_slip(mention.value, folder)]
    if len(meant) != 1:
        return finding
    title = f"Change the folder to `{meant[0]}`"
    fix = unsafe_rewrite(title, mention.slot, meant[0], site.text_of(named.path))
    return replace(finding, help=f"Change it to `{meant[0]}`.", fix=fix)


def _unknown_name(site: Site, named: ResolvedMention, collection: Collection) -> Finding:
    mention = named.mention
    noun = _NOUNS[mention.meaning]
    value = clipped(mention.value)
    message = f"No {noun} has the id `{value}`"
    way_out = "or remove the entry"
    if noun in ("tag", "author"):
        file = collection.content.tags_file if noun == "tag" else collection.content.authors_map_path
        message = f"The {noun} `{value}` is not in {file}"
        way_out = f"or add the {noun} there"
    help = f"Correct it, {way_out}."
    finding = Finding(mention.slot.span, message, help=help, subject=f"{noun} {mention.value}", path=named.path)
    if draft := named.target.doc:
        message = f"`{value}` is a draft, which is not published"
        return replace(finding, message=message, help=f"Remove this key, or `draft: true` from {draft.page.path}.")
    if noun == "page" and (help := _help_for_lost_page(site, collection, mention.value)):
        return replace(finding, help=help)
    meant = _pages_meant(site, named, collection) if noun == "page" else _names_meant(site, named, collection)
    names = meant.names[:3]
    if not names:
        return finding
    source = site.text_of(named.path)
    fixes = [unsafe_rewrite(f"Change the {noun} to `{name}`", mention.slot, name, source) for name in names]
    if len(names) == 1 and meant.differ_only_by_a_slip:
        return replace(finding, help=f"Change it to `{names[0]}`.", fix=fixes[0])
    help = f"Did you mean {listed((f'`{name}`' for name in names), 'or')}? If not, correct it, {way_out}."
    return replace(finding, help=help, choices=as_choices(*fixes))


def _help_for_lost_page(site: Site, collection: Collection, id: str) -> str:
    for ending in MARKDOWN:
        if help := help_for_lost_file(site, join(collection.folder, id + ending)):
            return help
    return ""


def _names_meant(site: Site, named: ResolvedMention, collection: Collection) -> _Meant:
    """Return the sidebars, tags or authors that an unknown one may stand for."""
    mention = named.mention
    doc = site.docs.get(named.path)
    known = names_of(site, collection, mention.meaning, doc.locale if doc else site.default_locale) or []
    if doc:
        # A tag or an author that the page has already is not the one that is missing.
        present = {
            other.mention.value for other in mentions_in(site, doc.page) if other.mention.meaning == mention.meaning
        }
        known = [name for name in known if name not in present]
    if slips := [name for name in known if is_slip(mention.value, name)]:
        return _Meant(slips, differ_only_by_a_slip=True)
    nearest = closest_word(mention.value, known)
    return _Meant([nearest] if nearest else [], differ_only_by_a_slip=False)


def _pages_meant(site: Site, named: ResolvedMention, collection: Collection) -> _Meant:
    """Return the ids of the pages that an unknown id may stand for."""
    typed = named.mention.value
    # A page that the same file names already is not the one that is missing.
    taken = {other.target.doc for other in mentions_outside(site) if other.path == named.path}
    free = {id: docs[0] for id, docs in docs_by_id(site, collection).items() if docs[0] not in taken}
    free = {id: doc for id, doc in free.items() if doc.page.path != named.path}
    same = [id for id, doc in free.items() if _loose_id(typed) in (_loose_id(id), _loose_id(doc.source.name))]
    if slips := same or [id for id in free if is_slip(typed, id) and _is_slip_in_each_step(typed, id)]:
        return _Meant(slips, differ_only_by_a_slip=True)
    if in_other_folders := [id for id in free if posixpath.basename(id) == posixpath.basename(_loose_id(typed))]:
        return _Meant(in_other_folders, differ_only_by_a_slip=False)
    nearest = closest_word(typed, free, 0.8)
    return _Meant([nearest] if nearest else [], differ_only_by_a_slip=False)


def _is_slip_in_each_step(typed: str, id: str) -> bool:
    """Whether each step of an id is a slip at most. Ids with different numbers of steps pass.

    A long folder must not make room for slips in a short name: `reference/cli` is no slip for `reference/api`.
    """
    if typed.count("/") != id.count("/"):
        return True
    return all(map(is_slip, typed.split("/"), id.split("/")))


def _loose_id(id: str) -> str:
    """Drop what editors put into an id by mistake: capitals, a file's ending and number, slashes at its ends."""
    steps = id.lower().removesuffix(".mdx").removesuffix(".md").strip("./").split("/")
    return "/".join(map(without_number, steps))


@page_rule("error", "unsafe", beyond_pages=lambda site: _findings_for_missing_targets(site, mentions_outside(site)))
def unknown_id(site: Site, page: Page) -> Iterator[Finding]:
    """A page, sidebar, blog author or tag that is named and does not exist.

    The build stops at such a name in the sidebars, a `_category_` file, the navbar or front matter. A page's id is
    its folder and its `id`, or else its file's name without number and ending.

    Wrong, in `sidebars.js`:

        main: ['intro/01-scope.mdx'],

    Right:

        main: ['intro/scope'],
    """
    # Tags count only under `onInlineTags: 'throw'`. What code computes is left alone.
    return _findings_for_missing_targets(site, mentions_in(site, page))


@site_rule("error")
def duplicate_id(site: Site) -> Iterator[Finding]:
    """Two pages with one id, or two vocabularies with one `uri` or `vocabularyId`.

    The sidebar reaches only one of the two pages, and from Docusaurus 3.9 on the build stops. Two vocabularies
    would give their concepts the same URIs.

    Wrong: `second.md` with `id: guide`, beside `guide.mdx`.

    Right: `second.md` with `id: second`, or with none.
    """
    # Elements are left to `element-id`.
    yield from _repeated_in_vocabularies(site)
    for collection in site.collections:
        if collection.content.plugin == "docs":
            yield from _repeated_page_ids(site, collection)


def _repeated_page_ids(site: Site, collection: Collection) -> Iterator[Finding]:
    for id, docs in docs_by_id(site, collection).items():
        published = [doc for doc in docs if doc.is_published]
        if len(published) < 2:
            continue
        # The page that has its id from its file's name is taken to have had it first.
        first, *others = sorted(published, key=lambda doc: bool(doc.page.head.text("id")))
        for doc in others:
            page = doc.page
            # With one route too, the pair has its `duplicate-route`.
            if doc.route != first.route and page.kind != "element" and not page.fault:
                yield Finding(
                    page.head.span("id"),
                    f"This page's id, `{id}`, is also that of {first.page.path}",
                    help="Give one of them another `id`, and use that in the sidebars.",
                    subject=id,
                    related=Related(first.page.path, first.page.head.span("id"), "the other page"),
                    path=page.path,
                )


def _repeated_in_vocabularies(site: Site) -> Iterator[Finding]:
    """Report each vocabulary's URI or id, and each concept's own URI, that one locale and version has twice."""
    first_uses: dict[tuple[object, ...], tuple[Page, Field]] = {}
    for page in site.pages.values():
        doc = site.docs[page.path]
        if page.kind != "vocabulary" or page.fault or not doc.is_published:
            continue
        copied_from = set()
        for noun, field, value in _identifiers(site, page):
            name = field.own_name
            other, other_field = first_uses.setdefault((scope_of(doc), noun, name, value.rstrip("#")), (page, field))
            # A copied page repeats them all, and that is one fault.
            if not value or other_field is field or other in copied_from:
                continue
            where = ""
            if other is not page:
                copied_from.add(other)
                where = f" in {other.path}"
            yield Finding(
                field.span,
                f"The `{name}` {quoted(value)} is also that of another {noun}{where}",
                help=f"Give the newer {noun} a `{name}` of its own.",
                subject=f"{name} {value}",
                related=Related(other.path, other_field.span, f"the other {noun}"),
                path=page.path,
            )


def _identifiers(site: Site, page: Page) -> Iterator[tuple[str, Field, str]]:
    """Yield the ids and URIs of a vocabulary and its concepts: "vocabulary" or "concept", the field, its value."""
    for field in (page.vocabulary.uri, page.vocabulary.id):
        yield "vocabulary", field, field.text
    for concept in concepts_of(site, page):
        if concept.has_own_uri:
            yield "concept", concept.fields_on(page).uri, concept.uri
