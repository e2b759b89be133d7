"""What Docusaurus's URL parser, bundler and router refuse in an address. Only what is sure to fail is named."""

import re
import unicodedata
from typing import Literal

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.text import unquote

UrlFault = Literal["no host", "host", "port"]

_WEB = lazy_pattern(r"(?i)(?:https?|wss?|ftp):[/\\]*([^/\\?#]*)")
_OTHER_WITH_HOST = lazy_pattern(r"(?:[A-Za-z][A-Za-z0-9+.-]*:)?//([^/?#]*)")
_HOST_AND_PORT = lazy_pattern(r"(\[[^\]]*\]|[^:]*)(?::(.*))?")
_PLAIN_WEB_ADDRESS = lazy_pattern(r"https?://(?:[A-Za-z0-9-]+\.)*[A-Za-z]+(?:[/?#]|\Z)")
_NOT_IN_ANY_HOST = lazy_pattern(r"[\x00 #/:<>?@\[\\\]^|]")
# The marks of writing direction come along unseen when an address is pasted.
_NOT_IN_A_DOMAIN = lazy_pattern(r"[\x00-\x20\x7f\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffd%#/:<>?@\[\\\]^|]|\.\.")
_PART_OF_IPV4 = lazy_pattern(r"0[0-7]*|[1-9][0-9]{0,9}|0[xX][0-9A-Fa-f]*")
_BYTES_OF_IPV4 = 4
_HIGHEST_PORT = 65535

_CUTS_A_PATH = lazy_pattern(r"[?#\\\t\n\r]|^//|[\x00-\x20]\Z|/\.\.?(?=/|\Z)")
# The URL parser escapes the first kind, and `encodeURI` both. Docusaurus wants a path to be as one of them leaves it.
_ALWAYS_ESCAPED = lazy_pattern(r'[^!-~]|["<>`{}]')
_ESCAPED_BY_ONE = lazy_pattern(r"[%\[\]^|]")
_CUTS_A_FILE_NAME = lazy_pattern(r"[?!\\]")
_ROUTER_GROUP = lazy_pattern(r"\(([^()]+)\)")
# The router sees no query and no fragment, and all escapes decoded but those of `#$&+,/:;=?@`.
_LOST_BEFORE_ROUTING = lazy_pattern(r"(?i)[?#]|%(?!2[346BCF]|3[ABDF]|40)[0-9A-F]{2}")
_NOTHING_TO_REPEAT = lazy_pattern(r"(?:^|[|+*])[+*]|\[[^\]]*$")


def url_fault(url: str) -> UrlFault | None:
    """Return which part of an address with a host makes it no URL, as the WHATWG standard has them."""
    if _PLAIN_WEB_ADDRESS.match(url) or url[:5].lower() == "file:":
        return None
    url = re.sub(r"[\t\n\r]", "", url).strip(" ")
    web = _WEB.match(url)
    match = web or _OTHER_WITH_HOST.match(url)
    if not match:
        return None
    parts = _HOST_AND_PORT.fullmatch(match[1].rpartition("@")[2])
    assert parts
    host, port = parts.groups("")
    if not host:
        return "no host" if web or match[1] else None
    if not _is_host(host, is_on_the_web=bool(web)):
        return "host"
    if port and not (re.fullmatch("0*[0-9]{1,5}", port) and int(port[-5:]) <= _HIGHEST_PORT):
        return "port"
    return None


def _is_host(host: str, is_on_the_web: bool) -> bool:
    if host.startswith("["):
        return bool(re.fullmatch(r"\[[0-9A-Fa-f.]*:[0-9A-Fa-f:.]+\]", host))
    if not is_on_the_web:
        return not _NOT_IN_ANY_HOST.search(host)
    domain = unquote(host)
    # A no-break space counts as a space, and an ellipsis is refused for its dots.
    if any(_NOT_IN_A_DOMAIN.search(unicodedata.normalize("NFKC", character)) for character in domain):
        return False
    labels = domain.removesuffix(".").split(".")
    return _is_ipv4(labels) if re.fullmatch("[0-9]+|0[xX][0-9A-Fa-f]*", labels[-1]) else True


def _is_ipv4(labels: list[str]) -> bool:
    """Whether the labels of a host that ends in a number are an IP address, as they then must be."""
    if len(labels) > _BYTES_OF_IPV4 or not all(_PART_OF_IPV4.fullmatch(label) for label in labels):
        return False
    *first, last = map(_number_in_ipv4, labels)
    return all(number < 256 for number in first) and last < 256 ** (_BYTES_OF_IPV4 - len(first))


def _number_in_ipv4(label: str) -> int:
    if label[:2].lower() == "0x":
        return int(label[2:] or "0", 16)
    return int(label, 8 if label.startswith("0") else 10)


def unfit_in_path(path: str) -> str:
    """Return the part of a page's slug or a redirect's `from` that Docusaurus refuses, or an empty text."""
    if cut := _CUTS_A_PATH.search(path):
        return cut[0]
    if _ALWAYS_ESCAPED.search(path) and (unfit := _ESCAPED_BY_ONE.search(path)):
        return unfit[0]
    return ""


def unfit_in_file_name(path: str) -> str:
    """Return the character at which the bundler cuts a page's path, whatever its slug is, or an empty text."""
    cut = _CUTS_A_FILE_NAME.search(path)
    return cut[0] if cut else ""


def unfit_in_route(route: str) -> str:
    """Return the part of any page's route on which the router fails while the site is built, or an empty text."""
    if has_stray_percent(route):
        return "%"
    for group in _ROUTER_GROUP.finditer(route):
        if _NOTHING_TO_REPEAT.search(group[1]):
            return group[0]  # The router makes a regular expression of it.
    return ""


def misread_in_route(route: str) -> str:
    """Return the part of a route that builds, but keeps the browser from finding the page, or an empty text."""
    misread = _ROUTER_GROUP.search(route) or _LOST_BEFORE_ROUTING.search(route)
    return misread[0] if misread else ""


def has_stray_percent(path: str) -> bool:
    """Whether a path has a `%` that begins no escape of a character, on which JavaScript's `decodeURI` throws."""
    if "%" not in path:
        return False
    return bool(re.search("%(?![0-9A-Fa-f]{2})", path)) or "\ufffd" in unquote(path)
