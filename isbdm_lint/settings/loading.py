"""The defaults, then Docusaurus's configuration, then `isbdm-lint.toml`: each overrides the last."""

import os
import posixpath
from typing import Any, NamedTuple

import msgspec
from msgspec.structs import replace

from isbdm_lint.errors import UsageError
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.disk import Disk, read_own
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import Files, relative_path
from isbdm_lint.finding import Finding
from isbdm_lint.reading.configuration.mentions import Mention
from isbdm_lint.reading.dialect import COMPONENTS
from isbdm_lint.reading.docusaurus_versions import NEWEST, behaviour_of
from isbdm_lint.settings.model import ConfigReading, Settings
from isbdm_lint.settings.schema_files import SchemaTexts, own_schema_texts
from isbdm_lint.settings.version import find_version

SETTINGS_FILE = "isbdm-lint.toml"
CONFIG_FILES = tuple(f"docusaurus.config.{ending}" for ending in ("ts", "mts", "cts", "js", "mjs", "cjs"))


class Configuration(NamedTuple):
    settings: Settings
    path: str
    """The file at which findings about the whole site are shown."""
    text: str
    notice: str
    own_name: str
    schemas: SchemaTexts
    mentions: list[Mention]
    fault: Finding | None
    refused: list[Finding]


class OwnFile(NamedTuple):
    """`isbdm-lint.toml`, or the file that takes its place."""

    name: str
    text: str
    folder: str
    schemas: Files
    """Where the schemas that it names are read."""


def own_file(files: Files, path: str | None = None) -> OwnFile | None:
    if path:
        return OwnFile(relative_path(path), read_own(path), folder := os.path.dirname(path), Disk(folder))
    if not files.is_file(SETTINGS_FILE):
        return None
    return OwnFile(files.shown(SETTINGS_FILE), files.read_own(SETTINGS_FILE), files.root, files)


def load_settings(files: Files, cache: Cache, own: OwnFile | None, version: str = "") -> Configuration:
    """`version` is that of Docusaurus, for a source that does not show it."""
    chosen: dict[str, Any] = {}
    if own:
        from isbdm_lint.settings import toml

        chosen = toml.parse(own.text, own.name)
    given = chosen["site"].get("docusaurus-version") if isinstance(chosen.get("site"), dict) else None
    version = given if isinstance(given, str) else find_version(files, cache) or version or NEWEST
    name = next((name for name in CONFIG_FILES if files.is_file(name)), "")
    try:
        # Node.js reads a stray byte in a comment or title without complaint, and so does this.
        source = decode(files.read(name))[0] if name else ""
    except OSError as error:
        raise UsageError(f"{name} cannot be read: {error.strerror}") from None
    folders = files.folders("i18n")

    def read_anew() -> ConfigReading:
        from isbdm_lint.settings.docusaurus import read_config

        return read_config(source, name, folders, behaviour_of(version))

    read = cache.memo(("config", name, source, version, *folders), ConfigReading, read_anew)
    values = _merged(read.values, {"site": {"docusaurus-version": version}})
    schemas: SchemaTexts = ()
    if own:
        unknown = toml.still_unknown(values.pop("unknown"), chosen)
        values = _merged({**values, "components": msgspec.to_builtins(COMPONENTS)}, chosen)
        settings = _with_own_files(replace(toml.convert(values, own.name), unknown=unknown), own.folder)
        schemas = own_schema_texts(own.schemas, settings.schemas.values())
    else:
        settings = msgspec.convert(values, Settings)
    own_name, text = own.name if own else SETTINGS_FILE, own.text if own and not name else source
    notice = ""
    if name and not read.is_understood and not read.fault:
        notice = f"code computes all of {name}, so Docusaurus's default folders are read; {own_name} can set others"
    settings = _normalised(settings, own_name)
    return Configuration(
        settings, name or SETTINGS_FILE, text, notice, own_name, schemas, read.mentions, read.fault, read.refused
    )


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
