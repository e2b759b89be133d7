"""ISBDM's defaults, then Docusaurus's configuration, then `isbdm-lint.toml`: each overrides the last."""

import os
import posixpath
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import replace

from isbdm_lint.errors import UsageError
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.disk import Files, read_own, shown_path
from isbdm_lint.files.encoding import decode
from isbdm_lint.reading.dialect import COMPONENTS
from isbdm_lint.settings.model import Settings

SETTINGS_FILE = "isbdm-lint.toml"
CONFIG_FILES = tuple(f"docusaurus.config.{ending}" for ending in ("ts", "mts", "cts", "js", "mjs", "cjs"))


class Configuration(NamedTuple):
    settings: Settings
    path: str
    """The file at which findings about the whole site are shown."""
    text: str
    notice: str
    own_name: str


def load_settings(files: Files, cache: Cache, own_path: str | None) -> Configuration:
    """Read a site's settings. `own_path` is the file that takes the place of `isbdm-lint.toml`, if any."""
    name = next((name for name in CONFIG_FILES if files.is_file(name)), "")
    try:
        # Node.js reads a stray byte in a comment or title without complaint, and so does this.
        source = decode(files.read(name))[0] if name else ""
    except OSError as error:
        raise UsageError(f"{name} cannot be read: {error.strerror}") from None
    folders = files.folders("i18n")

    def read() -> tuple[dict[str, Any], str]:
        from isbdm_lint.settings.docusaurus import read_config

        return read_config(source, name, folders)

    values, notice = cache.memo(("config", name, source, *folders), tuple[dict[str, Any], str], read)
    own_name = shown_path(own_path) if own_path else SETTINGS_FILE
    own_text = ""
    if own_path:
        from isbdm_lint.settings import toml

        own_text = read_own(own_path)
        own = toml.parse(own_text, own_name)
        values = _merged({**values, "components": msgspec.to_builtins(COMPONENTS)}, own)
        settings = _with_own_files(toml.convert(values, own_name), os.path.dirname(own_path))
    else:
        settings = msgspec.convert(values, Settings)
    settings = _normalised(settings, own_name)
    return Configuration(settings, name or SETTINGS_FILE, source if name else own_text, notice, own_name)


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in over.items():
        both = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _merged(base[key], value) if both else value
    return merged


def _with_own_files(settings: Settings, folder: str) -> Settings:
    """Make the files that the settings name independent of the current folder."""
    return replace(
        settings,
        schemas={kind: os.path.join(folder, path) for kind, path in settings.schemas.items()},
        json_ld_contexts={url: os.path.join(folder, path) for url, path in settings.json_ld_contexts.items()},
    )


def _normalised(settings: Settings, name: str) -> Settings:
    for entity, parent in settings.entities.items():
        if parent and parent not in settings.entities:
            raise UsageError(f"{name}: entities.{entity} is under `{parent}`, which is not one of the entities")
    site = settings.site
    site = replace(
        site,
        base_url=_slashed(site.base_url),
        locales=tuple(dict.fromkeys([site.default_locale, *site.locales])),
        locale_base_urls={locale: _slashed(url) for locale, url in site.locale_base_urls.items()},
        static_directories=tuple(map(posixpath.normpath, site.static_directories)),
    )
    content = {key: replace(c, path=posixpath.normpath(c.path)) for key, c in settings.content.items()}
    return replace(settings, site=site, content=content)


def _slashed(url: str) -> str:
    return f"/{url.strip('/')}/" if url.strip("/") else "/"
