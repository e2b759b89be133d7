"""The moves that are refused because of what they would do to the site."""

import re

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import Files
from isbdm_lint.reading.passages import body_passages
from isbdm_lint.reading.urls import unfit_in_file_name
from isbdm_lint.relations.elements import file_id, has_own_id
from isbdm_lint.repair.destinations import static_address
from isbdm_lint.repair.relinking import Relinker
from isbdm_lint.site.addressable import unfit_name
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.mentions import docs_by_id, id_of

_NOT_ON_WINDOWS = re.compile(r'[\\:*?"<>|\x00-\x1f]|[ .]$|^(?i:con|prn|aux|nul|com[1-9]|lpt[1-9])(?=\.|$)')


def require_harmless(relinker: Relinker, moves: dict[str, str]) -> None:
    """Raise UsageError unless each moved page stays the page that it is, and each file can have its address."""
    before = relinker.before
    for old, new in moves.items():
        _require_fit_name(relinker, old, new)
        _require_no_twin_in_other_case(relinker.before.files, new, moves)
        if old in before.pages:
            _require_same_page(relinker, before.docs[old])
        elif new in relinker.after.pages:
            raise UsageError(f"{before.files.shown(new)} would become a page of the site")
        else:
            _require_free_static_address(relinker, new)


def _require_fit_name(relinker: Relinker, old: str, new: str) -> None:
    """Refuse a new name, of the file or of one of its folders, that no link could lead to or Windows could not hold."""
    shown = relinker.before.files.shown(new)
    later = relinker.after.docs.get(new)
    for name in new.split("/"):
        if name in old.split("/"):
            continue
        unfit = unfit_in_file_name(name)
        # A page's address may come from its slug, so it is judged as a whole.
        is_page = later and later.source.kind
        if not is_page and (ending_or_escape := re.search("[#%]", name)):
            unfit = ending_or_escape[0]
        if unfit:
            raise UsageError(f"{shown} can be no address, because of `{unfit}`. Leave it out.")
        if refused := _NOT_ON_WINDOWS.search(name):
            raise UsageError(f"{shown} could not be checked out on Windows, because of `{refused[0]}`. Leave it out.")


def _require_no_twin_in_other_case(files: Files, new: str, moves: dict[str, str]) -> None:
    """Refuse a path that differs only by case from a file or folder that stays. Windows and macOS hold only one."""
    folder = "."
    for name in new.split("/"):
        listing = files.listing(folder)
        names = listing.files | listing.folders
        twins = [join(folder, other) for other in sorted(names) if other.casefold() == name.casefold()]
        for twin in twins:
            if name not in names and not _is_moved_whole(files, twin, moves):
                raise UsageError(
                    f"{files.shown(join(folder, name))} differs from {files.shown(twin)} only by case, "
                    "so Windows and macOS could not tell them apart"
                )
        folder = join(folder, name)


def _is_moved_whole(files: Files, path: str, moves: dict[str, str]) -> bool:
    if files.is_file(path):
        return path in moves
    return all(join(path, name) in moves for name in files.walk(path))


def _require_free_static_address(relinker: Relinker, new: str) -> None:
    """Refuse an address that a file in another static folder has."""
    site = relinker.after
    address = static_address(site, new)
    if not address:
        return
    for folder in site.settings.site.static_directories:
        rival = join(folder, address)
        if rival != new and site.files.is_file(rival):
            raise UsageError(f"{site.files.shown(new)} would have the address of {site.files.shown(rival)}")


def _require_same_page(relinker: Relinker, doc: Doc) -> None:
    """Raise a UsageError unless a moved file can be read, and is still a page or still a partial."""
    page = doc.page
    shown = relinker.before.files.shown
    if page.fault:
        raise UsageError(
            f"{shown(page.path)} cannot be read ({page.fault.message}), so its links cannot be kept. Mend that first."
        )
    new = relinker.later_path(page.path)
    later = relinker.after.docs.get(new)
    was_partial = doc.source.kind is None
    is_page = bool(later and later.source.kind)
    if was_partial and is_page:
        raise UsageError(f"{shown(new)} would become a page of the site")
    if not was_partial and not is_page:
        raise UsageError(f"{shown(new)} would be no page of the site")
    if not later:
        return  # A partial is found through its importers, which still name its old place.
    if later.page.fault:
        raise UsageError(f"{shown(new)} could not be read under that name: {later.page.fault.message}")
    has_other_ending = page.path.endswith(".md") != new.endswith(".md")
    if has_other_ending and _reading(later.page) != _reading(page):
        raise UsageError(f"{shown(new)} would read differently: on this site, .md is plain Markdown and .mdx is not")
    if (unfit := unfit_name(later)) and not unfit_name(doc):
        raise UsageError(f"{shown(new)} can be no address, because of `{unfit.part}`. Leave it out.")
    if page.kind == "element" and file_id(later.page) != file_id(page) and not has_own_id(later.page):
        raise UsageError(
            f"{shown(new)} would renumber the element {file_id(page)}, and so change its URI. Keep its name."
        )
    _require_own_address_and_id(relinker, doc, later)


def _reading(page: Page) -> list[str]:
    """Return what a page's body is read as: its addresses, its texts, and the kinds of markup in them."""
    found = [link.url for link in page.body.links]
    for passage in body_passages(page.body):
        found.append(passage.text)
        found += (part.kind for part in passage.parts)
    return found


def _require_own_address_and_id(relinker: Relinker, doc: Doc, later: Doc) -> None:
    after = relinker.after
    shown = after.files.shown
    new = later.page.path
    if later.is_published and route_key(later.route) != route_key(doc.route):
        for rival in after.editions[later.locale].claims.get(route_key(later.route), []):
            if rival != new:
                raise UsageError(f"{shown(new)} would have the address of {shown(rival)}")
    if later.source.kind and id_of(later) != id_of(doc):
        namesakes = docs_by_id(after, later.source.collection).get(id_of(later), [])
        rivals = [namesake for namesake in namesakes if namesake is not later]
        if rivals and later in namesakes:
            raise UsageError(f"{shown(new)} would have the id of {shown(rivals[0].page.path)}")
