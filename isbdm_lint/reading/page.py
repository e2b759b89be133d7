"""The facts of one file: plain, immutable data that can be cached and sent between processes."""

from typing import Any, Literal

from msgspec import Raw, Struct, field, msgpack

from isbdm_lint.finding import Finding, Span
from isbdm_lint.reading.needs import Rendering

Kind = Literal["element", "vocabulary", "example", "post", "page"]
Key = tuple[str | int, ...]
"""A path into the front matter, such as `("RDF", "elementSubType", 0, "label")`."""

LinkKind = Literal["markdown", "definition", "image", "component", "outward", "router", "html"]
"""How an address is resolved. `router` is Docusaurus's `<Link>`, and `html` is left to the browser."""

Style = Literal["fixed", "text", "shortcut", "destination", "attribute", "script", "yaml", "yaml-flow", "yaml-block"]
_KEY_SEPARATOR = "\x1f"


class Slot(Struct, frozen=True, array_like=True, gc=False):
    """Where a value is written, and in which syntax. A `fixed` slot cannot be rewritten safely."""

    start: int
    end: int
    style: Style = "fixed"
    quote: str = ""
    in_table: bool = False

    @property
    def span(self) -> Span:
        return self.start, self.end


class Written(Struct, frozen=True, array_like=True, gc=False):
    """A text as a reader sees it, and its place in the source."""

    text: str
    slot: Slot


class Link(Struct, frozen=True, array_like=True, gc=False):
    kind: LinkKind
    url: str
    slot: Slot | None
    """None for the use of a reference definition: the address is checked where it is defined."""
    label: Written | None
    start: int


class Heading(Struct, frozen=True, array_like=True):
    level: int
    anchor: str
    span: Span
    title: Written | None
    """None where an expression computes it."""
    filled: bool = False
    """Whether anything stands between this heading and the next."""
    rest: tuple[Written, ...] = ()
    """For level 1: the lines of a paragraph that follows with no blank line."""


class Use(Struct, frozen=True, array_like=True, gc=False):
    """A component's opening tag."""

    name: str
    span: Span
    props: dict[str, Span]
    spread: bool
    values: dict[str, Any] | None = None
    """Literal props, for the components whose anchors depend on them."""
    has_children: bool = False
    closing: int = 0
    """Where the closing tag begins, if there is one."""


class Import(Struct, frozen=True, array_like=True):
    """The source of an `import`, an `export … from`, an `import()` or a `require()`."""

    source: str
    name: str
    """What the page calls the module's default export."""
    slot: Slot
    is_needed: bool = True
    """False inside `try`, where the file may be missing."""

    @property
    def span(self) -> Span:
        return self.slot.span


class ExampleRow(Struct, frozen=True, array_like=True, gc=False):
    """An element with its value, in an example. A text is None where it is absent, empty or computed."""

    span: Span
    element: Written | None
    url: str
    """The element's address, as written. A table's row has one only if its first cell is a link."""
    value: Written | None
    is_cut: bool = False
    """Whether the page drops cells of it, which `misread-markup` reports."""


class PropertyTable(Struct, frozen=True, array_like=True, gc=False):
    rows: tuple[ExampleRow, ...]
    below: Span
    """The paragraph right below it, which may cite a full example. Empty if there is none."""


class Comment(Struct, frozen=True, array_like=True):
    """A comment that is addressed to the linter."""

    text: str
    span: Span


SlipKind = Literal[
    "unclosed bracket", "unopened bracket", "wrong bracket", "lone quotation mark",
    "reference", "escape", "misread bytes", "accented capital", "tag", "placeholder", "empty value", "doubled word",
    "doubled stop", "space before", "space in bracket", "no space after", "space in value", "no final stop",
    "mixed script", "ISBN digit", "ISSN digit", "ISBN length", "ISSN length", "article",
]  # fmt: skip
"""Baselines store these names."""


class Slip(Struct, frozen=True, array_like=True, gc=False):
    """A few characters of a passage that seem to be a slip of the hand."""

    kind: SlipKind
    slot: Slot
    text: str
    meant: str | None
    """What should stand there, if that is plain."""
    passage_kind: str
    passage_start: int
    """Where its passage begins in the source."""
    label: str
    """The link's label in which it stands, if any."""
    language: str
    """Only where the passage has a language of its own."""


class Proof(Struct, frozen=True, array_like=True):
    """What proofreading has found in the front matter, or in the body."""

    slips: tuple[Slip, ...] = ()
    words: dict[str, str] = {}
    """The words of its prose, in lower case and parted by spaces. By language, which is empty for the page's own."""
    copied_words: dict[str, str] = {}
    """Likewise those that stand only in links' labels and the top heading, which may be copies of titles."""
    final_stops: dict[str, int] = {}
    """How many definitions and notes end in a stop, by their kind of passage."""


