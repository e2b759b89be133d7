"""What is known of a module of the site, as plain data, which a cached run can use without a parser."""

from msgspec import Struct


class ExportedValue(Struct, frozen=True, array_like=True):
    """Another module's export, an object, or with neither something that only running the code would tell."""

    source: str = ""
    export: str = ""
    """A name, `default` or `*`."""
    members: "list[tuple[str, ExportedValue]] | None" = None
    """In order. One without a name is spread."""


UNKNOWN = ExportedValue()


class Module(Struct, frozen=True, array_like=True):
    """Without arguments, one of which nothing is known."""

    exports: dict[str, ExportedValue] = {}
    star_sources: list[str] = []
    """The sources of `export * from`."""
    has_all_exports: bool = False
    """False for CommonJS, and for what cannot be read."""
    sources: list[str] = []
    """All that it imports or requires."""
    slugs: list[str] = []
    """The text of each `slug: '…'` in it."""
    makes_no_routes: bool = False
    """Whether it is plainly a plugin that adds no route and no file."""
    may_be_a_theme: bool = True
    """False if it is plainly a plugin, and brings no components of its own."""
