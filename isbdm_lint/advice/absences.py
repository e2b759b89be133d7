"""Why an address leads nowhere, where the cause is known."""

import posixpath
import re
import unicodedata

from msgspec import Struct

from isbdm_lint.advice.lost import lost_target
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.reading.page import Link
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site
from isbdm_lint.targets.lookup import redirect_of
from isbdm_lint.targets.resolution import Target, is_on_a_computer, resolve, split_url
from isbdm_lint.text import clipped, comparable, unquote

_HOST = re.compile(r"www\.|[\w-]+(?:\.[\w-]+)*\.(?:org|com|net|edu|gov|info|int|eu)(?:[/#?]|$)", re.I)


class Cause(Struct, frozen=True):
    message: str
    help: str
    url: str = ""
    """The address that is surely meant."""


def cause_of(site: Site, shown_on: Doc, own_doc: Doc, link: Link, target: Target) -> Cause | None:
    url, (path, query, fragment) = clipped(link.url), split_url(link.url)
    if not link.url.strip():
        return Cause("The link has no address", "Add the address, or remove the link.")
    if target.doc:
        message = f"{url} leads to a draft, which is not published"
        return Cause(message, f"Remove the link, or `draft: true` from {target.doc.page.path}.")
    if is_on_a_computer(link.url):
        help = "Copy the file into the site's `static` folder, and link to it from there, as in /img/name.png."
        return Cause(f"{url} is a file on someone's computer, which readers cannot reach", help)
    if _HOST.match(link.url):
        return Cause(f"{url} is read as an address within this site", "Put https:// before an address on another site.")
    edition = site.editions[shown_on.locale]
    if (redirect := redirect_of(site, edition, target.address)) and (to := redirect[1]):
        meant = to if "#" in to or not (query or fragment) else f"{to}{query}{'#' * bool(fragment)}{fragment}"
        is_sure = not resolve(site, shown_on, own_doc.source, link.kind, meant).is_broken
        message = f"{url} is only a redirect, which a link within the site does not follow"
        return Cause(message, f"Change it to {meant}, where the redirect leads.", meant if is_sure else "")
    if lost := lost_target(site, shown_on, link, target):
        return Cause(*lost)
    beside = join(posixpath.dirname(own_doc.page.path), unquote(path))
    is_in_a_tag = link.kind in ("html", "outward", "component") and not path.endswith(MARKDOWN)
    if is_in_a_tag and not path.startswith("/") and site.files.is_file(beside):
        help = f"Move it into the `static` folder, or use Markdown, which publishes it: ![text]({clipped(path)})."
        return Cause(f"{beside} lies beside the page, but a tag's address does not publish it", help)
    if hidden := hidden_character(written := unquote(link.url)):
        meant = comparable(written)
        if not resolve(site, shown_on, own_doc.source, link.kind, meant).is_broken:
            message = f"{url} holds {hidden}, which cannot be seen, and so leads nowhere"
            return Cause(message, f"Type the address again: {meant}.", meant.replace(" ", "%20"))
    return None


def hidden_character(text: str) -> str:
    """Name the first character that shows as nothing, or as an ordinary space."""
    hidden = (c for c in text if not c.isascii() and (c.isspace() or not comparable(c)))
    return next((f"U+{ord(c):04X} ({unicodedata.name(c, 'no name').lower()})" for c in hidden), "")
