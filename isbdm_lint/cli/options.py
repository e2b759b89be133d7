"""What the command line asks for."""

from collections.abc import Sequence

from msgspec import Struct


class Options(Struct, frozen=True):
    paths: Sequence[str] = ()
    fix: bool = False
    unsafe_fixes: bool = False
    diff: bool = False
    rename: Sequence[str] = ()
    move: Sequence[str] = ()
    tracked: bool = False
    format: str = "text"
    output: str | None = None
    statistics: bool = False
    select: Sequence[str] = ()
    ignore: Sequence[str] = ()
    strict: bool = False
    build: str | None = None
    rdf: Sequence[str] = ()
    since: str | None = None
    export_rdf: str | None = None
    write_baseline: bool = False
    prune_baseline: bool = False
    no_baseline: bool = False
    config: str | None = None
    no_cache: bool = False
    explain: str | None = None
    list_rules: bool = False
    show_settings: bool = False
    lsp: bool = False
