"""A module's exports as plain data, which a cached run can use without a parser."""

from msgspec import Struct


class Value(Struct, frozen=True, array_like=True):
    """Another module's export, an object, or with neither something that only running the code would tell."""

    source: str = ""
    export: str = ""
    """A name, `default` or `*`."""
    members: "list[tuple[str, Value]] | None" = None
    """In order. One without a name is spread."""


UNKNOWN = Value()


class Module(Struct, frozen=True, array_like=True):
    exports: dict[str, Value] = {}
    stars: list[str] = []
    """The sources of `export * from`."""
    is_whole: bool = True
    """False for CommonJS, and for what cannot be read."""
