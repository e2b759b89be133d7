"""The source of a package that is in the site's own repository, as a `tsconfig.json` or the workspace shows it.

The bundler reads neither, so this tells what a package exports, and never that an import is broken.
"""

import posixpath
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from isbdm_lint.files.encoding import decode
from isbdm_lint.files.globs import matcher
from isbdm_lint.files.source import is_within
from isbdm_lint.reading.configuration.tsconfig import TsConfig, read_tsconfig
from isbdm_lint.settings.version import read_manifest
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived
from isbdm_lint.targets.imports import module_at

_TSCONFIG_FILES = ("tsconfig.json", "jsconfig.json")
_CONDITIONS = ("source", "browser", "import", "module", "default")
"""Those under a package's `exports` that lead to an ES module."""
_DEEPEST_EXTENDS = 8
_DEEPEST_WORKSPACE = 5


class _CompilerOptions(NamedTuple):
    """What a `tsconfig.json` and those that it extends say together. Folders are relative to the site."""

    paths: dict[str, list[str]] | None = None
    paths_folder: str | None = None
    """The folder of the file that has `paths`."""
    base_url: str | None = None
    root_dir: str | None = None
    out_dir: str | None = None


def package_source(site: Site, importer: str, source: str) -> str | None:
    """Return the file of this repository for a source that is no path, such as `@ifla/theme`, if there is one."""
    for path in _aliased_paths(_options_for(site, posixpath.dirname(importer) or "."), source):
        found = source_file_at(site, path)
        if found and found.endswith("/package.json"):
            found = _entry_of(site, posixpath.dirname(found), ".")
        if found:
            return found
    steps = source.split("/")
    name_length = 2 if source.startswith("@") else 1
    folder = _workspace_packages(site).get("/".join(steps[:name_length]))
    return _entry_of(site, folder, "/".join([".", *steps[name_length:]])) if folder else None


def source_file_at(site: Site, path: str) -> str | None:
    """Like `module_at`, but as TypeScript has it: `a.js` may stand for `a.ts`, and `a.d.ts` is no module."""
    stem, extension = posixpath.splitext(path)
    found = module_at(site, path)
    if not found and extension in (".js", ".jsx", ".mjs"):
        found = module_at(site, stem)
    return None if found and found.endswith(".d.ts") else found


def _aliased_paths(options: _CompilerOptions, source: str) -> list[str]:
    """Return the places that `paths` gives for a source, in the order in which they are tried."""
    match = _best_pattern(options.paths or (), source)
    if not match or not options.paths:
        return []
    pattern, wildcard = match
    folder = options.base_url or options.paths_folder or "."
    return [join(folder, place.replace("*", wildcard)) for place in options.paths[pattern]]


def _best_pattern(patterns: Iterable[str], name: str) -> tuple[str, str] | None:
    """Return the pattern that a name fits, and what its `*` stands for. An exact one wins, then the longest start."""
    best = None
    longest = -1
    for pattern in patterns:
        if pattern == name:
            return pattern, ""
        start, star, end = pattern.partition("*")
        rest = name.removeprefix(start)
        if star and name.startswith(start) and rest.endswith(end) and len(start) > longest:
            best = (pattern, rest.removesuffix(end))
            longest = len(start)
    return best


@derived
def _options_for(site: Site, folder: str) -> _CompilerOptions:
    """Return the options of the `tsconfig.json` in a folder, or else in the nearest one above it."""
    for name in _TSCONFIG_FILES:
        if site.files.is_file(join(folder, name)):
            return _options_of(site, join(folder, name), _DEEPEST_EXTENDS)
    parent = join(folder, "..")
    is_above_site = posixpath.basename(parent) == ".."
    if is_above_site and parent not in site.files.upwards():
        return _CompilerOptions()
    return _options_for(site, parent)


@derived
def _options_of(site: Site, path: str, depth: int) -> _CompilerOptions:
    """Return the compiler options of a tsconfig file, with those of the files that it extends."""
    config = _tsconfig_at(site, path)
    folder = posixpath.dirname(path) or "."

    def from_site(written: str | None) -> str | None:
        return None if written is None else join(folder, written)

    own = _CompilerOptions(
        paths=config.paths,
        paths_folder=None if config.paths is None else folder,
        base_url=from_site(config.base_url),
        root_dir=from_site(config.root_dir),
        out_dir=from_site(config.out_dir),
    )
    layers = []
    for written in config.extends:
        if depth and (extended := _extended_file(site, folder, written)):
            layers.append(_options_of(site, extended, depth - 1))
    merged: dict[str, Any] = {}
    for layer in (*layers, own):
        merged |= {key: value for key, value in layer._asdict().items() if value is not None}
    return _CompilerOptions(**merged)


