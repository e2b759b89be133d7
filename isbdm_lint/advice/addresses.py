"""An address for a page, in the form in which a link to another was written."""

import posixpath
import re

from msgspec import Struct

from isbdm_lint.files.paths import dotted_path
from isbdm_lint.files.source import MARKDOWN
from isbdm_lint.reading.page import Link
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.resolution import is_file_link, resolve, split_url
from isbdm_lint.text import composed

_UNSAFE_IN_URL = re.compile(r"""[\s"'<>`()%#?\\|{}]""")


class Suggestion(Struct, frozen=True):
    """An address that a broken link may have meant."""

    url: str
    page: Page | None
    is_sure: bool
    """Whether a repair may write it."""


def address_of(site: Site, own_doc: Doc, link: Link, doc: Doc, fragment: str) -> str | None:
    """Return what a link on `own_doc` must say to lead to `doc`, or None if no form does."""
    path, query, _ = split_url(link.url)
    edition = site.editions[own_doc.locale]
    route = route_key(doc.route) or "/"
    has_versions = len({collection.version for collection in site.collections}) > 1
    forms = [edition.within(route) or "/", doc.route]
    if path.startswith(edition.base_url) and edition.base_url != "/":
        forms.reverse()
    elif is_file_link(link.kind, path):
        forms.insert(0, dotted_path(doc.page.path, posixpath.dirname(own_doc.page.path), site.files.root))
    elif not path.startswith("/") and own_doc.route and has_versions:
        # A relative link stays within its version when the docs are copied for a release.
        forms.insert(0, posixpath.relpath(route, posixpath.dirname(own_doc.route)))
    for form in forms:
        url = encoded(form) + query + (f"#{fragment}" if fragment else "")
        target = resolve(site, own_doc, own_doc.source, link.kind, url)
        if target.doc is doc and target.state != "missing":
            return url
    return None


def loose_path(path: str) -> str:
    """Return a path without what editors get wrong: case, the form of accents, and endings."""
    path = composed(path).lower().replace("\\", "/").removesuffix("/")
    if path.endswith((".html", ".htm", *MARKDOWN)):
        path = path.rpartition(".")[0]
    return path.rpartition("/")[0] if path.endswith(("/index", "/readme")) else path


def encoded(path: str) -> str:
    """Write as `%20` and the like the characters of a path that would end an address, or change its meaning."""
    return _UNSAFE_IN_URL.sub(lambda match: "".join(f"%{byte:02X}" for byte in match[0].encode()), path)
