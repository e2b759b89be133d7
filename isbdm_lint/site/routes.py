"""A page's route within its plugin, and the arithmetic of URL paths."""

import posixpath
import re

from isbdm_lint.reading.page import Head
from isbdm_lint.settings.model import Content
from isbdm_lint.site.layout import is_index

_NUMBER_PREFIX = re.compile(r"(?![0-9]+[-_.][0-9])[0-9]+\s*[-_.]+\s*(?=[^-_.\s])")
_DATED = re.compile(r"(.*)([0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2})[-/]?(.*?)(?:/index)?")


def without_number(name: str) -> str:
    """Drop the prefix by which a file or a folder is sorted, such as `01-`."""
    prefix = _NUMBER_PREFIX.match(name)
    return name[prefix.end() :] if prefix else name


def page_slug(content: Content, name: str, head: Head) -> str:
    """Return the route of a file, relative to its collection's."""
    slug = head.text("slug")
    stem = posixpath.splitext(name)[0]
    if content.plugin == "pages":
        return slug or re.sub(r"(?i)(?<![^/])index$", "", stem)
    if content.plugin == "blog":
        return slug or _post_slug(stem)
    steps = _route_steps(content, stem, head)
    folder = "/".join(["", *steps[:-1], ""])
    if not slug and is_index(name):
        return folder
    return resolve_path(slug or head.text("id") or steps[-1], folder)


def _post_slug(stem: str) -> str:
    dated = _DATED.fullmatch(stem)
    if not dated:
        return stem.removesuffix("/index")
    folder, date, rest = dated.groups()
    return f"{date.replace('-', '/')}/{folder}{rest}"


def doc_id(content: Content, name: str, head: Head) -> str:
    """Return the id by which sidebars name a doc."""
    steps = _route_steps(content, posixpath.splitext(name)[0], head)
    return "/".join([*steps[:-1], head.text("id") or steps[-1]])


def _route_steps(content: Content, stem: str, head: Head) -> list[str]:
    """Split a file's path at its slashes, and drop the number prefixes where Docusaurus does."""
    is_parsed = content.number_prefixes and head.get("parse_number_prefixes") not in (False, "false")
    return [without_number(step) if is_parsed else step for step in stem.split("/")]


def join_route(*parts: str) -> str:
    """Join parts with single slashes. The result ends in one if the last part does or is empty."""
    route = "/" + "/".join(parts)
    while "//" in route:
        route = route.replace("//", "/")
    return route


def resolve_path(path: str, base: str) -> str:
    """Resolve a path as a browser does on the page at `base`."""
    if not path.startswith("/"):
        path = base[: base.rfind("/") + 1] + path if path else base
    if "/." not in path:
        return path
    steps: list[str] = []
    written = path.split("/")[1:]
    for step in written:
        if step == "..":
            del steps[-1:]
        elif step != ".":
            steps.append(step)
    if written[-1] in (".", ".."):
        steps.append("")  # It names a folder, and so ends in a slash.
    return "/".join(["", *steps])


def with_slash_policy(route: str, base_url: str, trailing_slash: bool | str) -> str:
    """Add or drop a route's last slash, as the site's `trailingSlash` says."""
    if trailing_slash == "unset" or route == base_url:
        return route
    return route.removesuffix("/") + ("/" if trailing_slash else "")


def route_key(route: str) -> str:
    """Return the form in which routes are compared: the router ignores a last slash."""
    return route.removesuffix("/")
