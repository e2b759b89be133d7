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
from isbdm_lint.reading.configuration.refusals import Refusal
from isbdm_lint.reading.dialect import COMPONENTS
from isbdm_lint.reading.docusaurus_versions import NEWEST, behaviour_of
from isbdm_lint.settings.model import ConfigReading, Settings
from isbdm_lint.settings.schema_files import SchemaTexts, own_schema_texts
from isbdm_lint.settings.version import find_version

SETTINGS_FILE = "isbdm-lint.toml"
CONFIG_FILES = tuple(f"docusaurus.config.{ending}" for ending in ("ts", "mts", "cts", "js", "mjs", "cjs"))


class Configuration(NamedTuple):
    """A site's settings, with what else its configuration files say."""

    settings: Settings
    path: str
    """The file at which findings about the whole site are shown."""
    text: str
    notice: str
    own_name: str
    """How messages name `isbdm-lint.toml`, or the file in its place."""
    schemas: SchemaTexts
    mentions: list[Mention]
    redirect_sources: list[Mention]
    fault: Finding | None
    refused: list[Refusal]


class OwnFile(NamedTuple):
    """`isbdm-lint.toml`, or the file that takes its place."""

    name: str
    text: str
    folder: str
    schemas: Files
    """Where the schemas that it names are read."""


def own_file(files: Files, path: str | None = None) -> OwnFile | None:
    """Read the settings file that `--config` names as `path`, or else the site's own, if it has one."""
    if path:
        folder = os.path.dirname(path)
        return OwnFile(relative_path(path), read_own(path), folder=folder, schemas=Disk(folder))
    if not files.is_file(SETTINGS_FILE):
        return None
    return OwnFile(files.shown(SETTINGS_FILE), files.read_own(SETTINGS_FILE), folder=files.root, schemas=files)


def load_settings(files: Files, cache: Cache, own: OwnFile | None, version: str = "") -> Configuration:
    """Read a site's settings. `version` is that of Docusaurus, for a source that does not show it."""
    chosen = _chosen_in(own)
    version = _chosen_version(chosen) or find_version(files, cache) or version or NEWEST
    name = next((name for name in CONFIG_FILES if files.is_file(name)), "")
    source = _source_of(files, name) if name else ""
    reading = _read_config_through_cache(files, cache, name=name, source=source, version=version)
    values = _merged(reading.values, {"site": {"docusaurus-version": version}})
    own_name = own.name if own else SETTINGS_FILE
    settings = _overridden(values, chosen, own) if own else msgspec.convert(values, Settings)
    notice = ""
    if name and not reading.is_understood and not reading.fault and "content" not in chosen:
        notice = (
            f"code computes all of {name}, so Docusaurus's default folders are read; "
            f"set `path` under [content.docs] in {own_name}"
        )
    return Configuration(
        settings=_normalised(settings, own_name),
        path=name or SETTINGS_FILE,
        text=own.text if own and not name else source,
        notice=notice,
        own_name=own_name,
        schemas=own_schema_texts(own.schemas, settings.schemas.values()) if own else (),
        mentions=reading.mentions,
        redirect_sources=reading.redirect_sources,
        fault=reading.fault,
        refused=reading.refused,
    )


def _chosen_in(own: OwnFile | None) -> dict[str, Any]:
    """Return the tables of the settings file, not yet checked."""
    if not own:
        return {}
    from isbdm_lint.settings import toml

    return toml.parse(own.text, own.name)


def _chosen_version(chosen: dict[str, Any]) -> str:
    site = chosen.get("site")
    version = site.get("docusaurus-version") if isinstance(site, dict) else None
    return version if isinstance(version, str) else ""


def _source_of(files: Files, name: str) -> str:
    try:
        # Node.js reads a stray byte in a comment or title without complaint, and so does this.
        return decode(files.read(name))[0]
    except OSError as error:
        raise UsageError(f"{name} cannot be read: {error.strerror}") from None


def _read_config_through_cache(files: Files, cache: Cache, name: str, source: str, version: str) -> ConfigReading:
    locale_folders = files.folders("i18n")

    def read() -> ConfigReading:
        from isbdm_lint.settings.docusaurus import read_config

        return read_config(source, name, locale_folders, behaviour_of(version))

    return cache.memo(("config", name, source, version, *locale_folders), ConfigReading, read)


def _overridden(values: dict[str, Any], chosen: dict[str, Any], own: OwnFile) -> Settings:
    """Return the settings of Docusaurus's configuration, with those that the settings file has chosen over them."""
    from isbdm_lint.settings import toml

    unknown = toml.still_unknown(values.pop("unknown"), chosen)
    values["components"] = msgspec.to_builtins(COMPONENTS)
    settings = toml.convert(_merged(values, chosen), own.name)
    return _with_own_files(replace(settings, unknown=unknown), own.folder)


def _merged(base: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    """Lay one table over another, and likewise the tables within them."""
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
    """Give paths and URLs one form. Raise UsageError if the file called `name` has an entity under an unknown one."""
    for entity, parent in settings.entities.items():
        if parent and parent not in settings.entities:
            raise UsageError(f"{name}: entities.{entity} is under `{parent}`, which is not one of the entities")
    site = settings.site
    site = replace(
        site,
        base_url=_between_slashes(site.base_url),
        locales=tuple(dict.fromkeys([site.default_locale, *site.locales])),
        locale_base_urls={locale: _between_slashes(url) for locale, url in site.locale_base_urls.items()},
        static_directories=tuple(map(posixpath.normpath, site.static_directories)),
    )
    content = {key: replace(c, path=posixpath.normpath(c.path)) for key, c in settings.content.items()}
    return replace(settings, site=site, content=content)


def _between_slashes(url: str) -> str:
    return f"/{url.strip('/')}/" if url.strip("/") else "/"
