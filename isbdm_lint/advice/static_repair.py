"""Which static file a broken link was meant to lead to, and whether that is sure enough to rewrite it."""

import posixpath
from collections import defaultdict

from isbdm_lint.advice.addresses import Suggestion, encoded
from isbdm_lint.reading.page import Link
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site, derived
from isbdm_lint.targets.resolution import resolve, split_url
from isbdm_lint.text import composed, unquote


def suggest_static_file(site: Site, own_doc: Doc, link: Link) -> list[Suggestion]:
    """Return the addresses of the static files that have the name with which a link ends. At most one is sure."""
    written = split_url(link.url)[0]
    path = unquote(written)
    namesakes = _static_by_name(site).get(_file_name(path), [])
    from_top = "/" + path.lower().lstrip("./")
    fitting = [file for file in namesakes if from_top.endswith(file.lower())]
    if _file_name(path) == "index.html":
        # Any folder may have one, and the route of a page is often mistyped so.
        namesakes = fitting = [file for file in fitting if file != "/index.html"]
    is_sure = len(fitting) == 1 and _is_only_reading(site, own_doc, path, fitting[0])
    query_and_fragment = link.url.strip()[len(written) :]
    suggestions = []
    for file in (fitting or namesakes)[:3]:
        for form in (file, site.settings.site.base_url + file[1:], f"pathname://{file}"):
            url = encoded(form) + query_and_fragment
            if not resolve(site, own_doc, own_doc.source, link.kind, url).is_broken:
                suggestions.append(Suggestion(url, None, is_sure))
                break
    return suggestions


def _is_only_reading(site: Site, own_doc: Doc, path: str, file: str) -> bool:
    """Whether a path that ends in the address of a static file can mean no other file of that name."""
    beside_pages = (name for names in own_doc.source.collection.files.values() for name in names)
    if not path.startswith("/") and any(_file_name(name) == _file_name(file) for name in beside_pages):
        return False
    if posixpath.dirname(file) != "/":
        return True
    # Only the names are alike, so what stands before the name must be one of the ways to say "the top of the site".
    settings = site.settings.site
    tops = {"", "@site", *"/".join([settings.base_url, *settings.static_directories]).lower().split("/")}
    return tops.issuperset(posixpath.dirname(path).lower().lstrip("./").split("/"))


def _file_name(path: str) -> str:
    return composed(posixpath.basename(path)).lower()


@derived
def _static_by_name(site: Site) -> dict[str, list[str]]:
    by_name = defaultdict(list)
    for folder in site.settings.site.static_directories:
        for path in site.files.walk(folder):
            by_name[_file_name(path)].append(f"/{path}")
    return dict(by_name)
