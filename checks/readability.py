"""Files that cannot be read. Such a file gets one finding, keeps its route, and causes none elsewhere."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.finding import Finding
from isbdm_lint.rules.registry import site_rule
from isbdm_lint.site.model import Site


def _page_faults_of_rule(site: Site, rule: str) -> Iterator[Finding]:
    for page in site.pages.values():
        if page.fault and page.fault.rule == rule:
            yield replace(page.fault, path=page.path)


@site_rule("error")
def unreadable_file(site: Site) -> Iterator[Finding]:
    """A file that is not UTF-8, cannot be opened, or is past a limit of size or nesting.

    Docusaurus reads every page as UTF-8. In any other encoding, accents turn into question marks or the
    whole page into nonsense.

    Wrong: a page saved from Notepad as "ANSI" or "Unicode".

    Right: the same page saved as "UTF-8".
    """
    yield from _page_faults_of_rule(site, "unreadable-file")
    for folder in site.closed_folders:
        yield Finding((0, 0), "The folder cannot be opened", "Check its permissions.", path=folder)


@site_rule("error", "safe")
def front_matter_syntax(site: Site) -> Iterator[Finding]:
    """Front matter that the site refuses, or does not see.

    The build stops at YAML that it cannot read. Front matter with anything above it is printed as text, and an
    unquoted `note #1` ends before the `#`. `--fix` adds a missing space after a colon.

    Wrong:

        id:1025

    Right:

        id: 1025
    """
    return _page_faults_of_rule(site, "front-matter-syntax")


@site_rule("error")
def mdx_syntax(site: Site) -> Iterator[Finding]:
    r"""MDX that does not compile.

    In MDX, `<` starts a tag and `{` starts JavaScript. Every tag must be closed, in the paragraph or list
    item in which it was opened. One such fault stops the whole build.

    Wrong:

        Fewer than <5 leaves<br>

    Right:

        Fewer than \<5 leaves<br />
    """
    for fault in _page_faults_of_rule(site, "mdx-syntax"):
        if "markdown.preprocessor" in site.settings.markup.unknown_plugins:
            remark = "The linter reads the page as it is written, without the site's `markdown.preprocessor`."
            yield replace(fault, help=f"{fault.help} {remark}")
        else:
            yield fault
