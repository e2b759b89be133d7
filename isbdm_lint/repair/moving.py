"""A new place for a page, a static file or a folder, with everything that names it. Each link leads where it did."""

import posixpath
from collections.abc import Iterator
from typing import NamedTuple

from isbdm_lint.engine.engine import Engine
from isbdm_lint.reading.page import Link, Slot
from isbdm_lint.reading.records import read_vocabulary
from isbdm_lint.relations.links import links_of
from isbdm_lint.repair.category_labels import move_category_labels
from isbdm_lint.repair.destinations import Destinations
from isbdm_lint.repair.leftovers import leave_the_rest
from isbdm_lint.repair.move_refusals import require_harmless
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.relinking import Relinker
from isbdm_lint.site.addressable import unfit_name
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import Collection, join
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.mentions import ResolvedMention, id_of, mentions_in, mentions_outside


class _Rewording(NamedTuple):
    """An address, a path or an id, as it is written and as it must be."""

    path: str
    slot: Slot
    old: str
    new: str | None
    """None if nothing can be written that would do."""


def plan_move(engine: Engine, old: str, new: str) -> Plan:
    """Plan what `--move` does. A move that cannot be made raises UsageError."""
    site = engine.site
    destinations = Destinations(site, old, new)
    plan = Plan(engine)
    plan.moves = destinations.moves
    relinker = Relinker(site, plan.trial(plan.moves, {}).site, destinations)
    require_harmless(relinker, plan.moves)
    rewordings = list(_in_mentions(relinker))
    for page in site.pages.values():
        rewordings += _on_page(relinker, page)
    for path, slot, written, needed in rewordings:
        if needed == written:
            continue
        if needed is None or not plan.rewrite(path, slot, needed):
            plan.leave(destinations.of(path), site.text_of(path), slot.span)
    move_category_labels(plan, destinations)
    plan.prepare()
    plan.addresses = _changed_addresses(relinker)
    leave_the_rest(plan, destinations, relinker)
    return plan


def _changed_addresses(relinker: Relinker) -> dict[str, str]:
    """Return the published addresses that change, without the base URL.

    The plugin applies each redirect in every locale, and refuses one that names a locale. So those are not repeated.
    """
    site = relinker.before
    routes: dict[str, str] = {}
    for edition in site.editions.values():
        for doc in edition.docs.values():
            # No reader has reached an unfit address, and the plugin may refuse a redirect from it.
            if doc.is_published and not unfit_name(doc):
                routes[doc.route] = relinker.later_doc(doc).route
    routes |= relinker.other_routes
    within = site.editions[site.default_locale].within
    addresses = {}
    for old, new in routes.items():
        if route_key(old) != route_key(new):
            addresses[within(old) or old] = within(new) or new
    changes = list(addresses.items())
    for edition in site.editions.values():
        prefix = within(edition.base_url).rstrip("/")
        for old, new in changes:
            if prefix and addresses.get(prefix + old) == prefix + new:
                del addresses[prefix + old]
    return addresses


def _on_page(relinker: Relinker, page: Page) -> Iterator[_Rewording]:
    """Yield each link and import of a page, and each file that its front matter names."""
    site = relinker.before
    own_doc = site.docs[page.path]
    showing_docs = _docs_that_show(site, own_doc)
    for resolved in links_of(site, page):
        link = resolved.link
        if link.slot:
            yield _Rewording(page.path, link.slot, link.url, relinker.later_url_on_all(showing_docs, own_doc, link))
    for statement in page.body.imports:
        source = relinker.later_import(page.path, statement.source)
        yield _Rewording(page.path, statement.slot, statement.source, source)
    image = page.head.text("image")
    if image.startswith(("./", "../")):
        yield _Rewording(page.path, page.head.slot("image"), image, relinker.later_file_path(page.path, image))
    elif image:
        yield _address_in_site(relinker, page.path, page.head.slot("image"), image)
    concept_file = read_vocabulary(page.head).csv_file
    if concept_file.text:
        yield _address_in_site(relinker, page.path, concept_file.slot, concept_file.text)


def _docs_that_show(site: Site, own_doc: Doc) -> list[Doc]:
    """Return the pages of its own locale that show a file's text. A partial that none shows stands for itself."""
    importers = docs_showing(site).get(own_doc.page.path, ())
    others = [doc for doc in importers if doc.locale == own_doc.locale and doc.route]
    if own_doc.route or not others:
        return [own_doc, *others]
    return others


def _address_in_site(relinker: Relinker, path: str, slot: Slot, url: str) -> _Rewording:
    """Reword an address that is relative to the base URL, and so is read alike from every page."""
    site = relinker.before
    any_doc = next(iter(site.editions[site.default_locale].docs.values()), None)
    if not any_doc:
        return _Rewording(path, slot, url, url)
    return _Rewording(path, slot, url, relinker.later_url(any_doc, any_doc, Link("component", url, slot, None, 0)))


def _in_mentions(relinker: Relinker) -> Iterator[_Rewording]:
    """Yield each id, folder and address in the sidebars, the categories, the configuration and front matter."""
    later_docs = {(named.path, named.mention.slot.start): named.target.doc for named in _all_mentions(relinker.after)}
    for named in _all_mentions(relinker.before):
        mention = named.mention
        doc = named.target.doc
        if doc and later_docs.get((relinker.later_path(named.path), mention.slot.start)) is relinker.later_doc(doc):
            continue
        if not named.collection:
            if not named.target.is_broken or doc:
                yield _address_in_site(relinker, named.path, mention.slot, mention.value)
        elif mention.meaning == "folder":
            folder = _later_folder(relinker, named.collection, mention.value)
            yield _Rewording(named.path, mention.slot, mention.value, folder)
        elif doc:
            yield _Rewording(named.path, mention.slot, mention.value, _later_id(relinker, named, doc))


def _all_mentions(site: Site) -> list[ResolvedMention]:
    mentions = list(mentions_outside(site))
    for page in site.pages.values():
        mentions += mentions_in(site, page)
    return mentions


def _later_folder(relinker: Relinker, collection: Collection, written: str) -> str | None:
    """Return what a sidebar must call the folder that it is made from, or None if that leaves the collection."""
    old = join(collection.folder, written)
    new = relinker.later_path(old)
    if new == old:
        return written
    name = posixpath.relpath(new, collection.folder)
    return None if name.startswith("..") else name


def _later_id(relinker: Relinker, named: ResolvedMention, doc: Doc) -> str | None:
    """Return the id by which a mention must name its page, or None if the page leaves the collection."""
    assert named.collection
    later = relinker.later_doc(doc)
    if later.source.collection.folder != named.collection.folder:
        return None
    was_short = named.mention.meaning == "local-doc" and named.mention.value != id_of(doc)
    is_beside = posixpath.dirname(relinker.later_path(named.path)) == posixpath.dirname(later.page.path)
    return posixpath.basename(id_of(later)) if was_short and is_beside else id_of(later)
