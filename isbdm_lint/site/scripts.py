"""What is known of the site's JavaScript and TypeScript."""

from isbdm_lint.files.encoding import decode
from isbdm_lint.reading.configuration.exported import Module
from isbdm_lint.site.model import Site, derived


@derived
def script_at(site: Site, path: str) -> Module:
    """Return the facts about a module. They are cached, so that a run which finds it unchanged imports no parser."""
    try:
        text = decode(site.files.read(path))[0]
    except OSError:
        return Module()

    def read() -> Module:
        from isbdm_lint.reading.configuration.exports import read_module

        return read_module(text, path)

    return site.sidecars.cache.memo(("module", path, text), Module, read)


def may_name_markdown(site: Site, path: str) -> bool:
    """Whether a script has `.md` anywhere in it. Few have, and the others need not be parsed for their partials."""
    try:
        return b".md" in site.files.read(path)
    except OSError:
        return False
