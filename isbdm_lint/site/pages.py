"""A page as a rule is handed it. It notes what is read of it: see `ledger`."""

from collections.abc import Callable
from functools import cache, wraps
from typing import TYPE_CHECKING, Any, TypeVar

from msgspec import DecodeError, msgpack

from isbdm_lint.finding import Finding, Span
from isbdm_lint.reading.page import Body, Head, Heading, Parsed
from isbdm_lint.reading.passages import Passage, page_passages
from isbdm_lint.reading.records import Element, Vocabulary, read_element, read_vocabulary
from isbdm_lint.site.ledger import QUESTIONS, SLOW_QUESTIONS, Ledger, bit_of
from isbdm_lint.text import comparable

if TYPE_CHECKING:
    from isbdm_lint.site.model import Site

T = TypeVar("T")


class Page:
    """One object stands for a file while its text changes, so it can be a key."""

    __slots__ = (
        "_element",
        "_head_bit",
        "_is_as_saved",
        "_ledger",
        "_parsed",
        "_summaries",
        "_text_bit",
        "kind",
        "path",
    )

    def __init__(self, parsed: Parsed, ledger: Ledger) -> None:
        self.path = parsed.path
        self.kind = parsed.kind
        """Needs no note: with another kind, the whole site is assembled anew."""
        self._parsed = parsed
        self._ledger = ledger
        self._summaries: dict[str, tuple[Any, int]] = {}
        self._element: Element | None = None
        self._text_bit = ledger.bit(ledger.of_pages, self.path, "text", parsed.key)
        self._is_as_saved = ledger.of_pages[self.path]["text"].answer == parsed.key
        """Whether the ledger's answers about this page are about its present text."""
        self._head_bit = ledger.bit(ledger.of_pages, self.path, "head", parsed.head_key)
        ledger.read |= ledger.bit(
            ledger.of_pages, self.path, "kind and is faulty", self._kind_and_is_faulty(), is_shared=True
        )

    def __repr__(self) -> str:
        return f"Page({self.path!r})"

    def _kind_and_is_faulty(self) -> tuple[str, bool]:
        return self._parsed.kind, bool(self._parsed.fault)

    def renew(self, parsed: Parsed) -> bool:
        """Take the page's present text, and return whether the ledger knows another."""
        if parsed is not self._parsed:
            self._parsed = parsed
            self._summaries = {}
            self._element = None
            self._is_as_saved = False
        return self._ledger.of_pages[self.path]["text"].answer != parsed.key

    def free_memory(self) -> None:
        """Let go of the text and the body until they are asked for again."""
        self._parsed.forget_decoded()

    @property
    def head(self) -> Head:
        self._ledger.read |= self._head_bit
        return self._parsed.head

    @property
    def element(self) -> Element:
        """The front matter, read as an element's."""
        head = self.head
        if not self._element:
            self._element = read_element(head)
        return self._element

    @property
    def vocabulary(self) -> Vocabulary:
        """The front matter, read as a vocabulary's."""
        return read_vocabulary(self.head)

    @property
    def body(self) -> Body:
        self._ledger.read |= self._text_bit
        return self._parsed.body

    def passages(self) -> list[Passage]:
        """Return the page's text as a reader sees it. They are decoded at each call, and not kept."""
        return page_passages(self.head, self.body, self.kind)

    @property
    def text(self) -> str:
        self._ledger.read |= self._text_bit
        return self._parsed.text

    @property
    def fault(self) -> Finding | None:
        """Why the page cannot be read. It is the page's one finding: other rules leave such a page alone."""
        if self._parsed.fault:
            self._ledger.read |= self._text_bit
        return self._parsed.fault

    @property
    def own_findings(self) -> tuple[Finding, ...]:
        """What the front-matter rules found when the page was read."""
        self._ledger.read |= self._head_bit
        return self._parsed.findings

    @property
    def title(self) -> str:
        """The title that Docusaurus shows."""
        return _title(self)

    @property
    def top_heading(self) -> Heading | None:
        """The first heading of level 1."""
        for heading in self.body.headings:
            if heading.level == 1:
                return heading
        return None

    @property
    def title_span(self) -> Span:
        return _title_span(self)


QUESTIONS["text"] = lambda site, path: site.pages[path]._parsed.key
QUESTIONS["head"] = lambda site, path: site.pages[path]._parsed.head_key
QUESTIONS["kind and is faulty"] = lambda site, path: site.pages[path]._kind_and_is_faulty()


def summary(compute: Callable[[Page], T]) -> Callable[[Page], T]:
    """Declare a small fact about one page, of a plain type. Its readers are checked again only if it comes out changed.

    This is for speed alone. What reads `page.body` itself is as right, and is checked again after any edit there.
    """
    name, noted = _as_summary(compute)
    QUESTIONS[name] = lambda site, path: noted(site.pages[path])
    return noted


def summary_in_site(compute: Callable[["Site", Page], T]) -> Callable[["Site", Page], T]:
    """Declare a `summary` that also needs the settings or the page's locale. It may read no other page or file.

    It is taken to be slow: after a keystroke it is not worked out until a rule asks.
    """
    name, noted = _as_summary(compute)
    SLOW_QUESTIONS.add(name)
    QUESTIONS[name] = lambda site, path: noted(site, site.pages[path])
    return noted


def _as_summary(compute: Callable[..., T]) -> tuple[str, Callable[..., T]]:
    """Return the ledger's name for a function whose last argument is a page, and the function that notes its answer."""
    name = f"{compute.__module__.removeprefix('isbdm_lint.')}.{compute.__name__}"
    decoder = cache(lambda: msgpack.Decoder(compute.__annotations__["return"]))

    def answer_and_bit(page: Page, arguments: tuple[Any, ...]) -> tuple[T, int]:
        """Work out the summary, and return it with the bit that stands for it in the ledger."""
        ledger = page._ledger
        facts = ledger.of_pages[page.path]
        if name in facts and page._is_as_saved:
            try:
                return decoder().decode(facts[name].answer), bit_of(facts[name].number)
            except DecodeError:
                pass
        # The caller comes to depend on the answer alone, and not on what it was worked out from.
        read_before = ledger.read
        answer = compute(*arguments)
        ledger.read = read_before
        return answer, ledger.bit(ledger.of_pages, page.path, name, answer, is_shared=True)

    @wraps(compute)
    def answer_and_note_in_ledger(*arguments: Any) -> T:
        page = arguments[-1]
        if name not in page._summaries:
            page._summaries[name] = answer_and_bit(page, arguments)
        answer, bit = page._summaries[name]
        page._ledger.read |= bit
        return answer  # type: ignore[no-any-return]

    return name, answer_and_note_in_ledger


@summary
def _title(page: Page) -> str:
    """Return the `title` of the front matter, or else the first heading if it is of level 1."""
    if title := page.head.text("title"):
        return title
    first = page.body.headings[0] if page.body.headings else None
    return first.title.text if first and first.level == 1 and first.title else ""


@summary
def _title_span(page: Page) -> Span:
    heading = None if page.head.text("title") else page.top_heading
    return heading.span if heading else page.head.span("title")


def comparable_title(page: Page) -> str:
    """Return a page's title in the form in which texts that look the same are equal."""
    return comparable(page.title)
