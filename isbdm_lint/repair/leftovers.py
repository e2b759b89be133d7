"""What a move cannot bring along, and so leaves to the editor."""

import posixpath
import re
from collections.abc import Iterable, Iterator

from isbdm_lint.reading.page import Slot
from isbdm_lint.relations.links import links_of
from isbdm_lint.repair.destinations import Destinations, static_address
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.relinking import Relinker
from isbdm_lint.site.counterparts import unversioned_address
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.navigation import sidebars_path
from isbdm_lint.site.routes import join_route, route_key
from isbdm_lint.targets.mentions import docs_by_id, id_of, mentions_outside
from isbdm_lint.targets.resolution import Target, is_file_link, split_url

_PATH_UPWARDS = re.compile(r"""(?<=['"])\.\./""")


def leave_the_rest(plan: Plan, destinations: Destinations, relinker: Relinker) -> None:
    """List whatever still holds an old address, path or id, and the pages that lose their place."""
    site = plan.engine.site
    for page in site.pages.values():
        if page.fault:
            plan.remark(page.path, "cannot be read, so its links were not followed")
    moved_docs = [site.docs[path] for path in plan.moves if path in site.pages and site.docs[path].source.kind]
    _leave_links_until_next_release(plan, relinker, moved_docs)
    _leave_old_places(plan, destinations)
    _leave_ids_and_redirects(plan, relinker, moved_docs)
    _leave_pages_without_sidebar(plan, relinker, moved_docs)
    _leave_former_examples(plan, relinker, moved_docs)


def _leave_links_until_next_release(plan: Plan, relinker: Relinker, moved_docs: list[Doc]) -> None:
    """List the addresses that lead into the last release, and that the next one will no longer have."""
    site = plan.engine.site
    coming = _addresses_at_next_release(relinker, moved_docs)
    if not coming:
        return
    for path, slot, target in _addresses_without_version(site):
        if new := coming.get(route_key(target.address)):
            note = f"breaks at the next release: then write {new}"
            plan.leave(relinker.later_path(path), site.text_of(path), slot.span, note)


def _addresses_at_next_release(relinker: Relinker, moved_docs: list[Doc]) -> dict[str, str]:
    """Map the route that each moved page would have had in the next release to the address that it will have."""
    site = relinker.before
    addresses: dict[str, str] = {}
    for doc in moved_docs:
        collection = doc.source.collection
        if collection.is_release or collection.is_last or not collection.is_named_in_routes:
            continue
        old = unversioned_address(doc)
        new = unversioned_address(relinker.later_doc(doc))
        if route_key(old) != route_key(new):
            addresses |= {route_key(join_route(edition.base_url, old)): new for edition in site.editions.values()}
    return addresses


def _addresses_without_version(site: Site) -> Iterator[tuple[str, Slot, Target]]:
    """Yield the menus' and the pages' links, but for those that stay within their release wherever it is served."""
    for named in mentions_outside(site):
        if not named.collection:
            yield named.path, named.mention.slot, named.target
    for page in site.pages.values():
        for resolved in links_of(site, page):
            link = resolved.link
            path = split_url(link.url)[0]
            is_from_base = path.startswith("/") or (bool(path) and link.kind in ("component", "outward"))
            stays_within = is_file_link(link.kind, path) or not is_from_base
            if link.slot and not (stays_within and site.docs[page.path].source.collection.is_release):
                yield page.path, link.slot, resolved.target


def _leave_old_places(plan: Plan, destinations: Destinations) -> None:
    """List each old path or address that is still written, and the paths that lead out of a script that has moved."""
    site = plan.engine.site
    old_places = [*destinations.roots, *destinations.moves, *plan.addresses]
    old_places += (static_address(site, path) for path in destinations.moves)
    old_names = _without_slashes(old_places)
    # A longer name that begins with an old one, and is right after the move, is no leftover.
    good_names = _without_slashes([*destinations.roots.values(), *plan.addresses.values()])
    good_names |= {name for name in _without_slashes(_staying_routes(plan)) if name.startswith(tuple(old_names))}
    any_name = re.compile(rf"(?<![\w-])(?:{_any_of(old_names | good_names)})(?![\w-])")
    for file in plan.files_after():
        for match in any_name.finditer(file.text):
            if match[0] not in good_names:
                plan.leave(file.path, file.text, match.span())
        if file.path != file.old_path and file.old_path not in site.pages:
            for match in _PATH_UPWARDS.finditer(file.text):
                plan.leave(file.path, file.text, match.span())


def _staying_routes(plan: Plan) -> set[str]:
    site = plan.engine.site
    edition = site.editions[site.default_locale]
    return {edition.within(route) for route in edition.routes} - {route_key(route) for route in plan.addresses}


def _leave_ids_and_redirects(plan: Plan, relinker: Relinker, moved_docs: list[Doc]) -> None:
    """List, in the sidebars and the configuration, an old id that code uses and a redirect from a new address."""
    site = plan.engine.site
    old_ids = set()
    for doc in moved_docs:
        if id_of(doc) not in docs_by_id(relinker.after, relinker.later_doc(doc).source.collection):
            old_ids.add(id_of(doc))
    old_id = rf"""['"`](?:{_any_of(old_ids)})['"`]"""
    redirect = rf"""\bfrom['"]?\s*:\s*(?:\[[^\]]*?)?['"`](?:{_any_of(plan.addresses.values())})/?['"`]"""
    for path in {site.configuration.path, *map(sidebars_path, site.collections)}:
        if path and site.files.is_file(path):
            text = plan.later_text(path)
            for match in re.finditer(f"{old_id}|{redirect}", text):
                plan.leave(relinker.later_path(path), text, match.span())


def _leave_pages_without_sidebar(plan: Plan, relinker: Relinker, moved_docs: list[Doc]) -> None:
    """List the pages that leave a folder from which a sidebar is made, and that no sidebar has afterwards."""
    site = relinker.before
    folders = []
    named_in_sidebars = set()
    for named in mentions_outside(site):
        if named.mention.meaning == "folder" and named.collection:
            folders.append(join(named.collection.folder, named.mention.value))
        if named.path != site.configuration.path:
            named_in_sidebars.add(named.target.doc)
    old_folders = tuple(f"{folder}/" for folder in folders)
    new_folders = tuple(f"{relinker.later_path(folder)}/" for folder in folders)
    for doc in moved_docs:
        new = relinker.later_path(doc.page.path)
        drops_out = doc.page.path.startswith(old_folders) and not new.startswith(new_folders)
        if drops_out and doc not in named_in_sidebars:
            plan.remark(new, f"no sidebar is made from {posixpath.dirname(new)}: add this page to one")


def _leave_former_examples(plan: Plan, relinker: Relinker, moved_docs: list[Doc]) -> None:
    """List the first page that leaves the folders of examples."""
    for doc in moved_docs:
        later = relinker.later_doc(doc).page
        if doc.page.kind == "example" and later.kind != "example":
            note = (
                "its folder is not among the `example-folders` of isbdm-lint.toml, so it is not checked as an example"
            )
            plan.remark(later.path, note)
            return


def _without_slashes(places: Iterable[str]) -> set[str]:
    return {place.strip("/") for place in places} - {""}


def _any_of(texts: Iterable[str]) -> str:
    """Return a pattern for the longest of some texts that fits. With no texts, it matches nothing."""
    return "|".join(map(re.escape, sorted(texts, key=len, reverse=True))) or "(?!)"
