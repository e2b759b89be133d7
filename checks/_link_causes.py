"""Why an address or a file leads nowhere, where the cause is known. No other target is then sought."""

import posixpath
import re

from msgspec import Struct

from isbdm_lint.advice.lost import deleted_target, is_untracked, untracked_target, was_deleted
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.reading.page import Link
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.targets.lookup import redirect_of
from isbdm_lint.targets.resolution import Target, is_on_a_computer, resolve, split_url
from isbdm_lint.text import clipped, comparable, named_character, quoted, unquote

_HOST = re.compile(r"www\.|[\w-]+(?:\.[\w-]+)*\.(?:org|com|net|edu|gov|info|int|eu)(?:[/#?]|$)", re.I)
_WHOLE_ADDRESS = re.compile(r"(?:[A-Za-z0-9-]+\.)+[A-Za-z]{2,}(?:[/#?]\S*)?")


class Explanation(Struct, frozen=True):
    message: str
    help: str
    url: str = ""
    """The address that is surely meant."""


def known_cause(site: Site, shown_on: Doc, own_doc: Doc, link: Link, target: Target) -> Explanation | None:
    """Explain a link to nothing that is written in `own_doc` and shown on `shown_on`, if its cause is known."""
    url = clipped(link.url)
    if not link.url.strip():
        return Explanation("The link has no address", "Add the address, or remove the link.")
    if target.doc:
        message = f"{url} leads to a draft, which is not published"
        return Explanation(message, f"Remove the link, or `draft: true` from {target.doc.page.path}.")
    if is_on_a_computer(link.url):
        help = "Copy the file into the site's `static` folder, and link to it from there, as in /img/name.png."
        return Explanation(f"{url} is a file on someone's computer, which readers cannot reach", help)
    if _HOST.match(link.url):
        help = "Put https:// before an address on another site."
        meant = f"https://{link.url}" if _WHOLE_ADDRESS.fullmatch(link.url) else ""
        return Explanation(f"{url} is read as an address within this site", help, meant)
    return (
        _only_a_redirect(site, shown_on, own_doc, link, target)
        or _lost_target(site, shown_on, link, target)
        or _unpublished_file(site, own_doc, link)
        or _invisible_character(site, shown_on, own_doc, link)
    )


def help_for_lost_file(site: Site, path: str) -> str:
    """Return the help for a missing file that git does not track, or that was deleted. For any other it is empty."""
    if is_untracked(site, path):
        return f"The commit would lack it: run `git add` on {path}."
    if was_deleted(site, path):
        return f"{path} was deleted. Remove this too, or restore the file from git."
    return ""


def hidden_character(text: str) -> str:
    """Name the first character that shows as nothing, or as an ordinary space."""
    for character in text:
        if not character.isascii() and (character.isspace() or not comparable(character)):
            return named_character(character)
    return ""


def _only_a_redirect(site: Site, shown_on: Doc, own_doc: Doc, link: Link, target: Target) -> Explanation | None:
    redirect = redirect_of(site, site.editions[shown_on.locale], target.address)
    meant = redirect[1] if redirect else ""
    if not meant:
        return None
    if "#" not in meant:
        _, query, fragment = split_url(link.url)
        meant += f"{query}#{fragment}" if fragment else query
    works = not resolve(site, shown_on, own_doc.source, link.kind, meant).is_broken
    message = f"{clipped(link.url)} is only a redirect, which a link within the site does not follow"
    return Explanation(message, f"Change it to {meant}, where the redirect leads.", meant if works else "")


def _lost_target(site: Site, shown_on: Doc, link: Link, target: Target) -> Explanation | None:
    url = clipped(link.url)
    if path := untracked_target(site, shown_on, link, target):
        return Explanation(f"{url} leads to {path}, which git does not track", help_for_lost_file(site, path))
    deleted = deleted_target(site, shown_on, target)
    if not deleted:
        return None
    path, page = deleted
    noun = "element" if page.is_element else "page"
    what = f"the {noun} {quoted(page.title)}" if page.title else "a page"
    return Explanation(f"{url} leads to {what}, which was deleted", f"Remove the link, or restore {path} from git.")


def _unpublished_file(site: Site, own_doc: Doc, link: Link) -> Explanation | None:
    """Explain a tag's link to a file that lies beside the page, which the build does not publish."""
    path = split_url(link.url)[0]
    if link.kind not in ("html", "outward", "component") or path.startswith("/") or path.endswith(MARKDOWN):
        return None
    beside = join(posixpath.dirname(own_doc.page.path), unquote(path))
    if not site.files.is_file(beside):
        return None
    help = f"Move it into the `static` folder, or use Markdown, which publishes it: ![text]({clipped(path)})."
    return Explanation(f"{beside} lies beside the page, but a tag's address does not publish it", help)


def _invisible_character(site: Site, shown_on: Doc, own_doc: Doc, link: Link) -> Explanation | None:
    written = unquote(link.url)
    hidden = hidden_character(written)
    meant = comparable(written)
    if not hidden or resolve(site, shown_on, own_doc.source, link.kind, meant).is_broken:
        return None
    message = f"{clipped(link.url)} holds {hidden}, which cannot be seen, and so leads nowhere"
    return Explanation(message, f"Type the address again: {meant}.", meant.replace(" ", "%20"))
