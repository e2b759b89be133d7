"""The file that an `import` or `require` names, found as Docusaurus's bundler finds it."""

from isbdm_lint.files.paths import SITE_ALIAS, file_named_in, request_of
from isbdm_lint.site.layout import join
from isbdm_lint.site.model import Site, derived

SCRIPTS = (".mjs", ".js", ".jsx", ".ts", ".tsx")
EXTENSIONS = (".wasm", *SCRIPTS, ".json")
_ENDINGS = ("", *EXTENSIONS, "/package.json", *(f"/index{extension}" for extension in EXTENSIONS))


def local_paths(site: Site, importer: str, source: str) -> list[str]:
    """Return where the bundler looks, before it adds an extension. For a package, that is nowhere in the site."""
    request = request_of(source)
    if f"{request}/".startswith((SITE_ALIAS, "./", "../")):
        return [file_named_in(site.files, importer, f"{request}/")]
    if request.startswith("/"):
        return [join(root, request[1:]) for root in (*site.settings.site.static_directories, ".")]
    return []


def resolve_import(site: Site, importer: str, source: str) -> str | None:
    """Return the site's file that a source names, if there is one."""
    if source.startswith("@theme/"):
        return module_at(site, join("src", source[1:]))
    for path in local_paths(site, importer, source):
        if found := module_at(site, path):
            return found
    return None


@derived
def module_at(site: Site, path: str) -> str | None:
    """Return the file that a path stands for: itself, the path with an extension, or a folder's index."""
    if path in site.pages:
        return path
    for ending in _ENDINGS:
        if site.files.is_file(path + ending):
            return join(path + ending)
    if "#" in path[:300]:
        return module_at(site, path.rpartition("#")[0])
    return None
