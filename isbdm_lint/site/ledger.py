"""Which facts each result was worked out from, so that after an edit only what read a changed fact is done again.

A fact is the answer to a question that can be asked again: a page's text, its title, a folder's listing. Each has
a bit. Whatever gives a rule access to the site notes the bit in `Ledger.read`, so a result's bits are complete
without its author doing anything.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from hashlib import sha256
from typing import Any, Generic, TypeVar
from zlib import crc32

from msgspec import Struct, msgpack

T = TypeVar("T")

QUESTIONS: dict[str, Callable[[Any, str], object]] = {}
"""By name. Each takes the Site and a subject, and answers with plain data."""
_encode, _encode_sorted = msgpack.Encoder().encode, msgpack.Encoder(order="deterministic").encode
_SHARED_BITS = 64
_NOT_MESSAGEPACK = b"\xc1"


class Fact(Struct, array_like=True, gc=False):
    number: int
    answer: bytes


Facts = dict[str, dict[str, Fact]]
"""By subject, then by question."""


class Saved(Struct):
    """All that a later run needs of a ledger."""

    of_pages: Facts = {}
    """Facts that cannot change unless their page's text does."""
    of_world: Facts = {}
    shared: dict[str, int] = {}
    """The first bit of each shared question."""
    count: int = 0


class Memo(Struct, Generic[T], gc=False):
    value: T
    read: int
    revision: int


@lru_cache(maxsize=4096)
def bit_of(number: int) -> int:
    """In a large site one such number takes a kilobyte, so pages that share a bit share the object too."""
    return 1 << number


class Ledger:
    def __init__(self, saved: Saved | None = None) -> None:
        self.saved = saved or Saved()
        self.of_pages, self.of_world = self.saved.of_pages, self.saved.of_world
        self.read = 0
        """The facts that the work in progress has read."""
        self.revision = 0
        self._changed_at: dict[int, int] = {}
        self._changed_since: dict[int, int] = {}

    def bit(self, facts: Facts, subject: str, question: str, answer: object, is_shared: bool = False) -> int:
        """A shared question has a fixed number of bits for all subjects, which keeps a large site's memos small.

        A change to one answer then has a few more results worked out again than need be.
        """
        own = facts.get(subject) or facts.setdefault(subject, {})
        if question not in own:
            saved, number = self.saved, self.saved.count
            if not is_shared:
                saved.count += 1
            else:
                saved.count += _SHARED_BITS * (question not in saved.shared)
                number = saved.shared.setdefault(question, number) + crc32(ascii(subject).encode()) % _SHARED_BITS
            own[question] = Fact(number, self._stored(facts, answer))
        return bit_of(own[question].number)

    def work_out(self, compute: Callable[..., T], *arguments: object) -> Memo[T]:
        outer, self.read = self.read, 0
        try:
            return Memo(compute(*arguments), self.read, self.revision)
        finally:
            self.read |= outer

    def holds(self, memo: Memo[Any]) -> bool:
        if memo.revision != self.revision:
            if memo.read & self.changed_since(memo.revision):
                return False
            memo.revision = self.revision
        return True

    def changed_since(self, revision: int) -> int:
        if revision not in self._changed_since:
            changed = (number for number, when in self._changed_at.items() if when > revision)
            self._changed_since[revision] = sum(1 << number for number in changed)
        return self._changed_since[revision]

    def ask_again(self, site: object, facts: Facts, subjects: Iterable[str]) -> None:
        for subject in list(subjects):
            for question, fact in list(facts.get(subject, {}).items()):
                ask = QUESTIONS.get(question)
                answer = self._stored(facts, ask(site, subject)) if ask else b""
                if answer != fact.answer:
                    self.revision += 1
                    fact.answer, self._changed_at[fact.number] = answer, self.revision
                    self._changed_since.clear()

    def _stored(self, facts: Facts, answer: object) -> bytes:
        """A page's answers are kept whole, so that a later run need not work them out. A digest does for others."""
        try:
            if facts is self.of_pages:
                return answer if type(answer) is bytes else _encode(answer)
            return sha256(answer if type(answer) is bytes else _encode_sorted(answer)).digest()[:16]
        except UnicodeError:  # A file's name need not be Unicode.
            return _NOT_MESSAGEPACK + ascii(answer).encode()
