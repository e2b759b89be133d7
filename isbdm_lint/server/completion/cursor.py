"""Where completion is asked for, what may be offered there, and the pages that a few words may mean."""

from typing import ClassVar

from msgspec import Struct

from isbdm_lint.edits.escaping import replacement
from isbdm_lint.finding import Edit
from isbdm_lint.reading.page import Slot, Style
from isbdm_lint.server.lines import line_around
from isbdm_lint.server.searching import rank
from isbdm_lint.site.editions import Doc, Edition
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.text import tidy


class Offer(Struct, frozen=True):
    STOP: ClassVar[str] = "\0"
    """In the text of `edit`, where the cursor is to be left."""

    label: str
    edit: Edit
    """Within the cursor's line."""
    others: tuple[Edit, ...] = ()
    detail: str = ""
    page: Page | None = None
    anchor: str = ""
    about: str = ""


class Cursor:
    def __init__(self, site: Site, page: Page, text: str, at: int) -> None:
        """`page` is the last version that parsed, and `text` is the editor's."""
        self.site, self.page, self.text, self.at = site, page, text, at
        self.own_doc = site.docs[page.path]
        self.line_start, self.line_end = line_around(text, at)
        self.before, self.after = text[self.line_start : at], text[at : self.line_end]
        self.indent = self.before[: len(self.before) - len(self.before.lstrip())]

    @property
    def edition(self) -> Edition:
        return self.site.editions[self.own_doc.locale]

    def docs(self) -> list[Doc]:
        """Return the pages that this one may link to: in its locale, and of its own version."""
        own = self.own_doc.source.collection
        return [
            doc
            for doc in self.edition.docs.values()
            if (doc.is_published or not self.own_doc.is_published)
            and (doc.source.collection is own or doc.source.collection.content is not own.content)
        ]

    def address(self, doc: Doc) -> str:
        return self.edition.within(doc.route)

    def search(self, words: str, only_elements: bool = False) -> list[Doc]:
        docs = (doc for doc in self.docs() if not only_elements or (doc.page.kind == "element" and doc.page.title))
        ranked = ((score, doc) for doc in docs if (score := rank(words, title_of(doc), self.address(doc))))
        return [
            doc for _, doc in sorted(ranked, key=lambda pair: (pair[0][0], pair[1].page.kind != "element", pair[0]))
        ]

    def offer(self, doc: Doc, edit: Edit, *others: Edit) -> Offer:
        return Offer(title_of(doc), edit, others, self.detail(doc), doc.page)

    def detail(self, doc: Doc) -> str:
        """Tell pages of one title apart in few characters, since a list of long titles has little room."""
        return (
            doc.page.head.text("id") if doc.page.kind == "element" else self.address(doc).rstrip("/").split("/", 2)[-1]
        )

    def escaped(self, text: str, style: Style, quote: str = "") -> str:
        edit = replacement(Slot(0, 0, style, quote, self.before.lstrip().startswith("|")), text, "")
        return edit.text if edit else text


def title_of(doc: Doc) -> str:
    return tidy(doc.page.title) or doc.source.name
