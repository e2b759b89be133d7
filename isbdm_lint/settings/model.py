"""Every setting, with ISBDM's value as its default. docs/settings.md explains them."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

from isbdm_lint.finding import Finding
from isbdm_lint.reading.configuration.mentions import Mention
from isbdm_lint.reading.configuration.refusals import Refusal
from isbdm_lint.reading.dialect import COMPONENTS, Component, Dialect, Markup, SettingsTable
from isbdm_lint.reading.docusaurus_versions import NEWEST, DocusaurusBehaviour, behaviour_of
from isbdm_lint.reading.page import Kind

Name = Annotated[str, Meta(min_length=1)]
PARTIALS = ("**/_*.{js,jsx,ts,tsx,md,mdx}", "**/_*/**", "**/*.test.{js,jsx,ts,tsx}", "**/__tests__/**")
# The sources of redirects that code computes.
ANY_PAGE = "/**"
ANY_HTML_FILE = "/**/*.htm*"
SPREAD_PLUGIN = "one that a spread may add"


class ConfigReading(Struct, array_like=True):
    """What `docusaurus.config.*` says."""

    values: dict[str, Any]
    """In the shape of `isbdm-lint.toml`."""
    mentions: list[Mention]
    fault: Finding | None
    is_understood: bool
    refused: list[Refusal] = []


class Address(SettingsTable, frozen=True):
    """The table `[site]`: all that decides the site's addresses, but for its content plugins."""

    docusaurus_version: Annotated[str, Meta(pattern=r"^[0-9]+\.[0-9]+")] = NEWEST
    base_url: str = "/"
    trailing_slash: bool | Literal["unset"] = "unset"
    static_directories: tuple[str, ...] = ("static",)
    default_locale: Name = "en"
    locales: tuple[Name, ...] = ("en",)
    i18n_path: str = "i18n"
    locale_folders: dict[str, str] = {}
    locale_base_urls: dict[str, str] = {}
    untranslated_locales: tuple[str, ...] = ()
    plugin_routes: tuple[str, ...] = ()
    unknown_plugins: tuple[str, ...] = ()
    unknown_routes: dict[str, str] = {}
    """From a pattern to the plugin that may make such routes."""
    plugin_files: dict[str, str] = {}
    """From a folder or file to the plugin that writes it."""
    redirects: dict[str, str] = {}
    """From a path or a pattern to a path, which is empty where it is not known."""


class Content(SettingsTable, frozen=True):
    """One instance of Docusaurus's docs, blog or pages plugin."""

    plugin: Literal["docs", "blog", "pages"]
    path: str
    route_base_path: str
    id: str = "default"
    include: tuple[str, ...] = ("**/*.{md,mdx}",)
    exclude: tuple[str, ...] = PARTIALS
    number_prefixes: bool = True
    sidebar_path: str | bool = True
    tags_base_path: str = "tags"
    tags_file: str = "tags.yml"
    defined_tags_only: bool = False
    include_current_version: bool = True
    disable_versioning: bool = False
    last_version: str = ""
    only_include_versions: tuple[str, ...] = ()
    version_paths: dict[str, str] = {}
    posts_per_page: int = 10
    """0 is all of them."""
    page_base_path: str = "page"
    archive_base_path: str = "archive"
    authors_base_path: str = "authors"
    authors_map_path: str = "authors.yml"


class Namespaces(SettingsTable, frozen=True):
    published: Name = "https://www.iflastandards.info/ISBDM/elements"
    printed: str = ""
    """What the site's component takes for `published`. Empty if that is not known."""
    reference: Name = "http://iflastandards.info/ns/isbdm/elements/"
    terms: Name = "http://iflastandards.info/ns/isbd/terms/"
    prefix: Annotated[str, Meta(pattern=r"^[A-Za-z][A-Za-z0-9_-]*$")] = "isbdm"
    """What stands for the site's own namespace before a colon, as in `isbdm:P1025`."""
    property_prefix: str = "P"
    class_prefix: str = "C"

    @property
    def elements(self) -> str:
        """What a published element's URI begins with. It is also the vocabulary's own URI."""
        return self.published if self.published.endswith(("/", "#")) else self.published + "/"


class Concepts(SettingsTable, frozen=True):
    start_counter: int = 1000
    uri_style: Literal["numeric", "slug"] = "numeric"
    case_style: Literal["kebab-case", "snake_case", "camelCase", "PascalCase"] = "kebab-case"


class Sections(SettingsTable, frozen=True):
    order: tuple[Name, ...] = ("Element Reference", "Additional information", "Element values", "Stipulations")
    required: tuple[Name, ...] = ("Element Reference", "Stipulations")
    reference: str = "Element Reference"
    """The section that holds `<ElementReference>`."""
    names: dict[str, dict[str, Name]] = {}
    """By locale, then by the name in `order`."""


class Spelling(SettingsTable, frozen=True):
    words: tuple[Name, ...] = ()
    """Right on this site, in any language and in any case."""


ENTITIES = {
    **dict.fromkeys(["Work", "Expression", "Manifestation", "Item", "Agent"], ""),
    **dict.fromkeys(["Person", "Collective Agent"], "Agent"),
    **dict.fromkeys(["Nomen", "Place", "Time-span"], ""),
}


class Settings(SettingsTable, frozen=True):
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    strict: bool = False
    exclude: tuple[str, ...] = ()
    extra_routes: tuple[str, ...] = ()
    labelled_kinds: tuple[Kind, ...] = ("element", "vocabulary", "example")
    example_folders: tuple[str, ...] = ("fullex",)
    property_headers: tuple[str, ...] = ("Property",)
    extra_keys: tuple[str, ...] = ()
    severity: dict[str, Literal["error", "warning", "off"]] = {}
    per_path_ignores: dict[str, tuple[str, ...]] = {}
    site: Address = Address()
    content: dict[str, Content] = {}
    markup: Markup = Markup()
    namespaces: Namespaces = Namespaces()
    concepts: Concepts = Concepts()
    sections: Sections = Sections()
    spelling: Spelling = Spelling()
    entities: dict[Name, str] = field(default_factory=ENTITIES.copy)
    """Each entity, with the one that it is a sub-type of."""
    components: dict[str, Component] = field(default_factory=COMPONENTS.copy)
    schemas: dict[Kind, str] = {}
    json_ld_contexts: dict[str, str] = {}
    unknown: tuple[str, ...] = ()
    """The settings that code computes, such as `site.base-url`. Each has a default in its place, to be doubted."""

    @property
    def dialect(self) -> Dialect:
        return Dialect(self.markup, self.components, self.property_headers, self.docusaurus)

    @property
    def docusaurus(self) -> DocusaurusBehaviour:
        return behaviour_of(self.site.docusaurus_version)
