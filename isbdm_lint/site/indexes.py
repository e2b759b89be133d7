"""A site-wide index that asks again only the pages whose entries an edit may have changed."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from isbdm_lint.site.ledger import Memo
from isbdm_lint.site.model import Site

M = TypeVar("M")
K = TypeVar("K")
V = TypeVar("V")

_BLOCK = 64


def indexed(
    members_of: Callable[..., Iterable[M]],
) -> Callable[[Callable[[Site, M], Iterable[tuple[K, V]]]], Callable[..., dict[K, list[V]]]]:
    """Turn `f(site, member)`, which yields keys and values, into an index that is called as `members_of` is.

    The members must follow from the site's structure alone. A key's values are in their order; the keys are in none.
    """

    def decorate(entries_of: Callable[[Site, M], Iterable[tuple[K, V]]]) -> Callable[..., dict[K, list[V]]]:
        def index_of(site: Site, *arguments: object) -> dict[K, list[V]]:
            """Return the index, after asking again the members that have read a changed fact."""
            ledger = site.ledger
            name = (entries_of, *arguments)
            memo: Memo[_Index[M, K, V]] | None = site.memos.get(name)
            if not memo or not ledger.holds(memo):
                site.memos.pop(name, None)  # Should a member fail, half an index is not kept.
                if memo:
                    index = memo.value
                    read = index.renew(site, changed=ledger.changed_since(memo.revision))
                else:
                    index = _Index(list(members_of(site, *arguments)), entries_of)
                    read = index.renew(site, changed=None)
                memo = site.memos[name] = Memo(index, read, ledger.revision)
            ledger.read |= memo.read
            return memo.value.by_key

        return index_of

    return decorate


class _Index(Generic[M, K, V]):
    def __init__(self, members: list[M], entries_of: Callable[[Site, M], Iterable[tuple[K, V]]]) -> None:
        self.by_key: dict[K, list[V]] = {}
        self._members = members
        self._entries_of = entries_of
        self._parts: list[Memo[list[tuple[K, V]]]] = [Memo([], 0, 0)] * len(members)
        self._places: dict[K, list[int]] = {}
        """The member that gave each value of `by_key`."""
        self._read = dict.fromkeys(range(0, len(members), _BLOCK), 0)
        """What each block of members has read, so that most are passed over at a glance."""

    def renew(self, site: Site, changed: int | None) -> int:
        """Ask the members that read a changed fact, or all. Return the facts that the index rests on."""
        read = 0
        for first in self._read:
            if changed is None or self._read[first] & changed:
                self._renew_block(site, first, changed)
            read |= self._read[first]
        return read

    def _renew_block(self, site: Site, first: int, changed: int | None) -> None:
        """Work out again the entries of those members, in the block from `first`, that read a changed fact."""
        for place in range(first, min(first + _BLOCK, len(self._parts))):
            if changed is None or self._parts[place].read & changed:
                self._replace(place, site.ledger.work_out(self._entries_of_member_at, site, place))
                self._read[first] |= self._parts[place].read

    def _entries_of_member_at(self, site: Site, place: int) -> list[tuple[K, V]]:
        return list(self._entries_of(site, self._members[place]))

    def _replace(self, place: int, part: Memo[list[tuple[K, V]]]) -> None:
        """Take a member's old entries out of the index, and put its new ones in."""
        for key, _ in self._parts[place].value:
            at = self._places[key].index(place)
            del self._places[key][at], self.by_key[key][at]
            if not self._places[key]:
                del self._places[key], self.by_key[key]
        for key, value in part.value:
            places = self._places.setdefault(key, [])
            at = bisect_right(places, place)
            places.insert(at, place)
            self.by_key.setdefault(key, []).insert(at, value)
        self._parts[place] = part
