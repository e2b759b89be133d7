"""A new place for a page or a folder, with everything that names it. Each link leads where it did."""

import posixpath

from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.reading.page import Link, Slot
from isbdm_lint.relations.elements import file_id, has_own_id
from isbdm_lint.relations.links import links_of
from isbdm_lint.repair.leftovers import leave_the_rest
from isbdm_lint.repair.places import Places
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.relinking import Relinker
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.mentions import Named, docs_by_id, id_of, mentions_in, mentions_outside

_Place = tuple[str, int]


def plan_move(engine: Engine, old: str, new: str) -> Plan:
    site, plan = engine.site, Plan(engine)
    places = Places(site, old, new)
    plan.moves = places.moves
    after = plan.trial(plan.moves, {}).site
    relinker = Relinker(site, after, places.of)
    for path in plan.moves.keys() & site.pages.keys():
        _require_same_page(relinker, site.pages[path])
    later = {(named.path, named.mention.slot.start): named for named in _mentions(after)}
    changes = [
        (named.path, named.mention.slot, named.mention.value, _name(relinker, named, later))
        for named in _mentions(site)
    ]
    changes += (change for page in site.pages.values() for change in _changes_on(relinker, page))
    stuck = [
        (path, slot)
        for path, slot, written, value in changes
        if value != written and (value is None or not plan.rewrite(path, slot, value))
    ]
    plan.prepare()
    docs = (doc for edition in site.editions.values() for doc in edition.docs.values() if doc.is_published)
    routes = {doc.route: relinker.doc(doc).route for doc in docs} | relinker.generated
    within = site.editions[site.default_locale].within
    plan.addresses = {within(a) or a: within(b) or b for a, b in routes.items() if route_key(a) != route_key(b)}
    leave_the_rest(plan, places, relinker, stuck)
    return plan


def _require_same_page(relinker: Relinker, page: Page) -> None:
    before, after, new = relinker.before, relinker.after, relinker.place(page.path)
    name, new_name = before.files.shown(page.path), before.files.shown(new)
    if page.fault:
        raise UsageError(f"{name} cannot be read ({page.fault.message}), so its links cannot be kept. Mend that first.")
    own_doc, moved = before.docs[page.path], after.pages.get(new)
    if not moved and not own_doc.source.kind:
        return  # A partial is found through its importers, which still name its old place.
    if not moved or bool(after.docs[new].source.kind) != bool(own_doc.source.kind):
        raise UsageError(f"{new_name} would {'be no' if own_doc.source.kind else 'become a'} page of the site")
    if moved.fault:
        raise UsageError(f"{new_name} could not be read under that name: {moved.fault.message}")
    if page.kind == "element" and file_id(moved) != file_id(page) and not has_own_id(moved):
        raise UsageError(
            f"{new_name} would renumber the element {file_id(page)}, and so change its URI. Keep its name."
        )
    later = after.docs[new]
    rivals = after.editions[later.locale].claims.get(route_key(later.route), []) if later.is_published else []
    namesakes = docs_by_id(after, later.source.collection).get(id_of(later), []) if later.source.kind else []
    if route_key(later.route) != route_key(own_doc.route) and (rival := next((p for p in rivals if p != new), None)):
        raise UsageError(f"{new_name} would have the address of {before.files.shown(rival)}")
    if id_of(later) != id_of(own_doc) and later in namesakes and len(namesakes) > 1:
        rival = next(doc.page.path for doc in namesakes if doc is not later)
        raise UsageError(f"{new_name} would have the id of {before.files.shown(rival)}")


def _changes_on(relinker: Relinker, page: Page) -> list[tuple[str, Slot, str, str | None]]:
    """Return each address and import of a page, as it is written and as it must be."""
    site, path = relinker.before, page.path
    own_doc = site.docs[path]
    others = [doc for doc in docs_showing(site).get(path, ()) if doc.locale == own_doc.locale and doc.route]
    shown = [own_doc, *others] if own_doc.route or not others else others
    links = (resolved.link for resolved in links_of(site, page))
    changes = [(path, link.slot, link.url, relinker.url_for_all(shown, own_doc, link)) for link in links if link.slot]
    changes += ((path, own.slot, own.source, relinker.source(path, own.source)) for own in page.body.imports)
    if (image := page.head.text("image")).startswith(("./", "../")):
        changes.append((path, page.head.slot("image"), image, relinker.file_path(path, image)))
    return changes


def _mentions(site: Site) -> list[Named]:
    return [*mentions_outside(site), *(named for page in site.pages.values() for named in mentions_in(site, page))]


def _name(relinker: Relinker, named: Named, later: dict[_Place, Named]) -> str | None:
    """Return what an id, a folder or an address in the sidebars, a menu or front matter must be."""
    mention, doc = named.mention, named.target.doc
    if mention.meaning == "folder" and named.collection:
        old = join(named.collection.folder, mention.value)
        new = posixpath.relpath(relinker.place(old), named.collection.folder)
        return mention.value if relinker.place(old) == old else None if new.startswith("..") else new
    twin = later.get((relinker.place(named.path), mention.slot.start))
    if not doc and not named.collection and route_key(named.target.address) in relinker.generated:
        # A menu's address is read alike from every page.
        doc = next(iter(relinker.before.editions[relinker.before.default_locale].docs.values()))
    elif not doc or (twin and twin.target.doc is relinker.doc(doc)):
        return mention.value
    if not named.collection:
        return relinker.url(doc, doc, Link("component", mention.value, mention.slot, None, 0))
    new_doc = relinker.doc(doc)
    if new_doc.source.collection.folder != named.collection.folder:
        return None
    is_beside = posixpath.dirname(relinker.place(named.path)) == posixpath.dirname(new_doc.page.path)
    is_short = mention.meaning == "local-doc" and mention.value != id_of(doc) and is_beside
    return id_of(new_doc).rpartition("/")[2] if is_short else id_of(new_doc)
