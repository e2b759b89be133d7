"""The redirects whose old address is taken, as the plugin finds when it writes a file for each."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from isbdm_lint.reading.configuration.mentions import Mention
from isbdm_lint.site.model import Site
from isbdm_lint.site.routes import route_key
from isbdm_lint.targets.lookup import is_static_file


class TakenAddress(NamedTuple):
    source: Mention
    """The redirect's `from`."""
    holder: Literal["page", "static file", "redirect"]
    page_path: str = ""


def taken_addresses(site: Site) -> Iterator[TakenAddress]:
    """Yield the redirects that stop the build, because something else is at their old address.

    The plugin drops one whose `from` is exactly a route or an earlier `from`, and stops only under
    `onDuplicateRoutes: 'throw'`. It does not see one that differs by a last slash, and then finds its file there.
    """
    settings = site.settings
    if "site.trailing-slash" in settings.unknown:
        return
    edition = site.editions[site.default_locale]
    refuses_any = settings.site.on_duplicate_routes == "throw"
    has_flat_files = edition.trailing_slash is False  # A page is `a.html`, and a redirect `a/index.html`.
    earlier: dict[str, str] = {}
    for source in site.configuration.redirect_sources:
        path = source.value
        key = route_key(path)
        route = route_key(edition.base_url + path[1:])
        if not path.startswith("/"):
            continue
        if doc := edition.routes.get(route):
            is_exact = edition.within(doc.route) == path
            if (is_exact and refuses_any) or (not is_exact and not has_flat_files):
                yield TakenAddress(source, "page", doc.page.path)
        elif key in earlier:
            if refuses_any or earlier[key] != path:
                yield TakenAddress(source, "redirect")
        elif is_static_file(site, path) and not (has_flat_files and path.endswith(".html")):
            yield TakenAddress(source, "static file")
        earlier.setdefault(key, path)
