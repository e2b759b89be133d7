"""What a move cannot bring along, and so leaves to the editor."""

import posixpath
import re

from isbdm_lint.reading.page import Slot
from isbdm_lint.repair.places import Places
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.relinking import Relinker
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.site.navigation import sidebars_path
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.mentions import docs_by_id, id_of, mentions_outside


def leave_the_rest(plan: Plan, places: Places, relinker: Relinker, stuck: list[tuple[str, Slot]]) -> None:
    """List what could not be rewritten, and whatever else still holds an old address, path or id."""
    site = plan.engine.site
    for path, slot in stuck:
        plan.leave(places.of(path), site.text_of(path), *slot.span)
    for page in site.pages.values():
        if page.fault:
            plan.leave(page.path, "(cannot be read, so its links were not followed)", 0, 50)
    docs = [site.docs[path] for path in plan.moves if path in site.pages and site.docs[path].source.kind]
    ids = {
        id_of(doc) for doc in docs if id_of(doc) not in docs_by_id(relinker.after, relinker.doc(doc).source.collection)
    }
    in_code = _in_code(ids, set(plan.addresses.values()))
    olds = {old.strip("/") for old in (*places.roots, *places.moves, *plan.addresses)} - {""}
    news = {new.strip("/") for new in (*places.roots.values(), *plan.addresses.values())} - {""}
    kept = {route.strip("/") for route in _staying(site, plan) if any(route.strip("/").startswith(o) for o in olds)}
    names = "|".join(map(re.escape, sorted(olds | news | kept, key=len, reverse=True)))
    pattern = re.compile(rf"""(?<![\w-])({names})(?![\w-])|(?<=['"])\.\./""")
    arranging = {site.configuration.path, *map(sidebars_path, site.collections)}
    for path, new_path, text in plan.texts_after():
        for match in pattern.finditer(text):
            if match[1] in olds - news - kept or (not match[1] and path != new_path and path not in site.pages):
                plan.leave(new_path, text, *match.span())
        for match in in_code.finditer(text) if path in arranging else ():
            plan.leave(new_path, text, *match.span())
    _leave_dropped(plan, relinker, docs)
    if former := next((doc for doc in docs if doc.page.kind == "example" != relinker.doc(doc).page.kind), None):
        note = "(its folder is not among the `example-folders` of isbdm-lint.toml, so it is not checked as an example)"
        plan.leave(places.of(former.page.path), note, 0, len(note))


def _in_code(old_ids: set[str], new_addresses: set[str]) -> re.Pattern[str]:
    """Match an id that code uses, and a redirect from an address that is now a page's."""
    ids, addresses = ("|".join(map(re.escape, sorted(texts))) or "(?!)" for texts in (old_ids, new_addresses))
    return re.compile(rf"""['"`](?:{ids})['"`]|\bfrom['"]?\s*:\s*(?:\[[^\]]*?)?['"`](?:{addresses})/?['"`]""")


def _leave_dropped(plan: Plan, relinker: Relinker, docs: list[Doc]) -> None:
    """List the pages that leave a folder from which a sidebar is made, and that no sidebar has afterwards."""
    site = relinker.before
    folders = [named for named in mentions_outside(site) if named.mention.meaning == "folder" and named.collection]
    before = [join(named.collection.folder, named.mention.value) for named in folders if named.collection]
    after = tuple(f"{relinker.place(folder)}/" for folder in before)
    listed = {named.target.doc for named in mentions_outside(site) if named.path != site.configuration.path}
    for doc in (doc for doc in docs if doc not in listed):
        old, new = doc.page.path, relinker.place(doc.page.path)
        if old.startswith(tuple(f"{folder}/" for folder in before)) and not new.startswith(after):
            note = f"(no sidebar is made from {posixpath.dirname(new)}: add this page to one)"
            plan.leave(new, note, 0, len(note))


def _staying(site: Site, plan: Plan) -> set[str]:
    edition = site.editions[site.default_locale]
    return {edition.within(route) for route in edition.routes} - {route_key(route) for route in plan.addresses}
