"""A page that an earlier run has read. Most are hardly looked at, so each part is decoded when it is asked for."""

from functools import cached_property
from typing import cast

from msgspec import Struct, msgpack

from isbdm_lint.files.cache import Cache, Encoded
from isbdm_lint.files.encoding import decode
from isbdm_lint.finding import Finding
from isbdm_lint.loading.jobs import HeadResult
from isbdm_lint.reading.page import Body, Head, Kind, Parsed


class PageKeys(Struct, frozen=True, array_like=True, gc=False):
    """Where the halves of a page without a fault are in the cache."""

    kind: Kind
    key: bytes
    head_key: bytes


class _StoredPage:
    """It stands in for a Parsed."""

    fault = None

    def __init__(self, path: str, raw: bytes, keys: PageKeys, head: Encoded, body: Encoded) -> None:
        self.path = path
        self.kind = keys.kind
        self.key = keys.key
        self.head_key = keys.head_key
        self._raw = raw
        self._head = head
        self._body = body

    def take_decoded(self, page: Parsed) -> None:
        """Use the parts of a page that was just read, so that they need no decoding."""
        self.text = page.text
        self.body = page.body
        self._decoded_head_result = HeadResult(page.head, page.kind, page.findings)

    def forget_decoded(self) -> None:
        for part in ("text", "body"):
            self.__dict__.pop(part, None)

    @cached_property
    def text(self) -> str:
        return decode(self._raw)[0]

    @cached_property
    def body(self) -> Body:
        return msgpack.decode(self._body, type=Body)

    @cached_property
    def _decoded_head_result(self) -> HeadResult:
        return msgpack.decode(self._head, type=HeadResult)

    @cached_property
    def head(self) -> Head:
        return self._decoded_head_result.head

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self._decoded_head_result.findings


def store_page(cache: Cache, key: bytes, page: Parsed, raw: bytes) -> Parsed:
    """Note under `key` where the cache has the halves of a page that was just read. Return it as a stored one."""
    cache.store(key, PageKeys(page.kind, page.key, page.head_key))
    stored = stored_page(cache, key, page.path, raw)
    if not stored:
        return page
    cast(_StoredPage, stored).take_decoded(page)
    return stored


def stored_page(cache: Cache, key: bytes, path: str, raw: bytes) -> Parsed | None:
    """Return the page whose PageKeys are under `key`, if the cache has all of it. `raw` is the file's content."""
    keys = cache.get(key, PageKeys)
    if not keys:
        return None
    head = cache.raw(keys.head_key)
    body = cache.raw(keys.key)
    if head is None or body is None:
        return None
    return cast(Parsed, _StoredPage(path, raw, keys, head=head, body=body))
