"""What a `tsconfig.json` says of where modules are. It is JSON with comments and last commas, so JavaScript."""

from typing import Any

from msgspec import Struct

from isbdm_lint.reading.configuration.values import texts_in, written_at


class TsConfig(Struct, frozen=True, array_like=True):
    """Paths are as the file has them. None stands for a key that it leaves to the files that it extends."""

    extends: list[str] = []
    base_url: str | None = None
    paths: dict[str, list[str]] | None = None
    root_dir: str | None = None
    out_dir: str | None = None


def read_tsconfig(text: str) -> TsConfig:
    """Read a file. One with a syntax error says nothing."""
    from isbdm_lint.reading.configuration.modules import configured_value

    config, error_offset = configured_value(f"export default ({text}\n)", typescript=False)
    if error_offset is not None:
        return TsConfig()
    options = written_at(config, "compilerOptions")
    paths = written_at(options, "paths")
    return TsConfig(
        extends=texts_in(written_at(config, "extends")),
        base_url=_text_or_none(written_at(options, "baseUrl")),
        paths={pattern: texts_in(places) for pattern, places in paths.items()} if isinstance(paths, dict) else None,
        root_dir=_text_or_none(written_at(options, "rootDir")),
        out_dir=_text_or_none(written_at(options, "outDir")),
    )


def _text_or_none(value: Any) -> str | None:
    return str(value) if isinstance(value, str) else None
