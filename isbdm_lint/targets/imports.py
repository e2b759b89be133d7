"""The file that an `import` or `require` names, found as Docusaurus's bundler finds it."""

import posixpath
import re

from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site

SCRIPTS = (".mjs", ".js", ".jsx", ".ts", ".tsx")
EXTENSIONS = (".wasm", *SCRIPTS, ".json")


def request_of(source: str) -> str:
    """Leave out the loaders before a file's name, as in `!!raw-loader!./a.js`, and the query after it."""
    return re.sub(r"^.*!|\?.*", "", source)


def local_paths(site: Site, importer: str, source: str) -> list[str]:
    """Return where the bundler looks, before it adds an extension. For a package, that is nowhere in the site."""
    request = request_of(source)
    first, _, rest = request.partition("/")
    if first == "@site":
        return [join(".", rest)]
    if first in (".", ".."):
        return [join(posixpath.dirname(importer), request)]
    if request.startswith("/"):
        return [join(root, rest) for root in (*site.settings.site.static_directories, ".")]
    return []


def resolve_import(site: Site, importer: str, source: str) -> str | None:
    """Return the site's file that a source names, if there is one."""
    paths = local_paths(site, importer, source)
    if source.startswith("@theme/"):
        paths = [join("src", source[1:])]
    return next(filter(None, (module_at(site, path) for path in paths)), None)


def module_at(site: Site, path: str) -> str | None:
    if path in site.pages:
        return path
    endings = ("", *EXTENSIONS, "/package.json", *(f"/index{extension}" for extension in EXTENSIONS))
    found = next((join(path + ending) for ending in endings if site.files.is_file(path + ending)), None)
    return found or (module_at(site, path.rpartition("#")[0]) if "#" in path[:300] else None)
