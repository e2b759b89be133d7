"""What a caller asks of the engine."""

from collections.abc import Sequence

from msgspec import Struct


class Request(Struct, frozen=True):
    paths: Sequence[str] = (".",)
    """The files and folders of the site to which findings and fixes are limited."""
    select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    strict: bool = False
    config: str | None = None
    """A file of the disk to read in place of the site's `isbdm-lint.toml`."""
    baseline: bool = True
    """Whether accepted findings are left out."""
    since: str | None = None
    build: str | None = None
    rdf: Sequence[str] = ()
