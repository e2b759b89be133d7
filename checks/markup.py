"""Markdown that does not come out as it was meant."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


@page_rule("warning", "unsafe")
def misread_markup(site: Site, page: Page) -> Iterator[Finding]:
    r"""Markdown that the page drops, or prints as it was typed.

    The site builds, so nobody is told. A table drops the cells past its header's, and a directive such as
    `:word[…]` its name. A link with a space in its address is printed as text, and so are a table whose second
    line does not fit its header, an admonition that is none, `##Heading` and `**bold **`.

    Wrong, in a table of two columns:

        | Cover | Airs | for the lute |

    Right:

        | Cover | Airs \| for the lute |
    """
    yield from page.body.rendering.misread
