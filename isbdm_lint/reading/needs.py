"""What a page needs in order to render, and what goes wrong in it: the part of a `Body` that no other page reads."""

from msgspec import Struct

from isbdm_lint.finding import Span
from isbdm_lint.reading.markup_faults import Misreading, TagFault

STOPS = ", which stops the build"
"""Ends such a message of a rule whose other findings let the site build."""


class Binding(Struct, frozen=True, array_like=True, gc=False):
    """A name that the page imports, or else declares."""

    source: str
    export: str
    """Which export of the source it is: a name, `default` or `*`."""
    span: Span


class NeededName(Struct, frozen=True, array_like=True, gc=False):
    """A name that rendering the page looks up."""

    text: str
    """With the member that is read of it, as in `Parts.Badge`. The span is the first word's."""
    span: Span
    is_component: bool
    """Whether the site's `MDXComponents` may provide it."""

    @property
    def root(self) -> str:
        return self.text.partition(".")[0]


class NeededValue(Struct, frozen=True, array_like=True, gc=False):
    """A value of the front matter that rendering the page reads."""

    key: tuple[str, ...]
    span: Span
    is_shown: bool
    """Whether the page prints the value as it is."""


class Failure(Struct, frozen=True, array_like=True):
    """A fault in a tag. With a `tag`, it is one only if that is the component of `module`, or else of the settings."""

    fault: TagFault
    tag: str = ""
    module: str = ""


class Rendering(Struct, frozen=True, array_like=True):
    bindings: dict[str, Binding] = {}
    names: tuple[NeededName, ...] = ()
    reads: tuple[NeededValue, ...] = ()
    failures: tuple[Failure, ...] = ()
    misread: tuple[Misreading, ...] = ()
