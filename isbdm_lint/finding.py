"""What a rule yields. Offsets count characters of a file's text, without a BOM and with `\\n` line ends."""

from typing import Literal

from msgspec import Struct

Span = tuple[int, int]
Severity = Literal["error", "warning"]


class Edit(Struct, frozen=True, array_like=True, order=True):
    start: int
    end: int
    text: str
    reads: str = ""
    """What a reader must see here afterwards. The edit is dropped if the page, parsed again, says otherwise."""


class Fix(Struct, frozen=True, array_like=True):
    """Edits to one file that are made together or not at all."""

    edits: tuple[Edit, ...]
    safe: bool = True
    path: str | None = None
    """The file to edit, where that is not the finding's own."""


class Choice(Struct, frozen=True, array_like=True):
    """One of the ways out of a fault that only an editor can choose between. `--fix` never takes one."""

    title: str
    fix: Fix


def choices_of(ways: dict[str, Fix | None]) -> tuple[Choice, ...]:
    """Keep, by their titles, the ways that can be written."""
    return tuple(Choice(title, fix) for title, fix in ways.items() if fix)


class Related(Struct, frozen=True, array_like=True):
    """The other place that a finding involves."""

    path: str
    span: Span
    message: str


class Finding(Struct, frozen=True, array_like=True):
    span: Span
    message: str
    help: str
    subject: str = ""
    """Tells this fault from others of its rule and file. Baselines store it: never change how it is made."""
    fix: Fix | None = None
    related: Related | None = None
    holder: int | None = None
    """Where the tag or entry that holds the fault begins: a comment above that line applies too."""
    path: str = ""
    """Relative to the site. The engine fills it in for rules that look at one page, and fills in `rule`."""
    rule: str = ""
    choices: tuple[Choice, ...] = ()
    formerly: tuple[tuple[str, str], ...] = ()
    """Each other rule and subject under which a baseline may have accepted this fault, in the same file."""
    cause: str = ""
    """Of a rule's findings with one cause, only one is kept. Baselines store this, and not its page or subject."""
