"""What a reader notes of markup that compiles and is still wrong. The rules say it in words."""

from typing import Literal

from msgspec import Struct

from isbdm_lint.finding import Span


class _MarkupFault(Struct, frozen=True, array_like=True, tag=True):
    span: Span


class DroppedCells(_MarkupFault, frozen=True):
    """The cells of a table's row that lie past the header's."""

    row_start: int
    columns: int
    bars: tuple[int, ...]
    """Those which, written as text, would make the row fit."""
    are_bars_enclosed: bool
    """Whether they stand between quotation marks, brackets or backticks, and so are surely text."""
    is_in_every_row: bool


class CutRow(_MarkupFault, frozen=True):
    """A table's row that goes on over further lines, each of which the page shows as a row."""

    breaks: tuple[Span, ...]
    """Each line break, with the white space and the `>` around it."""


class RawLink(_MarkupFault, frozen=True):
    """A link or an image that the page prints as it was typed."""

    reason: Literal["gap", "space in address", "curly title", "unclosed"]
    label_end: int
    part: Span = (0, 0)
    """The gap, or the address."""


class UnusedDirective(_MarkupFault, frozen=True):
    """A `:name`, `::name` or `:::name` that is no admonition. The span is that much of it."""

    name: str
    colons: int
    end: int
    """Where its label and attributes end."""


class RawMarkup(_MarkupFault, frozen=True):
    """The sign of a heading, table, row, admonition or bold text, which the page prints as it was typed."""

    meant: Literal["heading", "table", "row", "admonition", "bold"]


Misreading = DroppedCells | CutRow | RawLink | UnusedDirective | RawMarkup

TagProblem = Literal[
    "children of a void tag", "impossible name", "raw HTML", "object", "unreadable prop", "tab outside tabs",
    "tag among tabs", "text among tabs", "space among tabs", "repeated tab", "no tab", "unnamed query string",
]  # fmt: skip


class RefusedTag(_MarkupFault, frozen=True):
    """A tag on which React or a component throws."""

    problem: TagProblem
    name: str = ""
    prop: str = ""
    """The prop or the value that is at fault."""
    content: Span | None = None
    """What stands between the opening and the closing tag, where a repair needs both."""


class StyleAsText(_MarkupFault, frozen=True):
    """A `style` that is written as in HTML."""

    name: str
    tag_start: int
    css: str = ""
    css_span: Span | None = None
    """With its quotation marks. None if the value is no text."""
    is_in_braces: bool = False


class UnknownDefaultTab(_MarkupFault, frozen=True):
    default: str
    values: tuple[str, ...]
    tag_start: int


class UnusualEntry(_MarkupFault, frozen=True):
    """An entry of a component such as `<ExampleTable>` that lacks a key, or has one that is ignored."""

    name: str
    keys: dict[str, Span]


TagFault = RefusedTag | StyleAsText | UnknownDefaultTab | UnusualEntry
