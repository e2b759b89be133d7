"""The settings that decide what a page's text means."""

from typing import Literal

from msgspec import Struct, field

from isbdm_lint.reading.docusaurus_versions import NEWEST, DocusaurusBehaviour, behaviour_of
from isbdm_lint.reading.page import LinkKind

ADMONITIONS = ("secondary", "info", "success", "danger", "note", "tip", "warning", "important", "caution")
ADDRESS_PROPS = ("to", "href", "url", "link", "src")


class SettingsTable(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, rename="kebab"):
    """A table of `isbdm-lint.toml`."""


class Markup(SettingsTable, frozen=True):
    """Which syntax the site's pages may use."""

    format: Literal["mdx", "md", "detect"] = "mdx"
    html_comments: bool = True
    heading_ids: bool = True
    admonition_titles: bool = True
    keep_anchor_case: bool = False
    math: bool = False
    """Whether remark-math reads `$…$`."""
    admonitions: tuple[str, ...] | Literal["any"] = ADMONITIONS
    unknown_plugins: tuple[str, ...] = ()
    """Remark, rehype and recma plugins and preprocessors whose effect on a page is not known."""
    heading_plugins: tuple[str, ...] = ()
    """Those of them that run before headings get their ids."""

    def is_admonition(self, name: str) -> bool:
        return self.admonitions == "any" or name in self.admonitions


def reads_as_mdx(path: str, format: str) -> bool:
    """Whether a page is read as MDX, under a value of Docusaurus's setting `format`."""
    return format == "mdx" or (format == "detect" and not path.endswith(".md"))


class Component(SettingsTable, frozen=True):
    """What is known of a component's props."""

    links: tuple[str, ...] = ()
    label: str = ""
    """`children`, a prop, or nothing."""
    entries: str = ""
    """A prop that holds a list of objects, to each of which `links` and `label` apply."""
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] | Literal["any"] = "any"
    kind: LinkKind = "component"
    entry_anchor: str = ""
    """What each entry's anchor begins with. Its position follows, from 0."""
    entry_required: tuple[str, ...] = ()
    entry_optional: tuple[str, ...] = ()
    """With neither of these two, an entry may have any keys."""


COMPONENTS = {
    "InLink": Component(links=("href",), label="children", required=("href",), optional=("className", "smartWrap")),
    "OutLink": Component(links=("href",), required=("href",), optional=("external", "className"), kind="outward"),
    "Figure": Component(links=("src", "expandLink"), required=("src",), optional=("caption", "alt", "expandText")),
    "ExampleTable": Component(
        links=("elementUrl",),
        label="element",
        entries="entries",
        required=("entries",),
        optional=("caption",),
        entry_anchor="row-",
        entry_required=("element", "elementUrl", "value"),
        entry_optional=("detail",),
    ),
    "Mandatory": Component(links=("link",), optional=("symbol", "tooltipText", "className")),
    "ElementReference": Component(required=("frontMatter",), optional=()),
    **dict.fromkeys(["SeeAlso", "Unique", "VocabularyTable"], Component()),
    "Link": Component(links=("to", "href"), label="children", kind="router"),
    "a": Component(links=("href",), label="children", kind="html"),
    "img": Component(links=("src",), kind="html"),
}


class Dialect(Struct, frozen=True):
    """All the settings that the reader of a page needs."""

    markup: Markup = Markup()
    components: dict[str, Component] = field(default_factory=COMPONENTS.copy)
    property_headers: tuple[str, ...] = ("Property",)
    docusaurus: DocusaurusBehaviour = behaviour_of(NEWEST)
