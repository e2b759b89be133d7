"""Which facts each result was worked out from, so that after an edit only what read a changed fact is done again.

A fact is the answer to a question that can be asked again: a page's text, its title, a folder's listing. Each has
a bit. Whatever gives a rule access to the site notes the bit in `Ledger.read`, so a result's bits are complete
without its author doing anything.
"""

import contextlib
import importlib
from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from hashlib import sha256
from typing import Any, Generic, TypeVar
from zlib import crc32

from msgspec import Struct, msgpack

T = TypeVar("T")

QUESTIONS: dict[str, Callable[[Any, str], object]] = {}
"""By name. Each takes the Site and a subject, and answers with plain data."""
SLOW_QUESTIONS: set[str] = set()
"""The names of those that a keystroke does not wait for."""
_encode = msgpack.Encoder().encode
_encode_sorted = msgpack.Encoder(order="deterministic").encode
_SHARED_BITS = 64
_MOST_PAGE_BITS = 2048
_NOT_MESSAGEPACK = b"\xc1"
_NOT_ASKED = _NOT_MESSAGEPACK + b"?"


class Fact(Struct, array_like=True, gc=False):
    number: int
    """Which bit stands for it."""
    answer: bytes


Facts = dict[str, dict[str, Fact]]
"""By subject, then by question."""


class SavedLedger(Struct):
    """All that a later run needs of a ledger."""

    of_pages: Facts = {}
    """Facts that cannot change unless their page's text does."""
    of_world: Facts = {}
    """Facts about other files and about git, which each run asks again."""
    shared: dict[str, int] = {}
    """The first bit of each shared question."""
    count: int = 0
    """How many bits have been given out."""
    results: dict[str, tuple[bytes, bytes]] = {}
    """Of the `cached_derived` functions, by call: the result as MessagePack, and the bits that it read."""


class Memo(Struct, Generic[T], gc=False):
    """A result, with the bits of the facts that it was worked out from."""

    value: T
    read: int
    revision: int
    """The ledger's revision at which it was last known to hold."""


