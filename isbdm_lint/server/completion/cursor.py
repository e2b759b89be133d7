"""Where completion is asked for, what may be offered there, and the pages that a few words may mean."""

from typing import ClassVar

from msgspec import Struct

from isbdm_lint.edits.escaping import replacement
from isbdm_lint.finding import Edit
from isbdm_lint.labels.titles import title_to_copy
from isbdm_lint.reading.page import Slot, Style
from isbdm_lint.server.lines import line_around
from isbdm_lint.server.searching import element_number, rank
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


class Offer(Struct, frozen=True):
    """One entry in the list of completions."""

    STOP: ClassVar[str] = "\0"
    """In the text of `edit`, where the cursor is to be left."""

    label: str
    edit: Edit
    """Within the cursor's line."""
    others: tuple[Edit, ...] = ()
    detail: str = ""
    page: Page | None = None
    """With `anchor`, what is described beside the list. Without a page, `about` is shown."""
    anchor: str = ""
    about: str = ""


class Cursor:
    """The place in a page at which the editor asks for completions."""

    def __init__(self, site: Site, page: Page, text: str, at: int) -> None:
        """`page` is the last version that parsed, and `text` is the editor's."""
        self.site = site
        self.page = page
        self.text = text
        self.at = at
        self.own_doc = site.docs[page.path]
        self.line_start, self.line_end = line_around(text, at)
        self.before = text[self.line_start : at]
        self.after = text[at : self.line_end]
        self.indent = self.before.removesuffix(self.before.lstrip())

    @property
    def edition(self) -> Edition:
        return self.site.editions[self.own_doc.locale]

    def linkable_docs(self) -> list[Doc]:
        """Return the pages that this one may link to: in its locale, and of its own version."""
        own = self.own_doc.source.collection
        docs = []
        for doc in self.edition.docs.values():
            collection = doc.source.collection
            is_other_version = collection.content is own.content and collection is not own
            is_out_of_reach = self.own_doc.is_published and not doc.is_published
            if not is_other_version and not is_out_of_reach:
                docs.append(doc)
        return docs

    def address(self, doc: Doc) -> str:
        """Return a page's address without the base URL."""
        return self.edition.within(doc.route)

    def search(self, words: str, only_elements: bool = False) -> list[Doc]:
        """Return the pages whose title or address has these words. Of equally close matches, elements come first."""
        found = []
        for doc in self.linkable_docs():
            is_element = doc.page.kind == "element"
            if only_elements and not (is_element and doc.page.title):
                continue
            if match := rank(words, shown_title(self.site, doc), self.address(doc)):
                found.append(((match.closeness, not is_element, match), doc))
        return [doc for _, doc in sorted(found, key=lambda pair: pair[0])]

    def offer(self, doc: Doc, edit: Edit, *others: Edit) -> Offer:
        """Return the offer of a page, under its title."""
        return Offer(shown_title(self.site, doc), edit, others=others, detail=self.detail(doc), page=doc.page)

    def detail(self, doc: Doc) -> str:
        """Tell pages of one title apart in few characters, since a list of long titles has little room."""
        return element_number(doc.page) or self.address(doc).rstrip("/").split("/", 2)[-1]

    def escaped(self, text: str, style: Style, quote: str = "") -> str:
        """Return a text as it must be written on the cursor's line, in one syntax."""
        slot = Slot(0, 0, style=style, quote=quote, in_table=self.before.lstrip().startswith("|"))
        edit = replacement(slot, text, "")
        return edit.text if edit else text


def shown_title(site: Site, doc: Doc) -> str:
    """Return the title that a label for a page must have, or its file's name if it has none."""
    return title_to_copy(site, doc.page) or doc.source.name
