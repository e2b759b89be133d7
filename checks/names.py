"""Components and variables that nothing defines."""

from collections.abc import Iterator

from isbdm_lint.advice.undefined import undefined_component, undefined_variable, unexported
from isbdm_lint.finding import Finding
from isbdm_lint.nearest import did_you_mean
from isbdm_lint.reading.needs import NeededValue
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


@page_rule("error", "unsafe", formerly=("component-props",))
def undefined_name(site: Site, page: Page) -> Iterator[Finding]:
    r"""A component or variable that nothing defines where it is rendered.

    The page compiles, and then stops the build. A name may come from the page's imports and exports, from
    Docusaurus (`frontMatter`, `toc`), or from JavaScript; a component also from `src/theme/MDXComponents`, or
    on a site without that file from the settings. Code behind a condition, or that only a browser calls, is left
    alone. Where a package or an unknown plugin may add names, only a near miss of a known one is reported.

    Wrong:

        <Mandatroy /> Write the date as {year}.

    Right:

        <Mandatory /> Write the date as \{year\}.
    """
    rendering = page.body.rendering
    for name in rendering.names:
        judge = undefined_component if name.is_component else undefined_variable
        if finding := (unexported if name.root in rendering.bindings else judge)(site, page, name):
            yield finding
    if not site.settings.markup.unknown_plugins:
        yield from filter(None, (_missing_key(page, read) for read in rendering.reads))


def _missing_key(page: Page, read: NeededValue) -> Finding | None:
    """A missing key shows as nothing, but reading on from it throws."""
    steps, value = read.key, page.head.data
    for count, step in enumerate(steps[:-1], 1):
        if not isinstance(value, dict):
            break
        if value.get(step) is None:
            key = ".".join(steps[:count])
            message = f"The front matter has no value for `{key}`, so `{steps[count]}` cannot be read of it"
            hint = did_you_mean(step, value.keys() - {step})
            return Finding(
                read.span, message, hint or f"Give `{key}` a value, or write ?. after it.", f"frontMatter.{key}"
            )
        value = value[step]
    return None