class Body(Struct, frozen=True, array_like=True):
    """The facts of a page below its front matter."""

    links: tuple[Link, ...] = ()
    headings: tuple[Heading, ...] = ()
    anchors: tuple[str, ...] = ()
    uses: tuple[Use, ...] = ()
    imports: tuple[Import, ...] = ()
    property_cells: tuple[Written, ...] = ()
    comments: tuple[Comment, ...] = ()
    fault: Finding | None = None
    tables: tuple[PropertyTable, ...] = ()
    entries: tuple[ExampleRow, ...] = ()
    """Those of every `<ExampleTable>`."""
    front_matter_keys: tuple[str, ...] = ()
    """The top-level keys that the body reads, as `frontMatter.key`."""
    open_anchors: tuple[str, ...] = ()
    """Beginnings of anchors that code computes, such as `row-` for entries that are no literal."""
    rendering: Rendering = field(default_factory=Rendering)
    packed_passages: Raw = Raw(msgpack.encode([]))
    """Left as the cache holds them, since few runs need them. `passages.body_passages` decodes them."""
    proof: Proof = field(default_factory=Proof)

    def use_of(self, name: str) -> Use | None:
        return next((use for use in self.uses if use.name == name), None)


class KeyPlace(Struct, frozen=True, array_like=True, gc=False):
    """The place of a key and its value. A list item has no key, and `start` is its value's."""

    start: int
    key_end: int
    value: Slot


def key_name(key: Key) -> str:
    """Return a key as one text, by which `Head.entries` knows it."""
    return _KEY_SEPARATOR.join(map(str, key))


def key_steps(name: str) -> tuple[str, ...]:
    """Undo `key_name`. A position in a list comes back as its digits."""
    return tuple(name.split(_KEY_SEPARATOR))


def dotted(key: Key, with_positions: bool = True) -> str:
    """Name a key for people, who count list items from 1."""
    name = ""
    for step in key:
        if isinstance(step, str):
            name += f".{step}"
        elif with_positions:
            name += f"[{step + 1}]"
    return name.removeprefix(".")


class Head(Struct, frozen=True, array_like=True):
    """The front matter. With a `fault`, `data` holds the few keys that could be saved."""

    data: dict[str, Any] = {}
    entries: dict[str, KeyPlace] = {}
    end: int = 0
    """Where the closing `---` begins."""
    comments: tuple[Comment, ...] = ()
    fault: Finding | None = None
    proof: Proof = field(default_factory=Proof)

    def get(self, *key: str | int) -> Any:
        """Return the value at a path of keys and list positions, or None if there is none."""
        value: Any = self.data
        for step in key:
            if type(value) is dict:
                value = value.get(step)
            elif type(value) is list and type(step) is int and step < len(value):
                value = value[step]
            else:
                return None
        return value

    def text(self, *key: str | int) -> str:
        value = self.get(*key)
        return value if type(value) is str else as_text(value)

    def flag(self, *key: str | int) -> bool:
        """Whether a value is true, with or without quotes."""
        value = self.get(*key)
        return value is True or (isinstance(value, str) and value.lower() == "true")

    def slot(self, *key: str | int) -> Slot:
        """Return the value's place or, where it has none of its own, that of the nearest key above it."""
        entry = self.entries.get(key_name(key))
        return entry.value if entry else Slot(*self.key_span(*key))

    def span(self, *key: str | int) -> Span:
        """Return the place to point at for a value: the value if it is a text, or else its key."""
        slot = self.slot(*key)
        is_text = slot.end > slot.start and not isinstance(self.get(*key), dict | list)
        return slot.span if is_text else self.key_span(*key)

    def key_span(self, *key: str | int) -> Span:
        """Return the place of a key or, if it is absent, of the nearest one above it."""
        for length in range(len(key), 0, -1):
            if entry := self.entries.get(key_name(key[:length])):
                return entry.start, entry.key_end
        return (0, len("---")) if self.end else (0, 0)


def as_text(value: object) -> str:
    """Return a scalar as JavaScript would print it, and anything else as an empty text."""
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e21:
        return str(int(value))
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return str(value) if is_number else ""


class Parsed(Struct, frozen=True, eq=False):
    """All that has been read from one Markdown file."""

    path: str
    text: str
    kind: Kind
    head: Head
    body: Body
    key: bytes
    """Stands for the whole text and for how it was read. `head_key` does so for the front matter."""
    head_key: bytes
    fault: Finding | None = None
    findings: tuple[Finding, ...] = ()
    """Those of the rules that need only the front matter."""

    def forget_decoded(self) -> None:
        """Free what can be decoded again. Only a page that the cache holds has any such thing."""