def _tsconfig_at(site: Site, path: str) -> TsConfig:
    try:
        text = decode(site.files.read(path))[0]
    except OSError:
        return TsConfig()
    return site.sidecars.cache.memo(("tsconfig", text), TsConfig, lambda: read_tsconfig(text))


def _extended_file(site: Site, folder: str, written: str) -> str | None:
    """Return the file that `extends` names: by its path, or within a package of the workspace."""
    places = [join(folder, written)] if written.startswith(".") else []
    for name, package in _workspace_packages(site).items():
        if is_within(written, name):
            places.append(join(package, written.removeprefix(name)))
    for place in places:
        for path in (place, f"{place}.json", f"{place}/tsconfig.json"):
            if site.files.is_file(path):
                return path
    return None


@derived
def _workspace_packages(site: Site) -> dict[str, str]:
    """Return the folder of each package of the repository by its name: the workspace's, and `file:` dependencies."""
    packages = {}
    for top in reversed(site.files.upwards()):
        manifest = read_manifest(site.files, top)
        for folder in _workspace_folders(site, top, manifest):
            name = read_manifest(site.files, folder).get("name")
            if isinstance(name, str):
                packages[name] = folder
        for table in (manifest.get("dependencies"), manifest.get("devDependencies")):
            if isinstance(table, dict):
                packages |= _linked_packages(top, table)
    return packages


def _linked_packages(folder: str, dependencies: dict[str, object]) -> dict[str, str]:
    """Map each dependency that is a local folder, such as `file:../theme`, to that folder."""
    linked = {}
    for name, wanted in dependencies.items():
        protocol, _, path = str(wanted).partition(":")
        if protocol in ("file", "link", "portal"):
            linked[name] = join(folder, path)
    return linked


def _workspace_folders(site: Site, top: str, manifest: dict[str, object]) -> Iterator[str]:
    """Yield the folders that `pnpm-workspace.yaml` lists in the folder `top`, or else its `package.json`."""
    listed = site.sidecars.data(join(top, "pnpm-workspace.yaml")) or manifest.get("workspaces")
    if isinstance(listed, dict):
        listed = listed.get("packages")
    if not isinstance(listed, list):
        return
    patterns = [str(pattern).rstrip("/") for pattern in listed]
    left_out = matcher(tuple(pattern[1:] for pattern in patterns if pattern.startswith("!")))
    for pattern in patterns:
        if not pattern.startswith("!"):
            folders = _folders_matching(site, top, posixpath.normpath(pattern))
            yield from (join(top, folder) for folder in folders if not left_out.fullmatch(folder))


def _folders_matching(site: Site, top: str, pattern: str) -> Iterator[str]:
    """Yield the folders below `top` that fit a pattern, relative to it. Only those that may fit are opened."""
    steps = pattern.split("/")
    depth = _DEEPEST_WORKSPACE if "**" in steps else len(steps)
    fixed = steps[: steps.index("**")] if "**" in steps else steps
    folders = [""]
    for level in range(depth):
        folders = [join(folder, name) for folder in folders for name in site.files.folders(join(top, folder))]
        if level < len(fixed):
            folders = list(filter(matcher(("/".join(fixed[: level + 1]),)).fullmatch, folders))
        yield from filter(matcher((pattern,)).fullmatch, folders)


def _entry_of(site: Site, package: str, subpath: str) -> str | None:
    """Return the file that a package gives for `.` or `./part`: the source that it is built from, or else itself."""
    options = _options_for(site, package)
    for written in _entry_paths(read_manifest(site.files, package), subpath):
        path = join(package, written)
        places = [path]
        if options.root_dir and options.out_dir and is_within(path, options.out_dir):
            places.insert(0, join(options.root_dir, path.removeprefix(options.out_dir)))
        for place in places:
            if found := source_file_at(site, place):
                return found
    return None


def _entry_paths(manifest: dict[str, object], subpath: str) -> list[str]:
    """Return the paths that a `package.json` names for `.` or `./part`."""
    exports = manifest.get("exports")
    if exports is None and subpath != ".":
        return [subpath]
    own = [manifest.get("source")] if subpath == "." else []
    if exports is None:
        own += [manifest.get("module"), manifest.get("main") or "index.js"]
    paths = [path for path in own if isinstance(path, str)]
    if not isinstance(exports, dict) or not any(key.startswith(".") for key in exports):
        exports = {".": exports}
    if match := _best_pattern(exports, subpath):
        pattern, wildcard = match
        paths += (path.replace("*", wildcard) for path in _paths_under_conditions(exports[pattern]))
    return paths


def _paths_under_conditions(target: object) -> Iterator[str]:
    if isinstance(target, str):
        yield target
    elif isinstance(target, dict):
        for condition, inner in target.items():
            if condition in _CONDITIONS:
                yield from _paths_under_conditions(inner)