def packed_bits(bits: int) -> bytes:
    """Return bits as the cache keeps them. `int.from_bytes` gives them back."""
    return bits.to_bytes((bits.bit_length() + 7) // 8)


@lru_cache(maxsize=4096)
def bit_of(number: int) -> int:
    """Return the number with only that bit set. It may take a kilobyte, so those who share it share the object."""
    return 1 << number


def _question_of_unloaded_module(name: str) -> Callable[[Any, str], object] | None:
    """Import the module that a question is named after, and return the function that answers it."""
    with contextlib.suppress(ImportError):
        importlib.import_module(f"isbdm_lint.{name.rpartition('.')[0]}")
    return QUESTIONS.get(name)


class Ledger:
    """Notes which facts each result has read, and tells whether they still hold."""

    def __init__(self, saved: SavedLedger | None = None) -> None:
        self._saved = saved or SavedLedger()
        self.of_pages = self._saved.of_pages
        self.of_world = self._saved.of_world
        self.results: dict[str, Memo[bytes]] = {}
        for call, (encoded, read) in self._saved.results.items():
            self.results[call] = Memo(encoded, int.from_bytes(read), revision=0)
        self.read = 0
        """The facts that the work in progress has read."""
        self.revision = 0
        """Goes up by one with each fact that is found changed."""
        self._page_numbers: list[int] = []
        self._changed_at: dict[int, int] = {}
        self._changed_since: dict[int, int] = {}

    def saved(self) -> SavedLedger:
        """Return the facts, and the results that still hold, for the cache."""
        valid = {call: memo for call, memo in self.results.items() if self.holds(memo)}
        self._saved.results = {call: (memo.value, packed_bits(memo.read)) for call, memo in valid.items()}
        return self._saved

    def adopt(self, other: SavedLedger) -> Callable[[bytes], int] | None:
        """Take in the facts and results of a copy of this ledger, which another process has gone on with.

        Return a function that turns that ledger's packed bits into this one's. None if the two disagree on a fact.
        """
        numbers = {}
        for facts, other_facts in ((self.of_pages, other.of_pages), (self.of_world, other.of_world)):
            for subject, questions in other_facts.items():
                own = facts.setdefault(subject, {})
                for question, fact in questions.items():
                    if question not in own:
                        number = self._number_for(facts, subject, question, is_shared=question in other.shared)
                        own[question] = Fact(number, fact.answer)
                    if own[question].answer != fact.answer:
                        return None
                    numbers[fact.number] = own[question].number
        changed = {theirs: ours for theirs, ours in numbers.items() if theirs != ours}
        unchanged_bits = ~sum(map(bit_of, changed))

        def renumbered(packed: bytes) -> int:
            """Turn the other ledger's bits, one for each fact read, into this ledger's."""
            bits = int.from_bytes(packed)
            return bits & unchanged_bits | sum(bit_of(changed[theirs]) for theirs in changed if bits & bit_of(theirs))

        for call, (encoded, read) in other.results.items():
            self.results[call] = Memo(encoded, renumbered(read), self.revision)
        return renumbered

    def bit(self, facts: Facts, subject: str, question: str, answer: object, is_shared: bool = False) -> int:
        """Return a fact's bit, and enter the fact with its answer if it is new.

        A shared question has a fixed number of bits for all subjects, which keeps a large site's memos small.
        A change to one answer then has a few more results worked out again than need be.
        """
        own = facts.setdefault(subject, {})
        if question not in own:
            number = self._number_for(facts, subject, question, is_shared=is_shared)
            own[question] = Fact(number, self._stored(facts, answer))
        elif own[question].answer == _NOT_ASKED:
            own[question].answer = self._stored(facts, answer)
        return bit_of(own[question].number)

    def note(self, subject: str, question: str, answer: object) -> None:
        """Note that the work in progress has read a fact about the world beside the pages."""
        self.read |= self.bit(self.of_world, subject, question, answer)

    def _number_for(self, facts: Facts, subject: str, question: str, *, is_shared: bool) -> int:
        """Choose the bit of a new fact."""
        if is_shared:
            return self._shared_number(subject, question)
        return self._page_number() if facts is self.of_pages else self._new_numbers(1)

    def _new_numbers(self, count: int) -> int:
        """Give out some unused bits, and return the first."""
        first = self._saved.count
        self._saved.count += count
        return first

    def _page_number(self) -> int:
        """Return the bit for a page's text or front matter. In a large site, a few pages far apart share one."""
        numbers = self._page_numbers
        numbers.append(self._new_numbers(1) if len(numbers) < _MOST_PAGE_BITS else numbers[-_MOST_PAGE_BITS])
        return numbers[-1]

    def _shared_number(self, subject: str, question: str) -> int:
        if question not in self._saved.shared:
            self._saved.shared[question] = self._new_numbers(_SHARED_BITS)
        return self._saved.shared[question] + crc32(ascii(subject).encode()) % _SHARED_BITS

    def work_out(self, compute: Callable[..., T], *arguments: object) -> Memo[T]:
        """Call a function, and return its result with the facts that it read. The caller has read those too."""
        outer = self.read
        self.read = 0
        try:
            return Memo(compute(*arguments), self.read, self.revision)
        finally:
            self.read |= outer

    def holds(self, memo: Memo[Any]) -> bool:
        """Whether no fact that a result was worked out from has changed since."""
        if memo.revision != self.revision:
            if memo.read & self.changed_since(memo.revision):
                return False
            memo.revision = self.revision
        return True

    def changed_since(self, revision: int) -> int:
        """Return the bits of the facts that have changed after a revision."""
        if revision not in self._changed_since:
            changed = (number for number, when in self._changed_at.items() if when > revision)
            self._changed_since[revision] = sum(1 << number for number in changed)
        return self._changed_since[revision]

    def ask_again(self, site: object, facts: Facts, subjects: Iterable[str], put_off: Collection[str] = ()) -> None:
        """Ask every question about some subjects again, and note the answers that have changed.

        Those in `put_off` are taken to have changed, and are answered only when a rule next reads them.
        """
        for subject in list(subjects):
            for question, fact in list(facts.get(subject, {}).items()):
                before = fact.answer
                if question in put_off:
                    answer = _NOT_ASKED
                else:
                    ask = QUESTIONS.get(question) or _question_of_unloaded_module(question)
                    answer = self._stored(facts, ask(site, subject)) if ask else b""
                if answer != before or answer is _NOT_ASKED:
                    self.revision += 1
                    fact.answer = answer
                    self._changed_at[fact.number] = self.revision
                    self._changed_since.clear()

    def _stored(self, facts: Facts, answer: object) -> bytes:
        """Return an answer as it is kept: whole for a page, so that a later run need not work it out, else a digest."""
        try:
            if facts is self.of_pages:
                return answer if type(answer) is bytes else _encode(answer)
            return sha256(answer if type(answer) is bytes else _encode_sorted(answer)).digest()[:16]
        except UnicodeError:  # A file's name need not be Unicode.
            return _NOT_MESSAGEPACK + ascii(answer).encode()
